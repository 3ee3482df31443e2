//! What the readers and the writers must agree on.

/// The first bytes of a `.npy` file.
pub(crate) const NPY_MAGIC: &[u8] = b"\x93NUMPY";

/// Starts a Matrix Market comment that gives an entry exactly, where the data can only round it.
pub(crate) const MARKET_EXACT: &str = "% posmat exact: ";

/// Whether a spreadsheet could take the label for a formula, with or without apostrophes before it.
pub(crate) fn needs_guard(label: &str) -> bool {
    label.trim_start_matches('\'').trim_start().starts_with(['=', '+', '-', '@'])
}
