//! The gcd of a polynomial and its derivative: guessed from residues, and proved by division.
//!
//! A polynomial is its coefficients, from the constant up.

use matrix_kit::engine::num::{Crt, Prime};
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Integer, Result};
use num_traits::Zero;

pub(super) fn derivative(p: &[Integer]) -> Vec<Integer> {
    p.iter().enumerate().skip(1).map(|(k, x)| x * Integer::from(k)).collect()
}

/// A factor of `p` that has all its roots, each once unless the primes are unlucky. Both have a positive
/// constant.
pub(super) fn without_repeated_roots(p: Vec<Integer>, control: &Control) -> Result<Vec<Integer>> {
    let slope = derivative(&p);
    // Mignotte's bound on a factor, times the constant that it is scaled to.
    let most_bits = 2 * p.iter().map(Integer::bits).max().unwrap_or(0) + 2 * p.len();
    let mut images: Vec<Vec<u64>> = Vec::new();
    for bits in (0..).map(|doublings| (Prime::BITS << doublings) - 1) {
        let crt = Crt::for_bits(bits);
        let image = |&prime: &Prime| scaled_gcd(&p, &slope, prime, control);
        let further: Result<Vec<_>> =
            crt.primes()[images.len()..].par_iter().shared().map(image).collect();
        images.extend(further?);
        let len = images[0].len();
        if len <= 1 || images.iter().any(|image| image.len() != len) {
            break;
        }
        let lift = |k: usize| crt.lift(images.iter().map(|image| image[k]));
        let guess = primitive((0..len).into_par_iter().shared().map(lift).collect());
        // A factor of both leaves every root of p in the quotient.
        if let Some(rest) = quotient(&p, &guess, control)?
            && quotient(&slope, &guess, control)?.is_some()
        {
            return Ok(if rest[0].sign().is_lt() {
                rest.iter().map(|x| -x).collect()
            } else {
                rest
            });
        }
        if bits > most_bits {
            break;
        }
    }
    Ok(p)
}

/// The gcd modulo a prime, by Euclid's algorithm, with the constant of `p`.
fn scaled_gcd(p: &[Integer], q: &[Integer], prime: Prime, control: &Control) -> Result<Vec<u64>> {
    let trim = |a: &mut Vec<u64>| while a.pop_if(|top| *top == 0).is_some() {};
    let [mut a, mut b] = [p, q].map(|p| Vec::from_iter(p.iter().map(|x| prime.of_integer(x))));
    trim(&mut b);
    while let Some(&leading) = b.last() {
        control.check()?;
        let inverse = prime.inv(leading);
        while a.len() >= b.len() {
            let (factor, shift) = (prime.mul(a[a.len() - 1], inverse), a.len() - b.len());
            for (x, &y) in a[shift..].iter_mut().zip(&b) {
                *x = prime.sub(*x, prime.mul(factor, y));
            }
            trim(&mut a);
        }
        std::mem::swap(&mut a, &mut b);
    }
    let scale = prime.mul(prime.of_integer(&p[0]), prime.inv(a.first().copied().unwrap_or(0)));
    Ok(a.iter().map(|&x| prime.mul(x, scale)).collect())
}

fn primitive(p: Vec<Integer>) -> Vec<Integer> {
    let content = p.iter().fold(Integer::zero(), |content, x| content.gcd(x));
    if content.is_zero() { p } else { p.iter().map(|x| x / &content).collect() }
}

/// `p / divisor`, if that has integer coefficients.
fn quotient(p: &[Integer], divisor: &[Integer], control: &Control) -> Result<Option<Vec<Integer>>> {
    let Some(len) = (p.len() + 1).checked_sub(divisor.len()) else { return Ok(None) };
    // No factor of p has longer coefficients.
    let most_bits = p.iter().map(Integer::bits).max().unwrap_or(0) + 2 * p.len();
    let (mut rest, mut found) = (p.to_vec(), Vec::with_capacity(len));
    for k in 0..len {
        control.check()?;
        let Some((factor, _)) = rest[k]
            .checked_div_rem(&divisor[0])
            .filter(|(factor, remainder)| remainder.is_zero() && factor.bits() <= most_bits)
        else {
            return Ok(None);
        };
        for (x, y) in rest[k..].iter_mut().zip(divisor) {
            *x -= &(&factor * y);
        }
        found.push(factor);
    }
    Ok(rest.iter().all(Integer::is_zero).then_some(found))
}
