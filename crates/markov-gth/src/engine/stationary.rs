//! The steps to the stationary vector of a closed class.

use std::sync::Arc;

use matrix_kit::engine::memory::filled;
use matrix_kit::engine::num::Wide;
use matrix_kit::engine::sparse::{Side, SparseMatrix};
use matrix_kit::engine::verified::ULP;
use matrix_kit::{Control, Error, Result};

use super::{Band, Diagonal, Factors, Plan};

/// The slacks of a chain that leaves at one vertex. Any rate does, and this one is on the scale of
/// the others.
fn leaving_at(p: &SparseMatrix, vertex: usize) -> Vec<Wide> {
    let mut slacks = filled(Wide::ZERO, p.n());
    slacks[vertex] = p.weights[p.row(vertex)].iter().copied().fold(0.0, f64::max).into();
    slacks
}

/// The vector up to a factor, within the bound of the plan. That must have the transitions in its rows.
///
/// Let the chain leave at one vertex, and start it there. The mean times that it spends in the
/// vertices are then in the stationary proportions.
pub fn eliminate(p: &SparseMatrix, plan: &Arc<Plan>, control: &Control) -> Result<Vec<Wide>> {
    eliminate_widening_if(true, p, plan, control)?.ok_or(Error::Singular)
}

/// The same, or none as for [`Factors::widening_if`].
pub fn eliminate_widening_if(
    may_widen: bool,
    p: &SparseMatrix,
    plan: &Arc<Plan>,
    control: &Control,
) -> Result<Option<Vec<Wide>>> {
    let weight = |entry: usize| Wide::from(p.weights[entry]);
    let slacks = leaving_at(p, plan.last());
    let factors =
        Factors::widening_if(may_widen, plan, p, &weight, Diagonal::Slack(&slacks), control)?;
    let mut start = slacks;
    start[plan.last()] = Wide::ONE;
    Ok(factors.map(|factors| factors.solve_transposed(&start)))
}

/// The same for a narrow band, with its bound.
pub fn eliminate_band(
    p: &SparseMatrix,
    reach: usize,
    control: &Control,
) -> Result<(Vec<Wide>, f64)> {
    let band = Band::new(p, reach, leaving_at(p, p.n() - 1), control)?;
    Ok((band.last_row_of_inverse(), band.error_bound()))
}

/// The chain of the jumps alone. An iteration on that does not depend on how long each vertex waits.
pub struct Jumps {
    /// Each is within four roundings of the true probability.
    pub probabilities: SparseMatrix,
    rates: Vec<f64>,
}

impl Jumps {
    /// What [`times`](Self::times) adds to the relative error.
    pub const ERROR: f64 = 3.0 * ULP;

    /// From a class that has its transitions in its columns, as the jumps then have.
    pub fn new(p: &SparseMatrix, control: &Control) -> Result<Self> {
        let rates = p.sums(Side::Columns, |i, j| i != j);
        let arcs = (0..p.n()).flat_map(|i| p.arcs(i).map(move |(j, k)| (i, j, k)));
        let share =
            |(i, j, k): (usize, usize, usize)| (i != j).then(|| (i, j, p.weights[k] / rates[j]));
        if !arcs.clone().filter_map(share).all(|jump| jump.2.is_normal()) {
            return Err(Error::NotConverged { what: "the vector of a class" });
        }
        let probabilities = SparseMatrix::new(p.n(), arcs.filter_map(share), control)?;
        Ok(Self { probabilities, rates })
    }

    /// The stationary vector of the class, from that of the jumps.
    pub fn times(&self, visits: &[Wide]) -> Vec<Wide> {
        visits.iter().zip(&self.rates).map(|(&visits, &rate)| visits / rate.into()).collect()
    }
}
