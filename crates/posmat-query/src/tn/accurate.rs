//! `tn eig`, `tn svd`, `tn inverse` and `tn solve`.

use std::num::NonZeroUsize;

use matrix_kit::Control;
use ndarray::{ArcArray, ArcArray2, Array1, Axis, IxDyn};
use tn_accurate::{Matrix, Options};

use super::check::with_form;
use super::{Family, Outcome, Witness};
use crate::document::say;
use crate::schema::request;
use crate::value::fields;
use crate::{
    Answer, Describe, Error, Fields, Input, Level, Names, Note, Phrase, Report, Result, Scaled,
    Table, ToValue,
};

/// The note on rounded entries is a warning if they cost more digits than this.
const HARMLESS_DIGITS: f64 = 3.0;

/// Data that leaves so many digits is as good as exact.
const DOUBLE_DIGITS: f64 = 16.0;

request! {
    #[derive(Copy)]
    pub struct Accurate {
        /// The input is the table of bidiagonal factors
        bd: bool,
        /// The input is the nodes of a matrix of this family, in any order
        nodes: Option<Family>,
        /// With nodes, the number of columns: a fit of degree d has d + 1. The default is a square matrix
        cols: Option<NonZeroUsize>,
        /// Also take a matrix that is TN once rows or columns are reversed or change sign
        equivalent: bool,
    }
    front_end {
        /// Whether the solution for one column stays a matrix, and does not become a list.
        keep_columns: bool,
    }
}

request! {
    #[derive(Copy)]
    pub struct Eig {
        /// The input is the table of bidiagonal factors
        bd: bool,
        /// The input is the nodes of a matrix of this family, in any order
        nodes: Option<Family>,
        /// With nodes, the number of columns, which must be that of the rows
        cols: Option<NonZeroUsize>,
        /// Also take a matrix that is TN once rows or columns are reversed or change sign
        equivalent: bool,
        /// Also give an eigenvector for each, with a proved bound. They are then the main result
        vectors: bool,
    }
}

/// What is computed, with the facts that go beside its values.
pub trait Quantity: Send {
    /// The labels of the values, given those of the matrix.
    fn names(_input: &[Names; 2]) -> [Names; 2] {
        Default::default()
    }

    /// A vector for each value, and the bound on their errors. They are the main result, as columns.
    fn bounded_vectors(&self) -> Option<&(ArcArray2<f64>, f64)> {
        None
    }
}

pub struct Eigenvalues {
    pub determinant: Scaled,
    pub jordan_blocks: Vec<usize>,
    /// One in each row, and the bound on their errors.
    pub vectors: Option<(ArcArray2<f64>, f64)>,
}

impl Quantity for Eigenvalues {
    fn bounded_vectors(&self) -> Option<&(ArcArray2<f64>, f64)> {
        self.vectors.as_ref()
    }
}

pub struct SingularValues {
    pub condition_number: Option<Scaled>,
}

impl Quantity for SingularValues {}

pub struct Inverse;

impl Quantity for Inverse {
    fn names([rows, cols]: &[Names; 2]) -> [Names; 2] {
        [cols.clone(), rows.clone()]
    }
}

pub struct Solution {
    /// One for each right-hand side.
    pub residual_norms: Vec<Scaled>,
}

impl Quantity for Solution {
    fn names([_, cols]: &[Names; 2]) -> [Names; 2] {
        [cols.clone(), Names::default()]
    }
}

pub struct Accurately<Q> {
    pub quantity: Q,
    /// A list or a matrix.
    pub values: ArcArray<Scaled, IxDyn>,
    pub rank: usize,
    pub shape: (usize, usize),
    pub request: Accurate,
}

/// What the work on a matrix gives.
struct Computed<Q> {
    quantity: Q,
    values: ArcArray<Scaled, IxDyn>,
    rank: usize,
    lost_digits: Option<f64>,
}

#[derive(Clone, Copy)]
enum Asked {
    Eigenvalues,
    /// With the relative error of the right-hand sides, if they are rounded.
    Solution(Option<f64>),
    Other,
}

fn rounding_of(input: &Input) -> Option<f64> {
    input.doubt().filter(|_| !input.snapped)
}

type Found<Q> = Result<Answer<Outcome<Accurately<Q>>>>;
type Worked<Q> = matrix_kit::Result<tn_core::Outcome<Computed<Q>>>;

fn list(values: &[Scaled]) -> ArcArray<Scaled, IxDyn> {
    Array1::from(values.to_vec()).into_dyn().into()
}

