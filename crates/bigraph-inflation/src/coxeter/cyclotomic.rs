//! Whether a matrix has finite order, from its characteristic polynomial.

use matrix_kit::engine::num::Random;
use matrix_kit::{Control, Integer, Result};
use num_traits::{One, Zero};

use super::powers::Row;

/// Multiplies a power series by `(1 - t^d)^exponent`.
fn multiply(series: &mut [Integer], d: usize, exponent: i64) {
    for _ in 0..exponent.abs() {
        for step in d..series.len() {
            let k = if exponent < 0 { step } else { series.len() - 1 + d - step };
            let earlier = series[k - d].clone();
            if exponent < 0 { series[k] += &earlier } else { series[k] -= &earlier }
        }
    }
}

/// If all roots of a polynomial with the constant term ±1 are roots of unity, their orders.
///
/// Up to its sign, it is then a product of powers `(1 - t^d)^e_d`. Each `e_d` is read off the series once the
/// earlier ones are divided out. The m-th cyclotomic polynomial divides it as often as the `e_d` of the multiples of m
/// sum to. If those have the right degree in all, their product agrees with it beyond that degree, and so is it.
pub(super) fn orders(polynomial: &[Integer], control: &Control) -> Result<Option<Vec<usize>>> {
    let n = polynomial.len() - 1;
    // Euler's φ(m) exceeds m/8 for every m below 10^28.
    let most = 8 * n;
    let mut series = Vec::from_iter(polynomial.iter().map(|x| x * &polynomial[0]));
    series.resize(most + 1, Integer::zero());
    let (mut exponents, mut totients) = (vec![0; most + 1], Vec::from_iter(0..=most as i64));
    for d in 1..=most {
        control.check()?;
        let Some(coefficient) = series[d].to_i64().filter(|x| x.unsigned_abs() <= n as u64) else {
            return Ok(None);
        };
        multiply(&mut series, d, coefficient);
        exponents[d] = -coefficient;
        (2 * d..=most).step_by(d).for_each(|multiple| totients[multiple] -= totients[d]);
    }
    let counts =
        Vec::from_iter((1..=most).map(|m| (m, exponents[m..].iter().step_by(m).sum::<i64>())));
    let degree: i64 = counts.iter().map(|&(m, count)| count * totients[m]).sum();
    let is_product = degree == n as i64 && counts.iter().all(|&(_, count)| count >= 0);
    Ok(is_product
        .then(|| counts.iter().filter(|&&(_, count)| count > 0).map(|&(m, _)| m).collect()))
}

/// Up to its sign, the product of the cyclotomic polynomials of these orders, whose degree is at most n.
fn squarefree(orders: &[usize], n: usize) -> Vec<Integer> {
    let most = orders.iter().copied().max().unwrap_or(0);
    let (mut series, mut exponents) = (vec![Integer::zero(); n + 1], vec![0; most + 1]);
    series[0] = Integer::one();
    for d in (1..=most).rev() {
        exponents[d] =
            i64::from(orders.contains(&d)) - exponents[d..].iter().step_by(d).sum::<i64>();
        multiply(&mut series, d, exponents[d]);
    }
    series.truncate(series.iter().rposition(|x| !x.is_zero()).map_or(0, |degree| degree + 1));
    series
}

/// Whether a matrix whose eigenvalues are roots of unity of these orders is diagonalisable.
pub(super) fn is_diagonalisable(
    phi: &[Row<Integer>],
    orders: &[usize],
    control: &Control,
) -> Result<bool> {
    let (n, minimal) = (phi.len(), squarefree(orders, phi.len()));
    if minimal.len() == n + 1 {
        return Ok(true);
    }
    // A vector in general position shows nearly every failure at once.
    let mut random = Random::new(1);
    let general = Vec::from_iter((0..n).map(|_| Integer::from(random.between(1, 1 << 20))));
    let units = (0..n).map(|k| (0..n).map(|i| Integer::from(i == k)).collect());
    for x in [general].into_iter().chain(units) {
        let mut sum = vec![Integer::zero(); n];
        for coefficient in minimal.iter().rev() {
            control.check()?;
            let step = |(row, x): (&Row<Integer>, &Integer)| {
                row.iter().fold(coefficient * x, |total, (j, entry)| total + entry * &sum[*j])
            };
            sum = phi.iter().zip(&x).map(step).collect();
        }
        if !sum.iter().all(Zero::is_zero) {
            return Ok(false);
        }
    }
    Ok(true)
}
