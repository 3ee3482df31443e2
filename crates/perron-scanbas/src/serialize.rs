//! The fields under which results are serialized.

use matrix_kit::serialize_as;

use crate::{Chain, Characteristics, Perron, Sensitivity, Vector};

serialize_as!(Perron, |x| {
    n: x.n(),
    is_exact: x.is_exact(),
    root: x.root(),
    root_bounds: x.root_bounds(),
    root_exact: x.root_exact(),
    index: x.index(),
    level_characteristic: x.level_characteristic(),
});
serialize_as!(Vector, |x| {
    support: x.support(),
    values: x.values(),
    exact: x.exact(),
    error: x.error(),
});
serialize_as!(Chain, |x| {
    column: x.column(),
    vectors: x.vectors(),
});
serialize_as!(Characteristics, |x| {
    height: &x.height,
    peak: &x.peak,
});
serialize_as!(Sensitivity, |x| {
    sensitivities: &x.sensitivities,
    elasticities: &x.elasticities,
    error: x.error,
});
