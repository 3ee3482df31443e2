//! The `-o` option.

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use anyhow::{Result, ensure};
use matrix_io::Format;
use matrix_kit::Control;
use signal_hook::consts::SIGINT;

use crate::answer::Answer;
use crate::run::note;

/// Refuses, before the work, a path that could not be written after it.
pub(crate) fn check_destination(path: &Path, matrix: bool) -> Result<()> {
    let json = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"));
    ensure!(json || matrix, "this result is not one matrix, so the name must end in .json");
    Format::for_writing(path)?;
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    ensure!(folder.is_none_or(Path::is_dir), "there is no such folder");
    Ok(())
}

/// Writes the main result, and tells whether there was one. Ctrl-C and the time limit make the
/// write fail, so that its unfinished file is removed.
pub(crate) fn save(
    answer: &dyn Answer,
    path: &Path,
    gives_matrix: bool,
    limit: &Control,
) -> Result<bool> {
    let (format, matrix) = (Format::for_writing(path)?, answer.matrix()?);
    if matrix.is_none() && (format != Format::Json || gives_matrix) {
        note(&format!("note: there is no matrix to write to {}", path.display()));
        return Ok(false);
    }
    let [done, interrupted] = [(); 2].map(|()| Arc::new(AtomicBool::new(false)));
    signal_hook::flag::register_conditional_default(SIGINT, Arc::clone(&done))?;
    signal_hook::flag::register(SIGINT, Arc::clone(&interrupted))?;
    let result = matrix_io::replace_file(path, |out| {
        let mut out = BufWriter::new(Watched { out, interrupted: &interrupted, limit });
        match &matrix {
            Some(matrix) => matrix_io::write(matrix, format, &mut out)?,
            None => writeln!(out, "{}", answer.json())?,
        }
        Ok(out.flush()?)
    });
    done.store(true, Ordering::SeqCst);
    if interrupted.load(Ordering::SeqCst) {
        signal_hook::low_level::emulate_default_handler(SIGINT)?;
    }
    Ok(result.map(|()| true)?)
}

struct Watched<'a> {
    out: &'a mut dyn Write,
    interrupted: &'a AtomicBool,
    limit: &'a Control,
}

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.interrupted.load(Ordering::Relaxed) || self.limit.check().is_err() {
            return Err(io::Error::other("stopped"));
        }
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
