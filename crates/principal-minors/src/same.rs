//! Whether two matrices have the same principal minors.

use matrix_kit::engine::graph::blocks;
use matrix_kit::engine::linalg::{determinant, square, submatrix, to_rationals_with};
use matrix_kit::engine::num::Random;
use matrix_kit::{BigRational, Control, Error, Exact, Rational, Result};
use ndarray::{Array2, ArrayRef2};
use num_traits::{One, Zero};

use crate::walk::{Integers, Meter, Node};

/// The proved answer of [`same_minors`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Comparison {
    witness: Option<(Vec<usize>, [BigRational; 2])>,
    similarity: Option<Similarity>,
}

/// Indices count from 0.
impl std::fmt::Display for Comparison {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.witness() {
            Some((set, [x, y])) => write!(f, "no: the principal minors on {set:?} are {x} and {y}"),
            None => f.write_str("yes, the principal minors are the same"),
        }
    }
}

impl Comparison {
    /// Whether all principal minors are equal.
    pub fn holds(&self) -> bool {
        self.witness.is_none()
    }

    /// The indices of a minor that differs, with its value in each matrix.
    pub fn witness(&self) -> Option<(&[usize], &[BigRational; 2])> {
        self.witness.as_ref().map(|(indices, values)| (&indices[..], values))
    }

    /// The diagonal similarity, if that is why they are equal.
    pub fn similarity(&self) -> Option<&Similarity> {
        self.similarity.as_ref()
    }
}

/// A diagonal D with `B = D^-1 A D`, or `B = D^-1 A^T D`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Similarity {
    diagonal: Vec<BigRational>,
    transposed: bool,
}

impl Similarity {
    /// The entries of D.
    pub fn diagonal(&self) -> &[BigRational] {
        &self.diagonal
    }

    /// Whether A is transposed first.
    pub fn transposed(&self) -> bool {
        self.transposed
    }
}

/// Whether `a` and `b` have the same principal minors, exactly.
///
/// # Errors
/// [`Error::NotSquare`], [`Error::Size`] or [`Error::NotFinite`].
///
/// # Complexity
/// Polynomial if they differ, or if their irreducible blocks are diagonally similar up to
/// transposition, which by Loewy's theorem is the usual reason. Any other block takes O(2ⁿ).
///
/// ```
/// use principal_minors::{ndarray::array, same_minors};
///
/// let same = same_minors(&array![[1, 2], [3, 4]], &array![[1, 6], [1, 4]])?;
/// assert_eq!(same.similarity().unwrap().diagonal()[1].to_string(), "3");
/// # Ok::<(), principal_minors::Error>(())
/// ```
pub fn same_minors<T: Exact, U: Exact>(a: &ArrayRef2<T>, b: &ArrayRef2<U>) -> Result<Comparison> {
    same_minors_with(a, b, &Control::new())
}

/// [`same_minors`] under a [`Control`].
pub fn same_minors_with<T: Exact, U: Exact>(
    a: &ArrayRef2<T>,
    b: &ArrayRef2<U>,
    control: &Control,
) -> Result<Comparison> {
    let (expected, found) = (square(a)?, square(b)?);
    if expected != found {
        return Err(Error::Size { what: "rows in the second matrix", expected, found });
    }
    let pair =
        [to_rationals_with(a, control)?.into_owned(), to_rationals_with(b, control)?.into_owned()];
    compare(pair, control)
}

fn compare(pair: [Array2<Rational>; 2], control: &Control) -> Result<Comparison> {
    let similarity = similarity(&pair);
    let set = if similarity.is_some() { None } else { difference(&pair, control)? };
    let values = |set: Vec<usize>| {
        let [x, y] = restricted(&pair, &set).map(|a| determinant(&a, control));
        Ok::<_, Error>((set, [x?.into(), y?.into()]))
    };
    Ok(Comparison { witness: set.map(values).transpose()?, similarity })
}

type Pair = [Array2<Rational>; 2];

fn restricted(pair: &Pair, set: &[usize]) -> Pair {
    pair.each_ref().map(|a| submatrix(a, set, set))
}

