//! Vandermonde, Bernstein and Cauchy matrices of any shape, from nodes in any order.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Ball, Control, Error, Rational, Result};
use ndarray::Array2;
use num_traits::One;

use super::arrangement::{Arrangement, unsigned};
use super::entries::Proved;
use super::{Options, SingularValues};
use crate::nodes::Nodes;
use crate::solve::divide;
use crate::source::Source;
use crate::spectrum::tridiagonal_form;
use crate::system::{Basis, Computation, Line, Number, Profile, Rows, settle};
use crate::{Factors, Scaled};

/// The functions of the columns.
#[derive(Clone)]
pub(super) enum Columns {
    Powers(usize),
    Bernstein(usize),
    Cauchy(Vec<Rational>),
}

/// A row for each node. Its test for TN, its basis and its factors need sorted nodes.
#[derive(Clone)]
pub(super) struct Collocation {
    pub(super) nodes: Vec<Rational>,
    pub(super) columns: Columns,
}

/// The places of the first of each run of equal nodes.
fn distinct(nodes: &[Rational]) -> Vec<usize> {
    (0..nodes.len()).filter(|&i| i == 0 || nodes[i] != nodes[i - 1]).collect()
}

fn order_by<K: Ord>(len: usize, key: impl Fn(usize) -> K) -> Vec<usize> {
    let mut order = Vec::from_iter(0..len);
    order.sort_by_key(|&i| key(i));
    order
}

impl Collocation {
    /// The same with its nodes in order, and how it came from this one.
    pub(super) fn sorted(&self) -> (Self, Arrangement) {
        // The formulas for a Bernstein matrix divide by 1 - x in every row but the last.
        let is_last = |x: &Rational| matches!(self.columns, Columns::Bernstein(_)) && x.is_one();
        let rows = order_by(self.nodes.len(), |i| (is_last(&self.nodes[i]), &self.nodes[i]));
        let pick =
            |nodes: &[Rational], order: &[usize]| order.iter().map(|&i| nodes[i].clone()).collect();
        let (columns, cols) = match &self.columns {
            Columns::Cauchy(y) => {
                let cols = order_by(y.len(), |j| &y[j]);
                (Columns::Cauchy(pick(y, &cols)), cols)
            }
            other => (other.clone(), Vec::from_iter(0..self.shape().1)),
        };
        (
            Self { nodes: pick(&self.nodes, &rows), columns },
            Arrangement { rows: unsigned(rows), cols: unsigned(cols) },
        )
    }

    /// Whether a node is inside the range that makes the matrix TP, at its end, or outside.
    fn row_sign(&self, x: &Rational) -> Ordering {
        match &self.columns {
            Columns::Powers(_) => x.sign(),
            Columns::Bernstein(_) => x.sign().min(Rational::one().cmp(x)),
            Columns::Cauchy(y) => (x + &y[0]).sign(),
        }
    }

    /// The same with its nodes negated, which negates every other column of a Vandermonde matrix.
    pub(super) fn mirrored(&self) -> Option<Self> {
        let nodes = self.nodes.iter().map(|x| -x).collect();
        matches!(self.columns, Columns::Powers(_))
            .then(|| Self { nodes, columns: self.columns.clone() })
    }

    pub(super) fn basis(&self) -> Basis {
        let mut rows = distinct(&self.nodes);
        let mut cols = match &self.columns {
            Columns::Cauchy(y) => distinct(y),
            _ => Vec::from_iter(0..self.shape().1.min(rows.len())),
        };
        let rank = rows.len().min(cols.len());
        if let Columns::Bernstein(len) = self.columns
            && self.nodes[rows[rank - 1]].is_one()
        {
            // The row of that node is zero in all other columns.
            cols[rank - 1] = len - 1;
        }
        rows.truncate(rank);
        cols.truncate(rank);
        Basis { rows, cols }
    }

    pub(super) fn is_nonsingular(&self) -> bool {
        let rank = self.basis().rows.len();
        self.shape() == (rank, rank)
    }

