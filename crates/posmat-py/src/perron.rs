//! `posmat.perron`.

use matrix_kit::{BigRational, Control};
use ndarray::Array2;
use numpy::{IntoPyArray, PyReadonlyArray1};
use perron_scanbas::report::{Findings, Wanted};
use perron_scanbas::{Arithmetic, Options, Perron, Scale, Sparse, Vector, analyse_sparse};
use posmat_draw::Names;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::data::{Data, with_reals};
use crate::error::Result;
use crate::output::{Fields, MOST_DRAWN, Object, fields, maybe};
use crate::run::Run;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Choices<'py> {
    /// The order, and the row and the column of each value, if the matrix is sparse.
    places: Option<(usize, PyReadonlyArray1<'py, i64>, PyReadonlyArray1<'py, i64>)>,
    left: bool,
    /// `None` leaves the arithmetic open.
    exact: Option<bool>,
    tie_tolerance: f64,
    rounding: f64,
    scale: String,
    sensitivity: bool,
    epsilon: Option<PyRef<'py, Data>>,
    start: Option<PyRef<'py, Data>>,
    brief: bool,
    labels: Option<Vec<String>>,
}

/// The vectors as rows: lists if they are exact, and else an array.
fn vectors<'py>(py: Python<'py>, n: usize, vectors: &[Vector]) -> Result<Object<'py>> {
    let exact = vectors.iter().all(|vector| vector.exact().is_some());
    let bytes = if exact { 16 } else { 8 };
    Control::new().afford(
        "the vectors, which brief=True leaves out,",
        bytes * n as u128 * vectors.len() as u128,
    )?;
    if exact {
        let row = |vector: &Vector| {
            let row = PyList::new(py, vec![0usize; n])?;
            let mut entries = vector.support().iter().zip(vector.exact().unwrap_or_default());
            entries
                .try_for_each(|(&k, x)| row.set_item(k, crate::output::exact(py, x)?))
                .map(|()| row)
        };
        return Ok(
            PyList::new(py, vectors.iter().map(row).collect::<PyResult<Vec<_>>>()?)?.into_any()
        );
    }
    let mut rows = Array2::zeros((vectors.len(), n));
    for (mut row, vector) in rows.rows_mut().into_iter().zip(vectors) {
        vector.support().iter().zip(vector.values()).for_each(|(&k, &x)| row[k] = x);
    }
    Ok(rows.into_pyarray(py).into_any())
}

/// The members of all classes; for each class its root; and its size, level, period or 0, and whether it is basic.
fn classes<'py>(py: Python<'py>, perron: &Perron) -> Fields<'py> {
    let counts = perron.classes().flat_map(|class| {
        [class.members().len(), class.level(), class.period().unwrap_or(0), class.is_basic().into()]
    });
    Ok(fields!(py,
        members: Vec::from_iter(perron.classes().flat_map(|class| class.members())).into_pyarray(py),
        roots: Vec::from_iter(perron.classes().map(|class| class.root())).into_pyarray(py),
        counts: Vec::from_iter(counts).into_pyarray(py),
    ))
}

#[pyfunction]
pub(crate) fn perron<'py>(
    py: Python<'py>,
    a: &Data,
    choices: Choices<'py>,
    run: Run,
) -> Fields<'py> {
    let exact = |data: &Option<PyRef<Data>>| -> Result<Option<Vec<BigRational>>> {
        data.as_ref()
            .map(|data| Ok(data.lend(py)?.view().exact()?.iter().map(Into::into).collect()))
            .transpose()
    };
    let (start, brief) = (exact(&choices.start)?, choices.brief);
    let options = Options::new()
        .with_left(choices.left)
        .with_arithmetic(choices.exact.map_or(Arithmetic::Auto, |exact| {
            if exact { Arithmetic::Exact } else { Arithmetic::Float }
        }))
        .with_tie_tolerance(choices.tie_tolerance)
        .with_rounding(choices.rounding)
        .with_scale(match choices.scale.as_str() {
            "max" => Scale::Max,
            "norm" => Scale::Norm,
            "first" => Scale::First,
            _ => Scale::Sum,
        })
        .with_epsilon(exact(&choices.epsilon)?.and_then(|mut values| values.pop()));
    let places = choices.places.as_ref();
    let places = places
        .map(|(n, rows, cols)| PyResult::Ok((*n, rows.as_slice()?, cols.as_slice()?)))
        .transpose()?;
    let wanted = Wanted {
        eigenvectors: !brief,
        chains: !brief,
        start: start.as_deref(),
        sensitivity: choices.sensitivity,
    };
    let (perron, found) = run.on(py, a, |a, control| {
        let p = with_reals!(a, a => match places {
            Some((n, rows, cols)) => {
                // Slices, since an array's iterator asks for its layout at each step.
                let values = a.as_standard_layout();
                let values = values.as_slice().expect("a standard layout is contiguous");
                let places = rows.iter().zip(cols).zip(values.iter().cloned());
                Sparse::new(n, places.map(|((&i, &j), x)| (i as usize, j as usize, x)))
            }
            None => Sparse::from_dense(&a),
        })?;
        let perron = analyse_sparse(p, &options.with_control(control.clone()))?;
        let found = Findings::new(&perron, &wanted)?;
        Ok((perron, found))
    })?;

    let (n, space, is_exact) = (perron.n(), found.space.as_ref(), found.exact);
    let (sensitivities, elasticities) =
        found.sensitivity.map(|found| (found.sensitivities, found.elasticities)).unzip();
    let chains = found.chains.as_ref().ok().filter(|_| !brief);
    let chains = chains.map(|chains| {
        chains.iter().map(|chain| vectors(py, n, chain.vectors())).collect::<Result<Vec<_>>>()
    });
    let drawn = perron.classes().len() <= MOST_DRAWN && n <= 25 * MOST_DRAWN;
    Ok(fields!(py,
        exact: is_exact,
        tie_tolerance: (!is_exact).then_some(choices.tie_tolerance),
        root: perron.root(),
        root_bounds: perron.root_bounds(),
        root_exact: maybe(py, perron.root_exact().as_ref())?,
        equal_sums: found.equal_sums,
        vector_error: found.vector_error,
        sensitivities: sensitivities.map(|a| a.into_pyarray(py)),
        elasticities: elasticities.flatten().map(|a| a.into_pyarray(py)),
        unproved: found.unproved,
        notes: found.notes,
        index: perron.index(),
        unique: perron.level_characteristic()[0] == 1,
        level_characteristic: perron.level_characteristic(),
        height_characteristic: space.map(|space| &space.heights),
        peak_characteristic: space.map(|space| &space.peaks),
        epsilon: maybe(py, space.map(|space| &space.epsilon))?,
        chains: chains.transpose()?,
        chains_left_out: found.chains.as_ref().err(),
        eigenvectors: (!brief).then(|| vectors(py, n, &found.eigenvectors)).transpose()?,
        growth_rates: (!brief).then(|| perron.growth_rates().into_pyarray(py)),
        long_run: found.long_run.map(|x| Result::Ok(vectors(py, n, &[x])?.get_item(0)?)).transpose()?,
        _classes: (!brief).then(|| classes(py, &perron)).transpose()?,
        svg: drawn.then(|| posmat_draw::perron::svg(&perron, &Names::new(choices.labels.as_deref()))).flatten(),
    ))
}
