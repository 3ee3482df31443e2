//! Estimates of the digits that relative errors in the data cost a result, to first order.

use std::f64::consts::LN_10;

use matrix_kit::engine::num::{FromRational, Prime, Random, primes};
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Exact, Rational, Result};
use ndarray::{Array1, Array2, ArrayRef1, ArrayRef2, s};

use super::{Options, Solution};
use crate::gram::Ldu;
use crate::system::Profile;
use crate::{Factors, Scaled};

const POWER_STEPS: usize = 8;

pub(super) fn digits(gain: Scaled) -> f64 {
    (gain + Scaled::ONE).ln() / LN_10
}

fn dot(xs: &ArrayRef1<Scaled>, ys: &ArrayRef1<Scaled>) -> Scaled {
    xs.iter().zip(ys).fold(Scaled::ZERO, |sum, (&x, &y)| sum + x * y)
}

fn times(a: &ArrayRef2<Scaled>, x: &ArrayRef1<Scaled>) -> Array1<Scaled> {
    a.rows().into_iter().map(|row| dot(&row, x)).collect()
}

/// For the determinant, which is much like the least eigenvalue. Each gain is the product of a diagonal
/// entry with that of the inverse, and their errors are taken to be independent.
pub(super) fn of_determinant(gains: &[Scaled]) -> f64 {
    digits(
        gains.iter().fold(Scaled::ZERO, |sum, &gain| sum + gain)
            / Scaled::from_parts((gains.len().max(1) as f64).sqrt(), 0),
    )
}

/// The nonzero values of a spectrum move by about a rounding of the largest, at most.
pub(super) fn of_spread(values: &[Scaled]) -> f64 {
    let least = values.iter().rfind(|value| !value.is_zero());
    least.map_or(0.0, |&least| digits(values[0] / least))
}

/// The indices of the pivots that are not zero, modulo a prime, as an elimination goes down the diagonal.
/// The submatrix on them stands in for a singular matrix.
pub(super) fn nonsingular_part(a: &ArrayRef2<Rational>, control: &Control) -> Result<Vec<usize>> {
    let has_residues = |p: &Prime| a.iter().all(|x| p.of_fraction(x).1 != 0);
    let p = primes().find(has_residues).expect("a denominator has finitely many factors");
    let mut a = a.map(|x| p.of_fraction(x)).mapv(|(above, below)| p.mul(above, p.inv(below)));
    let mut part = Vec::new();
    for k in 0..a.nrows() {
        control.check()?;
        if a[[k, k]] != 0 {
            let (inverse, top) = (p.inv(a[[k, k]]), a.slice(s![k, k..]).to_owned());
            for mut row in a.slice_mut(s![k + 1.., k..]).rows_mut() {
                let factor = p.mul(row[0], inverse);
                row.zip_mut_with(&top, |x, &y| *x = p.sub(*x, p.mul(factor, y)));
            }
            part.push(k);
        }
    }
    Ok(part)
}

/// Solves for `b`. For an estimate it solves again for random errors, whose sizes may depend on the solutions.
pub(super) fn solved(
    b: &ArrayRef2<Rational>,
    options: &Options,
    solve: impl Fn(&ArrayRef2<Rational>) -> Result<Solution>,
    sizes: impl FnOnce(&ArrayRef2<Scaled>) -> Result<Array2<Rational>>,
) -> Result<Solution> {
    let (mut found, mut random) = (solve(b)?, Random::new(0));
    if options.lost_digits {
        let errors = sizes(&found.values)?
            .mapv_into(|x| x * Rational::from(random.between(-1023, 1023)).times_power_of_two(-10));
        let moves = solve(&errors)?.values;
        let nonzero = found.values.iter().zip(&moves).filter(|(x, _)| !x.is_zero());
        let lost = nonzero.map(|(&x, &moved)| digits((moved / x).abs()));
        found.lost_digits = Some(lost.fold(0.0, f64::max));
    }
    Ok(found)
}

