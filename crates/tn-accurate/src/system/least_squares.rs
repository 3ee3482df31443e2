//! The least-squares solution of least norm, from normal equations at whatever precision they need.
//!
//! Let C and R be bases of the columns and of the rows. Then `C y` with `Cᵀ C y = Cᵀ b` is the nearest
//! vector to b in the range, and `x = Rᵀ (R Rᵀ)⁻¹ z`, where z holds the entries of `C y` in the rows of R.

use matrix_kit::{Control, Rational, Result};
use ndarray::ArrayRef2;

use super::profile::zero;
use super::{Basis, Computation, Number, Profile};

/// A matrix that can be had at any precision.
pub(crate) trait Rows {
    /// Whether it is known to be TN.
    fn is_tn(&self) -> bool;

    fn shape(&self) -> (usize, usize);

    fn rows<F: Number>(&self, bits: u32, control: &Control) -> Result<Profile<F>>;

    /// `Cᵀ C`, for the columns of a basis.
    fn gram<F: Number>(&self, columns: &Profile<F>, control: &Control) -> Result<Profile<F>> {
        columns.gram(control)
    }

    /// The solution for each right-hand side, if it is nonsingular.
    fn solve<F: Number>(
        &self,
        sides: &[Vec<F>],
        bits: u32,
        control: &Control,
    ) -> Result<Option<Vec<Vec<F>>>> {
        F::solve_tn(self.rows(bits, control)?, sides, bits, control)
    }
}

/// Its results are, for each right-hand side, the solution and then the square of the residual.
pub(crate) struct LeastSquares<'a, A> {
    pub(crate) a: &'a A,
    pub(crate) basis: &'a Basis,
    /// A right-hand side in each column.
    pub(crate) b: &'a ArrayRef2<Rational>,
}

impl<A: Rows> Computation for LeastSquares<'_, A> {
    fn run<F: Number>(&self, bits: u32, control: &Control) -> Result<Option<Vec<F>>> {
        let (a, basis, (rows, cols)) = (self.a, self.basis, self.a.shape());
        let count = 4 * rows.max(cols) as u128 * self.b.ncols() as u128;
        control.afford("the right-hand sides", count * zero::<F>().bytes(bits) as u128)?;
        let side =
            |k: usize| Vec::from_iter(self.b.column(k).iter().map(|x| F::of_rational(x, bits)));
        let mut vectors = Vec::from_iter((0..self.b.ncols()).map(side));
        let mut residuals = vec![zero::<F>(); vectors.len()];
        let solve_gram = if a.is_tn() { F::solve_tn } else { Profile::solve };

        let rank = basis.rows.len();
        if (rank, rank) == (rows, cols) {
            let Some(solutions) = a.solve(&vectors, bits, control)? else { return Ok(None) };
            vectors = solutions;
        }
        if rank < rows {
            let columns = a.rows::<F>(bits, control)?.transposed().select(&basis.cols);
            let moments = Vec::from_iter(vectors.iter().map(|b| columns.times(b)));
            let Some(fits) = solve_gram(a.gram(&columns, control)?, &moments, bits, control)?
            else {
                return Ok(None);
            };
            for (k, y) in fits.into_iter().enumerate() {
                residuals[k] = F::dot(&vectors[k], &vectors[k]).minus(&F::dot(&moments[k], &y));
                vectors[k] = if rank == cols {
                    y
                } else {
                    let nearest = columns.transpose_times(&y);
                    basis.rows.iter().map(|&i| nearest[i].clone()).collect()
                };
            }
        }
        if rank < cols {
            let lines = a.rows::<F>(bits, control)?.select(&basis.rows);
            let Some(weights) = solve_gram(lines.gram(control)?, &vectors, bits, control)? else {
                return Ok(None);
            };
            vectors = weights.iter().map(|y| lines.transpose_times(y)).collect();
        }
        Ok(Some(
            vectors
                .into_iter()
                .zip(residuals)
                .flat_map(|(x, square)| x.into_iter().chain([square]))
                .collect(),
        ))
    }

    /// With independent columns, whatever solves the system exactly is the solution.
    fn confirms(&self, guess: &[Rational], control: &Control) -> Result<bool> {
        let cols = self.a.shape().1;
        if self.basis.cols.len() < cols || guess.chunks(cols + 1).any(|x| x[cols].is_nonzero()) {
            return Ok(false);
        }
        let a = self.a.rows::<Rational>(0, control)?;
        let solves = |(x, b): (&[Rational], ndarray::ArrayView1<Rational>)| {
            a.lines
                .iter()
                .zip(b)
                .all(|(line, b)| Rational::dot(&line.entries, &x[line.start..cols]) == *b)
        };
        Ok(guess.chunks(cols + 1).zip(self.b.columns()).all(solves))
    }
}
