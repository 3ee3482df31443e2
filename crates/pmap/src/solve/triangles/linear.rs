//! The relations of a rational table, as linear equations in signs.

use std::collections::BTreeMap;

use matrix_kit::engine::num::primes;
use matrix_kit::{Control, Rational, Result};

use super::product::Product;
use super::valuations::{self, Equation};
use crate::scalar::Scalar;

/// Of these variables, an odd or an even number must take the second choice.
pub(super) struct Parity {
    pub(super) variables: Vec<usize>,
    pub(super) is_odd: bool,
}

/// The equations make the size of each product 1, and the parities make it positive.
#[derive(Default)]
pub(super) struct Linear {
    /// That of each variable.
    pub(super) classes: Vec<usize>,
    /// The variables of each relation.
    pub(super) scopes: Vec<Vec<usize>>,
    pub(super) equations: Vec<Equation>,
    pub(super) parities: Vec<Parity>,
}

/// A class, a label and a flag, for [`Ties::join_alike`](super::ties::Ties::join_alike).
type Labelled = (usize, Vec<u64>, bool);

impl Linear {
    pub(super) fn of<F: Scalar>(
        products: impl Iterator<Item = Product<F>>,
        control: &Control,
    ) -> Result<Self> {
        let (mut linear, mut variables) = (Self::default(), BTreeMap::new());
        for product in products {
            let variable = |&class: &usize| {
                *variables.entry(class).or_insert_with(|| {
                    linear.classes.push(class);
                    linear.classes.len() - 1
                })
            };
            let scope = Vec::from_iter(product.classes.iter().map(variable));
            let ratios = Vec::from_iter(product.ratios.iter().filter_map(Scalar::rational));
            linear.equations.extend(valuations::equations(&scope, &ratios, control)?);

            let is_negative = |x: &Rational| x.sign().is_lt();
            let negative = scope.iter().zip(&ratios).filter(|(_, ratio)| is_negative(ratio));
            let is_odd = product.base.rational().is_some_and(is_negative);
            linear.parities.push(Parity { variables: negative.map(|(&k, _)| k).collect(), is_odd });
            linear.scopes.push(scope);
        }
        Ok(linear)
    }

    /// Solves the equations modulo a prime, as if a sign could be any residue. The label of a class is its values
    /// in a basis of those solutions, negated if its flag is set. There are none if some sign can only be zero.
    pub(super) fn kernel(&self, control: &Control) -> Result<Option<Vec<Labelled>>> {
        let variables = self.classes.len();
        control.afford("the equations of the cycles", 16 * (variables as u128).pow(2))?;
        let p = primes().next().expect("there are many");
        let unit =
            |k: usize| Vec::from_iter((0..variables).map(|i| if i == k { p.one() } else { 0 }));
        let mut basis = Vec::from_iter((0..variables).map(unit));
        for (count, equation) in self.equations.iter().enumerate() {
            control.report("relating the cycles", count as f64 / self.equations.len() as f64)?;
            let weights =
                Vec::from_iter(equation.iter().map(|&(_, weight)| p.of_integer(&weight.into())));
            let miss = |vector: &Vec<u64>| {
                let terms = equation
                    .iter()
                    .zip(&weights)
                    .map(|(&(k, _), &weight)| p.mul(weight, vector[k]));
                terms.fold(0, |sum, term| p.add(sum, term))
            };
            // One vector that misses the equation is spent on making the others meet it.
            let Some(place) = basis.iter().position(|vector| miss(vector) != 0) else { continue };
            let spent = basis.swap_remove(place);
            let scale = p.inv(miss(&spent));
            for vector in &mut basis[place..] {
                let factor = p.mul(miss(vector), scale);
                if factor != 0 {
                    vector
                        .iter_mut()
                        .zip(&spent)
                        .for_each(|(x, &y)| *x = p.sub(*x, p.mul(factor, y)));
                }
            }
        }

        let labelled = |(k, &class): (usize, &usize)| {
            let first = basis.iter().map(|vector| vector[k]).find(|&x| x != 0)?;
            let is_negated = first > p.neg(first);
            let values =
                basis.iter().map(|vector| if is_negated { p.neg(vector[k]) } else { vector[k] });
            Some((class, values.collect(), is_negated))
        };
        Ok(self.classes.iter().enumerate().map(labelled).collect())
    }
}

#[cfg(test)]
mod tests {
    use matrix_kit::engine::num::Random;

    use super::*;
    use crate::solve::triangles::beam;
    use crate::solve::triangles::product::tests::{plain_solutions, planted};

    #[test]
    fn the_kernel_and_the_beam_agree_with_a_plain_list() {
        let (mut random, control, mut ties) = (Random::new(2), Control::new(), 0);
        for round in 0..200 {
            let product = planted(1 + round % 11, &mut random);
            let expected = plain_solutions(&product);
            let linear = Linear::of([product].into_iter(), &control).unwrap();
            let found = beam::solve(&linear, &control).unwrap();
            assert!(matches!(found, beam::Outcome::Solved(choice) if expected.contains(&choice)));

            let labelled = linear.kernel(&control).unwrap().unwrap();
            for (i, label, flag) in &labelled {
                for (j, _, other_flag) in labelled[..*i].iter().filter(|other| other.1 == *label) {
                    assert!(
                        expected
                            .iter()
                            .all(|choice| (choice[*i] == choice[*j]) == (flag == other_flag))
                    );
                    ties += 1;
                }
            }
        }
        assert!(ties > 100, "{ties}");
    }
}
