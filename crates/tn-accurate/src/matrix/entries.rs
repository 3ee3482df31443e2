//! A matrix that was given by its entries, once it is proved to be TN.

use matrix_kit::engine::linalg::{product, submatrix};
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Ball, Control, Error, Rational, Result};
use ndarray::{Array2, ArrayRef2};
use tn_core::Outcome;
use tn_signs::Form;

use super::diagonals::Diagonals;
use super::fit::least_squares;
use super::rounding::{Sensitivity, add_errors_of_matrix, nonsingular_part, of_spread, solved};
use super::{Eigenvalues, Options, SingularValues, Solution, jordan};
use crate::limit::{Leading, nearby_table};
use crate::source::Source;
use crate::spectrum::tridiagonal_form;
use crate::system::{Basis, Line, Number, Profile, Rows};
use crate::{Factors, Scaled};

pub(super) struct Proved<'a> {
    /// Dense or sparse.
    form: &'a Form<'static>,
    /// For a dense one, where the reduction of its reverse is positive.
    white: Option<Array2<bool>>,
    rank: usize,
}

impl<'a> Proved<'a> {
    pub(super) fn new(form: &'a Form<'static>, control: &Control) -> Result<Outcome<Self>> {
        if let Form::Dense(a) = form {
            let proved = |white: Array2<bool>| Self {
                form,
                rank: tn_signs::rank_of_diagram(&white),
                white: Some(white),
            };
            return Ok(tn_signs::positive_pattern(a, control)?.map(proved));
        }
        let rank = match form.classify(control)? {
            Some(outcome) => outcome.map(|traits| traits.rank),
            None => form.rank(control).map(Outcome::Tn)?,
        };
        Ok(rank.map(|rank| Self { form, white: None, rank }))
    }

    /// Works on a matrix that a theorem says is TN.
    pub(super) fn with_known<R>(
        a: Array2<Rational>,
        control: &Control,
        work: impl FnOnce(&Proved) -> Result<R>,
    ) -> Result<R> {
        let form = Form::Dense(a.into());
        work(&Proved::new(&form, control)?.ok().expect("it is TN"))
    }

    fn is_nonsingular(&self) -> bool {
        self.form.shape() == (self.rank, self.rank)
    }

    fn sparse(&self) -> Option<&SparseMatrix> {
        if let Form::Sparse { entries, .. } = self.form { Some(entries) } else { None }
    }

    /// The factors of a nonsingular one, and its sensitivity if that is wanted.
    fn factors(&self, options: &Options) -> Result<(Factors, Option<Sensitivity>)> {
        let control = &options.control;
        let a = self.form.to_dense(control)?;
        let Some(white) = self.white.clone() else {
            return Self::with_known(a.into_owned(), control, |dense| dense.factors(options));
        };
        let factors = Factors::of_source(Source::Matrix(a.to_owned(), white), control)?;
        let sensitivity =
            options.lost_digits.then(|| Sensitivity::new(&a, &factors, control)).transpose()?;
        Ok((factors, sensitivity))
    }

    fn diagonals(&self, control: &Control) -> Result<Option<Diagonals>> {
        Ok(if self.sparse().is_some() { Diagonals::of(&self.rows(0, control)?) } else { None })
    }

    pub(super) fn eigenvalues(&self, options: &Options) -> Result<Eigenvalues> {
        let control = &options.control;
        if let Some(diagonals) = self.diagonals(control)? {
            return diagonals.eigenvalues(self.rank, options);
        }
        let found = self.dense_spectrum(options)?;
        let zeros = found.values.iter().filter(|value| value.is_zero()).count();
        let nullity = found.values.len() - self.rank;
        let jordan_blocks = jordan::by_powers(self.form, nullity, zeros, control)?;
        Ok(Eigenvalues { jordan_blocks, ..found })
    }

    /// The eigenvalues without the Jordan blocks.
    fn dense_spectrum(&self, options: &Options) -> Result<Eigenvalues> {
        let control = &options.control;
        match &self.white {
            None => Self::with_known(self.form.to_dense(control)?.into_owned(), control, |dense| {
                dense.dense_spectrum(options)
            }),
            Some(_) if self.is_nonsingular() => {
                let (factors, sensitivity) = self.factors(options)?;
                let lost_digits = sensitivity.map(|found| found.of_eigenvalues());
                Ok(Eigenvalues { lost_digits, ..Eigenvalues::of(&factors, control)? })
            }
            Some(white) => {
                control.afford("the tables", 2 * (white.len() * size_of::<Leading>()) as u128)?;
                let a = self.form.to_dense(control)?;
                let pivots: Array2<Ball> = tn_signs::neville_pivots(&a, white, 66, control)?;
                let values =
                    tridiagonal_form(nearby_table(&pivots), control)?.eigenvalues(control)?;
                let mut lost_digits = None;
                if options.lost_digits {
                    let part = nonsingular_part(&a, control)?;
                    let (_, sensitivity) =
                        Self::with_known(submatrix(&a, &part, &part), control, |part| {
                            part.factors(options)
                        })?;
                    lost_digits =
                        sensitivity.map(|found| found.of_eigenvalues().min(of_spread(&values)));
                }
                Ok(Eigenvalues {
                    values,
                    determinant: Scaled::ZERO,
                    jordan_blocks: Vec::new(),
                    rank: self.rank,
                    lost_digits,
                })
            }
        }
    }

