#' @eval question_help("tn check")
#' @description A matrix is totally nonnegative (TN) if all its minors are >= 0. A "no" gives a
#'   negative minor.
#' @examples
#' tn_check(rbind(c(1, 1, 0), c(1, 1, 1), c(0, 1, 1)))
tn_check <- function(a, strict = FALSE, order = NULL, method = NULL, tolerance = NULL,
                     hankel = FALSE, toeplitz = FALSE, ...) {
  ask("tn check", environment(), ...)
}

#' @eval question_help("tn classify")
#' @description Each class is decided exactly.
#' @examples
#' tn_classify(gen("pascal", 4)$entries)
tn_classify <- function(a, hankel = FALSE, toeplitz = FALSE, ...) {
  ask("tn classify", environment(), ...)
}

#' @eval question_help("tn moments")
#' @description A "yes" gives the coefficients of their continued fraction.
#' @examples
#' tn_moments(c(1, 1, 2, 5, 14, 42))
tn_moments <- function(a, ...) {
  ask("tn moments", environment(), ...)
}

#' @eval question_help("tn polya")
#' @description Then their Toeplitz matrix is totally nonnegative.
#' @examples
#' tn_polya(choose(4, 0:4))
tn_polya <- function(a, ...) {
  ask("tn polya", environment(), ...)
}

#' @eval question_help("tn coefficientwise")
#' @description The entries are characters, such as `"1 + q^2"`.
#' @examples
#' tn_coefficientwise(c("1", "q", "q + q^2"), hankel = TRUE)
tn_coefficientwise <- function(a, hankel = FALSE, toeplitz = FALSE, triangle = FALSE,
                               row_polynomials = FALSE, shift = NULL, order = NULL, shard = NULL,
                               ...) {
  ask("tn coefficientwise", environment(), ...)
}

#' @eval question_help("tn cauchon")
#' @description The matrix is totally nonnegative just if the reduction is nonnegative and its zeros
#'   form a Cauchon diagram.
#' @examples
#' tn_cauchon(rbind(c(1, 2), c(2, 4)))
tn_cauchon <- function(a, ...) {
  ask("tn cauchon", environment(), ...)
}

#' @eval question_help("tn restore")
#' @description It undoes [tn_cauchon()].
#' @examples
#' tn_restore(rbind(c(0, 2), c(2, 4)))$matrix
tn_restore <- function(a, ...) {
  ask("tn restore", environment(), ...)
}

#' @eval question_help("tn bidiagonal")
#' @description `bd` holds the multipliers and the pivots of Neville elimination, exactly.
#' @examples
#' tn_bidiagonal(gen("hilbert", 4)$entries)$bd
tn_bidiagonal <- function(a, ...) {
  ask("tn bidiagonal", environment(), ...)
}

#' @eval question_help("tn lu")
#' @description The factors are exact, at any shape and rank.
#' @examples
#' tn_lu(gen("pascal", 4)$entries)$l
tn_lu <- function(a, any = FALSE, ...) {
  ask("tn lu", environment(), ...)
}

#' @eval question_help("tn grassmannian")
#' @description The rows must be independent. A "no" gives two sets of columns whose minors have
#'   opposite signs.
#' @examples
#' tn_grassmannian(rbind(c(1, 0, -1, -2), c(0, 1, 3, 1)))
tn_grassmannian <- function(a, ...) {
  ask("tn grassmannian", environment(), ...)
}
