assets <- c("stocks", "bonds", "gold")
r <- matrix(c(1, 0.9, 0.1, 0.9, 1, 0.9, 0.1, 0.9, 1), 3, dimnames = list(assets, assets))

test_that("every container gives the same witness, with its labels", {
  skip_if_not_installed("Matrix")
  path <- tempfile(fileext = ".csv")
  write.csv(r, path)
  texts <- r
  storage.mode(texts) <- "character"
  forms <- list(
    r, r[, 3:1], as.table(r), as.data.frame(r), read.csv(path), path, texts,
    Matrix::Matrix(r), Matrix::Matrix(r, sparse = TRUE)
  )
  for (form in forms) {
    found <- suppressMessages(psd(form))
    expect_identical(found$witness$indices, c(stocks = 1L, bonds = 2L, gold = 3L))
    x <- as.numeric(found$witness$vector)
    expect_lt(x %*% r[names(x), names(x)] %*% x, 0)
  }
})

test_that("rows stay rows, and a table is matched by its labels", {
  wide <- matrix(1:6, 2)
  expect_equal(as.numeric(minors_same(wide[, 1:2], wide[, 1:2])$similarity$diagonal), c(1, 1))
  expect_equal(as.numeric(tn_lu(wide[, 3:1])$u)[1, ], c(5, 3, 1))
  counts <- table(c(2, 2, 3, 5), c(3, 5, 5, 5))
  chain <- suppressMessages(markov(counts, normalize = TRUE, hit = "5"))
  expect_equal(chain$hitting_time, c(`2` = 1.5, `3` = 1, `5` = 0))
  expect_message(markov(diag(counts[2, 2], 2), hit = 1), NA)
})

test_that("a sparse matrix stays sparse", {
  skip_if_not_installed("Matrix")
  n <- 1e5
  cycle <- Matrix::sparseMatrix(i = 1:n, j = c(2:n, 1))
  expect_equal(markov(cycle)$stationary[1, n], 1 / n)
  expect_true(psd(Matrix::Diagonal(n))$holds)
})

test_that("exact values lose nothing", {
  skip_if_not_installed("gmp")
  big <- gmp::as.bigz(10)^40
  a <- gmp::matrix(gmp::as.bigq(c(big, 1, 2, 3), 7), 2)
  minors <- minors_all(a)$minors
  expect_true(gmp::as.bigq(minors)[3] == (3 * big - 2) / 49)
  expect_equal(as.numeric(minors[2]), 3 / 7)
  expect_error(minors > 1, "as.numeric")
  expect_true(tn_check(gen("hilbert", 30)$entries, strict = TRUE)$holds)
})

test_that("NA is a missing entry, and other faults name their place", {
  r[1, 3] <- r[3, 1] <- NA
  expect_error(psd(r), "\\(stocks, gold\\).*`repair\\(\\)`", class = "posmat_input")
  expect_equal(repair(r)$matrix["stocks", "bonds"], 0.9)
  expect_error(psd(matrix(c("1", "x", "2", "3"), 2)), "row 2, column 1", class = "posmat_input")
  expect_error(psd(matrix(c(1, 2, Inf, 3), 2)), "row 1, column 2", class = "posmat_input")
  for (bad in list(NULL, list(1), dist(1:3), iris, factor(1), array(1, 1:3), "none.csv", diag(0))) {
    expect_error(psd(bad), class = "posmat_input")
  }
  expect_error(psd(diag(2), strict = NA), "`strict` must be", class = "posmat_input")
  expect_error(psd(diag(2), striked = TRUE), "striked", class = "posmat_input")
  expect_error(markov(diag(2), hit = 0), "from 1", class = "posmat_input")
})

test_that("rounding gives a warning, which snap answers", {
  a <- matrix(c(1 / 3, 1, 1, 3), 2)
  expect_warning(tn_check(a), "snap = TRUE", class = "posmat_warning")
  expect_true(tn_check(a, snap = TRUE)$holds)
})

test_that("a picture shows in knitr", {
  skip_if_not_installed("knitr")
  knitr::opts_knit$set(rmarkdown.pandoc.to = "html")
  on.exit(knitr::opts_knit$delete("rmarkdown.pandoc.to"))
  expect_match(knitr::knit(text = "```{r}\nposmat::markov(diag(2))\n```", quiet = TRUE), "<svg")
})

test_that("a proof is saved, and holds only of its own matrix", {
  path <- tempfile()
  expect_false(psd(r, proof = path)$holds)
  expect_match(verify(path, r)$statement, "^Proved: the matrix is not positive semidefinite")
  expect_false(verify(path, diag(3))$holds)
  expect_error(markov(diag(2), proof = tempfile()), "no proof file", class = "posmat_input")
})

test_that("what read.csv() and table() leave in doubt is refused", {
  through_csv <- function(a, ...) read.csv(text = capture.output(write.csv(a)), ...)
  expect_error(tn_check(through_csv(rbind(c(1, 1), c(1, 2)))), "row.names = 1")
  expect_error(tn_check(read.csv(text = "1/3,1,1\n1,2,3", header = FALSE)), "fractions")
  expect_error(markov(addmargins(table(c(1, 2, 1), c(2, 1, 1))), normalize = TRUE), "addmargins")

  p <- rbind(c(0.9, 0.1), c(0.5, 0.5))
  dimnames(p) <- list(c("A+", "A-"), c("A-", "A+"))
  expect_error(markov(through_csv(p, row.names = 1)), "check.names = FALSE")
  dimnames(p) <- list(c("a b", "c d"), c("c d", "a b"))
  found <- suppressMessages(markov(through_csv(p, row.names = 1)))
  expect_equal(found$stationary[1, ], c("a b" = 5, "c d" = 9) / 14)

  counts <- ftable(table(c("a", "b", "a"), c("b", "c", "b")))
  found <- suppressMessages(markov(counts, normalize = TRUE))
  expect_equal(found$stationary[1, ], c(a = 0, b = 0, c = 1))
})

test_that("exact numbers are never compared as texts", {
  e <- minors_all(diag(c(9, 10)))$minors
  expect_error(e[[1]] > e[[2]], "as.numeric")
  expect_error(c(e) > 10, "as.numeric")
  expect_error(sapply(e, function(x) x > 10), "as.numeric")
  expect_error(sort(e), "as.numeric")
  expect_equal(as.numeric(data.frame(e)$e), c(9, 10, 90))
})

test_that("a file gives its nearest doubles", {
  read <- function(lines, ...) {
    path <- tempfile()
    writeLines(lines, path)
    suppressMessages(as.matrix(matrix_file(path, ...)))
  }
  expected <- matrix(c(1 / 3, 3, 0.1, 4), 2, dimnames = list(NULL, c("2020", "2021")))
  expect_identical(read(c("2020,2021", "1/3,0.1", "3,4"), header = TRUE), expected)
  expect_identical(read("[1 2 3]"), matrix(c(1, 2, 3), 1))
  expect_error(read("[1+2i 3]"), "real matrix")

  # NumPy's format, with doubles by rows.
  path <- tempfile(fileext = ".npy")
  header <- sprintf("%-117s\n", "{'descr': '<f8', 'fortran_order': False, 'shape': (2, 3), }")
  start <- c(as.raw(0x93), charToRaw("NUMPY"), as.raw(c(1, 0, 118, 0)), charToRaw(header))
  writeBin(c(start, writeBin(pi * 1:6, raw(), endian = "little")), path)
  expect_identical(as.matrix(matrix_file(path)), matrix(pi * 1:6, 2, byrow = TRUE))
})
