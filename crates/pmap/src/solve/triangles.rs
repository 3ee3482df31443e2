//! A matrix with zeros, from its exact minors up to order 3.
//!
//! Those give the product `a_ij a_ji` of each pair, and the sum of the two cycles round each triangle. Two
//! known sides of a triangle leave at most two choices for the third. A pair that joins two parts of the
//! graph is free, up to a diagonal similarity.

use matrix_kit::{Control, Result};
use ndarray::Array2;

use crate::scalar::Scalar;

/// The entries (i, j) and (j, i).
type Pair<F> = [F; 2];

/// A pair, and the values still to try for it.
struct Choice<F> {
    place: (usize, usize),
    left: Vec<Pair<F>>,
}

struct Triangles<'a, F> {
    minor: &'a dyn Fn(&[usize]) -> F,
    products: Array2<F>,
    entries: Array2<Option<F>>,
}

/// A matrix with these minors of orders 1 to 3, if the search finds one within its budget.
pub(super) fn solve<F: Scalar>(
    n: usize,
    minor: &dyn Fn(&[usize]) -> F,
    control: &Control,
) -> Result<Option<Array2<F>>> {
    let product = |(i, j): (usize, usize)| match i == j {
        true => F::zero(),
        false => minor(&[i]) * minor(&[j]) - minor(&[i.min(j), i.max(j)]),
    };
    let entries = Array2::from_shape_fn((n, n), |(i, j)| (i == j).then(|| minor(&[i])));
    let mut state = Triangles { minor, products: Array2::from_shape_fn((n, n), product), entries };
    let mut choices = Vec::new();
    for _ in 0..2 * n * n + 1000 {
        control.check()?;
        let Some(choice) = state.next_choice() else {
            return Ok(Some(state.entries.map(|x| x.clone().unwrap_or_else(F::zero))));
        };
        choices.push(choice);
        loop {
            let Some(Choice { place: (i, j), left }) = choices.last_mut() else { return Ok(None) };
            let (i, j, pair) = (*i, *j, left.pop());
            [state.entries[[i, j]], state.entries[[j, i]]] =
                pair.map_or([None, None], |pair| pair.map(Some));
            if state.entries[[i, j]].is_none() {
                choices.pop();
            } else if state.fits(i, j) {
                break;
            }
        }
    }
    Ok(None)
}

impl<F: Scalar> Triangles<'_, F> {
    fn n(&self) -> usize {
        self.entries.nrows()
    }

    /// `a_ij a_jk a_ki + a_ik a_kj a_ji`.
    fn cycles(&self, i: usize, j: usize, k: usize) -> F {
        let (mut set, own) = ([i, j, k], |x: usize| (self.minor)(&[x]));
        set.sort_unstable();
        let beside = |x: usize, y: usize, z: usize| own(x) * self.products[[y, z]].clone();
        (self.minor)(&set) - own(i) * own(j) * own(k)
            + beside(i, j, k)
            + beside(j, i, k)
            + beside(k, i, j)
    }

    /// The products along the paths through k that close a cycle with (i, j), and with (j, i).
    fn paths(&self, i: usize, j: usize, k: usize) -> Option<Pair<F>> {
        let path = |from: usize, to: usize| {
            Some(self.entries[[from, k]].clone()? * self.entries[[k, to]].clone()?)
        };
        if k == i || k == j { None } else { Some([path(j, i)?, path(i, j)?]) }
    }

    /// Whether each complete triangle on a known pair is right.
    fn fits(&self, i: usize, j: usize) -> bool {
        let [x, y] =
            [[i, j], [j, i]].map(|at| self.entries[at].clone().expect("the pair is known"));
        (0..self.n()).all(|k| {
            self.paths(i, j, k)
                .is_none_or(|[u, v]| u * x.clone() + v * y.clone() == self.cycles(i, j, k))
        })
    }

    /// The solutions of `x y = p` and `u x + v y = c`, unless they are infinitely many.
    fn forced_by(&self, i: usize, j: usize, k: usize) -> Option<Vec<Pair<F>>> {
        let [u, v] =
            self.paths(i, j, k).filter(|paths| paths.iter().any(|path| !path.is_zero()))?;
        let (p, c, two) =
            (self.products[[i, j]].clone(), self.cycles(i, j, k), F::one() + F::one());
        if u.is_zero() || v.is_zero() {
            if c.is_zero() {
                return (!p.is_zero()).then(Vec::new);
            }
            let known = c / (u.clone() + v);
            let other = p / known.clone();
            return Some(vec![if u.is_zero() { [other, known] } else { [known, other] }]);
        }
        let discriminant =
            c.clone() * c.clone() - two.clone() * two.clone() * u.clone() * v.clone() * p;
        let mut roots =
            Vec::from_iter(discriminant.root().into_iter().flat_map(|root| [root.clone(), -root]));
        roots.dedup();
        let pair = |root: F| {
            [
                (c.clone() + root.clone()) / (two.clone() * u.clone()),
                (c.clone() - root) / (two.clone() * v.clone()),
            ]
        };
        Some(roots.into_iter().map(pair).collect())
    }

    /// A pair that a triangle forces, or else one that must have an arc. The others may then be zero.
    fn next_choice(&self) -> Option<Choice<F>> {
        let n = self.n();
        let open = || {
            (0..n)
                .flat_map(|j| (0..j).map(move |i| (i, j)))
                .filter(|&(i, j)| self.entries[[i, j]].is_none())
        };
        let forced = |(i, j): (usize, usize)| {
            Some(Choice { place: (i, j), left: (0..n).find_map(|k| self.forced_by(i, j, k))? })
        };
        open().find_map(forced).or_else(|| {
            let is_in_cycle = |i: usize, j: usize| {
                (0..n).any(|k| k != i && k != j && !self.cycles(i, j, k).is_zero())
            };
            let is_reached = |i: usize| (0..n).any(|k| k != i && self.entries[[i, k]].is_some());
            // The known pairs grow as a tree where they can, so that the free choice loses nothing.
            let rank = |&(i, j): &(usize, usize)| match (is_reached(i), is_reached(j)) {
                (true, true) => 2,
                (false, false) => 1,
                _ => 0,
            };
            let needed =
                open().filter(|&(i, j)| !self.products[[i, j]].is_zero() || is_in_cycle(i, j));
            let (i, j) =
                needed.min_by_key(|place| (rank(place), !is_in_cycle(place.0, place.1)))?;
            let p = self.products[[i, j]].clone();
            let reversed = p.is_zero().then(|| [F::zero(), F::one()]);
            Some(Choice {
                place: (i, j),
                left: reversed.into_iter().chain([[F::one(), p]]).collect(),
            })
        })
    }
}
