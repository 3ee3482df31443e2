//! The evidence `factor` and `distance`.

use matrix_kit::{Control, Exact, Rational, Result};
use psd_cholesky::engine::{self, Dense, Mirror, Part, Sparse, Vector};
use serde_json::{Value as Json, json};

use crate::bounds::decimal;
use crate::{NOT_FOUND, Table, indices, strings};

/// That a symmetric matrix is semidefinite, or definite if the claim is strict. None if it is not.
pub fn factor(a: &Table, is_strict: bool, control: &Control) -> Result<Option<Json>> {
    let found = match a.is_sparse {
        true => {
            engine::evidence(&Part::whole(&Sparse::sorted(a.sparse(control)?)), is_strict, control)
        }
        false => engine::evidence(
            &Part::whole(&Dense::new(&a.dense(), Mirror::Equal)),
            is_strict,
            control,
        ),
    };
    let Some(found) = found? else { return Ok(None) };
    let table = |rows: Vec<Vector>, cols: usize| {
        let shape = (rows.len(), cols);
        let row = |(i, row): (usize, Vector)| row.into_iter().map(move |(j, x)| ((i, j), x.into()));
        Table::new(shape, a.is_sparse, rows.into_iter().enumerate().flat_map(row)).json(control)
    };
    let mut evidence = json!({ "kind": "factor", "pivots": indices(&found.pivots), "scales": strings(&found.scales) });
    evidence["factor"] = table(found.factor, found.pivots.len())?;
    evidence["kernel"] = table(found.kernel, a.shape.1)?;
    Ok(Some(evidence))
}

/// That the result of a repair is semidefinite, and within `high` of the matrix.
pub fn distance(
    result: &Table,
    high: f64,
    has_free_diagonal: bool,
    control: &Control,
) -> Result<Json> {
    const DIGITS: i32 = 7;
    let bound = match high.to_exact().unwrap_or_default() {
        zero if zero == Rational::default() => "0".into(),
        exact => decimal(&exact, high.log10().floor() as i32 + 1 - DIGITS, true).0,
    };
    let mut evidence =
        json!({ "kind": "distance", "distance": bound, "free_diagonal": has_free_diagonal });
    evidence["result"] = result.json(control)?;
    evidence["factor"] = factor(result, false, control)?.ok_or(NOT_FOUND)?;
    Ok(evidence)
}
