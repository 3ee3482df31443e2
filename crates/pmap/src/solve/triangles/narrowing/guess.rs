//! Ties that meet the long relations, though other solutions may lack them.

use std::collections::BTreeSet;

use matrix_kit::Result;

use super::Narrowing;
use crate::scalar::Scalar;
use crate::solve::triangles::{beam, bonds, middle};

/// The bonds are taken in so many batches.
const BATCHES: usize = 16;

impl<F: Scalar> Narrowing<'_, F> {
    /// With more ties, which meet every relation. There are none if no relation is open, or if the guesses fail.
    pub(in crate::solve::triangles) fn guessed(&self) -> Result<Option<Self>> {
        let guesses: &[fn(&mut Self) -> Result<bool>] = match self.products().next() {
            None => &[],
            Some(_) if Self::is_rational() => &[Self::guess_by_bonds, Self::guess_by_beam],
            Some(_) => &[Self::guess_the_closest],
        };
        for guess in guesses {
            let mut guessed = self.clone();
            if guess(&mut guessed)? {
                return Ok(Some(guessed));
            }
        }
        Ok(None)
    }

    /// Takes the strongest bonds, until the rest follows. Like the other guesses, it returns whether it went well.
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

    /// Takes any solution of all relations.
    fn guess_by_beam(&mut self) -> Result<bool> {
        let linear = self.linear()?;
        let Some(choices) = beam::solve(&linear, self.control)? else { return Ok(false) };
        for scope in &linear.scopes {
            self.ties.join_alike(scope.iter().map(|&k| (linear.classes[k], (), choices[k])));
        }
        self.deduce()
    }

    /// Takes the closest solution of the shortest relation, until none is open.
    fn guess_the_closest(&mut self) -> Result<bool> {
        while let Some((place, product)) =
            self.products().min_by_key(|(_, product)| product.classes.len())
        {
            let closest = middle::solutions(&product, 1, self.control)?;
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
}
