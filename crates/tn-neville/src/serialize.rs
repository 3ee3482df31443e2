//! The fields under which results are serialized.

use matrix_kit::serialize_as;

use crate::Bidiagonal;

serialize_as!(Bidiagonal, |x| {
    table: x.table(),
});
