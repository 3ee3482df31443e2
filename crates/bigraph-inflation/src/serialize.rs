//! The fields under which results are serialized.

use matrix_kit::serialize_as;

use crate::{Analysis, CartanType, Component, Coxeter};

serialize_as!(Analysis, |x| {
    definiteness: x.definiteness().name(),
    dynkin_type: x.dynkin_type().map(|dynkin| dynkin.to_string()),
    corank: x.corank(),
    witness: x.witness(),
    kind: x.kind().name(),
    tolerance: x.tolerance(),
    components: x.components(),
    inflations: x.inflations(),
});
serialize_as!(Component, |x| {
    vertices: x.vertices(),
    diagram: x.diagram().map(|diagram| diagram.to_string()),
    corank: x.corank(),
});
serialize_as!(Coxeter, |x| {
    matrix: x.matrix(),
    polynomial: x.polynomial(),
    number: x.number(),
});

serialize_as!(CartanType, |x| { kind: x.kind().name(), name: x.name() });
