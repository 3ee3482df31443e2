//! The nearest matrix, as one problem for Newton's method or as a sequence of them.
//!
//! If all entries are known, the centre is the given matrix, and only limited entries need a multiplier.
//! A missing entry must cost nothing, so there the centre moves to each result, with ever less pull: that
//! is the proximal point method.

use faer::Mat;
use matrix_kit::Result;
use matrix_kit::engine::verified::ULP;

use super::newton::Dual;
use super::places::Places;
use crate::dense::{NOT_CONVERGED, eigenvalues};
use crate::problem::{Problem, Role, triangle};

const MOST_CENTRES: usize = 60;
const MOST_SIGMA: f64 = 1e4;
const MOST_RAISES: usize = 60;

/// The centre has settled once it pulls with no more than this.
const SETTLED: f64 = 1e-10;

pub(crate) struct Proposal {
    /// On the scale of correlations.
    pub(crate) matrix: Mat<f64>,
    /// The B of the bound on the distance.
    pub(crate) dual: Mat<f64>,
}

pub(crate) struct Nearest<'a> {
    problem: &'a Problem<'a>,
    dual: Dual,
    y: Vec<f64>,
    /// What a proof in doubles needs above the floor, with room for the error of the iteration.
    margin: f64,
    raises: usize,
    /// What the last candidate lacked.
    lack: f64,
}

impl<'a> Nearest<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        let (n, has_missing) = (problem.n, problem.has_missing());
        let has_multiplier = |&(i, j): &(usize, usize)| match has_missing {
            true => problem.role(i, j) != Role::Missing,
            false => problem.reach(i, j).is_finite(),
        };
        let places = Places { n, list: triangle(n).filter(has_multiplier).collect() };
        let margin = 1e-9 + ULP * n as f64 * (4.0 * n as f64 + 100.0 * problem.largest());
        let dual = Dual {
            centre: Mat::from_fn(n, n, |i, j| problem.scaled(i, j)),
            sigma: 1.0,
            floor: problem.floor + margin,
            targets: places.map(|i, j| problem.scaled(i, j)),
            reaches: places.map(|i, j| problem.reach(i, j)),
            places,
        };
        Self { problem, y: vec![0.0; dual.targets.len()], dual, margin, raises: 0, lack: 0.0 }
    }

    /// A matrix, or what `stop` finds in a dual on the way.
    pub(crate) fn propose<T>(
        &mut self,
        stop: &dyn Fn(&Mat<f64>) -> Option<T>,
    ) -> Result<Result<Proposal, T>> {
        let (control, mut centres) = (&self.problem.options.control, 0);
        loop {
            let point = match self.dual.minimise(
                std::mem::take(&mut self.y),
                self.margin / 4.0,
                stop,
                control,
            )? {
                Ok(point) => point,
                Err(found) => return Ok(Err(found)),
            };
            if self.dual.places.row_norm(&point.gradient) > 100.0 * self.margin {
                return Err(NOT_CONVERGED);
            }
            let matrix = self.dual.matrix(&point);
            let shift = |place: (usize, usize)| (matrix[place] - self.dual.centre[place]).abs();
            let is_settled =
                || triangle(self.problem.n).all(|place| shift(place) <= SETTLED * self.dual.sigma);
            self.y = point.y;
            centres += 1;
            if !self.problem.has_missing() || centres == MOST_CENTRES || is_settled() {
                return Ok(Ok(Proposal { matrix, dual: point.raise }));
            }
            (self.dual.centre, self.dual.sigma) = (matrix, (4.0 * self.dual.sigma).min(MOST_SIGMA));
        }
    }

    /// Raises the floor by a little more than this candidate lacks. Returns whether that may help.
    pub(crate) fn raise_floor(&mut self, candidate: &Mat<f64>) -> Result<bool> {
        let (problem, n) = (self.problem, self.problem.n);
        let scaled = Mat::from_fn(n, n, |i, j| candidate[(i, j)] * problem.factor(i, j));
        let lack = problem.floor + self.margin - eigenvalues(&scaled, None)?[0];
        // Rounding may swallow a step whole, or land on a singular matrix, whose lack says nothing.
        let is_stuck = std::mem::replace(&mut self.lack, lack) == lack || lack < 1e-7;
        let growth = if is_stuck { 1.0 } else { 0.125 };
        let raised = self.dual.floor + (1.1 * lack).max(growth * (self.dual.floor - problem.floor));
        // With a diagonal of ones, the floor must stay below 1.
        self.dual.floor = if problem.options.free_diagonal {
            raised
        } else {
            raised.min((1.0 + self.dual.floor) / 2.0)
        };
        self.raises += 1;
        Ok(self.raises <= MOST_RAISES)
    }
}
