//! The fields under which results are serialized.

use matrix_kit::serialize_as;

use crate::{Verdict, Witness};

serialize_as!(Verdict, |x| {
    holds: x.holds(),
    witness: x.witness(),
});
serialize_as!(Witness, |x| {
    rows: x.rows(),
    cols: x.cols(),
    monomial: x.monomial(),
    coefficient: x.coefficient(),
});
