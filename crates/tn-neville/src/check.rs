//! The test of total nonnegativity by complete Neville elimination.

use matrix_kit::Rational;
use matrix_kit::engine::linalg::to_rationals_with;
use ndarray::{Array2, ArrayRef2};
use tn_core::{Exact, Options, Proof, Result, Verdict};

use crate::rows::Rows;

/// Whether every minor of `a` is nonnegative, for any shape and rank, in exact arithmetic.
///
/// The rows are eliminated to echelon form, and then the columns of that form. The matrix is TN
/// exactly if no pivot is negative and only zero rows have to move to the bottom.
///
/// # Errors
/// [`NotFinite`](crate::Error::NotFinite).
///
/// # Complexity
/// n³/2 exact operations, on quotients of minors. `tn_cauchon::check` is far faster.
///
/// # Reference
/// Adm and Garloff, Theorem 4.1, and the remark after it for singular and rectangular matrices.
///
/// ```
/// let a = tn_neville::ndarray::array![[0, 0, 1, 0], [0, 0, 0, 1], [0, 0, 1, 0]];
/// assert_eq!(tn_neville::check(&a)?.witness().unwrap().rows(), [1, 2]);
/// # Ok::<(), tn_neville::Error>(())
/// ```
pub fn check<T: Exact>(a: &ArrayRef2<T>) -> Result<Verdict> {
    check_with(a, &Options::new())
}

/// [`check`] with [`Options`].
pub fn check_with<T: Exact>(a: &ArrayRef2<T>, options: &Options) -> Result<Verdict> {
    tn_signs::up_to_order(&to_rationals_with(a, &options.control)?, options, by_elimination)
}

fn by_elimination(a: &ArrayRef2<Rational>, options: &Options) -> Result<Verdict> {
    let holds = match echelon(a, options)? {
        Some(upper) => echelon(&upper.t(), options)?.is_some(),
        None => false,
    };
    tn_signs::verdict_with_witness(a, holds, Proof::Neville, options)
}

/// The nonzero rows of the echelon form, unless the elimination shows that `a` fails.
fn echelon(a: &ArrayRef2<Rational>, options: &Options) -> Result<Option<Array2<Rational>>> {
    let (mut rows, mut upper) = (Rows::new(a, &options.control), Array2::default((0, a.ncols())));
    for _ in 0..a.ncols() {
        if !options.strict {
            rows.lines.retain(|line| !line.is_zero());
        }
        let (leading, rest) = rows.lines.split_at(rows.leading());
        if leading.iter().any(|line| line.sign().is_lt())
            || rest.iter().any(|line| options.strict || line.sign().is_ne())
        {
            return Ok(None);
        }
        let has_pivot = !leading.is_empty();
        if has_pivot {
            upper.push_row(rows.first().view()).expect("the row has the matrix's width");
        }
        rows.step()?;
        rows.lines.drain(..usize::from(has_pivot));
    }
    Ok(Some(upper))
}
