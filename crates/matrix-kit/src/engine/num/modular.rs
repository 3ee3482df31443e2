//! Arithmetic modulo primes of 62 bits, and the way back to integers.

use std::sync::{Mutex, PoisonError};

use num_traits::{One, Zero};

use crate::{Integer, Rational};

/// A prime below 2^62. Residues are in Montgomery form: x is held as x 2^64 mod p.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Prime {
    p: u64,
    /// 1/p modulo 2^64.
    inverse: u64,
    /// 2^128 modulo p.
    base_squared: u64,
}

/// The primes below 2^62, from the largest down. There are over 10^16 above 2^61.
pub fn primes() -> Primes {
    Primes { taken: 0 }
}

/// The iterator of [`primes`].
#[derive(Clone, Debug)]
pub struct Primes {
    taken: usize,
}

impl Iterator for Primes {
    type Item = Prime;

    fn next(&mut self) -> Option<Prime> {
        /// Finding a prime takes longer than a small elimination modulo it, so they are kept.
        static FOUND: Mutex<Vec<Prime>> = Mutex::new(Vec::new());
        let mut found = FOUND.lock().unwrap_or_else(PoisonError::into_inner);
        if found.len() == self.taken {
            let odd = (1 << 61..found.last().map_or(1 << 62, |last| last.p - 1)).rev().step_by(2);
            let sieved = odd.filter(|n| [3, 5, 7, 11, 13, 17, 19, 23].iter().all(|d| n % d != 0));
            found.push(sieved.map(Prime::candidate).find(Prime::is_prime)?);
        }
        self.taken += 1;
        Some(found[self.taken - 1])
    }
}

impl Prime {
    /// Each of [`primes`] exceeds 2 to this power.
    pub const BITS: usize = 61;

    /// An odd number from 39 to 2^62, if it is prime.
    pub fn new(p: u64) -> Option<Self> {
        Some(Self::candidate(p)).filter(Self::is_prime)
    }

