#' @eval question_help("markov")
#' @description Row i holds the transitions out of state i. `stationary` has a row for each closed
#'   class, and `vector_error` is a proved bound on the relative error of each number. A state is
#'   given by its label, or by its position.
#' @param reward A reward for each state, per step or unit of time.
#' @examples
#' days <- c("sun", "sun", "rain", "sun", "rain", "rain", "sun", "sun")
#' counts <- table(head(days, -1), days[-1])
#' markov(counts, normalize = TRUE, hit = "rain")
markov <- function(a, reward = NULL, columns = FALSE, normalize = FALSE, rates = FALSE,
                   exact = FALSE, absorption = FALSE, hit = NULL, avoid = NULL, at = NULL,
                   start = NULL, brief = FALSE, ...) {
  ask("markov", environment(), ...)
}

#' @eval question_help("perron")
#' @description For a projection matrix, `root` is the growth rate and `eigenvectors` holds the
#'   stable stage distribution. `left = TRUE` gives the reproductive values.
#' @param start A vector from which to find the long-run direction.
#' @param epsilon The epsilon of the transform components. The default is a safe one.
#' @examples
#' leslie <- rbind(c(0, 1, 5), c(0.3, 0, 0), c(0, 0.5, 0))
#' perron(leslie, sensitivity = TRUE)
perron <- function(a, start = NULL, epsilon = NULL, left = FALSE, exact = FALSE, float = FALSE,
                   tie_tolerance = 1e-10, scale = NULL, sensitivity = FALSE, basis = NULL,
                   brief = FALSE, ...) {
  ask("perron", environment(), ...)
}

#' @eval question_help("leontief")
#' @description It solves x = Ax + b: output from demand, or visits from survival. Whether the
#'   series converges is proved, and each number has a proved bound.
#' @param b A vector, or columns. Without it, the result is the inverse of I - A.
#' @examples
#' inputs <- rbind(c(0.2, 0.3), c(0.4, 0.1))
#' leontief(inputs)$multipliers
#' leontief(inputs, c(10, 5))$solution
leontief <- function(a, b = NULL, left = FALSE, exact = FALSE, ...) {
  ask("leontief", environment(), ...)
}
