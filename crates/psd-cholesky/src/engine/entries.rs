//! A real symmetric matrix, read where it lies.

use std::sync::Arc;

use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Control, Exact, Rational, Result};
use ndarray::{ArrayRef2, ArrayView2};

pub trait Entries: Sync {
    fn n(&self) -> usize;

    /// An entry within four roundings, unless it is outside the normal range of a double.
    fn double(&self, i: usize, j: usize) -> f64;

    /// Those of a row in some columns. One call for many is faster.
    fn doubles(&self, i: usize, cols: &[usize], out: &mut [f64]) {
        out.iter_mut().zip(cols).for_each(|(x, &j)| *x = self.double(i, j));
    }

    fn exact(&self, i: usize, j: usize) -> Rational;

    /// Where it is not zero, if it is sparse.
    fn pattern(&self) -> Option<&Arc<SparseMatrix>> {
        None
    }
}

/// What stands for an entry and its mirror image.
#[derive(Clone, Copy, PartialEq)]
pub enum Mirror {
    /// They are equal.
    Equal,
    Mean,
    /// Half their difference.
    Skew,
}

/// A square array whose entries are finite.
pub struct Dense<'a, T> {
    a: ArrayView2<'a, T>,
    mirror: Mirror,
}

impl<'a, T: Exact> Dense<'a, T> {
    pub fn new(a: &'a ArrayRef2<T>, mirror: Mirror) -> Self {
        // The ladder reads along rows.
        let is_by_columns = mirror == Mirror::Equal && a.t().is_standard_layout();
        Self { a: if is_by_columns { a.t() } else { a.view() }, mirror }
    }
}

impl<T: Exact> Entries for Dense<'_, T> {
    fn n(&self) -> usize {
        self.a.nrows()
    }

    #[inline(always)]
    fn double(&self, i: usize, j: usize) -> f64 {
        let double = |x: &T| x.to_double().expect("it is finite");
        if self.mirror == Mirror::Equal {
            return double(&self.a[[i, j]]);
        }
        let (ours, theirs) = (&self.a[[i, j]], &self.a[[j, i]]);
        let (x, y) = (
            double(ours),
            if self.mirror == Mirror::Mean { double(theirs) } else { -double(theirs) },
        );
        // Rounded terms must not cancel.
        if x.signum() == y.signum() && x != 0.0 && y != 0.0
            || ours.is_double() && theirs.is_double()
        {
            0.5 * x + 0.5 * y
        } else {
            self.exact(i, j).to_f64()
        }
    }

    fn exact(&self, i: usize, j: usize) -> Rational {
        let exact = |i: usize, j: usize| self.a[[i, j]].to_exact().expect("it is finite");
        match self.mirror {
            Mirror::Skew => (exact(i, j) - exact(j, i)).times_power_of_two(-1),
            Mirror::Mean if !self.a[[i, j]].has_value_of(&self.a[[j, i]]) => {
                (exact(i, j) + exact(j, i)).times_power_of_two(-1)
            }
            _ => exact(i, j),
        }
    }
}

/// The real matrix in which each entry `x + iy` is the block with the rows `x, -y` and `y, x`. It has
/// each eigenvalue twice.
pub struct Hermitian<'a, T> {
    pub real: Dense<'a, T>,
    pub imaginary: Dense<'a, T>,
}

impl<'a, T: Exact> Hermitian<'a, T> {
    /// The part that holds an entry, and its place there. The imaginary part is skew.
    fn place(&self, i: usize, j: usize) -> (&Dense<'a, T>, usize, usize) {
        match (i % 2, j % 2) {
            (1, 0) => (&self.imaginary, i / 2, j / 2),
            (0, 1) => (&self.imaginary, j / 2, i / 2),
            _ => (&self.real, i / 2, j / 2),
        }
    }
}

impl<T: Exact> Entries for Hermitian<'_, T> {
    fn n(&self) -> usize {
        2 * self.real.n()
    }

    fn double(&self, i: usize, j: usize) -> f64 {
        let (part, row, col) = self.place(i, j);
        part.double(row, col)
    }

    fn exact(&self, i: usize, j: usize) -> Rational {
        let (part, row, col) = self.place(i, j);
        part.exact(row, col)
    }
}

pub struct Sparse {
    /// Its places and its doubles, in sorted rows. Without `unequal`, also its exact values.
    symmetric: Arc<SparseMatrix>,
    /// The matrix of which it is the symmetric part, in sorted rows. A mean may lie below the range of
    /// a double, where a [`SparseMatrix`] holds no exact value.
    unequal: Option<SparseMatrix>,
}

fn exact_at(sorted: &SparseMatrix, i: usize, j: usize) -> Rational {
    sorted.find_sorted(i, j).map_or_else(Rational::default, |entry| sorted.exact(entry))
}

fn mean_at(sorted: &SparseMatrix, i: usize, j: usize) -> Rational {
    (exact_at(sorted, i, j) + exact_at(sorted, j, i)).times_power_of_two(-1)
}

impl Sparse {
    /// A symmetric matrix whose rows are sorted.
    pub fn sorted(p: SparseMatrix) -> Self {
        Self { symmetric: Arc::new(p), unequal: None }
    }

    /// The symmetric part of any matrix.
    pub fn mean(p: &SparseMatrix, control: &Control) -> Result<Self> {
        let unequal = p.transposed();
        control.afford("the symmetric part", 48 * p.cols.len() as u128)?;
        let mut doubles = Vec::with_capacity(p.cols.len());
        for i in 0..p.n() {
            control.check()?;
            // Each pair of places is taken once.
            let is_first = |&j: &usize| i <= j || unequal.find_sorted(j, i).is_none();
            for j in unequal.successors(i).filter(is_first) {
                let mean = mean_at(&unequal, i, j);
                // An entry that underflows must keep its place.
                let size = mean.to_f64().abs().max(f64::from_bits(1));
                let double = size * f64::from(mean.sign() as i8);
                doubles.push((i, j, double));
                doubles.extend((i != j).then_some((j, i, double)));
            }
        }
        let symmetric = Arc::new(SparseMatrix::new(p.n(), doubles, control)?.transposed());
        Ok(Self { symmetric, unequal: Some(unequal) })
    }
}

impl Entries for Sparse {
    fn n(&self) -> usize {
        self.symmetric.n()
    }

    fn double(&self, i: usize, j: usize) -> f64 {
        self.symmetric.find_sorted(i, j).map_or(0.0, |entry| self.symmetric.weights[entry])
    }

    fn exact(&self, i: usize, j: usize) -> Rational {
        match &self.unequal {
            Some(unequal) => mean_at(unequal, i, j),
            None => exact_at(&self.symmetric, i, j),
        }
    }

    fn pattern(&self) -> Option<&Arc<SparseMatrix>> {
        Some(&self.symmetric)
    }
}
