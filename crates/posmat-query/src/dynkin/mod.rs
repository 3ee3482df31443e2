//! `dynkin`.

mod weak;
mod words;

use bigraph_inflation::{
    Analysis, CartanType, Inflation, Kind, Options, analyse_matrix, analyse_with, cartan_type_of,
    coxeter_with,
};
use matrix_io::{Format, Matrix};
use matrix_kit::Error::NotSymmetrizable;
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{BigInt, Control, Exact};
use ndarray::{ArcArray2, Zip};
use posmat_draw::dynkin::Picture;

use crate::answer::MOST_DRAWN;
use crate::choice::choice;
use crate::document::say;
use crate::input::{with_dense_reals, with_reals};
use crate::schema::request;
use crate::value::fields;
use crate::{
    Answer, Cause, Draw, Error, Indices, Input, Level, Names, Note, Numbers, Pictures, Report,
    Result,
};

/// How near an integer a coefficient of rounded data must be.
const ROUNDED_TOLERANCE: f64 = 1e-9;

choice!("algorithm": enum Algorithm {
    /// The fastest, in quadratic time
    Auto = "auto",
    /// Inflations at pairs (Mróz's Algorithm 5.1)
    Inflations = "inflations",
    /// Inflations to a positive sincere root first (Algorithm 5.2)
    Root = "root",
});

choice!("strategy": enum Strategy {
    /// The first dotted edge
    First = "first",
    /// The last dotted edge
    Last = "last",
    /// One of those two, at random
    FirstOrLast = "first-or-last",
    /// Any dotted edge, at random
    Random = "random",
});

request! {
    #[derive(Copy)]
    pub struct Dynkin {
        /// Also give the change of basis to the Dynkin diagram, which is then the main result
        certificate: bool,
        /// Also give the roots of a positive form, or the positive roots of a weakly positive one
        roots: bool,
        /// Also give the Coxeter matrix, polynomial and number
        coxeter: bool,
        /// Ask only about vectors x >= 0: is a unit form weakly positive, or weakly nonnegative?
        weak: bool,
        /// List the inflations
        trace: bool,
        /// How to decide [default: auto, or root with a trace, a strategy or the shortcut]
        algorithm: Option<Algorithm>,
        /// Which dotted edge to inflate [default: first]
        strategy: Option<Strategy>,
        /// The seed of the random strategies
        seed: u64,
        /// Stop looking for a sincere root once no edge is dotted
        shortcut: bool,
        /// Take a coefficient this near an integer for it [default: 1e-9 for rounded data, else 0]
        tolerance: Option<f64>,
    }
    front_end {
        pictures: Pictures,
    }
}

pub struct Component {
    pub vertices: Indices,
    pub diagram: Option<String>,
    pub corank: Option<usize>,
}
fields!(Component, |component| { vertices, type: &component.diagram, corank });

pub struct Coxeter {
    pub matrix: ArcArray2<BigInt>,
    /// From the constant term up.
    pub polynomial: Vec<BigInt>,
    pub number: Option<BigInt>,
    pub is_triangular: bool,
    pub is_of_edges: bool,
}
fields!(Coxeter, |x| { matrix, polynomial, number });

fields!(CartanType, |x| { kind: x.kind().name(), name: x.name() });

/// Each extra is there if it was asked for, and holds a value if the form has one.
#[derive(Default)]
pub struct Form {
    /// None if the matrix has no symmetrizer, and so no form.
    pub definiteness: Option<&'static str>,
    pub cartan: Option<CartanType>,
    pub weak: Option<tits_form::Analysis>,
    pub dynkin_type: Option<String>,
    pub corank: Option<usize>,
    pub euclidean: Option<String>,
    pub negative_definite: bool,
    /// In that case, the type of its negative.
    pub negative_type: Option<String>,
    pub components: Vec<Component>,
    pub witness: Option<Vec<BigInt>>,
    pub inflations: usize,
    pub kind: &'static str,
    pub tolerance: Option<f64>,
    pub basis: Option<Option<ArcArray2<BigInt>>>,
    pub roots: Option<Option<ArcArray2<i64>>>,
    pub coxeter: Option<Coxeter>,
    /// Each step is at a vertex or at a pair.
    pub trace: Option<Vec<Indices>>,
    pub request: Dynkin,
    pub n: usize,
    pub names: Names,
    pub has_inflated: bool,
    /// For a form with no type: whether its entries are integers all the same.
    pub general_with_integers: Option<bool>,
}

