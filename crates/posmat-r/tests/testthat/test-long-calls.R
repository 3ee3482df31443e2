endless <- diag(40) * 50 + outer(1:40, 1:40, function(i, j) (7 * i + j^2) %% 5)

test_that("a time limit ends the work, which reports its progress", {
  fractions <- NULL
  watch <- function(stage, fraction) fractions <<- c(fractions, fraction)
  expect_error(
    minors_summary(endless, timeout = 1, threads = 1, progress = watch),
    class = "posmat_timeout"
  )
  expect_true(length(fractions) > 0 && all(fractions >= 0 & fractions <= 1))
})

test_that("an interrupt ends the work", {
  interrupt <- function(...) tools::pskill(Sys.getpid(), tools::SIGINT)
  outcome <- tryCatch(minors_summary(endless, progress = interrupt), interrupt = function(x) "left")
  expect_identical(outcome, "left")
})

test_that("it works after a fork", {
  root <- function(k) perron(matrix(k, 50, 50))$root
  expect_equal(root(1), 50)
  expect_equal(unlist(parallel::mclapply(1:4, root, mc.cores = 2)), 50 * 1:4)
})

test_that("too little memory is an error, foreseen or not", {
  expect_error(minors_all(diag(60)), "max_order", class = "posmat_too_large")

  skip_if_not(Sys.info()[["sysname"]] == "Linux")
  # Each entry takes 40 kB once it is a number.
  code <- 'cat(class(tryCatch(
    posmat::tn_cauchon(matrix(sprintf("%de99999", 1:40000), 200), threads = 1), error = identity
  ))[1], posmat::psd(diag(2), threads = 1)$holds)'
  script <- paste("ulimit -v 900000;", file.path(R.home("bin"), "Rscript"), "-e", shQuote(code))
  expect_identical(system(script, intern = TRUE, ignore.stderr = TRUE), "posmat_too_large TRUE")
})
