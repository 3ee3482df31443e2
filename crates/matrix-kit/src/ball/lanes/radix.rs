//! What differs between the kinds of digits.

use std::fmt::Debug;

use pulp::Simd;

use super::digits::Digits;
use super::vector::Vector;

/// A digit in each lane. Only its [`Radix`] knows what the bits mean, but all zeros are zero.
pub(super) type Digit<R> = Vector<<R as Radix>::Simd>;

/// A way to hold and to multiply the digits of numbers in base `BASE = 2^bits`.
pub(crate) trait Radix: Copy + Debug + Send + Sync + 'static {
    type Simd: Simd;

    fn simd(self) -> Self::Simd;

    fn bits(self) -> i64;

    /// The most products of digits that a column can hold.
    fn most_terms(self) -> usize;

    /// Does the work with the instructions that the other methods need. It must be inlined.
    fn run<T>(self, work: impl FnOnce() -> T) -> T;

    /// Writes the digits of a ball as one lane holds them, lowest first.
    fn encode(self, ball: &Digits, out: &mut Vec<f64>);

    /// Reads them back. It changes the sign of the ball if they spell a negative number.
    fn decode(self, digits: impl Iterator<Item = f64>, ball: &mut Digits);

    /// A digit as a double.
    fn value(self, digit: Digit<Self>) -> Digit<Self>;

    /// `sum + sign * term`, where each sign is the double -1, 0 or 1.
    fn add(self, sum: Digit<Self>, term: Digit<Self>, sign: Digit<Self>) -> Digit<Self>;

    /// Writes what [`columns`](Self::columns) needs of a multiplier with these digits.
    fn tabulate(self, digits: &[f64], table: &mut Vec<f64>);

    /// The sums in the columns of the product of a multiplier and y, not carried, and the number of the
    /// first. That is `from`, or a little less. Each product of digits gives its low half to its column,
    /// and its high half to the next. `scratch` has room for four times the longest number.
    fn columns<'a>(
        self,
        table: &[f64],
        y: &[Digit<Self>],
        from: usize,
        scratch: &'a mut [Digit<Self>],
    ) -> (usize, &'a [Digit<Self>]);

    /// Carries sums into digits. The last sum is zero, and takes the last carry. Returns the sign, -1
    /// or 1, that the digits are then to be taken with.
    fn carry(self, sums: &mut [Digit<Self>]) -> Digit<Self>;
}
