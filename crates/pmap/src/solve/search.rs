//! A matrix with no zero off its diagonal, from its minors of small order.
//!
//! A diagonal similarity makes the first row ones. Orders 1 and 2 then give the diagonal and each
//! product `b_jk b_kj`. A minor on {h, j, k} gives the sum of the two cycles through it, so with
//! h = 0 each `b_jk` is a root of a quadratic. The other minors choose between the roots.

use matrix_kit::{Control, Result};
use ndarray::Array2;
use principal_minors::engine::scalar::{Scalar, times};

use super::cycles::{Cycles, Noisy, quadratic_roots, root_near};

/// In doubles, a root is rejected if a sum of cycles is off by this part of their size.
const SLACK: f64 = 1e-4;

/// In doubles, each entry is polished against the cycles through this many indices.
const ANCHORS: usize = 5;

/// The minors, and what may be asked of them.
pub(super) struct Problem<'a, F> {
    pub(super) n: usize,
    /// The minor of an increasing list of indices.
    pub(super) minor: &'a dyn Fn(&[usize]) -> F,
    /// The largest order that chooses between roots: 3 or 4.
    pub(super) order: usize,
    /// Only the sets whose other members are below this choose the entry of two indices.
    pub(super) reach: usize,
    pub(super) symmetric: bool,
    /// The relative error of a minor.
    pub(super) noise: f64,
    /// The relative error that the answer may leave in one.
    pub(super) tolerance: f64,
}

/// How a search ended.
pub(super) enum End<F> {
    Found(Array2<F>),
    /// Every choice of roots was refuted.
    Refuted,
    /// A quadratic has no root in the field.
    Irrational,
    /// The minors up to order 3 agree with each other, but the matrix needs a root that the field lacks.
    Unrooted,
    GaveUp,
}

pub(super) struct Search<'a, F> {
    problem: Problem<'a, F>,
    b: Array2<F>,
    cycles: Cycles<'a, F>,
}

impl<'a, F: Scalar> Search<'a, F> {
    pub(super) fn new(problem: Problem<'a, F>) -> Self {
        let cycles = Cycles::new(problem.n, problem.minor);
        let mut b = Array2::from_diag(cycles.diagonal());
        for k in 1..problem.n {
            (b[[0, k]], b[[k, 0]]) = (F::one(), cycles.pair(0, k).0.clone());
        }
        Self { problem, b, cycles }
    }

    /// Whether the two entries between distinct indices are both nonzero.
    pub(super) fn linked(&self, i: usize, j: usize) -> bool {
        !self.cycles.pair(i.min(j), i.max(j)).vanishes(self.problem.noise)
    }

    /// The two cycles through a set, as the matrix has them.
    fn both_ways(&self, [h, j, k]: [usize; 3]) -> [F; 2] {
        let b = &self.b;
        [(j, k), (k, j)].map(|(j, k)| times([&b[[h, j]], &b[[j, k]], &b[[k, h]]]))
    }

    /// The values that `b_jk` can have, or `None` if they lie outside the field.
    fn roots(&self, j: usize, k: usize) -> Option<Vec<F>> {
        let p = |j: usize, k: usize| self.cycles.pair(j, k);
        let Noisy(sum, size) = self.cycles.triangle([0, j, k]);
        let (half, product) = (sum.half(), times([&p(0, j).0, &p(0, k).0, &p(j, k).0]));
        let discriminant = times([&half, &half]) - product.clone();
        let spread: f64 = [p(0, j), p(0, k), p(j, k)].iter().map(|p| p.1 / p.0.magnitude()).sum();
        let terms =
            if F::EXACT { 0.0 } else { half.magnitude() * size + product.magnitude() * spread };
        // Taking the root of mere noise would lose half the digits.
        let double = Noisy(discriminant.clone(), terms).vanishes(self.problem.noise * 1e-2);
        let cycles = match (double, self.problem.symmetric) {
            (false, true) if F::EXACT => vec![],
            (true, _) | (_, true) => vec![root_near(&product, half)],
            _ => quadratic_roots(half, product, &discriminant)?.into(),
        };
        Some(cycles.into_iter().map(|cycle| cycle / p(0, k).0.clone()).collect())
    }

    fn assign(&mut self, (j, k): (usize, usize), x: &F) {
        (self.b[[j, k]], self.b[[k, j]]) =
            (x.clone(), self.cycles.pair(j, k).0.clone() / x.clone());
    }

