//! A matrix with zeros, from its minors up to order 3.
//!
//! Those give the product `p_ij = a_ij a_ji` of each pair, and the sum of the two cycles round each triangle.
//! An edge i < j has one unknown x, with `a_ij = x` and `a_ji = p_ij / x`. If it leads one way only, p stands
//! in as 1, and one of those two entries is zero instead.
//!
//! A triangle then leaves two values for `x_ij x_jk / x_ik`, one for each way round. Those equations are
//! linear in the exponents, so an elimination tells which choices of values agree, and then gives each x.
//!
//! The choice is NP-hard, since a closed surface of triangles can pose any partition of a product. So faces are
//! first tied to each other wherever that is forced, then by a guess, and what is left is searched.

mod beam;
mod bonds;
mod choice;
mod complex;
mod linear;
mod middle;
mod narrowing;
mod product;
mod relations;
mod ties;
mod valuations;

use matrix_kit::{Control, Result};
use ndarray::Array2;

use super::cycles::Cycles;
use super::search::{End, Problem};
use crate::scalar::Scalar;
use complex::{Complex, Condition};
use narrowing::Narrowing;
use relations::Relations;

/// Offers `accept` the matrices with the minors of orders 1 to 3, until it ends the search. In doubles the
/// table must be balanced. Nothing is ever refuted.
pub(super) fn solve<F: Scalar>(
    problem: &Problem<F>,
    control: &Control,
    mut accept: impl FnMut(Array2<F>) -> Result<Option<End<F>>>,
) -> Result<End<F>> {
    let cycles = Cycles::new(problem.n, problem.minor);
    let Some(mut complex) = Complex::new(&cycles, problem, control)? else {
        return Ok(End::Irrational);
    };
    if complex.faces.iter().any(|face| face.values.is_empty()) {
        return Ok(End::GaveUp);
    }
    let sides = complex.faces.iter().map(|face| face.sides);
    let Some(mut relations) = Relations::of(sides, complex.edges.len(), control)? else {
        return Ok(End::GaveUp);
    };
    complex.conditions.extend(relations.among_faces.drain(..).map(Condition::Closes));

    // A root keeps the matrix symmetric if it can be, but might make one in doubles complex.
    let start = |edge: usize| {
        let root = (F::EXACT || problem.symmetric).then(|| complex.edges[edge].product.root());
        root.flatten().unwrap_or_else(F::one)
    };
    let mut offer = |chosen: &[usize]| {
        let values = complex.faces.iter().zip(chosen).map(|(face, &k)| face.values[k].clone());
        match relations.solve(values.collect(), start) {
            Some(unknowns) => accept(complex.matrix(&cycles, &unknowns, &|face| chosen[face])),
            None => Ok(Some(if problem.order == 3 { End::Unrooted } else { End::GaveUp })),
        }
    };

    let Some(forced) = Narrowing::forced(&complex, control)? else { return Ok(End::GaveUp) };
    for narrowing in forced.attempts()? {
        if let Some(end) = narrowing.search(&mut offer)? {
            return Ok(end);
        }
    }
    Ok(End::GaveUp)
}
