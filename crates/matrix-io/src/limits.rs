//! What a file may hold. `docs/formats.md` lists these.

/// The digits in one number.
pub(crate) const DIGITS: usize = 1_000_000;

/// The power of ten after an `e`.
pub(crate) const EXPONENT: i32 = 100_000;

/// The power of ten of a number that the reader itself must expand: a part of a quotient or a sum.
pub(crate) const EXPANDED_EXPONENT: u32 = 400;

/// The rows or the columns of a sparse matrix.
pub(crate) const SIDE: usize = u32::MAX as usize - 1;

/// The bytes of a gzip file, an array in an archive, a MATLAB variable or a workbook, once decompressed.
pub(crate) const UNPACKED_BYTES: u64 = 1 << 30;

/// How many times its own size a workbook may grow in decompression, beyond the first 16 MiB.
#[cfg(feature = "xlsx")]
pub(crate) const WORKBOOK_GROWTH: u64 = 100;
