//! The principal minor assignment problem.

mod answer;
mod cycles;
mod demand;
mod doubles;
mod fit;
mod general;
mod given;
mod growth;
mod residues;
mod search;
mod shift;
mod tidy;
mod triangles;

use matrix_kit::{Error, Exact, Rational, Result};

pub use answer::{Assignment, Conflict, Solution, SolveOptions};
pub use demand::{solve_doubles_on_demand, solve_on_demand};
pub use doubles::{solve_doubles, solve_doubles_with};
use search::End;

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
/// has to be in doubles and a minor is beyond their range.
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
    let table = table.try_map(Exact::to_exact)?;
    match decide(&table, options)? {
        End::Found(a) if !options.symmetric || a.t() == a => {
            Ok(Assignment::Solved(Solution::rational(&a)))
        }
        End::Refuted => Ok(Assignment::Impossible(narrow(table, options)?)),
        End::GaveUp => Ok(Assignment::NotFound { closest: None }),
        end => {
            let doubles = table.try_map(|x| Some(x.to_f64()).filter(|x| x.is_finite()));
            let doubles = doubles.map_err(|_| Error::Range { what: "a minor" })?;
            // A rational matrix lacks only the roots that make it symmetric.
            let known =
                if let End::Found(a) = end { Some(a.map(|x| x.to_f64().into())) } else { None };
            doubles::solve_from(&doubles, known, options)
        }
    }
}

fn check_options(options: &SolveOptions) -> Result<()> {
    let error = Error::Argument { name: "the tolerance", expected: "at least 0 and below 1" };
    (0.0..1.0).contains(&options.tolerance).then_some(()).ok_or(error)
}

/// The exact solver. If it ends without a matrix of the kind that was asked for, but leaves hope for one in
/// doubles, then there is a solution modulo each prime.
fn decide(table: &Table<Rational>, options: &SolveOptions) -> Result<End<Rational>> {
    let end = general::solve(table, options, &tidy::exact, &mut None)?;
    let needs_roots = match &end {
        End::Found(a) => options.symmetric && a.t() != a,
        End::Irrational | End::Unrooted => true,
        End::Refuted | End::GaveUp => false,
    };
    if !needs_roots {
        return Ok(end);
    }
    for residues in residues::reductions(table).take(PRIMES) {
        match general::solve(&residues, options, &|a| a, &mut None)? {
            End::Found(_) | End::Unrooted => {}
            End::Refuted => return Ok(End::Refuted),
            End::Irrational | End::GaveUp => return Ok(End::GaveUp),
        }
    }
    Ok(end)
}

/// Leaves out indices of a refuted table, for as long as it stays refuted.
fn narrow(mut table: Table<Rational>, options: &SolveOptions) -> Result<Conflict> {
    let mut indices: Vec<usize> = (0..table.n()).collect();
    for k in (0..table.n()).rev() {
        let smaller = table.restricted(&Vec::from_iter((0..table.n()).filter(|&i| i != k)));
        if let End::Refuted = decide(&smaller, options)? {
            table = smaller;
            indices.remove(k);
        }
    }
    Ok(Conflict { indices })
}
