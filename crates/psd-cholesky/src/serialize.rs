//! The fields under which results are serialized.

use matrix_kit::serialize_as;

use crate::{Analysis, Certificate, Witness};

serialize_as!(Analysis, |x| {
    holds: x.holds(),
    definiteness: x.definiteness().name(),
    proved_by: x.proved_by().name(),
    witness: x.witness(),
    inertia: x.inertia().map(Vec::from),
    least_eigenvalue: x.least_eigenvalue(),
    certificate: x.certificate(),
});
serialize_as!(Witness, |x| {
    vector: x.vector(),
    imaginary: x.imaginary(),
    indices: x.indices(),
    value: x.value(),
});
serialize_as!(Certificate, |x| {
    pivots: x.pivots(),
    scales: x.scales(),
    factor: x.factor(),
    kernel: x.kernel(),
});
