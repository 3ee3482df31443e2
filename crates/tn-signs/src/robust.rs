//! Whether a verdict holds for every matrix nearby.

use matrix_kit::engine::linalg::{determinant, gauss};
use matrix_kit::engine::num::{FromRational, Wide};
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Ball, Control, Error, Exact, Rational, Result};
use ndarray::{Array2, ArrayRef2};
use num_traits::One;
use tn_core::{Minor, Options, Outcome, Verdict, minors};

use super::form::within_doubles;
use super::{Form, binomial};

/// The least and the greatest precision of an inverse.
const FIRST_BITS: u32 = 250;
const MOST_BITS: u32 = 1 << 14;

/// A minor of a higher order is not proved robust.
const MOST_ORDER: usize = 300;

/// The other minors that are tried, where the witness is not robust.
const MOST_CANDIDATES: usize = 20_000;

/// What change of the entries of a square matrix can make its determinant vanish.
pub struct Fragility {
    /// The sizes of the entries, and bounds on those of the inverse.
    entries: Array2<Wide>,
    inverse: Array2<Wide>,
}

/// A bound on the size of every member.
fn size(x: &Ball) -> Wide {
    match (x.accuracy_bits(), x.to_parts()) {
        (30.., (value, exponent)) => Wide::from_parts(value.abs() * (1.0 + 1e-8), exponent),
        _ => Wide::power_of_two(x.magnitude_bits()),
    }
}

/// The inverse by Gauss and Jordan, unless a pivot has too few right bits.
fn inverse(
    a: &ArrayRef2<Rational>,
    precision: u32,
    control: &Control,
) -> Result<Option<Array2<Ball>>> {
    let ball = |x: &Rational| Ball::of_rational(x, precision);
    let merit =
        |x: &Ball| (x.accuracy_bits() > 80 && !x.contains(&0)).then(|| x.magnitude_bits() as f64);
    let constants = [0, 1].map(|x| ball(&Rational::from(x)));
    let found = gauss::inverse(&a.map(ball), constants, merit, &|| control.check().is_ok());
    // An interruption lasts, so this tells it from the lack of a pivot.
    control.check().map(|()| found)
}

impl Fragility {
    /// There is none if the matrix is singular, or very nearly.
    pub fn of(a: &ArrayRef2<Rational>, control: &Control) -> Result<Option<Self>> {
        let mut precision = FIRST_BITS;
        while precision <= MOST_BITS {
            if let Some(inverse) = inverse(a, precision, control)? {
                let entries = a.map(|x| Wide::of_rational(x, f64::MANTISSA_DIGITS).abs());
                return Ok(Some(Self { entries, inverse: inverse.map(size) }));
            }
            if precision == FIRST_BITS && determinant(a, control)?.sign().is_eq() {
                break;
            }
            precision *= 4;
        }
        Ok(None)
    }

    /// The least relative change, to first order. The derivative of `log det A` by an entry is the
    /// mirrored entry of the inverse.
    pub fn relative(&self) -> Wide {
        let terms = self.entries.iter().zip(self.inverse.t());
        Wide::ONE / terms.fold(Wide::ZERO, |sum, (&x, &y)| sum + x * y)
    }

    /// The least absolute change, to first order.
    pub fn absolute(&self) -> Wide {
        Wide::ONE / self.inverse.iter().fold(Wide::ZERO, |sum, &x| sum + x)
    }

    /// Whether it is proved that no relative change up to this does. That holds if the spectral radius of
    /// `|A⁻¹| |A|` times the change is below 1, and the ratios of any positive vector bound that radius.
    fn survives(&self, change: f64) -> bool {
        let apply = |a: &Array2<Wide>, x: &[Wide]| -> Vec<Wide> {
            let dot = |row: ndarray::ArrayView1<Wide>| {
                row.iter().zip(x).fold(Wide::ZERO, |sum, (&a, &x)| sum + a * x)
            };
            a.rows().into_iter().map(dot).collect()
        };
        let mut x = vec![Wide::ONE; self.entries.nrows()];
        (0..100).any(|_| {
            let image = apply(&self.inverse, &apply(&self.entries, &x));
            let shrinks =
                image.iter().zip(&x).all(|(&image, &x)| image * change * (1.0 + 1e-9) < x);
            x = image;
            shrinks
        })
    }
}

