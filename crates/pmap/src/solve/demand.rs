//! Dense generic matrices, from O(n²) minors that a function supplies.

use std::cell::Cell;

use matrix_kit::engine::num::Random;
use matrix_kit::{Error, Exact, Rational, Result};
use ndarray::Array2;
use num_complex::Complex64;
use num_traits::Zero;
use principal_minors::engine::scalar::{Scalar, times};

use super::search::{End, Problem, Search};
use super::table_entry::Double;
use super::table_entry::TableEntry;
use super::{Assignment, Solution, SolveOptions, check_options, doubles, tidy};
use crate::balance::Balance;
use crate::float::Float;
use crate::residual::Errors;

/// The roots are chosen by the triples with a member below this.
const REACH: usize = 3;

/// A dense generic matrix of order n, from a function that gives the minor of an increasing list of
/// up to three indices. It takes O(n²) time, memory and calls, and may ask for a minor twice.
///
/// The matrix is checked against every minor of order 1 and 2, and against two of order 3 for each
/// pair, one of them drawn at random. Since that is not all of them, a failure is always
/// [`Assignment::NotFound`]. So is a zero off the diagonal, which needs a whole table.
///
/// # Errors
/// [`Error::Argument`] if a minor is not finite, or [`Error::TooLarge`]. [`Error::Range`] if the matrix has
/// to be in doubles and a minor is beyond their range.
///
/// ```
/// // The minors of a Cauchy matrix, by Cauchy's formula.
/// let minor = |set: &[usize]| {
///     let ratio = |p: usize, q: usize| pmap::BigRational::new(p.into(), q.into());
///     let factor = |i: usize, j: usize| ratio(i.abs_diff(j).max(1), i + j + 1);
///     set.iter().flat_map(|&i| set.iter().map(move |&j| factor(i, j))).product::<pmap::BigRational>()
/// };
/// let hilbert = pmap::solve_on_demand(9, minor, &pmap::SolveOptions::new())?.ok().unwrap();
/// assert_eq!(hilbert.exact().unwrap()[[8, 3]].to_string(), "1/12");
/// # Ok::<(), pmap::Error>(())
/// ```
pub fn solve_on_demand<T: Exact>(
    n: usize,
    minor: impl Fn(&[usize]) -> T,
    options: &SolveOptions,
) -> Result<Assignment> {
    afford::<Rational>(n, options)?;
    let exact = |set: &[usize]| minor(set).to_exact();
    match search::<Rational>(n, &exact, options, &tidy::exact)?.0 {
        End::Found(a) if !options.symmetric || a.t() == a => {
            Ok(Assignment::Solved(Solution::rational(&a)))
        }
        End::Refuted | End::GaveUp => Ok(Assignment::NotFound { closest: None }),
        _ => {
            let is_out_of_range = Cell::new(false);
            let rounded = |x: Rational| {
                is_out_of_range
                    .set(is_out_of_range.get() || !x.is_zero() && !x.to_f64().is_normal());
                x.to_f64()
            };
            let found =
                solve_doubles_on_demand(n, |set| exact(set).map_or(f64::NAN, rounded), options);
            if is_out_of_range.get() { Err(Error::Range { what: "a minor" }) } else { found }
        }
    }
}

/// The exact [`solve_on_demand`](crate::solve_on_demand) for minors in doubles.
pub fn solve_doubles_on_demand<T: Float>(
    n: usize,
    minor: impl Fn(&[usize]) -> T,
    options: &SolveOptions,
) -> Result<Assignment> {
    let is_real = size_of::<T>() == size_of::<f64>();
    real_or_complex_on_demand(n, &|set| minor(set).complex(), is_real, options)
}

fn real_or_complex_on_demand(
    n: usize,
    minor: &dyn Fn(&[usize]) -> Complex64,
    is_real: bool,
    options: &SolveOptions,
) -> Result<Assignment> {
    if is_real { on_demand(n, &|set| minor(set).re, options) } else { on_demand(n, minor, options) }
}

fn on_demand<T: Double>(
    n: usize,
    minor: &dyn Fn(&[usize]) -> T,
    options: &SolveOptions,
) -> Result<Assignment> {
    afford::<T>(n, options)?;
    let balance = Balance::of_pairs(n, &minor);
    let finite = |set: &[usize]| {
        Some(minor(set).scaled(balance.product(set).recip())).filter(|x| x.magnitude().is_finite())
    };
    let (end, residual) =
        search::<T>(n, &finite, options, &|a| tidy::doubles(a, options.symmetric))?;
    let found = if let End::Found(a) = end { Some((a, residual)) } else { None };
    Ok(doubles::conclude(found.filter(|_| residual <= options.tolerance), &balance, residual))
}

fn afford<T: TableEntry>(n: usize, options: &SolveOptions) -> Result<()> {
    check_options(options)?;
    options
        .control
        .afford("the matrix", (n as u128).pow(2).saturating_mul(8 * size_of::<T::Field>() as u128))
}

fn search<T: TableEntry>(
    n: usize,
    minor: &dyn Fn(&[usize]) -> Option<T>,
    options: &SolveOptions,
    finish: &dyn Fn(Array2<T::Field>) -> Array2<T::Field>,
) -> Result<(End<T::Field>, f64)> {
    let broken = Cell::new(false);
    let minor = |set: &[usize]| {
        let value = minor(set);
        broken.set(broken.get() || value.is_none());
        value.unwrap_or_else(T::one).lift()
    };
    let noise = (options.tolerance * 1e-5).clamp(1e-14, 1e-4);
    let search = Search::new(Problem {
        n,
        minor: &minor,
        order: 3,
        reach: REACH,
        symmetric: options.symmetric,
        noise,
        tolerance: options.tolerance,
    });
    let (mut end, mut residual) = (End::GaveUp, f64::INFINITY);
    if (0..n).all(|k| (0..k).all(|j| search.linked(j, k))) {
        end = search.run(20 * n * n + 1000, &options.control, |b| {
            let a = finish(b.clone());
            residual = sampled_residual(&a, &minor, options.seed);
            Ok(Some(if residual == 0.0 || !T::EXACT { End::Found(a) } else { End::GaveUp }))
        })?;
    }
    if broken.get() {
        Err(Error::Argument { name: "each minor", expected: "finite" })
    } else {
        Ok((end, residual))
    }
}

fn sampled_residual<F: Scalar>(a: &Array2<F>, minor: &dyn Fn(&[usize]) -> F, seed: u64) -> f64 {
    let (n, mut errors, mut random) = (a.nrows(), Errors::new(3), Random::new(seed));
    let mut compare = |set: &[usize], found: F| {
        let given = minor(set);
        let error = (given.clone() - found).magnitude();
        errors.add(
            set.len(),
            given.magnitude(),
            if F::EXACT && error > 0.0 { f64::INFINITY } else { error },
        );
    };
    let pair = |[i, j]: [usize; 2], [k, l]: [usize; 2]| {
        times([&a[[i, k]], &a[[j, l]]]) - times([&a[[i, l]], &a[[j, k]]])
    };
    for k in 0..n {
        compare(&[k], a[[k, k]].clone());
        for j in 0..k {
            compare(&[j, k], pair([j, k], [j, k]));
            for i in [0, random.below(j)].into_iter().filter(|&i| i < j) {
                let term = |x: usize, others| a[[i, x]].clone() * pair([j, k], others);
                compare(&[i, j, k], term(i, [j, k]) - term(j, [i, k]) + term(k, [i, j]));
            }
        }
    }
    errors.residual()
}
