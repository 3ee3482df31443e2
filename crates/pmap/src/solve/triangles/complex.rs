//! The edges and triangles of a matrix's graph, with what the minors say about each.

use std::collections::BTreeMap;

use matrix_kit::{Control, Result};
use ndarray::{Array1, Array2};
use principal_minors::engine::scalar::{Scalar, times};

use super::factor::{Factor, Over};
use super::relations::{self, Powers};
use crate::solve::cycles::{Cycles, Noisy, root_near};
use crate::solve::search::Problem;

/// About what a face takes, with its relation.
const FACE_BYTES: u128 = 800;

pub(crate) struct Edge {
    /// The lower first.
    ends: [usize; 2],
    /// Whether it leads both ways.
    is_mutual: bool,
    /// The relative error of its product.
    error: f64,
    /// If it leads one way: a face whose choice says which, and its side there.
    guide: Option<(usize, usize)>,
}

impl Edge {
    /// That of its two entries, or 1 if it leads one way.
    pub(crate) fn product<F: Scalar>(&self, cycles: &Cycles<F>) -> F {
        if self.is_mutual { cycles.pair(self.ends[0], self.ends[1]).0.clone() } else { F::one() }
    }
}

/// A triangle i < j < k round which some cycle is not zero.
pub(crate) struct Face<V> {
    /// ij, jk and ik.
    pub(crate) sides: [usize; 3],
    /// What `x_ij x_jk / x_ik` can be. With a side that leads one way, the first is for the cycle i, j, k.
    pub(crate) values: Vec<V>,
    /// Their relative error.
    pub(crate) error: f64,
}

pub(crate) enum Condition {
    /// The product of these powers of the faces is 1.
    Closes(Powers),
    /// This side of this face leads the way that its edge does.
    Agrees { face: usize, side: usize },
    /// No cycle runs round these sides.
    Open([usize; 3]),
}

pub(crate) struct Complex<V> {
    pub(crate) edges: Vec<Edge>,
    pub(crate) faces: Vec<Face<V>>,
    pub(crate) conditions: Vec<Condition>,
    /// The tolerance, over the noise that the errors allow for.
    pub(crate) leeway: f64,
}

/// The absolute error of a sum of minors of a balanced table.
fn error_of<F: Scalar>(Noisy(_, size): &Noisy<F>, noise: f64) -> f64 {
    if F::EXACT { 0.0 } else { noise * (size + 1.0) }
}

impl<V: Factor> Complex<V> {
    /// `None` if a value lies outside the field.
    pub(crate) fn new<F: Scalar>(
        cycles: &Cycles<F>,
        problem: &Problem<F>,
        control: &Control,
    ) -> Result<Option<Self>>
    where
        V: Over<F>,
    {
        let is_nonzero = |x: &Noisy<F>| x.0.magnitude() > error_of(x, problem.noise);
        let pairs = || (0..problem.n).flat_map(|j| (0..j).map(move |i| [i, j]));
        let triples = || pairs().flat_map(|[j, k]| (0..j).map(move |i| [i, j, k]));
        let sides_of = |[i, j, k]: [usize; 3]| [[i, j], [j, k], [i, k]];

        let mut is_edge = Array2::from_elem((problem.n, problem.n), false);
        pairs().for_each(|[i, j]| is_edge[[i, j]] = is_nonzero(cycles.pair(i, j)));
        let is_mutual = is_edge.clone();
        for set in triples().filter(|&set| is_nonzero(&cycles.triangle(set))) {
            control.check()?;
            sides_of(set).into_iter().for_each(|ends| is_edge[ends] = true);
        }
        let edge = |ends @ [i, j]: [usize; 2]| {
            let pair = cycles.pair(i, j);
            let error = match is_mutual[ends] {
                true => error_of(pair, problem.noise) / pair.0.magnitude(),
                false => 0.0,
            };
            Edge { ends, is_mutual: is_mutual[ends], error, guide: None }
        };
        let edges = Vec::from_iter(pairs().filter(|&ends| is_edge[ends]).map(edge));
        let numbers = BTreeMap::from_iter(edges.iter().enumerate().map(|(k, edge)| (edge.ends, k)));

        let closed = || triples().filter(|&set| sides_of(set).iter().all(|&ends| is_edge[ends]));
        control.afford("the triangles", closed().count() as u128 * FACE_BYTES)?;
        let leeway = if F::EXACT { 0.0 } else { problem.tolerance / problem.noise };
        let mut complex = Self { edges, faces: Vec::new(), conditions: Vec::new(), leeway };
        for set in closed() {
            control.check()?;
            let (sum, sides) = (cycles.triangle(set), sides_of(set).map(|ends| numbers[&ends]));
            let one_way = Vec::from_iter((0..3).filter(|&side| !is_mutual[sides_of(set)[side]]));
            if !one_way.is_empty() && !is_nonzero(&sum) {
                complex.conditions.push(Condition::Open(sides));
                continue;
            }
            let Some(found) = complex.face(sides, &sum, cycles, problem) else {
                return Ok(None);
            };
            let face = complex.faces.len();
            complex.faces.push(found);
            for side in one_way {
                complex.edges[sides[side]].guide.get_or_insert((face, side));
                complex.conditions.push(Condition::Agrees { face, side });
            }
        }
        Ok(Some(complex))
    }

