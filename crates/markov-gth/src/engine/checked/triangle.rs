//! The parts of a scaled system below and above its diagonal, and the sweep through each.

use matrix_kit::engine::memory::room_for;

use crate::engine::checked::Scaled;

/// One part, with its rows in the order of its sweep.
pub(super) struct Triangle {
    is_upper: bool,
    lengths: Vec<u32>,
    cols: Vec<u32>,
    weights: Vec<f64>,
}

impl Triangle {
    pub(super) fn new(system: &Scaled, is_upper: bool) -> Self {
        let (p, n) = (system.p, system.p.n());
        let room = p.cols.len();
        let mut part =
            Self { is_upper, lengths: room_for(n), cols: room_for(room), weights: room_for(room) };
        for i in (0..n).map(|step| if is_upper { n - 1 - step } else { step }) {
            let start = part.cols.len();
            for (j, entry) in p.arcs(i).filter(|&(j, _)| j != i && (j > i) == is_upper) {
                part.cols.push(j as u32);
                part.weights.push(system.weights[entry]);
            }
            part.lengths.push((part.cols.len() - start) as u32);
        }
        part
    }

    /// Replaces x by `(I - T)⁻¹ x`.
    pub(super) fn solve(&self, x: &mut [f64]) {
        let (mut cols, mut weights) = (&self.cols[..], &self.weights[..]);
        for (step, &length) in self.lengths.iter().enumerate() {
            let i = if self.is_upper { x.len() - 1 - step } else { step };
            let (own_cols, own_weights);
            ((own_cols, cols), (own_weights, weights)) =
                (cols.split_at(length as usize), weights.split_at(length as usize));
            x[i] += Scaled::gather(own_weights, own_cols, x);
        }
    }
}
