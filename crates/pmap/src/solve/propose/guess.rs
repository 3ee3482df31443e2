//! Ties that meet the long relations, though other solutions may lack them.

use std::collections::BTreeSet;

use matrix_kit::Result;

use super::beam::{self, Outcome};
use super::{bonds, quarters};
use crate::solve::triangles::factor::{Arithmetic, Factor};
use crate::solve::triangles::middle;
use crate::solve::triangles::narrowing::Narrowing;
use crate::solve::triangles::product::Product;

/// The bonds are taken in so many batches.
const BATCHES: usize = 16;

/// The miss of a relation can be spread over its faces, up to this part of what the tolerance allows at worst.
const SPREAD: f64 = 0.06;

impl<F: Factor> Narrowing<'_, F> {
    /// What is worth searching, in order: itself with more ties that meet every relation, if a guess finds some,
    /// and itself, unless a guess shows that there is no solution.
    pub(crate) fn attempts(self) -> Result<Vec<Self>> {
        if self.products().next().is_none() {
            return Ok(vec![self]);
        }
        let mut guessed = self.clone();
        let mut is_met = if Self::is_algebraic() {
            guessed.guess_by_bonds()?
        } else {
            guessed.guess_the_closest()?
        };
        if !is_met && Self::is_algebraic() {
            let linear = self.linear()?;
            match beam::solve(&linear, self.control)? {
                Outcome::Solved(choices) => {
                    guessed = self.clone();
                    for scope in &linear.scopes {
                        guessed
                            .ties
                            .join_alike(scope.iter().map(|&k| (linear.classes[k], (), choices[k])));
                    }
                    is_met = guessed.deduce()?;
                }
                Outcome::Unsolvable => return Ok(Vec::new()),
                Outcome::Undecided => {}
            }
        }
        Ok(if is_met { vec![guessed, self] } else { vec![self] })
    }

    /// Takes the strongest bonds, until the rest follows. Returns whether that went well.
    fn guess_by_bonds(&mut self) -> Result<bool> {
        let faces = BTreeSet::from_iter(
            self.open.iter().flat_map(|open| self.complex.scope(open.condition)),
        );
        let bonds = bonds::among(faces, self.complex, self.control)?;
        for batch in bonds.chunks(1 + bonds.len() / BATCHES) {
            for bond in batch {
                self.ties.join(bond.faces, bond.differ);
            }
            if !self.deduce()? {
                return Ok(false);
            } else if self.products().next().is_none() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Takes the closest solution of the shortest relation, until none is open. Returns whether that went well.
    fn guess_the_closest(&mut self) -> Result<bool> {
        while let Some((place, product)) =
            self.products().min_by_key(|(_, product)| product.classes.len())
        {
            let closest = self.closest(&product)?;
            if closest.is_empty() {
                return Ok(false);
            }
            self.ties.join_as_in(&product.classes, &closest);
            self.open.remove(place);
            if !self.deduce()? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// One solution, or none.
    fn closest(&self, product: &Product<F>) -> Result<Vec<Vec<bool>>> {
        if product.classes.len() <= middle::MOST_CLASSES {
            return middle::solutions(product, 1, self.control);
        } else if F::ARITHMETIC != Arithmetic::Rounded {
            return Ok(Vec::new());
        }
        let terms = Vec::from_iter(product.ratios.iter().map(F::logarithm));
        let goal = product.slack * SPREAD * self.complex.leeway;
        Ok(Vec::from_iter(quarters::closest(product.base.logarithm(), &terms, goal, self.control)?))
    }
}
