//! `posmat.minors`.

use std::num::NonZeroUsize;

use numpy::IntoPyArray;
use pmap::{
    Assignment, CheckOptions, OrderSummary, Screening, SolveOptions, Table, TableOptions, Verdict,
    float,
};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::data::{Data, View};
use crate::error::Result;
use crate::output::{Fields, Object, exact, fields, list, rows};
use crate::run::Run;

/// `how` is `exact`, `float`, `complex` or `log`.
#[pyfunction]
pub(crate) fn minors_all<'py>(
    py: Python<'py>,
    a: &Data,
    how: &str,
    max_order: Option<NonZeroUsize>,
    run: Run,
) -> Fields<'py> {
    let options = |control: &pmap::Control| {
        TableOptions::new()
            .with_max_order(max_order.map(NonZeroUsize::get))
            .with_control(control.clone())
    };
    Ok(match how {
        "exact" => {
            let table =
                run.on(py, a, |a, control| Ok(pmap::minors_with(&a.exact()?, &options(control))?))?;
            fields!(py, max_order: table.max_order(), minors: list(py, table.values())?)
        }
        "log" => {
            let table = run.on(py, a, |a, control| {
                Ok(float::log_minors_with(&a.doubles()?, &options(control))?)
            })?;
            let (logs, signs): (Vec<f64>, Vec<i8>) =
                table.values().iter().map(|x| (x.ln(), x.sign())).unzip();
            fields!(py, max_order: table.max_order(), minors: logs.into_pyarray(py), signs: signs.into_pyarray(py))
        }
        "complex" => {
            let table = run.on(py, a, |a, control| {
                Ok(float::minors_with(&a.complex()?, &options(control))?)
            })?;
            fields!(py, max_order: table.max_order(), minors: table.into_array().into_pyarray(py))
        }
        _ => {
            let table = run.on(py, a, |a, control| {
                Ok(float::minors_with(&a.doubles()?, &options(control))?)
            })?;
            fields!(py, max_order: table.max_order(), minors: table.into_array().into_pyarray(py))
        }
    })
}

/// The set at a position of a table.
#[pyfunction]
pub(crate) fn minors_index_set(
    position: usize,
    len: usize,
    max_order: usize,
) -> Result<Option<Vec<usize>>> {
    Ok(Table::new(vec![(); len], Some(max_order))?.index_set(position))
}

fn verdict<'py>(py: Python<'py>, verdict: &Verdict) -> Fields<'py> {
    let witness = verdict
        .witness()
        .map(|minor| exact(py, minor.value()).map(|value| (minor.indices(), value)));
    Ok(
        fields!(py, holds: verdict.holds(), witness: witness.transpose()?, proved_by: verdict.proved_by().name()),
    )
}

#[pyfunction]
pub(crate) fn minors_check<'py>(
    py: Python<'py>,
    a: &Data,
    p0: bool,
    exhaustive: bool,
    shard: Option<(u32, u32)>,
    run: Run,
) -> Fields<'py> {
    let options = CheckOptions::new().with_p0(p0).with_exhaustive(exhaustive).with_shard(shard);
    verdict(
        py,
        &run.on(py, a, |a, control| {
            Ok(pmap::check_with(&a.exact()?, &options.with_control(control.clone()))?)
        })?,
    )
}

/// A verdict, or the blocks that are left to walk, each with its indices and its entries.
#[pyfunction]
pub(crate) fn minors_screen<'py>(
    py: Python<'py>,
    a: &Data,
    p0: bool,
    exhaustive: bool,
    run: Run,
) -> Fields<'py> {
    let options = CheckOptions::new().with_p0(p0).with_exhaustive(exhaustive);
    let (screening, a) = run.on(py, a, |a, control| {
        let a = a.exact()?.into_owned();
        Ok((pmap::screen_with(&a, &options.with_control(control.clone()))?, a))
    })?;
    let block = |set: Vec<usize>| {
        Ok((rows(py, &matrix_kit::engine::submatrix(&a, &set, &set).map(Into::into))?, set))
    };
    match screening {
        Screening::Decided(found) => verdict(py, &found),
        Screening::Open(blocks) => {
            Ok(fields!(py, blocks: blocks.into_iter().map(block).collect::<PyResult<Vec<_>>>()?))
        }
    }
}

