//! Floating point with a proved bound on its error.
//!
//! | Item | Use |
//! |---|---|
//! | [`ROUNDING`], [`ROUND_UP`], [`UNDERFLOW`] and the like | Every bound on rounding is written in these |
//! | [`Interval`] | A double with a radius |
//! | [`Enclosure`] | The same with exponents of any size, and any precision |
//! | [`containment`] | The test that both must pass, and so must each kernel that stands in for them |

pub mod containment;
mod enclosure;
mod interval;
mod rounding;

pub use enclosure::{Enclosure, LOST};
pub use interval::Interval;
pub use rounding::{
    ROUND_DOWN, ROUND_UP, ROUNDING, TINY, ULP, UNDERFLOW, dot_error, larger, raised, raised_dot,
};
