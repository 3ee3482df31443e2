//! One file for each kind of evidence. Each function returns only if its theorem applies.

pub(crate) mod basis;
pub(crate) mod bounds;
pub(crate) mod distance;
pub(crate) mod factor;
pub(crate) mod minor;
pub(crate) mod reduction;
pub(crate) mod tree;
pub(crate) mod vector;

use num_bigint::BigInt;
use num_traits::Signed;

/// Whether x > 0 if the claim is strict, and else whether x >= 0.
fn passes(x: &BigInt, is_strict: bool) -> bool {
    if is_strict { x.is_positive() } else { !x.is_negative() }
}