    pub(super) fn singular_values(&self, options: &Options) -> Result<SingularValues> {
        let ((rows, cols), control) = (self.form.shape(), &options.control);
        let (mut values, lost_digits) = match self.diagonals(control)? {
            Some(diagonals) => diagonals.singular_values(self.rank, options)?,
            None if self.is_nonsingular() => {
                let (factors, sensitivity) = self.factors(options)?;
                let lost_digits = sensitivity.map(|found| found.of_singular_values());
                (factors.singular_values_with(control)?, lost_digits)
            }
            None => {
                let Eigenvalues { values, lost_digits, .. } = self.spectrum_of_gram(options)?;
                (values.into_iter().map(Scaled::sqrt).collect(), lost_digits.map(|lost| lost / 2.0))
            }
        };
        values.resize(rows.min(cols), Scaled::ZERO);
        Ok(SingularValues { values, rank: self.rank, lost_digits })
    }

    /// The squares of the singular values are the eigenvalues of the exact Gram matrix, which is TN too.
    fn spectrum_of_gram(&self, options: &Options) -> Result<Eigenvalues> {
        let ((rows, cols), control) = (self.form.shape(), &options.control);
        let gram = if self.sparse().is_some() {
            let lines = self.rows::<Rational>(0, control)?;
            let mut lines = if rows > cols { lines.transposed() } else { lines };
            lines.lines.retain(|line| line.entries.iter().any(Number::is_nonzero));
            let gram = lines.gram(control)?;
            if let Some(diagonals) = Diagonals::of(&gram) {
                return diagonals.eigenvalues(self.rank, options);
            }
            to_dense(&gram, control)?
        } else {
            let a = self.form.to_dense(control)?;
            let wide = if rows > cols { a.t() } else { a.view() };
            product(&wide, &wide.t())?
        };
        Self::with_known(gram, control, |gram| gram.dense_spectrum(options))
    }

    pub(super) fn inverse(&self, options: &Options) -> Result<Solution> {
        if !self.is_nonsingular() {
            return Err(Error::Singular);
        }
        let (factors, sensitivity) = self.factors(options)?;
        let found = Solution::without_residual(factors.inverse_with(&options.control)?);
        Ok(Solution { lost_digits: sensitivity.map(|found| found.of_inverse()), ..found })
    }

    pub(super) fn solve(&self, b: &ArrayRef2<Rational>, options: &Options) -> Result<Solution> {
        let control = &options.control;
        let sizes = |x: &ArrayRef2<Scaled>| {
            let mut sizes = if options.are_sides_exact {
                Array2::default(b.dim())
            } else {
                b.map(Rational::abs)
            };
            if !options.is_matrix_exact {
                add_errors_of_matrix(&mut sizes, &self.rows(0, control)?, x);
            }
            Ok(sizes)
        };
        if self.is_nonsingular() && self.sparse().is_none() {
            let (factors, _) = self.factors(&options.clone().with_lost_digits(false))?;
            let solve = |b: &ArrayRef2<Rational>| {
                factors.solve_columns_with(b, control).map(Solution::without_residual)
            };
            return solved(b, options, solve, sizes);
        }
        let basis = self.basis(control)?;
        solved(b, options, |b| least_squares(self, &basis, b, control), sizes)
    }

    fn basis(&self, control: &Control) -> Result<Basis> {
        let (rows, cols) = self.form.shape();
        let all = Vec::from_iter(0..self.rank);
        if self.rank == rows.min(cols) {
            // Only the basis of the shorter side is read.
            return Ok(Basis { rows: all.clone(), cols: all });
        }
        Basis::of(&self.rows(0, control)?, self.rank, control)
    }
}

impl Rows for Proved<'_> {
    fn is_tn(&self) -> bool {
        true
    }

    fn shape(&self) -> (usize, usize) {
        self.form.shape()
    }

    fn rows<F: Number>(&self, bits: u32, control: &Control) -> Result<Profile<F>> {
        let (rows, cols) = self.form.shape();
        let zero = F::of_rational(&Rational::default(), bits);
        let afford = |count: usize| {
            control.afford("the matrix", 2 * count as u128 * zero.bytes(bits) as u128)
        };
        let Some(sparse) = self.sparse() else {
            afford(rows * cols)?;
            let a = self.form.to_dense(control)?;
            let line =
                |i: usize| Line::whole(a.row(i).iter().map(|x| F::of_rational(x, bits)).collect());
            return Ok(Profile {
                lines: (0..rows).into_par_iter().shared().map(line).collect(),
                cols,
            });
        };
        let span = |i: usize| {
            let (first, last) = (sparse.successors(i).min(), sparse.successors(i).max());
            first.unwrap_or(0)..last.map_or(0, |last| last + 1)
        };
        afford((0..rows).map(|i| span(i).len() + 1).sum())?;
        let line = |i: usize| {
            let (start, mut entries) = (span(i).start, vec![zero.clone(); span(i).len()]);
            sparse.arcs(i).for_each(|(j, entry)| {
                entries[j - start] = F::of_rational(&sparse.exact(entry), bits)
            });
            Line { start, entries }
        };
        Ok(Profile { lines: (0..rows).into_par_iter().shared().map(line).collect(), cols })
    }
}

fn to_dense(a: &Profile<Rational>, control: &Control) -> Result<Array2<Rational>> {
    let n = a.cols;
    control.afford("the dense matrix", n as u128 * (n * size_of::<Rational>()) as u128)?;
    Ok(Array2::from_shape_fn((n, n), |(i, j)| a.lines[i].get(j).cloned().unwrap_or_default()))
}
