//! Progress, cancellation and limits for long work.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::engine::memory::room_in_cgroup;
use crate::{Error, Result};

/// A switch that stops running work from another thread. Clones share the switch.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not yet set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes the work that watches this token return [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// How far the current stage of some work has come. One call may run several stages.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    stage: &'static str,
    fraction: f64,
}

impl Progress {
    /// A few words that say what is being done.
    pub fn stage(&self) -> &'static str {
        self.stage
    }

    /// The part of the stage that is done, from 0 to 1.
    pub fn fraction(&self) -> f64 {
        self.fraction
    }
}

/// The progress callback, cancellation and limits of one call. The default has none of them.
///
/// ```
/// use matrix_kit::{CancelToken, Control, Error, inverse_with, ndarray::array};
///
/// let token = CancelToken::new();
/// let control = Control::new().with_cancel(token.clone());
/// token.cancel();
/// assert_eq!(inverse_with(&array![[2, 1], [1, 1]], &control), Err(Error::Cancelled));
/// ```
#[derive(Clone, Default)]
pub struct Control {
    cancel: Option<CancelToken>,
    deadline: Option<Instant>,
    memory_limit: Option<u64>,
    progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
}

impl Control {
    /// No callback and no limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops with [`Error::Cancelled`] once `token` is set.
    #[must_use]
    pub fn with_cancel(self, token: CancelToken) -> Self {
        Self { cancel: Some(token), ..self }
    }

    /// Stops with [`Error::TimedOut`] once `timeout` has passed, counted from now.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(timeout), ..self }
    }

    /// Refuses, with [`Error::TooLarge`], any table whose size is known to pass `bytes`.
    #[must_use]
    pub fn with_memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: Some(bytes), ..self }
    }

    /// Calls `callback` as the work goes on, from any of its threads. It should be quick.
    #[must_use]
    pub fn with_progress(self, callback: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(callback)), ..self }
    }

    /// The same limits without the callback, for a step inside a stage.
    #[must_use]
    pub fn silent(&self) -> Self {
        Self { progress: None, ..self.clone() }
    }

    /// The same memory limit and nothing else, for a result to keep.
    #[must_use]
    #[doc(hidden)]
    pub fn memory_limit_alone(&self) -> Self {
        Self { memory_limit: self.memory_limit, ..Self::new() }
    }

    /// Asks whether the work may go on.
    ///
    /// # Errors
    /// [`Error::Cancelled`] or [`Error::TimedOut`].
    #[inline]
    pub fn check(&self) -> Result<()> {
        if self.cancel.as_ref().is_some_and(CancelToken::is_cancelled) {
            Err(Error::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Error::TimedOut)
        } else {
            Ok(())
        }
    }

    /// Reports that `fraction` of `stage` is done, and asks whether the work may go on.
    ///
    /// # Errors
    /// As [`check`](Self::check).
    pub fn report(&self, stage: &'static str, fraction: f64) -> Result<()> {
        if let Some(callback) = &self.progress {
            callback(Progress { stage, fraction: fraction.clamp(0.0, 1.0) });
        }
        self.check()
    }

    /// [`afford`](Self::afford) by the caller's limit alone, for work that has no error without one.
    #[doc(hidden)]
    pub fn allow(&self, what: &'static str, bytes: u128) -> Result<()> {
        let allowed = self.memory_limit.is_none_or(|limit| bytes <= u128::from(limit));
        if allowed { Ok(()) } else { Err(Error::TooLarge { what, bytes }) }
    }

    /// Asks whether `bytes` of memory can be had for `what`, without touching any.
    ///
    /// # Errors
    /// [`Error::TooLarge`], if the limit or the allocator refuses, or if a Linux control group, as
    /// Slurm and Docker set it, has too little left.
    pub fn afford(&self, what: &'static str, bytes: u128) -> Result<()> {
        const ALWAYS_THERE: u128 = 1 << 24;
        self.allow(what, bytes)?;
        let granted = || {
            let mut probe = Vec::<u8>::new();
            let reserved = usize::try_from(bytes).is_ok_and(|n| probe.try_reserve_exact(n).is_ok());
            // The optimiser may remove an allocation that nothing looks at.
            std::hint::black_box(&probe);
            reserved && room_in_cgroup().is_none_or(|room| bytes <= u128::from(room))
        };
        if bytes <= ALWAYS_THERE || granted() {
            Ok(())
        } else {
            Err(Error::TooLarge { what, bytes })
        }
    }
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control")
            .field("cancel", &self.cancel)
            .field("deadline", &self.deadline)
            .field("memory_limit", &self.memory_limit)
            .finish_non_exhaustive()
    }
}
