//! `perron`.

mod report;
mod words;

use matrix_kit::{BigRational, Control};
use perron_scanbas::{Arithmetic, Eigenspace, Options, Sparse, analyse_sparse};

use crate::document::say;
use crate::schema::request;
pub use perron_scanbas::{Chain, Sensitivity, Vector};
pub use report::{Classes, Space, Structure};

use crate::answer::MOST_DRAWN;
use crate::choice::choice;
use crate::{Answer, Draw, Error, Input, Level, Note, Pictures, Result};

/// A brief answer bounds its eigenvectors only if they have at most this many entries, beyond four
/// for each vertex.
const BRIEF_ENTRIES: usize = 10_000_000;

choice!("scale": enum Scale {
    /// Its entries sum to 1
    Sum = "sum",
    /// Its greatest entry is 1
    Max = "max",
    /// Its Euclidean length is 1
    Norm = "norm",
    /// Its first entry that is not zero is 1
    First = "first",
});

choice!("basis": enum Basis {
    /// Jordan chains, with as many nonnegative ones as Neumann and Schneider's Corollary 4 allows
    Jordan = "jordan",
    /// The nonnegative chains, extended at each height
    Height = "height",
    /// A nonnegative vector for each basic class
    Combinatorial = "combinatorial",
});

impl Basis {
    fn of(self, space: &Eigenspace) -> matrix_kit::Result<Vec<Vector>> {
        Ok(match self {
            Self::Jordan => {
                space.jordan_basis()?.iter().flat_map(Chain::vectors).cloned().collect()
            }
            Self::Height => space.height_basis()?.concat(),
            Self::Combinatorial => space.combinatorial_basis()?,
        })
    }
}

request! {
    pub struct Perron {
        /// Find left vectors, such as the stationary distributions of a Markov chain
        left: bool,
        /// Prove ties and compute exactly, however long it takes
        exact: bool,
        /// Compute in doubles, as is done for rounded data
        float: bool,
        /// In doubles, the relative difference up to which two roots tie
        tie_tolerance: f64 = 1e-10,
        /// How each eigenvector is scaled
        scale: Scale,
        /// For a simple root, add its sensitivities and elasticities
        sensitivity: bool,
        /// Also give this basis of the generalized eigenspace, which is then the main result
        basis: Option<Basis>,
        /// Leave out the classes and the vectors. A file still gets the main result
        brief: bool,
    }
    front_end {
        /// Whether even a brief answer is to give the eigenvectors as its matrix.
        for_matrix: bool,
        pictures: Pictures,
    }
}

/// The result, or why it is left out of an answer that is otherwise whole.
fn or_reason<T>(result: matrix_kit::Result<T>) -> Result<Result<T, String>> {
    use matrix_kit::Error::{NotConverged, Range, TooLarge};
    match result {
        Err(error @ (Range { .. } | TooLarge { .. } | NotConverged { .. })) => {
            Ok(Err(error.to_string()))
        }
        result => Ok(Ok(result?)),
    }
}

impl Perron {
    /// The input is dropped as soon as its graph is built.
    pub(crate) fn ask(
        &self,
        a: Input,
        start: Option<&Input>,
        epsilon: Option<BigRational>,
        control: &Control,
    ) -> Result<Answer<Structure>> {
        let (names, options) = (a.vertex_names(), self.options(&a, control)?.with_epsilon(epsilon));
        let p =
            Sparse::checked(a.sparse(control)?).map_err(|error| Error::of_graph(error, &names))?;
        drop(a);
        let start = start.map(|start| start.sequence(control)).transpose()?;
        let perron = analyse_sparse(p, &options)?;

        let mut notes = Vec::new();
        let mut report = Structure::new(&perron, self, names);
        let ranks_are_proved = self.add_eigenspace(&perron, &options, &mut report)?;
        self.add_eigenvectors(&perron, &mut report, &mut notes)?;
        report.long_run = start.map(|start| perron.long_run(&start)).transpose()?;
        report.sensitivity = self.sensitivity.then(|| perron.sensitivity()).transpose()?;
        let shown = report.shown_vectors().count() as u128;
        let memory = control.afford("the vectors", 16 * perron.n() as u128 * shown);
        memory.map_err(|error| Error::from(error).advising(say!("Try {--brief}")))?;
        if self.for_matrix {
            let entries = perron.n() as u128 * report.main_vectors().len() as u128;
            control.afford("the eigenvectors", 100 * entries)?;
        }

        // A rational root promises fractions, except for a norm.
        let keeps_promise = self.scale == Scale::Norm
            || report.root_exact.is_none()
            || report.shown_vectors().all(|vector| vector.exact().is_some());
        report.is_proved = perron.is_exact() && ranks_are_proved;
        report.exact = report.is_proved && keeps_promise;
        if options.arithmetic == Arithmetic::Auto && !report.exact {
            let text = say!(
                "exact arithmetic would take too long, so doubles were used. {--exact} insists"
            );
            notes.push(Note::new(Level::Remark, text));
        }
        if let Some(lines) = report.equal_sums.filter(|_| perron.are_sums_ambiguous()) {
            let doubt = "both the rows and the columns have equal sums within rounding, and some arcs are weak";
            let text = say!(
                "{}. The {} were taken as meant. {--exact} takes the entries as they are",
                doubt,
                lines
            );
            notes.push(Note::new(Level::Remark, text));
        }
        if report.has_underflow() {
            notes.push(Note::new(Level::Remark, "entries below 2.3e-308 are given as 0"));
        }
        notes.extend(
            report.unproved().map(|text| Note::new(Level::Warning, format!("unproved: {text}"))),
        );

        let mut answer = Answer { notes, ..Answer::new(report) };
        self.draw(&perron, &mut answer)?;
        Ok(answer)
    }

