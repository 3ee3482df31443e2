//! The minors that a fit matches: the small ones, and those larger ones that were missed most.

use matrix_kit::Control;
use matrix_kit::Result;
use matrix_kit::engine::linalg::submatrix;
use ndarray::Array2;
use num_complex::Complex64;
use principal_minors::engine::order::{advance, count};
use principal_minors::engine::scalar::{Scalar, determinant, inverse};

use crate::float;
use crate::residual::Errors;
use crate::solve::table_entry::Double;
use crate::{Table, TableOptions};

/// The small minors are those up to the highest order that keeps within so many, and those up to order 3.
const MOST_SMALL: u128 = 2000;

/// So many of each larger order are added at a time, one for each residue of their positions. An odd number mixes
/// the indices, so that the sets differ.
const ADDED: usize = 13;

/// An error below this part of the tolerance needs no more weight.
const SAFE: f64 = 0.7;

/// A minor to match. Its weight starts as the reciprocal of the size of those of its order.
pub(super) struct Equation {
    set: Vec<usize>,
    value: Complex64,
    weight: f64,
}

impl Equation {
    pub(super) fn error(&self, a: &Array2<Complex64>) -> Complex64 {
        self.weight * (determinant(submatrix(a, &self.set, &self.set)) - self.value)
    }

    /// The derivative of the error by each entry, with its row and column.
    pub(super) fn slopes(&self, a: &Array2<Complex64>) -> Vec<([usize; 2], Complex64)> {
        let cofactors = cofactors(&submatrix(a, &self.set, &self.set));
        let slope = |((i, j), x): ((usize, usize), &Complex64)| {
            ([self.set[i], self.set[j]], self.weight * x)
        };
        cofactors.indexed_iter().map(slope).collect()
    }
}

fn cofactors(a: &Array2<Complex64>) -> Array2<Complex64> {
    let by_inverse = inverse(a).map(|inverse| inverse.reversed_axes() * determinant(a.clone()));
    by_inverse.filter(|all| all.iter().all(|x| x.is_finite())).unwrap_or_else(|| {
        let without = |k: usize| Vec::from_iter((0..a.nrows()).filter(|&i| i != k));
        Array2::from_shape_fn(a.dim(), |(i, j)| {
            let minor = determinant(submatrix(a, &without(i), &without(j)));
            if (i + j) % 2 == 0 { minor } else { -minor }
        })
    })
}

pub(super) struct Equations<'a, T> {
    table: &'a Table<T>,
    /// For each order, as in the residual.
    sizes: Vec<f64>,
    /// Every minor up to this order is among them.
    small_order: usize,
    pub(super) all: Vec<Equation>,
}

impl<'a, T: Double> Equations<'a, T> {
    pub(super) fn of_small_minors(table: &'a Table<T>) -> Self {
        let fits = |order: &usize| *order <= 3 || count(table.n(), *order) <= MOST_SMALL;
        let small_order = (1..=table.max_order()).take_while(fits).last().unwrap_or(0);
        let sizes = Errors::between(table, table, |_, _| 0.0).sizes();
        let mut equations = Self { table, sizes, small_order, all: Vec::new() };
        let mut set = Vec::new();
        for _ in 0..count(table.n(), small_order) {
            advance(&mut set, small_order);
            equations.add(set.clone());
        }
        equations
    }

    pub(super) fn is_whole_table(&self) -> bool {
        self.small_order == self.table.max_order()
    }

    /// Adds the larger minors that `a` misses most, from all over the table.
    pub(super) fn add_worst(&mut self, a: &Array2<Complex64>, control: &Control) -> Result<()> {
        let order = self.table.max_order();
        let options = TableOptions::new().with_max_order(order).with_control(control.clone());
        let found = float::minors_with(a, &options)?;
        let mut worst = Array2::from_elem((order + 1, ADDED), (0.0, None));
        let (table, mut set) = (self.table, Vec::new());
        for (position, (given, found)) in table.values().iter().zip(found.values()).enumerate() {
            advance(&mut set, order);
            let miss = (given.complex() - found).magnitude();
            let so_far = &mut worst[[set.len(), position % ADDED]];
            if set.len() > self.small_order && miss > so_far.0 {
                *so_far = (miss, Some(position));
            }
        }
        let sets = worst.iter().filter_map(|&(_, position)| table.index_set(position?));
        sets.for_each(|set| self.add(set));
        Ok(())
    }

    /// Gives more weight to those that `a` misses or nearly misses, as in Lawson's method.
    pub(super) fn stress_misses(&mut self, a: &Array2<Complex64>, tolerance: f64) {
        for equation in &mut self.all {
            let miss =
                equation.error(a).magnitude() / equation.weight / self.sizes[equation.set.len()];
            equation.weight *= (miss / (SAFE * tolerance)).clamp(1.0, 2.0);
        }
    }

    /// The sum of the squares of the errors.
    pub(super) fn cost(&self, a: &Array2<Complex64>) -> f64 {
        self.all.iter().map(|equation| equation.error(a).norm_sqr()).sum()
    }

    fn add(&mut self, set: Vec<usize>) {
        let value = self.table.get(&set).expect("the set is in the table").complex();
        self.all.push(Equation { weight: self.sizes[set.len()].recip(), set, value });
    }
}
