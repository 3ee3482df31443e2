//! The fixtures of the paper on SCANBAS.

use anyhow::{Context, Result};
use ndarray::{Array2, ShapeBuilder};
use perron_scanbas::{BigRational, Chain, Options, Vector, analyse_with, eigenprojection};

use super::fixture::Fixture;
use super::outputs::{Outputs, indices, rows, words};

/// A minus M-matrix, with ε = 1.
pub(super) fn matrix(fixture: &Fixture, out: &mut Outputs) -> Result<()> {
    let a = fixture.matrix("a")?;
    let columns = |vectors: &[Vector]| {
        let exact: Vec<_> = vectors
            .iter()
            .map(Vector::to_dense_exact)
            .collect::<Option<_>>()
            .context("not exact")?;
        Ok::<_, anyhow::Error>(rows(&Array2::from_shape_vec(
            (a.nrows(), vectors.len()).f(),
            exact.concat(),
        )?))
    };
    let joined = |chains: &[Chain]| {
        columns(&Vec::from_iter(chains.iter().flat_map(Chain::vectors).cloned()))
    };
    let perron =
        analyse_with(&a, &Options::new().with_epsilon(BigRational::from_integer(1.into())))?;
    let space = perron.eigenspace()?.context("no eigenspace")?;
    out.put("index", perron.index())?;
    out.put("levels", words(perron.level_characteristic()))?;
    out.put("heights", words(space.height_characteristic()))?;
    out.put("peaks", words(space.peak_characteristic()))?;
    out.put("diagram", space.diagram())?;
    out.put("mu", space.mu()?.and_then(|mu| mu.1).map_or("infinite".into(), |mu| mu.to_string()))?;
    out.put("columns", indices(&Vec::from_iter(space.chains().iter().filter_map(Chain::column))))?;
    out.put("chains", joined(space.chains())?)?;
    out.put("nonnegative-jordan-basis", space.has_nonnegative_jordan_basis())?;
    out.put(
        "jordan-lengths",
        words(space.jordan_basis()?.iter().map(|chain| chain.vectors().len())),
    )?;
    out.put("jordan-basis", joined(&space.jordan_basis()?)?)?;
    out.put("z0", columns(&space.principal_component(0)?)?)?;
    out.put("z0", rows(&eigenprojection(&a)?))?;
    (0..perron.index())
        .try_for_each(|k| out.put(&format!("j{k}"), columns(&space.transform_component(k)?)?))
}
