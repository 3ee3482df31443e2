#' @eval question_help("gen")
#' @description `entries` is exact, and every question takes it.
#' @examples
#' gen("hilbert", 4)$entries
gen <- function(family, n, cols = NULL, rank = NULL, seed = NULL, ...) {
  ask("gen", environment(), ...)
}