    fn square(&self) -> Nodes {
        let x = self.nodes.clone();
        match &self.columns {
            Columns::Powers(_) => Nodes::Vandermonde(x),
            Columns::Bernstein(_) => Nodes::Bernstein(x),
            Columns::Cauchy(y) => Nodes::Cauchy(x, y.clone()),
        }
    }

    /// The factors, if it is TN and nonsingular.
    pub(super) fn factors(&self, control: &Control) -> Result<Option<Factors>> {
        let has_factors = self.is_tn() && self.is_nonsingular();
        has_factors.then(|| Factors::of_source(Source::Nodes(self.square()), control)).transpose()
    }

    /// The exact entries. The nodes need not be sorted.
    pub(super) fn to_dense(&self, control: &Control) -> Result<Array2<Rational>> {
        let entries = self.rows(0, control)?.lines.into_iter().flat_map(|line| line.entries);
        Ok(Array2::from_shape_vec(self.shape(), entries.collect()).expect("each row is whole"))
    }

    /// It must be TN.
    pub(super) fn singular_values(&self, control: &Control) -> Result<SingularValues> {
        let (rows, cols) = self.shape();
        // The Gram matrix is TP if enough rows differ, of which one may be at the end of the range.
        let places = distinct(&self.nodes);
        let inner = places.iter().filter(|&&i| self.row_sign(&self.nodes[i]).is_gt()).count();
        let has_distinct_columns =
            !matches!(&self.columns, Columns::Cauchy(y) if distinct(y).len() < cols);
        let values = if let Some(factors) = self.factors(control)? {
            factors.singular_values_with(control)?
        } else if places.len().min(inner + 1) >= rows.min(cols) && has_distinct_columns {
            let n = rows.min(cols);
            let lower = settle(&GramFactors(self), control)?;
            let table = Array2::from_shape_fn((n, n), |(i, j)| {
                lower[i.max(j) * (i.max(j) + 1) / 2 + i.min(j)]
            });
            tridiagonal_form(table, control)?
                .eigenvalues(control)?
                .into_iter()
                .map(Scaled::sqrt)
                .collect()
        } else {
            let options = Options::new().with_control(control.clone());
            return Proved::with_known(self.to_dense(control)?, control, |dense| {
                dense.singular_values(&options)
            });
        };
        Ok(SingularValues { rank: values.len(), values, lost_digits: None })
    }

    fn row<F: Number>(&self, x: &Rational, binomials: &[F], bits: u32) -> Vec<F> {
        let number = |x: &Rational| F::of_rational(x, bits);
        let powers = |x: &Rational, len: usize| {
            let base = number(x);
            let mut powers = Vec::with_capacity(len);
            powers.push(binomials[0].clone());
            (1..len).for_each(|k| powers.push(powers[k - 1].times(&base)));
            powers
        };
        match self.columns {
            Columns::Powers(len) => powers(x, len),
            Columns::Bernstein(len) => {
                let (rising, falling) = (powers(x, len), powers(&(Rational::one() - x), len));
                (0..len)
                    .map(|j| binomials[j].times(&rising[j]).times(&falling[len - 1 - j]))
                    .collect()
            }
            Columns::Cauchy(ref y) => {
                y.iter().map(|y| number(&(Rational::one() / (x + y)))).collect()
            }
        }
    }

    /// Refuses a matrix without entries, or with an infinite one.
    pub(super) fn checked(self) -> Result<Self> {
        let (rows, cols) = self.shape();
        if rows == 0 || cols == 0 {
            return Err(Error::Argument {
                name: "the number of nodes and of columns",
                expected: "at least 1",
            });
        }
        Control::new()
            .afford("the matrix", rows as u128 * cols as u128 * size_of::<Ball>() as u128)?;
        if let Columns::Cauchy(y) = &self.columns {
            let poles = BTreeSet::from_iter(y.iter().map(|y| -y));
            if self.nodes.iter().any(|x| poles.contains(x)) {
                return Err(Error::Argument {
                    name: "the sum of a row's node and a column's",
                    expected: "other than zero",
                });
            }
        }
        Ok(self)
    }
}

