//! Estimates of the digits that relative errors in the entries cost a result, to first order.

use std::f64::consts::LN_10;

use matrix_kit::engine::num::FromRational;
use matrix_kit::{Control, Rational, Result};
use ndarray::{Array1, Array2, ArrayRef1, ArrayRef2};
use rayon::prelude::*;

use crate::{Factors, Scaled};

const POWER_STEPS: usize = 8;

fn digits(gain: Scaled) -> f64 {
    (gain + Scaled::ONE).ln() / LN_10
}

fn size(x: Scaled) -> Scaled {
    if x.is_negative() { -x } else { x }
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
            inverse: factors.inverse_with(control)?.mapv_into(size),
        })
    }

    pub(super) fn of_eigenvalues(&self) -> f64 {
        of_determinant(&Vec::from_iter(
            self.a.diag().iter().zip(self.inverse.diag()).map(|(&x, &y)| x * y),
        ))
    }

    /// The least one σ moves by `|u|ᵀ A |v|`, and the power method on the inverse finds u, v and σ.
    pub(super) fn of_singular_values(&self) -> f64 {
        let mut u = Array1::from_elem(self.a.nrows(), Scaled::ONE);
        for _ in 0..POWER_STEPS {
            u = times(&self.inverse.t(), &times(&self.inverse, &u));
        }
        let v_over_sigma = times(&self.inverse, &u);
        if u.is_empty() {
            0.0
        } else {
            digits(dot(&u, &times(&self.a, &v_over_sigma)) / dot(&u, &u))
        }
    }

    /// Each column moves by `|A⁻¹| A |x|`, which also covers errors in the right-hand side.
    pub(super) fn of_solutions(&self, x: &ArrayRef2<Scaled>) -> f64 {
        let worst = |k: usize| {
            let sizes = x.column(k).mapv(size);
            let moves = times(&self.inverse, &times(&self.a, &sizes));
            let nonzero = moves.iter().zip(&sizes).filter(|(_, size)| !size.is_zero());
            nonzero.map(|(&moved, &size)| digits(moved / size)).fold(0.0, f64::max)
        };
        (0..x.ncols()).into_par_iter().map(worst).reduce(|| 0.0, f64::max)
    }
}