#[pyfunction]
pub(crate) fn minors_summary<'py>(
    py: Python<'py>,
    a: &Data,
    doubles: bool,
    run: Run,
) -> Result<Vec<Object<'py>>> {
    fn orders<'py, T>(
        py: Python<'py>,
        orders: Vec<OrderSummary<T>>,
        number: impl Fn(&T) -> PyResult<Object<'py>>,
    ) -> Result<Vec<Object<'py>>> {
        let extreme = |(x, set): (&T, Vec<usize>)| number(x).map(|x| (set, x));
        let order = |order: &OrderSummary<T>| {
            Ok((
                order.order(),
                order.count(),
                number(order.sum())?,
                extreme(order.least())?,
                extreme(order.greatest())?,
            )
                .into_bound_py_any(py)?)
        };
        orders.iter().map(order).collect()
    }
    if doubles {
        let found = run.on(py, a, |a, control| Ok(float::summary_with(&a.doubles()?, control)?))?;
        return orders(py, found, |x| x.into_bound_py_any(py));
    }
    orders(py, run.on(py, a, |a, control| Ok(pmap::summary_with(&a.exact()?, control)?))?, |x| {
        exact(py, x)
    })
}

#[pyfunction]
pub(crate) fn minors_solve<'py>(
    py: Python<'py>,
    minors: &Data,
    symmetric: bool,
    max_order: Option<usize>,
    doubles: bool,
    tolerance: f64,
    run: Run,
) -> Fields<'py> {
    let assignment = run.on(py, minors, |minors, control| {
        let options = SolveOptions::new()
            .with_symmetric(symmetric)
            .with_tolerance(tolerance)
            .with_control(control.clone());
        Ok(match minors {
            View::Complex(minors) => {
                float::solve_with(&Table::new(minors.column(0).to_vec(), max_order)?, &options)
            }
            _ if doubles => float::solve_with(
                &Table::new(minors.doubles()?.column(0).to_vec(), max_order)?,
                &options,
            ),
            _ => pmap::solve_with(
                &Table::new(
                    minors.exact()?.column(0).iter().map(pmap::BigRational::from).collect(),
                    max_order,
                )?,
                &options,
            ),
        }?)
    })?;
    Ok(match assignment {
        Assignment::Solved(solution) => {
            let matrix = match (solution.exact(), solution.real()) {
                (Some(exact), _) => rows(py, exact)?,
                (_, Some(real)) => real.into_pyarray(py).into_any(),
                _ => solution.complex().clone().into_pyarray(py).into_any(),
            };
            fields!(py, solved: true, outcome: "solved", exact: solution.exact().is_some(), matrix: matrix, residual: solution.residual())
        }
        Assignment::Impossible(conflict) => {
            fields!(py, solved: false, outcome: "impossible", exact: true, conflict: conflict.indices())
        }
        Assignment::NotFound { closest } => {
            fields!(py, solved: false, outcome: "not-found", exact: false, residual: closest)
        }
    })
}

#[pyfunction]
pub(crate) fn minors_same<'py>(py: Python<'py>, a: &Data, b: &Data, run: Run) -> Fields<'py> {
    let loan = b.lend(py)?;
    let b = loan.view();
    let found =
        run.on(py, a, |a, control| Ok(pmap::same_minors_with(&a.exact()?, &b.exact()?, control)?))?;
    let witness = found.witness().map(|(set, values)| list(py, values).map(|values| (set, values)));
    let similarity = found
        .similarity()
        .map(|d| list(py, d.diagonal()).map(|diagonal| (diagonal, d.transposed())));
    Ok(
        fields!(py, holds: found.holds(), witness: witness.transpose()?, similarity: similarity.transpose()?),
    )
}
