//! The fields under which results are serialized.

use matrix_kit::serialize_as;

use crate::Classes;

serialize_as!(Classes, |x| {
    tn: x.tn(),
    tp: x.tp(),
    rank: x.rank(),
    nonsingular: x.nonsingular(),
    oscillatory: x.oscillatory(),
    tp_power: x.tp_power(),
    almost_tp: x.almost_tp(),
    witness: x.witness(),
});
