//! The arguments of a constructor that is given a list and a shape, as in Sage, SymPy and R.

use ndarray::Array2;

use crate::Matrix;

/// How a list fills a matrix.
#[derive(Default)]
pub(super) struct Filling {
    sides: [Option<usize>; 2],
    by_columns: bool,
}

/// The sides that R's `dput` writes: `c(3L, 3L)`, or `2:3` if they are neighbours.
fn dimensions(value: &str) -> Option<[usize; 2]> {
    let listed = value.strip_prefix("c(").and_then(|rest| rest.strip_suffix(')'));
    let (rows, cols) = listed.map_or(value.split_once(':'), |list| list.split_once(','))?;
    let side = |text: &str| text.trim().trim_end_matches('L').parse::<usize>().ok();
    let sides = [side(rows)?, side(cols)?];
    (listed.is_some() || sides[0].abs_diff(sides[1]) == 1).then_some(sides)
}

/// The list among these arguments, and its filling: `2, 3, [...]` by rows, or R's
/// `c(...), nrow = 2` by columns. It is `None` if any argument is not understood.
pub(super) fn list_and_filling<'a>(arguments: &[&'a str]) -> Option<(&'a str, Filling)> {
    let from_r = arguments.first()?.strip_prefix('c').filter(|list| list.starts_with('('));
    let (list, others) = match from_r {
        Some(list) => (list, &arguments[1..]),
        None => arguments
            .split_last()
            .filter(|(list, _)| list.starts_with('['))
            .map(|(list, others)| (*list, others))?,
    };
    let (mut filling, mut unnamed) =
        (Filling { by_columns: from_r.is_some(), ..Filling::default() }, Vec::new());
    for argument in others {
        let Some((name, value)) = argument.split_once('=') else {
            unnamed.push(argument.parse().ok()?);
            continue;
        };
        match (name.trim(), value.trim()) {
            ("byrow", "TRUE" | "T") => filling.by_columns = false,
            ("byrow", "FALSE" | "F") if from_r.is_some() => {}
            ("dim" | ".Dim", value) => filling.sides = dimensions(value)?.map(Some),
            ("dimnames" | ".Dimnames", _) => {}
            (name @ ("nrow" | "ncol"), value) => {
                let side = &mut filling.sides[usize::from(name == "ncol")];
                side.replace(value.parse().ok()?).is_none().then_some(())?;
            }
            _ => return None,
        }
    }
    for len in unnamed {
        *filling.sides.iter_mut().find(|side| side.is_none())? = Some(len);
    }
    filling.sides.iter().any(Option::is_some).then_some((list, filling))
}

impl Filling {
    /// The matrix that a row fills exactly. One that already has its rows must have this shape.
    pub(super) fn apply(&self, list: Matrix) -> Option<Matrix> {
        let len = list.shape.0 * list.shape.1;
        let rows = self.sides[0].or_else(|| len.checked_div(self.sides[1]?))?;
        let cols = self.sides[1].or_else(|| len.checked_div(rows))?;
        if list.shape == (rows, cols) {
            return Some(list);
        }
        let place = |(i, j)| Some(if self.by_columns { j * rows + i } else { i * cols + j });
        (list.shape.0 == 1 && rows.checked_mul(cols) == Some(len)).then(|| Matrix {
            format: list.format,
            ..list.arranged(&Array2::from_shape_fn((rows, cols), place))
        })
    }
}
