//! The parts from which the posmat crates build their eliminations.
//!
//! Everything here works on [`Rational`](crate::Rational) and spares the conversions that the
//! functions at the crate's root make. It is for the crates of this workspace, which pin this
//! crate's exact version: it is hidden from the documentation and may change in any release.
#![doc(hidden)]

mod convert;
mod graph;
mod linalg;
mod line;
mod modular;
mod num;
mod pages;
mod random;
mod scale;

pub use convert::{
    clear_denominators, common_denominator, square, submatrix, to_big, to_rational_vec,
    to_rationals,
};
pub use graph::{blocks, components};
pub use linalg::{
    Echelon, characteristic_bits, characteristic_polynomial, determinant, product, rank, solve,
};
pub use line::{BallLine, ExactLine, Line, ResidueLine, eliminate_neighbours};
pub use modular::{Crt, Prime, Primes, primes};
pub use num::{Long, Real, Wide};
pub use pages::{in_huge_pages, room_for};
pub use random::Random;
pub use scale::{binary_exponent, scaled_integer, times_power_of_two};
