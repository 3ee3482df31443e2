# The requests that the command and Python answer alike are in the workspace, as is the command.
workspace <- Sys.getenv("POSMAT_WORKSPACE")
command <- file.path(Sys.getenv("CARGO_TARGET_DIR", file.path(workspace, "target")), "debug/posmat")

expect_same_scalar <- function(ours, theirs, place) {
  if (is.null(theirs)) {
    return(testthat::expect_true(all(is.na(ours) | is.infinite(ours)), label = place))
  }
  if (is.character(theirs) != is.character(ours)) {
    exact <- function(x) if (is.character(x)) structure(x, class = "posmat_exact") else x
    ours <- as.double(exact(ours))
    theirs <- as.double(exact(theirs))
  }
  testthat::expect_equal(as.vector(unclass(ours)), theirs, tolerance = 1e-15, label = place)
}

# In the command's JSON, a matrix or a data frame is a list of rows.
expect_same <- function(ours, theirs, place) {
  if (is.complex(ours) && length(ours) == 1) ours <- c(Re(ours), Im(ours))
  if (!is.list(theirs)) {
    expect_same_scalar(unclass(ours), theirs, place)
  } else if (!is.null(names(theirs))) {
    testthat::expect_identical(names(ours), names(theirs), label = place)
    for (name in names(theirs)) expect_same(ours[[name]], theirs[[name]], paste(place, name))
  } else {
    testthat::expect_equal(NROW(ours), length(theirs), label = place)
    for (k in seq_along(theirs)) expect_same(row_of(ours, k), theirs[[k]], paste(place, k))
  }
}

row_of <- function(x, k) {
  if (is.data.frame(x)) lapply(x, `[[`, k) else if (is.matrix(x)) x[k, ] else x[[k]]
}

test_that("the command gives the same fields and words", {
  skip_if(workspace == "", "POSMAT_WORKSPACE is not set")
  requests <- jsonlite::read_json(file.path(workspace, "crates/posmat-query/tests/requests.json"))
  for (request in requests) {
    options <- request[[3]]
    values <- vapply(options, function(x) if (isTRUE(x)) "" else paste0("=", x), "")
    flags <- sprintf("--%s%s", gsub("_", "-", names(options)), values)
    words <- shQuote(c(strsplit(request[[1]], " ")[[1]], unlist(request[[2]]), flags))
    run <- function(...) {
      suppressWarnings(system2(command, c(words, ...), stdout = TRUE, stderr = FALSE))
    }
    question <- sub(" ", "_", request[[1]])
    ours <- suppressMessages(suppressWarnings(do.call(question, c(request[[2]], options))))
    expect_same(unclass(ours), jsonlite::parse_json(run("--json")), toString(words))
    expect_identical(capture.output(ours)[1], run()[1])
  }
})

test_that("each question is a function with the schema's arguments, and masks nothing", {
  questions <- schema()$questions
  for (k in which(questions$name != "show")) {
    parts <- list(questions$inputs[[k]], questions$options[[k]])
    expected <- c(unlist(lapply(Filter(length, parts), `[[`, "name")), "...")
    expect_identical(names(formals(sub(" ", "_", questions$name[k]))), expected)
  }
  expect_identical(names(formals(matrix_file)), c("path", schema()$reading$name))
  standard <- c("base", "graphics", "grDevices", "methods", "stats", "utils")
  taken <- unlist(lapply(standard, getNamespaceExports))
  expect_length(intersect(getNamespaceExports("posmat"), taken), 0)
})
