//! The relations of an exact table, as linear equations in signs.

use std::collections::BTreeMap;

use matrix_kit::engine::num::primes;
use matrix_kit::{Control, Result};

use super::factor::{Factor, Turn};
use super::product::Product;
use super::valuations::Equation;

/// The turn of a relation's product, which must come to zero.
pub(crate) struct Circuit {
    pub(crate) start: Turn,
    /// What the second choices of some variables add.
    pub(crate) terms: Vec<(usize, Turn)>,
}

/// The equations make each product a unit, such as -1, and the circuits make that unit 1.
#[derive(Default)]
pub(crate) struct Linear {
    /// That of each variable.
    pub(crate) classes: Vec<usize>,
    /// The variables of each relation.
    pub(crate) scopes: Vec<Vec<usize>>,
    pub(crate) equations: Vec<Equation>,
    pub(crate) circuits: Vec<Circuit>,
}

/// A class, a label and a flag, for [`Ties::join_alike`](super::ties::Ties::join_alike).
type Labelled = (usize, Vec<u64>, bool);

impl Linear {
    pub(crate) fn of<F: Factor>(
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
            linear.equations.extend(F::equations(&scope, &product.ratios, control)?);
            let turns = scope.iter().copied().zip(product.ratios.iter().map(F::turn));
            let terms = turns.filter(|&(_, turn)| turn != 0).collect();
            linear.circuits.push(Circuit { start: product.base.turn(), terms });
            linear.scopes.push(scope);
        }
        Ok(linear)
    }

    /// Solves the equations modulo a prime, as if a sign could be any residue. The label of a class is its values
    /// in a basis of those solutions, negated if its flag is set. There are none if some sign can only be zero.
    pub(crate) fn kernel(&self, control: &Control) -> Result<Option<Vec<Labelled>>> {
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
    use crate::solve::propose::beam;
    use crate::solve::triangles::product::tests::{plain_solutions, planted, planted_surds};

    /// Returns the number of ties that the kernel gives.
    fn assert_agrees_with_a_plain_list<F: Factor>(product: Product<F>) -> usize {
        let (expected, control) = (plain_solutions(&product), Control::new());
        let linear = Linear::of([product].into_iter(), &control).unwrap();
        let found = beam::solve(&linear, &control).unwrap();
        assert!(matches!(found, beam::Outcome::Solved(choice) if expected.contains(&choice)));

        let (labelled, mut ties) = (linear.kernel(&control).unwrap().unwrap(), 0);
        for (i, label, flag) in &labelled {
            for (j, _, other_flag) in labelled[..*i].iter().filter(|other| other.1 == *label) {
                let agrees =
                    |choice: &Vec<bool>| (choice[*i] == choice[*j]) == (flag == other_flag);
                assert!(expected.iter().all(agrees));
                ties += 1;
            }
        }
        ties
    }

    #[test]
    fn the_kernel_and_the_beam_agree_with_a_plain_list() {
        let mut random = Random::new(2);
        let products = (0..200).map(|round| planted(1 + round % 11, &mut random));
        assert!(products.map(assert_agrees_with_a_plain_list).sum::<usize>() > 100);
    }

    #[test]
    fn they_do_so_for_surds() {
        let mut random = Random::new(3);
        let products = (0..200).map(|round| planted_surds(2 + round % 7, &mut random));
        assert!(products.map(assert_agrees_with_a_plain_list).sum::<usize>() > 100);
    }
}
