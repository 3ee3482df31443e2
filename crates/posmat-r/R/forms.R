#' @eval question_help("dynkin")
#' @description The matrix is a quasi-Cartan matrix, or the Gram matrix of a unit form.
#' @examples
#' dynkin(rbind(c(2, 1, 1), c(1, 2, 1), c(1, 1, 2)))
dynkin <- function(a, certificate = FALSE, roots = FALSE, coxeter = FALSE, weak = FALSE,
                   trace = FALSE,
                   algorithm = NULL, strategy = NULL, seed = NULL, shortcut = FALSE,
                   tolerance = NULL, ...) {
  ask("dynkin", environment(), ...)
}
