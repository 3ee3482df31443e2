# Times the R package or a peer, inside R. The inputs are those of library/package.rs.

# Symmetric with a unit diagonal: ten factors, and noise that makes it indefinite.
correlations <- function(n) {
  k <- seq_len(n)
  loadings <- sin(outer(k, 1:10)^2)
  a <- tcrossprod(loadings) / 10 + 0.06 * sin(outer(k, k)^1.5)
  diag(a) <- 1
  a
}

chain <- function(n) {
  k <- seq_len(n)
  proportions(1 + outer(k * k, 3 * k, "+") %% 97, 1)
}

median_seconds <- function(work) {
  times <- NULL
  while (sum(times) < 3 && length(times) < 21) {
    start <- Sys.time()
    work()
    times <- c(times, as.double(Sys.time() - start, units = "secs"))
  }
  median(times)
}

arguments <- commandArgs(trailingOnly = TRUE)
job <- arguments[1]
a <- (if (job %in% c("repair", "nearPD")) correlations else chain)(as.integer(arguments[2]))
if (job == "steadyStates") {
  suppressPackageStartupMessages(library(markovchain))
  a <- new("markovchain", transitionMatrix = a)
}
work <- switch(job,
  repair = posmat::repair,
  markov = posmat::markov,
  nearPD = Matrix::nearPD,
  steadyStates = markovchain::steadyStates
)
given <- c(list(a), if (job == "nearPD") list(corr = TRUE))
cat(sprintf('{"seconds": %g}\n', median_seconds(function() do.call(work, given))))
