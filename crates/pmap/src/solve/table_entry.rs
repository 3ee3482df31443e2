//! The kinds of table that can be solved, and how a matrix is checked against each.

use matrix_kit::engine::num::Random;
use matrix_kit::{Control, Error, Rational, Result};
use ndarray::Array2;
use num_complex::Complex64;
use principal_minors::engine::scalar::Scalar;
use principal_minors::engine::walk::{self, Arithmetic, Integers, Node};

use super::residues::{Residue, Residues};
use super::triangles::Factor;
use crate::float::{self, Float};
use crate::residual::Errors;
use crate::{Table, TableOptions};

/// How a matrix fits a table.
pub(super) enum Fit {
    /// With this relative residual.
    Within(f64),
    /// The minor at this position is wrong.
    Misses(usize),
}

/// The numbers in a table.
pub(super) trait TableEntry: Scalar {
    /// Where its matrix is sought.
    type Field: Scalar + Factor;

    fn lift(&self) -> Self::Field;

    /// An entry of a random shift. Later rounds draw exact ones from more values.
    fn draw(random: &mut Random, round: usize, scale: f64) -> Self;

    fn fit(table: &Table<Self>, a: &Array2<Self::Field>, control: &Control) -> Result<Fit>;
}

fn exact_fit<T: Scalar + Default, A: Arithmetic<Value: Into<T>>>(
    table: &Table<T>,
    tree: &(A, Node<A>),
    control: &Control,
) -> Result<Fit> {
    let mut found = vec![T::default(); table.values().len()];
    walk::fill(tree, table.max_order(), &mut found, Into::into, control)?;
    Ok(found
        .iter()
        .zip(table.values())
        .position(|(x, y)| x != y)
        .map_or(Fit::Within(0.0), Fit::Misses))
}

impl TableEntry for Rational {
    type Field = Self;

    fn lift(&self) -> Self {
        self.clone()
    }

    fn draw(random: &mut Random, round: usize, _: f64) -> Self {
        let reach = 64 << round.min(50);
        random.between(-reach, reach).into()
    }

    fn fit(table: &Table<Self>, a: &Array2<Self>, control: &Control) -> Result<Fit> {
        exact_fit(table, &Integers::start(a)?, control)
    }
}

impl TableEntry for Residue {
    type Field = Self;

    fn lift(&self) -> Self {
        self.clone()
    }

    fn draw(random: &mut Random, _: usize, _: f64) -> Self {
        Self::Constant((random.bits() >> 4).into())
    }

    fn fit(table: &Table<Self>, a: &Array2<Self>, control: &Control) -> Result<Fit> {
        exact_fit(table, &Residues::start(a), control)
    }
}

/// A real or complex double.
pub(super) trait Double: Float + TableEntry<Field = Complex64> {}

macro_rules! doubles {
    ($($type:ty),*) => {$(
        impl Double for $type {}

        impl TableEntry for $type {
            type Field = Complex64;

            fn lift(&self) -> Complex64 {
                (*self).into()
            }

            fn draw(random: &mut Random, _: usize, scale: f64) -> Self {
                // A large shift would make the far entries of the inverse tiny.
                (scale * (2.0 * random.unit() - 1.0)).into()
            }

            fn fit(table: &Table<Self>, a: &Array2<Complex64>, control: &Control) -> Result<Fit> {
                rounded_fit(table, a, control)
            }
        }
    )*};
}
doubles!(f64, Complex64);

fn rounded_fit<T: Double>(
    table: &Table<T>,
    a: &Array2<Complex64>,
    control: &Control,
) -> Result<Fit> {
    let options =
        TableOptions::new().with_max_order(table.max_order().max(1)).with_control(control.clone());
    let errors = if a.iter().all(|z| z.im == 0.0) {
        float::minors_with(&a.map(|z| z.re), &options)
            .map(|found| Errors::between(table, &found, |&x, &y| (x - y.into()).magnitude()))
    } else {
        float::minors_with(a, &options)
            .map(|found| Errors::between(table, &found, |x, y| (x.lift() - y).l1_norm()))
    };
    match errors {
        Err(Error::NotFinite { .. } | Error::Range { .. }) => Ok(Fit::Within(f64::INFINITY)),
        errors => Ok(Fit::Within(errors?.residual())),
    }
}
