//! The fields under which results are serialized.

use matrix_kit::serialize_as;

use crate::{Outcome, Verdict, Witness};

serialize_as!(Verdict, |x| {
    holds: x.holds(),
    witness: x.witness(),
    proved_by: x.proved_by().name(),
});
serialize_as!(Witness, |x| {
    rows: x.rows(),
    cols: x.cols(),
    value: x.value(),
});
serialize_as!(Outcome<T>, |x| {
    result: if let Outcome::Tn(result) = x { Some(result) } else { None },
    witness: x.witness(),
});