/// Errors in A act on its solutions x like errors of the size `A |x|` in the right-hand sides.
pub(super) fn add_errors_of_matrix(
    sizes: &mut Array2<Rational>,
    a: &Profile<Rational>,
    x: &ArrayRef2<Scaled>,
) {
    for (mut sizes, x) in sizes.columns_mut().into_iter().zip(x.columns()) {
        let x = Vec::from_iter(x.iter().map(|x| x.abs().to_exact().unwrap_or_default()));
        sizes.iter_mut().zip(a.times(&x)).for_each(|(size, more)| *size += &more);
    }
}

type Product<'a> = &'a dyn Fn(&Array1<Scaled>) -> Array1<Scaled>;

/// From the products with A, with the sizes of its inverse, and with their transpose. The least value σ moves
/// by `|u|ᵀ A |v|`, and the power method on the inverse finds u, v and σ.
fn of_least_singular_value(
    n: usize,
    a: impl Fn(&Array1<Scaled>) -> Array1<Scaled>,
    [inverse, transposed]: [Product; 2],
) -> f64 {
    let u =
        (0..POWER_STEPS).fold(Array1::from_elem(n, Scaled::ONE), |u, _| transposed(&inverse(&u)));
    if u.is_empty() { 0.0 } else { digits(dot(&u, &a(&inverse(&u))) / dot(&u, &u)) }
}

pub(super) fn of_tridiagonal_singular_values(Ldu { lower, pivots, upper }: &Ldu<Scaled>) -> f64 {
    let n = pivots.len();
    let forward = |x: &Array1<Scaled>| {
        let mut x = x.clone();
        (1..n).for_each(|i| x[i - 1] = x[i - 1] + upper[i] * x[i]);
        (0..n).for_each(|i| x[i] = x[i] * pivots[i]);
        (1..n).rev().for_each(|i| x[i] = x[i] + lower[i] * x[i - 1]);
        x
    };
    let backward = |x: &Array1<Scaled>, lower: &[Scaled], upper: &[Scaled]| {
        let mut x = x.clone();
        (1..n).for_each(|i| x[i] = x[i] + lower[i] * x[i - 1]);
        (0..n).for_each(|i| x[i] = x[i] / pivots[i]);
        (1..n).rev().for_each(|i| x[i - 1] = x[i - 1] + upper[i] * x[i]);
        x
    };
    let (inverse, transposed): (Product, Product) =
        (&|x| backward(x, lower, upper), &|x| backward(x, upper, lower));
    of_least_singular_value(n, forward, [inverse, transposed])
}

/// A nonsingular TN matrix, and the sizes of the entries of its inverse.
pub(super) struct Sensitivity {
    a: Array2<Scaled>,
    inverse: Array2<Scaled>,
}

impl Sensitivity {
    pub(super) fn new(
        a: &ArrayRef2<Rational>,
        factors: &Factors,
        control: &Control,
    ) -> Result<Self> {
        Ok(Self {
            a: a.map(|x| Scaled::of_rational(x, 0)),
            inverse: factors.inverse_with(control)?.mapv_into(Scaled::abs),
        })
    }

    pub(super) fn of_eigenvalues(&self) -> f64 {
        of_determinant(&Vec::from_iter(
            self.a.diag().iter().zip(self.inverse.diag()).map(|(&x, &y)| x * y),
        ))
    }

    pub(super) fn of_singular_values(&self) -> f64 {
        of_least_singular_value(
            self.a.nrows(),
            |x| times(&self.a, x),
            [&|x| times(&self.inverse, x), &|x| times(&self.inverse.t(), x)],
        )
    }

    /// Each of its columns x moves by `|A⁻¹| A |x|`.
    pub(super) fn of_inverse(&self) -> f64 {
        let worst = |k: usize| {
            let sizes = self.inverse.column(k);
            let moves = times(&self.inverse, &times(&self.a, &sizes));
            let nonzero = moves.iter().zip(sizes).filter(|(_, size)| !size.is_zero());
            nonzero.map(|(&moved, &size)| digits(moved / size)).fold(0.0, f64::max)
        };
        (0..self.a.ncols()).into_par_iter().shared().map(worst).reduce(|| 0.0, f64::max)
    }
}
