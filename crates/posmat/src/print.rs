//! The two streams of output.

use std::io::{self, BufWriter, IsTerminal, Write};

use posmat_query::{Answer, Note, Report, Saved, Spelling, TextWriter, View};

/// Writes a line to standard error. If that is closed, there is nobody left to tell.
pub(crate) fn note(message: &str) {
    _ = writeln!(io::stderr(), "{message}");
}

pub(crate) fn notes<'a>(notes: impl IntoIterator<Item = &'a Note>) {
    notes.into_iter().for_each(|remark| note(&format!("note: {}", remark.text)));
}

fn stdout() -> impl Write {
    BufWriter::with_capacity(1 << 16, io::stdout().lock())
}

pub(crate) fn json(object: &serde_json::Value) -> io::Result<()> {
    let mut out = stdout();
    writeln!(out, "{object}")?;
    out.flush()
}

fn wants_colour() -> bool {
    let setting = |name: &str| std::env::var_os(name).unwrap_or_default();
    io::stdout().is_terminal() && setting("NO_COLOR").is_empty() && setting("TERM") != "dumb"
}

/// The words of an answer. A terminal gets large results abridged, unless `is_full`.
pub(crate) fn words(
    answer: &Answer<Box<dyn Report>>,
    is_full: bool,
    saved: Saved,
) -> io::Result<()> {
    let width = (io::stdout().is_terminal() && !is_full)
        .then(|| terminal_size::terminal_size().map_or(80, |(width, _)| usize::from(width.0)));
    let mut out = stdout();
    let mut writer =
        TextWriter { out: &mut out, spelling: &Spelling::COMMAND, is_coloured: wants_colour() };
    let view = View { width, has_exact_witnesses: is_full, saved };
    answer.describe(view, &mut |block| writer.write(&block))?;
    out.flush()
}
