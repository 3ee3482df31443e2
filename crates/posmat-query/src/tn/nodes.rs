//! Matrices that are given by their nodes.

use std::num::NonZeroUsize;

use matrix_kit::Rational;
use ndarray::ArrayRef2;
use tn_accurate::Matrix;

use crate::choice::choice;
use crate::{Error, Result};

choice!("nodes": enum Family {
    /// The powers x_i^j of a list x, from j = 0
    Vandermonde = "vandermonde",
    /// 1 / (x_i + y_j), from two columns x and y, or one list for both
    Cauchy = "cauchy",
    /// The Bernstein polynomials of one degree at a list x
    Bernstein = "bernstein",
});

impl Family {
    pub fn title(self) -> &'static str {
        match self {
            Self::Vandermonde => "Vandermonde",
            Self::Cauchy => "Cauchy",
            Self::Bernstein => "Bernstein",
        }
    }

    /// Which nodes have a spectrum here.
    pub(super) fn requirement(self) -> &'static str {
        match self {
            Self::Vandermonde => {
                "a spectrum needs nodes that are at least 0, and for eigenvalues they must increase"
            }
            Self::Cauchy => {
                "a spectrum needs positive sums of nodes, and for eigenvalues x and y must be in the same order"
            }
            Self::Bernstein => {
                "a spectrum needs nodes from 0 to 1, and for eigenvalues they must increase"
            }
        }
    }

    /// The nodes stand in columns, or in rows if those are fewer. The default is a square matrix.
    pub(super) fn matrix(
        self,
        nodes: &ArrayRef2<Rational>,
        cols: Option<NonZeroUsize>,
    ) -> Result<Matrix> {
        let (rows, lists) = nodes.dim();
        let nodes = if rows < lists { nodes.t() } else { nodes.view() };
        let (most, expected) = if self == Self::Cauchy {
            (2, "one list of nodes or two")
        } else {
            (1, "a list of nodes")
        };
        if !(1..=most).contains(&nodes.ncols()) {
            return Err(Error::request(format!(
                "expected {expected}, found a {rows} x {lists} matrix"
            )));
        }
        let x = nodes.column(0).to_vec();
        let cols = cols.map_or(x.len(), NonZeroUsize::get);
        Ok(match self {
            Self::Vandermonde => Matrix::vandermonde(&x, cols),
            Self::Bernstein => Matrix::bernstein(&x, cols),
            Self::Cauchy if cols > x.len() => {
                return Err(Error::request(format!(
                    "{cols} columns need as many nodes y, and there are {}",
                    x.len()
                )));
            }
            Self::Cauchy => Matrix::cauchy(&x, &nodes.column(nodes.ncols() - 1).to_vec()[..cols]),
        }?)
    }
}
