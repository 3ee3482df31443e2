//! The primes of a pass, with their roots of unity and the constants of Garner's method.

use matrix_kit::engine::num::lanes::{
    Modulus, PRIME_BITS, ROOT_ORDER, constant, primes, vector, vectorized,
};
use matrix_kit::engine::num::{Prime, Random};
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Error, Integer, Result};
use pulp::Simd;

use super::transform::forward;
use super::tree::Bound;

pub(super) const MOST_POINTS: usize = ROOT_ORDER;

/// The points and the primes that determine a polynomial.
#[derive(Clone, Copy)]
pub(super) struct Size {
    /// A multiple of 4.
    pub(super) points: usize,
    pub(super) primes: usize,
}

impl Size {
    /// It never falls as the bound rises.
    pub(super) fn of(bound: Bound) -> Self {
        let terms = bound.degree.min(MOST_POINTS as u64) as usize + 1;
        let length = terms.next_power_of_two().max(4);
        // The inverse transform leaves a factor of its length, and a coefficient must stay below a quarter of the modulus.
        let bits = bound.bits + u64::from(length.ilog2()) + 2;
        Self {
            points: terms.next_multiple_of((length / 16).max(4)),
            primes: (bits as f64 / PRIME_BITS).ceil() as usize,
        }
    }

    pub(super) fn groups<S: Simd>(self) -> usize {
        self.primes.div_ceil(S::F64_LANES)
    }
}

/// For each block of a transform, the w by which it splits `x^2h - w²` into `x^h - w` and `x^h + w`.
fn splitting_roots(prime: &Prime, primitive: u64, count: usize) -> Vec<u64> {
    let mut roots = vec![prime.one()];
    while roots.len() < count {
        let factor = prime.pow(primitive, (MOST_POINTS / (4 * roots.len())) as u64);
        roots.extend(roots.clone().into_iter().map(|root| prime.mul(root, factor)));
    }
    roots
}

/// The primes of one vector.
pub(super) struct Group<S: Simd> {
    pub(super) modulus: Modulus<S>,
    primes: Vec<Prime>,
    pub(super) roots: Vec<S::f64s>,
    pub(super) inverse_roots: Vec<S::f64s>,
    pub(super) half: S::f64s,
    /// The points are roots of unity times a random g, since cyclotomic factors are common. These are
    /// the powers of g and of its inverse.
    twist: Vec<S::f64s>,
    pub(super) untwist: Vec<S::f64s>,
}

impl<S: Simd> Group<S> {
    fn new(simd: S, primes: &[Prime], length: usize) -> Self {
        let in_lanes = |list: &dyn Fn(&Prime) -> Vec<u64>| {
            let lists = Vec::from_iter(primes.iter().map(list));
            Vec::from_iter(
                (0..lists[0].len())
                    .map(|k| vector::<S>(|lane| constant(&primes[lane], lists[lane][k]))),
            )
        };
        // A power of a number that is not a square has the order `MOST_POINTS`.
        let primitive = |prime: &Prime| {
            let is_square = |x: u64| prime.pow(x, prime.get() / 2) == prime.one();
            let base = (2..)
                .map(|x| prime.of_word(x))
                .find(|&x| !is_square(x))
                .expect("half are not squares");
            prime.pow(base, prime.get() / MOST_POINTS as u64)
        };
        let twist =
            |prime: &Prime| prime.of_word(2 + Random::new(prime.get()).bits() % (prime.get() - 2));
        let powers = |prime: &Prime, base: u64| {
            Vec::from_iter(
                std::iter::successors(Some(prime.one()), |&x| Some(prime.mul(x, base)))
                    .take(length),
            )
        };
        Self {
            modulus: Modulus::new(simd, |lane| primes[lane].get() as f64),
            primes: primes.to_vec(),
            roots: in_lanes(&|prime| splitting_roots(prime, primitive(prime), length / 2)),
            inverse_roots: in_lanes(&|prime| {
                splitting_roots(prime, prime.inv(primitive(prime)), length / 2)
            }),
            half: vector::<S>(|lane| -((primes[lane].get() / 2) as f64)),
            twist: in_lanes(&|prime| powers(prime, twist(prime))),
            untwist: in_lanes(&|prime| powers(prime, prime.inv(twist(prime)))),
        }
    }

    /// The values at the first points of the polynomial with these pairs of a degree and a coefficient.
    pub(super) fn evaluate(&self, terms: &[(usize, &Integer)], values: &mut [S::f64s]) {
        let modulus = self.modulus;
        let mut all = vec![vector::<S>(|_| 0.0); self.twist.len()];
        for &(degree, coefficient) in terms {
            all[degree] = vector::<S>(|lane| {
                constant(&self.primes[lane], self.primes[lane].of_integer(coefficient))
            });
        }
        vectorized(
            modulus.simd,
            #[inline(always)]
            || {
                for &(degree, _) in terms {
                    all[degree] = modulus.mul(all[degree], self.twist[degree]);
                }
                forward(self, &mut all);
            },
        );
        values.copy_from_slice(&all[..values.len()]);
    }
}

/// What gives one digit of a number in the mixed radix of the primes.
pub(super) struct Digit<S: Simd> {
    /// Its prime, in every lane.
    pub(super) modulus: Modulus<S>,
    /// The digit is the sum of these times each earlier digit, and last the residue.
    pub(super) weights: Vec<f64>,
}

pub(super) struct Tables<S: Simd> {
    pub(super) groups: Vec<Group<S>>,
    pub(super) digits: Vec<Digit<S>>,
}

impl<S: Simd> Tables<S> {
    /// Each attempt has primes of its own.
    pub(super) fn new(simd: S, size: Size, attempt: usize, control: &Control) -> Result<Self> {
        let (count, length) = (size.groups::<S>() * S::F64_LANES, size.points.next_power_of_two());
        control.afford("the roots of unity", (count * (32 * length + 4 * count)) as u128)?;
        let primes = Vec::from_iter(primes().skip(attempt * count).take(count));
        if primes.len() < count {
            return Err(Error::Range { what: "the number of primes" });
        }
        let digit = |(place, prime): (usize, &Prime)| {
            // The place value of each digit, modulo this prime.
            let mut values = vec![prime.one()];
            for earlier in &primes[..place] {
                values.push(prime.mul(values[values.len() - 1], prime.of_word(earlier.get())));
            }
            let inverse = prime.inv(values[place]);
            let weights = values[..place]
                .iter()
                .map(|&value| prime.neg(prime.mul(value, inverse)))
                .chain([inverse]);
            Digit {
                modulus: Modulus::new(simd, |_| prime.get() as f64),
                weights: weights.map(|weight| constant(prime, weight)).collect(),
            }
        };
        Ok(Self {
            groups: primes
                .par_chunks(S::F64_LANES)
                .shared()
                .map(|primes| Group::new(simd, primes, length))
                .collect(),
            digits: primes.iter().enumerate().map(digit).collect(),
        })
    }
}
