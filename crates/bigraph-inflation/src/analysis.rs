//! The definiteness and type of a form.

use std::fmt;

use matrix_kit::{BigInt, Control};

use crate::column::Column;
use crate::component::Component;
use crate::source::Kind;
use crate::{Diagram, DynkinType, Inflation};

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
    /// Whether all its roots have one length.
    pub(crate) is_simply_laced: bool,
    /// The tolerance, if it was needed.
    pub(crate) tolerance: Option<f64>,
    pub(crate) witness: Option<Vec<BigInt>>,
    pub(crate) trace: Vec<Inflation>,
    pub(crate) inflations: usize,
    /// The memory limit of the analysis, which also holds for its certificates.
    pub(crate) control: Control,
}

impl Analysis {
    pub(crate) fn new(n: usize, kind: Kind, control: &Control) -> Self {
        Self {
            n,
            kind,
            components: Vec::new(),
            is_simply_laced: false,
            tolerance: None,
            witness: None,
            trace: Vec::new(),
            inflations: 0,
            control: control.memory_limit_alone(),
        }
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

    /// [`Options::tolerance`](crate::Options::tolerance), if the answer is about a form whose coefficients were rounded by it.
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

    /// For a connected form of corank 1 that is a unit form or symmetric, the diagram Δ such that the
    /// form is equivalent to the Euclidean diagram ~Δ.
    pub fn euclidean_type(&self) -> Option<Diagram> {
        match &self.components[..] {
            [only] if self.is_simply_laced && only.corank() == Some(1) => only.diagram(),
            _ => None,
        }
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

    /// The inflations of one of the paper's algorithms, in order, for [`Bigraph::replay`](crate::Bigraph::replay).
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
