//! The fields under which results are serialized.

use matrix_kit::serialize_as;

use crate::{Verdict, Witness};

serialize_as!(Verdict, |x| {
    holds: x.holds(),
    witness: x.witness(),
    proved_by: x.proved_by().name(),
});
serialize_as!(Witness, |x| {
    indices: x.indices(),
    value: x.value(),
});
