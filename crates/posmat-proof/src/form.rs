//! The forms of `dynkin`.

use matrix_kit::engine::linalg::clear_denominators;
use matrix_kit::{Integer, Rational};

use crate::Table;
use crate::bounds::nearest;

/// The diagonal of a positive D that makes `D A` symmetric, for an A that has one.
pub fn symmetrizer(a: &Table) -> Vec<Integer> {
    let mut d: Vec<Option<Rational>> = vec![None; a.shape.0];
    for start in 0..d.len() {
        let mut waiting = vec![(start, Rational::from(1))];
        while let Some((i, weight)) = waiting.pop() {
            if d[i].is_none() {
                for (&(_, j), x) in a.entries.range((i, 0)..(i + 1, 0)) {
                    let is_new = j != i && d[j].is_none();
                    let next = is_new.then(|| (&weight * x).checked_div(&a.at(j, i))).flatten();
                    waiting.extend(next.map(|weight| (j, weight)));
                }
                d[i] = Some(weight);
            }
        }
    }
    clear_denominators(d.iter().flatten()).0
}

/// The matrix with the nearest integral coefficients. Those of a unit form go above the diagonal.
pub fn rounded(a: &Table, is_unit_form: bool) -> Table {
    let place = |i: usize, j: usize| if is_unit_form { (i.min(j), i.max(j)) } else { (i, j) };
    a.mapped(|i, j, x| [(place(i, j), x.clone())]).mapped(|i, j, x| [((i, j), nearest(x).into())])
}
