#' @eval question_help("minors all")
#' @description They are in binary order: that of the rows 1 and 3 is at position 5.
#' @examples
#' minors_all(rbind(c(1, 2), c(3, 4)))$minors
minors_all <- function(a, float = FALSE, log = FALSE, max_order = NULL, ...) {
  ask("minors all", environment(), ...)
}

#' @eval question_help("minors check")
#' @description Such a matrix is a P-matrix. At worst the time doubles with each row.
#' @examples
#' minors_check(rbind(c(1, -2), c(3, 4)))
minors_check <- function(a, p0 = FALSE, exhaustive = FALSE, shard = NULL, ...) {
  ask("minors check", environment(), ...)
}

#' @eval question_help("minors summary")
#' @description It needs little memory.
#' @examples
#' minors_summary(gen("pascal", 5)$entries)
minors_summary <- function(a, float = FALSE, ...) {
  ask("minors summary", environment(), ...)
}

#' @eval question_help("minors solve")
#' @description The minors are in the order of [minors_all()].
#' @examples
#' minors_solve(c(1, 4, -2))$matrix
minors_solve <- function(a, symmetric = FALSE, max_order = NULL, float = FALSE, tolerance = NULL,
                         ...) {
  ask("minors solve", environment(), ...)
}

#' @eval question_help("minors same")
#' @description A "yes" gives the diagonal similarity between them, if there is one.
#' @param b The other matrix.
#' @examples
#' minors_same(rbind(c(1, 2), c(3, 4)), rbind(c(1, 6), c(1, 4)))
minors_same <- function(a, b, ...) {
  ask("minors same", environment(), ...)
}
