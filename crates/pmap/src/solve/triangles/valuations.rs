//! Products of fractions as linear equations, one for each factor of their numerators and denominators.

use matrix_kit::{Control, Integer, Rational, Result};
use num_traits::{One, Zero};

/// The terms add up to zero, once each has the sign that its variable's choice gives it.
pub(super) type Equation = Vec<(usize, i64)>;

/// The equations for the ratios of some variables to multiply to 1 or -1, where a choice inverts a ratio.
pub(super) fn equations(
    variables: &[usize],
    ratios: &[&Rational],
    control: &Control,
) -> Result<Vec<Equation>> {
    let parts = Vec::from_iter(ratios.iter().map(|x| [x.numer().abs(), x.denom()]));
    let equation = |factor: &Integer| {
        control.check()?;
        let powers = parts
            .iter()
            .map(|[above, below]| multiplicity(factor, above) - multiplicity(factor, below));
        Ok(variables.iter().copied().zip(powers).filter(|&(_, power)| power != 0).collect())
    };
    coprime_base(parts.concat(), control)?.iter().map(equation).collect()
}

/// Numbers above 1 with no common factors, of which each given positive number is a product.
fn coprime_base(mut waiting: Vec<Integer>, control: &Control) -> Result<Vec<Integer>> {
    let mut base = Vec::<Integer>::new();
    while let Some(x) = waiting.pop() {
        control.check()?;
        if x.is_one() {
            continue;
        }
        let shared = base.iter().map(|y| x.gcd(y)).enumerate().find(|(_, common)| !common.is_one());
        match shared {
            Some((place, common)) => {
                let y = base.remove(place);
                waiting.extend([divided_out(&common, x).0, divided_out(&common, y).0, common]);
            }
            None => base.push(x),
        }
    }
    Ok(base)
}

/// What is left of x once the factor no longer divides it, and how often it did.
fn divided_out(factor: &Integer, mut x: Integer) -> (Integer, i64) {
    let mut count = 0;
    while let Some((quotient, _)) = x.checked_div_rem(factor).filter(|(_, rest)| rest.is_zero()) {
        x = quotient;
        count += 1;
    }
    (x, count)
}

fn multiplicity(factor: &Integer, x: &Integer) -> i64 {
    divided_out(factor, x.clone()).1
}
