//! The arithmetic for a task: exact if that is affordable, and else enclosures of rising precision.

use markov_gth::engine::{ACCEPTED_ERROR, Budget, LONG_BITS, WIDE_BITS, WORK_LIMIT, within_budget};
use matrix_kit::engine::num::{Long, Wide};
use matrix_kit::{Error, Result};

use crate::exact::Algebraic;
use crate::numeric::{Precision, enclose_root};
use crate::system::{Method, System};
use crate::{Arithmetic, Options, Perron};

/// What one exact computation may cost, unless it was asked for.
const EXACT_LIMIT: u64 = 10 * Budget::SECOND;

/// An exact matrix up to this order has no limit on the work for its vectors.
const ALWAYS_ANSWERED: usize = 500;

/// What more digits may cost, once a bound is acceptable.
const POLISH_LIMIT: u64 = Budget::SECOND;

/// Work that can be done in each arithmetic.
pub(crate) trait Task {
    type Output;

    /// Whether it decides ranks. An irrational root then makes exact arithmetic worth its cost, and
    /// an entry may be zero, which no precision can prove.
    const DECIDES_RANKS: bool = false;

    fn run<F: Method>(&self, perron: &Perron, system: &System<F>) -> Result<Self::Output>;

    /// A bound on the relative error of every entry of the output, or infinity.
    fn bound(output: &Self::Output) -> f64;
}

pub(crate) fn exact_budget(options: &Options) -> Budget<'_> {
    match options.arithmetic {
        Arithmetic::Exact => Budget::unlimited(&options.control),
        _ => Budget::new(EXACT_LIMIT, &options.control),
    }
}

impl Perron {
    pub(crate) fn run<T: Task>(&self, task: &T) -> Result<T::Output> {
        match self.run_exactly(task)? {
            Some(output) => Ok(output),
            None => self.run_in_enclosures(task),
        }
    }

    fn run_exactly<T: Task>(&self, task: &T) -> Result<Option<T::Output>> {
        let Some(root) = &self.exact_root else { return Ok(None) };
        let (form, budget) = (&self.form, &exact_budget(&self.options));
        match root.rational() {
            Some(root) => within_budget(task.run(self, &System { form, root, budget })),
            None if T::DECIDES_RANKS && self.index() > 1 => {
                let root = Algebraic::root(root.clone());
                within_budget(task.run(self, &System { form, root, budget }))
            }
            None => Ok(None),
        }
    }

    /// Doubles the precision until the bound is met. If the work runs out, the best output stands.
    fn run_in_enclosures<T: Task>(&self, task: &T) -> Result<T::Output> {
        let control = &self.options.control;
        let budget = match self.options.arithmetic {
            Arithmetic::Exact => Budget::unlimited(control),
            Arithmetic::Auto if self.n() <= ALWAYS_ANSWERED => Budget::unlimited(control),
            _ => Budget::new(WORK_LIMIT, control),
        };
        let polish = Budget::new(POLISH_LIMIT, control);
        let most_bits = if T::DECIDES_RANKS { 1 << 12 } else { 1 << 20 };

        let mut best = None;
        let mut outcome =
            self.run_at::<T, Wide>(task, WIDE_BITS, &Budget::new(4 * WORK_LIMIT, control));
        let mut bits = LONG_BITS;
        loop {
            match outcome {
                Ok(output)
                    if best.as_ref().is_none_or(|best| T::bound(&output) <= T::bound(best)) =>
                {
                    best = Some(output);
                }
                Ok(_) | Err(Error::NotConverged { .. }) => {}
                Err(Error::TooLarge { .. }) if best.is_some() => break,
                Err(error) if error == Budget::SPENT => break,
                Err(error) => return Err(error),
            }
            let bound = best.as_ref().map_or(f64::INFINITY, T::bound);
            if bound < self.goal() || bits > most_bits {
                break;
            }
            let budget = if bound < ACCEPTED_ERROR { &polish } else { &budget };
            outcome = self.run_at::<T, Long>(task, bits, budget);
            bits *= 2;
        }
        best.ok_or(Error::NotConverged { what: "the system of a class" })
    }

    fn run_at<T: Task, R: Precision>(
        &self,
        task: &T,
        bits: u32,
        budget: &Budget,
    ) -> Result<T::Output> {
        let root = enclose_root::<R>(&self.form, bits, budget)?;
        task.run(self, &System { form: &self.form, root, budget })
    }

    /// The bound to aim for. The true error is far below the bound, but only a small bound makes
    /// sure that it is near rounding. With equal sums it is so anyway.
    fn goal(&self) -> f64 {
        match self.form.p.cols.len() {
            _ if self.form.sums.is_some() => ACCEPTED_ERROR,
            ..=2500 => 1e-13,
            2501..=100_000 => 1e-9,
            _ => ACCEPTED_ERROR,
        }
    }
}
