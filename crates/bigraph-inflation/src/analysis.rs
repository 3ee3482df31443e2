//! The definiteness and type of a form.

use std::fmt;

use matrix_kit::{BigInt, Control, Error, Exact, Rational, Result};
use ndarray::{Array2, ArrayRef2};

use crate::column::Column;
use crate::component::Component;
use crate::decide::Frame;
use crate::decide::{Decider, Obstacle};
use crate::form::Form;
use crate::source::{Kind, Source};
use crate::{Algorithm, Bigraph, DynkinType, Execution, Inflation, Options, gauss};

/// The sign of a quadratic form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Definiteness {
    /// It is positive on every nonzero vector.
    Positive,
    /// It is never negative, and zero on some nonzero vector.
    Nonnegative,
    /// It is negative on some vector.
    Indefinite,
}

impl Definiteness {
    pub(crate) fn of_corank(corank: Option<usize>) -> Self {
        corank.map_or(Self::Indefinite, |corank| {
            if corank == 0 { Self::Positive } else { Self::Nonnegative }
        })
    }

    /// A word that stays the same in every release.
    pub fn name(self) -> &'static str {
        match self {
            Self::Positive => "positive",
            Self::Nonnegative => "nonnegative",
            Self::Indefinite => "indefinite",
        }
    }
}

impl fmt::Display for Definiteness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// What is proved about a form, with the evidence.
#[derive(Clone, Debug)]
pub struct Analysis {
    pub(crate) n: usize,
    pub(crate) kind: Kind,
    pub(crate) components: Vec<Component>,
    /// The tolerance, if it was needed.
    pub(crate) tolerance: Option<f64>,
    witness: Option<Vec<BigInt>>,
    trace: Vec<Inflation>,
    inflations: usize,
    /// The memory limit of the analysis, which also holds for its certificates.
    pub(crate) control: Control,
}

/// Whether the form of a square matrix is positive, non-negative or indefinite, and its Dynkin type.
/// [`Kind`] says which form a matrix stands for.
///
/// # Errors
/// [`Error::NotSymmetrizable`], [`Error::NotSquare`], [`Error::NotFinite`], or [`Error::Argument`] for
/// an empty matrix.
///
/// # Complexity
/// O(n²), and most of that on 64 entries at a time. A general matrix takes the
/// [`gaussian_test`](crate::gaussian_test).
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
    let (mut form, mut decider) = (Form::default(), Decider::default());
    if source.kind == Kind::General || !form.read(&source, control)? {
        return gauss::gaussian_test_with(a, control);
    } else if options.algorithm != Algorithm::Auto && !form.norms.is_empty() {
        return Err(Error::Argument {
            name: "the matrix",
            expected: "symmetric for the paper's algorithms, if its diagonal is 2",
        });
    }
    let mut analysis = Analysis::new(form.n, source.kind, control);
    analysis.tolerance = source.rounded.get().then_some(options.tolerance);
    decider.start(&form);
    while decider.advance(&form) {
        let mut component =
            Component { vertices: decider.members.clone(), diagram: None, frame: None };
        component.vertices.sort_unstable();
        if options.algorithm != Algorithm::Auto {
            analysis.inflate(&form, &mut component, options)?;
        }
        if component.frame.is_none() {
            let finding = decider.decide(&form, control)?;
            component.diagram = finding.diagram();
            analysis.inflations +=
                if options.algorithm == Algorithm::Auto { decider.inflations() } else { 0 };
            match decider.evidence(&form, finding) {
                Ok(frame) => component.frame = Some(frame),
                Err(_) if analysis.witness.is_some() => {}
                Err(Obstacle::Vector(column)) => analysis.refute(column),
                Err(Obstacle::Vertices(few)) => {
                    analysis.refute(negative_vector(&source, &form, &few, control)?)
                }
            }
        }
        analysis.components.push(component);
    }
    Ok(analysis.finished())
}

/// A vector of negative value on a few vertices that span an indefinite form.
fn negative_vector<T: Exact>(
    source: &Source<T>,
    form: &Form,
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
    pub(crate) fn new(n: usize, kind: Kind, control: &Control) -> Self {
        Self {
            n,
            kind,
            components: Vec::new(),
            tolerance: None,
            witness: None,
            trace: Vec::new(),
            inflations: 0,
            control: control.memory_limit_alone(),
        }
    }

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

    /// Takes a witness, unless there is one.
    pub(crate) fn refute(&mut self, column: Column) {
        self.witness.get_or_insert_with(|| {
            let mut x = vec![BigInt::ZERO; self.n];
            crate::column::primitive(column).into_iter().for_each(|(v, value)| x[v] = value.into());
            x
        });
    }

    pub(crate) fn finished(mut self) -> Self {
        let null = self.components.iter().find_map(|component| component.radical().next());
        null.into_iter().for_each(|column| self.refute(column));
        self
    }

    /// The order of the matrix.
    pub fn n(&self) -> usize {
        self.n
    }

    /// Which form the matrix stands for.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// [`Options::tolerance`], if the answer is about a form whose coefficients were rounded by it.
    pub fn tolerance(&self) -> Option<f64> {
        self.tolerance
    }

    /// Whether the form is positive.
    pub fn holds(&self) -> bool {
        self.witness.is_none()
    }

    /// The sign of the form.
    pub fn definiteness(&self) -> Definiteness {
        Definiteness::of_corank(self.corank())
    }

    /// The Dynkin type of the form modulo its radical, unless it is indefinite or the matrix is
    /// [general](Kind::General).
    pub fn dynkin_type(&self) -> Option<DynkinType> {
        self.components.iter().map(Component::diagram).collect()
    }

    /// The rank of the radical, unless the form is indefinite.
    pub fn corank(&self) -> Option<usize> {
        self.components.iter().map(Component::corank).sum()
    }

    /// The components, in the order of their first vertices.
    pub fn components(&self) -> &[Component] {
        &self.components
    }

    /// Unless the form is positive, a nonzero vector on which it is zero or, if it can be, negative.
    pub fn witness(&self) -> Option<&[BigInt]> {
        self.witness.as_deref()
    }

    /// How many inflations were made. The default test needs none for types A to D.
    pub fn inflations(&self) -> usize {
        self.inflations
    }

    /// The inflations of one of the paper's algorithms, in order, for [`Bigraph::replay`].
    pub fn trace(&self) -> &[Inflation] {
        &self.trace
    }
}

impl fmt::Display for Analysis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.definiteness())?;
        if let Some(dynkin) = self.dynkin_type() {
            write!(f, ", of Dynkin type {dynkin}")?;
        }
        let sign = if self.corank().is_some() { "zero" } else { "negative" };
        self.witness().map_or(Ok(()), |x| write!(f, ", and {sign} on {x:?}"))
    }
}
