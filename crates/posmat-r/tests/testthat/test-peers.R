test_that("repair agrees with nearPD, and its result has a Cholesky factor", {
  skip_if_not_installed("Matrix")
  set.seed(1)
  x <- matrix(rnorm(30 * 20), 30, dimnames = list(NULL, letters[1:20]))
  x[runif(length(x)) < 0.4] <- NA
  r <- cor(x, use = "pairwise")
  expect_false(psd(r)$holds)
  theirs <- Matrix::nearPD(r, corr = TRUE, conv.tol = 1e-12, maxit = 1000, base.matrix = TRUE)$mat
  expect_equal(repair(r)$matrix, theirs, tolerance = 1e-5, ignore_attr = TRUE)
  expect_identical(colnames(chol(repair(r, decimals = 3)$matrix)), letters[1:20])
})

test_that("markov agrees with markovchain", {
  skip_if_not_installed("markovchain")
  set.seed(2)
  p <- proportions(matrix(runif(144), 12, dimnames = list(month.abb, month.abb)), 1)
  chain <- methods::new(
    methods::getClass("markovchain", where = asNamespace("markovchain")),
    transitionMatrix = p
  )
  ours <- markov(p, hit = c("May", "Jun"))
  expect_equal(ours$stationary, markovchain::steadyStates(chain), tolerance = 1e-10)
  times <- markovchain::meanFirstPassageTime(chain, c("May", "Jun"))
  expect_equal(ours$hitting_time[names(times)], times, tolerance = 1e-10)
})
