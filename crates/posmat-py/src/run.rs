//! Runs work on other threads, while the calling one minds Ctrl-C and the progress callback.

use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use matrix_kit::{CancelToken, Control, Progress};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::{Exception, Result};

const TICK: Duration = Duration::from_millis(50);

/// Work that takes longer than this starts again on threads of its own.
const MOMENT: Duration = Duration::from_millis(1);

/// The progress callback, the time limit in seconds, and the number of threads.
#[derive(FromPyObject)]
pub(crate) struct Run(Option<Py<PyAny>>, Option<f64>, Option<NonZeroUsize>);

thread_local! {
    /// A pool whose one worker is this thread, so that parallel loops run here and start no others.
    static OWN_POOL: Option<ThreadPool> = {
        // Rayon never frees such a pool, so a program with ever new threads gets only so many.
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let builder = ThreadPoolBuilder::new().num_threads(1).use_current_thread();
        (COUNT.fetch_add(1, Ordering::Relaxed) < 256).then(|| builder.build().ok()).flatten()
    };
}

impl Run {
    /// Does the work on the calling thread, unless it takes longer than a moment or needs watching.
    pub(crate) fn try_here<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(&Control) -> Result<T> + Send,
    ) -> Option<Result<T>> {
        let Self(callback, timeout, _) = self;
        let is_hurried = timeout.is_some_and(|seconds| seconds < MOMENT.as_secs_f64());
        if callback.is_some() || is_hurried || OWN_POOL.with(Option::is_none) {
            return None;
        }
        let control = Control::new().with_timeout(MOMENT);
        let result = py.detach(|| catch_unwind(AssertUnwindSafe(|| work(&control))).ok());
        result.filter(|_| control.check().is_ok())
    }

    pub(crate) fn work<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(&Control) -> Result<T> + Send,
    ) -> Result<T> {
        let Self(callback, timeout, threads) = self;
        let (token, latest) = (CancelToken::new(), Arc::new(Mutex::new(None::<Progress>)));
        let mut control = Control::new().with_cancel(token.clone());
        if let Some(seconds) = *timeout {
            control =
                control.with_timeout(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        }
        if callback.is_some() {
            let shared = Arc::clone(&latest);
            control = control.with_progress(move |progress| {
                _ = shared.try_lock().map(|mut latest| latest.replace(progress))
            });
        }
        let tend = |py: Python| {
            py.check_signals()?;
            let progress = latest.lock().ok().and_then(|mut latest| latest.take());
            callback.iter().zip(progress).try_for_each(|(callback, progress)| {
                callback.call1(py, (progress.stage(), progress.fraction())).map(drop)
            })
        };
        // A pool for each call, since the threads of a shared one would not survive a fork.
        let most = |threads: NonZeroUsize| {
            threads.min(std::thread::available_parallelism().unwrap_or(threads)).get()
        };
        let pool = ThreadPoolBuilder::new()
            .num_threads(threads.map_or(0, most))
            .stack_size(16 << 20)
            .build();
        let pool = pool.map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
        py.detach(|| {
            let (sender, receiver) = mpsc::channel();
            pool.in_place_scope(|scope| {
                scope.spawn(move |_| {
                    _ = catch_unwind(AssertUnwindSafe(|| sender.send(work(&control))))
                });
                loop {
                    match receiver.recv_timeout(TICK) {
                        Ok(result) => return result,
                        Err(RecvTimeoutError::Timeout) => {
                            Python::try_attach(tend).transpose().inspect_err(|_| token.cancel())?;
                        }
                        Err(RecvTimeoutError::Disconnected) => {
                            return Err(Exception::from(PyRuntimeError::new_err(
                                "the work stopped on a bug in posmat",
                            )));
                        }
                    }
                }
            })
        })
        // Even short work reports once.
        .and_then(|result| Ok(tend(py).map(|()| result)?))
    }
}