impl Eig {
    pub(crate) fn ask(self, a: &Input, control: &Control) -> Found<Eigenvalues> {
        let Self { bd, nodes, cols, equivalent, vectors } = self;
        let computed = |found: &tn_accurate::Eigenvalues,
                        vectors: Option<(ArcArray2<f64>, f64)>| Computed {
            quantity: Eigenvalues {
                determinant: found.determinant(),
                jordan_blocks: found.jordan_blocks().into(),
                vectors,
            },
            values: list(found.values()),
            rank: found.rank(),
            lost_digits: found.lost_digits(),
        };
        let shared = Accurate { bd, nodes, cols, equivalent, keep_columns: false };
        shared.ask(a, Asked::Eigenvalues, control, &|matrix, options| {
            Ok(match vectors {
                false => matrix.eigenvalues_with(options)?.map(|found| computed(&found, None)),
                true => matrix.eigenvectors_with(options)?.map(|found| {
                    computed(
                        found.eigenvalues(),
                        Some((found.vectors().to_shared(), found.vector_error())),
                    )
                }),
            })
        })
    }
}

impl Accurate {
    pub(crate) fn singular_values(self, a: &Input, control: &Control) -> Found<SingularValues> {
        self.ask(a, Asked::Other, control, &|matrix, options| {
            Ok(matrix.singular_values_with(options)?.map(|found| Computed {
                quantity: SingularValues { condition_number: found.condition_number() },
                values: list(found.values()),
                rank: found.rank(),
                lost_digits: found.lost_digits(),
            }))
        })
    }

    pub(crate) fn inverse(self, a: &Input, control: &Control) -> Found<Inverse> {
        self.ask(a, Asked::Other, control, &|matrix, options| {
            Ok(matrix.inverse_with(options)?.map(|found| Computed {
                quantity: Inverse,
                values: found.values().to_shared().into_dyn(),
                rank: found.rank(),
                lost_digits: found.lost_digits(),
            }))
        })
    }

    /// A right side that is one row is taken as a column.
    pub(crate) fn solve(self, a: &Input, b: &Input, control: &Control) -> Found<Solution> {
        let (rounding, b) = (rounding_of(b), b.exact(control)?);
        self.ask(a, Asked::Solution(rounding), control, &|matrix, options| {
            let is_row = b.nrows() == 1 && matrix.shape().0 > 1;
            let b = if is_row { b.t() } else { b.view() };
            Ok(matrix.solve_with(&b, options)?.map(|found| {
                let mut values = found.values().to_shared().into_dyn();
                if is_row || b.ncols() == 1 && !self.keep_columns {
                    values = values.remove_axis(Axis(1));
                }
                let quantity = Solution { residual_norms: found.residual_norms().into() };
                Computed { quantity, values, rank: found.rank(), lost_digits: found.lost_digits() }
            }))
        })
    }

    fn matrix(self, a: &Input, control: &Control) -> Result<Matrix> {
        match self.nodes {
            Some(_) if self.bd => {
                Err(Error::request("the input cannot be both nodes and a table of factors"))
            }
            Some(family) => family.matrix(&a.exact(control)?, self.cols),
            None if self.cols.is_some() => Err(Error::request("a number of columns needs nodes")),
            None if self.bd => {
                let subject = "the table of factors, with the pivots on its diagonal";
                Matrix::of_table(&a.exact(control)?, control)
                    .map_err(|error| Error::from(error).about(subject))
            }
            None => with_form(a, None, control, |form| Ok(Matrix::of_form(form, control)?)),
        }
    }

    fn ask<Q>(
        self,
        a: &Input,
        asked: Asked,
        control: &Control,
        work: &dyn Fn(&Matrix, &Options) -> Worked<Q>,
    ) -> Found<Q> {
        let matrix = self.matrix(a, control)?;
        let has_entries = !self.bd && self.nodes.is_none();
        let of_side = if let Asked::Solution(rounding) = asked { rounding } else { None };
        let rounding = rounding_of(a).into_iter().chain(of_side).reduce(f64::max);
        let mut options = Options::new()
            .with_equivalent(self.equivalent)
            .with_lost_digits(rounding.is_some())
            .with_control(control.clone());
        (options.is_matrix_exact, options.are_sides_exact) =
            (rounding_of(a).is_none(), of_side.is_none());
        let outcome = work(&matrix, &options).map_err(|error| match error {
            matrix_kit::Error::Singular => {
                Error::request("the matrix is singular, so it has no inverse")
                    .advising(say!("{posmat tn solve} gives the solution of least norm"))
            }
            error => error.into(),
        })?;

        let shape = matrix.shape();
        let mut answer = match outcome {
            tn_core::Outcome::Tn(Computed { quantity, values, rank, lost_digits }) => {
                let mut answer = Answer::new(Outcome::Tn(Accurately {
                    quantity,
                    values,
                    rank,
                    shape,
                    request: self,
                }));
                let rank_is_in_doubt =
                    has_entries && rounding_of(a).is_some() && rank < shape.0.min(shape.1);
                let (lost, could_take_nodes) =
                    (lost_digits.unwrap_or_default(), has_entries && !options.is_matrix_exact);
                answer.notes.extend(rounding.and_then(|rounding| {
                    rounding_note(rounding, lost, rank_is_in_doubt, could_take_nodes)
                }));
                answer
            }
            tn_core::Outcome::NotTn(witness) => {
                let mut answer = Answer::new(Outcome::NotTn(Witness::from(&witness)));
                if let Some(advice) =
                    self.advice(&matrix, matches!(asked, Asked::Eigenvalues), control)?
                {
                    answer.notes.push(Note::new(Level::Remark, advice));
                } else if has_entries {
                    let entries = || a.submatrix(witness.rows(), witness.cols(), control);
                    answer.notes.extend(a.rounding_note(
                        witness.minor().order(),
                        entries,
                        control,
                    )?);
                }
                answer
            }
        };
        if self.nodes.is_none() {
            answer.names = a.names.clone();
        } else if self.nodes == Some(Family::Cauchy) && a.shape() == (2, 2) {
            answer.notes.push(Note::new(
                Level::Remark,
                "x is taken from the first column, and y from the second",
            ));
        }
        Ok(answer)
    }

