//! Products of algebraic numbers as linear equations, one for each of their factors. Nothing is factored into primes.

use matrix_kit::{Control, Integer, Rational, Result};
use num_traits::{One, Zero};

use super::surd::{Root, Surd};

/// The terms add up to zero, once each has the sign that its variable's choice gives it.
pub(crate) type Equation = Vec<(usize, i64)>;

/// The equations for the ratios of some variables to multiply to 1 or -1, where a choice inverts a ratio.
pub(crate) fn of_fractions(
    variables: &[usize],
    ratios: &[Rational],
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

/// The same for their product to be a unit. Each quadratic field has its own equations, beside those of the norms.
pub(crate) fn of_surds(
    variables: &[usize],
    ratios: &[Surd],
    control: &Control,
) -> Result<Vec<Equation>> {
    let mut fields = Vec::<Vec<(usize, &Root)>>::new();
    for (&variable, ratio) in variables.iter().zip(ratios) {
        control.check()?;
        for u in ratio.binomials() {
            match fields.iter_mut().find(|field| field[0].1.rational_product(u).is_some()) {
                Some(field) => field.push((variable, u)),
                None => fields.push(vec![(variable, u)]),
            }
        }
    }
    let norms = Vec::from_iter(ratios.iter().map(Surd::norm));
    let mut equations = of_fractions(variables, &norms, control)?;
    for field in fields {
        equations.extend(of_one_field(&field, control)?);
    }
    Ok(equations)
}

/// Those for the numbers `r = (1 + u) / (1 - u)` of one field, each with its variable.
///
/// As r has the norm 1, it has only primes that split: one of the two halves above, and the other below. Their
/// power is that in the denominator of `r + 1/r`.
fn of_one_field(members: &[(usize, &Root)], control: &Control) -> Result<Vec<Equation>> {
    let trace = |u: &Root| Rational::from(2) * (Rational::one() + u.square()) / u.binomial_norm();
    let denominators = Vec::from_iter(members.iter().map(|(_, u)| trace(u).denom()));
    let mut equations = Vec::new();
    for factor in coprime_base(denominators.clone(), control)? {
        let powers = denominators.iter().map(|denominator| multiplicity(&factor, denominator));
        let terms = Vec::from_iter(members.iter().zip(powers).filter(|&(_, power)| power > 0));
        // For each term, the primes of the factor whose halves lie as they do in the first term.
        let first = terms[0].0.1;
        let alike = Vec::from_iter(terms.iter().map(|((_, u), _)| factor.gcd(&shared(first, u))));
        for part in coprime_base(alike.clone(), control)? {
            let signed =
                |(&(&(variable, _), power), alike): (&(&(usize, &Root), i64), &Integer)| {
                    (variable, if multiplicity(&part, alike) > 0 { power } else { -power })
                };
            equations.push(terms.iter().zip(&alike).map(signed).collect());
        }
    }
    Ok(equations)
}

/// The primes that add up in the product of the r of u and that of v, and cancel in their quotient.
fn shared(u: &Root, v: &Root) -> Integer {
    let cross = Rational::from(4) * u.rational_product(v).expect("they lie in one field");
    let plain = (Rational::one() + u.square()) * (Rational::one() + v.square());
    let scale = Rational::from(2) / (u.binomial_norm() * v.binomial_norm());
    // The denominators of the traces.
    let [of_product, of_quotient] =
        [&plain + &cross, &plain - &cross].map(|x| (x * &scale).denom());
    &of_product / of_product.gcd(&of_quotient)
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
