//! The fields under which results are serialized.

use matrix_kit::serialize_as;

use crate::Scaled;

serialize_as!(Scaled, |x| {
    significand: x.to_parts().0,
    exponent: x.to_parts().1,
});
