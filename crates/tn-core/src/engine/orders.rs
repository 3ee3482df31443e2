//! The test of the minors up to some order, from a test of all minors.

use matrix_kit::{Rational, Result};
use ndarray::{ArrayRef2, Axis};

use super::{binomial, find_first, verdict};
use crate::minors::index_sets;
use crate::{Minor, Options, Proof, Verdict};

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
        return verdict(a, super::wrong_entry(a, options), Proof::Entry, options);
    }
    let search = |strips: &mut dyn Iterator<Item = Vec<usize>>, count: f64, strict: bool| {
        let silent = Options::new().with_strict(strict).with_control(options.control.silent());
        find_first(strips, count, "testing strips", &options.control, |strip: &Vec<usize>| {
            Ok(test(&b.select(Axis(0), strip), &silent)?.witness.map(|witness| {
                let rows = witness.rows().iter().map(|&k| strip[k]).collect();
                let cols = witness.cols().to_vec();
                if tall { Minor { rows: cols, cols: rows } } else { Minor { rows, cols } }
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
            found = search(&mut index_sets(b.nrows(), order), binomial(b.nrows(), order), false)?;
        }
    }
    verdict(a, found, Proof::Strips, options)
}
