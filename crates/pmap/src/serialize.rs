//! The fields under which results are serialized.

use matrix_kit::serialize_as;

use crate::{Assignment, Conflict, Solution};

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
