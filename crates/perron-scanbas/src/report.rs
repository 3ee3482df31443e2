//! The rules that the command and the Python package share for what they report.
#![doc(hidden)]

use matrix_kit::{BigRational, Error, Result};

use crate::sparse::Side;
use crate::{Chain, Eigenspace, Perron, Scale, Sensitivity, Vector};

/// A brief answer bounds its eigenvectors only if they have at most this many entries, beyond a
/// few for each vertex.
const BRIEF_ENTRIES: usize = 10_000_000;

/// What an answer is to hold.
pub struct Wanted<'a> {
    /// Whether the eigenvectors are shown or written.
    pub eigenvectors: bool,
    pub chains: bool,
    pub start: Option<&'a [BigRational]>,
    pub sensitivity: bool,
}

/// What is kept of an [`Eigenspace`].
pub struct Space {
    pub heights: Vec<usize>,
    pub peaks: Vec<usize>,
    pub diagram: String,
    pub epsilon: BigRational,
}

pub struct Findings {
    pub space: Option<Space>,
    /// Or why they are left out.
    pub chains: Result<Vec<Chain>, String>,
    pub eigenvectors: Vec<Vector>,
    pub vector_error: Option<f64>,
    pub long_run: Option<Vector>,
    pub sensitivity: Option<Sensitivity>,
    /// Whether the structure is proved and, with a rational root, the vectors are exact.
    pub exact: bool,
    /// For rounded data, the lines of the given matrix whose sums were taken as equal.
    pub equal_sums: Option<&'static str>,
    /// The sentence that says what has no bound, if anything.
    pub unproved: Option<String>,
    pub notes: Vec<String>,
}

/// The result, or why it is left out of an answer that is otherwise whole.
fn or_reason<T>(result: Result<T>) -> Result<Result<T, String>> {
    match result {
        Err(
            error @ (Error::Range { .. } | Error::TooLarge { .. } | Error::NotConverged { .. }),
        ) => Ok(Err(error.to_string())),
        result => result.map(Ok),
    }
}

impl Findings {
    pub fn new(perron: &Perron, wanted: &Wanted) -> Result<Self> {
        let mut notes = Vec::new();
        let too_many =
            format!("the eigenspace has more than {} dimensions", perron.options.max_dimension);
        let space = or_reason(Eigenspace::new(perron))?.and_then(|space| space.ok_or(too_many));
        let chains = match &space {
            Ok(space) => or_reason(space.check_range())?.map(|()| space.chains().to_vec()),
            Err(reason) => Err(reason.clone()),
        };

        let eigenvectors = if wanted.eigenvectors {
            Ok(perron.kept_eigenvectors()?)
        } else if perron.has_few_vector_entries() {
            or_reason(perron.kept_eigenvectors())?
        } else {
            Err("they have too many entries for a brief answer".into())
        };
        let vector_error = match &eigenvectors {
            Ok(_) => perron.vector_error()?,
            Err(reason) => {
                notes.push(format!(
                    "the eigenvectors were not computed, so they have no bound: {reason}"
                ));
                None
            }
        };
        let long_run = wanted.start.map(|start| perron.long_run(start)).transpose()?;
        let sensitivity = wanted.sensitivity.then(|| perron.sensitivity()).transpose()?;

        let shown_vectors =
            eigenvectors.clone().ok().filter(|_| wanted.eigenvectors).unwrap_or_default();
        let shown_chains = chains.iter().flatten().filter(|_| wanted.chains);
        let chain_vectors: Vec<&Vector> = shown_chains.flat_map(Chain::vectors).collect();
        let shown = || shown_vectors.iter().chain(chain_vectors.iter().copied());
        if shown().chain(&long_run).any(Vector::underflows) {
            notes.push("entries below 2.3e-308 are given as 0".into());
        }
        let unproved = [
            ("the eigenvectors", eigenvectors.is_ok() && vector_error.is_none()),
            ("the chains", perron.index() > 1 && chain_vectors.iter().any(|x| x.error().is_none())),
            ("the long-run direction", long_run.as_ref().is_some_and(|x| x.error().is_none())),
            ("the sensitivities", sensitivity.as_ref().is_some_and(|found| found.error.is_none())),
        ];
        let unproved: Vec<&str> =
            unproved.iter().filter(|part| part.1).map(|part| part.0).collect();

        let has_fractions = perron.options.scale == Scale::Norm
            || perron.root_exact().is_none()
            || shown().filter(|_| wanted.chains).all(|vector| vector.exact().is_some());
        Ok(Self {
            exact: perron.is_exact() && has_fractions && space.iter().all(Eigenspace::is_exact),
            space: space.ok().map(|space| Space {
                heights: space.height_characteristic(),
                peaks: space.peak_characteristic(),
                diagram: space.diagram(),
                epsilon: space.epsilon(),
            }),
            eigenvectors: shown_vectors.to_vec(),
            chains,
            vector_error,
            long_run,
            sensitivity,
            equal_sums: perron.form.sums.filter(|_| !perron.is_exact()).map(|side| {
                if (side == Side::Rows) != perron.options.left { "rows" } else { "columns" }
            }),
            unproved: (!unproved.is_empty()).then(|| {
                let parts = unproved.join(" and ");
                format!("no bound on the error of {parts} was found within the limit on the work")
            }),
            notes,
        })
    }
}

impl Perron {
    fn has_few_vector_entries(&self) -> bool {
        let (classes, distinguished) = (&self.form.classes, self.distinguished());
        let most = BRIEF_ENTRIES + 4 * self.n();
        let mut entries = 0;
        distinguished.len() * self.n() <= most
            || distinguished.into_iter().all(|own| {
                entries += classes
                    .upstream([own])
                    .iter()
                    .map(|&c| classes.members(c).len())
                    .sum::<usize>();
                entries <= most
            })
    }
}