impl Rows for Collocation {
    fn is_tn(&self) -> bool {
        self.nodes.iter().all(|x| self.row_sign(x).is_ge())
    }

    fn shape(&self) -> (usize, usize) {
        let cols = match &self.columns {
            &Columns::Powers(len) | &Columns::Bernstein(len) => len,
            Columns::Cauchy(y) => y.len(),
        };
        (self.nodes.len(), cols)
    }

    fn rows<F: Number>(&self, bits: u32, control: &Control) -> Result<Profile<F>> {
        let (rows, cols) = self.shape();
        // An exact power is as long as all its factors.
        let longest = self.nodes.iter().max_by_key(|x| x.bits()).expect("there are nodes");
        let growth = if bits == 0 { cols * longest.bits() / 8 } else { 0 };
        control.afford(
            "the matrix",
            2 * rows as u128
                * cols as u128
                * (F::of_rational(longest, bits).bytes(bits) + growth) as u128,
        )?;
        let mut binomials = vec![F::of_rational(&Rational::one(), bits)];
        if let Columns::Bernstein(len) = self.columns {
            for j in 1..len {
                let [above, below] = [len - j, j].map(|k| F::of_rational(&k.into(), bits));
                binomials.push(binomials[j - 1].times(&above).over(&below));
            }
        }
        let line =
            |x: &Rational| control.check().map(|()| Line::whole(self.row(x, &binomials, bits)));
        Ok(Profile {
            lines: self.nodes.par_iter().shared().map(line).collect::<Result<_>>()?,
            cols,
        })
    }

    fn gram<F: Number>(&self, columns: &Profile<F>, control: &Control) -> Result<Profile<F>> {
        match self.columns {
            Columns::Powers(_) => columns.hankel_gram(control),
            _ => columns.gram(control),
        }
    }

    /// The formulas for the factors hold for any distinct nodes, and take O(n²).
    fn solve<F: Number>(
        &self,
        sides: &[Vec<F>],
        bits: u32,
        control: &Control,
    ) -> Result<Option<Vec<Vec<F>>>> {
        Source::afford(self.nodes.len(), bits, control)?;
        let table = self.square().table::<F>(bits, control)?;
        let solve = |side: &Vec<F>| {
            control.check()?;
            let mut x = side.clone();
            divide(&table, &mut x);
            Ok(Some(x))
        };
        sides.par_iter().shared().map(solve).collect()
    }
}

/// The table of factors of the smaller Gram matrix, which must be TP: its lower triangle, row by row.
struct GramFactors<'a>(&'a Collocation);

impl Computation for GramFactors<'_> {
    fn run<F: Number>(&self, bits: u32, control: &Control) -> Result<Option<Vec<F>>> {
        let (lines, (rows, cols)) = (self.0.rows::<F>(bits, control)?, self.0.shape());
        let gram = if rows < cols {
            lines.gram(control)?
        } else {
            self.0.gram(&lines.transposed(), control)?
        };
        let mut a = Vec::from_iter(gram.lines.into_iter().map(|line| line.entries));
        // Neville elimination, which leaves each multiplier in the place that it clears.
        for col in 0..a.len() {
            control.report("finding the factors", col as f64 / a.len() as f64)?;
            if !a[col..].iter().all(|row| row[col].is_nonzero()) {
                return Ok(None);
            }
            for i in (col + 1..a.len()).rev() {
                let [above, row] = a.get_disjoint_mut([i - 1, i]).expect("they differ");
                let multiplier = row[col].over(&above[col]);
                row.iter_mut()
                    .zip(&*above)
                    .skip(col + 1)
                    .for_each(|(x, y)| *x = x.minus(&multiplier.times(y)));
                row[col] = multiplier;
            }
        }
        Ok(Some(
            a.into_iter().enumerate().flat_map(|(i, row)| row.into_iter().take(i + 1)).collect(),
        ))
    }
}
