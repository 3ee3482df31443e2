//! Matrices of zeros and ones (Adm and Garloff, Section 5.2.6).
//!
//! ```
//! use tn_cauchon::{ndarray::array, zero_one};
//!
//! let a = array![[1, 1, 0], [1, 1, 1], [0, 1, 1]];
//! assert!(zero_one::is_double_echelon(&a)?);
//! assert!(!zero_one::check(&a)?.holds());
//! # Ok::<(), tn_cauchon::Error>(())
//! ```

use matrix_kit::engine::linalg::{submatrix, to_rationals};
use ndarray::{ArrayRef2, Axis};
use num_traits::{One, Zero};
use tn_core::{Error, Exact, Options, Proof, Result, Verdict};

/// The first and last nonzero column of each row, if the matrix is in double echelon form.
fn spans(nonzero: &ArrayRef2<bool>) -> Option<Vec<(usize, usize)>> {
    let spans = nonzero.rows().into_iter().map(|row| {
        let (first, last) = (row.iter().position(|&x| x)?, row.iter().rposition(|&x| x)?);
        (first..last).all(|j| row[j]).then_some((first, last))
    });
    let spans: Vec<(usize, usize)> = spans.collect::<Option<_>>()?;
    spans.is_sorted_by(|above, below| above.0 <= below.0 && above.1 <= below.1).then_some(spans)
}

/// Whether the nonzero entries of each row form one run, which neither starts nor ends left of the
/// run above (Definition 5.12). The entries may be any numbers.
///
/// # Errors
/// [`Error::NotFinite`].
///
/// ```
/// use tn_cauchon::ndarray::array;
///
/// assert!(tn_cauchon::zero_one::is_double_echelon(&array![[1, 1, 0], [1, 1, 1], [0, 1, 1]])?);
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn is_double_echelon<T: Exact>(a: &ArrayRef2<T>) -> Result<bool> {
    Ok(spans(&to_rationals(a)?.map(|x| !x.is_zero())).is_some())
}

/// Whether a matrix of zeros and ones is TN, by Theorem 5.13: without its zero rows and columns it
/// is in double echelon form, and has no submatrix `[1 1 0; 1 1 1; 0 1 1]`.
///
/// # Errors
/// [`Error::Entry`] for any other entry, or [`Error::NotFinite`].
///
/// # Complexity
/// O(mn) to decide. The witness of a "no" comes from [`check`](crate::check).
///
/// ```
/// use tn_cauchon::ndarray::array;
///
/// assert!(!tn_cauchon::zero_one::check(&array![[1, 1, 0], [1, 1, 1], [0, 1, 1]])?.holds());
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn check<T: Exact>(a: &ArrayRef2<T>) -> Result<Verdict> {
    let a = to_rationals(a)?;
    if let Some(((row, col), _)) = a.indexed_iter().find(|(_, x)| !x.is_zero() && !x.is_one()) {
        return Err(Error::Entry { row, col, expected: "0 or 1" });
    }
    let ones = a.map(One::is_one);
    let [rows, cols] = [Axis(0), Axis(1)].map(|axis| -> Vec<usize> {
        (0..ones.len_of(axis)).filter(|&k| ones.index_axis(axis, k).iter().any(|&x| x)).collect()
    });
    let holds = spans(&submatrix(&ones, &rows, &cols)).is_some_and(|spans| {
        // A row is the middle of the forbidden submatrix if the nearest row that ends earlier
        // meets the nearest one that starts later.
        spans.iter().all(|&(first, last)| {
            let earlier = spans[..spans.partition_point(|span| span.1 < last)].last();
            let later = spans.get(spans.partition_point(|span| span.0 <= first));
            earlier.zip(later).is_none_or(|(earlier, later)| earlier.1 < later.0)
        })
    });
    tn_signs::verdict_with_witness(&a, holds, Proof::Criterion, &Options::new())
}
