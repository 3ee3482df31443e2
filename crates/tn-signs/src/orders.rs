//! The test of the minors up to some order, from a test of all minors.

use matrix_kit::{Rational, Result};
use ndarray::{ArrayRef2, Axis};
use tn_core::{Minor, Options, Proof, Verdict};

use super::witness::wrong_entry;
use super::{binomial, find_first, verdict};

/// Answers `options`, with a `test` that ignores their `max_order`.
///
/// The minors up to order k are those of the strips of k rows. By Fekete's lemma they are all
/// positive if the strips of adjacent rows are TP. Only zeros call for the other strips.
pub fn up_to_order(
    a: &ArrayRef2<Rational>,
    options: &Options,
    test: impl Fn(&ArrayRef2<Rational>, &Options) -> Result<Verdict> + Sync,
) -> Result<Verdict> {
    let (order, tall) = (options.order_in(a.dim())?, a.nrows() > a.ncols());
    let b = if tall { a.t() } else { a.view() };
    if order == b.nrows() {
        return test(a, options);
    }
    if order == 1 {
        return verdict(a, wrong_entry(a, options), Proof::Entry, options);
    }
    let search = |strips: &mut dyn Iterator<Item = Vec<usize>>, count: f64, strict: bool| {
        let silent = Options::new().with_strict(strict).with_control(options.control.silent());
        find_first(strips, count, "testing strips", &options.control, |strip: &Vec<usize>| {
            Ok(test(&b.select(Axis(0), strip), &silent)?.witness().map(|witness| {
                let rows = witness.rows().iter().map(|&k| strip[k]).collect();
                let cols = witness.cols().to_vec();
                if tall { Minor::of_sorted(cols, rows) } else { Minor::of_sorted(rows, cols) }
            }))
        })
    };
    let count = b.nrows() - order + 1;
    let adjacent = || (0..count).map(|i| (i..i + order).collect());
    let mut found = search(&mut adjacent(), count as f64, true)?;
    if found.is_some() && !options.strict {
        found = search(&mut adjacent(), count as f64, false)?;
        if found.is_none() {
            let whole = test(a, options)?;
            if whole.witness().is_none_or(|witness| witness.minor().order() <= order) {
                return Ok(whole);
            }
            let (mut strips, count) = linked_strips(&b, order);
            found = search(&mut strips, count, false)?;
        }
    }
    verdict(a, found, Proof::Strips, options)
}

/// The sets of up to `order` rows that cannot grow, and about their number. A set is left out if
/// its later rows start to the right of where its earlier ones end: its minors are then products
/// of smaller ones.
fn linked_strips(a: &ArrayRef2<Rational>, order: usize) -> (impl Iterator<Item = Vec<usize>>, f64) {
    let (m, n) = a.dim();
    let nonzero = |x: &Rational| x.sign().is_ne();
    // The first column that any row from this one on reaches.
    let mut starts: Vec<usize> =
        (0..m).map(|i| a.row(i).iter().position(nonzero).unwrap_or(n)).collect();
    (1..m).rev().for_each(|i| starts[i - 1] = starts[i - 1].min(starts[i]));
    // The first row from which on none reaches into this one.
    let limit = |i: usize| {
        let end = a.row(i).iter().rposition(nonzero).map_or(0, |last| last + 1);
        starts.partition_point(|&start| start < end)
    };
    let limits: Vec<usize> = (0..m).map(limit).collect();
    let width = (0..m).map(|i| limits[i].saturating_sub(i + 1)).max().unwrap_or(0);
    let count = binomial(m, order).min(m as f64 * (width as f64).powi(order as i32 - 1));

    let mut stack: Vec<Vec<usize>> = (0..m).rev().map(|i| vec![i]).collect();
    let strips = std::iter::from_fn(move || {
        loop {
            let strip = stack.pop()?;
            let next = strip.last()? + 1..strip.iter().map(|&i| limits[i]).max()?;
            if strip.len() == order || next.is_empty() {
                return Some(strip);
            }
            stack.extend(next.rev().map(|i| [&strip[..], &[i]].concat()));
        }
    });
    (strips, count)
}
