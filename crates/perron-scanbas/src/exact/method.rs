//! What a [`System`] asks of a class, answered exactly.

use markov_gth::engine::markowitz::{Factor, operations};
use markov_gth::engine::{Budget, Scalar, Solver};
use matrix_kit::engine::sparse::{Side, SparseMatrix};
use matrix_kit::{Rational, Result};

use super::Algebraic;
use crate::system::{Method, PerronVector, System};

/// A field in which every operation is exact.
pub(crate) trait ExactScalar: Scalar {}
impl ExactScalar for Rational {}
impl ExactScalar for Algebraic {}

/// The vector that is 1 at the last vertex and satisfies the equations of all others.
pub(super) fn pinned_vector<F: ExactScalar>(
    block: &SparseMatrix,
    root: &F,
    operations: f64,
    budget: &Budget,
) -> Result<PerronVector<F>> {
    let pin = block.n() - 1;
    let mut factor = Factor::new(block, root, Some(pin), operations, budget)?;
    let column = |i: usize| block.find(i, pin).map_or_else(F::zero, |k| root.entry(block, k));
    let mut entries: Vec<F> = (0..block.n()).map(column).collect();
    factor.solve(&mut entries, budget)?;
    entries[pin] = F::one();
    Ok(PerronVector { entries, pin, solver: Some(Box::new(factor)) })
}

impl<F: ExactScalar> Method for F {
    fn perron_vector(system: &System<F>, class: usize) -> Result<PerronVector<F>> {
        let System { form, root, budget } = system;
        let block = form.block(class);
        // A basic class whose rows have equal sums has the root as that sum.
        if form.sums == Some(Side::Rows) || block.equal_sums(Side::Rows, None).is_some() {
            let entries = vec![F::one(); block.n()];
            return Ok(PerronVector { pin: block.n() - 1, entries, solver: None });
        }
        let operations = operations(&block, || form.plan(class, &block, budget.control))?;
        pinned_vector(&block, root, operations, budget)
    }

    fn solver<'a>(
        system: &System<'a, F>,
        class: usize,
        pin: Option<usize>,
    ) -> Result<Box<dyn Solver<F> + 'a>> {
        let System { form, root, budget } = system;
        let block = form.block(class);
        let operations = operations(&block, || form.plan(class, &block, budget.control))?;
        Ok(Box::new(Factor::new(&block, root, pin, operations, budget)?))
    }
}
