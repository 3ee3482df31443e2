//! The bases and roots of a form, and the check of its evidence.

use std::collections::HashSet;

use matrix_kit::engine::linalg::to_rationals;
use matrix_kit::{BigInt, Control, Exact, Rational, Result, engine};
use ndarray::{Array2, ArrayRef2, Axis};
use num_traits::{One, Zero};

use crate::column::Column;
use crate::component::Component;
use crate::form::Form;
use crate::signs::Signs;
use crate::source::{Kind, Source};
use crate::{Analysis, Definiteness, Diagram};

impl Analysis {
    fn matrix(
        &self,
        count: usize,
        columns: impl Iterator<Item = Column>,
    ) -> Result<Array2<BigInt>> {
        self.control.afford("the basis", 80 * self.n as u128 * count as u128)?;
        let mut matrix = Array2::default((self.n, count));
        for (k, column) in columns.enumerate() {
            column.into_iter().for_each(|(v, x)| matrix[[v, k]] = x.into());
        }
        Ok(matrix)
    }

    /// The components in the order of the Dynkin type.
    fn by_type(&self) -> Vec<&Component> {
        let mut components = Vec::from_iter(&self.components);
        components.sort_by_key(|component| component.diagram);
        components
    }

    /// A basis of the radical as columns, unless the form is indefinite. If there is a Dynkin type,
    /// every integer vector of the radical is an integer combination of them.
    ///
    /// # Errors
    /// [`TooLarge`](crate::Error::TooLarge).
    pub fn radical(&self) -> Result<Option<Array2<BigInt>>> {
        let columns = self.components.iter().flat_map(Component::radical);
        self.corank().map(|corank| self.matrix(corank, columns)).transpose()
    }

    /// The certificate of the Dynkin type, if there is one: a matrix of determinant ±1. Its columns
    /// are simple roots for each diagram of the type in turn, and then the [`radical`](Self::radical).
    ///
    /// # Errors
    /// [`TooLarge`](crate::Error::TooLarge).
    pub fn basis(&self) -> Result<Option<Array2<BigInt>>> {
        let simple = self.by_type().into_iter().flat_map(Component::simple_roots);
        let columns = simple.chain(self.components.iter().flat_map(Component::radical));
        self.dynkin_type().map(|_| self.matrix(self.n, columns)).transpose()
    }

    /// The roots of a positive form that has a type, as rows: one of each pair ±x, with its first
    /// nonzero entry positive. For a unit form they are all x with `q(x) = 1`.
    ///
    /// # Errors
    /// [`TooLarge`](crate::Error::TooLarge).
    pub fn roots(&self) -> Result<Option<Array2<i64>>> {
        let Some(dynkin) = self.dynkin_type().filter(|_| self.holds()) else { return Ok(None) };
        let count: u128 = dynkin.diagrams().iter().map(|diagram| diagram.root_count()).sum();
        self.control.afford("the roots", 20 * count * self.n as u128)?;
        let mut roots = Vec::new();
        for (component, &diagram) in self.by_type().into_iter().zip(dynkin.diagrams()) {
            let simple = component.simple_roots().into_iter().map(|column| {
                let mut x = vec![0; self.n];
                column
                    .into_iter()
                    .for_each(|(v, value)| x[v] = value.to_i64().expect("a root is small"));
                x
            });
            roots.extend(positive_roots(diagram, &Vec::from_iter(simple)));
        }
        for root in roots.iter_mut().filter(|root| root.iter().find(|&&x| x != 0) < Some(&0)) {
            root.iter_mut().for_each(|x| *x = -*x);
        }
        roots.sort_unstable_by(|x, y| y.cmp(x));
        Ok(Array2::from_shape_vec((roots.len(), self.n), roots.concat()).ok())
    }

