//! The block of a class at some precision, its factors, and what work on it costs.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use matrix_kit::engine::num::{Real, Wide};
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Control, Result};

use crate::engine::{Budget, Diagonal, Factors, Plan, Shape, WIDE_BITS, shape};

pub struct ClassMatrix<'a, R> {
    pub p: Cow<'a, SparseMatrix>,
    pub entries: Vec<R>,
    pub diagonal: Vec<R>,
    pub bits: u32,
    pub plan: OnceLock<Arc<Plan>>,
}

/// About how many nanoseconds an elimination takes at a precision.
pub fn elimination_cost<R: Real>(plan: &Plan, bits: u32) -> u64 {
    let operation = if bits == WIDE_BITS { 0.05 } else { R::cost(bits) as f64 };
    (operation * plan.operations()) as u64 + 100 * plan.entries() as u64
}

impl<'a, R: Real> ClassMatrix<'a, R> {
    pub fn new(p: Cow<'a, SparseMatrix>, bits: u32, plan: Option<Arc<Plan>>) -> Self {
        let entries: Vec<R> = (0..p.cols.len()).map(|k| p.real(k, bits)).collect();
        let on_diagonal = |i| p.find(i, i).map_or_else(R::default, |k| entries[k].clone());
        let diagonal = (0..p.n()).map(on_diagonal).collect();
        Self { p, entries, diagonal, bits, plan: plan.map_or_else(OnceLock::new, OnceLock::from) }
    }

    pub fn n(&self) -> usize {
        self.p.n()
    }

    pub fn number(&self, x: Wide) -> R {
        R::of_wide(x, self.bits)
    }

    pub fn plan(&self, control: &Control) -> Result<&Arc<Plan>> {
        if let Some(plan) = self.plan.get() {
            return Ok(plan);
        }
        let plan = Arc::new(Plan::new(&self.p, false, control)?);
        Ok(self.plan.get_or_init(|| plan))
    }

    pub fn fills_in(&self) -> bool {
        self.plan.get().is_none() && shape(&self.p, 1.0) == Shape::Expanding
    }

    /// Whether an elimination at the full precision costs less than the many steps in which one in
    /// 53 bits would gain that precision.
    pub fn prefers_full_factors(&self) -> bool {
        let steps = f64::from(self.bits / WIDE_BITS - 1);
        self.plan
            .get()
            .is_some_and(|plan| plan.operations() < 2.0 * steps * self.entries.len() as f64)
    }

    /// Pays for work that touches each entry once.
    pub fn pay_for_pass(&self, budget: &Budget) -> Result<()> {
        budget.pay(2 * R::cost(self.bits) * (self.entries.len() + 2 * self.n()) as u64)
    }

    /// The factors of `shift I - P` in numbers of type F, or `None` if a pivot is not positive. The
    /// row and the column of a pin are those of the identity.
    pub fn factor<F: Real>(
        &self,
        shift: &R,
        pin: Option<usize>,
        convert: impl Fn(&R) -> F + Sync,
        budget: &Budget,
    ) -> Result<Option<Factors<F>>> {
        let plan = self.plan(budget.control)?;
        let mut diagonal: Vec<F> = self.diagonal.iter().map(|x| convert(&shift.minus(x))).collect();
        budget.pay(elimination_cost::<F>(plan, diagonal[0].bits()))?;
        let pin_row = pin.map_or(0..0, |pin| self.p.row(pin));
        if let Some(pin) = pin {
            // Any positive number does, and this one is on the scale of the others.
            diagonal[pin] = diagonal[(pin + 1) % self.n()].clone();
        }
        let weight = |k: usize| {
            let pinned = pin_row.contains(&k) || pin == Some(self.p.cols[k] as usize);
            if pinned { F::default() } else { convert(&self.entries[k]) }
        };
        Factors::new(plan, &self.p, &weight, Diagonal::Entries(&diagonal), budget.control)
    }
}

/// The vertex with the greatest product of a right and a left vector. The walk that these define
/// returns to it most often, so the system without it is the furthest from singular.
pub fn best_pin<R: Real>(right: &[R], left: &[R]) -> usize {
    let shares = right.iter().zip(left).map(|(x, y)| x.size() * y.size()).enumerate();
    shares.reduce(|best, next| if next.1 > best.1 { next } else { best }).map_or(0, |best| best.0)
}
