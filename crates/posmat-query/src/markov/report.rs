//! The report of `markov`.

use matrix_io::Matrix;
use matrix_kit::BigRational;
use ndarray::{ArcArray1, Array2, ArrayView1};

use super::{AtTime, Class, Hitting, Kind, Vector};
use crate::value::fields;
use crate::{Column, Field, Names, Report, Result, Scaled, Table, ToValue, Tolerance, Value};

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
    pub is_brief: bool,
    /// A brief answer has them only if it needs them.
    pub classes: Vec<Class>,
    /// The stationary distributions, each on its closed class.
    pub weights: Option<Vector>,
    /// For each closed class.
    pub mean_reward: Option<Vector>,
    /// A vector for each closed class.
    pub absorption: Option<Vec<Vector>>,
    pub targets: Vec<usize>,
    pub avoided: Vec<usize>,
    pub hitting: Option<Hitting>,
    pub hitting_reward: Option<Vector>,
    pub time: Option<Tolerance>,
    pub start: Option<usize>,
    pub distribution: Option<AtTime>,
    pub hit_by: Option<AtTime>,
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
        self.absorption
            .iter()
            .flatten()
            .chain(hitting)
            .chain([&self.weights, &self.mean_reward, &self.hitting_reward].into_iter().flatten())
    }

    pub fn at_error(&self) -> Option<f64> {
        self.distribution.iter().chain(&self.hit_by).map(AtTime::error).reduce(f64::max)
    }

    /// The weights, unless the answer is brief.
    fn shown_weights(&self) -> Option<&Vector> {
        self.weights.as_ref().filter(|_| !self.is_brief)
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

    fn table(&self, weights: &Vector) -> Table {
        if self.exact {
            return Table::Exact(
                self.distributions(|state| weights.exact(state).unwrap_or_default())
                    .into_dyn()
                    .into(),
            );
        }
        let doubles = probabilities(weights);
        Table::Doubles(self.distributions(|state| doubles[state]).into_dyn().into())
    }

    fn stationary(&self, weights: &Vector) -> Option<Table> {
        self.spells_out_distributions().then(|| self.table(weights))
    }

    /// An array of doubles, if those hold it.
    fn list(&self, vector: &Vector) -> Value {
        match (!self.exact).then(|| vector.to_doubles()) {
            Some(Ok(doubles)) => ArcArray1::from(doubles).to_value(),
            _ => Vec::from_iter((0..vector.states()).map(|state| Entry::of(vector, state)))
                .to_value(),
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
    #[optional] unique: report.weights.as_ref().map(|_| report.closed().count() == 1),
    vector_error: report.vector_error(),
    labels: &report.names,
    #[optional] classes: (!report.is_brief || report.absorption.is_some()).then_some(Classes(&report.classes)),
    #[optional] stationary: report.shown_weights().map(|weights| report.stationary(weights)),
    #[optional] weights: report.shown_weights().filter(|_| !report.spells_out_distributions()).map(|x| report.list(x)),
    #[optional] absorption: report.absorption.as_ref().map(|vectors| report.side_by_side(vectors)),
    #[optional] hitting_probability: report.hitting.as_ref().map(|found| report.list(found.probability())),
    #[optional] hitting_time: report.hitting.as_ref().map(|found| report.list(found.time())),
    #[optional] mean_reward: report.mean_reward.as_ref().map(|means| report.list(means)),
    #[optional] hitting_reward: report.hitting_reward.as_ref().map(|totals| report.list(totals)),
    #[optional] distribution: report.distribution.as_ref().map(|found| ArcArray1::from(found.values().to_vec())),
    #[optional] hit_by: report.hit_by.as_ref().map(|found| ArcArray1::from(found.values().to_vec())),
    #[optional] at_error: report.at_error(),
});

impl Report for LongRun {
    fn matrix_names(&self, _: &[Names; 2]) -> [Names; 2] {
        [self.names.clone(), Names::default()]
    }

    /// The result at a time, or else the stationary distributions, as columns.
    fn take_matrix(&mut self) -> Result<Option<Matrix>> {
        if let Some(found) = self.distribution.as_ref().or(self.hit_by.as_ref()) {
            return Table::Doubles(ArcArray1::from(found.values().to_vec()).into_dyn())
                .into_matrix()
                .map(Some);
        }
        let columns = |weights: &Vector| match self.table(weights) {
            Table::Exact(rows) => Table::Exact(rows.reversed_axes()),
            Table::Doubles(rows) => Table::Doubles(rows.reversed_axes()),
            other => other,
        };
        self.weights.as_ref().map(|weights| columns(weights).into_matrix()).transpose()
    }
}
