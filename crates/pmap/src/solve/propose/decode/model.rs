//! What each triangle of a noisy table says about the tilts of its sides, and how surely.

use std::f64::consts::PI;

use matrix_kit::{Control, Result};
use ndarray::{Array1, Array2};
use num_complex::Complex64;

use crate::solve::cycles::Cycles;

/// The filter takes the cube of this in time.
const MOST_EDGES: usize = 2100;

/// Only so many triangles of each edge are read, the largest ones.
const FACES_PER_EDGE: usize = 8;

/// A product or a sum of cycles counts if it is so many times the noise.
const SIGNIFICANT: f64 = 6.0;

/// A product that is lost in the noise stands in as this part of it.
const STAND_IN: f64 = 0.03;

/// A smaller variance would be lost in the rounding of the filter.
const LEAST_VARIANCE: f64 = 1e-10;

pub(super) struct Edge {
    /// The lower first.
    ends: [usize; 2],
    /// The square root ρ of the product of its entries.
    root: Complex64,
    /// The largest sum of the cycles of a triangle that it lies in.
    largest_sum: f64,
    /// The imaginary part of a tilt that makes its entries real, or equal in a symmetric matrix.
    pub(super) plain_phase: f64,
}

impl Edge {
    /// The variance of its tilt before any reading. In a balanced matrix, a small product often has one large factor.
    pub(super) fn prior(&self) -> f64 {
        2.0 + self.root.norm().ln().powi(2)
    }
}

/// What is known of the tilts round a triangle i < j < k, as `θ_ij + θ_jk - θ_ik`.
#[derive(Clone, Copy)]
pub(super) enum Reading {
    /// It is this or its negative, modulo 2πi. It is ambiguous if the noise leaves those two apart.
    Near { value: Complex64, variance: f64, is_ambiguous: bool },
    /// Both cycles are lost in the noise, so the size of its real part is below this.
    Below(f64),
}

pub(super) struct Face {
    /// ij, jk and ik.
    pub(super) sides: [usize; 3],
    pub(super) reading: Reading,
}

pub(in crate::solve) struct Model {
    diagonal: Array1<Complex64>,
    pub(super) edges: Vec<Edge>,
    pub(super) faces: Vec<Face>,
}

impl Model {
    /// For a balanced table whose minors are off by about `noise`, unless it has too many edges.
    pub(in crate::solve) fn new(
        cycles: &Cycles<Complex64>,
        noise: f64,
        symmetric: bool,
        control: &Control,
    ) -> Result<Option<Self>> {
        let n = cycles.diagonal().len();
        let others = |[i, j]: [usize; 2]| (0..n).filter(move |&k| k != i && k != j);
        let size = |[i, j]: [usize; 2], k: usize| cycles.triangle([i, j, k]).0.norm();

        let mut edges = Vec::new();
        let mut numbers = Array2::from_elem((n, n), None);
        for ends @ [i, j] in (0..n).flat_map(|j| (0..j).map(move |i| [i, j])) {
            control.check()?;
            let product = cycles.pair(i, j).0;
            let largest_sum = others(ends).map(|k| size(ends, k)).fold(0.0, f64::max);
            if product.norm().max(largest_sum) <= SIGNIFICANT * noise {
                continue;
            } else if edges.len() == MOST_EDGES {
                return Ok(None);
            }
            let product = if product.norm() > noise { product } else { (STAND_IN * noise).into() };
            let root = product.sqrt();
            let plain_phase = if symmetric { 0.0 } else { -root.arg() };
            numbers[[i, j]] = Some(edges.len());
            edges.push(Edge { ends, root, largest_sum, plain_phase });
        }

        let sides_of = |mut set: [usize; 3]| {
            set.sort_unstable();
            let [i, j, k] = set;
            Some((set, [numbers[[i, j]]?, numbers[[j, k]]?, numbers[[i, k]]?]))
        };
        let mut triangles = Vec::new();
        for &Edge { ends: ends @ [i, j], .. } in &edges {
            let closed = others(ends).filter_map(|k| Some((size(ends, k), sides_of([i, j, k])?)));
            let mut own = Vec::from_iter(closed);
            own.sort_by(|x, y| y.0.total_cmp(&x.0));
            triangles.extend(own.into_iter().take(FACES_PER_EDGE).map(|(_, triangle)| triangle));
        }
        triangles.sort_unstable();
        triangles.dedup();

        let face = |(set, sides): ([usize; 3], [usize; 3])| {
            let (sum, edges) = (cycles.triangle(set).0, sides.map(|side| &edges[side]));
            let read = if symmetric { symmetric_reading } else { reading };
            Face { sides, reading: read(sum, edges, noise) }
        };
        let faces = triangles.into_iter().map(face).collect();
        Ok(Some(Self { diagonal: cycles.diagonal().clone(), edges, faces }))
    }

    pub(super) fn matrix(&self, tilts: &[Complex64]) -> Array2<Complex64> {
        let mut a = Array2::from_diag(&self.diagonal);
        for (&Edge { ends: [i, j], root, .. }, &tilt) in self.edges.iter().zip(tilts) {
            a[[i, j]] = root * tilt.exp();
            a[[j, i]] = root * (-tilt).exp();
        }
        a
    }
}

/// The sum of the two cycles if the tilts add up to zero.
fn level_sum(edges: [&Edge; 3]) -> Complex64 {
    2.0 * edges.iter().map(|edge| edge.root).product::<Complex64>()
}

fn reading(sum: Complex64, edges: [&Edge; 3], noise: f64) -> Reading {
    let level = level_sum(edges);
    if sum.norm().max(level.norm()) < 0.5 * SIGNIFICANT * noise {
        return Reading::Below((SIGNIFICANT * noise / level.norm()).acosh());
    }
    // The error of a small ρ hardly matters where large cycles all take the larger entry of its edge.
    let root_error = |edge: &&Edge| {
        0.5 * noise / edge.root.norm_sqr().max(edge.largest_sum * sum.norm()).max(noise)
    };
    let cosh = sum / level;
    let blur = noise / level.norm() + cosh.norm() * edges.iter().map(root_error).sum::<f64>();
    let sinh = (cosh * cosh - 1.0).sqrt();
    // Of the two roots, the larger has no cancellation.
    let larger = if (cosh * sinh.conj()).re >= 0.0 { cosh + sinh } else { cosh - sinh };
    // Near a double root, the error is the square root of the blur.
    let variance = blur * blur / (sinh.norm_sqr() + blur) + LEAST_VARIANCE;
    Reading::Near {
        value: larger.ln(),
        variance,
        is_ambiguous: sinh.norm_sqr() > 2.0 * blur.min(1.0),
    }
}

/// The cycles are equal, so only their sign is news.
fn symmetric_reading(sum: Complex64, edges: [&Edge; 3], noise: f64) -> Reading {
    if sum.norm() < 0.5 * SIGNIFICANT * noise {
        return Reading::Below(f64::INFINITY);
    }
    let is_negated = (sum * level_sum(edges).conj()).re < 0.0;
    let value = Complex64::new(0.0, if is_negated { PI } else { 0.0 });
    let variance = (noise / sum.norm()).powi(2) + LEAST_VARIANCE;
    Reading::Near { value, variance, is_ambiguous: false }
}
