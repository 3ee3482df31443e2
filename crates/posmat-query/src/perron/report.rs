//! The report of `perron`.

use matrix_io::Matrix;
use matrix_kit::BigRational;
use ndarray::{ArcArray1, Array2, ShapeBuilder};
use perron_scanbas::Eigenspace;

use super::{Chain, Perron, Sensitivity, Vector};
use crate::value::fields;
use crate::{Column, Field, Names, Report, Result, ToValue, Value};

/// The characteristics of the eigenspace.
pub struct Space {
    pub heights: Vec<usize>,
    pub peaks: Vec<usize>,
    pub diagram: String,
    pub epsilon: BigRational,
}

impl From<&Eigenspace<'_>> for Space {
    fn from(space: &Eigenspace) -> Self {
        Self {
            heights: space.height_characteristic(),
            peaks: space.peak_characteristic(),
            diagram: space.diagram(),
            epsilon: space.epsilon(),
        }
    }
}

/// The classes, field by field, since there may be millions.
#[derive(Default)]
pub struct Classes {
    /// Those of all classes, one after another.
    pub members: Vec<usize>,
    pub sizes: Vec<usize>,
    pub roots: Vec<f64>,
    pub root_bounds: Vec<[f64; 2]>,
    pub basic: Vec<bool>,
    pub levels: Vec<usize>,
    /// Zero if the class has no cycle.
    pub periods: Vec<usize>,
}

impl From<&perron_scanbas::Perron> for Classes {
    fn from(perron: &perron_scanbas::Perron) -> Self {
        let mut classes = Self::default();
        for class in perron.classes() {
            classes.members.extend(class.members());
            classes.sizes.push(class.members().len());
            classes.roots.push(class.root());
            let is_the_root = class.is_basic() && perron.is_exact();
            classes.root_bounds.push(if is_the_root {
                perron.root_bounds()
            } else {
                class.root_bounds()
            });
            classes.basic.push(class.is_basic());
            classes.levels.push(class.level());
            classes.periods.push(class.period().unwrap_or(0));
        }
        classes
    }
}

impl ToValue for Classes {
    fn parts() -> Vec<Field> {
        ["members", "root", "basic", "level", "period"].map(Field::plain).into()
    }

    fn to_value(&self) -> Value {
        Value::Columns(vec![
            ("members", Column::Sets { members: self.members.clone(), sizes: self.sizes.clone() }),
            ("root", Column::Doubles(self.roots.clone())),
            ("basic", Column::Flags(self.basic.clone())),
            ("level", Column::Counts(self.levels.clone())),
            ("period", Column::OptionalCounts(self.periods.clone())),
        ])
    }
}

#[derive(Default)]
pub struct Structure {
    /// Whether the structure is proved and, with a rational root, the vectors are exact.
    pub exact: bool,
    pub root: f64,
    pub root_bounds: [f64; 2],
    pub root_exact: Option<BigRational>,
    /// For rounded data, the lines of the given matrix whose sums were taken as equal.
    pub equal_sums: Option<&'static str>,
    pub vector_error: Option<f64>,
    pub index: usize,
    pub unique: bool,
    pub level_characteristic: Vec<usize>,
    pub space: Option<Space>,
    pub chains_left_out: Option<String>,
    pub long_run: Option<Vector>,
    pub sensitivity: Option<Sensitivity>,
    /// A brief answer has no classes, growth rates or chains.
    pub classes: Option<Classes>,
    pub growth_rates: Option<ArcArray1<f64>>,
    pub chains: Option<Vec<Chain>>,
    pub eigenvectors: Vec<Vector>,
    pub basis: Option<Vec<Vector>>,
    pub request: Perron,
    pub n: usize,
    pub names: Names,
    pub class_count: usize,
    /// Whether the structure alone is proved.
    pub is_proved: bool,
    /// Whether the eigenvectors were computed, and got no bound.
    pub(super) lacks_bound: bool,
}

impl Structure {
    /// All that needs no vector.
    pub(super) fn new(perron: &perron_scanbas::Perron, request: &Perron, names: Names) -> Self {
        let level_characteristic = perron.level_characteristic();
        Self {
            root: perron.root(),
            root_bounds: perron.root_bounds(),
            root_exact: perron.root_exact(),
            equal_sums: perron.equal_sums().filter(|_| !perron.is_exact()),
            index: perron.index(),
            unique: level_characteristic[0] == 1,
            level_characteristic,
            classes: (!request.brief).then(|| Classes::from(perron)),
            growth_rates: (!request.brief).then(|| perron.growth_rates().into()),
            request: request.clone(),
            n: perron.n(),
            names,
            class_count: perron.classes().len(),
            ..Self::default()
        }
    }

    /// Whether several classes are basic only because their roots tie within the tolerance.
    pub fn rests_on_ties(&self) -> bool {
        let basic: usize = self.level_characteristic.iter().sum();
        basic > 1 && !self.is_proved && self.equal_sums.is_none()
    }