impl Dynkin {
    pub(crate) fn ask(self, a: &Input, control: &Control) -> Result<Answer<Form>> {
        let options = self.options(a, control)?;
        let analysis = match analyse(a, &options) {
            Err(error @ Error { cause: Cause::Mathematics(NotSymmetrizable { .. }), .. }) => {
                return self.without_form(a, &options)?.map(Answer::new).ok_or(error);
            }
            analysis => analysis?,
        };
        let mut answer = Answer::new(self.report(&analysis, a, &options)?);
        if self.tolerance.is_none() && analysis.tolerance().is_some() {
            let text = say!(
                "coefficients were rounded to integers: {--tolerance 0} takes them as they are"
            );
            answer.notes.push(Note::new(Level::Caveat, text));
        }
        self.draw(&analysis, a, &mut answer, control)?;
        Ok(answer)
    }

    /// The report on a generalized Cartan matrix that has no symmetrizer, unless more is asked than that has.
    fn without_form(self, a: &Input, options: &Options) -> Result<Option<Form>> {
        let needs_form =
            self.weak || self.trace || self.pictures.svg == Draw::Yes || self.pictures.dot;
        let Some(cartan) = cartan(a, options)?.filter(|_| !needs_form) else { return Ok(None) };
        let n = a.shape().0;
        Ok(Some(Form {
            cartan: Some(cartan),
            components: vec![Component {
                vertices: Indices((0..n).collect()),
                diagram: None,
                corank: None,
            }],
            kind: Kind::QuasiCartan.name(),
            basis: self.certificate.then_some(None),
            roots: self.roots.then_some(None),
            coxeter: self.coxeter.then(|| coxeter(a, options)).transpose()?,
            request: self,
            n,
            names: a.vertex_names(),
            ..Form::default()
        }))
    }

    pub(crate) fn analysis(self, a: &Input, control: &Control) -> Result<Analysis> {
        analyse(a, &self.options(a, control)?)
    }

    fn options(self, a: &Input, control: &Control) -> Result<Options> {
        let inflates = self.trace || self.shortcut || self.strategy.is_some();
        let algorithm = match (self.algorithm, inflates) {
            (Some(Algorithm::Auto), true) => {
                let message = "trace, strategy and shortcut need the algorithm inflations or root";
                return Err(Error::request(message));
            }
            (None | Some(Algorithm::Auto), false) => bigraph_inflation::Algorithm::Auto,
            (Some(Algorithm::Inflations), _) => bigraph_inflation::Algorithm::Inflations,
            (Some(Algorithm::Root), _) | (None, true) => bigraph_inflation::Algorithm::Root,
        };
        let strategy = match self.strategy.unwrap_or_default() {
            Strategy::First => bigraph_inflation::Strategy::First,
            Strategy::Last => bigraph_inflation::Strategy::Last,
            Strategy::FirstOrLast => bigraph_inflation::Strategy::FirstOrLast,
            Strategy::Random => bigraph_inflation::Strategy::Random,
        };
        let unasked = || if a.is_rounded() { ROUNDED_TOLERANCE } else { 0.0 };
        Ok(Options::new()
            .with_algorithm(algorithm)
            .with_strategy(strategy)
            .with_seed(self.seed)
            .with_shortcut(self.shortcut)
            .with_tolerance(self.tolerance.unwrap_or_else(unasked))
            .with_control(control.clone()))
    }

