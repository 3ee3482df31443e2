#' @eval question_help("verify")
#' @description `holds` says whether the evidence proves the claim. With `a`, it must also be about
#'   just that matrix.
#' @param proof The path of a file that `proof =` wrote.
#' @examples
#' path <- tempfile(fileext = ".json")
#' found <- psd(rbind(c(2, 1), c(1, 2)), proof = path)
#' verify(path)
verify <- function(proof, a = NULL, ...) {
  ask("verify", environment(), ...)
}
