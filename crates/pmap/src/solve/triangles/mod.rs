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

pub(crate) mod choice;
pub(crate) mod complex;
pub(crate) mod factor;
pub(crate) mod linear;
pub(crate) mod middle;
pub(crate) mod narrowing;
pub(crate) mod product;
mod relations;
mod surd;
pub(crate) mod ties;
mod valuations;

use matrix_kit::{Control, Rational, Result};
use ndarray::Array2;
use num_complex::Complex64;
use principal_minors::engine::scalar::{Scalar, times};

use super::cycles::Cycles;
use super::search::{End, Problem};
use complex::{Complex, Condition};
use factor::Over;
pub(crate) use factor::{Arithmetic, Factor, Turn};
use narrowing::Narrowing;
use relations::Relations;
use surd::Surd;

/// Offers `accept` the matrices with the minors of orders 1 to 3, until it ends the search. In doubles the
/// table must be balanced. Nothing is ever refuted.
pub(crate) fn solve<F: Scalar + Factor>(
    problem: &Problem<F>,
    control: &Control,
    accept: impl FnMut(Array2<F>) -> Result<Option<End<F>>>,
) -> Result<End<F>> {
    solve_in(problem, F::clone, control, accept)
}

/// A matrix in doubles for exact minors of orders 1 to 3, whose roots may be irrational. Its relations are
/// checked exactly, which proves that it is the rounding of a solution.
pub(crate) fn solve_by_surds(
    problem: &Problem<Rational>,
    control: &Control,
) -> Result<Option<Array2<Complex64>>> {
    let end = solve_in(problem, Surd::to_complex, control, |a| Ok(Some(End::Found(a))))?;
    Ok(if let End::Found(a) = end { Some(a) } else { None })
}

/// The table has numbers in F, and the faces choose among values in V. The matrix has their images in G.
fn solve_in<F: Scalar, V: Over<F>, G: Scalar>(
    problem: &Problem<F>,
    image: impl Fn(&V) -> G,
    control: &Control,
    mut accept: impl FnMut(Array2<G>) -> Result<Option<End<G>>>,
) -> Result<End<G>> {
    let cycles = Cycles::new(problem.n, problem.minor);
    let Some(mut complex) = Complex::<V>::new(&cycles, problem, control)? else {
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

    let entry = |x: F| if x.is_zero() { G::zero() } else { image(&x.into()) };
    let diagonal = cycles.diagonal().mapv(entry);
    let products = Vec::from_iter(complex.edges.iter().map(|edge| entry(edge.product(&cycles))));
    // Each edge is measured in a root of its product, so that long products stay in the range of doubles. The true
    // root keeps the matrix symmetric if it can be, but might make one in doubles complex.
    let units = Vec::from_iter(products.iter().map(|product| {
        let square =
            if G::EXACT || problem.symmetric { product.clone() } else { product.modulus() };
        square.root().unwrap_or_else(G::one)
    }));
    let mut offer = |chosen: &[usize]| {
        let values = complex.faces.iter().zip(chosen).map(|(face, &k)| {
            let [first, second, third] = face.sides.map(|side| &units[side]);
            times([&image(&face.values[k]), third]) / times([first, second])
        });
        let mut values = Vec::from_iter(values);
        for condition in complex.conditions.iter().filter(|_| !F::EXACT) {
            match condition {
                // Only so long a relation is left with a miss beyond the noise.
                Condition::Closes(powers) if powers.len() > middle::MOST_CLASSES => {
                    relations::spread_miss(powers, &mut values);
                }
                _ => {}
            }
        }
        match relations.solve(values) {
            Some(multiples) => {
                let unknowns =
                    Vec::from_iter(multiples.iter().zip(&units).map(|(x, y)| times([x, y])));
                accept(complex.matrix(&diagonal, [&products, &unknowns], &|face| chosen[face]))
            }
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