    fn report(self, analysis: &Analysis, a: &Input, options: &Options) -> Result<Form> {
        let control = &options.control;
        let component = |part: &bigraph_inflation::Component| Component {
            vertices: part.vertices().into(),
            diagram: part.diagram().map(|diagram| diagram.to_string()),
            corank: part.corank(),
        };
        let step = |&step: &Inflation| match step {
            Inflation::Vertex(a) => Indices(vec![a]),
            Inflation::Pair(a, b) => Indices(vec![a, b]),
        };
        let has_integers = || -> Result<bool> {
            Ok(match a.sparse_if_possible(control)? {
                Some(entries) => entries.has_integers(),
                None => with_reals!(a, control, a => a.iter().all(|x| x.to_small().is_some())),
            })
        };
        let is_suspect = analysis.kind() == Kind::General && analysis.corank().is_none();
        let negative =
            if is_suspect { negative(a, control)?.filter(Analysis::holds) } else { None };
        let basis = self.certificate.then(|| analysis.basis()).transpose()?;
        let weak =
            self.weak.then(|| weak::analyse(a, analysis, self.roots, control)).transpose()?;
        let roots =
            || weak.as_ref().map_or_else(|| analysis.roots(), |weak| Ok(weak.roots().cloned()));
        let roots = self.roots.then(roots).transpose()?;
        let may_be_cartan =
            analysis.kind() == Kind::QuasiCartan && analysis.components().len() == 1;
        Ok(Form {
            definiteness: Some(analysis.definiteness().name()),
            cartan: if may_be_cartan { cartan(a, options)? } else { None },
            weak,
            dynkin_type: analysis.dynkin_type().map(|dynkin| dynkin.to_string()),
            corank: analysis.corank(),
            euclidean: analysis.euclidean_type().map(|diagram| format!("~{diagram}")),
            negative_definite: negative.is_some(),
            negative_type: negative
                .and_then(|negative| negative.dynkin_type())
                .map(|dynkin| dynkin.to_string()),
            components: analysis.components().iter().map(component).collect(),
            witness: analysis.witness().map(<[BigInt]>::to_vec),
            inflations: analysis.inflations(),
            kind: analysis.kind().name(),
            tolerance: analysis.tolerance(),
            basis: basis.map(|basis| basis.map(ArcArray2::from)),
            roots: roots.map(|roots| roots.map(ArcArray2::from)),
            coxeter: self.coxeter.then(|| coxeter(a, options)).transpose()?,
            trace: self.trace.then(|| analysis.trace().iter().map(step).collect()),
            request: self,
            n: analysis.n(),
            names: a.vertex_names(),
            has_inflated: !analysis.trace().is_empty(),
            general_with_integers: (analysis.kind() == Kind::General)
                .then(has_integers)
                .transpose()?,
        })
    }

    fn draw(
        self,
        analysis: &Analysis,
        a: &Input,
        answer: &mut Answer<Form>,
        control: &Control,
    ) -> Result<()> {
        let Pictures { svg, dot } = self.pictures;
        let wants_svg = svg.wants(analysis.n() <= MOST_DRAWN);
        if !wants_svg && !dot {
            return Ok(());
        }
        let names = &answer.report.names;
        let picture = match a.places {
            Some(_) => Picture::new(&a.exact(control)?, analysis, names),
            None => with_reals!(a, control, a => Picture::new(a, analysis, names)),
        }?;
        if picture.is_none() && (svg == Draw::Yes || dot) {
            let reason = "the form is not integral with diagonal 1 or 2";
            return Err(Error::request(format!("there is no bigraph to draw: {reason}")));
        }
        answer.svg = picture.as_ref().filter(|_| wants_svg).and_then(Picture::svg);
        if answer.svg.is_none() && svg == Draw::Yes {
            let most = posmat_draw::dynkin::MOST_DRAWN;
            return Err(Error::request(say!(
                "{--svg ...} draws at most {} vertices: try {--dot ...}",
                most
            )));
        }
        answer.dot = picture.filter(|_| dot).map(|picture| picture.dot());
        Ok(())
    }
}

fn coxeter(a: &Input, options: &Options) -> Result<Coxeter> {
    let found = with_dense_reals!(a, &options.control, a => coxeter_with(a, options));
    let found = found.map_err(|error| Error::from(error).about("the Coxeter transformation"))?;
    Ok(Coxeter {
        polynomial: found.polynomial().to_vec(),
        number: found.number().cloned(),
        is_triangular: found.is_triangular(),
        is_of_edges: matches!(&a.numbers, Numbers::File(file) if file.format() == Some(Format::Edges)),
        matrix: found.matrix().to_shared(),
    })
}

