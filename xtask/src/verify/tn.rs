//! The fixtures of the two papers on totally nonnegative matrices.

use anyhow::{Context, Result, ensure};
use ndarray::{Array2, ArrayRef2};
use tn_cauchon::Diagram;
use tn_core::{BigRational, Exact, Options, Verdict, reverse_transpose};
use tn_lu::Move;

use super::fixture::Fixture;
use super::outputs::{Outputs, indices, rows, words};

/// The verdict of every test, with its witness checked.
fn verdicts<T: Exact>(a: &ArrayRef2<T>, strict: bool) -> Result<Vec<Verdict>> {
    let options = Options::new().with_strict(strict);
    let tests = [
        tn_core::check_all_minors_with,
        tn_cauchon::check_with,
        tn_cauchon::lacunary::check_with,
        tn_neville::check_with,
    ];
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
    every_crate(fixture.matrix("a")?, out)
}

fn every_crate(a: Array2<BigRational>, out: &mut Outputs) -> Result<()> {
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
    out.put("neville-multipliers", rows(neville.multipliers()))?;

    let classes = tn_cauchon::classify(&a)?;
    out.put("tn", classes.tn())?;
    out.put("tp", classes.tp())?;
    out.put("rank", classes.rank())?;
    out.put("oscillatory", classes.oscillatory())?;
    out.put("almost-tp", classes.almost_tp())?;
    if let Ok(answer) = tn_cauchon::oscillatory_by_band(&a) {
        out.put("theorem-5-5", answer)?;
    }
    if let Ok(answer) = tn_cauchon::pentadiagonal::sufficient(&a) {
        out.put("theorem-5-8", answer)?;
    }
    if classes.tp() {
        // Theorem 4.2.
        let modified = tn_neville::eliminate_modified(&reverse_transpose(&a))?;
        out.put("reduced", rows(&reverse_transpose(&modified)))?;
    }
    if classes.tn() && classes.nonsingular() {
        let factors = tn_neville::bidiagonal(&a)?.ok().context("no bidiagonal factors")?;
        ensure!(factors.to_matrix() == a, "the bidiagonal factors do not multiply back");
        out.put("bd", rows(factors.table()))?;
        out.put("bd", rows(&tn_cauchon::bidiagonal_table(&a)?.ok().context("no table")?))?;
        super::accurate::spectra(&a, out)?;
    }
    lu(&a, out)
}

/// Theorem 1.5, Algorithm 2.8 and the default.
fn lu(a: &Array2<BigRational>, out: &mut Outputs) -> Result<()> {
    let (by_minors, trace) = (tn_lu::field::factor_by_minors(a), tn_lu::modified_neville(a)?.ok());
    out.put("in-a-class", by_minors.is_some())?;
    for factors in
        by_minors.iter().chain(trace.as_ref().map(|t| t.factors())).chain(&tn_lu::lu(a)?.ok())
    {
        out.put("l", rows(factors.l()))?;
        out.put("u", rows(factors.u()))?;
        out.put("r", indices(factors.pivot_rows()))?;
        out.put("c", indices(factors.pivot_cols()))?;
    }
    let line = |step: &Move| match step {
        Move::Delete { row } => format!("delete {}\n", row + 1),
        Move::Subtract { row, multiplier, .. } => {
            format!("from {} subtract {multiplier}\n", row + 1)
        }
    };
    trace.map_or(Ok(()), |trace| {
        out.put("moves", trace.moves().iter().map(line).collect::<String>())
    })
}

/// The checks across crates, on seeded matrices of random cells and of the cell of TP matrices.
pub(super) fn cells(fixture: &Fixture, out: &mut Outputs) -> Result<()> {
    for seed in 0..fixture.get("seeds")? {
        let mut random = matrix_kit::engine::num::Random::new(seed);
        let n = 1 + random.below(fixture.get("largest")?);
        let diagram = Diagram::random((n, n + usize::from(seed % 4 == 0)), seed)?;
        let positive = diagram.white().map(|_| random.between(1, 9));
        for reduced in [&positive * &diagram.white().mapv(i64::from), positive] {
            let mut own = Outputs::default();
            own.put("reduced", rows(&reduced))?;
            every_crate(tn_cauchon::restore(&reduced)?, &mut own)
                .with_context(|| format!("seed {seed}"))?;
            out.put("tn", own.get("tn")?)?;
        }
    }
    Ok(())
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
    out.put("diagrams", count(&|a| Ok(Diagram::of(a).is_ok()))?)?;
    let by_size = |count: &dyn Fn((usize, usize)) -> Result<String>| {
        sizes.iter().map(|&n| count((n, n))).collect::<Result<Vec<String>>>().map(words)
    };
    out.put("diagrams", by_size(&|shape| Ok(Diagram::all(shape)?.count().to_string()))?)?;
    out.put("diagrams", by_size(&|shape| Ok(Diagram::count(shape)?.to_string()))?)?;
    out.put("tn-zero-one", count(&|a| Ok(tn_cauchon::zero_one::check(a)?.holds()))?)?;
    out.put("tn-zero-one", count(&|a| Ok(tn_cauchon::check(a)?.holds()))?)?;
    out.put("tn-zero-one", count(&|a| Ok(tn_neville::check(a)?.holds()))?)
}

/// The number of cells of each Gr(k, n), by trying every filling of every shape.
pub(super) fn grassmannian(fixture: &Fixture, out: &mut Outputs) -> Result<()> {
    let count = |[k, n]: [usize; 2]| {
        let rows = Vec::from_iter((0..=n - k).flat_map(|len| {
            (0..1 << len).map(move |bits| Vec::from_iter((0..len).map(|j| bits >> j & 1 == 1)))
        }));
        let mut diagrams = vec![Vec::new()];
        for _ in 0..k {
            let longer = diagrams.iter().flat_map(|above| {
                rows.iter().map(|row| [&above[..], std::slice::from_ref(row)].concat())
            });
            diagrams = longer
                .filter(|diagram| tn_positroid::Cell::new(n, diagram.clone()).is_some())
                .collect();
        }
        diagrams.len().to_string()
    };
    out.put(
        "positroid-cells",
        Vec::from_iter(fixture.get::<Vec<[usize; 2]>>("sizes")?.into_iter().map(count)).join(" "),
    )
}
