//! The fields under which results are serialized.

use matrix_kit::serialize_as;

use crate::{Eigenvalues, Eigenvectors, Scaled, SingularValues, Solution};

serialize_as!(Scaled, |x| {
    significand: x.to_parts().0,
    exponent: x.to_parts().1,
});

serialize_as!(Eigenvalues, |x| {
    values: x.values(),
    determinant: x.determinant(),
    jordan_blocks: x.jordan_blocks(),
    rank: x.rank(),
    lost_digits: x.lost_digits(),
});

serialize_as!(SingularValues, |x| {
    values: x.values(),
    condition_number: x.condition_number(),
    rank: x.rank(),
    lost_digits: x.lost_digits(),
});

serialize_as!(Solution, |x| {
    values: Vec::from_iter(x.values().rows().into_iter().map(|row| row.to_vec())),
    residual_norms: x.residual_norms(),
    rank: x.rank(),
    lost_digits: x.lost_digits(),
});

serialize_as!(Eigenvectors, |x| {
    eigenvalues: x.eigenvalues(),
    vectors: x.vectors(),
    vector_error: x.vector_error(),
});
