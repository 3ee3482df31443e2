library(testthat)
library(posmat)

test_check("posmat")
