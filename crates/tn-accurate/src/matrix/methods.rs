//! The choice of method for each way to give a matrix.

use matrix_kit::{Error, Rational, Result};
use ndarray::{Array2, ArrayRef2};
use tn_core::Outcome;
use tn_signs::Form;

use super::arrangement::{Arrangement, Sides};
use super::collocation::Collocation;
use super::entries::Proved;
use super::fit::least_squares;
use super::{Eigenvalues, Matrix, Options, Representation, SingularValues, Solution, rounding};
use crate::system::Rows;

impl Matrix {
    pub(super) fn find_eigenvalues(&self, options: &Options) -> Result<Outcome<Eigenvalues>> {
        let control = &options.control;
        match &self.0 {
            Representation::Factors(factors) => {
                return Eigenvalues::of(factors, control).map(Outcome::Tn);
            }
            Representation::Nodes(nodes) => {
                self.require_square()?;
                let (sorted, Arrangement { rows, cols }) = nodes.sorted();
                if rows == cols && sorted.is_tn() {
                    let found = match sorted.factors(control)? {
                        Some(factors) => Eigenvalues::of(&factors, control),
                        None => Proved::with_known(sorted.to_dense(control)?, control, |dense| {
                            dense.eigenvalues(options)
                        }),
                    };
                    return found.map(Outcome::Tn);
                }
            }
            Representation::Entries(_) => {}
        }
        self.by_entries(Sides::Alike, options, |proved, _| {
            self.require_square()?;
            proved.eigenvalues(options)
        })
    }

    pub(super) fn find_singular_values(
        &self,
        options: &Options,
    ) -> Result<Outcome<SingularValues>> {
        match &self.0 {
            Representation::Factors(factors) => {
                let values = factors.singular_values_with(&options.control)?;
                return Ok(Outcome::Tn(SingularValues {
                    rank: values.len(),
                    values,
                    lost_digits: None,
                }));
            }
            Representation::Nodes(nodes) => {
                let mirrored = nodes.mirrored().filter(|_| options.equivalent);
                let mut sorted = [nodes].into_iter().chain(&mirrored).map(|nodes| nodes.sorted().0);
                if let Some(sorted) = sorted.find(Collocation::is_tn) {
                    return sorted.singular_values(&options.control).map(Outcome::Tn);
                }
            }
            Representation::Entries(_) => {}
        }
        self.by_entries(Sides::Apart, options, |proved, _| proved.singular_values(options))
    }

    pub(super) fn find_inverse(&self, options: &Options) -> Result<Outcome<Solution>> {
        let control = &options.control;
        let restored = |found: Solution, arrangement: &Arrangement| Solution {
            values: arrangement.inverse(&found.values),
            ..found
        };
        match &self.0 {
            Representation::Factors(factors) => {
                Ok(Outcome::Tn(Solution::without_residual(factors.inverse_with(control)?)))
            }
            Representation::Nodes(nodes) => {
                let (n, (sorted, arrangement)) = (self.require_square()?, nodes.sorted());
                let found = match sorted.factors(control)? {
                    Some(factors) => Solution::without_residual(factors.inverse_with(control)?),
                    None if sorted.is_nonsingular() => {
                        let identity =
                            Array2::from_shape_fn((n, n), |(i, j)| usize::from(i == j).into());
                        least_squares(&sorted, &sorted.basis(), &identity, control)?
                    }
                    None => return Err(Error::Singular),
                };
                Ok(Outcome::Tn(restored(found, &arrangement)))
            }
            Representation::Entries(_) => {
                self.by_entries(Sides::Apart, options, |proved, arrangement| {
                    self.require_square()?;
                    Ok(restored(proved.inverse(options)?, arrangement))
                })
            }
        }
    }

    pub(super) fn find_solution(
        &self,
        b: &ArrayRef2<Rational>,
        options: &Options,
    ) -> Result<Outcome<Solution>> {
        let (control, rows) = (&options.control, self.shape().0);
        let require_rows = || match b.nrows() {
            found if found == rows => Ok(()),
            found => {
                Err(Error::Size { what: "entries in the right-hand side", expected: rows, found })
            }
        };
        let restored = |found: Solution, arrangement: &Arrangement| Solution {
            values: arrangement.solutions(&found.values),
            ..found
        };
        match &self.0 {
            Representation::Factors(factors) => {
                let solve = |b: &ArrayRef2<Rational>| {
                    factors.solve_columns_with(b, control).map(Solution::without_residual)
                };
                // The errors of the factors act much like those of the right-hand side.
                rounding::solved(b, options, solve, |_| Ok(b.map(Rational::abs))).map(Outcome::Tn)
            }
            Representation::Nodes(nodes) => {
                require_rows()?;
                let (sorted, arrangement) = nodes.sorted();
                let found =
                    least_squares(&sorted, &sorted.basis(), &arrangement.sides(b), control)?;
                Ok(Outcome::Tn(restored(found, &arrangement)))
            }
            Representation::Entries(_) => {
                self.by_entries(Sides::Apart, options, |proved, arrangement| {
                    require_rows()?;
                    Ok(restored(proved.solve(&arrangement.sides(b), options)?, arrangement))
                })
            }
        }
    }

    fn require_square(&self) -> Result<usize> {
        let (rows, cols) = self.shape();
        if rows == cols { Ok(rows) } else { Err(Error::NotSquare { rows, cols }) }
    }

    /// Works on the entries, or on the first arrangement of them that is TN.
    pub(super) fn by_entries<R>(
        &self,
        sides: Sides,
        options: &Options,
        work: impl FnOnce(&Proved, &Arrangement) -> Result<R>,
    ) -> Result<Outcome<R>> {
        let control = &options.control;
        let built;
        let form = match &self.0 {
            Representation::Entries(form) => form,
            Representation::Nodes(nodes) => {
                built = Form::Dense(nodes.to_dense(control)?.into());
                &built
            }
            Representation::Factors(_) => unreachable!("factors need no proof"),
        };
        let witness = match Proved::new(form, control)? {
            Outcome::Tn(proved) => {
                return work(&proved, &Arrangement::identity(form.shape())).map(Outcome::Tn);
            }
            Outcome::NotTn(witness) => witness,
        };
        if options.equivalent && (sides == Sides::Apart || self.require_square().is_ok()) {
            for arrangement in Arrangement::candidates(form, sides) {
                let arranged = arrangement.apply(form, control)?;
                if let Outcome::Tn(proved) = Proved::new(&arranged, control)? {
                    return work(&proved, &arrangement).map(Outcome::Tn);
                }
            }
        }
        Ok(Outcome::NotTn(witness))
    }
}