    /// From the sum of its cycles. It has no values if it stands in the way of a symmetric matrix.
    fn face<F: Scalar>(
        &self,
        sides: [usize; 3],
        sum: &Noisy<F>,
        cycles: &Cycles<F>,
        problem: &Problem<F>,
    ) -> Option<Face<V>>
    where
        V: Over<F>,
    {
        let edges = sides.map(|side| &self.edges[side]);
        let is_mutual = edges.iter().all(|edge| edge.is_mutual);
        let products = edges.map(|edge| edge.product(cycles));
        let product = times(products.each_ref());
        let spread: f64 = edges.iter().map(|edge| edge.error).sum();
        let (half, mut doubt) = (sum.0.clone().half(), error_of(sum, problem.noise));
        let discriminant = times([&half, &half]) - product.clone();
        let blur = half.magnitude() * doubt + product.magnitude() * spread;
        // Taking the root of mere noise would lose half the digits.
        let is_double = is_mutual && discriminant.magnitude() <= 1e-2 * blur;
        if is_mutual && !F::EXACT {
            doubt += blur.sqrt().min(blur / discriminant.magnitude().sqrt());
        }
        let roots: Vec<V> = if is_double || problem.symmetric && is_mutual && !F::EXACT {
            vec![root_near(&product, half).into()]
        } else if problem.symmetric {
            Vec::new()
        } else if is_mutual {
            V::roots(half, product, &discriminant)?.into()
        } else {
            vec![sum.0.clone().into(), (product / sum.0.clone()).into()]
        };
        let larger = roots.first().filter(|_| !F::EXACT);
        let error = spread + larger.map_or(0.0, |root| doubt / root.logarithm().re.exp());
        let values = roots.into_iter().map(|root| root / products[2].clone().into()).collect();
        Some(Face { sides, values, error })
    }

    /// The faces whose choices a condition reads.
    pub(crate) fn scope(&self, condition: &Condition) -> Vec<usize> {
        let guide = |edge: usize| self.edges[edge].guide.map(|(face, _)| face);
        match condition {
            Condition::Closes(powers) => powers.iter().map(|&(face, _)| face).collect(),
            &Condition::Agrees { face, side } => {
                guide(self.faces[face].sides[side]).into_iter().chain([face]).collect()
            }
            Condition::Open(sides) => sides.iter().filter_map(|&edge| guide(edge)).collect(),
        }
    }

    /// Whether an edge leads from its lower end to its higher, unless it leads both ways.
    fn rises(&self, edge: usize, chosen: &impl Fn(usize) -> usize) -> Option<bool> {
        self.edges[edge].guide.map(|(face, side)| rises_in_cycle(side, chosen(face)))
    }

    /// The relative error of a product of faces.
    pub(crate) fn error(&self, powers: &[(usize, i64)]) -> f64 {
        powers
            .iter()
            .map(|&(face, power)| self.faces[face].error * power.unsigned_abs() as f64)
            .sum()
    }

    /// Whether a condition holds, if each face takes the value in the chosen place.
    pub(crate) fn meets(&self, condition: &Condition, chosen: &impl Fn(usize) -> usize) -> bool {
        match condition {
            Condition::Closes(powers) => {
                let [above, below] =
                    relations::fraction(powers, |face| &self.faces[face].values[chosen(face)]);
                above == below || (above / below).distance_from_one() <= self.error(powers)
            }
            &Condition::Agrees { face, side } => {
                let rises = rises_in_cycle(side, chosen(face));
                self.rises(self.faces[face].sides[side], chosen) == Some(rises)
            }
            Condition::Open(sides) => (0..2).all(|way| {
                let blocks = |side: usize| Some(!rises_in_cycle(side, way));
                (0..3).any(|side| self.rises(sides[side], chosen) == blocks(side))
            }),
        }
    }

    /// From the product and the unknown of each edge.
    pub(crate) fn matrix<G: Scalar>(
        &self,
        diagonal: &Array1<G>,
        [products, unknowns]: [&[G]; 2],
        chosen: &impl Fn(usize) -> usize,
    ) -> Array2<G> {
        let mut a = Array2::from_diag(diagonal);
        for (k, (Edge { ends: [i, j], .. }, x)) in self.edges.iter().zip(unknowns).enumerate() {
            if self.rises(k, chosen) != Some(false) {
                a[[*i, *j]] = x.clone();
            }
            if self.rises(k, chosen) != Some(true) {
                a[[*j, *i]] = products[k].clone() / x.clone();
            }
        }
        a
    }
}

/// Whether a side is passed upwards by the cycle i, j, k, which is way 0, or by its reverse.
fn rises_in_cycle(side: usize, way: usize) -> bool {
    (side < 2) == (way == 0)
}
