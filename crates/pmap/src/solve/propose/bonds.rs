//! Which neighbouring faces of an exact table are likely to choose alike. It proves nothing.
//!
//! The ratio of a face's two values is the product of `a_ij / a_ji` round it, or its inverse. Two faces with a
//! common side share that factor, and seldom a large one by chance.

use std::cmp::Reverse;

use matrix_kit::{Control, Result};

use crate::solve::triangles::complex::Complex;
use crate::solve::triangles::factor::Factor;

pub(crate) struct Bond {
    pub(crate) faces: [usize; 2],
    /// Whether their choices seem to differ.
    pub(crate) differ: bool,
    /// The bits that cancel if so, beyond those that cancel if not.
    strength: usize,
}

/// Those among some faces with two values, the strongest first.
pub(crate) fn among<F: Factor>(
    faces: impl IntoIterator<Item = usize>,
    complex: &Complex<F>,
    control: &Control,
) -> Result<Vec<Bond>> {
    // For each edge its faces, with their ratios turned so that the edge is passed upwards.
    let mut at_edges = vec![Vec::<(usize, F)>::new(); complex.edges.len()];
    let mut bonds = Vec::new();
    for face in faces {
        control.check()?;
        let [first, second] = &complex.faces[face].values[..] else { continue };
        let ratio = first.clone() / second.clone();
        let turned = [ratio.clone(), ratio.clone(), F::one() / ratio];
        for (edge, ratio) in complex.faces[face].sides.into_iter().zip(turned) {
            for (other, other_ratio) in &at_edges[edge] {
                let if_alike = (ratio.clone() / other_ratio.clone()).height();
                let if_not = (ratio.clone() * other_ratio.clone()).height();
                let strength = if_alike.abs_diff(if_not);
                bonds.push(Bond { faces: [*other, face], differ: if_not < if_alike, strength });
            }
            at_edges[edge].push((face, ratio));
        }
    }
    bonds.sort_by_key(|bond| Reverse(bond.strength));
    Ok(bonds)
}
