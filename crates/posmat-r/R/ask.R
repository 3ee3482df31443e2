#' Limits, progress, rounding and proofs
#'
#' Every question takes these arguments in its `...`. Ctrl-C stops any call.
#'
#' An error is a condition of the class `posmat_error`, and of one of `posmat_input`,
#' `posmat_timeout`, `posmat_too_large`, `posmat_numeric` and `posmat_bug`. A guess about the input
#' is a message of the class `posmat_message`. An answer that may turn on how the input was rounded
#' gives a `posmat_warning`.
#'
#' @param timeout Seconds after which the call ends with an error.
#' @param threads The most threads to use. The default is one for each core.
#' @param progress `TRUE` for a progress bar, or a function of the stage and the fraction done.
#' @param snap Whether doubles stand for the simplest fractions within their rounding error.
#' @param proof A path to which a proof of the verdict is written, for [verify()]. `psd()`,
#'   `repair()`, `perron()`, `leontief()`, `tn_check()`, `minors_check()` and `dynkin()` have them.
#' @examples
#' psd(matrix(c(1 / 3, 1, 1, 3), 2), snap = TRUE, timeout = 10, threads = 1)
#' @name posmat-run
#' @usage NULL
#' @useDynLib posmat, .registration = TRUE
NULL

run_settings <- function(..., timeout = NULL, threads = NULL, progress = interactive(),
                         snap = FALSE, proof = NULL) {
  if (...length() > 0) refuse("unused argument ", toString(...names()))
  if (!is_at_least(timeout, 0)) refuse("`timeout` must be a number of seconds")
  if (!is_at_least(threads, 1)) refuse("`threads` must be a number, at least 1")
  if (!is_flag(snap)) refuse("`snap` must be TRUE or FALSE")
  if (!is_flag(progress) && !is.function(progress)) {
    refuse("`progress` must be TRUE, FALSE or a function")
  }
  if (!is.null(proof) && !is_one_text(proof)) refuse("`proof` must be a path")
  limits <- lapply(Filter(Negate(is.null), list(timeout = timeout, threads = threads)), as.double)
  limits$proof <- proof
  list(limits = limits, progress = progress, snap = snap, proof = proof)
}

is_at_least <- function(x, least) {
  is.null(x) || (is.numeric(x) && length(x) == 1 && isTRUE(x >= least))
}

is_flag <- function(x) {
  isTRUE(x) || isFALSE(x)
}

refuse <- function(..., kind = "input") {
  stop(errorCondition(paste0(...), class = c(paste0("posmat_", kind), "posmat_error")))
}

# What the engine takes and gives, which is fetched once.
schema <- local({
  known <- NULL
  function() {
    if (is.null(known)) known <<- as_r(.Call(native_schema))
    known
  }
})

# A bar that appears once the work has taken a moment. Without a stage, it is wiped.
progress_bar <- function() {
  quiet_until <- Sys.time() + 0.5
  width <- 0
  function(stage = NULL, fraction = 0) {
    if (Sys.time() < quiet_until || (is.null(stage) && width == 0)) {
      return(invisible())
    }
    line <- sprintf("%s [%-30s] %3.0f%%", stage, strrep("=", 30 * fraction), 100 * fraction)
    width <<- max(width, nchar(line))
    cat("\r", formatC(c(line, "")[1], width = -width), "\r", sep = "", file = stderr())
  }
}

await <- function(work, progress) {
  on.exit(.Call(native_cancel, work))
  if (isTRUE(progress)) {
    progress <- progress_bar()
    on.exit(progress(), add = TRUE)
  }
  repeat {
    outcome <- .Call(native_wait, work)
    if (is.null(outcome[["stage"]])) {
      return(outcome)
    }
    if (is.function(progress)) progress(outcome$stage, outcome$fraction)
    # Here R looks for an interrupt.
    Sys.sleep(0)
  }
}

# A factor stands for its labels, a logical vector of states for their positions, and any other
# classed value for its text.
as_option <- function(value, kind) {
  if (is.logical(value) && kind %in% c("state", "states") && !anyNA(value)) value <- which(value)
  if (is.object(value)) value <- as.character(value)
  if (is.character(value)) as_utf8(value) else value
}

# `frame` is that of the calling function, whose arguments are named as the schema has them.
ask <- function(question, frame, ...) {
  run <- run_settings(...)
  k <- match(question, schema()$questions$name)
  taken <- function(part, convert) {
    listed <- schema()$questions[[part]][[k]]
    if (length(listed) == 0) {
      return(list())
    }
    Map(function(name, kind) convert(get(name, frame), kind), listed$name, listed$kind)
  }
  inputs <- taken("inputs", function(x, kind) if (!is.null(x)) c(as_input(x, kind), run["snap"]))
  options <- taken("options", as_option)
  work <- tryCatch(
    .Call(native_start, question, options, inputs, run$limits),
    error = function(error) refuse(conditionMessage(error))
  )
  outcome <- await(work, run$progress)
  for (text in outcome$messages) inform(text)
  if (!is.null(outcome$error)) refuse(outcome$error, kind = outcome$kind)
  for (text in outcome$warnings) warning(warningCondition(text, class = "posmat_warning"))
  if (!is.null(run$proof)) writeLines(outcome$proof, run$proof, sep = "")
  as_result(question, outcome)
}

inform <- function(text) {
  condition <- simpleMessage(paste0(text, "\n"))
  class(condition) <- c("posmat_message", class(condition))
  message(condition)
}
