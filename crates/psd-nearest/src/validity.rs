//! The proof that a candidate is valid.

use matrix_kit::engine::verified::ULP;
use matrix_kit::{Exact, Rational, Result};
use ndarray::Array2;
use psd_cholesky::engine::{Dense, Entries, Mirror, Part, decide, is_clearly_definite};

use crate::candidate::Candidate;
use crate::problem::Problem;

/// A candidate less its floor.
struct Lowered<'a> {
    candidate: &'a Candidate,
    diagonal: Vec<Rational>,
}

impl Entries for Lowered<'_> {
    fn n(&self) -> usize {
        self.diagonal.len()
    }

    fn double(&self, i: usize, j: usize) -> f64 {
        if i == j { self.diagonal[i].to_f64() } else { self.candidate.doubles[(j, i)] }
    }

    fn exact(&self, i: usize, j: usize) -> Rational {
        if i == j { self.diagonal[i].clone() } else { exact(self.double(i, j)) }
    }
}

fn exact(x: f64) -> Rational {
    x.to_exact().expect("it is finite")
}

/// Whether its least eigenvalue is above the floor, by one factorization in doubles.
///
/// That proof allows each entry off the diagonal four roundings, and the diagonal is lowered by as many.
/// So it holds for the doubles, for their shortest decimals, and for the exact entries.
pub(crate) fn is_above_floor(candidate: &Candidate, problem: &Problem) -> Result<bool> {
    if !candidate.doubles.is_all_finite() {
        return Ok(false);
    }
    let lowered = |i: usize| {
        let x = candidate.doubles[(i, i)];
        let size = if problem.options.free_diagonal { problem.unit() } else { x };
        exact(x) - exact(size) * exact(problem.floor) - exact(2.0 * ULP * x.abs())
    };
    let entries = Lowered { candidate, diagonal: (0..problem.n).map(lowered).collect() };
    is_clearly_definite(&Part::whole(&entries), &problem.options.control)
}

/// The shortest decimal that gives a double.
fn shortest_decimal(x: f64) -> Rational {
    let text = format!("{x:e}");
    let (digits, exponent) = text.split_once('e').expect("it has an exponent");
    let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
    let significand =
        Rational::from(digits.replace('.', "").parse::<i64>().expect("it has at most 17 digits"));
    let exponent = exponent.parse::<i32>().expect("it is an integer") - places;
    let power = Rational::from(10).pow(exponent.unsigned_abs());
    if exponent < 0 { significand / power } else { significand * power }
}

/// Whether the given matrix is positive semidefinite, also in each form in which it is given back.
pub(crate) fn is_semidefinite(problem: &Problem) -> Result<bool> {
    let holds = |entry: &dyn Fn(usize, usize) -> Rational| {
        let a = Array2::from_shape_fn((problem.n, problem.n), |(i, j)| entry(i, j));
        let entries = Dense::new(&a, Mirror::Equal);
        Ok(decide(&Part::whole(&entries), &problem.options.control)?.nullity().is_some())
    };
    Ok(holds(&|i, j| exact(problem.doubles[(i, j)]))?
        && holds(&|i, j| shortest_decimal(problem.doubles[(i, j)]))?
        && (problem.are_doubles || holds(&|i, j| problem.exact(i, j))?))
}
