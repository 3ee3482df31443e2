#' @eval question_help("tn eig")
#' @description The smallest is as accurate as the largest. Give the entries exactly, since a
#'   rounded copy is another matrix.
#' @examples
#' tn_eig(gen("hilbert", 20)$entries)$values
tn_eig <- function(a, bd = FALSE, nodes = NULL, cols = NULL, equivalent = FALSE, vectors = FALSE,
                   ...) {
  ask("tn eig", environment(), ...)
}

#' @eval question_help("tn svd")
#' @description Each has nearly all its digits right, as in [tn_eig()].
#' @examples
#' tn_svd(1:6, nodes = "vandermonde")$values
tn_svd <- function(a, bd = FALSE, nodes = NULL, cols = NULL, equivalent = FALSE, ...) {
  ask("tn svd", environment(), ...)
}

#' @eval question_help("tn inverse")
#' @description Its condition number does not matter.
#' @examples
#' tn_inverse(gen("hilbert", 4)$entries)$inverse
tn_inverse <- function(a, bd = FALSE, nodes = NULL, cols = NULL, equivalent = FALSE, ...) {
  ask("tn inverse", environment(), ...)
}

#' @eval question_help("tn solve")
#' @description With more rows than columns, it gives the fit.
#' @param b A vector, or columns.
#' @examples
#' tn_solve(0:3, c(1, 2, 5, 10), nodes = "vandermonde", cols = 3)$solution
tn_solve <- function(a, b, bd = FALSE, nodes = NULL, cols = NULL, equivalent = FALSE, ...) {
  ask("tn solve", environment(), ...)
}
