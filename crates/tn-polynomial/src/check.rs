//! The tests, as passes over rising orders.

use matrix_kit::{Control, Error, Result};
use ndarray::{Array2, ArrayRef2};
use tn_signs::Form;

use crate::evaluation::Plan;
use crate::table::{Layout, Pass, Place, Table};
use crate::{Options, Polynomial, Verdict, expansion, witness};

/// A pass has at least this many times the minors of all before it, whose eliminations it repeats.
const GROWTH: f64 = 16.0;

/// Whether every minor of `a` has nonnegative coefficients.
///
/// Minors that are products of smaller ones are left out, and so are mirror images in a symmetric
/// matrix. A Hankel or triangular Toeplitz matrix is first tested as its sequence.
///
/// # Errors
/// [`Error::TooLarge`].
///
/// # Complexity
/// Up to C(m + n, n) minors. In one variable each takes O(d p (log d + p)) operations in vector lanes,
/// for the degree d and coefficients of 48 p bits.
///
/// ```
/// let a = tn_polynomial::parse_matrix("[1 x; x 1 + x^2]")?;
/// assert!(tn_polynomial::check(&a)?.holds());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check(a: &ArrayRef2<Polynomial>) -> Result<Verdict> {
    check_with(a, &Options::new())
}

/// [`check`] with [`Options`].
pub fn check_with(a: &ArrayRef2<Polynomial>, options: &Options) -> Result<Verdict> {
    let (rows, cols) = a.dim();
    if rows.min(cols) > 2 {
        let first_col = a.column(0).to_vec();
        let is_toeplitz = |((i, j), entry): ((usize, usize), &Polynomial)| {
            Layout::Toeplitz(&first_col).entry(j, i) == entry
        };
        if rows == cols && a.indexed_iter().all(is_toeplitz) {
            return check_toeplitz_with(&first_col, options);
        }
        // The sequence asks for more, so only its "yes" counts, and only if that is for the whole.
        let terms =
            Vec::from_iter(first_col.into_iter().chain(a.row(rows - 1).iter().skip(1).cloned()));
        if options.shard.is_none()
            && rows.abs_diff(cols) <= 1
            && a.indexed_iter().all(|((i, j), entry)| *entry == terms[i + j])
            && search(Layout::Hankel(&terms), options, Engine::Best)?.is_none()
        {
            return Ok(Verdict(None));
        }
    }
    decide(Layout::Matrix(a.view()), options, Engine::Best)
}

/// Whether every minor of the Hankel matrix `terms[i + j]` whose entries are all among the terms has
/// nonnegative coefficients. With 2n - 1 terms, those include all minors of the n x n matrix.
///
/// # Complexity
/// For L terms, the Fibonacci number F(L + 2) of minors, each as in [`check`].
///
/// ```
/// let terms = tn_polynomial::parse_row_polynomials("1; 1 1; 1 4 1; 1 9 9 1; 1 16 36 16 1")?;
/// assert!(tn_polynomial::check_hankel(&terms)?.holds());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check_hankel(terms: &[Polynomial]) -> Result<Verdict> {
    check_hankel_with(terms, &Options::new())
}

/// [`check_hankel`] with [`Options`].
pub fn check_hankel_with(terms: &[Polynomial], options: &Options) -> Result<Verdict> {
    decide(Layout::Hankel(terms), options, Engine::Best)
}

/// Whether every minor of the lower triangular Toeplitz matrix `terms[i - j]`, with a row for each
/// term, has nonnegative coefficients.
///
/// # Complexity
/// For L terms, up to 2^(L - 1) minors, each as in [`check`].
///
/// ```
/// let terms = tn_polynomial::parse_sequence("1, a + b, a*b, 0, 0")?;
/// assert!(tn_polynomial::check_toeplitz(&terms)?.holds());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check_toeplitz(terms: &[Polynomial]) -> Result<Verdict> {
    check_toeplitz_with(terms, &Options::new())
}

/// [`check_toeplitz`] with [`Options`].
pub fn check_toeplitz_with(terms: &[Polynomial], options: &Options) -> Result<Verdict> {
    decide(Layout::Toeplitz(terms), options, Engine::Best)
}

