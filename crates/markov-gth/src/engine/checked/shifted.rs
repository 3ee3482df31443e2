//! The system `(ρ I - P) x = b` of one class, whose matrix is M.
//!
//! This file proposes x, and a y that bounds its error. `residual.rs` checks both.

use matrix_kit::engine::num::{Real, Wide};
use matrix_kit::engine::verified::{Enclosure, LOST};
use matrix_kit::{Error, Result};

use super::class_matrix::ClassMatrix;
use super::products::Computed;
use super::residual::{Check, Equations, Residual};
use crate::engine::{Budget, Factors, Solver, WIDE_BITS, krylov, within_budget};

/// How far `M y` aims above r. Errors grow by this factor in each class that they pass.
const HEADROOM: f64 = 1.0 + 1e-6;

/// Something like the inverse of M. From the cheapest to the surest:
enum Inverse<R> {
    Iterative,
    /// The factors in 53 bits.
    Rough(Factors<Wide>),
    /// The factors at the working precision.
    Full(Factors<R>),
    /// The elimination at this step of that order met a pivot that is not positive.
    Failed {
        rough: bool,
    },
}

pub struct Shifted<'a, R> {
    pub matrix: ClassMatrix<'a, R>,
    shift: Enclosure<R>,
    /// A vertex whose equation is left out, and whose unknown is zero.
    pin: Option<usize>,
    inverse: Inverse<R>,
}

impl<'a, R: Real> Shifted<'a, R> {
    /// The true shift must be above the root of the matrix without the pin.
    pub fn new(
        matrix: ClassMatrix<'a, R>,
        shift: Enclosure<R>,
        pin: Option<usize>,
        budget: &Budget,
    ) -> Result<Self> {
        let mut system = Self { matrix, shift, pin, inverse: Inverse::Iterative };
        if !system.matrix.fills_in() {
            system.try_harder(budget)?;
            if system.matrix.prefers_full_factors() {
                system.try_harder(budget)?;
            }
        }
        Ok(system)
    }

    /// Takes the next inverse, if there is one that the budget allows.
    fn try_harder(&mut self, budget: &Budget) -> Result<bool> {
        let (matrix, shift) = (&self.matrix, &self.shift.middle);
        let next = match self.inverse {
            Inverse::Iterative => matrix
                .factor(shift, self.pin, R::to_wide, budget)
                .map(|factors| factors.map_or(Inverse::Failed { rough: true }, Inverse::Rough)),
            Inverse::Rough(_) | Inverse::Failed { rough: true } if matrix.bits > WIDE_BITS => {
                matrix
                    .factor(shift, self.pin, R::clone, budget)
                    .map(|factors| factors.map_or(Inverse::Failed { rough: false }, Inverse::Full))
            }
            _ => return Ok(false),
        };
        match next {
            Ok(inverse) => self.inverse = inverse,
            Err(Error::TooLarge { .. }) => return Ok(false),
            Err(error) => return Err(error),
        }
        Ok(true)
    }

    /// Something like `M⁻¹ b`.
    pub fn approximate(&self, mut b: Vec<R>, budget: &Budget) -> Result<Option<Vec<R>>> {
        if let Some(pin) = self.pin {
            b[pin] = R::default();
        }
        let rough = || Vec::from_iter(b.iter().map(R::to_wide));
        let widened = |x: Vec<Wide>| x.into_iter().map(|x| self.matrix.number(x)).collect();
        let entries = self.matrix.plan.get().map_or(0, |plan| plan.entries() as u64);
        Ok(match &self.inverse {
            Inverse::Iterative => {
                krylov::solve(&self.matrix, &self.shift.middle, self.pin, &rough(), budget)?
                    .map(widened)
            }
            Inverse::Rough(factors) => {
                budget.pay(Wide::cost(WIDE_BITS) * entries)?;
                Some(widened(factors.solve(&rough())))
            }
            Inverse::Full(factors) => {
                budget.pay(R::cost(self.matrix.bits) * entries)?;
                Some(factors.solve(&b))
            }
            Inverse::Failed { .. } => None,
        })
    }