    /// Whether the evidence holds for this matrix, in exact arithmetic: the witness has its sign, and
    /// the basis is unimodular and gives the Dynkin diagram. Without either, the matrix is tested anew.
    ///
    /// # Errors
    /// As [`analyse`](crate::analyse).
    ///
    /// # Complexity
    /// O(n³).
    pub fn verify<T: Exact>(&self, a: &ArrayRef2<T>) -> Result<bool> {
        let Some(gram) = self.gram(a)? else { return Ok(false) };
        let on = |basis: &Array2<BigInt>| {
            let basis = to_rationals(basis)?;
            engine::linalg::product(&basis.t(), &engine::linalg::product(&gram, &basis)?)
        };
        if let Some(x) = self.witness() {
            let value = &on(&ndarray::arr1(x).insert_axis(Axis(1)))?[[0, 0]];
            if self.definiteness() == Definiteness::Indefinite || !value.is_zero() {
                return Ok(value.sign().is_lt() && self.corank().is_none());
            }
        }
        let Some((dynkin, basis)) = self.dynkin_type().zip(self.basis()?) else {
            return Ok(crate::gaussian_test(&gram)?.corank() == self.corank());
        };
        let places = dynkin
            .diagrams()
            .iter()
            .enumerate()
            .flat_map(|(k, &diagram)| (0..diagram.rank).map(move |i| (k, diagram, i)));
        let (places, reduced) = (Vec::from_iter(places), on(&basis)?);
        let fits =
            |((i, j), product): ((usize, usize), &Rational)| match (places.get(i), places.get(j)) {
                (Some(&(k, diagram, x)), Some(&(l, _, y))) if k == l => {
                    reduced[[i, i]].sign().is_gt()
                        && product + product
                            == Rational::from(diagram.entry(x, y)) * &reduced[[i, i]]
                }
                _ => product.is_zero(),
            };
        Ok(reduced.indexed_iter().all(fits)
            && engine::linalg::determinant(&to_rationals(&basis)?, &Control::new())?.abs().is_one())
    }

    /// A symmetric matrix of the form, if the matrix is of this size and kind.
    fn gram<T: Exact>(&self, a: &ArrayRef2<T>) -> Result<Option<Array2<Rational>>> {
        if a.dim() != (self.n, self.n) {
            return Ok(None);
        }
        let mut gram = to_rationals(a)?.into_owned();
        if self.kind == Kind::General {
            return Ok(Some(&gram + &gram.t()));
        }
        let (source, mut form) = (Source::new(a, self.tolerance.unwrap_or(0.0))?, Form::default());
        if source.kind != self.kind || !form.read(&source, &Control::new())? {
            return Ok(None);
        }
        for ((i, j), product) in gram.indexed_iter_mut() {
            *product = form.norm(i) * Rational::from(source.cartan(i, j)?);
        }
        Ok(Some(gram))
    }
}

/// The positive roots, as combinations of these simple ones. Each is a simple reflection of a lower one.
fn positive_roots(diagram: Diagram, simple: &[Vec<i64>]) -> Vec<Vec<i64>> {
    let rank = diagram.rank;
    let column = |j: usize| Vec::from_iter((0..rank).map(|i| diagram.entry(i, j) as i8));
    let columns = Vec::from_iter((0..rank).map(column));
    // Each root's Cartan integers with the simple ones, which determine it.
    let (mut weights, mut roots) = (columns.clone(), simple.to_vec());
    let mut seen: HashSet<Vec<i8>> = weights.iter().cloned().collect();
    let mut next = 0;
    while let Some(weight) = weights.get(next).cloned() {
        for (i, &count) in weight.iter().enumerate().filter(|entry| *entry.1 < 0) {
            let reflected =
                Vec::from_iter(weight.iter().zip(&columns[i]).map(|(x, y)| x - count * y));
            if seen.insert(reflected.clone()) {
                weights.push(reflected);
                roots.push(
                    roots[next]
                        .iter()
                        .zip(&simple[i])
                        .map(|(x, y)| x - i64::from(count) * y)
                        .collect(),
                );
            }
        }
        next += 1;
    }
    roots
}