    fn options(&self, a: &Input, control: &Control) -> Result<Options> {
        let arithmetic = match (self.exact, self.float) {
            (true, true) => return Err(Error::request("give exact or float, not both")),
            (true, false) => Arithmetic::Exact,
            (false, false) if !a.is_rounded() => Arithmetic::Auto,
            _ => Arithmetic::Float,
        };
        let scale = match self.scale {
            Scale::Sum => perron_scanbas::Scale::Sum,
            Scale::Max => perron_scanbas::Scale::Max,
            Scale::Norm => perron_scanbas::Scale::Norm,
            Scale::First => perron_scanbas::Scale::First,
        };
        Ok(Options::new()
            .with_left(self.left)
            .with_arithmetic(arithmetic)
            .with_tie_tolerance(self.tie_tolerance)
            .with_rounding(if a.is_rounded() { a.rounding_in_doubles() } else { 0.0 })
            .with_scale(scale)
            .with_control(control.clone()))
    }

    /// Adds the characteristics and the chains, or why they are left out. Returns whether the
    /// characteristics, if there are any, are proved.
    fn add_eigenspace(
        &self,
        perron: &perron_scanbas::Perron,
        options: &Options,
        report: &mut Structure,
    ) -> Result<bool> {
        let too_many =
            || format!("the eigenspace has more than {} dimensions", options.max_dimension);
        let space = match or_reason(Eigenspace::new(perron))?
            .and_then(|space| space.ok_or_else(too_many))
        {
            Ok(space) => space,
            Err(reason) if self.basis.is_some() => {
                return Err(Error::request(format!("the basis cannot be given: {reason}")));
            }
            Err(reason) => {
                report.chains_left_out = Some(reason);
                return Ok(true);
            }
        };
        report.space = Some(Space::from(&space));
        report.basis = self.basis.map(|basis| basis.of(&space)).transpose()?;
        report.chains_left_out = or_reason(space.check_range())?.err();
        if report.chains_left_out.is_none() && !self.brief {
            report.chains = Some(space.chains().to_vec());
        }
        Ok(space.is_exact())
    }

    /// A brief answer has only their bound, and not even that if they are too many.
    fn add_eigenvectors(
        &self,
        perron: &perron_scanbas::Perron,
        report: &mut Structure,
        notes: &mut Vec<Note>,
    ) -> Result<()> {
        if !self.brief || self.for_matrix {
            report.eigenvectors = perron.eigenvectors()?;
        }
        let is_affordable = !report.eigenvectors.is_empty()
            || perron.has_eigenvector_entries_within(BRIEF_ENTRIES + 4 * perron.n());
        let error = match is_affordable {
            true => or_reason(perron.vector_error())?,
            false => Err("they have too many entries for a brief answer".into()),
        };
        match error {
            Ok(error) => (report.vector_error, report.lacks_bound) = (error, error.is_none()),
            Err(reason) => {
                let text =
                    format!("the eigenvectors were not computed, so they have no bound: {reason}");
                notes.push(Note::new(Level::Remark, text));
            }
        }
        Ok(())
    }

    fn draw(&self, perron: &perron_scanbas::Perron, answer: &mut Answer<Structure>) -> Result<()> {
        let (Pictures { svg, dot }, names) = (self.pictures, &answer.report.names);
        if svg.wants(perron.classes().len() <= MOST_DRAWN && perron.n() <= 25 * MOST_DRAWN) {
            answer.svg = posmat_draw::perron::svg(perron, names);
        }
        if answer.svg.is_none() && svg == Draw::Yes {
            let most = posmat_draw::perron::MOST_CLASSES;
            return Err(Error::request(say!(
                "{--svg ...} draws at most {} classes: try {--dot ...}",
                most
            )));
        }
        answer.dot = dot.then(|| posmat_draw::perron::dot(perron, names));
        Ok(())
    }
}
