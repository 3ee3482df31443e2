//! The factors of an M-matrix: in doubles while those hold every number, and else with wide exponents.

use std::sync::Arc;

use matrix_kit::engine::memory::room_for;
use matrix_kit::engine::num::{Real, Wide};
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Control, Result};

use super::front::{Pivoting, Stop, Unbounded};
use super::multifrontal::Multifrontal;
use super::{Plan, substitution};

/// In doubles, the largest number on the diagonal is scaled to about 2 to this power. That leaves
/// more room below, where the products go.
const SCALED_EXPONENT: i64 = 200;

/// How the diagonal of M is known, for each vertex.
#[derive(Clone, Copy, Debug)]
pub enum Diagonal<'a, R> {
    /// By the sum of its row of M, which is not negative. The elimination then never subtracts
    /// (Grassmann, Taksar and Heyman), and [`Plan::error_bound`] holds.
    Slack(&'a [R]),
    /// By itself. The pivots are differences, so a solution has no bound until it is checked.
    Entries(&'a [R]),
}

#[derive(Debug)]
enum Blocks<R> {
    /// The factors of M times a power of two.
    Doubles {
        blocks: Vec<Vec<f64>>,
        scale: Wide,
    },
    Unbounded(Vec<Vec<Unbounded<R>>>),
}

/// The triangular factors of a nonsingular M-matrix.
#[derive(Debug)]
pub struct Factors<R> {
    plan: Arc<Plan>,
    blocks: Blocks<R>,
}

impl<R: Real> Factors<R> {
    /// Eliminates the matrix with this diagonal, and `-weight(k)` for entry k of the pattern off it.
    /// It gives `None` if a pivot is not positive. The plan must be that of the pattern.
    ///
    /// # Errors
    /// [`TooLarge`](matrix_kit::Error::TooLarge), or an error of the control.
    pub fn new(
        plan: &Arc<Plan>,
        pattern: &SparseMatrix,
        weight: &(dyn Fn(usize) -> R + Sync),
        diagonal: Diagonal<'_, R>,
        control: &Control,
    ) -> Result<Option<Self>> {
        Self::widening_if(true, plan, pattern, weight, diagonal, control)
    }

    /// The same, which also gives `None` if doubles do not hold the factors and it may not widen them.
    pub fn widening_if(
        may_widen: bool,
        plan: &Arc<Plan>,
        pattern: &SparseMatrix,
        weight: &(dyn Fn(usize) -> R + Sync),
        diagonal: Diagonal<'_, R>,
        control: &Control,
    ) -> Result<Option<Self>> {
        let (diagonal, pivoting): (Vec<Unbounded<R>>, _) = match diagonal {
            Diagonal::Slack(slacks) => {
                (slacks.iter().map(|x| Unbounded(x.clone())).collect(), Pivoting::RowSum)
            }
            Diagonal::Entries(entries) => {
                (entries.iter().map(|x| Unbounded(-x.clone())).collect(), Pivoting::Diagonal)
            }
        };
        let exactly = Multifrontal {
            plan,
            pattern,
            weight: |entry: usize| Unbounded(weight(entry)),
            diagonal: &diagonal,
            pivoting,
            control,
        };

        let mut outcome = Err(Stop::OutOfRange);
        if R::default().bits() == f64::MANTISSA_DIGITS {
            control.afford("the elimination", 12 * plan.entries() as u128)?;
            outcome = in_doubles(&exactly);
        }
        if may_widen && let Err(Stop::OutOfRange) = outcome {
            let bits = diagonal.iter().map(|x| x.0.bits()).max().unwrap_or(0);
            let bytes = 2 * (size_of::<R>() + bits as usize / 8);
            control.afford("the elimination", bytes as u128 * plan.entries() as u128)?;
            outcome = exactly.factor().map(Blocks::Unbounded);
        }
        match outcome {
            Ok(blocks) => Ok(Some(Self { plan: Arc::clone(plan), blocks })),
            Err(Stop::Singular | Stop::OutOfRange) => Ok(None),
            Err(Stop::Interrupted(error)) => Err(error),
        }
    }

    /// The x with `M x = b`.
    pub fn solve(&self, b: &[R]) -> Vec<R> {
        self.in_order(b, |x| match &self.blocks {
            Blocks::Doubles { blocks, .. } => substitution::solve(&self.plan, blocks, x),
            Blocks::Unbounded(blocks) => substitution::solve(&self.plan, blocks, x),
        })
    }

    /// The x with `Mᵀ x = b`.
    pub fn solve_transposed(&self, b: &[R]) -> Vec<R> {
        self.in_order(b, |x| match &self.blocks {
            Blocks::Doubles { blocks, .. } => substitution::solve_transposed(&self.plan, blocks, x),
            Blocks::Unbounded(blocks) => substitution::solve_transposed(&self.plan, blocks, x),
        })
    }

    /// Lets `work` solve in the order of the positions, and undoes the sign and scale of the factors.
    fn in_order(&self, b: &[R], work: impl FnOnce(&mut [R])) -> Vec<R> {
        let scale = match self.blocks {
            Blocks::Doubles { scale, .. } => R::of_wide(-scale, 0),
            Blocks::Unbounded(_) => R::of_wide(-Wide::ONE, 0),
        };
        let mut ordered = room_for(b.len());
        ordered.extend(self.plan.order.iter().map(|&v| b[v as usize].clone()));
        work(&mut ordered);
        let mut x = room_for(b.len());
        x.resize(b.len(), R::default());
        for (&vertex, value) in self.plan.order.iter().zip(&ordered) {
            x[vertex as usize] = value.times(&scale);
        }
        x
    }
}

/// The same elimination in doubles, for numbers of 53 bits.
fn in_doubles<R: Real>(
    matrix: &Multifrontal<'_, Unbounded<R>, impl Fn(usize) -> Unbounded<R> + Sync>,
) -> Result<Blocks<R>, Stop> {
    let largest = matrix.diagonal.iter().map(|x| x.0.size()).fold(Wide::ZERO, Wide::max);
    let scale = Wide::power_of_two(SCALED_EXPONENT - largest.to_parts().1);
    // A number that does not fit becomes a NaN, which the elimination reports.
    let double = |x: &Unbounded<R>| match (x.0.to_wide() * scale).to_f64() {
        value if value.is_normal() || x.0.is_zero() => value,
        _ => f64::NAN,
    };
    let scaled = Multifrontal {
        plan: matrix.plan,
        pattern: matrix.pattern,
        weight: |entry: usize| double(&(matrix.weight)(entry)),
        diagonal: &matrix.diagonal.iter().map(double).collect::<Vec<f64>>(),
        pivoting: matrix.pivoting,
        control: matrix.control,
    };
    Ok(Blocks::Doubles { blocks: scaled.factor()?, scale })
}
