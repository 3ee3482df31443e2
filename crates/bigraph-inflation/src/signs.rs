//! What the default test reads of a symmetrizable quasi-Cartan matrix, however that is stored.
//!
//! In a non-negative form `a_ij a_ji <= 4`. Below 4, an entry follows from its sign and the lengths of
//! the two roots, so the signs are all that is stored. The few other pairs are marked apart.

use matrix_kit::{Control, Error, Rational, Result};
use num_traits::{One, Zero};

use crate::source::{Source, Values};

pub(crate) trait Signs {
    fn n(&self) -> usize;

    /// That of an entry off the diagonal.
    fn sign(&self, i: usize, j: usize) -> i8;

    /// The neighbours of a vertex, in order.
    fn joined_to(&self, v: usize) -> impl Iterator<Item = usize>;

    /// Those with `a_ij a_ji = 4`, whose roots are parallel to its own.
    fn parallel_to(&self, v: usize) -> impl Iterator<Item = usize>;

    /// Pairs with `a_ij a_ji > 4`, in order: one for each i that has any with i < j.
    fn wild(&self) -> &[[usize; 2]];

    /// The symmetrizer: the squared lengths of the roots. It is empty if they are all equal.
    fn norms(&self) -> &[Rational];

    /// The first other vertex whose edges to two parallel ones show that they are not multiples.
    fn telling_apart(&self, u: usize, v: usize) -> Option<usize>;

    /// Moves the neighbours of a vertex from a set of bits to the end of a list.
    fn take_neighbours(&self, v: usize, unseen: &mut [u64], taken: &mut Vec<usize>);

    fn norm(&self, i: usize) -> Rational {
        self.norms().get(i).cloned().unwrap_or_else(Rational::one)
    }
}

/// The positive d with `d_i a_ij = d_j a_ji`.
pub(crate) fn symmetrizer<A: Values + ?Sized>(
    form: &impl Signs,
    source: &Source<A>,
    control: &Control,
) -> Result<Vec<Rational>> {
    let (mut norms, mut waiting) = (vec![Rational::zero(); form.n()], Vec::new());
    for start in 0..form.n() {
        if norms[start].is_zero() {
            norms[start] = Rational::one();
            waiting.push(start);
        }
        while let Some(i) = waiting.pop() {
            control.check()?;
            for j in form.joined_to(i) {
                let [x, y] = source.pair(i, j)?.unwrap_or_default();
                let norm = if x == y {
                    norms[i].clone()
                } else {
                    &norms[i] * Rational::from(x) / Rational::from(y)
                };
                if norms[j].is_zero() {
                    norms[j] = norm;
                    waiting.push(j);
                } else if norms[j] != norm {
                    return Err(Error::NotSymmetrizable { row: i, col: j });
                }
            }
        }
    }
    Ok(norms)
}
