//! Vectors for the two proofs, at some precision. Nothing here is trusted.

use std::borrow::Cow;

use markov_gth::engine::markowitz::Factor;
use markov_gth::engine::{Budget, ClassMatrix, Solver, WIDE_BITS, krylov};
use matrix_kit::engine::num::{Real, Wide};
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Error, Exact, Rational, Result};

const MOST_STEPS: usize = 100;

/// Something like the x with `(shift I - A) x = b`, if that is positive.
fn solve<R: Real>(
    a: &ClassMatrix<R>,
    shift: &R,
    b: &[R],
    budget: &Budget,
) -> Result<Option<Vec<R>>> {
    let x = if a.bits == WIDE_BITS && a.fills_in() {
        let found =
            krylov::solve(a, shift, None, &Vec::from_iter(b.iter().map(R::to_wide)), budget)?;
        found.map(|x| x.into_iter().map(|x| a.number(x)).collect())
    } else {
        a.factor(shift, None, R::clone, budget)?.map(|factors| factors.solve(b))
    };
    Ok(x.filter(|x: &Vec<R>| x.iter().all(R::is_positive)))
}

fn exactly<R: Real>(x: &[R]) -> Vec<Rational> {
    x.iter().map(|x| x.to_long().to_exact().unwrap_or_default()).collect()
}

/// The sum of the series for a vector of ones.
pub(crate) fn contraction<R: Real>(
    a: &SparseMatrix,
    bits: u32,
    budget: &Budget,
) -> Result<Option<Vec<Rational>>> {
    let a = ClassMatrix::<R>::new(Cow::Borrowed(a), bits, None);
    let one = a.number(Wide::ONE);
    Ok(solve(&a, &one, &vec![one.clone(); a.n()], budget)?.map(|x| exactly(&x)))
}

/// A step towards the Perron vector of a class by Noda's iteration, unless its root is below 1.
pub(crate) fn perron_vector<R: Real>(
    class: &SparseMatrix,
    bits: u32,
    budget: &Budget,
) -> Result<Option<Vec<Rational>>> {
    let a = ClassMatrix::<R>::new(Cow::Borrowed(class), bits, None);
    let one = a.number(Wide::ONE);
    let mut x = vec![one.clone(); a.n()];
    for _ in 0..MOST_STEPS {
        let ratios = a.ratios(&x, budget)?;
        let [low, high] = &ratios.bounds;
        if *high < one {
            return Ok(None);
        } else if *low >= one || ratios.are_tight() {
            break;
        }
        // The distance keeps the system from being singular to working precision.
        let Some(next) = solve(&a, &high.plus(&a.number(ratios.width() * 1e-3)), &x, budget)?
        else {
            break;
        };
        x = next;
    }
    Ok(Some(exactly(&x)))
}

/// The vector in ever longer integers, and at last as it is.
pub(crate) fn roundings(x: &[Rational]) -> impl Iterator<Item = Vec<Rational>> {
    let largest = x.iter().max().cloned().unwrap_or_default();
    let rounded = move |digits: u32| {
        let scale = Rational::from(10).pow(digits) / &largest;
        x.iter().map(|x| (x * &scale).to_f64().round().to_exact().unwrap_or_default()).collect()
    };
    [0, 1, 2, 4, 8].into_iter().map(rounded).chain([x.to_vec()])
}

/// The x that meets `A x = x` exactly, but for one equation. It is the Perron vector if the root is 1.
pub(crate) fn fixed_vector(class: &SparseMatrix, budget: &Budget) -> Result<Option<Vec<Rational>>> {
    let one = Rational::from(1);
    let mut factor = match Factor::new(class, &one, Some(0), 0.0, budget) {
        Err(Error::Singular) => return Ok(None),
        factor => factor?,
    };
    let mut x = Vec::from_iter(
        (0..class.n())
            .map(|i| class.find(i, 0).map(|entry| class.exact(entry)).unwrap_or_default()),
    );
    factor.solve(&mut x, budget)?;
    x[0] = one;
    Ok(Some(x))
}
