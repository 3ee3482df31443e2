//! The elimination of one front, in plain loops.
//!
//! A front holds `-M` row by row, so its diagonal is negative and nothing else is. A last column
//! holds the slacks. Afterwards the rows of the pivots hold U, and the columns below them hold the
//! multipliers of L, which are not positive.

use matrix_kit::engine::num::Real;
use matrix_kit::{Control, Error};

/// The size of a front.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub(super) pivots: usize,
    /// The rows that go on to its parent.
    pub(super) below: usize,
}

impl Shape {
    pub(super) fn rows(self) -> usize {
        self.pivots + self.below
    }

    pub(super) fn width(self) -> usize {
        self.rows() + 1
    }

    pub(super) fn len(self) -> usize {
        self.rows() * self.width()
    }

    /// What is left once the parent has taken its part.
    pub(super) fn kept_len(self) -> usize {
        self.pivots * (self.width() + self.below)
    }

    pub(super) fn operations(self) -> f64 {
        ((self.width() as f64).powi(3) - (self.below as f64 + 1.0).powi(3)) / 3.0
    }
}

/// Where a pivot comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Pivoting {
    /// It is the sum of the rest of its row, with the slack.
    RowSum,
    /// It is what the earlier steps have left of the diagonal.
    Diagonal,
}

/// Why an elimination ended early.
#[derive(Debug)]
pub(super) enum Stop {
    /// A pivot is not positive.
    Singular,
    /// A double overflowed, or may have lost digits to underflow.
    OutOfRange,
    Interrupted(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Interrupted(error)
    }
}

/// A number in a front.
pub(super) trait Entry: Clone + Default + Send + Sync {
    fn add(&mut self, other: &Self);

    fn eliminate(
        front: &mut [Self],
        shape: Shape,
        pivoting: Pivoting,
        control: &Control,
    ) -> Result<(), Stop>;
}

/// A number that cannot leave its range.
#[derive(Clone, Debug, Default)]
pub(super) struct Unbounded<R>(pub(super) R);

impl<R: Real> Entry for Unbounded<R> {
    #[inline]
    fn add(&mut self, other: &Self) {
        if !other.0.is_zero() {
            self.0 = self.0.plus(&other.0);
        }
    }

    fn eliminate(
        front: &mut [Self],
        shape: Shape,
        pivoting: Pivoting,
        control: &Control,
    ) -> Result<(), Stop> {
        let width = shape.width();
        for k in 0..shape.pivots {
            if width > 32 {
                control.check()?;
            }
            let (pivot_row, later_rows) = front[k * width..].split_at_mut(width);
            if pivoting == Pivoting::RowSum {
                pivot_row[k].0 = -compensated_sum(&pivot_row[k + 1..]);
            }
            if pivot_row[k].0.is_positive() || pivot_row[k].0.is_zero() {
                return Err(Stop::Singular);
            }
            for row in later_rows.chunks_exact_mut(width).filter(|row| !row[k].0.is_zero()) {
                let multiplier = row[k].0.over(&pivot_row[k].0);
                for (x, u) in row[k + 1..].iter_mut().zip(&pivot_row[k + 1..]) {
                    if !u.0.is_zero() {
                        x.0 = x.0.minus(&multiplier.times(&u.0));
                    }
                }
                row[k].0 = multiplier;
            }
        }
        Ok(())
    }
}

/// The sum of nonnegative terms, within two roundings if the operations round to nearest.
fn compensated_sum<R: Real>(terms: &[Unbounded<R>]) -> R {
    let (mut sum, mut lost) = (R::default(), R::default());
    for Unbounded(term) in terms.iter().filter(|term| !term.0.is_zero()) {
        let (large, small) = if sum < *term { (term, &sum) } else { (&sum, term) };
        let next = large.plus(small);
        lost = lost.plus(&small.minus(&next.minus(large)));
        sum = next;
    }
    sum.plus(&lost)
}
