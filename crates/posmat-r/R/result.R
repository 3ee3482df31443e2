#' What a question gives
#'
#' A list of the class `posmat_result`, with the fields of the command's JSON. Vectors and matrices
#' have the labels of the input, a list of records is a data frame, and indices count from 1. "No"
#' is a result, and never an error. `print()` gives the answer in words. In knitr's HTML it has its
#' picture too, whose SVG is `attr(x, "svg")`.
#'
#' Exact numbers, and those beyond the range of a double, are characters of the class
#' `posmat_exact`. `as.numeric()` gives the nearest doubles, in the same shape, and
#' `gmp::as.bigq()` takes the fractions as they are.
#'
#' @examples
#' weather <- markov(matrix(c("0.9", "0.5", "0.1", "0.5"), 2), exact = TRUE)
#' weather$stationary
#' as.numeric(weather$stationary)
#' @name posmat-result
NULL

# The fields that run along the input, and which of its labels their rows and columns take.
# A vector takes those of the rows.
sides <- list(
  both = c("entries", "matrix", "reduced", "sensitivities", "elasticities"),
  transposed = "inverse",
  rows = c(
    "absorption", "distribution", "growth_rates", "hit_by", "hitting_probability",
    "hitting_reward", "hitting_time", "long_run", "vector", "imaginary", "weights", "witness",
    "weak_witness"
  ),
  by_column = c("solution", "multipliers"),
  columns = c("stationary", "eigenvectors", "chains", "roots", "kernel", "vectors")
)

column_indices <- c(
  "col", "cols", "pivot_cols", "positive", "negative", "necklace", "permutation", "loops", "coloops"
)

with_labels <- function(x, field, rows, cols) {
  wanted <- switch(c(names(Filter(function(fields) field %in% fields, sides)), "none")[1],
    both = list(rows, cols),
    transposed = list(cols, rows),
    rows = list(rows, NULL),
    by_column = list(cols, NULL),
    columns = list(NULL, rows),
    none = list(NULL, NULL)
  )
  if (is.integer(x)) {
    names(x) <- (if (field %in% column_indices) cols else rows)[x]
  } else if (is.matrix(x)) {
    wanted[lengths(wanted) != dim(x)] <- list(NULL)
    if (any(lengths(wanted) > 0)) dimnames(x) <- wanted
  } else if (length(x) == length(wanted[[1]])) {
    names(x) <- wanted[[1]]
  }
  x
}

# Gives data frames their class, and vectors and matrices their labels.
as_r <- function(x, field = "", rows = NULL, cols = NULL) {
  if (!is.list(x)) {
    return(if (is.null(x) || is.null(c(rows, cols))) x else with_labels(x, field, rows, cols))
  }
  fields <- if (is.null(names(x))) rep(field, length(x)) else names(x)
  parts <- Map(function(part, field) as_r(part, field, rows, cols), unclass(x), fields)
  if (inherits(x, "posmat_columns")) list2DF(parts) else parts
}

as_result <- function(question, outcome) {
  rows <- outcome$rows
  cols <- outcome$cols
  # Where a row and a column stand for the same thing, the labels of one side serve both.
  if ("labels" %in% names(outcome$fields)) rows <- cols <- outcome$fields$labels
  structure(
    as_r(outcome$fields, "", rows, cols),
    class = c(paste0("posmat_", sub(" ", "_", question)), "posmat_result"),
    text = outcome$text,
    html = outcome$html,
    svg = outcome$svg
  )
}

#' @export
print.posmat_result <- function(x, ...) {
  cat(attr(x, "text"))
  invisible(x)
}

#' @exportS3Method knitr::knit_print
knit_print.posmat_result <- function(x, ...) { # nolint: object_name_linter.
  if (is.null(attr(x, "svg")) || !knitr::is_html_output()) {
    return(print(x))
  }
  knitr::raw_html(attr(x, "html"))
}

#' @export
as.double.posmat_exact <- function(x, ...) {
  doubles <- .Call(native_nearest, as.vector(unclass(x)))
  attributes(doubles) <- attributes(unclass(x))
  doubles
}

#' @export
`[.posmat_exact` <- function(x, ...) {
  structure(NextMethod(), class = "posmat_exact")
}

#' @export
`[[.posmat_exact` <- `[.posmat_exact`

#' @export
rep.posmat_exact <- `[.posmat_exact`

#' @export
c.posmat_exact <- `[.posmat_exact`

#' @export
as.list.posmat_exact <- function(x, ...) {
  lapply(unclass(x), structure, class = "posmat_exact")
}

#' @export
as.data.frame.posmat_exact <- function(x, ..., nm = deparse1(substitute(x))) {
  if (is.matrix(x)) as.data.frame(unclass(x), ...) else as.data.frame.vector(x, ..., nm = nm)
}

#' @export
print.posmat_exact <- function(x, ...) {
  print(unclass(x), quote = FALSE, right = TRUE, ...)
  invisible(x)
}

# Otherwise "9" > "10" would be true.
#' @export
Ops.posmat_exact <- function(e1, e2) {
  refuse("these numbers are exact texts: take as.numeric() or gmp::as.bigq() of them first")
}

#' @export
Summary.posmat_exact <- function(...) {
  Ops.posmat_exact()
}

#' @export
xtfrm.posmat_exact <- function(x) {
  Ops.posmat_exact()
}
