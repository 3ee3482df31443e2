#' @eval question_help("psd")
#' @description The verdict is proved for the numbers as they are. A "no" names a few variables at
#'   fault, and [repair()] then gives the nearest valid matrix.
#' @examples
#' r <- matrix(c(1, 0.9, 0.1, 0.9, 1, 0.9, 0.1, 0.9, 1), 3)
#' psd(r)
#' psd(r)$witness$indices
psd <- function(a, strict = FALSE, inertia = FALSE, bounds = FALSE, certificate = FALSE,
                dependencies = FALSE, tolerance = NULL, ...) {
  ask("psd", environment(), ...)
}

#' @eval question_help("repair")
#' @description The diagonal stays, and `NA` is filled in. `matrix` is positive definite, in
#'   doubles, and `distance` bounds its distance from the input.
#' @param fixed A matrix that is not zero where the entries must stay.
#' @examples
#' r <- matrix(c(1, 0.9, 0.1, 0.9, 1, 0.9, 0.1, 0.9, 1), 3)
#' chol(repair(r)$matrix)
#' repair(r, decimals = 2)
repair <- function(a, fixed = NULL, floor = NULL, decimals = NULL, within = NULL,
                   free_diagonal = FALSE, ...) {
  result <- ask("repair", environment(), ...)
  if (!is.null(result$matrix) && is.character(result$matrix)) {
    result$matrix <- as.double(result$matrix)
  }
  result
}
