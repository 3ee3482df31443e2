//! The files that a command writes.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use anyhow::{Context, Result, ensure};
use matrix_io::Format;
use matrix_kit::Control;
use posmat_query::{Answer, Report, Saved};
use signal_hook::{consts, flag};

use crate::print::note;

pub(crate) fn is_json(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("json"))
}

/// Refuses, before the work, a path that could not be written after it.
pub(crate) fn check_destination(path: &Path, matrix: bool) -> Result<()> {
    ensure!(
        is_json(path) || matrix,
        "this result is not one matrix, so the name must end in .json"
    );
    Format::for_writing(path)?;
    check_folder(path)
}

pub(crate) fn check_folder(path: &Path) -> Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    ensure!(folder.is_none_or(Path::is_dir), "there is no such folder");
    Ok(())
}

/// The parser of an option that names a file to write, with this extension.
pub(crate) fn ending_in(extension: &'static str) -> impl Fn(&str) -> Result<PathBuf> + Clone {
    move |text| {
        let path = PathBuf::from(text);
        let fits = path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension));
        ensure!(fits, "the name must end in .{extension}");
        check_folder(&path).map(|()| path)
    }
}

/// Writes the main result, if there is one.
pub(crate) fn save(
    answer: &mut Answer<Box<dyn Report>>,
    path: &Path,
    limit: &Control,
) -> Result<Saved> {
    let format = Format::for_writing(path)?;
    if format == Format::Json {
        replace(path, limit, |out| Ok(writeln!(out, "{}", answer.json())?))?;
    } else if let Some(matrix) = answer.take_matrix()? {
        replace(path, limit, |out| matrix_io::write(&matrix, format, out))?;
        if format == Format::Npy && !matrix.fits_doubles() {
            note(
                "note: .npy holds doubles, so the entries were rounded. CSV, JSON and .mtx keep them exact",
            );
        }
    } else {
        note(&format!("note: there is no matrix to write to {}", path.display()));
        return Ok(Saved::Nothing);
    }
    Ok(if format == Format::Json { Saved::AllFields } else { Saved::MainResult })
}

pub(crate) fn text(path: &Path, text: &str) -> Result<()> {
    replace(path, &Control::new(), |out| Ok(out.write_all(text.as_bytes())?))
}

/// The signals that ask a process to end.
const ENDINGS: &[i32] = &[
    consts::SIGINT,
    consts::SIGTERM,
    #[cfg(unix)]
    consts::SIGHUP,
];

/// One of them ends the process at once while `idle`, and else is noted in `received`.
struct Signal {
    idle: Arc<AtomicBool>,
    /// Its number, or 0.
    received: Arc<AtomicUsize>,
}

/// Whether the parent told us to ignore a signal, as `nohup` does. Only Linux says.
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    match mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()) {
        Some(mask) => mask >> (signal - 1) & 1 == 1,
        None => signal != consts::SIGINT && signal != consts::SIGTERM,
    }
}

static SIGNAL: LazyLock<Signal> = LazyLock::new(|| {
    let signal = Signal { idle: Arc::default(), received: Arc::default() };
    for &number in ENDINGS.iter().filter(|&&number| !is_ignored(number)) {
        // Without the handlers, an interrupted write merely leaves its hidden file behind.
        _ = flag::register_conditional_default(number, Arc::clone(&signal.idle)).and_then(|_| {
            flag::register_usize(number, Arc::clone(&signal.received), number as usize)
        });
    }
    signal
});

/// Replaces a file. A signal and the time limit make the write fail, so that its unfinished file is
/// removed.
fn replace(
    path: &Path,
    limit: &Control,
    fill: impl FnOnce(&mut dyn Write) -> matrix_io::Result<()>,
) -> Result<()> {
    let Signal { idle, received } = &*SIGNAL;
    idle.store(false, Ordering::SeqCst);
    let result = matrix_io::replace_file(path, |out| {
        let mut out = BufWriter::new(Watched { out, received, limit });
        fill(&mut out)?;
        Ok(out.flush()?)
    });
    idle.store(true, Ordering::SeqCst);
    if let number @ 1.. = received.load(Ordering::SeqCst) {
        signal_hook::low_level::emulate_default_handler(number as i32)?;
    }
    result.with_context(|| format!("cannot write {}", path.display()))
}

struct Watched<'a> {
    out: &'a mut dyn Write,
    received: &'a AtomicUsize,
    limit: &'a Control,
}

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.received.load(Ordering::Relaxed) != 0 || self.limit.check().is_err() {
            return Err(io::Error::other("stopped"));
        }
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
