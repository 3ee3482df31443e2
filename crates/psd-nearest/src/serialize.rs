//! The fields under which results are serialized.

use matrix_kit::serialize_as;

use crate::{Change, Dependency, Repair, Witness};

serialize_as!(Repair, |x| { matrix: x.matrix(), exact: x.exact(), distance: x.distance(), changes: x.changes() });
serialize_as!(Change, |x| { row: x.row(), col: x.col(), from: x.from(), to: x.to() });
serialize_as!(Witness, |x| { factor: x.factor(), value: x.value(), indices: x.indices() });
serialize_as!(Dependency, |x| {
    index: x.index(),
    on: x.on(),
    coefficients: x.coefficients(),
    unexplained: x.unexplained(),
});
