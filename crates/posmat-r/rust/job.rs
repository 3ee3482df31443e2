//! Work on threads of its own, which R can watch and leave.

use std::cell::OnceCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, Once};
use std::thread;
use std::time::Duration;

use matrix_kit::{CancelToken, Control, Progress};
use rayon::ThreadPoolBuilder;

use crate::answer::failure;
use crate::object::Object;

const TICK: Duration = Duration::from_millis(50);

pub(crate) struct Job {
    outcome: Receiver<Object>,
    control: Control,
    token: CancelToken,
    latest: Arc<Mutex<Option<Progress>>>,
    has_aborted: Arc<AtomicBool>,
}

thread_local! {
    /// In a thread of a job, where it reports that it cannot go on.
    static HAS_ABORTED: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
}

/// An allocation that fails cannot unwind, and aborts the process. In a thread of a job, this stops
/// that thread for good instead. Its memory is lost, and R's session is not.
#[allow(unsafe_code)]
fn survive_aborts() {
    let halt = || {
        _ = HAS_ABORTED.try_with(|flag| {
            while let Some(flag) = flag.get() {
                flag.store(true, Ordering::Relaxed);
                thread::sleep(Duration::from_secs(1 << 20));
            }
        });
    };
    // SAFETY: the handler stores to an atomic and sleeps, which a signal's handler may do.
    _ = unsafe { signal_hook::low_level::register(signal_hook::consts::SIGABRT, halt) };
}

impl Job {
    pub(crate) fn start(
        seconds: Option<f64>,
        threads: Option<usize>,
        work: impl FnOnce(&Control) -> Object + Send + 'static,
    ) -> savvy::Result<Self> {
        static HANDLER: Once = Once::new();
        HANDLER.call_once(survive_aborts);
        let (token, latest) = (CancelToken::new(), Arc::new(Mutex::new(None)));
        let limit = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        let shared = Arc::clone(&latest);
        let control = Control::new()
            .with_cancel(token.clone())
            .with_timeout(limit.unwrap_or(Duration::MAX))
            .with_progress(move |progress| _ = shared.try_lock().map(|mut x| x.replace(progress)));

        let has_aborted = Arc::new(AtomicBool::new(false));
        let flag = Arc::clone(&has_aborted);
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        // A pool for each call, since the threads of a shared one would not survive a fork.
        let pool = ThreadPoolBuilder::new()
            .num_threads(threads.map_or(0, |threads| threads.min(cores())))
            .stack_size(16 << 20)
            .start_handler(move |_| HAS_ABORTED.with(|own| _ = own.set(Arc::clone(&flag))))
            .build()?;
        let ((sender, outcome), own) = (mpsc::channel(), control.clone());
        pool.spawn(move || _ = catch_unwind(AssertUnwindSafe(|| sender.send(work(&own)))));
        Ok(Self { outcome, control, token, latest, has_aborted })
    }

    /// The outcome if it comes within a moment, and else the progress.
    pub(crate) fn wait(&self) -> Object {
        match self.outcome.recv_timeout(TICK) {
            Ok(outcome) => outcome,
            Err(RecvTimeoutError::Disconnected) => {
                failure("bug", "the work stopped on a bug in posmat".into(), &[])
            }
            Err(_) if self.has_aborted.load(Ordering::Relaxed) => {
                let message = "the work ran out of memory. What it held is freed when R ends";
                failure("too_large", message.into(), &[])
            }
            Err(_) => match self.control.check() {
                Err(error) => failure("timeout", error.to_string(), &[]),
                Ok(()) => self.progress(),
            },
        }
    }

    fn progress(&self) -> Object {
        let latest = self.latest.lock().ok().and_then(|latest| *latest);
        let (stage, fraction) = latest.map_or(("working", 0.0), |x| (x.stage(), x.fraction()));
        Object::Record(vec![("stage", Object::text(stage)), ("fraction", Object::double(fraction))])
    }

    pub(crate) fn cancel(&self) {
        self.token.cancel();
    }
}
