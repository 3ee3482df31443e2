//! `posmat.tn`.

use std::num::NonZeroUsize;

use matrix_kit::num_traits::{Signed, Zero};
use matrix_kit::{BigRational, Exact};
use ndarray::{Array1, Array2, Axis};
use numpy::IntoPyArray;
use pyo3::prelude::*;
use tn_accurate::{Factors, Scaled};
use tn_core::{Options, Outcome, Witness};

use crate::data::Data;
use crate::error::Exception;
use crate::output::{Fields, MOST_DRAWN, Object, fields, maybe, rows};
use crate::run::Run;

type WitnessFields<'py> = (Vec<usize>, Vec<usize>, Option<Object<'py>>);

fn witness<'py>(
    py: Python<'py>,
    witness: Option<&Witness>,
) -> PyResult<Option<WitnessFields<'py>>> {
    witness
        .map(|minor| Ok((minor.rows().to_vec(), minor.cols().to_vec(), maybe(py, minor.value())?)))
        .transpose()
}

/// The fields of a result, or else only its witness.
fn unless_refuted<'py, T>(
    py: Python<'py>,
    outcome: Outcome<T>,
    found: impl FnOnce(T) -> Fields<'py>,
) -> Fields<'py> {
    match outcome {
        Outcome::Tn(result) => found(result),
        Outcome::NotTn(minor) => Ok(fields!(py, witness: witness(py, Some(&minor))?)),
    }
}

#[pyfunction]
pub(crate) fn tn_check<'py>(
    py: Python<'py>,
    a: &Data,
    strict: bool,
    order: Option<NonZeroUsize>,
    method: &str,
    run: Run,
) -> Fields<'py> {
    let test = match method {
        "cauchon" => tn_cauchon::check_with,
        "neville" => tn_neville::check_with,
        "lacunary" => tn_cauchon::lacunary::check_with,
        "minors" => tn_core::check_all_minors_with,
        _ => return Err(Exception::value("method must be cauchon, neville, lacunary or minors")),
    };
    let options = Options::new().with_strict(strict).with_max_order(order.map(NonZeroUsize::get));
    let verdict =
        run.on(py, a, |a, control| Ok(test(&a.exact()?, &options.with_control(control.clone()))?))?;
    Ok(
        fields!(py, holds: verdict.holds(), witness: witness(py, verdict.witness())?, proved_by: verdict.proved_by().name()),
    )
}

#[pyfunction]
pub(crate) fn tn_classify<'py>(py: Python<'py>, a: &Data, run: Run) -> Fields<'py> {
    let classes =
        run.on(py, a, |a, control| Ok(tn_cauchon::classify_with(&a.exact()?, control)?))?;
    Ok(fields!(py,
        tn: classes.tn(),
        tp: classes.tp(),
        rank: classes.rank(),
        nonsingular: classes.nonsingular(),
        oscillatory: classes.oscillatory(),
        tp_power: classes.tp_power(),
        almost_tp: classes.almost_tp(),
        witness: witness(py, classes.witness())?,
    ))
}

#[pyfunction]
pub(crate) fn tn_cauchon_reduction<'py>(py: Python<'py>, a: &Data, run: Run) -> Fields<'py> {
    let reduced = run.on(py, a, |a, control| Ok(tn_cauchon::reduce_with(&a.exact()?, control)?))?;
    let white = reduced.map(|x| !x.is_zero());
    let is_cauchon = tn_cauchon::Diagram::of(&white).is_ok();
    let squares = white.map(|&white| if white { '.' } else { '#' });
    Ok(fields!(py,
        reduced: rows(py, &reduced)?,
        is_cauchon: is_cauchon,
        tn: is_cauchon && !reduced.iter().any(Signed::is_negative),
        diagram: Vec::from_iter(squares.rows().into_iter().map(String::from_iter)),
        svg: (white.nrows().max(white.ncols()) <= MOST_DRAWN).then(|| posmat_draw::tn::diagram(&white)),
    ))
}

#[pyfunction]
pub(crate) fn tn_bidiagonal<'py>(py: Python<'py>, a: &Data, run: Run) -> Fields<'py> {
    let outcome =
        run.on(py, a, |a, control| Ok(tn_neville::bidiagonal_with(&a.exact()?, control)?))?;
    unless_refuted(py, outcome, |factors| {
        let table = factors.table();
        Ok(
            fields!(py, bd: rows(py, table)?, svg: (table.nrows() <= MOST_DRAWN / 2).then(|| posmat_draw::tn::network(table))),
        )
    })
}

#[pyfunction]
pub(crate) fn tn_lu_factors<'py>(py: Python<'py>, a: &Data, run: Run) -> Fields<'py> {
    let outcome = run.on(py, a, |a, control| Ok(tn_lu::lu_with(&a.exact()?, control)?))?;
    unless_refuted(py, outcome, |lu| {
        Ok(
            fields!(py, l: rows(py, lu.l())?, u: rows(py, lu.u())?, pivot_rows: lu.pivot_rows(), pivot_cols: lu.pivot_cols()),
        )
    })
}

/// An array of doubles or, if a value is beyond their range, rows of exact numbers.
fn scaled<'py>(py: Python<'py>, a: &Array2<Scaled>) -> PyResult<Object<'py>> {
    match a.iter().all(|x| x.to_f64().is_ok()) {
        true => Ok(a.map(|x| x.to_f64().unwrap_or_default()).into_pyarray(py).into_any()),
        false => rows(py, &a.map(|x| BigRational::from(x.to_exact().unwrap_or_default()))),
    }
}

/// The main result as a matrix, and beside it a 1 x 1 one.
#[pyfunction]
pub(crate) fn tn_accurate_values<'py>(
    py: Python<'py>,
    job: &str,
    a: &Data,
    b: Option<&Data>,
    bd: bool,
    run: Run,
) -> Fields<'py> {
    let loan = b.map(|b| b.lend(py)).transpose()?;
    let b = loan.as_ref().map(|loan| loan.view());
    let column = |values: Vec<Scaled>| Array1::from(values).insert_axis(Axis(1));
    let outcome = run.on(py, a, |a, control| {
        let (a, b) = (a.exact()?, b.map(|b| b.exact()).transpose()?);
        let factors = if bd {
            Outcome::Tn(Factors::from_table(&a)?)
        } else {
            tn_accurate::factors_with(&a, control)?
        };
        Ok(factors.try_map(|factors| {
            let values = match (job, b) {
                ("eig", _) => column(factors.eigenvalues_with(control)?),
                ("svd", _) => column(factors.singular_values_with(control)?),
                (_, Some(b)) => factors.solve_columns_with(&b, control)?,
                (_, None) => factors.inverse_with(control)?,
            };
            let extra = if job == "svd" {
                values[[0, 0]] / values[[values.len() - 1, 0]]
            } else {
                factors.determinant()
            };
            Ok((values, column(vec![extra])))
        })?)
    })?;
    unless_refuted(py, outcome, |(values, extra)| {
        Ok(fields!(py, main: scaled(py, &values)?, extra: scaled(py, &extra)?))
    })
}
