//! How much the data was rounded, and whether that could have given a minor its sign.

use ndarray::Array2;

use crate::values::Values;
use crate::{Matrix, Number};

/// The relative error of a decimal of 15 digits.
const DECIMAL_ERROR: f64 = 5e-15;

/// The inverse by Gauss-Jordan elimination in doubles, with infinities or NaN if there is none.
fn inverse(mut a: Array2<f64>) -> Array2<f64> {
    let (n, mut inverse) = (a.nrows(), Array2::eye(a.nrows()));
    for k in 0..n {
        let best = (k..n).max_by(|&i, &j| a[[i, k]].abs().total_cmp(&a[[j, k]].abs())).unwrap_or(k);
        for j in 0..n {
            a.swap([k, j], [best, j]);
            inverse.swap([k, j], [best, j]);
        }
        let column = a.column(k).to_owned();
        for side in [&mut a, &mut inverse] {
            let row = &side.row(k) / column[k];
            column.iter().enumerate().for_each(|(i, x)| side.row_mut(i).scaled_add(-x, &row));
            side.row_mut(k).assign(&row);
        }
    }
    inverse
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
        let inverse = inverse(part.map(Number::to_f64));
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
