//! The fixtures of the two papers on totally nonnegative matrices.

use anyhow::{Result, ensure};
use ndarray::{Array2, ArrayRef2};
use tn_core::{Exact, Options, Verdict};

use super::fixture::Fixture;
use super::outputs::{Outputs, indices, rows, words};

/// The verdict of every test, with its witness checked.
fn verdicts<T: Exact>(a: &ArrayRef2<T>, strict: bool) -> Result<Vec<Verdict>> {
    let options = Options::new().with_strict(strict);
    let tests = [tn_core::check_all_minors_with, tn_cauchon::check_with, tn_neville::check_with];
    let run = |test: &fn(&ArrayRef2<T>, &Options) -> tn_core::Result<Verdict>| {
        let verdict = test(a, &options)?;
        let sound = verdict.witness().map_or(Ok(true), |witness| witness.verify(a))?;
        ensure!(sound, "{verdict:?} has a false witness");
        Ok(verdict)
    };
    tests.iter().map(run).collect()
}

/// One matrix, through every crate.
pub(super) fn matrix(fixture: &Fixture, out: &mut Outputs) -> Result<()> {
    let a = fixture.matrix("a")?;
    for (name, strict) in [("tn", false), ("tp", true)] {
        verdicts(&a, strict)?.iter().try_for_each(|verdict| out.put(name, verdict.holds()))?;
    }
    if let Some(witness) = tn_cauchon::check(&a)?.witness() {
        out.put("witness", format!("{} | {}", indices(witness.rows()), indices(witness.cols())))?;
        out.put("witness-value", witness.minor().value(&a)?)?;
    }
    out.put("rank", matrix_kit::rank(&a)?)?;
    out.put("reduced", rows(&tn_cauchon::reduce(&a)?))?;
    out.put("reduced", rows(&tn_cauchon::reduce_by_entries(&a)?))?;
    let neville = tn_neville::eliminate_completely(&a)?;
    out.put("neville-pivots", rows(neville.pivots()))?;
    out.put("neville-multipliers", rows(neville.multipliers()))
}

/// The numbers of square (0,1)-matrices of some kind.
pub(super) fn counts(fixture: &Fixture, out: &mut Outputs) -> Result<()> {
    let sizes: Vec<usize> = fixture.get("sizes")?;
    let count = |belongs: &dyn Fn(&Array2<bool>) -> tn_core::Result<bool>| -> Result<String> {
        let of_size = |&n: &usize| {
            let matrix =
                |bits| Array2::from_shape_fn((n, n), |(i, j)| bits >> (i * n + j) & 1 == 1);
            (0..1u64 << (n * n)).map(|bits| belongs(&matrix(bits)).map(usize::from)).sum()
        };
        Ok(words(sizes.iter().map(of_size).collect::<tn_core::Result<Vec<usize>>>()?))
    };
    out.put("tn-zero-one", count(&|a| Ok(tn_cauchon::check(a)?.holds()))?)?;
    out.put("tn-zero-one", count(&|a| Ok(tn_neville::check(a)?.holds()))?)
}