    /// Whether a vector has an entry that is too small for a double.
    pub fn has_underflow(&self) -> bool {
        self.shown_vectors().chain(&self.long_run).any(Vector::underflows)
    }

    fn chain_vectors(&self) -> impl Iterator<Item = &Vector> {
        self.chains.iter().flatten().flat_map(Chain::vectors)
    }

    fn chain_rows(&self) -> Option<Value> {
        let rows = |chain: &Chain| self.rows(chain.vectors());
        self.chains.as_ref().map(|chains| Value::List(chains.iter().map(rows).collect()))
    }

    /// The basis if one was asked for, and else the eigenvectors.
    pub(super) fn main_vectors(&self) -> &[Vector] {
        self.basis.as_ref().unwrap_or(&self.eigenvectors)
    }

    /// The basis, and unless the answer is brief, the eigenvectors and the chains.
    pub fn shown_vectors(&self) -> impl Iterator<Item = &Vector> {
        let eigenvectors = self.eigenvectors.iter().filter(|_| !self.request.brief);
        eigenvectors.chain(self.chain_vectors()).chain(self.basis.iter().flatten())
    }

    /// The sentence that says what has no bound, if anything.
    pub fn unproved(&self) -> Option<String> {
        let parts = [
            ("the eigenvectors", self.lacks_bound),
            ("the chains", self.index > 1 && self.chain_vectors().any(|x| x.error().is_none())),
            ("the long-run direction", self.long_run.iter().any(|x| x.error().is_none())),
            ("the sensitivities", self.sensitivity.iter().any(|found| found.error.is_none())),
        ];
        let names: Vec<&str> = parts.iter().filter(|part| part.1).map(|part| part.0).collect();
        if names.is_empty() && self.basis.iter().flatten().any(|x| x.error().is_none()) {
            return Some("a vector of the basis has no bound, as when one of its entries cancels to nearly 0".into());
        }
        (!names.is_empty()).then(|| {
            let names = names.join(" and ");
            format!("no bound on the error of {names} was found within the limit on the work")
        })
    }

    /// Exact vectors as a list, and others as the rows of one table.
    fn rows(&self, vectors: &[Vector]) -> Value {
        if vectors.iter().all(|vector| vector.exact().is_some()) {
            return Value::List(vectors.iter().map(|vector| self.vector(vector)).collect());
        }
        let mut rows = Array2::zeros((vectors.len(), self.n));
        for (mut row, vector) in rows.rows_mut().into_iter().zip(vectors) {
            for (&i, &x) in vector.support().iter().zip(vector.values()) {
                row[i] = x;
            }
        }
        rows.into_shared().to_value()
    }

    fn vector(&self, vector: &Vector) -> Value {
        match vector.exact() {
            Some(exact) => {
                let entries = vector.support().iter().copied().zip(exact.iter().cloned()).collect();
                Value::Sparse { len: self.n, entries }
            }
            None => ArcArray1::from(vector.to_dense()).to_value(),
        }
    }
}

fields!(Structure, |report| {
    exact,
    root,
    root_bounds,
    root_exact,
    equal_sums,
    vector_error,
    index,
    unique,
    level_characteristic,
    chains_left_out,
    tie_tolerance: (!report.exact).then_some(report.request.tie_tolerance),
    height_characteristic: report.space.as_ref().map(|space| &space.heights),
    peak_characteristic: report.space.as_ref().map(|space| &space.peaks),
    epsilon: report.space.as_ref().map(|space| &space.epsilon),
    long_run: report.long_run.as_ref().map(|x| report.vector(x)),
    #[optional] sensitivities: report.sensitivity.as_ref().map(|found| found.sensitivities.to_shared()),
    #[optional] elasticities: report.sensitivity.as_ref().map(|found| found.elasticities.as_ref().map(|a| a.to_shared())),
    #[optional] basis: report.basis.as_ref().map(|vectors| report.rows(vectors)),
    #[optional] eigenvectors: (!report.request.brief).then(|| report.rows(&report.eigenvectors)),
    #[optional] chains: (!report.request.brief).then(|| report.chain_rows()),
    #[optional] labels: (!report.request.brief).then_some(&report.names),
    #[optional] classes,
    #[optional] growth_rates,
});

impl Report for Structure {
    fn matrix_names(&self, _: &[Names; 2]) -> [Names; 2] {
        [self.names.clone(), Names::default()]
    }

    /// The vectors are its columns.
    fn take_matrix(&mut self) -> Result<Option<Matrix>> {
        let vectors = self.main_vectors();
        let shape = (self.n, vectors.len());
        let exact: Option<Vec<_>> = vectors.iter().map(Vector::to_dense_exact).collect();
        let fits = "each vector has n entries";
        Ok(Some(match exact {
            Some(columns) => Matrix::from_exact(
                &Array2::from_shape_vec(shape.f(), columns.concat()).expect(fits),
            )?,
            None => {
                let values = vectors.iter().flat_map(Vector::to_dense).collect();
                Matrix::from_floats(Array2::from_shape_vec(shape.f(), values).expect(fits))?
            }
        }))
    }
}
