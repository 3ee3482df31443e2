//! Echelon forms, and the classes `L_r` and `U_c` (Goodearl and Lenagan, Section 1.1).
//!
//! ```
//! use tn_lu::{echelon, ndarray::array};
//!
//! let u = array![[0, 1, 2], [0, 0, 3]];
//! assert_eq!(echelon::upper_class(&u), Some(vec![1, 2]));
//! assert!(echelon::is_lower(&u.t()));
//! ```

use ndarray::ArrayRef2;
use num_traits::{One, Zero};

/// The column of the first nonzero entry of each row.
fn starts<T: Zero>(u: &ArrayRef2<T>) -> impl Iterator<Item = Option<usize>> {
    u.rows().into_iter().map(|row| row.iter().position(|x| !x.is_zero()))
}

/// Whether each nonzero row starts right of the one above, and the zero rows come last.
///
/// ```
/// use tn_lu::ndarray::array;
///
/// assert!(tn_lu::echelon::is_upper(&array![[0, 1, 2], [0, 0, 3]]));
/// ```
pub fn is_upper<T: Zero>(u: &ArrayRef2<T>) -> bool {
    starts(u).is_sorted_by(|above, below| below.is_none() || above.is_some() && above < below)
}

/// Whether the transpose [is in upper echelon form](is_upper).
///
/// ```
/// use tn_lu::ndarray::array;
///
/// assert!(tn_lu::echelon::is_lower(&array![[0, 0], [1, 0], [2, 1]]));
/// ```
pub fn is_lower<T: Zero>(l: &ArrayRef2<T>) -> bool {
    is_upper(&l.t())
}

/// The **c** with `u` in `U_c`: the columns where its rows start. There is one exactly if `u` is in
/// strictly upper echelon form, which has no zero row.
///
/// ```
/// use tn_lu::ndarray::array;
///
/// assert_eq!(tn_lu::echelon::upper_class(&array![[0, 1, 2], [0, 0, 3]]), Some(vec![1, 2]));
/// ```
pub fn upper_class<T: Zero>(u: &ArrayRef2<T>) -> Option<Vec<usize>> {
    is_upper(u).then(|| starts(u).collect())?
}

/// The **r** with `l` in `L_r`: the rows where its columns start. There is one exactly if `l` is in
/// strictly lower echelon form, which has no zero column.
///
/// ```
/// use tn_lu::ndarray::array;
///
/// assert_eq!(tn_lu::echelon::lower_class(&array![[0, 0], [1, 0], [2, 1]]), Some(vec![1, 2]));
/// ```
pub fn lower_class<T: Zero>(l: &ArrayRef2<T>) -> Option<Vec<usize>> {
    upper_class(&l.t())
}

/// The **r** with `l` in `L*_r`, where each column starts with a 1.
///
/// ```
/// use tn_lu::ndarray::array;
///
/// assert_eq!(tn_lu::echelon::unit_lower_class(&array![[0, 0], [1, 0], [2, 1]]), Some(vec![1, 2]));
/// ```
pub fn unit_lower_class<T: Zero + One + PartialEq>(l: &ArrayRef2<T>) -> Option<Vec<usize>> {
    lower_class(l).filter(|rows| rows.iter().enumerate().all(|(k, &row)| l[[row, k]].is_one()))
}
