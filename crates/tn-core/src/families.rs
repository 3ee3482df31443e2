//! Matrices that are known or conjectured to be totally nonnegative, and the matrices of a sequence.
//!
//! Each function returns [`Error::TooLarge`] if its result cannot fit in memory.
//!
//! ```
//! let triangle = tn_core::families::eulerian(4)?;
//! assert_eq!(triangle.row(3).to_string(), "[1, 11, 11, 1]");
//! # Ok::<(), tn_core::Error>(())
//! ```

use matrix_kit::engine::linalg::{to_big, to_rational_vec};
use matrix_kit::engine::num::Random;
use matrix_kit::{BigRational, Control, Error, Exact, Integer, Rational, Result};
use ndarray::{Array2, Axis};
use num_traits::{One, Zero};

/// Asks for the memory of a matrix whose entries have `bits` bits on average.
fn afford(rows: usize, cols: usize, bits: usize) -> Result<()> {
    // Each entry is held twice while it is converted.
    let each = 2 * (size_of::<BigRational>() + 32 + bits / 8) as u128;
    Control::new().afford("the matrix", (rows as u128 * cols as u128).saturating_mul(each))
}

/// About the bits of `n^n`.
fn power_bits(n: usize) -> usize {
    n.saturating_mul(n.max(1).ilog2() as usize + 1)
}

fn finish(a: Array2<Integer>) -> Array2<BigRational> {
    a.map(|x| BigRational::from_integer(x.into()))
}

/// The triangle with 1 in its corner and `t[i][j] = left * t[i-1][j-1] + up * t[i-1][j]`, where
/// `weights(i, j)` is `(left, up)`.
fn triangle(n: usize, weights: impl Fn(usize, usize) -> (usize, usize)) -> Result<Array2<Integer>> {
    afford(n, n, power_bits(n) / 4)?;
    let mut t = Array2::from_shape_fn((n, n), |at| Integer::from(at == (0, 0)));
    for (i, j) in (1..n).flat_map(|i| (0..=i).map(move |j| (i, j))) {
        let (left, up) = weights(i, j);
        let diagonal = if j == 0 { Integer::zero() } else { t[[i - 1, j - 1]].clone() };
        t[[i, j]] = diagonal * Integer::from(left) + &t[[i - 1, j]] * Integer::from(up);
    }
    Ok(t)
}

/// The Hilbert matrix `1 / (i + j + 1)`, which is TP.
///
/// ```
/// assert_eq!(tn_core::families::hilbert(4)?.row(1).to_string(), "[1/2, 1/3, 1/4, 1/5]");
/// # Ok::<(), tn_core::Error>(())
/// ```
pub fn hilbert(n: usize) -> Result<Array2<BigRational>> {
    afford(n, n, 0)?;
    Ok(Array2::from_shape_fn((n, n), |(i, j)| BigRational::new(1.into(), (i + j + 1).into())))
}

/// The symmetric Pascal matrix `C(i + j, i)`, which is TP.
///
/// ```
/// assert_eq!(tn_core::families::pascal(4)?.row(1).to_string(), "[1, 2, 3, 4]");
/// # Ok::<(), tn_core::Error>(())
/// ```
pub fn pascal(n: usize) -> Result<Array2<BigRational>> {
    afford(n, n, n)?;
    let mut a = Array2::from_elem((n, n), Integer::one());
    for (i, j) in itertools::iproduct!(1..n, 1..n) {
        a[[i, j]] = &a[[i - 1, j]] + &a[[i, j - 1]];
    }
    Ok(finish(a))
}

/// The Vandermonde matrix `(i + 1)^j`, which is TP.
///
/// ```
/// assert_eq!(tn_core::families::vandermonde(4)?.row(1).to_string(), "[1, 2, 4, 8]");
/// # Ok::<(), tn_core::Error>(())
/// ```
pub fn vandermonde(n: usize) -> Result<Array2<BigRational>> {
    afford(n, n, power_bits(n) / 2)?;
    Ok(finish(Array2::from_shape_fn((n, n), |(i, j)| Integer::from(i + 1).pow(j as u32))))
}

/// The Eulerian triangle: the permutations of `i + 1` things with `j` descents. Brenti conjectured
/// that it is TN at every size.
///
/// ```
/// assert_eq!(tn_core::families::eulerian(4)?.row(3).to_string(), "[1, 11, 11, 1]");
/// # Ok::<(), tn_core::Error>(())
/// ```
pub fn eulerian(n: usize) -> Result<Array2<BigRational>> {
    triangle(n, |i, j| (i - j + 1, j + 1)).map(finish)
}

/// The Stirling subset triangle: the partitions of `i + 1` things into `j + 1` sets. It is TN.
///
/// ```
/// assert_eq!(tn_core::families::stirling_subset(4)?.row(3).to_string(), "[1, 7, 6, 1]");
/// # Ok::<(), tn_core::Error>(())
/// ```
pub fn stirling_subset(n: usize) -> Result<Array2<BigRational>> {
    triangle(n, |_, j| (1, j + 1)).map(finish)
}

/// The Stirling cycle triangle: the permutations of `i + 1` things with `j + 1` cycles. It is TN.
///
/// ```
/// assert_eq!(tn_core::families::stirling_cycle(4)?.row(3).to_string(), "[6, 11, 6, 1]");
/// # Ok::<(), tn_core::Error>(())
/// ```
pub fn stirling_cycle(n: usize) -> Result<Array2<BigRational>> {
    triangle(n, |i, _| (1, i)).map(finish)
}

