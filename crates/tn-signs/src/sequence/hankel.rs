//! The matrix `s[i + j]`.

use matrix_kit::engine::num::{Prime, primes};
use matrix_kit::{Control, Rational, Result};
use ndarray::{ArrayView2, ShapeBuilder};
use tn_core::{Minor, Options, Proof};

use super::s_fraction::{Ending, ending};
use crate::decide::decide;
use crate::form::{Decision, Traits};

/// Up to this order, the strips cost less than the whole continued fraction.
const LOW_ORDER: usize = 4;

#[derive(Clone, Copy)]
pub(crate) struct Hankel<'a> {
    pub(crate) terms: &'a [Rational],
    pub(crate) rows: usize,
}

impl<'a> Hankel<'a> {
    pub(crate) fn shape(self) -> (usize, usize) {
        (self.rows, self.terms.len() + 1 - self.rows)
    }

    /// The matrix, with no copy of a term.
    pub(crate) fn view(self) -> ArrayView2<'a, Rational> {
        ArrayView2::from_shape(self.shape().strides((1, 1)), self.terms).expect("it has every term")
    }

    /// The contiguous minor of this order whose last entry is this term, if the matrix has that order.
    fn block(self, last: usize, order: usize) -> Option<Minor> {
        let ((rows, cols), first) = (self.shape(), last + 2 - 2 * order);
        let row = first.min(rows.checked_sub(order)?);
        (order <= cols).then(|| Minor::block(row, first - row, order))
    }

    /// The verdict, or `None` if it takes the general test.
    pub(crate) fn decide(self, options: &Options) -> Result<Option<Decision>> {
        if let Some(term) = self.terms.iter().position(|x| options.rejects(x.sign())) {
            return Ok(Some(Decision::new(self.block(term, 1), Proof::Entry)));
        }
        let order = options.order_in(self.shape())?;
        if order > LOW_ORDER || order == self.terms.len().div_ceil(2) {
            let ending = ending(self.terms, &options.control)?;
            let sequence_holds = Some(ending.first_impossible().is_none());
            let found = match self.wrong_block(ending, options.strict) {
                None => Some(None),
                Some((last, own)) => self.block(last, own).filter(|_| own <= order).map(Some),
            };
            if let Some(found) = found {
                return Ok(Some(Decision {
                    sequence_holds,
                    ..Decision::new(found, Proof::SFraction)
                }));
            }
        }
        self.by_strips(order, options)
    }

    /// The last term and the order of a contiguous minor of the wrong sign, if any Hankel matrix of
    /// these terms has a wrong minor.
    fn wrong_block(self, ending: Ending, strict: bool) -> Option<(usize, usize)> {
        let (term, departure) = match ending {
            Ending::Positive => return None,
            Ending::Zero { term, departure } if !strict => (term, departure),
            Ending::Negative(term) | Ending::Zero { term, .. } => {
                return Some((term, term / 2 + 1));
            }
        };
        // Beside a positive block of order `atoms`, a Schur complement holds the departures from the
        // moments of the measure.
        let (atoms, (departing, sign)) = (term / 2, departure?);
        if sign.is_lt() {
            Some((departing, atoms + 1))
        } else if departing + 1 < self.terms.len() {
            Some((departing + 1, atoms + 2))
        } else {
            // A corner entry of a TN matrix may always grow.
            None
        }
    }

    /// Each minor of order k is a sum, with the weights of Littlewood and Richardson, of minors on the
    /// first k rows of the infinite matrix that use no later term.
    fn by_strips(self, order: usize, options: &Options) -> Result<Option<Decision>> {
        let wrong_minor = |rows: usize, strict: bool| {
            let options = options.clone().with_strict(strict);
            Ok(decide(&Self { rows, ..self }.view(), &options)?.0.err())
        };
        // The tallest strip holds every contiguous minor, and by Fekete those suffice if they are positive.
        let mut found = if order > 1 { wrong_minor(order, true)? } else { None };
        if found.is_some() && !options.strict {
            found =
                (2..=order).find_map(|rows| wrong_minor(rows, false).transpose()).transpose()?;
        }
        let Some((rows, cols)) = found.map(Minor::into_parts) else {
            return Ok(Some(Decision::new(None, Proof::Strips)));
        };
        // A strip reaches outside the matrix, so its minor counts only if it can be moved inside.
        let inside = self.moved_inside(&rows, &cols).or_else(|| self.moved_inside(&cols, &rows));
        Ok(inside.map(|minor| Decision::new(Some(minor), Proof::Strips)))
    }

    /// The minor with the same entries that lies in the matrix, if there is one.
    fn moved_inside(self, rows: &[usize], cols: &[usize]) -> Option<Minor> {
        let (m, n) = self.shape();
        let (first, last) = (rows[0] + cols[0], rows[rows.len() - 1] + cols[cols.len() - 1]);
        let height = rows[rows.len() - 1] - rows[0];
        let top = first.min((m - 1).checked_sub(height)?);
        (last - height - top < n).then(|| {
            Minor::of_sorted(
                rows.iter().map(|i| i - rows[0] + top).collect(),
                cols.iter().map(|j| j + rows[0] - top).collect(),
            )
        })
    }

    /// The classes of a TN matrix or a negative minor, or `None` if it takes the general test.
    pub(crate) fn classify(self, control: &Control) -> Result<Option<Result<Traits, Minor>>> {
        let (rows, cols) = self.shape();
        let ending = ending(self.terms, control)?;
        if let Some((last, order)) = self.wrong_block(ending, false) {
            return Ok(self.block(last, order).map(Err));
        }
        let Ending::Zero { term, departure } = ending else {
            let (rank, is_square) = (rows.min(cols), rows == cols);
            return Ok(Some(Ok(Traits {
                rank,
                tp: true,
                tp_power: is_square.then_some(1),
                almost_tp: is_square,
            })));
        };
        // An atom at zero counts, and so does a corner that has grown.
        let rank = term.div_ceil(2) + usize::from(departure.is_some());
        Ok((rank < rows.min(cols)).then_some(Ok(Traits { rank, ..Traits::default() })))
    }

    /// Whether a prime shows that the rank is full.
    pub(crate) fn has_full_rank(self, control: &Control) -> Result<bool> {
        let ((rows, cols), prime) = (self.shape(), primes().next().expect("there is a prime"));
        let fractions = Vec::from_iter(self.terms.iter().map(|x| prime.of_fraction(x)));
        if fractions.iter().any(|&(_, denominator)| denominator == 0) {
            return Ok(false);
        }
        let residues = Vec::from_iter(fractions.iter().map(|&(x, y)| prime.mul(x, prime.inv(y))));
        let order = shortest_recurrence(&residues, prime, control)?;
        Ok(order.min(residues.len() + 1 - order) >= rows.min(cols))
    }
}

/// The order of the shortest linear recurrence of some residues, by Berlekamp and Massey.
fn shortest_recurrence(terms: &[u64], prime: Prime, control: &Control) -> Result<usize> {
    let (mut current, mut earlier) = (vec![prime.one()], vec![prime.one()]);
    let (mut order, mut age, mut earlier_miss) = (0, 1, prime.one());
    for k in 0..terms.len() {
        control.check()?;
        let products = current.iter().zip(terms[..=k].iter().rev());
        let miss = products.fold(0, |sum, (&x, &y)| prime.add(sum, prime.mul(x, y)));
        if miss != 0 {
            let (before, factor) = (current.clone(), prime.mul(miss, prime.inv(earlier_miss)));
            current.resize(current.len().max(earlier.len() + age), 0);
            for (x, &y) in current[age..].iter_mut().zip(&earlier) {
                *x = prime.sub(*x, prime.mul(factor, y));
            }
            if 2 * order <= k {
                (order, earlier, earlier_miss, age) = (k + 1 - order, before, miss, 0);
            }
        }
        age += 1;
    }
    Ok(order)
}