impl Form<'_> {
    /// Whether it is proved that each matrix within this relative distance, entry by entry, gets the same
    /// verdict. A witness may be replaced by one that shows that.
    pub fn is_robust(
        &self,
        verdict: &mut Verdict,
        tolerance: f64,
        options: &Options,
    ) -> Result<bool> {
        if !(0.0..1.0).contains(&tolerance) {
            return Err(Error::Argument { name: "the tolerance", expected: "from 0 to below 1" });
        }
        // No entry changes its sign.
        let order = options.order_in(self.shape())?;
        if tolerance == 0.0
            || verdict.witness().map_or(order, |witness| witness.minor().order()) <= 1
        {
            return Ok(true);
        }
        // The decimal that was meant may be a little above its double.
        let tolerance = tolerance.next_up();
        let Some(witness) = verdict.witness() else { return self.corners_hold(tolerance, options) };
        for minor in std::iter::once(witness.minor().clone()).chain(self.candidates(order)) {
            if self.stays_negative(&minor, tolerance, &options.control)? {
                *verdict = Verdict::new(Some(self.witness(minor, options)?), verdict.proved_by());
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Every minor of a small matrix, and of a larger one the contiguous ones of low order.
    fn candidates(&self, order: usize) -> Vec<Minor> {
        let (m, n) = self.shape();
        if (2..=order).map(|k| binomial(m, k) * binomial(n, k)).sum::<f64>()
            <= MOST_CANDIDATES as f64
        {
            return (2..=order).flat_map(|k| minors::of_order((m, n), k)).collect();
        }
        // From the diagonal out, since that is where a band has its entries.
        let blocks = |k: usize| {
            let corners = (0..m.max(n)).flat_map(move |gap| {
                (0..m.min(n)).flat_map(move |i| [(i + gap, i), (i, i + gap + 1)])
            });
            let inside = corners.filter(move |&(i, j)| i + k <= m && j + k <= n);
            inside.take(MOST_CANDIDATES / 3).map(move |(i, j)| Minor::block(i, j, k))
        };
        (2..=order.min(4)).flat_map(blocks).collect()
    }

    fn stays_negative(&self, minor: &Minor, tolerance: f64, control: &Control) -> Result<bool> {
        if minor.order() > MOST_ORDER {
            return Ok(false);
        }
        let a = self.submatrix(minor.rows(), minor.cols(), control)?;
        Ok(determinant(&a, control)?.sign().is_lt()
            && Fragility::of(&a, control)?.is_some_and(|found| found.survives(tolerance)))
    }

    /// By Adm and Garloff, a whole box is TP, or nonsingular and TN, if its two checkerboard corners are.
    /// The first holds up to any order too.
    fn corners_hold(&self, tolerance: f64, options: &Options) -> Result<bool> {
        let (change, control) = (tolerance.to_exact().expect("it is finite"), &options.control);
        let (up, down) = (Rational::one() + &change, Rational::one() - &change);
        let corners = [self.scaled([&up, &down], control)?, self.scaled([&down, &up], control)?];
        let both =
            |holds: &dyn Fn(&Form) -> Result<bool>| Ok(holds(&corners[0])? && holds(&corners[1])?);
        let is_tp =
            |corner: &Form| Ok(corner.check(&options.clone().with_strict(true))?.verdict.holds());
        let is_nonsingular_tn = |corner: &Form| {
            let rank = match corner.classify(control)? {
                Some(outcome) => outcome.ok().map(|traits| traits.rank),
                None => match super::positive_pattern(&corner.to_dense(control)?, control)? {
                    // Adm and Garloff, Theorem 3.3 (iii).
                    Outcome::Tn(white) => {
                        Some(white.diag().iter().filter(|&&positive| positive).count())
                    }
                    Outcome::NotTn(_) => None,
                },
            };
            Ok(rank.is_some_and(|rank| corner.shape() == (rank, rank)))
        };
        Ok(both(&is_tp)? || !options.strict && both(&is_nonsingular_tn)?)
    }

    /// The matrix with entry (i, j) times the first factor if i + j is even, and else the second.
    fn scaled(&self, factors: [&Rational; 2], control: &Control) -> Result<Form<'static>> {
        let alternated = |terms: &[Rational]| {
            terms.iter().enumerate().map(|(k, x)| x * factors[k % 2]).collect()
        };
        let checkered = |a: &ArrayRef2<Rational>| {
            let scaled = Array2::from_shape_fn(a.dim(), |(i, j)| &a[[i, j]] * factors[(i + j) % 2]);
            Form::Dense(scaled.into())
        };
        Ok(match self {
            Self::Dense(a) => checkered(a),
            Self::Hankel { terms, rows } => Form::Hankel { terms: alternated(terms), rows: *rows },
            Self::Toeplitz(terms) => Form::Toeplitz(alternated(terms)),
            Self::Sparse { entries: p, shape } => {
                let row = |i: usize| {
                    p.arcs(i).map(move |(j, k)| (i, j, p.exact(k) * factors[(i + j) % 2]))
                };
                let scaled = SparseMatrix::new(p.n(), (0..p.n()).flat_map(row), control);
                match within_doubles(scaled)? {
                    Some(entries) => Form::Sparse { entries, shape: *shape },
                    None => checkered(&self.to_dense(control)?),
                }
            }
        })
    }
}
