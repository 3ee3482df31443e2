#' What a question takes as a matrix
#'
#' * A matrix, a vector, a `table` or a data frame. Its names become labels, and where a question
#'   needs a square matrix, the columns are matched to the rows by those.
#' * A dense or sparse matrix of the package Matrix. A sparse one stays sparse.
#' * Exact numbers: characters such as `"1/3"` and `"0.1"`, or gmp's `bigz` and `bigq`. A double is
#'   taken as the binary number that it is, unless `snap = TRUE`.
#' * A path, a text such as `"[1 2; 3 4]"`, or a [matrix_file()].
#'
#' `NA` is a missing entry. [repair()] fills those in, and the other questions refuse them.
#'
#' @examples
#' tn_check(matrix(c("1/3", "1", "1", "3"), 2))
#' tn_check("[1 2; 3 4]")
#' @name posmat-input
NULL

#' A file, and how to read it
#'
#' Every question takes a plain path. This is for a file that the reader guesses wrongly, or for a
#' list of edges. It reads CSV, text, Matrix Market, LaTeX, JSON, Excel, MATLAB and NumPy files.
#'
#' @param path A path.
#' @eval reading_help()
#' @returns An object that every question takes. `print()` shows it as it is read, and `as.matrix()`
#'   gives its nearest doubles.
#' @examples
#' path <- tempfile(fileext = ".csv")
#' writeLines(c("2020,2021", "2,1", "1,2"), path)
#' as.matrix(matrix_file(path, header = TRUE))
#' @export
matrix_file <- function(path, header = NULL, labels = NULL, separator = NULL, decimal = NULL,
                        mirror = FALSE, triangle = FALSE, snap = FALSE, edges = NULL,
                        weight = NULL, ends = NULL, sheet = NULL, variable = NULL,
                        encoding = NULL) {
  if (!is.character(path) || length(path) != 1 || !file.exists(path)) {
    refuse("there is no file ", toString(path))
  }
  if (!is.null(ends)) ends <- paste(ends, collapse = ",")
  reading <- mget(schema()$reading$name, environment())
  structure(list(path = as_utf8(normalizePath(path)), reading = reading), class = "posmat_file")
}

#' @export
print.posmat_file <- function(x, ...) {
  print(ask("show", list2env(list(a = x))))
  invisible(x)
}

#' @export
as.matrix.posmat_file <- function(x, ...) {
  shown <- ask("show", list2env(list(a = x)))
  nearest <- function(part) if (is.character(part)) .Call(native_nearest, part) else part
  rows <- if (is.matrix(shown$entries)) t(shown$entries) else shown$entries
  entries <- rapply(list(rows), nearest, how = "unlist")
  if (length(entries) != shown$rows * shown$cols) refuse("as.matrix() takes only a real matrix")
  labels <- list(shown$row_labels, shown$col_labels)
  matrix(entries, shown$rows, byrow = TRUE, dimnames = if (length(unlist(labels))) labels)
}

as_utf8 <- function(texts) {
  texts <- enc2utf8(texts)
  if (!all(validUTF8(texts))) refuse("a text is not valid in its encoding: see ?Encoding")
  texts
}

as_labels <- function(names) {
  if (!is.null(names)) as_utf8(paste(names))
}

# The list that rust/argument.rs reads. `kind` is that of the input in the schema.
as_input <- function(x, kind) {
  if (inherits(x, "posmat_file")) {
    unclass(x)
  } else if (is_one_text(x) && kind != "number") {
    of_text(x)
  } else if (isS4(x) && methods::is(x, "sparseMatrix")) {
    of_sparse(x)
  } else {
    of_dense(as_array(x))
  }
}

is_one_text <- function(x) {
  is.character(x) && length(x) == 1 && is.null(dim(x)) && !is.na(x)
}

of_text <- function(text) {
  if (file.exists(text)) {
    list(path = as_utf8(path.expand(as.vector(text))))
  } else if (grepl("[[{\n]", text) && !grepl("[.][[:alpha:]]+$", text)) {
    list(literal = as_utf8(as.vector(text)))
  } else {
    refuse("there is no file ", text)
  }
}

# Whether it holds plain numbers or texts. A `dist` and bit64's integers only seem to.
is_plain <- function(x) {
  is_number <- is.numeric(x) || is.logical(x) || is.complex(x)
  (is_number || is.character(x)) && !inherits(x, c("dist", "integer64"))
}

