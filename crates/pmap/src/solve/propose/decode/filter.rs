//! The covariance of the tilts, and the order of the triangles that it suggests.

use matrix_kit::engine::num::Random;
use matrix_kit::{Control, Result};
use ndarray::{Array1, Array2};

use super::model::{Face, Model, Reading};
use super::surfaces::Surfaces;

/// A sum of tilts with a smaller variance counts as known.
const KNOWN: f64 = 0.05;

/// The reading of one triangle.
pub(super) struct Step {
    pub(super) face: usize,
    /// That of the difference between the reading and its prediction.
    pub(super) variance: f64,
    /// The part of that difference by which each tilt moves. It is empty if the reading adds little.
    pub(super) gain: Vec<f64>,
}

pub(super) struct Filter {
    covariance: Array2<f64>,
}

impl Filter {
    pub(super) fn new(model: &Model, random: &mut Random, control: &Control) -> Result<Self> {
        let edges = model.edges.len();
        control.afford("the filter", (8 * edges * (2 * edges + model.faces.len())) as u128)?;
        let priors = model.edges.iter().map(|edge| edge.prior() * (1.0 + random.unit()));
        Ok(Self { covariance: Array2::from_diag(&Array1::from_iter(priors)) })
    }

    /// Reads all triangles. A sign that cannot be tested at once doubles the beam, so those are put off, and then
    /// taken one surface at a time.
    pub(super) fn read_all(
        &mut self,
        model: &Model,
        random: &mut Random,
        control: &Control,
    ) -> Result<Vec<Step>> {
        let sharp_sides = |face: &Face| match face.reading {
            Reading::Near { variance, .. } if variance < KNOWN => Some(face.sides),
            _ => None,
        };
        let faces = Vec::from_iter(model.faces.iter().map(sharp_sides));
        let mut surfaces = Surfaces::among(&faces, model.edges.len());
        let mut waiting = Vec::from_iter(0..faces.len());
        let mut steps = Vec::new();
        while !waiting.is_empty() {
            control.report("ordering the triangles", steps.len() as f64 / faces.len() as f64)?;
            let doubt = |face: &usize| self.doubt(&model.faces[*face]);
            let surest = |x: &usize, y: &usize| doubt(x).total_cmp(&doubt(y));
            let free = waiting.iter().copied().filter(|&face| self.is_free(&model.faces[face]));
            let next = match free.min_by(surest) {
                Some(face) => vec![face],
                None => match surfaces.nearly_closed(random) {
                    Some(surface) => surface,
                    None => Vec::from_iter(waiting.iter().copied().min_by(surest)),
                },
            };
            waiting.retain(|face| !next.contains(face));
            for face in next {
                surfaces.mark_as_read(face);
                steps.push(self.read(face, model));
            }
        }
        Ok(steps)
    }

    /// Whether a triangle can be read now without doubling the beam.
    fn is_free(&self, face: &Face) -> bool {
        match face.reading {
            Reading::Near { is_ambiguous: false, variance, .. } if variance < KNOWN => true,
            _ => self.variance(face.sides) < KNOWN,
        }
    }

    /// The variance of the difference between a reading and its prediction. A bound teaches nothing, so it comes last.
    fn doubt(&self, face: &Face) -> f64 {
        match face.reading {
            Reading::Near { variance, .. } => self.variance(face.sides) + variance,
            Reading::Below(_) if self.is_free(face) => 0.0,
            Reading::Below(_) => f64::MAX,
        }
    }

    /// Takes each tilt that is still unknown as read. Returns those edges with their gains.
    pub(super) fn fix_free_edges(&mut self, control: &Control) -> Result<Vec<(usize, Vec<f64>)>> {
        let mut fixed = Vec::new();
        for edge in 0..self.covariance.nrows() {
            control.check()?;
            let variance = self.covariance[[edge, edge]];
            if variance > KNOWN {
                fixed.push((edge, self.learn(self.covariance.row(edge).to_owned(), variance)));
            }
        }
        Ok(fixed)
    }

    /// That of the tilts round a triangle.
    fn variance(&self, [i, j, k]: [usize; 3]) -> f64 {
        let c = &self.covariance;
        let sum = c[[i, i]] + c[[j, j]] + c[[k, k]] + 2.0 * (c[[i, j]] - c[[i, k]] - c[[j, k]]);
        sum.max(0.0)
    }

    fn read(&mut self, face: usize, model: &Model) -> Step {
        let sides @ [i, j, k] = model.faces[face].sides;
        let predicted = self.variance(sides);
        let Reading::Near { variance: own, .. } = model.faces[face].reading else {
            return Step { face, variance: predicted + KNOWN, gain: Vec::new() };
        };
        let variance = predicted + own;
        if predicted < 0.3 * own {
            return Step { face, variance, gain: Vec::new() };
        }
        let c = &self.covariance;
        Step { face, variance, gain: self.learn(&c.row(i) + &c.row(j) - c.row(k), variance) }
    }

    /// The gain of a reading with this variance, and with these covariances with the tilts.
    fn learn(&mut self, shared: Array1<f64>, variance: f64) -> Vec<f64> {
        let gain = &shared / variance;
        for (mut row, &gain) in self.covariance.rows_mut().into_iter().zip(&gain) {
            if gain != 0.0 {
                row.scaled_add(-gain, &shared);
            }
        }
        gain.to_vec()
    }
}