    fn equations(&self) -> Equations<'_, R> {
        Equations { matrix: &self.matrix, shift: &self.shift, pin: self.pin }
    }

    /// A proved bound on `M⁻¹ r`, for a nonnegative r.
    pub fn bound(&mut self, r: &[Wide], budget: &Budget) -> Result<Option<Vec<Wide>>> {
        loop {
            let bound = self.try_bound(r, budget)?;
            if bound.is_some() || !self.try_harder(budget)? {
                return Ok(bound);
            }
        }
    }

    fn try_bound(&self, r: &[Wide], budget: &Budget) -> Result<Option<Vec<Wide>>> {
        let mut y = vec![R::default(); r.len()];
        let mut lacking: Vec<R> = r.iter().map(|&r| self.matrix.number(r * HEADROOM)).collect();
        for _ in 0..8 {
            let Some(step) = self.approximate(lacking, budget)? else { break };
            add_to(&mut y, &step);
            let products = match self.equations().check(&y, r, budget)? {
                Check::Proved(bound) => return Ok(Some(bound)),
                Check::Failed(products) => products,
            };
            // The next step aims above r by more than the doubt.
            let shortfall = |(product, &r): (&Computed<R>, &Wide)| {
                self.matrix.number(r * HEADROOM + product.noise * 3.0).plus(&product.value)
            };
            lacking = products.iter().zip(r).map(shortfall).collect();
        }
        Ok(None)
    }

    /// Iterative refinement. Gives x, a bound on its residual, and whether that is down to rounding.
    fn refine(&self, b: &[Enclosure<R>], budget: &Budget) -> Result<Option<Refined<R>>> {
        let mut x = vec![R::default(); b.len()];
        let mut residual: Vec<R> = b.iter().map(|b| b.middle.clone()).collect();
        let mut earlier = [LOST; 2];
        loop {
            let Some(step) = self.approximate(residual, budget)? else { return Ok(None) };
            add_to(&mut x, &step);
            let (mut doubts, mut excess) = (Vec::with_capacity(b.len()), Wide::ZERO);
            residual = Vec::with_capacity(b.len());
            for Residual { value, noise, bound } in self.equations().residual(&x, b, budget)? {
                if !noise.is_zero() {
                    excess = excess.max(value.size() / noise);
                }
                doubts.push(bound);
                residual.push(value);
            }
            // It ends when the residual is down to its rounding, or two steps have gained little.
            if excess <= 2.0.into() || excess * 4.0 > earlier[0] {
                return Ok(Some(Refined { x, doubts, converged: excess <= 1e3.into() }));
            }
            earlier = [earlier[1], excess];
        }
    }
}

struct Refined<R> {
    x: Vec<R>,
    /// For each equation, a bound on the residual for the true shift and right side.
    doubts: Vec<Wide>,
    converged: bool,
}

fn add_to<R: Real>(x: &mut [R], step: &[R]) {
    for (x, step) in x.iter_mut().zip(step) {
        *x = x.plus(step);
    }
}

impl<R: Real> Solver<Enclosure<R>> for Shifted<'_, R> {
    fn solve(&mut self, b: &mut [Enclosure<R>], budget: &Budget) -> Result<()> {
        if let Some(pin) = self.pin {
            b[pin] = Enclosure::default();
        }
        let mut refined = None;
        loop {
            refined = within_budget(self.refine(b, budget))?.flatten().or(refined);
            if refined.as_ref().is_some_and(|found| found.converged) || !self.try_harder(budget)? {
                break;
            }
        }
        let Refined { x, doubts, .. } =
            refined.ok_or(Error::NotConverged { what: "the system of a class" })?;
        let radii = within_budget(self.bound(&doubts, budget))?.flatten();
        for (i, (b, middle)) in b.iter_mut().zip(x).enumerate() {
            *b = Enclosure { middle, radius: radii.as_ref().map_or(LOST, |radii| radii[i]) };
        }
        Ok(())
    }
}
