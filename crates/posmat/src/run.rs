//! Runs a task under the global options, and reports how it ended.

use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use indicatif::{ProgressBar, ProgressStyle};
use matrix_kit::{Control, Progress};
use posmat_query::Saved;
use serde_json::json;
use signal_hook::consts::SIGABRT;

use crate::answer::{Output, Setup, Task};
use crate::arguments::Global;
use crate::print::{self, note};
use crate::save::{self, check_destination, save};

/// Work that ends sooner than this shows no progress bar.
const QUIET_TIME: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

pub(crate) fn run(task: Box<dyn Task>, global: &Global) -> ExitCode {
    // An allocation that nobody foresaw prints why it failed, and aborts. That is an error like any other.
    _ = signal_hook::flag::register_conditional_shutdown(SIGABRT, 2, Arc::new(true.into()));
    let (status, message, object) = match attempt(task, global) {
        Ok(Some(status)) => return ExitCode::from(status),
        Ok(None) => {
            let limit = global.timeout.unwrap_or_default().as_secs_f64();
            let message = format!("Undecided after {limit} s. Raise --timeout, or leave it out.");
            (3, message, json!({ "holds": null, "timed_out": true }))
        }
        Err(error) => {
            let message = describe(&error);
            (2, format!("error: {message}"), json!({ "error": message }))
        }
    };
    note(&message);
    if global.json {
        _ = writeln!(io::stdout(), "{object}");
    }
    ExitCode::from(status)
}

/// The error and its causes, with positions counted from 1.
fn describe(error: &anyhow::Error) -> String {
    let one_based = |error: &matrix_kit::Error| error.clone().one_based().to_string();
    let causes = error.chain().map(|cause| {
        match (cause.downcast_ref::<matrix_kit::Error>(), cause.downcast_ref()) {
            (Some(inner), _) | (_, Some(matrix_io::Error::Matrix(inner))) => one_based(inner),
            _ => cause.to_string(),
        }
    });
    causes.collect::<Vec<_>>().join(": ")
}

/// The exit status of an answer, or `None` if time ran out.
fn attempt(task: Box<dyn Task>, global: &Global) -> Result<Option<u8>> {
    if let Some(path) = &global.output {
        check_destination(path, task.gives_matrix())
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    if let Some(path) = &global.proof {
        ensure!(global.output.as_ref() != Some(path), "--proof and -o name the same file");
        save::check_folder(path).with_context(|| format!("cannot write {}", path.display()))?;
    }
    if let Some(threads) = global.threads {
        let cores = std::thread::available_parallelism().unwrap_or(threads);
        rayon::ThreadPoolBuilder::new().num_threads(threads.min(cores).get()).build_global()?;
    }
    let start = Instant::now();
    let limit = Control::new().with_timeout(global.timeout.unwrap_or(Duration::MAX));
    let Some(mut answer) = supervise(task, global)? else { return Ok(None) };
    let outcome = deliver(&mut answer, global, &limit, start);
    print::notes(answer.further_notes());
    let Some(holds) = outcome? else { return Ok(None) };
    // The answer stands, and has been printed, even if it gets no proof file.
    if let Some((path, proof)) = global.proof.as_ref().zip(answer.proof)
        && let Err(error) = proof.map_err(Into::into).and_then(|text| save::text(path, &text))
    {
        note(&format!("error: {}. Nothing was written to {}", describe(&error), path.display()));
        return Ok(Some(2));
    }
    Ok(Some(u8::from(!holds)))
}

/// Saves and prints an answer.
fn deliver(
    answer: &mut Output,
    global: &Global,
    limit: &Control,
    start: Instant,
) -> Result<Option<bool>> {
    let object = global.json.then(|| answer.json());
    let mut saved = Saved::Nothing;
    if let Some(path) = &global.output {
        saved = match save(answer, path, limit) {
            Err(_) if limit.check().is_err() => return Ok(None),
            result => result?,
        };
        if saved != Saved::Nothing && io::stderr().is_terminal() {
            note(&format!("Wrote {}.", path.display()));
        }
    }
    let _watch = global.timeout.map(|timeout| watch_printing(timeout, start));
    let printed = match object {
        Some(object) => print::json(&object),
        None => print::words(answer, global.full, saved),
    };
    match printed {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(Some(answer.report.holds())),
    }
}

/// Ends the process at the time limit, unless what this returns has been dropped. Printing may be
/// long, or wait for its reader.
fn watch_printing(timeout: Duration, start: Instant) -> mpsc::Sender<()> {
    let (sender, receiver) = mpsc::channel();
    // An answer that came just in time is still printed.
    let left = timeout.saturating_sub(start.elapsed()).max(QUIET_TIME);
    _ = std::thread::Builder::new().spawn(move || {
        if receiver.recv_timeout(left) == Err(RecvTimeoutError::Timeout) {
            let limit = timeout.as_secs_f64();
            note(&format!("The output was cut short after {limit} s. Raise --timeout, or use -o."));
            std::process::exit(3);
        }
    });
    sender
}

/// Runs the task on its own thread, so that this one can show progress and keep the time limit.
fn supervise(task: Box<dyn Task>, global: &Global) -> Result<Option<Output>> {
    let (timeout, wants_proof) = (global.timeout, global.proof.is_some());
    let latest = Arc::new(Mutex::new(None::<Progress>));
    let shared = Arc::clone(&latest);
    let control = Control::new().with_progress(move |progress| {
        _ = shared.try_lock().map(|mut latest| latest.replace(progress));
    });
    let (sender, receiver) = mpsc::channel();
    std::thread::Builder::new()
        .stack_size(16 << 20)
        .spawn(move || sender.send(task.run(&Setup { control, wants_proof })).ok())?;

    let (start, mut bar) = (Instant::now(), None);
    let outcome = loop {
        let left = timeout.map_or(TICK, |limit| limit.saturating_sub(start.elapsed()));
        match receiver.recv_timeout(left.min(TICK)) {
            Ok(answer) => break answer.map(Some),
            Err(RecvTimeoutError::Disconnected) => bail!("the work stopped on a bug in posmat"),
            Err(RecvTimeoutError::Timeout) if left.is_zero() => break Ok(None),
            Err(RecvTimeoutError::Timeout) => {}
        }
        let progress = latest.lock().ok().and_then(|latest| *latest);
        if let Some(progress) = progress.filter(|_| start.elapsed() > QUIET_TIME) {
            draw(bar.get_or_insert_with(new_bar), progress);
        }
    };
    bar.inspect(ProgressBar::finish_and_clear);
    outcome
}

const BAR_STEPS: f64 = 1e6;

/// A bar on standard error, which stays hidden unless that is a terminal.
fn new_bar() -> ProgressBar {
    ProgressBar::new(BAR_STEPS as u64)
}

fn draw(bar: &ProgressBar, progress: Progress) {
    let position = (progress.fraction() * BAR_STEPS) as u64;
    let template = match position {
        0 => "{spinner} {msg}",
        _ => "{msg} [{bar:30}] {percent}%, about {eta} left",
    };
    let style = ProgressStyle::with_template(template).expect("the template is valid");
    bar.set_style(style.progress_chars("=> "));
    if bar.message() != progress.stage() || position < bar.position() / 2 {
        bar.set_message(progress.stage());
        bar.reset();
    }
    bar.set_position(position);
    bar.tick();
}
