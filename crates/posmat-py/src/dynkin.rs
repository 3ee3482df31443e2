//! `posmat.dynkin`.

use bigraph_inflation::{Algorithm, Inflation, Options, Strategy, analyse_with, coxeter_with};
use numpy::IntoPyArray;
use posmat_draw::Names;
use posmat_draw::dynkin::Picture;
use pyo3::prelude::*;

use crate::data::{Data, with_reals};
use crate::error::{Exception, Result};
use crate::output::{Fields, MOST_DRAWN, fields, nested};
use crate::run::Run;

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Choices {
    certificate: bool,
    roots: bool,
    coxeter: bool,
    trace: bool,
    algorithm: String,
    strategy: String,
    seed: u64,
    shortcut: bool,
    tolerance: f64,
    labels: Option<Vec<String>>,
}

impl Choices {
    fn options(&self) -> Result<Options> {
        let algorithm = match &*self.algorithm {
            "auto" => Algorithm::Auto,
            "inflations" => Algorithm::Inflations,
            "root" => Algorithm::Root,
            _ => return Err(Exception::value("algorithm must be auto, inflations or root")),
        };
        let strategy = match &*self.strategy {
            "first" => Strategy::First,
            "last" => Strategy::Last,
            "first-or-last" => Strategy::FirstOrLast,
            "random" => Strategy::Random,
            _ => {
                return Err(Exception::value(
                    "strategy must be first, last, first-or-last or random",
                ));
            }
        };
        Ok(Options::new()
            .with_algorithm(algorithm)
            .with_strategy(strategy)
            .with_seed(self.seed)
            .with_shortcut(self.shortcut)
            .with_tolerance(self.tolerance))
    }
}

#[pyfunction]
pub(crate) fn dynkin<'py>(py: Python<'py>, a: &Data, choices: Choices, run: Run) -> Fields<'py> {
    let (form, basis, roots, coxeter, svg) = run.on(py, a, |a, control| {
        let options = choices.options()?.with_control(control.clone());
        let form = with_reals!(a, a => analyse_with(&a, &options))?;
        let basis = if choices.certificate { form.basis()? } else { None };
        let roots = if choices.roots { form.roots()? } else { None };
        let coxeter =
            if choices.coxeter { Some(coxeter_with(&a.exact()?, &options)?) } else { None };
        let picture = match form.n() <= MOST_DRAWN {
            true => Picture::new(&a.exact()?, &form, &Names::new(choices.labels.as_deref()))?,
            false => None,
        };
        Ok((form, basis, roots, coxeter, picture.and_then(|picture| picture.svg())))
    })?;
    let components = form.components().iter().map(|part| {
        (part.vertices(), part.diagram().map(|diagram| diagram.to_string()), part.corank())
    });
    let step = |&step: &Inflation| match step {
        Inflation::Vertex(a) => vec![a],
        Inflation::Pair(a, b) => vec![a, b],
    };
    Ok(fields!(py,
        definiteness: form.definiteness().name(),
        type: form.dynkin_type().map(|dynkin| dynkin.to_string()),
        corank: form.corank(),
        kind: form.kind().name(),
        components: Vec::from_iter(components),
        witness: form.witness(),
        inflations: form.inflations(),
        tolerance: form.tolerance(),
        basis: basis.as_deref().map(nested),
        roots: roots.map(|roots| roots.into_pyarray(py)),
        coxeter: coxeter.as_ref().map(|found| (nested(found.matrix()), found.polynomial(), found.number())),
        trace: choices.trace.then(|| Vec::from_iter(form.trace().iter().map(step))),
        svg: svg,
    ))
}
