//! The fields under which results are serialized.

use matrix_kit::serialize_as;

use crate::{Solution, Witness};

serialize_as!(Solution, |x| { values: x.values(), exact: x.exact(), error: x.error() });
serialize_as!(Witness, |x| { vector: x.vector() });