    /// What would turn a "no" into an answer.
    fn advice(
        self,
        matrix: &Matrix,
        for_eigenvalues: bool,
        control: &Control,
    ) -> Result<Option<Phrase>> {
        Ok(match self.nodes {
            _ if !self.equivalent && matrix.is_equivalent_to_tn(for_eigenvalues, control)? => {
                Some(say!(
                    "it is totally nonnegative once rows or columns are reversed or change sign, so {--equivalent} gives an answer"
                ))
            }
            Some(family) => Some(family.requirement().into()),
            None => None,
        })
    }
}

fn rounding_note(
    rounding: f64,
    lost: f64,
    rank_is_in_doubt: bool,
    could_take_nodes: bool,
) -> Option<Note> {
    let start = "the data are rounded, and the results are those of the rounded numbers";
    let left = (-rounding.log10() - lost).floor();
    if left >= DOUBLE_DIGITS && !rank_is_in_doubt {
        return None;
    }
    let digits = match left {
        ..1.0 => "no digit".into(),
        ..2.0 => "about 1 digit".into(),
        _ => format!("about {} digits", left.min(DOUBLE_DIGITS)),
    };
    let worst = match rank_is_in_doubt {
        true => "The matrix that was meant may have another rank. If not, the worst result",
        false => "The worst result",
    };
    let estimate = format!("{start}. {worst} may share {digits} with the one that was meant");
    if (lost <= HARMLESS_DIGITS || left >= DOUBLE_DIGITS - HARMLESS_DIGITS) && !rank_is_in_doubt {
        return Some(Note::new(Level::Remark, estimate));
    }
    let other_way = if could_take_nodes { ", or the nodes of the matrix" } else { "" };
    let advice = format!("Give exact numbers if you have them{other_way}");
    Some(Note::new(Level::Warning, format!("{estimate}. {advice}")))
}

impl<Q> Accurately<Q> {
    fn is_out_of_range(&self, others: &[Scaled]) -> bool {
        self.values.iter().chain(others).any(|x| x.to_f64().is_err())
    }
}

fields!(Accurately<Eigenvalues>, |report| {
    values,
    determinant: report.quantity.determinant,
    jordan_blocks: &report.quantity.jordan_blocks,
    rank,
    out_of_range: report.is_out_of_range(&[report.quantity.determinant]),
    #[optional] vectors: report.quantity.vectors.as_ref().map(|(rows, _)| rows),
    #[optional] vector_error: report.quantity.vectors.as_ref().map(|&(_, error)| error),
});

fields!(Accurately<SingularValues>, |report| {
    values,
    condition_number: report.quantity.condition_number,
    rank,
    out_of_range: report.is_out_of_range(report.quantity.condition_number.as_slice()),
});

fields!(Accurately<Inverse>, |report| { inverse: &report.values, rank, out_of_range: report.is_out_of_range(&[]) });

fields!(Accurately<Solution>, |report| {
    solution: &report.values,
    residual_norm: match report.values.ndim() {
        1 => report.quantity.residual_norms[0].to_value(),
        _ => list(&report.quantity.residual_norms).to_value(),
    },
    rank,
    out_of_range: report.is_out_of_range(&report.quantity.residual_norms),
});

impl<Q: Quantity> Report for Accurately<Q>
where
    Self: Fields + Describe,
{
    fn matrix_names(&self, input: &[Names; 2]) -> [Names; 2] {
        Q::names(input)
    }

    fn take_matrix(&mut self) -> Result<Option<matrix_io::Matrix>> {
        let columns = self
            .quantity
            .bounded_vectors()
            .map(|(rows, _)| Table::Doubles(rows.t().to_shared().into_dyn()));
        columns.unwrap_or_else(|| Table::Wide(self.values.clone())).into_matrix().map(Some)
    }
}
