//! The assignment problem in doubles.

use std::any::Any;

use matrix_kit::{Error, Result};
use ndarray::Array2;
use num_complex::Complex64;
use principal_minors::engine::order::advance;

use super::propose::fit::Fitted;
use super::propose::noisy::by_fitting;
use super::propose::symmetric::symmetric_guess;
use super::search::End;
use super::table_entry::Double;
use super::table_entry::Fit;
use super::{Assignment, Solution, SolveOptions, check_options, general, tidy};
use crate::balance::Balance;
use crate::float::Float;
use crate::{Table, residual};

/// What rounding may leave of a minor that should be zero, beside the natural size of its order.
const ROUNDING: f64 = 1e-14;

/// A matrix whose principal minors are these doubles, within a tolerance. It never proves that there
/// is none. Otherwise it is as the exact [`solve`](crate::solve()).
///
/// ```
/// let table = pmap::Table::new(vec![1.0, 2.0, 1.0, 3.0, -22.0, 5.0, -48.0], None)?;
/// let solution = pmap::float::solve(&table)?.ok().unwrap();
/// assert!(solution.real().is_none() && solution.residual() < 1e-14);
/// # Ok::<(), pmap::Error>(())
/// ```
pub fn solve_doubles<T: Float>(table: &Table<T>) -> Result<Assignment> {
    solve_doubles_with(table, &SolveOptions::new())
}

/// [`solve`](crate::float::solve) with [`SolveOptions`].
pub fn solve_doubles_with<T: Float>(
    table: &Table<T>,
    options: &SolveOptions,
) -> Result<Assignment> {
    solve_real_or_complex(table, options)
}

/// Takes a table of either type, so that the solver is compiled here and not in each caller.
fn solve_real_or_complex(table: &dyn Any, options: &SolveOptions) -> Result<Assignment> {
    match table.downcast_ref::<Table<f64>>() {
        Some(real) => solve_from(real, None, options),
        None => {
            solve_from::<Complex64>(table.downcast_ref().expect("it is not real"), None, options)
        }
    }
}

/// The same, but with a matrix to try first.
pub(super) fn solve_from<T: Double>(
    table: &Table<T>,
    known: Option<Array2<Complex64>>,
    options: &SolveOptions,
) -> Result<Assignment> {
    check_options(options)?;
    if let Some(row) = table.values().iter().position(|x| !x.magnitude().is_finite()) {
        return Err(Error::NotFinite { row, col: 0 });
    }
    let first = solve_balanced(table, known, options)?;
    if let Assignment::NotFound { .. } = first
        && let Some(solution) = solve_without_noise(table, options)?
    {
        return Ok(Assignment::Solved(solution));
    }
    Ok(first)
}

/// A table that was computed in doubles has rounding errors in place of its zeros, and those pass for the
/// minors of tiny rows. The solution of the table without them is checked against the one with them.
fn solve_without_noise<T: Double>(
    table: &Table<T>,
    options: &SolveOptions,
) -> Result<Option<Solution>> {
    let (scale, mut set) = (residual::scale(table), Vec::new());
    let cleared = |&x: &T| {
        advance(&mut set, table.max_order());
        // The diagonal has no such errors, and keeps a small row from being taken for noise.
        let is_noise = set.len() > 1 && x.magnitude() <= ROUNDING * scale.powi(set.len() as i32);
        if is_noise { T::zero() } else { x }
    };
    let clean = table.with_values(table.values().iter().map(cleared).collect());
    if clean.values() == table.values() {
        return Ok(None);
    }
    let Some(solution) = solve_balanced(&clean, None, options)?.ok() else { return Ok(None) };
    let (balance, mut a) = (Balance::of_table(&clean), solution.doubles.clone());
    balance.scale(&mut a, -1.0);
    Ok(match T::fit(&balance.apply(table), &a, &options.control)? {
        Fit::Within(residual) if residual <= options.tolerance => {
            Some(Solution { residual, ..solution })
        }
        _ => None,
    })
}

