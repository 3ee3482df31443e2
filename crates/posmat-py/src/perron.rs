//! `posmat.perron`.

use matrix_kit::{BigRational, Control};
use ndarray::Array2;
use numpy::{IntoPyArray, PyReadonlyArray1};
use perron_scanbas::{Arithmetic, Chain, Options, Perron, Sparse, Vector, analyse_sparse};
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
        .with_epsilon(exact(&choices.epsilon)?.and_then(|mut values| values.pop()));
    let places = choices.places.as_ref();
    let places = places
        .map(|(n, rows, cols)| PyResult::Ok((*n, rows.as_slice()?, cols.as_slice()?)))
        .transpose()?;
    let (perron, space, eigenvectors, long_run) = run.on(py, a, |a, control| {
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
        let space = perron.eigenspace_or_reason()?.map(|space| {
            (
                space.chains().to_vec(),
                space.height_characteristic(),
                space.peak_characteristic(),
                space.epsilon(),
                space.is_exact(),
            )
        });
        let eigenvectors = if brief { Vec::new() } else { perron.eigenvectors()? };
        let long_run = start.map(|start| perron.long_run(&start)).transpose()?;
        Ok((perron, space, eigenvectors, long_run))
    })?;

    let (n, found) = (perron.n(), space.as_ref().ok());
    let chains = found.map(|(chains, ..)| chains).filter(|_| !brief);
    let shown = eigenvectors.iter().chain(chains.into_iter().flatten().flat_map(Chain::vectors));
    let is_exact = perron.is_exact_with(shown) && found.is_none_or(|&(.., exact)| exact);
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
        index: perron.index(),
        unique: perron.level_characteristic()[0] == 1,
        level_characteristic: perron.level_characteristic(),
        height_characteristic: found.map(|(_, heights, ..)| heights),
        peak_characteristic: found.map(|(_, _, peaks, ..)| peaks),
        epsilon: maybe(py, found.map(|(.., epsilon, _)| epsilon))?,
        chains: chains.transpose()?,
        chains_left_out: space.as_ref().err(),
        eigenvectors: (!brief).then(|| vectors(py, n, &eigenvectors)).transpose()?,
        growth_rates: (!brief).then(|| perron.growth_rates().into_pyarray(py)),
        long_run: long_run.map(|x| Result::Ok(vectors(py, n, &[x])?.get_item(0)?)).transpose()?,
        _classes: (!brief).then(|| classes(py, &perron)).transpose()?,
        svg: drawn.then(|| posmat_draw::perron::svg(&perron, &Names::new(choices.labels.as_deref()))).flatten(),
    ))
}
