//! Exact linear algebra: the choice of method.

mod bareiss;
mod characteristic;
mod convert;
mod crout;
pub mod gauss;
mod line;
mod residues;

use std::cmp::Ordering;

use ndarray::{Array2, ArrayRef2, s};
use num_traits::Zero;

use crate::engine::parallel::prelude::*;

pub use bareiss::{Echelon, fraction_free_entry, fraction_free_row};
pub use characteristic::{characteristic_bits, characteristic_polynomial};
pub use convert::{
    afford_reading, clear_denominators, common_denominator, square, submatrix, to_big,
    to_rational_vec, to_rationals, to_rationals_with,
};
pub use line::{BallLine, DoubleLine, ExactLine, Kernel, Line, ResidueLine, eliminate_neighbours};

use crate::{Control, Error, Integer, Rational, Result};

/// From this order on, residues beat fraction-free elimination.
const MODULAR_ORDER: usize = 16;

/// The rows of `a` as integers, and what each was multiplied by.
fn integer_rows(a: &ArrayRef2<Rational>) -> (Vec<Vec<Integer>>, Vec<Integer>) {
    a.rows().into_iter().map(clear_denominators).unzip()
}

/// The determinant.
pub fn determinant(a: &ArrayRef2<Rational>, control: &Control) -> Result<Rational> {
    let n = square(a)?;
    let (rows, scales) = integer_rows(a);
    let scaled = if n < MODULAR_ORDER {
        Echelon::of_integers(rows, n, false, control)?.determinant()
    } else {
        residues::determinant(&rows, control)?
    };
    Ok(Rational::new(scaled, scales.into_iter().product()).expect("the scales are positive"))
}

/// For each index of a matrix that is not empty, the sign of the determinant without its row and its column.
/// All of them cost about as much as two determinants.
pub fn cofactor_signs(a: &ArrayRef2<Rational>, control: &Control) -> Result<Vec<Ordering>> {
    square(a)?;
    Ok(residues::principal_cofactors(&integer_rows(a).0, control)?
        .iter()
        .map(Integer::sign)
        .collect())
}

/// About how many multiplications of residues a determinant takes.
pub fn determinant_work(a: &ArrayRef2<Rational>) -> f64 {
    let row_bits = |row: ndarray::ArrayView1<Rational>| {
        common_denominator(row).bits() + row.iter().map(Rational::bits).max().unwrap_or(0)
    };
    let (n, limbs) =
        (a.nrows() as f64, a.rows().into_iter().map(row_bits).sum::<usize>() as f64 / 64.0);
    // Each prime reduces the entries, and then eliminates.
    limbs * (n * limbs + n * n * n / 3.0)
}

/// The rank.
pub fn rank(a: &ArrayRef2<Rational>, control: &Control) -> Result<usize> {
    let (rows, full) = (integer_rows(a).0, a.nrows().min(a.ncols()));
    // A minor that is nonzero modulo a prime is nonzero.
    if full >= MODULAR_ORDER && residues::rank_at_least(&rows, control)? == full {
        return Ok(full);
    }
    // Rows without their common factors are never longer than fraction-free ones, and often far shorter.
    let mut lines: Vec<ExactLine> = a.rows().into_iter().map(ExactLine::new).collect();
    for col in 0..a.ncols() {
        control.report("finding the rank", col as f64 / a.ncols() as f64)?;
        let top = lines.iter().position(|line| line.sign().is_ne()).map(|k| lines.remove(k));
        lines.par_iter_mut().with_min_len(8).shared().try_for_each(|line| {
            line.clear(top.as_ref());
            control.check()
        })?;
    }
    Ok(a.nrows() - lines.len())
}

/// The `X` with `A X = B`, for a nonsingular `A`.
pub fn solve(
    a: &ArrayRef2<Rational>,
    b: &ArrayRef2<Rational>,
    control: &Control,
) -> Result<Array2<Rational>> {
    let n = square(a)?;
    if b.nrows() != n {
        return Err(Error::Size { what: "rows on the right", expected: n, found: b.nrows() });
    }
    let mut both = Array2::default((n, n + b.ncols()));
    both.slice_mut(s![.., ..n]).assign(a);
    both.slice_mut(s![.., n..]).assign(b);
    let echelon = Echelon::reduced(&both, control)?;
    if !echelon.pivot_cols().iter().copied().eq(0..n) {
        return Err(Error::Singular);
    }
    Ok(Array2::from_shape_fn(b.dim(), |(i, j)| echelon.entry(i, n + j)))
}

/// The product `A B`, with one gcd for each entry.
pub fn product(a: &ArrayRef2<Rational>, b: &ArrayRef2<Rational>) -> Result<Array2<Rational>> {
    if a.ncols() != b.nrows() {
        let (expected, found) = (a.ncols(), b.nrows());
        return Err(Error::Size { what: "rows in the second factor", expected, found });
    }
    let (m, n) = (a.nrows(), b.ncols());
    Control::new().afford("the product", m as u128 * n as u128 * size_of::<Rational>() as u128)?;
    let ((rows, row_scales), (cols, col_scales)) = (integer_rows(a), integer_rows(&b.t()));
    let entry = |k: usize| {
        let (i, j) = (k / n, k % n);
        let terms = rows[i].iter().zip(&cols[j]).filter(|(x, y)| !x.is_zero() && !y.is_zero());
        Rational::new(terms.map(|(x, y)| x * y).sum(), &row_scales[i] * &col_scales[j])
            .expect("the scales are positive")
    };
    let entries = (0..m * n).into_par_iter().with_min_len(64).shared().map(entry).collect();
    Ok(Array2::from_shape_vec((m, n), entries).expect("one value for each entry"))
}