/// Balances the table, finds a matrix that fits it, and improves that.
fn solve_balanced<T: Double>(
    table: &Table<T>,
    known: Option<Array2<Complex64>>,
    options: &SolveOptions,
) -> Result<Assignment> {
    let balance = Balance::of_table(table);
    let known = known.map(|mut a| {
        balance.scale(&mut a, -1.0);
        a
    });
    let table = balance.apply(table);
    let mut attempts =
        Attempts { table: &table, options, nearest: None, least_miss: f64::INFINITY };

    let found = attempts.first_that_fits(known)?;
    let found = attempts.made_real(found)?;
    let found = attempts.fitted_unless_real(found)?;
    let found = attempts.with_small_diagonal(found)?;
    Ok(conclude(found, &balance, attempts.least_miss))
}

/// The ways to a matrix for a balanced table. Whatever one of them returns is within the tolerance.
struct Attempts<'a, T> {
    table: &'a Table<T>,
    options: &'a SolveOptions,
    /// The best matrix of a search that failed.
    nearest: Option<Array2<Complex64>>,
    /// The least residual of a matrix that did not fit.
    least_miss: f64,
}

impl<T: Double> Attempts<'_, T> {
    /// The matrix with its residual, if that is within the tolerance.
    fn checked(&self, a: Array2<Complex64>) -> Result<Option<Fitted>> {
        Ok(match T::fit(self.table, &a, &self.options.control)? {
            Fit::Within(residual) if residual <= self.options.tolerance => Some((a, residual)),
            _ => None,
        })
    }

    /// Tries the known matrix, then the search, and then a symmetric guess.
    fn first_that_fits(&mut self, known: Option<Array2<Complex64>>) -> Result<Option<Fitted>> {
        let (table, options) = (self.table, self.options);
        let finish = |a| tidy::doubles(a, options.symmetric);
        if let Some(a) = known
            && let Some(found) = self.checked(finish(a))?
        {
            return Ok(Some(found));
        }

        let mut closest = None;
        match (general::solve(table, options, &finish, &mut closest)?, closest) {
            (End::Found(_), Some(found)) => return Ok(Some(found)),
            (_, Some((a, miss))) => (self.nearest, self.least_miss) = (Some(a), miss),
            (_, None) => {}
        }

        if table.max_order() < 3 {
            return Ok(None);
        }
        self.checked(symmetric_guess(table))
    }

    /// A double root that noise has split can leave small imaginary parts.
    fn made_real(&self, found: Option<Fitted>) -> Result<Option<Fitted>> {
        if !self.options.symmetric
            && let Some((a, _)) = &found
            && let Some(real) = tidy::realified(a)
        {
            return Ok(self.checked(real)?.or(found));
        }
        Ok(found)
    }

    /// Without a real matrix so far, fits one to the table from the best starts at hand.
    fn fitted_unless_real(&mut self, found: Option<Fitted>) -> Result<Option<Fitted>> {
        let is_real = found.as_ref().is_some_and(|(a, _)| a.iter().all(|z| z.im == 0.0));
        if is_real || self.table.max_order() < 3 {
            return Ok(found);
        }
        let near = found.as_ref().map(|(a, _)| a.clone()).or(self.nearest.take());
        let starts = Vec::from_iter(near.into_iter().chain([symmetric_guess(self.table)]));
        by_fitting(self.table, found, &starts, self.options, &mut self.least_miss)
    }

    /// Puts back the diagonal entries that were cleared as noise, if the matrix then still fits.
    fn with_small_diagonal(&self, found: Option<Fitted>) -> Result<Option<Fitted>> {
        if let Some((a, _)) = &found
            && let Some(whole) = with_its_small_diagonal(a, self.table)
        {
            return Ok(self.checked(whole)?.or(found));
        }
        Ok(found)
    }
}

/// The matrix with the given diagonal entries that were cleared as noise, if any was.
fn with_its_small_diagonal<T: Double>(
    a: &Array2<Complex64>,
    table: &Table<T>,
) -> Option<Array2<Complex64>> {
    let mut whole = a.clone();
    for (i, x) in whole.diag_mut().indexed_iter_mut().filter(|(_, x)| **x == Complex64::ZERO) {
        *x = table.get(&[i])?.complex();
    }
    (whole != a).then_some(whole)
}

/// The answer for a balanced matrix with its residual, if one fits.
pub(super) fn conclude(found: Option<Fitted>, balance: &Balance, closest: f64) -> Assignment {
    let Some((mut doubles, residual)) = found else {
        return Assignment::NotFound { closest: Some(closest).filter(|x| x.is_finite()) };
    };
    balance.scale(&mut doubles, 1.0);
    Assignment::Solved(Solution { exact: None, doubles, residual })
}
