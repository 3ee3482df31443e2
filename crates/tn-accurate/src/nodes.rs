//! Tables of factors from nodes. Each multiplier is a quotient of minors with a known product formula.
//! Only exact nodes are ever subtracted, and each entry extends a product from the one before it.

use matrix_kit::engine::linalg::to_rational_vec;
use matrix_kit::engine::num::FromRational;
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Error, Exact, Rational, Result};
use ndarray::Array2;

use crate::Factors;
use crate::source::Source;

#[derive(Debug)]
pub(crate) enum Nodes {
    Vandermonde(Vec<Rational>),
    Cauchy(Vec<Rational>, Vec<Rational>),
    Bernstein(Vec<Rational>),
    Pascal(usize),
}

/// Makes numbers of one precision.
#[derive(Clone, Copy)]
struct Maker(u32);

impl Maker {
    fn of<F: FromRational>(self, x: impl Into<Rational>) -> F {
        F::of_rational(&x.into(), self.0)
    }

    fn product<F: FromRational>(self, terms: impl Iterator<Item = Rational>) -> F {
        terms.fold(self.of(1), |product: F, x| product.times(&self.of(x)))
    }

    /// Row i of a Vandermonde matrix's multipliers: `∏_{k=1..j} (x_i - x_{i-k}) / (x_{i-1} - x_{i-1-k})`.
    fn ratios<F: FromRational>(self, x: &[Rational], i: usize) -> Vec<F> {
        let next = |last: &mut F, j: usize| {
            if j > 0 {
                *last = last
                    .times(&self.of(&x[i] - &x[i - j]))
                    .over(&self.of(&x[i - 1] - &x[i - 1 - j]));
            }
            Some(last.clone())
        };
        (0..i).scan(self.of(1), next).collect()
    }

    /// `∏_{k<i} (x_i - x_k)`.
    fn gaps<F: FromRational>(self, x: &[Rational], i: usize) -> F {
        self.product(x[..i].iter().map(|earlier| &x[i] - earlier))
    }

    fn cauchy_row<F: FromRational>(self, x: &[Rational], y: &[Rational], i: usize) -> Vec<F> {
        let next = |product: &mut F, (j, ratio): (usize, F)| {
            let entry =
                product.times(&self.of(&x[i - 1 - j] + &y[j])).over(&self.of(&x[i] + &y[j]));
            *product = product.times(&self.of(&x[i - 1] + &y[j])).over(&self.of(&x[i] + &y[j]));
            Some(entry.times(&ratio))
        };
        self.ratios(x, i).into_iter().enumerate().scan(self.of(1), next).collect()
    }

    /// The whole of row i. With w = 1 - x, the matrix is that of Vandermonde on x/w, scaled.
    fn bernstein_row<F: FromRational>(self, x: &[Rational], i: usize) -> Vec<F> {
        let (m, w) = (x.len() - 1, |k: usize| Rational::from(1) - &x[k]);
        let step = |j: usize| Rational::from(m + 1 - j) / Rational::from(j);
        let mut row: Vec<F> = self.ratios(x, i);
        if i > 0 {
            let ratio = w(i) / w(i - 1);
            let mut power: F = self.product((i..m).map(|_| ratio.clone()));
            for (j, entry) in row.iter_mut().enumerate().rev() {
                power = power.times(&self.of(ratio.clone()));
                *entry = entry.times(&power).times(&self.of(w(i - 1 - j) / w(i - 1)));
            }
        }
        let pivot = (0..i).map(|k| step(k + 1) / w(k)).chain((i..m).map(|_| w(i)));
        row.push(self.gaps::<F>(x, i).times(&self.product(pivot)));
        row.extend((i + 1..=m).map(|j| self.of(&x[i] / w(i) * step(j))));
        row
    }
}

impl Nodes {
    pub(crate) fn n(&self) -> usize {
        match self {
            Self::Vandermonde(x) | Self::Cauchy(x, _) | Self::Bernstein(x) => x.len(),
            Self::Pascal(n) => *n,
        }
    }

