//! The fields under which results are serialized.

use matrix_kit::serialize_as;

use crate::Lu;

serialize_as!(Lu<T>, |x| {
    l: x.l(),
    u: x.u(),
    pivot_rows: x.pivot_rows(),
    pivot_cols: x.pivot_cols(),
});
