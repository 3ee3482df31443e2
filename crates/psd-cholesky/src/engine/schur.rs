//! A sparse matrix that is clearly definite but for a few rows, such as a Laplacian with rounded weights.
//!
//! Let B be the block on the other rows, with no eigenvalue below μ. Let X be the identity on the few rows,
//! and anything on the others, where `A X` leaves the residual R. The Schur complement of B is then
//! `Xᵀ A X - Rᵀ B⁻¹ R`. So it lies between `Xᵀ A X` and that less `|R|² / μ`. Refinement makes R small.

use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::engine::verified::raised_dot;
use matrix_kit::{Control, Exact, Rational, Result};
use ndarray::Array2;
use num_traits::Zero;

use super::part::{Part, Scaled};
use super::sparse::Solver;

const MOST_ROWS: usize = 4;
const MOST_REFINEMENTS: usize = 6;

/// `Xᵀ A X` for the scaled matrix, and how much the complement may lie below it.
pub(super) struct Enclosure {
    pub(super) columns: Vec<Vec<Rational>>,
    pub(super) form: Array2<Rational>,
    pub(super) doubt: Rational,
}

/// The exact product of a scaled sparse matrix and a vector.
fn product(a: &Scaled, x: &[Rational], control: &Control) -> Result<Vec<Rational>> {
    let unscaled =
        Vec::from_iter(x.iter().zip(&a.halves).map(|(x, half)| x.times_power_of_two(-half)));
    let row = |i: usize| {
        control.check()?;
        let terms = a
            .part
            .neighbours(i)
            .chain([i])
            .filter(|&j| !x[j].is_zero())
            .map(|j| a.part.exact(i, j) * &unscaled[j]);
        Ok(terms.sum::<Rational>().times_power_of_two(-a.halves[i]))
    };
    (0..a.n()).into_par_iter().with_min_len(256).shared().map(row).collect()
}

/// Gives ever closer enclosures to `decide`, until that has an answer.
pub(super) fn enclose<T>(
    part: &Part,
    decide: &dyn Fn(Enclosure) -> Result<Option<T>>,
    control: &Control,
) -> Result<Option<T>> {
    let (mut others, mut few) = (Vec::from_iter(0..part.n()), Vec::new());
    let solver = loop {
        match Solver::new(&Scaled::new(&part.select(&others)), control)? {
            Ok(solver) => break solver,
            Err(_) if few.len() == MOST_ROWS => return Ok(None),
            Err(row) => few.push(others.remove(row)),
        }
    };
    let (a, least) =
        (Scaled::new(part), solver.least_eigenvalue().to_exact().expect("it is finite"));
    let unit =
        |&row: &usize| Vec::from_iter((0..a.n()).map(|i| Rational::from(u8::from(i == row))));
    let mut columns = Vec::from_iter(few.iter().map(unit));
    for _ in 0..=MOST_REFINEMENTS {
        let images: Vec<_> =
            columns.iter().map(|x| product(&a, x, control)).collect::<Result<_>>()?;
        let dot =
            |(i, j): (usize, usize)| columns[i].iter().zip(&images[j]).map(|(x, y)| x * y).sum();
        let squares =
            images.iter().flat_map(|image| others.iter().map(|&i| image[i].to_f64().powi(2)));
        let Some(squares) = raised_dot(squares.sum(), few.len() * a.n()).to_exact() else { break };
        let form = Array2::from_shape_fn((few.len(), few.len()), dot);
        if let Some(answer) =
            decide(Enclosure { columns: columns.clone(), form, doubt: squares / &least })?
        {
            return Ok(Some(answer));
        }
        for (x, image) in columns.iter_mut().zip(&images) {
            let mut step = Vec::from_iter(others.iter().map(|&i| image[i].to_f64()));
            solver.solve(&mut step);
            for (&i, step) in others.iter().zip(step) {
                x[i] = &x[i] - step.to_exact().unwrap_or_default();
            }
        }
    }
    Ok(None)
}
