//! How much the data was rounded, and whether that could have given a minor its sign.

use matrix_kit::engine::linalg::gauss;
use matrix_kit::{Exact, Rational};
use ndarray::Array2;

use crate::values::Values;
use crate::{Matrix, Number};

/// The relative error of a decimal of 15 digits.
const DECIMAL_ERROR: f64 = 5e-15;

/// A double is printed with at most so many digits, unless they are to be those of its exact value.
const DOUBLE_DIGITS: u32 = 21;

/// Decimals with fewer digits than this are taken as meant.
const LEAST_ROUNDED_DIGITS: u32 = 4;

/// How short decimals were written: to a number of digits, or to a number of places.
#[derive(Clone, Copy, Debug)]
pub struct Written {
    /// The most significant digits of any entry.
    pub digits: u32,
    /// The least power of ten of any last digit.
    pub place: i32,
}

impl Written {
    /// The power of ten of the last digit of an entry of this size. It is right for both ways.
    fn last_place(self, size: f64) -> i32 {
        (size.abs().log10().floor() + 1.0 - f64::from(self.digits)).max(self.place.into()) as i32
    }

    /// The most that rounding changed an entry of this size.
    pub fn error(self, size: f64) -> f64 {
        0.5 * 10f64.powi(self.last_place(size).min(308))
    }

    /// The most that it changed any entry in its last significant digit, relative to that entry.
    pub fn relative_error(self) -> f64 {
        5.0 * 0.1f64.powi(self.digits as i32)
    }

    /// Whether two entries differ by at most one in their last digit.
    pub fn could_be_equal(self, x: &Rational, y: &Rational) -> bool {
        let size = x.to_f64().abs().max(y.to_f64().abs());
        // Different decimals differ by whole units, so the half leaves room for the doubles.
        size.is_finite() && (x - y).abs().to_f64() <= 3.0 * self.error(size)
    }
}

/// Whether a long decimal is a double, to its last digit.
fn prints_a_double(x: &Number) -> bool {
    let unit = Rational::from(10).pow(x.exponent().unsigned_abs());
    let distance = |double: Rational| (double - x.value()).abs();
    x.exponent() >= 0 || x.to_f64().to_exact().is_some_and(|d| distance(d) * unit <= 1.into())
}

/// The inverse in doubles, with NaN or infinities if there is none.
fn inverse(a: &Array2<f64>) -> Array2<f64> {
    let merit = |x: &f64| (*x != 0.0).then(|| x.abs());
    gauss::inverse(a, [0.0, 1.0], merit, &|| true).unwrap_or_else(|| a.map(|_| f64::NAN))
}

impl Matrix {
    /// The relative error of an entry if it was rounded: that of its binary format, and for
    /// decimals also that of the most digits that were written.
    #[doc(hidden)]
    pub fn rounding(&self) -> f64 {
        let binary = self.precision.relative_error();
        if !self.rounded || matches!(self.real, Values::Floats(_)) {
            return binary;
        }
        if let Some(digits) = self.digits_beyond_doubles() {
            return (5.0 * 0.1f64.powi(digits.min(400) as i32)).max(f64::MIN_POSITIVE);
        }
        let mut most = None;
        for k in 0..self.real.len() {
            most = most.max(self.real.get(k).written_digits());
            if most >= Some(17) {
                break;
            }
        }
        let decimal = most.map_or(0.0, |digits| 5.0 * 0.1f64.powi(digits.min(17) as i32));
        binary + decimal.min(DECIMAL_ERROR)
    }

    fn parts(&self) -> impl Iterator<Item = Number> {
        let parts = [&self.real].into_iter().chain(&self.imaginary);
        parts.flat_map(|part| (0..part.len()).map(|k| part.get(k)))
    }

    /// The fewest digits of a rounded entry, if they all come from arithmetic more precise than doubles.
    fn digits_beyond_doubles(&self) -> Option<u32> {
        let (mut fewest, mut are_doubles) = (u32::MAX, true);
        for x in self.parts().filter(Number::is_rounded) {
            fewest = fewest.min(x.written_digits().filter(|&digits| digits > DOUBLE_DIGITS)?);
            are_doubles = are_doubles && prints_a_double(&x);
        }
        (!are_doubles).then_some(fewest)
    }

    /// How its decimals were written, if they are too short for [`is_rounded`](Self::is_rounded), and
    /// long enough to have been rounded all the same.
    #[doc(hidden)]
    pub fn written(&self) -> Option<Written> {
        self.short_decimals()
            .filter(|(_, may_be_rounded)| *may_be_rounded)
            .map(|(written, _)| written)
    }

    /// The same for decimals of any shortness, with whether they are that long.
    #[doc(hidden)]
    pub fn short_decimals(&self) -> Option<(Written, bool)> {
        let is_small = matches!((&self.real, &self.imaginary), (Values::Small(_), None));
        if self.rounded || self.snapped || is_small {
            return None;
        }
        let (mut written, mut may_be_rounded) = (Written { digits: 0, place: i32::MAX }, false);
        for x in self.parts().filter(|x| x.exponent() != 0) {
            let Some(digits) = x.written_digits() else { continue };
            written = Written {
                digits: digits.max(written.digits),
                place: x.exponent().min(written.place),
            };
            may_be_rounded = may_be_rounded
                || x.nonzero_span() >= LEAST_ROUNDED_DIGITS && x.to_small().is_none();
        }
        (written.place < 0 || may_be_rounded).then_some((written, may_be_rounded))
    }

    /// The fewest decimal places that an entry was written with, trailing zeros included, and at least
    /// `least`. There are none if all entries are integers or fractions.
    #[doc(hidden)]
    pub fn fewest_places(&self, least: u32) -> Option<u32> {
        let mut fewest = None;
        for places in (0..self.real.len()).filter_map(|k| self.real.get(k).written_places()) {
            if places <= least {
                return Some(least);
            }
            fewest = Some(places.min(fewest.unwrap_or(u32::MAX)));
        }
        fewest
    }

    /// Whether this is rounded data whose rounding could have given this minor its sign. It is an
    /// estimate for a note, and no proof either way.
    pub fn rounding_could_explain(&self, rows: &[usize], cols: &[usize]) -> bool {
        if !self.rounded || rows.len() != cols.len() {
            return false;
        }
        let entry = |(i, j): (usize, usize)| self.get(rows[i], cols[j]).unwrap_or_default();
        let part = Array2::from_shape_fn((rows.len(), cols.len()), entry);
        // To first order, relative errors e change det A by det A times the sum of e a_ij (A⁻¹)_ji.
        let inverse = inverse(&part.map(Number::to_f64));
        let is_rounded =
            |x: &Number| x.is_rounded() || self.precision.is_long() && !x.value().is_integer();
        let terms = part.iter().zip(inverse.t()).filter(|term| is_rounded(term.0));
        let growth: f64 = terms.map(|(x, y)| (x.to_f64() * y).abs()).sum();
        // Beyond this the inverse is noise, and may be far too small to show the growth.
        let condition: f64 =
            part.iter().zip(inverse.t()).map(|(x, y)| (x.to_f64() * y).abs()).sum();
        growth.is_nan()
            || growth * self.precision.relative_error().max(DECIMAL_ERROR) > 0.1
            || growth > 0.0 && condition * f64::EPSILON > 0.01
    }
}
