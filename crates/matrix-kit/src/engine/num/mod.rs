//! Numbers, and the one interface that algorithms see them through.

mod field;
pub mod lanes;
mod long;
mod modular;
mod polynomial;
mod random;
mod real;
mod scale;
mod wide;

pub use field::{Field, FieldOperators, FromRational, Ring};
pub use long::Long;
pub use modular::{Crt, Prime, Primes, primes};
pub use polynomial::Polynomial;
pub use random::Random;
pub use real::Real;
pub use scale::{binary_exponent, scaled_integer, times_power_of_two};
pub use wide::Wide;
