//! A relation among faces, as a condition on the choices of their classes.

use std::collections::BTreeMap;

use super::complex::Complex;
use super::factor::Factor;
use super::relations::{Powers, fraction};
use super::ties::Ties;

/// The base times the ratios of the classes that take their second choice must be 1.
///
/// The transpose takes the other choice everywhere and inverts the product. So the opposite of a solution is
/// one too, and the square of the base is the inverse of the product of all ratios.
pub(crate) struct Product<F> {
    pub(crate) base: F,
    /// Those whose choice makes a difference.
    pub(crate) classes: Vec<usize>,
    pub(crate) ratios: Vec<F>,
    /// How far it may be from 1.
    pub(crate) slack: f64,
}

impl<F: Factor> Product<F> {
    pub(crate) fn new(powers: &Powers, complex: &Complex<F>, ties: &Ties) -> Self {
        let mut parts = BTreeMap::<usize, Powers>::new();
        for &(face, power) in powers {
            parts.entry(ties.of(face).class).or_default().push((face, power));
        }
        let slack = complex.error(powers);
        let mut product = Self { base: F::one(), classes: Vec::new(), ratios: Vec::new(), slack };
        for (class, part) in parts {
            let [first, second] = [false, true].map(|choice| {
                let [above, below] = fraction(&part, |face| {
                    let values = &complex.faces[face].values;
                    &values[usize::from(choice != ties.of(face).is_flipped) % values.len()]
                });
                above / below
            });
            let ratio = second / first.clone();
            product.base = product.base * first;
            let change = ratio.distance_from_one();
            if change <= 2.0 * complex.error(&part) {
                product.slack += change;
            } else {
                product.classes.push(class);
                product.ratios.push(ratio);
            }
        }
        product
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use matrix_kit::Rational;
    use matrix_kit::engine::num::Random;
    use num_traits::One;

    use super::*;
    use crate::solve::triangles::surd::{Surd, tests::conjugates};

    /// With small fractions, so that it often has several solutions.
    pub(in super::super) fn planted(count: usize, random: &mut Random) -> Product<Rational> {
        let mut fraction = || {
            Rational::from(random.between(1, 6) * [1, -1][random.below(2)])
                / Rational::from(random.between(1, 6))
        };
        let mut values = Vec::from_iter((1..count).map(|_| fraction()));
        values.push(Rational::one() / values.iter().cloned().product::<Rational>());
        // A class multiplies the product by its value or by the inverse of that, with a sign that tells them apart.
        let mut signs =
            Vec::from_iter((1..count).map(|_| Rational::from([1, -1][random.below(2)])));
        signs.push(signs.iter().cloned().product());
        let (mut base, mut ratios) = (Rational::one(), Vec::new());
        for (value, sign) in values.into_iter().zip(signs) {
            let mut both = [sign / &value, value];
            both.rotate_left(random.below(2));
            ratios.push(&both[1] / &both[0]);
            base *= &both[0];
        }
        Product { base, classes: (0..count).collect(), ratios, slack: 0.0 }
    }

    /// Each class has a surd over its conjugate, or the inverse of that. The last makes up for the others.
    pub(in super::super) fn planted_surds(count: usize, random: &mut Random) -> Product<Surd> {
        let mut values = Vec::from_iter((1..count).map(|_| {
            let [(surd, _), (conjugate, _)] = conjugates(random);
            surd / conjugate
        }));
        values.push(values.iter().cloned().fold(Surd::one(), |inverse, value| inverse / value));
        let (mut base, mut ratios) = (Surd::one(), Vec::new());
        for value in values {
            let first = if random.below(2) == 0 { value } else { Surd::one() / value };
            ratios.push(Surd::one() / first.clone() / first.clone());
            base = base * first;
        }
        Product { base, classes: (0..count).collect(), ratios, slack: 0.0 }
    }

    /// All of them, in order.
    pub(in super::super) fn plain_solutions<F: Factor>(product: &Product<F>) -> Vec<Vec<bool>> {
        let count = product.ratios.len();
        let choices = (0..1 << count)
            .map(|bits| Vec::from_iter((0..count).rev().map(|k| bits >> k & 1 == 1)));
        let holds = |choice: &Vec<bool>| {
            let chosen = product.ratios.iter().zip(choice).filter(|(_, is_second)| **is_second);
            chosen.fold(product.base.clone(), |value, (ratio, _)| value * ratio.clone()).is_one()
        };
        choices.filter(holds).collect()
    }
}