/// How minors are computed.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Engine {
    Best,
    /// Evaluation wherever it is possible.
    #[cfg(test)]
    Evaluation,
    #[cfg(test)]
    Expansion,
}

pub(crate) fn decide(layout: Layout, options: &Options, engine: Engine) -> Result<Verdict> {
    let found = search(layout, options, engine)?;
    found.map(|place| witness::of_minor(layout, place, &options.control)).transpose().map(Verdict)
}

fn search(layout: Layout, options: &Options, engine: Engine) -> Result<Option<Place>> {
    let (control, shard) = (&options.control, options.shard.unwrap_or((0, 1)));
    if shard.0 >= shard.1 {
        return Err(Error::Index { index: shard.0 as usize, len: shard.1 as usize });
    } else if options.max_order == Some(0) {
        return Err(Error::Argument { name: "the order", expected: "at least 1" });
    }
    let last = layout.rows().min(layout.cols(0)).min(options.max_order.unwrap_or(usize::MAX));
    if last == 0 {
        return Ok(None);
    }
    let mut places = (0..layout.rows_for(1)).flat_map(|i| (0..layout.cols(i)).map(move |j| (i, j)));
    if let Some((i, j)) = places.find(|&(i, j)| layout.entry(i, j).negative_term().is_some()) {
        return Ok(Some((vec![i], vec![j])));
    } else if last == 1 {
        return Ok(None);
    }
    // The bounds of all higher orders rest on this one, so every shard proves all of it.
    if let found @ Some(_) = run(layout, &Pass { orders: 2..=2, shard: (0, 1) }, engine, control)? {
        return Ok(found);
    }

    let mut first = 3;
    while first <= last {
        let mut limit = pass_limit(layout, first, last);
        let at_one = failure_at_one(layout, first, limit, control)?;
        if let Some((rows, _)) = &at_one {
            limit = rows.len().max(first);
        }
        if let found @ Some(_) =
            run(layout, &Pass { orders: first..=limit, shard }, engine, control)?.or(at_one)
        {
            return Ok(found);
        }
        first = limit + 1;
    }
    Ok(None)
}

/// The highest order of the pass that starts with `first`.
fn pass_limit(layout: Layout, first: usize, last: usize) -> usize {
    let up_to = |order: usize| (1..=order).map(|k| layout.count(k)).sum::<f64>();
    let limit =
        (first..last).find(|&order| up_to(order) >= GROWTH * up_to(first - 1)).unwrap_or(last);
    if up_to(last) < GROWTH * up_to(limit) { last } else { limit }
}

/// A minor of the lowest order that is negative where every variable is 1. Unless there is one, the
/// minors that continue a zero minor need no test.
fn failure_at_one(
    layout: Layout,
    first: usize,
    limit: usize,
    control: &Control,
) -> Result<Option<Place>> {
    let negative_minor = |order: usize, max_order: Option<usize>| -> Result<Option<Place>> {
        let shape = (layout.rows_for(order), layout.cols(order - 1));
        let values = Array2::from_shape_fn(shape, |(i, j)| layout.entry(i, j).at_one());
        let options =
            tn_core::Options::new().with_max_order(max_order).with_control(control.silent());
        let verdict = Form::Dense(values.into()).check(&options)?.verdict;
        Ok(verdict.witness().map(|witness| (witness.rows().to_vec(), witness.cols().to_vec())))
    };
    if !layout.is_sequence() && negative_minor(limit, None)?.is_none() {
        return Ok(None);
    }
    (first..=limit).find_map(|order| negative_minor(order, Some(order)).transpose()).transpose()
}

fn run(layout: Layout, pass: &Pass, engine: Engine, control: &Control) -> Result<Option<Place>> {
    let table = Table::for_order(layout, pass.limit(), control)?;
    let plan = Plan::new(&table, pass, control)?.filter(|plan| match engine {
        Engine::Best => plan.beats_expansion(),
        #[cfg(test)]
        forced => forced == Engine::Evaluation,
    });
    match plan {
        Some(plan) => plan.search(control),
        None => expansion::search(table, pass, control),
    }
}
