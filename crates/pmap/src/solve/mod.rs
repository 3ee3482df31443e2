//! The principal minor assignment problem.

mod answer;
mod cycles;
mod demand;
mod doubles;
mod general;
mod propose;
mod range;
mod residues;
mod search;
mod shift;
mod table_entry;
mod tidy;
mod triangles;

use matrix_kit::{Error, Exact, Rational, Result};
use ndarray::Array2;
use num_complex::Complex64;

pub use answer::{Assignment, Conflict, Solution, SolveOptions};
pub use demand::{solve_doubles_on_demand, solve_on_demand};
pub use doubles::{solve_doubles, solve_doubles_with};
use range::Exponents;
use search::{End, Problem};

use crate::Table;

/// So many primes must each find a solution, before a table with no rational one is solved in doubles.
const PRIMES: usize = 3;

/// A matrix with these exact principal minors, or a proof that there is none.
///
/// The matrix is rational whenever a rational one exists. Otherwise it is in doubles, and real if a
/// real one exists. It is checked against every minor of the table. A table up to order 3 is enough
/// for a dense generic matrix. One with zeros is found too, but that table may leave its larger minors open.
/// The matrix may then be irrational or complex, although another is not.
///
/// # Errors
/// [`Error::NotFinite`], with the position of the minor as its row. [`Error::Range`] if the matrix
/// has to be in doubles and an entry is beyond their range.
///
/// # Complexity
/// A few times that of computing the table. A conflict takes up to n more solutions of parts of it.
///
/// # Reference
/// The problem is that of Griffin and Tsatsomeros, whose own method is in [`paper`](crate::paper).
/// This one follows an idea of Aravind, Chatterjee, Ghosh, Gurjar, Raj and Saha (arXiv:2603.04255).
///
/// ```
/// // Fourteen zeros and a determinant of -1: a cycle of length 4.
/// let table = pmap::Table::new([vec![0; 14], vec![-1]].concat(), None)?;
/// let solution = pmap::solve(&table)?.ok().unwrap();
/// assert_eq!(solution.real().unwrap().sum(), 4.0);
/// # Ok::<(), pmap::Error>(())
/// ```
pub fn solve<T: Exact>(table: &Table<T>) -> Result<Assignment> {
    solve_with(table, &SolveOptions::new())
}

/// [`solve`] with [`SolveOptions`].
pub fn solve_with<T: Exact>(table: &Table<T>, options: &SolveOptions) -> Result<Assignment> {
    check_options(options)?;
    let bytes = table.values().len() as u128 * size_of::<Rational>() as u128;
    options.control.afford("the minors as fractions", bytes)?;
    solve_rationals(table.try_map(Exact::to_exact)?, options)
}

fn solve_rationals(table: Table<Rational>, options: &SolveOptions) -> Result<Assignment> {
    match decide(&table, options)? {
        Decision::Rational(a) => Ok(Assignment::Solved(Solution::rational(&a))),
        Decision::Refuted => Ok(Assignment::Impossible(narrow(table, options)?)),
        Decision::GaveUp => Ok(Assignment::NotFound { closest: None }),
        Decision::NeedsRoots(known) => in_doubles(&table, known, options),
    }
}

/// For a table whose solution needs roots.
fn in_doubles(
    table: &Table<Rational>,
    known: Option<Array2<Complex64>>,
    options: &SolveOptions,
) -> Result<Assignment> {
    let Some(exponents) = Exponents::of(table, &options.control)? else {
        return doubles::solve_from(&table.map(Rational::to_f64), known, options);
    };
    // What is known may have been rounded to nothing.
    let table = exponents.lowered(table);
    let known =
        if let Decision::NeedsRoots(known) = decide(&table, options)? { known } else { None };
    match doubles::solve_from(&table.map(Rational::to_f64), known, options)? {
        Assignment::Solved(solution) => exponents.restored(solution).map(Assignment::Solved),
        other => Ok(other),
    }
}

fn check_options(options: &SolveOptions) -> Result<()> {
    let error = Error::Argument { name: "the tolerance", expected: "at least 0 and below 1" };
    (0.0..1.0).contains(&options.tolerance).then_some(()).ok_or(error)
}

/// What exact arithmetic says about a table.
enum Decision {
    /// This matrix is of the kind that was asked for.
    Rational(Array2<Rational>),
    /// It is proved that there is a solution, or there is one modulo each prime. Here is its rounding, if known.
    NeedsRoots(Option<Array2<Complex64>>),
    Refuted,
    GaveUp,
}

fn decide(table: &Table<Rational>, options: &SolveOptions) -> Result<Decision> {
    let known = match general::solve(table, options, &tidy::exact, &mut None)? {
        End::Found(a) if !options.symmetric || a.t() == a => return Ok(Decision::Rational(a)),
        // It lacks only the roots that make it symmetric.
        End::Found(a) => Some(a.map(|x| x.to_f64().into())),
        End::Refuted => return Ok(Decision::Refuted),
        End::GaveUp => return Ok(Decision::GaveUp),
        End::Irrational | End::Unrooted => match by_surds(table, options)? {
            None => None,
            proved => return Ok(Decision::NeedsRoots(proved)),
        },
    };
    for residues in residues::reductions(table).take(PRIMES) {
        match general::solve(&residues, options, &|a| a, &mut None)? {
            End::Found(_) | End::Unrooted => {}
            End::Refuted => return Ok(Decision::Refuted),
            End::Irrational | End::GaveUp => return Ok(Decision::GaveUp),
        }
    }
    Ok(Decision::NeedsRoots(known))
}

/// A solution, if the table ends at order 3 and its matrix has a zero. A dense one is quicker modulo the primes.
fn by_surds(table: &Table<Rational>, options: &SolveOptions) -> Result<Option<Array2<Complex64>>> {
    let n = table.n();
    let minor = |set: &[usize]| table.get(set).expect("the set is in the table").clone();
    let has_zero = |j: usize| (0..j).any(|i| minor(&[i]) * minor(&[j]) == minor(&[i, j]));
    if table.max_order() != 3 || n == 3 || !(0..n).any(has_zero) {
        return Ok(None);
    }
    let symmetric = options.symmetric;
    let problem =
        Problem { n, minor: &minor, order: 3, reach: n, symmetric, noise: 0.0, tolerance: 0.0 };
    triangles::solve_by_surds(&problem, &options.control)
}

/// Leaves out indices of a refuted table, for as long as it stays refuted.
fn narrow(mut table: Table<Rational>, options: &SolveOptions) -> Result<Conflict> {
    let mut indices: Vec<usize> = (0..table.n()).collect();
    for k in (0..table.n()).rev() {
        let smaller = table.restricted(&Vec::from_iter((0..table.n()).filter(|&i| i != k)));
        if let Decision::Refuted = decide(&smaller, options)? {
            table = smaller;
            indices.remove(k);
        }
    }
    Ok(Conflict { indices })
}
