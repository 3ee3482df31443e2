//! The report of `markov`.

use matrix_io::Matrix;
use matrix_kit::BigRational;
use ndarray::{ArcArray1, Array2, ArrayView1};

use super::{Class, Hitting, Kind, Vector};
use crate::value::fields;
use crate::{Column, Field, Names, Report, Result, Scaled, Table, ToValue, Value};

/// `stationary` is left out if it has more entries than this, beyond four for each state.
const MOST_ENTRIES: usize = 10_000_000;

/// A number of a result.
pub enum Entry {
    Exact(BigRational),
    /// It is within the error of its vector.
    Rounded(Scaled),
    Infinite,
}

impl Entry {
    pub fn of(vector: &Vector, state: usize) -> Self {
        match vector.exact(state) {
            Some(exact) => Self::Exact(exact),
            None => {
                vector.wide(state).map_or(Self::Infinite, |x| Self::Rounded(Scaled::of_wide(x)))
            }
        }
    }
}

impl ToValue for Entry {
    fn to_value(&self) -> Value {
        match self {
            Self::Exact(x) => x.to_value(),
            Self::Rounded(x) => x.to_value(),
            Self::Infinite => Value::Null,
        }
    }
}

pub struct LongRun {
    pub kind: Kind,
    pub n: usize,
    pub exact: bool,
    pub names: Names,
    pub classes: Vec<Class>,
    /// The stationary distributions, each on its closed class.
    pub weights: Vector,
    /// A vector for each closed class.
    pub absorption: Option<Vec<Vector>>,
    pub targets: Vec<usize>,
    pub hitting: Option<Hitting>,
}

fn probabilities(vector: &Vector) -> Vec<f64> {
    vector.to_doubles().expect("a probability is not too large")
}

impl LongRun {
    pub fn closed(&self) -> impl Iterator<Item = &Class> {
        self.classes.iter().filter(|class| class.is_closed())
    }

    fn vectors(&self) -> impl Iterator<Item = &Vector> {
        let hitting = self.hitting.iter().flat_map(|found| [found.probability(), found.time()]);
        self.absorption.iter().flatten().chain(hitting).chain([&self.weights])
    }

    pub fn vector_error(&self) -> f64 {
        self.vectors().map(Vector::error).fold(0.0, f64::max)
    }

    pub fn has_underflow(&self) -> bool {
        self.vectors().any(Vector::underflows)
    }

    pub(super) fn spells_out_distributions(&self) -> bool {
        self.closed().count().saturating_sub(4) * self.n <= MOST_ENTRIES
    }

    /// A row for each closed class.
    fn distributions<T: Clone + Default>(&self, weight: impl Fn(usize) -> T) -> Array2<T> {
        let mut rows = Array2::default((self.closed().count(), self.n));
        for (mut row, class) in rows.rows_mut().into_iter().zip(self.closed()) {
            for &state in class.members() {
                row[state] = weight(state);
            }
        }
        rows
    }

    fn exact_weight(&self, state: usize) -> BigRational {
        self.weights.exact(state).unwrap_or_default()
    }

    fn stationary(&self) -> Value {
        if !self.spells_out_distributions() {
            Value::Null
        } else if self.exact {
            self.distributions(|state| self.exact_weight(state)).into_shared().to_value()
        } else {
            let weights = probabilities(&self.weights);
            self.distributions(|state| weights[state]).into_shared().to_value()
        }
    }

    /// An array of doubles, if those hold it.
    fn list(&self, vector: &Vector) -> Value {
        match (!self.exact).then(|| vector.to_doubles()) {
            Some(Ok(doubles)) => ArcArray1::from(doubles).to_value(),
            _ => Vec::from_iter((0..self.n).map(|state| Entry::of(vector, state))).to_value(),
        }
    }

    /// A row for each state.
    fn side_by_side(&self, vectors: &[Vector]) -> Value {
        let shape = (self.n, vectors.len());
        if self.exact {
            let entry = |(state, k): (usize, usize)| vectors[k].exact(state).unwrap_or_default();
            return Array2::from_shape_fn(shape, entry).into_shared().to_value();
        }
        let mut table = Array2::zeros(shape);
        for (mut column, vector) in table.columns_mut().into_iter().zip(vectors) {
            column.assign(&ArrayView1::from(&probabilities(vector)));
        }
        table.into_shared().to_value()
    }
}

struct Classes<'a>(&'a [Class]);

impl ToValue for Classes<'_> {
    fn parts() -> Vec<Field> {
        ["members", "closed", "period"].map(Field::plain).into()
    }

    fn to_value(&self) -> Value {
        let classes = || self.0.iter();
        let members = classes().flat_map(Class::members).copied().collect();
        let sizes = classes().map(|class| class.members().len()).collect();
        let periods = classes().map(|class| class.period().unwrap_or(0));
        Value::Columns(vec![
            ("members", Column::Sets { members, sizes }),
            ("closed", Column::Flags(classes().map(Class::is_closed).collect())),
            ("period", Column::OptionalCounts(periods.collect())),
        ])
    }
}

fields!(LongRun, |report| {
    exact,
    kind: if report.kind == Kind::Transition { "transition" } else { "generator" },
    unique: report.closed().count() == 1,
    vector_error: report.vector_error(),
    labels: &report.names,
    classes: Classes(&report.classes),
    stationary: report.stationary(),
    #[optional] weights: (!report.spells_out_distributions()).then(|| report.list(&report.weights)),
    #[optional] absorption: report.absorption.as_ref().map(|vectors| report.side_by_side(vectors)),
    #[optional] hitting_probability: report.hitting.as_ref().map(|found| report.list(found.probability())),
    #[optional] hitting_time: report.hitting.as_ref().map(|found| report.list(found.time())),
});

impl Report for LongRun {
    fn matrix_names(&self, _: &[Names; 2]) -> [Names; 2] {
        [self.names.clone(), Names::default()]
    }

    /// The stationary distributions, as columns.
    fn take_matrix(&mut self) -> Result<Option<Matrix>> {
        let table = if self.exact {
            let rows = self.distributions(|state| self.exact_weight(state));
            Table::Exact(rows.reversed_axes().into_dyn().into_shared())
        } else {
            let weights = probabilities(&self.weights);
            let rows = self.distributions(|state| weights[state]);
            Table::Doubles(rows.reversed_axes().into_dyn().into_shared())
        };
        table.into_matrix().map(Some)
    }
}
