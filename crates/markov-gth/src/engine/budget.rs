//! What a computation may cost, in nanoseconds by our estimates. No clock decides an answer.

use std::cell::Cell;

use matrix_kit::{Control, Error, Result};

use crate::engine::Scalar;

/// The work after which a vector is given as unproved, or is an error.
pub const WORK_LIMIT: u64 = 60 * Budget::SECOND;

/// The work that may still be done before another way is taken.
pub struct Budget<'a> {
    left: Cell<u64>,
    pub control: &'a Control,
}

impl<'a> Budget<'a> {
    /// The error of a spent budget, which never reaches the caller.
    pub const SPENT: Error = Error::TooLarge { what: "the work", bytes: u128::MAX };

    pub const SECOND: u64 = 1_000_000_000;

    pub fn new(nanoseconds: u64, control: &'a Control) -> Self {
        Self { left: Cell::new(nanoseconds), control }
    }

    pub fn unlimited(control: &'a Control) -> Self {
        Self::new(u64::MAX, control)
    }

    /// Gives up at once if work that is sure to come cannot be paid.
    pub fn foresee(&self, nanoseconds: f64) -> Result<()> {
        if nanoseconds <= self.left.get() as f64 { Ok(()) } else { Err(Self::SPENT) }
    }

    /// It asks the control every time, since an estimate may be far too low, or zero.
    pub fn pay(&self, nanoseconds: u64) -> Result<()> {
        self.control.check()?;
        self.left.set(self.left.get().checked_sub(nanoseconds).ok_or(Self::SPENT)?);
        Ok(())
    }

    /// Pays for `count` operations on numbers like `x`.
    pub fn spend(&self, count: usize, x: &impl Scalar) -> Result<()> {
        self.pay(x.cost().saturating_mul(count as u64))
    }
}

/// The result, or `None` if the budget ran out.
pub fn within_budget<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error == Budget::SPENT => Ok(None),
        result => result.map(Some),
    }
}

#[cfg(test)]
mod tests {
    use matrix_kit::CancelToken;

    use super::*;

    #[test]
    fn work_that_costs_nothing_can_be_stopped() {
        let token = CancelToken::new();
        let control = Control::new().with_cancel(token.clone());
        let budget = Budget::unlimited(&control);
        assert_eq!(budget.pay(0), Ok(()));
        token.cancel();
        assert_eq!([budget.pay(0), budget.pay(1)], [Err(Error::Cancelled), Err(Error::Cancelled)]);
    }
}
