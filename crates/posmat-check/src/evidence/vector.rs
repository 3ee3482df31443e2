//! By definition, a symmetric A is not positive semidefinite if some `xᵀ A x < 0`. It is not positive
//! definite if `xᵀ A x <= 0` for some x that is not zero.

use num_bigint::BigInt;
use num_traits::Zero;
use serde_json::Value;

use super::passes;
use crate::error::{Result, require};
use crate::json::Fields;
use crate::matrix::Matrix;
use crate::work::Work;

/// A must be square.
pub(crate) fn check(a: &Matrix, evidence: &Value, is_strict: bool, work: &Work) -> Result<()> {
    let x = evidence.vector("vector", a.cols, work)?;
    require(!x.iter().all(BigInt::is_zero), "the vector is zero")?;
    let image = a.times(&x, work)?;
    let value = x.iter().zip(&image).map(|(x, y)| work.product(x, y)).sum::<Result<BigInt>>()?;
    require(!passes(&value, is_strict), "the form does not have the wrong sign at the vector")
}
