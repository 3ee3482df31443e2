//! The fields under which results are serialized.

use matrix_kit::serialize_as;

use crate::{Comparison, OrderSummary, Similarity, Table};

serialize_as!(Table<T>, |x| {
    n: x.n(),
    max_order: x.max_order(),
    values: x.values(),
});
serialize_as!(OrderSummary<T>, |x| {
    order: x.order(),
    count: x.count(),
    sum: x.sum(),
    least: x.least().0,
    least_indices: x.least().1,
    greatest: x.greatest().0,
    greatest_indices: x.greatest().1,
});
serialize_as!(Comparison, |x| {
    holds: x.holds(),
    indices: x.witness().map(|(indices, _)| indices),
    values: x.witness().map(|(_, values)| values),
    similarity: x.similarity(),
});
serialize_as!(Similarity, |x| {
    diagonal: x.diagonal(),
    transposed: x.transposed(),
});
