//! The lower triangular matrix `s[i - j]`.
//!
//! Its minors on the first k columns and on k adjacent rows make up the qd table. Their quotients are
//! the pivots of Neville elimination, so the matrix is TN if all of them inside its band are positive.

use std::cmp::Ordering;

use matrix_kit::engine::num::{Field, FromRational, Ring, primes};
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Ball, Control, Rational, Result};
use ndarray::Array2;
use num_traits::{One, Zero};
use tn_core::{Minor, Options, Proof};

use super::is_polya;
use crate::decide::decide;
use crate::form::Decision;
use crate::ramp::{Trial, ramp};

/// Up to this order, the first columns cost less than the roots or the table.
const LOW_ORDER: usize = 4;

/// The order of a minor in the table, and its first row.
type Place = (usize, usize);

/// The verdict, or `None` if it takes the general test.
pub(crate) fn decide_toeplitz(terms: &[Rational], options: &Options) -> Result<Option<Decision>> {
    let (n, control) = (terms.len(), &options.control);
    let order = options.order_in((n, n))?;
    let wrong_term =
        terms.iter().position(|x| options.rejects(x.sign())).map(|i| Minor::block(i, 0, 1));
    let wrong_entry = wrong_term.or((options.strict && n > 1).then(|| Minor::block(0, 1, 1)));
    if wrong_entry.is_some() || order == 1 && n > 1 {
        return Ok(Some(Decision::new(wrong_entry, Proof::Entry)));
    }
    let is_nonzero = |x: &Rational| !x.is_zero();
    let first = terms.iter().position(is_nonzero).unwrap_or(0);
    let end = terms.iter().rposition(is_nonzero).map_or(0, |last| last + 1);

    // Each minor is a sum, with the weights of Littlewood and Richardson, of minors on the first columns.
    let first_columns = |count: usize| {
        let shape = (n.min(end + count), count);
        control.afford("the first columns", (shape.0 * count * size_of::<Rational>()) as u128)?;
        let term = |(i, j): (usize, usize)| {
            i.checked_sub(j).map_or_else(Rational::zero, |k| terms[k].clone())
        };
        let found = decide(&Array2::from_shape_fn(shape, term), options)?.0.err();
        Ok(Decision::new(found, Proof::Strips))
    };
    if order <= LOW_ORDER && order < n {
        return first_columns(order).map(Some);
    }
    if is_polya(terms, control)? {
        return Ok(Some(Decision {
            sequence_holds: Some(true),
            ..Decision::new(None, Proof::RealRoots)
        }));
    }

    let decision = match first_columns(2)? {
        refuted if refuted.found.is_some() => Some(refuted),
        _ => match (Table { terms: &terms[first..end], n: n - first, order, control }).fault()? {
            None => Some(Decision::new(None, Proof::QdTable)),
            Some(Fault::Negative((order, row))) => {
                Some(Decision::new(Some(Minor::block(first + row, 0, order)), Proof::QdTable))
            }
            Some(Fault::Breakdown) => (order < n).then(|| first_columns(order)).transpose()?,
        },
    };
    Ok(decision.map(|decision| Decision { sequence_holds: Some(false), ..decision }))
}

enum Fault {
    Negative(Place),
    /// A minor is very likely zero.
    Breakdown,
}

/// The table of a matrix of order n, up to some order. The terms are positive, and zeros follow them.
#[derive(Clone, Copy)]
struct Table<'a> {
    terms: &'a [Rational],
    n: usize,
    order: usize,
    control: &'a Control,
}

impl Table<'_> {
    fn fault(self) -> Result<Option<Fault>> {
        ramp(self.n, |n, precision| Self { n, ..self }.attempt(precision))
    }

    fn attempt(self, precision: u32) -> Result<Trial<Fault>> {
        self.control
            .afford("the balls", 3 * self.terms.len() as u128 * u128::from(precision / 8 + 64))?;
        let mut accuracy = i64::MAX;
        let stop = self.condense(
            |x| Ball::of_rational(x, precision),
            |[left, middle, right, above]| {
                middle.times(middle).minus(&left.times(right)).over(above)
            },
            |place, minor| {
                accuracy = accuracy.min(minor.accuracy_bits());
                Some((place, minor.sign())).filter(|&(_, sign)| sign != Some(Ordering::Greater))
            },
        )?;
        Ok(match stop {
            None => Trial::Passed { accuracy },
            Some((place, Some(Ordering::Less))) => Trial::Ended(Fault::Negative(place)),
            Some((place, _)) if self.looks_zero(place)? => Trial::Ended(Fault::Breakdown),
            Some(((order, _), _)) => {
                Trial::Stuck { share: order as f64 / self.order.min(self.n) as f64 }
            }
        })
    }

    /// Whether a prime divides a minor of the table that leads to this one.
    fn looks_zero(self, (order, row): Place) -> Result<bool> {
        let prime = primes().next().expect("there is a prime");
        let quotient = |(x, y): (u64, u64)| prime.mul(x, prime.inv(y));
        let zero = Self { n: order + row, order, ..self }.condense(
            |x| quotient(prime.of_fraction(x)),
            |[&left, &middle, &right, &above]| {
                quotient((prime.dot(middle, middle, prime.neg(left), right), above))
            },
            |_, &minor| (minor == 0).then_some(()),
        )?;
        Ok(zero.is_some())
    }

    /// Shows each minor to `look`, order by order, until that gives a result. It must do so at one that
    /// may be zero. By Desnanot and Jacobi, the next order follows from three neighbours and the one above.
    fn condense<N: Clone + Send + Sync, T>(
        self,
        number: impl Fn(&Rational) -> N,
        next: impl Fn([&N; 4]) -> N + Sync,
        mut look: impl FnMut(Place, &N) -> Option<T>,
    ) -> Result<Option<T>> {
        let (zero, orders) = (number(&Rational::zero()), self.order.min(self.n));
        let mut minors = Vec::from_iter(self.terms.iter().take(self.n).map(&number));
        let mut above = vec![number(&Rational::one()); minors.len()];
        for order in 1..=orders {
            self.control.report("filling the qd table", order as f64 / orders as f64)?;
            if let Some(result) =
                minors.iter().enumerate().find_map(|(row, minor)| look((order, row), minor))
            {
                return Ok(Some(result));
            }
            let at = |row: usize| minors.get(row).unwrap_or(&zero);
            let rows =
                (0..minors.len().min(self.n - order)).into_par_iter().with_min_len(32).shared();
            let below = rows
                .map(|row| next([at(row.wrapping_sub(1)), at(row), at(row + 1), &above[row]]))
                .collect();
            above = std::mem::replace(&mut minors, below);
        }
        Ok(None)
    }
}