/// The Narayana triangle `C(i, j) C(i + 1, j) / (j + 1)`, which is TN.
///
/// ```
/// assert_eq!(tn_core::families::narayana(4)?.row(3).to_string(), "[1, 6, 6, 1]");
/// # Ok::<(), tn_core::Error>(())
/// ```
pub fn narayana(n: usize) -> Result<Array2<BigRational>> {
    let choose = triangle(n.saturating_add(1), |_, _| (1, 1))?;
    let entry =
        |(i, j): (usize, usize)| &choose[[i, j]] * &choose[[i + 1, j]] / Integer::from(j + 1);
    Ok(finish(Array2::from_shape_fn((n, n), entry)))
}

/// The first `len` Bell numbers 1, 1, 2, 5, 15, ..., whose Hankel matrices are TP.
///
/// ```
/// assert_eq!(tn_core::families::bell(6)?[5].to_string(), "52");
/// # Ok::<(), tn_core::Error>(())
/// ```
pub fn bell(len: usize) -> Result<Vec<BigRational>> {
    afford(2, len, power_bits(len))?;
    // Each row of Aitken's array starts with the end of the one before, and sums it.
    let next = |row: &Vec<Integer>| {
        let mut sums = vec![row.last()?.clone()];
        row.iter().for_each(|x| sums.push(x + &sums[sums.len() - 1]));
        Some(sums)
    };
    let rows = std::iter::successors(Some(vec![Integer::one()]), next);
    Ok(rows.take(len).map(|row| BigRational::from_integer((&row[0]).into())).collect())
}

/// A TN matrix of integers with this shape and rank. A seed gives the same one in every release.
///
/// It is a matrix with `rank` positive entries on a descending path, times elementary bidiagonal
/// matrices with weights from 0 to 3. So some minors are zero, by cancellation too.
///
/// # Errors
/// [`Error::Argument`] if the rank exceeds a side.
///
/// ```
/// assert!(tn_core::check_all_minors(&tn_core::families::random_tn((3, 4), 2, 1)?)?.holds());
/// # Ok::<(), tn_core::Error>(())
/// ```
pub fn random_tn(shape: (usize, usize), rank: usize, seed: u64) -> Result<Array2<BigRational>> {
    let (m, n) = shape;
    if rank > m.min(n) {
        return Err(Error::Argument { name: "the rank", expected: "at most the shorter side" });
    }
    afford(m.max(1), n.max(1), m.saturating_add(n))?;
    let mut random = Random::new(seed);
    let [rows, cols] = [m, n].map(|len| {
        let mut chosen = random.permutation(len);
        chosen[..rank].sort_unstable();
        chosen
    });
    let mut a = Array2::<Integer>::default(shape);
    for k in 0..rank {
        a[[rows[k], cols[k]]] = random.between(1, 3).into();
    }
    for _ in 0..rank.div_ceil(2) {
        for axis in [Axis(0), Axis(1)] {
            let len = a.len_of(axis);
            let down = (1..len).map(|k| (k - 1, k));
            for (from, to) in down.clone().chain(down.rev().map(|(k, l)| (l, k))) {
                let weight = Integer::from(random.between(0, 3));
                let added = a.index_axis(axis, from).map(|x| x * &weight);
                a.index_axis_mut(axis, to).zip_mut_with(&added, |x, y| *x += y);
            }
        }
    }
    Ok(finish(a))
}

fn of_sequence<T: Exact>(
    terms: &[T],
    (rows, cols): (usize, usize),
    place: impl Fn(usize, usize) -> Option<usize>,
) -> Result<Array2<BigRational>> {
    let terms = to_rational_vec(terms)?;
    afford(rows, cols, terms.iter().map(Rational::bits).sum::<usize>() / terms.len().max(1))?;
    let entry = |(i, j)| place(i, j).map_or_else(Rational::zero, |k| terms[k].clone());
    Ok(to_big(&Array2::from_shape_fn((rows, cols), entry)))
}

/// The Hankel matrix `s[i + j]` that holds every term: n x n for 2n - 1 terms, and n x (n + 1)
/// for 2n.
///
/// ```
/// assert_eq!(tn_core::families::hankel(&[1, 2, 3])?.row(1).to_string(), "[2, 3]");
/// # Ok::<(), tn_core::Error>(())
/// ```
pub fn hankel<T: Exact>(terms: &[T]) -> Result<Array2<BigRational>> {
    let rows = terms.len().div_ceil(2);
    of_sequence(terms, (rows, (terms.len() + 1 - rows).min(terms.len())), |i, j| Some(i + j))
}

/// The lower triangular Toeplitz matrix `s[i - j]`, with a row for each term.
///
/// ```
/// assert_eq!(tn_core::families::toeplitz(&[1, 2, 3])?.row(1).to_string(), "[2, 1, 0]");
/// # Ok::<(), tn_core::Error>(())
/// ```
pub fn toeplitz<T: Exact>(terms: &[T]) -> Result<Array2<BigRational>> {
    of_sequence(terms, (terms.len(), terms.len()), usize::checked_sub)
}
