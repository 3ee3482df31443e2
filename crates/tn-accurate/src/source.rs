//! The exact data behind a table of doubles, from which more digits can be had.

use std::cmp::Ordering;

use matrix_kit::engine::num::{Field, FromRational};
use matrix_kit::{Ball, Control, Rational, Result};
use ndarray::{Array2, ArrayRef2};
use num_traits::Zero;

use crate::nodes::Nodes;

#[derive(Debug)]
pub(crate) enum Source {
    /// A nonsingular TN matrix, and where the reduction of its reverse is positive.
    Matrix(Array2<Rational>, Array2<bool>),
    Table(Array2<Rational>),
    Diagonal(Vec<Rational>),
    Nodes(Nodes),
}

/// The matrix of a table of factors, of any shape and with any pivots.
pub(crate) fn expanded(table: &ArrayRef2<Rational>, control: &Control) -> Result<Array2<Rational>> {
    let mut a = Array2::<Rational>::default(table.dim());
    a.diag_mut().assign(&table.diag());
    for table in [table.view(), table.t()] {
        let (rows, cols) = table.dim();
        for (i, col) in (0..cols).rev().flat_map(|col| (col + 1..rows).map(move |i| (i, col))) {
            control.check()?;
            (0..cols).for_each(|j| a[[i, j]] = &a[[i, j]] + &table[[i, col]] * &a[[i - 1, j]]);
        }
        a.swap_axes(0, 1);
    }
    Ok(a)
}

impl Source {
    pub(crate) fn entries(&self, control: &Control) -> Result<Array2<Rational>> {
        match self {
            Self::Matrix(a, _) => Ok(a.clone()),
            _ => expanded(&self.table(0, control)?.expect("it is not a matrix"), control),
        }
    }

    pub(crate) fn afford(n: usize, precision: u32, control: &Control) -> Result<()> {
        let bytes = (n as u128).pow(2).saturating_mul(u128::from(precision / 8 + 128));
        control.afford("the factors", bytes)
    }

    /// The table of factors from formulas, unless the source is a matrix.
    pub(crate) fn table<F: FromRational + Send>(
        &self,
        precision: u32,
        control: &Control,
    ) -> Result<Option<Array2<F>>> {
        Ok(match self {
            Self::Matrix(..) => None,
            Self::Table(table) => Some(table.map(|x| F::of_rational(x, precision))),
            Self::Diagonal(d) => {
                let zero = F::of_rational(&Rational::zero(), precision);
                let entry =
                    |(i, j)| if i == j { F::of_rational(&d[i], precision) } else { zero.clone() };
                Some(Array2::from_shape_fn((d.len(), d.len()), entry))
            }
            Self::Nodes(nodes) => Some(nodes.table(precision, control)?),
        })
    }

    /// The table of factors, each with about so many right bits. Zeros are exact.
    pub(crate) fn balls(&self, precision: u32, control: &Control) -> Result<Array2<Ball>> {
        let Self::Matrix(a, white) = self else {
            if let Self::Nodes(nodes) = self {
                Self::afford(nodes.n(), precision, control)?;
            }
            // The formulas have O(n) roundings and no cancellation.
            return Ok(self.table(precision + 32, control)?.expect("it is not a matrix"));
        };
        let pivots = tn_signs::neville_pivots(a, white, precision, control)?;
        // A multiplier is a pivot over its neighbour towards the diagonal.
        Ok(Array2::from_shape_fn(a.dim(), |(i, j)| match i.cmp(&j) {
            _ if pivots[[i, j]].sign() == Some(Ordering::Equal) => pivots[[i, j]].clone(),
            Ordering::Equal => pivots[[i, j]].clone(),
            Ordering::Greater => pivots[[i, j]].over(&pivots[[i - 1, j]]),
            Ordering::Less => pivots[[i, j]].over(&pivots[[i, j - 1]]),
        }))
    }
}
