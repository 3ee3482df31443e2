//! The assignment problem in doubles.

use std::any::Any;

use matrix_kit::{Error, Result};
use ndarray::Array2;
use num_complex::Complex64;
use principal_minors::engine::order::advance;

use super::given::Double;
use super::given::Fit;
use super::propose::fit::Fitted;
use super::propose::noisy::by_fitting;
use super::search::End;
use super::{Assignment, Solution, SolveOptions, check_options, general, tidy};
use crate::balance::Balance;
use crate::float::Float;
use crate::{Table, residual};

/// In a balanced table, a product `a_ij a_ji` below this is rounding.
const NOISE: f64 = 2e-15;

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
    let first = solve_as_given(table, known, options)?;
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
    let Some(solution) = solve_as_given(&clean, None, options)?.ok() else { return Ok(None) };
    let (balance, mut a) = (Balance::of_table(&clean), solution.doubles.clone());
    balance.scale(&mut a, -1.0);
    Ok(match T::fit(&balance.apply(table), &a, &options.control)? {
        Fit::Within(residual) if residual <= options.tolerance => {
            Some(Solution { residual, ..solution })
        }
        _ => None,
    })
}

fn solve_as_given<T: Double>(
    table: &Table<T>,
    known: Option<Array2<Complex64>>,
    options: &SolveOptions,
) -> Result<Assignment> {
    let balance = Balance::of_table(table);
    let (table, finish) = (balance.apply(table), |a| tidy::doubles(a, options.symmetric));
    let checked = |a: Array2<Complex64>| match T::fit(&table, &a, &options.control)? {
        Fit::Within(residual) if residual <= options.tolerance => {
            Ok::<_, Error>(Some((a, residual)))
        }
        _ => Ok(None),
    };
    let mut closest = None;
    let mut found = match known {
        Some(mut a) => {
            balance.scale(&mut a, -1.0);
            checked(finish(a))?
        }
        None => None,
    };
    if found.is_none()
        && let End::Found(_) = general::solve(&table, options, &finish, &mut closest)?
    {
        found = closest.take();
    }
    if found.is_none() && table.max_order() >= 3 {
        found = checked(symmetric_guess(&table))?;
    }
    // A double root that noise has split can leave small imaginary parts.
    if let Some(real) =
        found.as_ref().filter(|_| !options.symmetric).and_then(|(a, _)| tidy::realified(a))
    {
        found = checked(real)?.or(found);
    }

    let (near, mut least) = closest.map_or((None, f64::INFINITY), |(a, miss)| (Some(a), miss));
    let is_real = found.as_ref().is_some_and(|(a, _)| a.iter().all(|z| z.im == 0.0));
    if !is_real && table.max_order() >= 3 {
        let near = found.as_ref().map(|(a, _)| a.clone()).or(near);
        let starts = Vec::from_iter(near.into_iter().chain([symmetric_guess(&table)]));
        found = by_fitting(&table, found, &starts, options, &mut least)?;
    }
    if let Some(whole) = found.as_ref().and_then(|(a, _)| with_its_small_diagonal(a, &table)) {
        found = checked(whole)?.or(found);
    }
    Ok(conclude(found, &balance, least))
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

/// The symmetric matrix in which each sign comes from the heaviest triangle that fixes it. It needs
/// no weak entry to be accurate, so it finds kernels that decay below the noise.
fn symmetric_guess<T: Double>(table: &Table<T>) -> Array2<Complex64> {
    let minor = |set: &mut [usize]| {
        set.sort_unstable();
        table.get(set).expect("the set is in the table").complex()
    };
    let mut a = Array2::from_shape_fn((table.n(), table.n()), |(i, j)| match i == j {
        true => minor(&mut [i]),
        false => Some(minor(&mut [i]) * minor(&mut [j]) - minor(&mut [i, j]))
            .filter(|p| p.norm() > NOISE)
            .unwrap_or_default()
            .sqrt(),
    });
    let mut placed: Vec<usize> = Vec::new();
    for (parent, k) in tidy::forest(table.n(), |i, j| a[[i, j]].norm()) {
        // Each open index with its best anchor, and the weight of the path to it through that.
        let via =
            |a: &Array2<Complex64>, h: usize, j: usize| ((a[[k, h]] * a[[h, j]]).norm(), h, j);
        let mut open: Vec<_> = placed
            .iter()
            .filter(|&&j| j != parent && parent != k)
            .map(|&j| via(&a, parent, j))
            .collect();
        while let Some(best) = (0..open.len()).max_by(|&x, &y| open[x].0.total_cmp(&open[y].0)) {
            let (_, h, j) = open.swap_remove(best);
            let pairs: Complex64 = [(h, j, k), (j, h, k), (k, h, j)]
                .iter()
                .map(|&(x, y, z)| a[[x, x]] * a[[y, z]].powi(2))
                .sum();
            let cycles = minor(&mut [h, j, k]) - a[[h, h]] * a[[j, j]] * a[[k, k]] + pairs;
            if (cycles * (a[[h, j]] * a[[j, k]] * a[[k, h]]).conj()).re < 0.0 {
                (a[[j, k]], a[[k, j]]) = (-a[[j, k]], -a[[j, k]]);
            }
            open.iter_mut().for_each(|other| {
                *other = Some(via(&a, j, other.2)).filter(|new| new.0 > other.0).unwrap_or(*other)
            });
        }
        placed.push(k);
    }
    a
}
