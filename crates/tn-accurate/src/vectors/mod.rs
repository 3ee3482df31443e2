//! Eigenvectors, with the precision raised until their bound is proved.

mod enclose;
mod propose;

use matrix_kit::engine::linalg::{
    characteristic_bits, characteristic_polynomial, common_denominator,
};
use matrix_kit::engine::num::Polynomial;
use matrix_kit::{Ball, Control, Error, Rational, Result};
use ndarray::{Array2, ArrayRef2, ArrayView1};

use crate::{Eigenvalues, Scaled};
use propose::{Proposer, Rows};

/// An entry is settled once its error is so many bits below it.
const ENTRY_BITS: i64 = 60;

/// An error below 2 to this power settles every entry, since no double is that small.
const BEYOND_DOUBLES: i64 = -1140;

const REPEATED: Error = Error::Argument {
    name: "each eigenvalue",
    expected: "simple to have its own eigenvector, but one is repeated",
};

/// The eigenvalues of a matrix, and a vector for each.
#[derive(Clone, Debug)]
pub struct Eigenvectors {
    eigenvalues: Eigenvalues,
    vectors: Array2<f64>,
}

impl Eigenvectors {
    /// The values, largest first.
    pub fn eigenvalues(&self) -> &Eigenvalues {
        &self.eigenvalues
    }

    /// A right eigenvector in each row, in that order. Its length is 1, and its first entry that is not zero is
    /// positive. Unless the matrix is oscillatory, one below 10⁻³⁴⁰ may count as zero there. Each entry within the range of a double has its sign, and nearly all its digits.
    pub fn vectors(&self) -> &Array2<f64> {
        &self.vectors
    }

    /// A proved bound on the length of the error of each.
    pub fn vector_error(&self) -> f64 {
        // With u = ε/2: rounding the entries turns a vector by 2u at most, its length is found within (n/2 + 1) u,
        // and the division adds u. The error of the long numbers is far below the u that is left.
        (self.vectors.nrows() as f64 / 2.0 + 6.0) * f64::EPSILON / 2.0
    }

    /// For a matrix whose eigenvalues are real, and near these.
    pub(crate) fn of(
        a: &ArrayRef2<Rational>,
        eigenvalues: Eigenvalues,
        control: &Control,
    ) -> Result<Self> {
        let (n, near) = (a.nrows(), eigenvalues.values());
        let sizes =
            Vec::from_iter(near.iter().map(|x| x.to_parts()).filter(|x| x.0 != 0.0).map(|x| x.1));
        if sizes.len() + 1 < n {
            return Err(REPEATED);
        }
        // Then no first entry is zero (Gantmacher and Krein), so its sign can be found however small it is.
        let is_oscillatory = sizes.len() == n
            && (1..n).all(|i| a[[i - 1, i]].sign().is_ne() && a[[i, i - 1]].sign().is_ne());
        // A vector needs the more bits, the smaller its value is beside the largest.
        let (most, least) =
            sizes.iter().max().zip(sizes.iter().min()).map_or((0, 0), |(x, y)| (*x, *y));
        let spared = |x: &Scaled| {
            if x.to_parts().0 == 0.0 { 0 } else { ((x.to_parts().1 - least) * 3 / 2) as u32 }
        };
        let mut spared = Some(Vec::from_iter(near.iter().map(spared)));
        let (mut wanted, mut failures) = ((most - least) * 3 / 2 + n as i64 / 2 + 128, 0);
        let most_bits =
            16 * (n as i64 + 4) * (wanted + a.iter().map(|x| x.bits() as i64).max().unwrap_or(0));
        loop {
            let bits = u32::try_from(wanted).ok().filter(|_| wanted <= most_bits.min(1 << 28));
            let bits = bits.ok_or(Error::NotConverged { what: "the eigenvectors" })?;
            control
                .afford("the eigenvectors", 8 * (n as u128).pow(2) * (u128::from(bits) / 8 + 96))?;
            let enclosed =
                |row: ArrayView1<Rational>| row.iter().filter_map(|x| Ball::new(x, bits)).collect();
            let balls: Rows = a.rows().into_iter().map(enclosed).collect();
            let proposal =
                Proposer { bits, control }.propose(&balls, near, spared.take().as_deref())?;
            let errors = enclose::error_bits(&balls, &proposal, control)?;
            match errors.map(|errors| Vec::from_iter(proposal.vectors.iter().zip(errors))) {
                Some(found)
                    if found
                        .iter()
                        .all(|&(vector, error)| is_settled(vector, error, is_oscillatory)) =>
                {
                    let entries =
                        found.into_iter().flat_map(|(vector, error)| unit_vector(vector, error));
                    let vectors = Array2::from_shape_vec((n, n), entries.collect())
                        .expect("there are n of length n");
                    return Ok(Self { eigenvalues, vectors });
                }
                Some(_) => {}
                None => {
                    failures += 1;
                    if failures == 2 && has_repeated_eigenvalue(a, control)? {
                        return Err(REPEATED);
                    }
                }
            }
            wanted *= 2;
        }
    }
}

/// Its largest entry must be near 1, as the bound on its rounding assumes.
fn is_settled(vector: &[Ball], error: i64, is_oscillatory: bool) -> bool {
    let sizes = vector.iter().map(Ball::magnitude_bits);
    if is_oscillatory && vector[0].magnitude_bits() <= error + 2 {
        return false;
    }
    sizes.clone().max().is_some_and(|most| (-2..=2).contains(&most))
        && (error <= BEYOND_DOUBLES
            || error < -ENTRY_BITS - 16 && sizes.min() > Some(error + ENTRY_BITS + 1))
}

/// What is not clear of the error is zero.
fn unit_vector(vector: &[Ball], error: i64) -> Vec<f64> {
    let double = |x: &Ball| {
        let is_clear = x.magnitude_bits() > error + ENTRY_BITS;
        Scaled::from_ball(x).to_f64().ok().filter(|_| is_clear).unwrap_or(0.0)
    };
    let entries = Vec::from_iter(vector.iter().map(double));
    let first = vector.iter().find(|x| x.magnitude_bits() > error + 2).and_then(Ball::sign);
    let length = entries.iter().map(|x| x * x).sum::<f64>().sqrt();
    let divisor = if first.is_some_and(|sign| sign.is_lt()) { -length } else { length };
    // Adding zero turns -0 into 0.
    entries.iter().map(|x| x / divisor + 0.0).collect()
}

/// Exactly: whether the characteristic polynomial shares a factor with its derivative.
fn has_repeated_eigenvalue(a: &ArrayRef2<Rational>, control: &Control) -> Result<bool> {
    let scale = Rational::from(common_denominator(a.iter()));
    let integers = a.map(|x| (x * &scale).numer());
    let coefficients =
        characteristic_polynomial(&integers, characteristic_bits(&integers), control)?;
    let coefficients = Vec::from_iter(coefficients.into_iter().map(Rational::from));
    let derivative =
        coefficients.iter().enumerate().skip(1).map(|(k, x)| x * Rational::from(k)).collect();
    let (common, _) =
        Polynomial::new(derivative).gcd_with(&Polynomial::new(coefficients), false, control)?;
    Ok(common.degree() > Some(0))
}