fn cartan(a: &Input, options: &Options) -> Result<Option<CartanType>> {
    let control = &options.control;
    // Most dense forms show at once that they are none, and need no sparse copy.
    let has_dotted_edge = !a.is_sparse()
        && with_reals!(a, control, a => a.indexed_iter().any(|((i, j), x)| i != j && x.to_double().is_some_and(|x| x > 0.5)));
    let entries =
        if has_dotted_edge { None } else { a.unless_beyond_doubles(a.sparse(control), control)? };
    Ok(entries.map(|entries| cartan_type_of(&entries, options)).transpose()?.flatten())
}

/// The default test keeps a sparse matrix sparse.
fn analyse(a: &Input, options: &Options) -> Result<Analysis> {
    let control = &options.control;
    if options.algorithm == bigraph_inflation::Algorithm::Auto
        && let Some(entries) = a.sparse_if_possible(control)?
    {
        return Ok(analyse_matrix(&entries, options)?);
    }
    Ok(match (a.places, a.stored_doubles()) {
        (Some(_), _) => analyse_with(&a.exact(control)?, options),
        (None, Some(doubles)) => analyse_with(&doubles, options),
        (None, None) => with_reals!(a, control, a => analyse_with(a, options)),
    }?)
}

/// The analysis of the symmetric part of -A, if its diagonal is positive. That has a type if it is an
/// integral form with the diagonal 1 or 2.
fn negative(a: &Input, control: &Control) -> Result<Option<Analysis>> {
    let (n, options) = (a.shape().0, Options::new().with_control(control.clone()));
    if let Some(p) = a.sparse_if_possible(control)? {
        if (0..n).any(|i| p.find(i, i).is_none_or(|entry| p.weights[entry] > 0.0)) {
            return Ok(None);
        }
        let mut halves = Vec::new();
        for i in 0..n {
            for (j, entry) in p.arcs(i) {
                let half = -p.exact(entry).times_power_of_two(-1);
                halves.extend([(i, j, half.clone()), (j, i, half)]);
            }
        }
        match SparseMatrix::new(n, halves, control) {
            // Only the dense matrix can hold a half that is below the range of a double.
            Err(matrix_kit::Error::Entry { .. }) => {}
            mean => return Ok(Some(analyse_matrix(&mean?, &options)?)),
        }
    }
    for i in 0..n {
        if a.submatrix(&[i], &[i], control)?[[0, 0]].sign().is_ge() {
            return Ok(None);
        }
    }
    let exact = a.exact(control)?;
    let mean = Zip::from(&exact).and(exact.t()).map_collect(|x, y| -(x + y).times_power_of_two(-1));
    Ok(Some(analyse_with(&mean, &options)?))
}

fields!(Form, |form| {
    definiteness,
    type: &form.dynkin_type,
    corank,
    components,
    witness,
    inflations,
    kind,
    tolerance,
    euclidean,
    negative_definite: form.definiteness.map(|_| form.negative_definite),
    negative_type,
    labels: &form.names,
    cartan,
    #[optional] weakly_positive: form.weak.as_ref().map(tits_form::Analysis::weakly_positive),
    #[optional] weakly_nonnegative: form.weak.as_ref().map(tits_form::Analysis::weakly_nonnegative),
    #[optional] weak_witness: form.weak.as_ref().map(|weak| weak.witness().map(|x| Vec::from_iter(x.iter().map(|&x| BigInt::from(x))))),
    #[optional] positive_roots: form.weak.as_ref().map(tits_form::Analysis::positive_roots),
    #[optional] basis,
    #[optional] roots,
    #[optional] coxeter,
    #[optional] trace,
});

impl Report for Form {
    fn holds(&self) -> bool {
        self.weak.as_ref().map_or(self.corank == Some(0), tits_form::Analysis::weakly_positive)
    }

    fn matrix_names(&self, _: &[Names; 2]) -> [Names; 2] {
        let mut sides = [self.names.clone(), Names::default()];
        sides.rotate_left(usize::from(self.weak.is_some()));
        sides
    }

    fn take_matrix(&mut self) -> Result<Option<Matrix>> {
        if let Some(weak) = &self.weak {
            return Ok(weak.roots().map(|roots| Matrix::from_exact(roots)).transpose()?);
        }
        Ok(self.basis.iter().flatten().next().map(|basis| Matrix::from_exact(basis)).transpose()?)
    }
}
