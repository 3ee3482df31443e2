//! The spectra of a TN tridiagonal matrix from its entries, in O(n²).

use matrix_kit::engine::num::FromRational;
use matrix_kit::{Control, Rational, Result};

use super::jordan::{Chains, Link};
use super::rounding::{digits, of_determinant, of_spread, of_tridiagonal_singular_values};
use super::{Eigenvalues, Options};
use crate::Scaled;
use crate::gram::Ldu;
use crate::limit::Leading;
use crate::system::{Computation, Number, Profile, settle};
use crate::transform::Weight;
use crate::tridiagonal::Tridiagonal;

/// A diagonal entry, and those to its right and below it.
struct Corner {
    diagonal: Rational,
    right: Rational,
    below: Rational,
}

type Entry = fn(&Corner) -> &Rational;

pub(super) struct Diagonals(Vec<Corner>);

impl Diagonals {
    /// Those of a matrix, if it is tridiagonal. Zeros make it square.
    pub(super) fn of(a: &Profile<Rational>) -> Option<Self> {
        let rows = a.lines.len();
        let is_near = |i: usize| a.lines[i].places().all(|j| i.abs_diff(j) <= 1);
        let entry = |i: usize, j: usize| {
            a.lines.get(i).and_then(|line| line.get(j)).cloned().unwrap_or_default()
        };
        let corner = |i: usize| Corner {
            diagonal: entry(i, i),
            right: entry(i, i + 1),
            below: entry(i + 1, i),
        };
        let n = rows.min(a.cols) + usize::from(rows != a.cols);
        (0..rows).all(is_near).then(|| Self((0..n).map(corner).collect()))
    }

    fn factors(&self, control: &Control) -> Result<Tridiagonal> {
        let (q, e) = settle(self, control)?.chunks(2).map(|pair| (pair[0], pair[1])).unzip();
        Ok(Tridiagonal { q, e })
    }

    pub(super) fn eigenvalues(&self, rank: usize, options: &Options) -> Result<Eigenvalues> {
        let factors = self.factors(&options.control)?;
        let values = factors.eigenvalues(&options.control)?;
        Ok(Eigenvalues {
            determinant: factors.q.iter().fold(Scaled::ONE, |product, &pivot| product * pivot),
            jordan_blocks: self.chains(&factors.q).jordan_blocks(&options.control)?,
            rank,
            lost_digits: options
                .lost_digits
                .then(|| of_determinant(&factors.diagonal_gains()).min(of_spread(&values))),
            values,
        })
    }

    /// A singular irreducible block ends in a zero pivot, and has a simple eigenvalue zero.
    fn chains(&self, pivots: &[Scaled]) -> Chains {
        let ends = Vec::from_iter((0..pivots.len()).filter(|&i| pivots[i].is_zero()));
        let link = |pair: &[usize]| match &self.0[pair[0]..pair[1]] {
            between if between.iter().all(|corner| corner.right.is_nonzero()) => Link::Forward,
            between if between.iter().all(|corner| corner.below.is_nonzero()) => Link::Backward,
            _ => Link::Missing,
        };
        Chains { blocks: ends.len(), links: ends.windows(2).map(link).collect() }
    }

    /// With the digits that a rounding would cost them, if that is asked.
    pub(super) fn singular_values(
        &self,
        rank: usize,
        options: &Options,
    ) -> Result<(Vec<Scaled>, Option<f64>)> {
        if self.0.iter().all(|corner| corner.right == corner.below) {
            return self.eigenvalues(rank, options).map(|found| (found.values, found.lost_digits));
        }
        let (control, n) = (&options.control, self.0.len());
        let (squares, lost_digits) = if let Some(squares) = self.bidiagonal_squares() {
            // No value moves by more than the sum of the relative errors.
            (squares, digits(Scaled::from_parts(2.0 * n as f64, 0)))
        } else {
            let pivots = self.factors(control)?.q;
            let part = self.nonsingular_part(&pivots);
            let squares = if rank == n {
                part.squares(control)?
            } else {
                // A row with a zero pivot is joined one way at most, so raising it changes no other.
                let nearby = pivots.into_iter().map(Leading::positive).collect();
                self.ldu(nearby, Leading::constant).squares(control)?
            };
            (squares, of_tridiagonal_singular_values(&part))
        };
        let values = Vec::from_iter(squares.eigenvalues(control)?.into_iter().map(Scaled::sqrt));
        let lost_digits = options.lost_digits.then(|| lost_digits.min(of_spread(&values)));
        Ok((values, lost_digits))
    }

    /// The squares of its entries, if one side of the diagonal is zero.
    fn bidiagonal_squares(&self) -> Option<Tridiagonal> {
        let lacks = |entry: Entry| !self.0.iter().any(|corner| entry(corner).is_nonzero());
        let square = |x: &Rational| Scaled::of_rational(&(x * x), 0);
        let squares = |at: &Corner| (square(&at.diagonal), square(&(&at.right + &at.below)));
        (lacks(|at| &at.right) || lacks(|at| &at.below)).then(|| {
            let (q, e) = self.0.iter().map(squares).unzip();
            Tridiagonal { q, e }
        })
    }

    /// The factors, once the row and the column of each zero pivot are those of a large multiple of the identity.
    fn nonsingular_part(&self, pivots: &[Scaled]) -> Ldu<Scaled> {
        let trace = pivots.iter().fold(Scaled::ONE, |sum, &pivot| sum + pivot);
        let raised = pivots.iter().map(|&pivot| if pivot.is_zero() { trace } else { pivot });
        let mut ldu = self.ldu(raised.collect(), |x| x);
        for i in (1..pivots.len()).filter(|&i| pivots[i - 1].is_zero() || pivots[i].is_zero()) {
            (ldu.lower[i], ldu.upper[i]) = (Scaled::ZERO, Scaled::ZERO);
        }
        ldu
    }

    fn ldu<T: Weight>(&self, pivots: Vec<T>, weight: fn(Scaled) -> T) -> Ldu<T> {
        let multipliers = |entry: Entry| {
            let at = |i: usize| weight(Scaled::of_rational(entry(&self.0[i]), 0)) / pivots[i];
            (0..pivots.len()).map(|i| i.checked_sub(1).map_or_else(T::default, at)).collect()
        };
        let (lower, upper) = (multipliers(|at| &at.below), multipliers(|at| &at.right));
        Ldu { lower, pivots, upper }
    }
}

/// Each pivot q, followed by the e that it takes from the next diagonal entry.
impl Computation for Diagonals {
    fn run<F: Number>(&self, bits: u32, control: &Control) -> Result<Option<Vec<F>>> {
        let mut path: Vec<F> = Vec::with_capacity(2 * self.0.len());
        for Corner { diagonal, right, below } in &self.0 {
            control.check()?;
            let product = right * below;
            let [diagonal, joint] = [diagonal, &product].map(|x| F::of_rational(x, bits));
            let pivot = path.last().map_or_else(|| diagonal.clone(), |taken| diagonal.minus(taken));
            // In a TN matrix, a row with a zero pivot is not joined to the next.
            let taken = match (product.is_nonzero(), pivot.is_nonzero()) {
                (false, _) => joint,
                (true, true) => joint.over(&pivot),
                (true, false) => return Ok(None),
            };
            path.extend([pivot, taken]);
        }
        Ok(Some(path))
    }
}
