//! Digits of 52 bits in integers, for the multiplier that some processors with AVX-512 have (IFMA).

use std::fmt::Debug;

use pulp::Simd;

use super::digits::Digits;
use super::radix::{Digit, Radix};
use super::vector::Vector;

const BITS: i64 = 52;
const MASK: u64 = (1 << BITS) - 1;

/// The columns of a product that are summed at once. That keeps both multipliers of a core busy.
const COLUMNS: usize = 4;

type Words<M> = <<M as Multiplier52>::Simd as Simd>::u64s;

/// The instructions that `pulp` has no portable form of.
pub(crate) trait Multiplier52: Copy + Debug + Send + Sync + 'static {
    type Simd: Simd;

    fn simd(self) -> Self::Simd;

    /// As [`Radix::run`].
    fn run<T>(self, work: impl FnOnce() -> T) -> T;

    /// Adds the low and the high 52 bits of each product to the two sums.
    fn add_halves(self, sums: [Words<Self>; 2], x: Words<Self>, y: Words<Self>)
    -> [Words<Self>; 2];

    /// Signed words, shifted down by 52 bits.
    fn carries(self, words: Words<Self>) -> Words<Self>;
}

#[cfg(target_arch = "x86_64")]
pub(crate) use hardware::Ifma;

#[cfg(target_arch = "x86_64")]
mod hardware {
    // The macro declares how the features are detected, and the calls that rest on that.
    #![allow(unsafe_code)]

    use bytemuck::cast;
    use pulp::x86::V4;

    use super::{Multiplier52, Words};

    pulp::simd_type! {
        struct Instructions {
            avx512f: "avx512f",
            avx512bw: "avx512bw",
            avx512cd: "avx512cd",
            avx512dq: "avx512dq",
            avx512vl: "avx512vl",
            avx512ifma: "avx512ifma",
        }
    }

    #[derive(Clone, Copy, Debug)]
    pub(crate) struct Ifma(V4, Instructions);

    impl Ifma {
        pub(crate) fn detect() -> Option<Self> {
            Some(Self(V4::try_new()?, Instructions::try_new()?))
        }
    }

    impl Multiplier52 for Ifma {
        type Simd = V4;

        #[inline(always)]
        fn simd(self) -> V4 {
            self.0
        }

        #[inline(always)]
        fn run<T>(self, work: impl FnOnce() -> T) -> T {
            self.1.vectorize(work)
        }

        #[inline(always)]
        fn add_halves(
            self,
            [low, high]: [Words<Self>; 2],
            x: Words<Self>,
            y: Words<Self>,
        ) -> [Words<Self>; 2] {
            [
                cast(self.1.avx512ifma._mm512_madd52lo_epu64(cast(low), cast(x), cast(y))),
                cast(self.1.avx512ifma._mm512_madd52hi_epu64(cast(high), cast(x), cast(y))),
            ]
        }

        #[inline(always)]
        fn carries(self, words: Words<Self>) -> Words<Self> {
            cast(self.1.avx512f._mm512_srai_epi64::<52>(cast(words)))
        }
    }
}

/// The same eight lanes in plain arithmetic, so that tests run this code on any processor.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Emulated;

impl Multiplier52 for Emulated {
    type Simd = pulp::Scalar512b;

    fn simd(self) -> Self::Simd {
        pulp::Scalar512b
    }

    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    fn add_halves(
        self,
        sums: [Words<Self>; 2],
        x: Words<Self>,
        y: Words<Self>,
    ) -> [Words<Self>; 2] {
        let [mut low, mut high, x, y]: [[u64; 8]; 4] = bytemuck::cast([sums[0], sums[1], x, y]);
        for lane in 0..8 {
            let product = u128::from(x[lane] & MASK) * u128::from(y[lane] & MASK);
            low[lane] = low[lane].wrapping_add(product as u64 & MASK);
            high[lane] = high[lane].wrapping_add((product >> BITS) as u64);
        }
        bytemuck::cast([low, high])
    }

    fn carries(self, words: Words<Self>) -> Words<Self> {
        bytemuck::cast(bytemuck::cast::<_, [i64; 8]>(words).map(|word| word >> BITS))
    }
}

/// Digits from 0 to `BASE - 1`. Sums of them may be negative.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Integers<M>(pub(crate) M);