    /// How badly the minors whose two last indices are j and k are missed. Up to 1 is a match.
    fn misfit(&self, (j, k): (usize, usize)) -> f64 {
        let miss = |given: Noisy<F>, cycles: Noisy<F>| match (given.0 - cycles.0).magnitude() {
            0.0 => 0.0,
            error => {
                (error / (SLACK * cycles.1 + 1e2 * self.problem.noise * given.1)).min(f64::MAX)
            }
        };
        let (reach, b, mut worst) = (j.min(self.problem.reach), &self.b, 0f64);
        for i in 1..reach {
            worst = worst
                .max(miss(self.cycles.triangle([i, j, k]), Noisy::sum(self.both_ways([i, j, k]))));
            if worst > 1.0 {
                break;
            }
            for h in (0..i).filter(|_| self.problem.order >= 4) {
                // The determinant is the terms of shorter cycles, less the six cycles of length 4.
                let (mut given, mut cycles) =
                    (vec![-(self.problem.minor)(&[h, i, j, k])], Vec::new());
                let singles = [[h, i, j, k], [i, h, j, k], [j, h, i, k], [k, h, i, j]];
                given.extend(singles.map(|[w, x, y, z]| {
                    b[[w, w]].clone() * Noisy::sum(self.both_ways([x, y, z])).0
                }));
                for [x, y, z] in [[i, j, k], [j, i, k], [k, i, j]] {
                    let pair = |p: usize, q: usize| {
                        times([&b[[p, p]], &b[[q, q]]]) - self.cycles.pair(p, q).0.clone()
                    };
                    given.push(pair(h, x) * pair(y, z));
                    cycles.extend(
                        [(y, z), (z, y)]
                            .map(|(y, z)| times([&b[[h, y]], &b[[y, x]], &b[[x, z]], &b[[z, h]]])),
                    );
                }
                let diagonal = times([&b[[h, h]], &b[[i, i]], &b[[j, j]], &b[[k, k]]]);
                given.extend([-diagonal.clone(), -diagonal]);
                worst = worst.max(miss(Noisy::sum(given), Noisy::sum(cycles)));
            }
        }
        worst
    }

    /// Backtracks over the roots, for at most `budget` steps, and offers each matrix that fits to
    /// `accept`. In an exact field it skips transposes. Every product must be nonzero.
    pub(super) fn run(
        mut self,
        mut budget: usize,
        control: &Control,
        mut accept: impl FnMut(&Array2<F>) -> Result<Option<End<F>>>,
    ) -> Result<End<F>> {
        let n = self.problem.n;
        // The places with a second root still to try, and whether any place has had two.
        let (mut choices, mut forked) = (Vec::new(), false);
        let after = |(j, k): (usize, usize)| if j + 1 < k { (j + 1, k) } else { (1, k + 1) };
        let mut place = (1, 2);
        while budget > 0 {
            budget -= 1;
            if place.0 == 1 {
                control.report("choosing roots", (place.1 as f64 / n as f64).powi(2))?;
            }
            let mut fitting = Vec::new();
            if place.1 < n {
                let Some(mut roots) = self.roots(place.0, place.1) else {
                    return Ok(End::Irrational);
                };
                if roots.len() == 2 && !std::mem::replace(&mut forked, true) && F::EXACT {
                    roots.pop();
                }
                for root in roots {
                    self.assign(place, &root);
                    fitting.extend(Some((self.misfit(place), root)).filter(|fit| fit.0 <= 1.0));
                }
                fitting.sort_by(|x, y| x.0.total_cmp(&y.0));
                choices
                    .extend(fitting.drain(fitting.len().min(1)..).map(|(_, root)| (place, root)));
            } else if let Some(end) = accept(&self.polished())? {
                return Ok(end);
            }
            let Some((at, root)) =
                fitting.pop().map(|(_, root)| (place, root)).or_else(|| choices.pop())
            else {
                return Ok(if F::EXACT { End::Refuted } else { End::GaveUp });
            };
            self.assign(at, &root);
            place = after(at);
        }
        Ok(End::GaveUp)
    }

    /// The matrix, in doubles after a Gauss-Newton step on each pair of entries. A root is poor where
    /// it is close to the other, or its cycle through the first index is small. The cycles through
    /// other indices are then unlikely to be so too.
    fn polished(&mut self) -> Array2<F> {
        let (n, before) = (self.problem.n, self.b.clone());
        if F::EXACT || self.problem.symmetric {
            return before;
        }
        for (j, k) in (2..n).flat_map(|k| (1..k).map(move |j| (j, k))) {
            // Scaling b_jk by 1 + t, and b_kj inversely, moves each sum by t times its difference.
            let (mut slope, mut drift) = (0.0, F::zero());
            for h in (0..n.min(ANCHORS)).filter(|&h| h != j && h != k) {
                let (Noisy(sum, size), [forth, back]) =
                    (self.cycles.triangle([h, j, k]), self.both_ways([h, j, k]));
                let difference = forth.clone() - back.clone();
                if difference.magnitude() > SLACK * forth.magnitude() {
                    let weight = (difference.magnitude() / size).powi(2);
                    slope += weight;
                    drift = drift + ((sum - forth - back) / difference).scaled(weight);
                }
            }
            if slope > 0.0 {
                self.assign(
                    (j, k),
                    &(self.b[[j, k]].clone() * (F::one() + drift.scaled(slope.recip()))),
                );
            }
        }
        std::mem::replace(&mut self.b, before)
    }
}
