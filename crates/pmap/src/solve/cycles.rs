//! What the minors up to order 3 say about the shortest cycles of a matrix.

use ndarray::{Array1, Array2};
use principal_minors::engine::scalar::{Scalar, times};

/// A computed value, and the size of the terms that it came from.
#[derive(Clone)]
pub(super) struct Noisy<F>(pub(super) F, pub(super) f64);

impl<F: Scalar> Noisy<F> {
    pub(super) fn sum(terms: impl IntoIterator<Item = F>) -> Self {
        let add = |Self(sum, size), x: F| {
            let size = if F::EXACT { 0.0 } else { size + x.magnitude() };
            Self(sum + x, size)
        };
        terms.into_iter().fold(Self(F::zero(), 0.0), add)
    }

    /// Whether it is zero, or no more than `noise` times the size of its terms.
    pub(super) fn vanishes(&self, noise: f64) -> bool {
        self.0.magnitude() <= noise * self.1
    }
}

pub(super) struct Cycles<'a, F> {
    /// The minor of an increasing list of indices.
    minor: &'a dyn Fn(&[usize]) -> F,
    diagonal: Array1<F>,
    products: Array2<Noisy<F>>,
}

impl<'a, F: Scalar> Cycles<'a, F> {
    pub(super) fn new(n: usize, minor: &'a dyn Fn(&[usize]) -> F) -> Self {
        let diagonal = Array1::from_shape_fn(n, |i| minor(&[i]));
        let products = Array2::from_shape_fn((n, n), |(j, k)| match j < k {
            true => Noisy::sum([times([&diagonal[j], &diagonal[k]]), -minor(&[j, k])]),
            false => Noisy::sum([]),
        });
        Self { minor, diagonal, products }
    }

    pub(super) fn diagonal(&self) -> &Array1<F> {
        &self.diagonal
    }

    /// `a_jk a_kj`, for j < k.
    pub(super) fn pair(&self, j: usize, k: usize) -> &Noisy<F> {
        &self.products[[j, k]]
    }

    /// `a_ij a_jk a_ki + a_ik a_kj a_ji`.
    pub(super) fn triangle(&self, mut set: [usize; 3]) -> Noisy<F> {
        set.sort_unstable();
        let ([i, j, k], own) = (set, &self.diagonal);
        let pairs =
            [(i, j, k), (j, i, k), (k, i, j)].map(|(h, j, k)| times([&own[h], &self.pair(j, k).0]));
        let diagonal = times([&own[i], &own[j], &own[k]]);
        Noisy::sum([(self.minor)(&set), -diagonal].into_iter().chain(pairs))
    }
}

/// The double root of `x² - 2 half x + product`. In doubles the product gives it more accurately.
pub(super) fn root_near<F: Scalar>(product: &F, half: F) -> F {
    match (!F::EXACT).then(|| product.root()).flatten() {
        Some(root) => aligned(root, &half),
        None => half,
    }
}

/// Its two roots, the larger first, if they lie in the field. The discriminant is `half² - product`.
pub(super) fn quadratic_roots<F: Scalar>(half: F, product: F, discriminant: &F) -> Option<[F; 2]> {
    let larger = aligned(discriminant.root()?, &half) + half;
    Some([larger.clone(), product / larger])
}

/// That of x and -x which does not cancel in a sum with the other number.
fn aligned<F: Scalar>(x: F, other: &F) -> F {
    let (sum, difference) = (other.clone() + x.clone(), other.clone() - x.clone());
    if sum.magnitude() >= difference.magnitude() { x } else { -x }
}
