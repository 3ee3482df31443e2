//! The fields under which results are serialized.

use matrix_kit::serialize_as;

use crate::{AtTime, Class, Hitting, Vector};

serialize_as!(Class, |x| {
    members: x.members(),
    is_closed: x.is_closed(),
    period: x.period(),
});
serialize_as!(Vector, |x| {
    doubles: x.to_doubles().ok(),
    exact: Vec::from_iter((0..x.states()).map(|state| x.exact(state))),
    error: x.error(),
});
serialize_as!(Hitting, |x| {
    probability: x.probability(),
    time: x.time(),
});
serialize_as!(AtTime, |x| { values: x.values(), error: x.error() });