refuse_others <- function(x) {
  if (is.list(x) && !is.object(x)) refuse("expected a matrix, found a list")
  if (!is_plain(x)) {
    hint <- if (is.list(x) || isS4(x)) ": give the part of it that holds the matrix"
    refuse("expected a matrix, found an object of the class ", class(x)[1], hint)
  }
  last_names <- unlist(lapply(dimnames(x), function(names) names[length(names)]))
  if (is.table(x) && "Sum" %in% last_names) {
    refuse("the table ends in `Sum`: leave out addmargins(), or unclass() it if that is data")
  }
  if (length(dim(x)) > 2) refuse("expected a matrix, found ", length(dim(x)), " dimensions")
}

as_array <- function(x) {
  if (inherits(x, c("bigz", "bigq"))) {
    texts <- as.character(x)
    texts[is.na(x)] <- NA
    x <- structure(as.vector(texts), dim = dim(x))
  } else if (is.data.frame(x)) {
    x <- of_frame(x)
  } else if (isS4(x) && methods::is(x, "Matrix")) {
    x <- methods::as(x, "matrix")
  } else if (inherits(x, "ftable")) {
    x <- as.table(x)
  }
  refuse_others(x)
  if (length(dim(x)) == 2) unclass(x) else matrix(unclass(x), dimnames = list(names(x), NULL))
}

# read.csv() leaves no way to tell these first columns from labels.
refuse_doubtful <- function(column, name) {
  if (is.numeric(column)) {
    is_index <- !anyDuplicated(column) && isTRUE(all(column == round(column)))
    if (name %in% c("X", "...1") && is_index) {
      refuse(
        "the column `", name, "` may hold row labels: ",
        "read the file with row.names = 1, or take as.matrix() if it is data"
      )
    }
  } else if (all(grepl("^[-+./0-9 ]+$", column)) && any(grepl("/", column, fixed = TRUE))) {
    refuse(
      "the column `", name, "` may hold fractions: ",
      "read the file with colClasses = \"character\", or with row.names = 1 if they are labels"
    )
  }
}

# Undoes what read.csv() and as.data.frame() make up, and make of the labels.
column_labels <- function(names, labels) {
  if (identical(names, paste0("V", seq_along(names)))) {
    return(NULL)
  }
  if (identical(names, labels) || !setequal(names, make.names(labels, unique = TRUE))) {
    return(names)
  }
  if (anyDuplicated(make.names(labels))) {
    refuse("the columns have lost their names: read the file with check.names = FALSE")
  }
  labels[match(names, make.names(labels))]
}

# As read.csv() gives it, the first column may hold the labels.
of_frame <- function(x) {
  x <- as.data.frame(x)
  is_text <- vapply(x, function(column) is.character(column) || is.factor(column), NA)
  labels <- if (.row_names_info(x) > 0) rownames(x)
  if (length(x) > 1 && !any(is_text[-1])) {
    if (is_text[1] || is.null(labels)) refuse_doubtful(x[[1]], names(x)[1])
    if (is_text[1]) {
      inform(sprintf("the column `%s` was taken as the row labels", names(x)[1]))
      labels <- as.character(x[[1]])
      x <- x[-1]
      is_text <- is_text[-1]
    }
  }
  is_odd <- !vapply(x, is_plain, NA) | (is_text & !all(is_text))
  if (any(is_odd)) refuse("the column `", names(x)[is_odd][1], "` does not hold numbers")
  values <- as.matrix(x)
  dimnames(values) <- list(labels, column_labels(colnames(values), labels))
  values
}

# The values, with zeros where they are missing. `place` gives the places of some of them, from 0.
with_gaps <- function(values, place) {
  if (is.logical(values) || is.integer(values)) storage.mode(values) <- "double"
  if (is.character(values)) values <- as_utf8(values)
  if (!anyNA(values)) {
    return(list(values = values))
  }
  gaps <- which(is.na(values))
  values[gaps] <- 0
  places <- place(gaps)
  list(values = values, missing_i = places[, 1], missing_j = places[, 2])
}

frame_of <- function(x) {
  list(dim = dim(x), rows = as_labels(dimnames(x)[[1]]), cols = as_labels(dimnames(x)[[2]]))
}

of_dense <- function(x) {
  c(frame_of(x), with_gaps(x, function(gaps) arrayInd(gaps, dim(x)) - 1L))
}

# By way of columns, in which repeated places have been summed.
of_sparse <- function(x) {
  for (form in c("CsparseMatrix", "generalMatrix", "dMatrix", "TsparseMatrix")) {
    x <- methods::as(x, form)
  }
  values <- with_gaps(x@x, function(gaps) cbind(x@i[gaps], x@j[gaps]))
  c(frame_of(x), list(i = x@i, j = x@j), values)
}
