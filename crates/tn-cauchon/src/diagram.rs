//! Cauchon diagrams, which name the cells of TN matrices.

use std::fmt;

use matrix_kit::engine::linalg::{to_rationals, to_rationals_with};
use matrix_kit::engine::num::Random;
use matrix_kit::{BigInt, Integer};
use ndarray::{Array2, ArrayRef2};
use num_traits::{One, Zero};
use tn_core::{BigRational, Control, Error, Exact, Outcome, Result, reverse};

/// A grid in which each black square has only black ones to its left, or only black ones above
/// (Adm and Garloff, Definition 3.1). Black stands for zero, and prints as `#`.
///
/// TN matrices have the same zero minors exactly if their reductions have the same diagram.
///
/// ```
/// use tn_cauchon::{Diagram, cell, ndarray::array};
///
/// let diagram = cell(&array![[1, 2, 3], [1, 3, 5], [1, 3, 6]])?.ok().unwrap();
/// assert_eq!(diagram.to_string(), "...\n#..\n...");
/// assert_eq!(cell(&diagram.representative()?)?.ok(), Some(diagram));
/// assert_eq!(Diagram::all((2, 2))?.count(), 14);
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagram {
    pub(crate) white: Array2<bool>,
}

/// Where a square may be black: where all to its left, or all above it, are.
fn may_be_black(white: &ArrayRef2<bool>) -> Array2<bool> {
    let (mut left, mut above) = (vec![false; white.nrows()], vec![false; white.ncols()]);
    let mut allowed = Array2::default(white.dim());
    for ((i, j), &is_white) in white.indexed_iter() {
        allowed[[i, j]] = !(left[i] && above[j]);
        left[i] |= is_white;
        above[j] |= is_white;
    }
    allowed
}

fn afford((m, n): (usize, usize)) -> Result<()> {
    Control::new().afford("the diagram", (m.max(1) as u128 * n.max(1) as u128).saturating_mul(16))
}

impl Diagram {
    /// The diagram of the zeros of a Cauchon matrix (Definition 3.2), which may be one of `bool`.
    ///
    /// # Errors
    /// [`Error::Entry`] at the first zero that breaks the rule, or [`Error::NotFinite`].
    pub fn of<T: Exact>(a: &ArrayRef2<T>) -> Result<Self> {
        let white = to_rationals(a)?.map(|x| !x.is_zero());
        let expected = "nonzero, as there are nonzero entries above it and to its left";
        match may_be_black(&white).indexed_iter().find(|&(at, &allowed)| !allowed && !white[at]) {
            Some(((row, col), _)) => Err(Error::Entry { row, col, expected }),
            None => Ok(Self { white }),
        }
    }

    /// Every diagram of a shape, from the white one to the black one.
    ///
    /// # Errors
    /// [`Error::TooLarge`].
    pub fn all(shape: (usize, usize)) -> Result<impl Iterator<Item = Self>> {
        afford(shape)?;
        // Counting in binary, row by row, past the grids that break the rule.
        let next = |Self { white }: &Self| {
            let allowed = may_be_black(white);
            let free = white.iter().zip(&allowed).map(|(&white, &allowed)| white && allowed);
            let last = free.enumerate().filter(|square| square.1).last()?.0;
            let mut white = white.clone();
            white.iter_mut().enumerate().skip(last).for_each(|(k, square)| *square = k > last);
            Some(Self { white })
        };
        Ok(std::iter::successors(Some(Self { white: Array2::from_elem(shape, true) }), next))
    }

    /// The number of diagrams of a shape: the poly-Bernoulli number `Σ k!² S(m+1, k+1) S(n+1, k+1)`.
    ///
    /// # Errors
    /// [`Error::TooLarge`].
    pub fn count((m, n): (usize, usize)) -> Result<BigInt> {
        afford((m, n))?;
        // The numbers k! S(size + 1, k + 1), for each k.
        let [rows, cols] = [m, n].map(|size| {
            let mut row = vec![Integer::zero(); m.min(n) + 1];
            row[0] = Integer::one();
            for k in (0..size).flat_map(|_| (1..=m.min(n)).rev()) {
                row[k] = &row[k] * Integer::from(k + 1) + &row[k - 1] * Integer::from(k);
            }
            row
        });
        Ok((&rows.iter().zip(&cols).map(|(x, y)| x * y).sum::<Integer>()).into())
    }

    /// A diagram with a black run of random length at the start of each row and column. Any diagram
    /// can come, though not with equal chance. A seed gives the same one in every release.
    ///
    /// # Errors
    /// [`Error::TooLarge`].
    pub fn random((m, n): (usize, usize), seed: u64) -> Result<Self> {
        afford((m, n))?;
        let mut random = Random::new(seed);
        let mut run = |len: usize| random.below(len + 1).min(random.below(len + 1));
        let rows: Vec<usize> = (0..m).map(|_| run(n)).collect();
        let cols: Vec<usize> = (0..n).map(|_| run(m)).collect();
        Ok(Self { white: Array2::from_shape_fn((m, n), |(i, j)| j >= rows[i] && i >= cols[j]) })
    }

    /// Where it is white.
    pub fn white(&self) -> &Array2<bool> {
        &self.white
    }

    /// The rank of every matrix in its cell.
    pub fn rank(&self) -> usize {
        tn_signs::rank_of_diagram(&self.white)
    }

    /// The TN matrix of integers in its cell whose reduction has ones in the white squares. For any
    /// other matrix of the cell, [`restore`](crate::restore) other positive numbers there.
    ///
    /// # Errors
    /// [`Error::TooLarge`].
    pub fn representative(&self) -> Result<Array2<BigRational>> {
        crate::restore(&self.white)
    }
}

impl fmt::Display for Diagram {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.white.indexed_iter().try_for_each(|((i, j), &white)| {
            let start = if i > 0 && j == 0 { "\n" } else { "" };
            write!(f, "{start}{}", if white { '.' } else { '#' })
        })
    }
}

/// The diagram of the reduction of a TN matrix, at the speed of [`check`](crate::check).
///
/// # Errors
/// [`Error::NotFinite`].
///
/// ```
/// use tn_cauchon::ndarray::array;
///
/// let diagram = tn_cauchon::cell(&array![[1, 2], [2, 4]])?.ok().expect("it is TN");
/// assert_eq!(diagram.rank(), 1);
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn cell<T: Exact>(a: &ArrayRef2<T>) -> Result<Outcome<Diagram>> {
    cell_with(a, &Control::new())
}

/// [`cell`] under a [`Control`].
pub fn cell_with<T: Exact>(a: &ArrayRef2<T>, control: &Control) -> Result<Outcome<Diagram>> {
    let a = to_rationals_with(a, control)?;
    Ok(match tn_signs::positive_pattern(&reverse(&a), control)? {
        Outcome::Tn(white) => Outcome::Tn(Diagram { white }),
        // That witness is a minor of A^#.
        Outcome::NotTn(_) => {
            tn_signs::positive_pattern(&a, control)?.map(|white| Diagram { white })
        }
    })
}
