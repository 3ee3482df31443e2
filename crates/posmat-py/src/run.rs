//! Runs work on other threads, while the calling one minds Ctrl-C and the progress callback.

use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use matrix_kit::{CancelToken, Control, Progress};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::error::{Exception, Result};

const TICK: Duration = Duration::from_millis(50);

/// The progress callback, the time limit in seconds, and the number of threads.
#[derive(FromPyObject)]
pub(crate) struct Run(Option<Py<PyAny>>, Option<f64>, Option<NonZeroUsize>);

impl Run {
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
        let pool = rayon::ThreadPoolBuilder::new()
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
