# The parts of the help pages that roxygen2 takes from the schema.

parameter_lines <- function(options) {
  choices <- vapply(options$choices, function(words) {
    if (length(words) == 0) "" else paste0(" One of ", toString(sprintf('`"%s"`', words)), ".")
  }, "")
  sprintf("@param %s %s.%s", options$name, escaped(options$help), choices)
}

escaped <- function(text) {
  gsub("([][*])", "\\\\\\1", sub("[.]$", "", sub(", with (commas|a comma)$", "", text)))
}

reading_help <- function() {
  parameter_lines(schema()$reading)
}

question_help <- function(name) {
  questions <- schema()$questions
  k <- match(name, questions$name)
  first <- if (length(questions$inputs[[k]]) > 0) {
    "@param a A matrix or a sequence, in any form of [posmat-input]."
  }
  c(
    paste("@title", escaped(questions$help[k])),
    first,
    if (length(questions$options[[k]]) > 0) parameter_lines(questions$options[[k]]),
    "@param ... `timeout`, `threads`, `progress`, `snap` and `proof`: see [posmat-run].",
    paste0(
      "@returns A [posmat-result] with those of these fields that apply: ",
      toString(sprintf("`%s`", questions$fields[[k]]$name)), "."
    ),
    "@export"
  )
}
