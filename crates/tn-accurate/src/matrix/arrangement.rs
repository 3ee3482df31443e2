//! Changes of order and of sign that make a matrix TN, and the way back.

use std::ops::Neg;

use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Control, Rational, Result};
use ndarray::{Array2, ArrayRef2};
use tn_signs::Form;

/// For each row or column of the arranged matrix: that of the given one, and whether it is negated.
pub(super) type Origins = Vec<(usize, bool)>;

#[derive(Clone)]
pub(super) struct Arrangement {
    pub(super) rows: Origins,
    pub(super) cols: Origins,
}

/// Which changes leave a result alone.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sides {
    /// Rows and columns must change alike.
    Alike,
    Apart,
}

fn signed<T: Clone + Neg<Output = T>>(x: &T, is_negated: bool) -> T {
    if is_negated { -x.clone() } else { x.clone() }
}

pub(super) fn unsigned(order: impl IntoIterator<Item = usize>) -> Origins {
    order.into_iter().map(|index| (index, false)).collect()
}

impl Arrangement {
    pub(super) fn identity((rows, cols): (usize, usize)) -> Self {
        Self { rows: unsigned(0..rows), cols: unsigned(0..cols) }
    }

    /// The right-hand sides of the arranged system.
    pub(super) fn sides(&self, b: &ArrayRef2<Rational>) -> Array2<Rational> {
        Array2::from_shape_fn(b.dim(), |(i, k)| signed(&b[[self.rows[i].0, k]], self.rows[i].1))
    }

    /// The solutions of the given system, from those of the arranged one.
    pub(super) fn solutions<T: Clone + Neg<Output = T>>(&self, x: &ArrayRef2<T>) -> Array2<T> {
        restored(x, &self.cols)
    }

    /// The same for the inverse.
    pub(super) fn inverse<T: Clone + Neg<Output = T>>(&self, x: &ArrayRef2<T>) -> Array2<T> {
        restored(&restored(&x.t(), &self.rows).t(), &self.cols)
    }

    /// The arrangements without a negative entry, if any. Reversing both sides changes no minor, so
    /// only the columns are ever reversed.
    pub(super) fn candidates(form: &Form, sides: Sides) -> Vec<Self> {
        let Some(forward) = Self::by_signs(form, sides) else { return Vec::new() };
        let backward =
            Self { cols: forward.cols.iter().rev().copied().collect(), ..forward.clone() };
        let has_change =
            forward.rows.iter().chain(&forward.cols).any(|&(_, is_negated)| is_negated);
        has_change
            .then_some(forward)
            .into_iter()
            .chain((sides == Sides::Apart).then_some(backward))
            .collect()
    }

    /// Each entry ties the sign of its row to that of its column, and a search follows those ties.
    fn by_signs(form: &Form, sides: Sides) -> Option<Self> {
        let (rows, cols) = form.shape();
        let first_col = if sides == Sides::Alike { 0 } else { rows };
        let mut ties: Vec<Vec<(u32, bool)>> = vec![Vec::new(); first_col + cols];
        for_each_nonzero(form, |i, j, x| {
            ties[i].push(((first_col + j) as u32, x.sign().is_lt()));
            ties[first_col + j].push((i as u32, x.sign().is_lt()));
        });
        let mut negated: Vec<Option<bool>> = vec![None; ties.len()];
        for root in 0..ties.len() {
            let mut waiting = Vec::from_iter(negated[root].is_none().then_some((root, false)));
            while let Some((line, wanted)) = waiting.pop() {
                match negated[line].replace(wanted) {
                    Some(known) if known != wanted => return None,
                    Some(_) => {}
                    None => waiting.extend(
                        ties[line]
                            .iter()
                            .map(|&(other, differs)| (other as usize, wanted != differs)),
                    ),
                }
            }
        }
        let origins = |first: usize, len: usize| {
            (0..len).map(|k| (k, negated[first + k] == Some(true))).collect()
        };
        Some(Self { rows: origins(0, rows), cols: origins(first_col, cols) })
    }

    /// The arranged matrix, for one of the [`candidates`](Self::candidates).
    pub(super) fn apply(&self, form: &Form, control: &Control) -> Result<Form<'static>> {
        let shape @ (rows, cols) = form.shape();
        // A reversal is its own inverse.
        let place = |j: usize| self.cols[j].0;
        if let Form::Dense(a) = form {
            return Ok(Form::Dense(
                Array2::from_shape_fn(shape, |(i, j)| a[[i, place(j)]].abs()).into(),
            ));
        }
        let mut entries = Vec::new();
        for_each_nonzero(form, |i, j, x| entries.push((i, place(j), x.abs())));
        Ok(Form::Sparse { entries: SparseMatrix::new(rows.max(cols), entries, control)?, shape })
    }
}

/// Puts each row back where it came from.
fn restored<T: Clone + Neg<Output = T>>(x: &ArrayRef2<T>, origins: &Origins) -> Array2<T> {
    let mut places = origins.clone();
    for (place, &(origin, is_negated)) in origins.iter().enumerate() {
        places[origin] = (place, is_negated);
    }
    Array2::from_shape_fn(x.dim(), |(i, k)| signed(&x[[places[i].0, k]], places[i].1))
}

fn for_each_nonzero(form: &Form, mut visit: impl FnMut(usize, usize, &Rational)) {
    match form {
        Form::Dense(a) => a
            .indexed_iter()
            .filter(|(_, x)| x.sign().is_ne())
            .for_each(|((i, j), x)| visit(i, j, x)),
        Form::Sparse { entries, shape } => {
            for i in 0..shape.0 {
                entries.arcs(i).for_each(|(j, entry)| visit(i, j, &entries.exact(entry)));
            }
        }
        _ => unreachable!("a sequence has been made a matrix"),
    }
}
