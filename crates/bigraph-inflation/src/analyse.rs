//! The entry points, which send a form to its test.

use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Control, Error, Exact, Rational, Result};
use ndarray::{Array2, ArrayRef2};

use crate::column::Column;
use crate::component::Component;
use crate::decide::{Decider, Embeddable, Frame, Obstacle};
use crate::form::Form;
use crate::signs::Signs;
use crate::source::{Kind, Source, Values};
use crate::sparse_form::SparseForm;
use crate::{Algorithm, Analysis, Bigraph, Execution, Options, gauss, general};

/// Whether the form of a square matrix is positive, non-negative or indefinite, and its Dynkin type.
/// [`Kind`] says which form a matrix stands for.
///
/// # Errors
/// [`Error::NotSymmetrizable`], [`Error::NotSquare`], [`Error::NotFinite`], or [`Error::Argument`] for
/// an empty matrix.
///
/// # Complexity
/// O(n²), and most of that on 64 entries at a time. A general matrix takes Cholesky's method, in
/// as much precision as its proof needs.
///
/// ```
/// use bigraph_inflation::{analyse, ndarray::array};
///
/// let form = analyse(&array![[2, -1, 0], [-1, 2, 1], [0, 2, 2]])?;
/// assert_eq!(form.dynkin_type().unwrap().to_string(), "B3");
/// # Ok::<(), bigraph_inflation::Error>(())
/// ```
pub fn analyse<T: Exact>(a: &ArrayRef2<T>) -> Result<Analysis> {
    analyse_with(a, &Options::new())
}

/// [`analyse`] with [`Options`].
///
/// The paper's algorithms tell only whether a component is positive. Where it is not, the default
/// test finds the rest. They give [`Error::Argument`] for a quasi-Cartan matrix that is not symmetric.
///
/// ```
/// use bigraph_inflation::{Algorithm, Options, analyse_with, nakayama};
///
/// let options = Options::new().with_algorithm(Algorithm::Root);
/// assert_eq!(analyse_with(&nakayama(400)?, &options)?.inflations(), 599);
/// # Ok::<(), bigraph_inflation::Error>(())
/// ```
pub fn analyse_with<T: Exact>(a: &ArrayRef2<T>, options: &Options) -> Result<Analysis> {
    let (source, control) = (Source::new(a, options.tolerance)?, &options.control);
    let mut form = Form::default();
    if source.kind == Kind::General || !form.read(&source, control)? {
        return general::of_dense(a, control);
    } else if options.algorithm != Algorithm::Auto && !form.norms.is_empty() {
        return Err(Error::Argument {
            name: "the matrix",
            expected: "symmetric for the paper's algorithms, if its diagonal is 2",
        });
    }
    typed(&source, &form, options, |analysis, component| match options.algorithm {
        Algorithm::Auto => Ok(()),
        _ => analysis.inflate(&form, component, options),
    })
}

/// [`analyse_with`] by the default test. A form with a type takes time linear in its edges.
#[doc(hidden)]
pub fn analyse_matrix(p: &SparseMatrix, options: &Options) -> Result<Analysis> {
    let transposed = p.transposed();
    let sorted = transposed.transposed();
    let (source, control) = (Source::new(&sorted, options.tolerance)?, &options.control);
    match (source.kind != Kind::General)
        .then(|| SparseForm::read(&source, &transposed, control))
        .transpose()?
    {
        Some(Some(form)) => typed(&source, &form, options, |_, _| Ok(())),
        _ => general::of_sparse(p, control),
    }
}

/// The default test, on each component to which `first_try` gives no frame.
fn typed<A: Values + ?Sized, F: Embeddable + Default>(
    source: &Source<A>,
    form: &F,
    options: &Options,
    first_try: impl Fn(&mut Analysis, &mut Component) -> Result<()>,
) -> Result<Analysis> {
    let (control, mut decider) = (&options.control, Decider::default());
    let mut analysis = Analysis::new(form.n(), source.kind, control);
    analysis.tolerance = source.rounded.get().then_some(options.tolerance);
    analysis.is_simply_laced = form.norms().is_empty();
    decider.start(form);
    while decider.advance(form) {
        let mut component =
            Component { vertices: decider.members.clone(), diagram: None, frame: None };
        component.vertices.sort_unstable();
        first_try(&mut analysis, &mut component)?;
        if component.frame.is_none() {
            let finding = decider.decide(form, control)?;
            component.diagram = finding.diagram();
            analysis.inflations +=
                if options.algorithm == Algorithm::Auto { decider.inflations() } else { 0 };
            match decider.evidence(form, finding) {
                Ok(frame) => component.frame = Some(frame),
                Err(_) if analysis.witness.is_some() => {}
                Err(Obstacle::Vector(column)) => analysis.refute(column),
                Err(Obstacle::Vertices(few)) => {
                    analysis.refute(negative_vector(source, form, &few, control)?)
                }
            }
        }
        analysis.components.push(component);
    }
    Ok(analysis.finished())
}

/// A vector of negative value on a few vertices that span an indefinite form.
fn negative_vector<A: Values + ?Sized>(
    source: &Source<A>,
    form: &impl Signs,
    few: &[usize],
    control: &Control,
) -> Result<Column> {
    let mut gram = Array2::default((few.len(), few.len()));
    for ((i, j), product) in gram.indexed_iter_mut() {
        *product = form.norm(few[i]) * Rational::from(source.cartan(few[i], few[j])?);
    }
    Ok(gauss::eliminate(&gram, few, &control.silent())?.expect_err("they span an indefinite form"))
}

impl Analysis {
    /// Runs one of the paper's tests on a component, and gives it its type if it is positive.
    fn inflate(&mut self, form: &Form, component: &mut Component, options: &Options) -> Result<()> {
        let vertices = &component.vertices;
        let Some(bigraph) = Bigraph::of_signs(form, vertices, &options.control)? else {
            return Ok(());
        };
        let mut execution = Execution::new(bigraph, options);
        let found = execution.test(options.algorithm)?;
        self.trace.extend(execution.steps().iter().map(|step| step.renamed(vertices)));
        self.inflations = self.trace.len();
        if let Some((diagram, order)) = found {
            component.diagram = Some(diagram);
            component.frame = Some(Frame::Inflated(execution.steps().to_vec(), order));
        }
        Ok(())
    }
}