    pub(crate) fn table<F: FromRational + Send>(
        &self,
        precision: u32,
        control: &Control,
    ) -> Result<Array2<F>> {
        let (n, maker) = (self.n(), Maker(precision));
        let row = |i: usize| match self {
            Self::Pascal(_) => vec![maker.of(1); n],
            Self::Bernstein(x) => maker.bernstein_row(x, i),
            Self::Vandermonde(x) => [
                maker.ratios(x, i),
                vec![maker.gaps(x, i)],
                vec![maker.of(x[i].clone()); n - 1 - i],
            ]
            .concat(),
            Self::Cauchy(x, y) => {
                let sums = (0..=i).map(|k| &x[i] + &y[k]).chain((0..i).map(|k| &x[k] + &y[i]));
                let pivot =
                    maker.gaps::<F>(x, i).times(&maker.gaps(y, i)).over(&maker.product(sums));
                [maker.cauchy_row(x, y, i), vec![pivot; n - i]].concat()
            }
        };
        let rows: Vec<Vec<F>> = (0..n)
            .into_par_iter()
            .shared()
            .map(|i| control.check().map(|()| row(i)))
            .collect::<Result<_>>()?;
        let mut table = Array2::from_shape_vec((n, n), rows.into_iter().flatten().collect())
            .expect("each row has n entries");
        if let Self::Cauchy(x, y) = self {
            for j in 0..n {
                control.check()?;
                table
                    .column_mut(j)
                    .iter_mut()
                    .zip(maker.cauchy_row(y, x, j))
                    .for_each(|(place, entry)| *place = entry);
            }
        }
        Ok(table)
    }
}

/// The nodes, if they increase and `fits` accepts each.
fn increasing<T: Exact>(
    nodes: &[T],
    expected: &'static str,
    fits: impl Fn(&Rational) -> bool,
) -> Result<Vec<Rational>> {
    let nodes = to_rational_vec(nodes)?;
    let sound = nodes.is_sorted_by(|x, y| x < y) && nodes.iter().all(fits);
    sound.then_some(nodes).ok_or(Error::Argument { name: "the nodes", expected })
}

/// Known families, in O(n²) operations. Each factor is rounded once. Each function gives
/// [`Error::Argument`] for nodes outside the stated range, or [`Error::TooLarge`].
impl Factors {
    /// The Vandermonde matrix `x_i^j`, for `0 ≤ x_0 < x_1 < …`.
    ///
    /// ```
    /// let factors = tn_accurate::Factors::vandermonde(&[1, 2, 4])?;
    /// assert_eq!(factors.determinant().to_f64()?, 6.0);
    /// # Ok::<(), tn_accurate::Error>(())
    /// ```
    pub fn vandermonde<T: Exact>(x: &[T]) -> Result<Self> {
        Self::of_nodes(Nodes::Vandermonde(increasing(x, "nonnegative and increasing", |x| {
            x.sign().is_ge()
        })?))
    }

    /// The Cauchy matrix `1 / (x_i + y_j)`, for as many increasing `x` as `y` with `x_0 + y_0 > 0`.
    pub fn cauchy<T: Exact, U: Exact>(x: &[T], y: &[U]) -> Result<Self> {
        if x.len() != y.len() {
            return Err(Error::Size { what: "nodes", expected: x.len(), found: y.len() });
        }
        let expected = "increasing, with positive sums";
        let x = increasing(x, expected, |_| true)?;
        let y = increasing(y, expected, |y| (&x[0] + y).sign().is_gt())?;
        Self::of_nodes(Nodes::Cauchy(x, y))
    }

    /// The Hilbert matrix `1 / (i + j + 1)`.
    pub fn hilbert(n: usize) -> Result<Self> {
        Source::afford(n, 64, &Control::new())?;
        Self::cauchy(&Vec::from_iter(1..=n), &Vec::from_iter(0..n))
    }

    /// The symmetric Pascal matrix `C(i + j, i)`.
    pub fn pascal(n: usize) -> Result<Self> {
        Self::of_nodes(Nodes::Pascal(n))
    }

    /// The Bernstein-Vandermonde matrix `C(n-1, j) x_i^j (1 - x_i)^(n-1-j)`, for `0 ≤ x_0 < x_1 < … ≤ 1`.
    pub fn bernstein<T: Exact>(x: &[T]) -> Result<Self> {
        let fits = |x: &Rational| x.sign().is_ge() && *x <= Rational::from(1);
        Self::of_nodes(Nodes::Bernstein(increasing(x, "increasing, from 0 to 1", fits)?))
    }

    fn of_nodes(nodes: Nodes) -> Result<Self> {
        Self::of_source(Source::Nodes(nodes), &Control::new())
    }
}