impl<M: Multiplier52> Integers<M> {
    /// Carries from the lowest sum up, and returns a flag for the totals that are negative.
    #[inline(always)]
    fn ripple(self, sums: &mut [Digit<Self>]) -> Digit<Self> {
        let simd = self.simd();
        let mut carry = simd.splat_u64s(0);
        for sum in sums {
            let total = simd.add_u64s(sum.bits(), carry);
            *sum = Vector::of_bits(simd, simd.and_u64s(total, simd.splat_u64s(MASK)));
            carry = self.0.carries(total);
        }
        Vector::of_bits(simd, simd.and_u64s(carry, simd.splat_u64s(1f64.to_bits())))
    }
}

impl<M: Multiplier52> Radix for Integers<M> {
    type Simd = M::Simd;

    #[inline(always)]
    fn simd(self) -> M::Simd {
        self.0.simd()
    }

    #[inline(always)]
    fn bits(self) -> i64 {
        BITS
    }

    /// Two halves of each, and one more digit, stay below 2^63.
    fn most_terms(self) -> usize {
        1000
    }

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.0.run(work)
    }

    #[inline(always)]
    fn encode(self, ball: &Digits, out: &mut Vec<f64>) {
        out.extend_from_slice(bytemuck::cast_slice(&ball.digits));
    }

    #[inline(always)]
    fn decode(self, digits: impl Iterator<Item = f64>, ball: &mut Digits) {
        ball.digits.clear();
        ball.digits.extend(digits.map(f64::to_bits));
    }

    #[inline(always)]
    fn value(self, digit: Digit<Self>) -> Digit<Self> {
        let (simd, base) = (self.simd(), digit.splat((1u64 << BITS) as f64));
        Vector::of_bits(simd, simd.or_u64s(digit.bits(), base.bits())) - base
    }

    #[inline(always)]
    fn add(self, sum: Digit<Self>, term: Digit<Self>, sign: Digit<Self>) -> Digit<Self> {
        let simd = self.simd();
        let added =
            sign.if_positive(Vector::of_bits(simd, simd.add_u64s(sum.bits(), term.bits())), sum);
        let difference = Vector::of_bits(simd, simd.sub_u64s(added.bits(), term.bits()));
        sign.if_below(sign.splat(0.0), difference, added)
    }

    /// The digits, with `COLUMNS - 1` zeros at each end.
    #[inline(always)]
    fn tabulate(self, digits: &[f64], table: &mut Vec<f64>) {
        table.clear();
        table.resize(digits.len() + 2 * (COLUMNS - 1), 0.0);
        table[COLUMNS - 1..][..digits.len()].copy_from_slice(digits);
    }

    #[inline(always)]
    fn columns<'a>(
        self,
        table: &[f64],
        y: &[Digit<Self>],
        from: usize,
        scratch: &'a mut [Digit<Self>],
    ) -> (usize, &'a [Digit<Self>]) {
        let (simd, len) = (self.simd(), table.len() - 2 * (COLUMNS - 1));
        let out = &mut scratch[..(len + y.len()).saturating_sub(from).next_multiple_of(COLUMNS)];
        let (mut column, mut carried) = (from, simd.splat_u64s(0));
        for sums in out.as_chunks_mut::<COLUMNS>().0 {
            let (first, end) = ((column + 1).saturating_sub(len), y.len().min(column + COLUMNS));
            let ours = &table[column + COLUMNS - end..column + 2 * COLUMNS - 1 - first];
            let [mut a, mut b, mut c, mut d] = [[simd.splat_u64s(0); 2]; COLUMNS];
            for (window, digit) in ours.windows(COLUMNS).zip(y[first..end].iter().rev()) {
                a = self.0.add_halves(a, digit.bits(), digit.splat(window[0]).bits());
                b = self.0.add_halves(b, digit.bits(), digit.splat(window[1]).bits());
                c = self.0.add_halves(c, digit.bits(), digit.splat(window[2]).bits());
                d = self.0.add_halves(d, digit.bits(), digit.splat(window[3]).bits());
            }
            for (sum, [low, high]) in sums.iter_mut().zip([a, b, c, d]) {
                *sum = Vector::of_bits(simd, simd.add_u64s(low, carried));
                carried = high;
            }
            column += COLUMNS;
        }
        (from, out)
    }

    #[inline(always)]
    fn carry(self, sums: &mut [Digit<Self>]) -> Digit<Self> {
        let is_negative = self.ripple(sums);
        let sign = is_negative * -2.0 + 1.0;
        if is_negative.greatest() > 0.0 {
            for digit in sums.iter_mut() {
                *digit = self.add(sign.splat(0.0), *digit, sign);
            }
            self.ripple(sums);
        }
        sign
    }
}
