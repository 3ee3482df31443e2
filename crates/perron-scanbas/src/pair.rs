//! The proofs of the root and the vector of one class. The files in `numeric` propose the vector.

use std::borrow::Cow;
use std::sync::Arc;

use markov_gth::engine::power::Converged;
use markov_gth::engine::{Budget, ClassMatrix, Plan, Ratios, Shifted, within_budget};
use matrix_kit::engine::num::{Long, Real, Wide};
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::engine::verified::{Enclosure, LOST, ROUND_UP, ULP};
use matrix_kit::{Error, Result};

/// A positive vector with its own ratios, which therefore enclose the root (Collatz and Wielandt).
pub(crate) struct Checked<R> {
    vector: Vec<R>,
    ratios: Ratios<R>,
}

impl<R: Real> Checked<R> {
    pub(crate) fn new(matrix: &ClassMatrix<R>, vector: Vec<R>, budget: &Budget) -> Result<Self> {
        if !vector.iter().all(R::is_positive) {
            return Err(Error::NotConverged { what: "the vector of a class" });
        }
        Ok(Self { ratios: matrix.ratios(&vector, budget)?, vector })
    }

    pub(crate) fn vector(&self) -> &[R] {
        &self.vector
    }

    pub(crate) fn ratios(&self) -> &Ratios<R> {
        &self.ratios
    }

    pub(crate) fn into_vector(self) -> Vec<R> {
        self.vector
    }

    /// Its error is still to be [proved](Pair::prove). No bound rests on the arguments.
    pub(crate) fn into_pair(self, pin: usize, stiffness: Wide, plan: Option<Arc<Plan>>) -> Pair<R> {
        Pair { bounds: self.ratios.bounds, vector: self.vector, pin, error: None, stiffness, plan }
    }
}

/// The Perron root and vector of a class.
#[derive(Clone, Debug)]
pub(crate) struct Pair<R> {
    /// They are proved to enclose the root.
    pub(crate) bounds: [R; 2],
    /// It is positive. Unless it has an error already, its ratios lie within the bounds.
    pub(crate) vector: Vec<R>,
    /// A vertex without which the class is far from singular.
    pub(crate) pin: usize,
    /// A bound on the error of each entry beside that entry, once it is sought. It may be lost.
    pub(crate) error: Option<Wide>,
    /// The size of the negative diagonal entries that the root depends on.
    pub(crate) stiffness: Wide,
    pub(crate) plan: Option<Arc<Plan>>,
}

impl From<Converged> for Pair<Wide> {
    fn from(Converged { bounds, vector, pin, error, stiffness }: Converged) -> Self {
        Self { bounds, vector, pin, error, stiffness, plan: None }
    }
}

/// Doubles that enclose these bounds. Only a conversion below the normal range rounds, and one step outwards
/// covers that.
pub(crate) fn enclosing_doubles([low, high]: [Wide; 2]) -> [f64; 2] {
    [low.to_f64().next_down(), high.to_f64().next_up()]
}

impl<R: Real> Pair<R> {
    /// The bounds in 53 bits. Each moves outwards by more than the conversion and that move can round.
    pub(crate) fn wide_bounds(&self) -> [Wide; 2] {
        let [low, high] = self.bounds.each_ref().map(R::to_wide);
        [low - low.abs() * (2.0 * ULP), high + high.abs() * (2.0 * ULP)]
    }

    /// The same pair, in numbers that have room for more bits.
    pub(crate) fn at(&self, bits: u32) -> Pair<Long> {
        let longer = |x: &R| Long::of_long(&x.to_long(), bits);
        Pair {
            bounds: self.bounds.each_ref().map(longer),
            vector: self.vector.iter().map(longer).collect(),
            pin: self.pin,
            error: self.error,
            stiffness: self.stiffness,
            plan: self.plan.clone(),
        }
    }

    /// The system of the class without its pin, at its own root.
    pub(crate) fn pinned<'a>(
        &self,
        p: Cow<'a, SparseMatrix>,
        bits: u32,
        budget: &Budget,
    ) -> Result<Shifted<'a, R>> {
        let matrix = ClassMatrix::new(p, bits, self.plan.clone());
        Shifted::new(matrix, Enclosure::between(&self.bounds), Some(self.pin), budget)
    }

    /// Finds the error. Let the true vector agree with x at the pin, and let M be the system without
    /// the pin. The difference is `M⁻¹ (P x - ρ x)`, and the bounds put that residual below a multiple of x.
    pub(crate) fn prove(&mut self, p: &SparseMatrix, bits: u32, budget: &Budget) -> Result<()> {
        let width = self.bounds[1].minus(&self.bounds[0]).size() * ROUND_UP;
        let residual: Vec<Wide> = self.vector.iter().map(|x| x.size() * width).collect();
        let mut system = self.pinned(Cow::Borrowed(p), bits, budget)?;
        let radii = within_budget(system.bound(&residual, budget))?.flatten();
        self.error = Some(radii.map_or(LOST, |radii| {
            let errors = radii.iter().zip(&self.vector).map(|(&radius, x)| radius / x.size());
            errors.fold(Wide::ZERO, Wide::max) * ROUND_UP
        }));
        Ok(())
    }
}
