//! The fields under which results are serialized.

use matrix_kit::serialize_as;

use crate::{
    Assignment, Comparison, Conflict, OrderSummary, Similarity, Solution, Table, Verdict, Witness,
};

serialize_as!(Verdict, |x| {
    holds: x.holds(),
    witness: x.witness(),
    proved_by: x.proved_by().name(),
});
serialize_as!(Witness, |x| {
    indices: x.indices(),
    value: x.value(),
});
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
serialize_as!(Solution, |x| {
    exact: x.exact(),
    complex: x.complex().map(|z| [z.re, z.im]),
    residual: x.residual(),
});
serialize_as!(Conflict, |x| {
    indices: x.indices(),
});
serialize_as!(Assignment, |x| {
    solution: if let Assignment::Solved(solution) = x { Some(solution) } else { None },
    conflict: if let Assignment::Impossible(conflict) = x { Some(conflict) } else { None },
    closest: if let Assignment::NotFound { closest } = x { *closest } else { None },
});