fn similarity([a, b]: &Pair) -> Option<Similarity> {
    let attempt = |transposed: bool| {
        let (a, mut d) =
            (if transposed { a.t() } else { a.view() }, vec![Rational::zero(); a.nrows()]);
        for root in 0..d.len() {
            let mut reached = Vec::from_iter(d[root].is_zero().then_some(root));
            reached.iter().for_each(|&root| d[root] = Rational::one());
            while let Some(i) = reached.pop() {
                for j in 0..d.len() {
                    let ratio = || {
                        b[[i, j]]
                            .checked_div(&a[[i, j]])
                            .or_else(|| a[[j, i]].checked_div(&b[[j, i]]))
                    };
                    if let Some(ratio) =
                        d[j].is_zero().then(ratio).flatten().filter(|x| !x.is_zero())
                    {
                        d[j] = &d[i] * ratio;
                        reached.push(j);
                    }
                }
            }
        }
        let fits = b.indexed_iter().all(|((i, j), x)| x * &d[i] == &a[[i, j]] * &d[j]);
        fits.then(|| Similarity { diagonal: d.iter().map(Into::into).collect(), transposed })
    };
    attempt(false).or_else(|| attempt(true))
}

fn difference(pair: &Pair, control: &Control) -> Result<Option<Vec<usize>>> {
    let n = pair[0].nrows();
    if let Some(set) = walk_both(pair, 2, control)?
        .map_or_else(|| by_sampling(pair, control), |set| Ok(Some(set)))?
    {
        return Ok(Some(set));
    }
    // The minors of both are products over these blocks, unless their own blocks differ.
    let [own, other] = pair.each_ref().map(|a| blocks(n, |i, j| !a[[i, j]].is_zero()));
    for block in if own == other { own } else { vec![(0..n).collect()] } {
        let part = restricted(pair, &block);
        if similarity(&part).is_none()
            && let Some(set) = walk_both(&part, n, control)?
        {
            return Ok(Some(set.into_iter().map(|k| block[k]).collect()));
        }
    }
    Ok(None)
}

/// A set whose minors differ, if `det(A + D) - det(B + D)` is nonzero at one random D.
///
/// That is linear in each entry of D. So it stays nonzero when the entry is set to zero, or else
/// when the index is deleted.
fn by_sampling(pair: &Pair, control: &Control) -> Result<Option<Vec<usize>>> {
    let (n, mut random, silent) = (pair[0].nrows(), Random::new(0), control.silent());
    let mut d: Vec<Rational> = (0..n).map(|_| (random.bits() >> 32).into()).collect();
    let differ = |set: &[usize], d: &[Rational]| {
        let [x, y] = restricted(pair, set).map(|mut a| {
            a.diag_mut().iter_mut().zip(set).for_each(|(x, &i)| *x += &d[i]);
            determinant(&a, &silent)
        });
        Ok::<_, Error>(x? != y?)
    };
    let mut set: Vec<usize> = (0..n).collect();
    if !differ(&set, &d)? {
        return Ok(None);
    }
    for k in (0..n).rev() {
        control.report("narrowing down", 1.0 - k as f64 / n as f64)?;
        let without = [&set[..k], &set[k + 1..]].concat();
        if differ(&without, &d)? {
            set = without;
        } else {
            d[k] = Rational::zero();
        }
    }
    Ok(Some(set))
}

/// The first set of at most `order` indices whose minors differ.
fn walk_both([a, b]: &Pair, order: usize, control: &Control) -> Result<Option<Vec<usize>>> {
    fn visit(
        integers: [&Integers; 2],
        nodes: [&Node<Integers>; 2],
        budget: usize,
        meter: &Meter,
    ) -> Result<Option<Vec<usize>>> {
        meter.add("comparing minors", nodes[0].free as u64)?;
        for i in 0..nodes[0].free {
            let [x, y] = [0, 1].map(|k| Rational::from(nodes[k].single(integers[k], i)));
            let below = if x != y {
                Some(Vec::new())
            } else if budget == 2 && nodes.iter().all(|node| node.forced() == 0) {
                let pair = |k: usize, j| Rational::from(nodes[k].pair(integers[k], i, j));
                (0..i).find(|&j| pair(0, j) != pair(1, j)).map(|j| vec![j])
            } else if i > 0 {
                let [x, y] = [0, 1].map(|k| nodes[k].include(integers[k], i, i));
                visit(integers, [&x, &y], budget - 1, meter)?
            } else {
                None
            };
            if let Some(set) = below {
                return Ok(Some([set, vec![i]].concat()));
            }
        }
        Ok(None)
    }
    let ((first, x), (second, y)) = (Integers::start(a)?, Integers::start(b)?);
    visit(
        [&first, &second],
        [&x, &y],
        order,
        &Meter::new(control, crate::order::count(a.nrows(), order)),
    )
}