    fn candidate(p: u64) -> Self {
        // Newton's iteration doubles the correct low bits, and p is its own inverse modulo 8.
        let newton = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x)));
        let base_squared = ((u128::MAX % u128::from(p)) as u64 + 1) % p;
        Self { p, inverse: (0..5).fold(p, newton), base_squared }
    }

    /// Miller-Rabin with the first twelve primes as bases, which no composite below 3 * 10^23
    /// passes.
    fn is_prime(&self) -> bool {
        let twos = (self.p - 1).trailing_zeros();
        let (one, minus_one) = (self.one(), self.neg(self.one()));
        [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37].into_iter().all(|base| {
            let x = self.pow(self.of_word(base), (self.p - 1) >> twos);
            let squares = std::iter::successors(Some(x), |&x| Some(self.mul(x, x)));
            x == one || squares.take(twos as usize).any(|x| x == minus_one)
        })
    }

    /// The prime itself.
    pub fn get(&self) -> u64 {
        self.p
    }

    /// `t / 2^64` modulo p, for `t < p 2^64`: a sum of up to four products of residues.
    #[inline]
    pub fn reduce(&self, t: u128) -> u64 {
        let quotient = (t as u64).wrapping_mul(self.inverse);
        self.sub((t >> 64) as u64, ((u128::from(quotient) * u128::from(self.p)) >> 64) as u64)
    }

    /// The residue of 1.
    pub fn one(&self) -> u64 {
        self.of_word(1)
    }

    /// The sum.
    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        self.sub(a, self.p - b)
    }

    /// The difference.
    #[inline]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        difference.min(difference.wrapping_add(self.p))
    }

    /// The negative.
    #[inline]
    pub fn neg(&self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// The product.
    #[inline]
    pub fn mul(&self, a: u64, b: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b))
    }

    /// `a b + c d`, with one reduction.
    #[inline]
    pub fn dot(&self, a: u64, b: u64, c: u64, d: u64) -> u64 {
        self.reduce(u128::from(a) * u128::from(b) + u128::from(c) * u128::from(d))
    }

    /// The sum of the products, as far as both lists go, with one reduction for all.
    #[inline]
    pub fn dot_product(&self, xs: &[u64], ys: &[u64]) -> u64 {
        let (mut high, mut low) = (0u128, 0u128);
        // Sixteen products fit in 128 bits.
        for (xs, ys) in xs.chunks(16).zip(ys.chunks(16)) {
            let sum: u128 = xs.iter().zip(ys).map(|(&x, &y)| u128::from(x) * u128::from(y)).sum();
            (high, low) = (high + (sum >> 64), low + u128::from(sum as u64));
        }
        self.add(self.of_word(self.reduce(high)), self.reduce(low))
    }

    /// The power.
    pub fn pow(&self, a: u64, exponent: u64) -> u64 {
        (0..64 - exponent.leading_zeros()).rev().fold(self.one(), |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, a) } else { square }
        })
    }

    /// The inverse of a nonzero residue.
    pub fn inv(&self, a: u64) -> u64 {
        self.pow(a, self.p - 2)
    }

    /// The residue of any word.
    #[inline]
    pub fn of_word(&self, word: u64) -> u64 {
        self.mul(word, self.base_squared)
    }

    #[inline]
    fn of_limbs(&self, negative: bool, limbs: &[u64]) -> u64 {
        let horner = |high: u64, &limb: &u64| self.add(self.of_word(high), self.of_word(limb));
        let magnitude = limbs.iter().rev().fold(0, horner);
        if negative { self.neg(magnitude) } else { magnitude }
    }

    /// The residue of an integer.
    #[inline]
    pub fn of_integer(&self, x: &Integer) -> u64 {
        self.of_limbs(x.sign().is_lt(), &x.limbs())
    }

    /// The residues of a fraction's numerator and denominator.
    pub fn of_fraction(&self, x: &Rational) -> (u64, u64) {
        (self.of_limbs(x.sign().is_lt(), &x.numer_limbs()), self.of_limbs(false, &x.denom_limbs()))
    }

    /// The number in `0..p` that a residue stands for.
    #[inline]
    pub fn value(&self, a: u64) -> u64 {
        self.reduce(u128::from(a))
    }
}

/// Chinese remaindering for a fixed list of distinct primes, by Garner's method.
#[derive(Clone, Debug)]
pub struct Crt {
    /// Each prime, with the inverse of the product of those before it.
    steps: Vec<(Prime, u64)>,
    modulus: Integer,
}

impl Crt {
    /// Enough primes to tell apart the integers below `2^bits` in absolute value.
    pub fn for_bits(bits: usize) -> Self {
        Self::new(primes().take((bits + 1).div_ceil(Prime::BITS)))
    }

    /// The same for any primes.
    pub fn new(primes: impl IntoIterator<Item = Prime>) -> Self {
        let mut crt = Self { steps: Vec::new(), modulus: Integer::one() };
        for prime in primes {
            crt.steps.push((prime, prime.inv(prime.of_integer(&crt.modulus))));
            crt.modulus *= &Integer::from(prime.get());
        }
        crt
    }

    /// The primes.
    pub fn primes(&self) -> Vec<Prime> {
        self.steps.iter().map(|step| step.0).collect()
    }

    /// The integer of least absolute value with these residues, one for each prime.
    pub fn lift(&self, residues: impl IntoIterator<Item = u64>) -> Integer {
        let (mut x, mut modulus) = (Integer::zero(), Integer::one());
        for (&(prime, inverse), residue) in self.steps.iter().zip(residues) {
            let digit = prime.mul(prime.sub(residue, prime.of_integer(&x)), inverse);
            x += &(&modulus * Integer::from(prime.value(digit)));
            modulus *= &Integer::from(prime.get());
        }
        if &x << 1 > self.modulus { x - &self.modulus } else { x }
    }
}
