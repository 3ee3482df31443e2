//! Cholesky's method in integers, with signs: `2^(2p) A + shift I = L S Lᵀ + E`.
//!
//! Every sum is exact, so an entry of E comes from one division or root alone. It is at most the pivot
//! `l_jj` off the diagonal and twice that on it, and 1 more from rounding A. No error is carried on.

use matrix_kit::engine::num::scaled_integer;
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Error, Integer, Rational, Result};
use num_traits::{One, Zero};

use super::part::Scaled;
use super::shift::{Breakdown, Shift};

/// The bits of a digit. A column of a product can then take 2^19 terms.
const BITS: usize = 54;
const MOST_TERMS: usize = 1 << 18;

/// The rows that are extended side by side.
const BAND: usize = 32;

/// Integers in planes: the lowest digit of each, then the next of each, and so on. A digit has the sign
/// of its integer.
#[derive(Clone, Default)]
struct Planes {
    planes: Vec<Vec<i64>>,
    len: usize,
}

impl Planes {
    fn push(&mut self, x: &Integer) {
        let (limbs, sign) = (x.limbs(), x.sign() as i64);
        self.planes.resize(self.planes.len().max(x.bits().div_ceil(BITS)), Vec::new());
        for (k, plane) in self.planes.iter_mut().enumerate() {
            let limb = |index: usize| u128::from(limbs.get(index).copied().unwrap_or(0));
            let window = (limb(k * BITS / 64 + 1) << 64 | limb(k * BITS / 64)) >> (k * BITS % 64);
            plane.resize(self.len, 0);
            plane.push(sign * (window as i64 & ((1 << BITS) - 1)));
        }
        self.len += 1;
    }

    fn get(&self, k: usize) -> Integer {
        self.planes
            .iter()
            .rfold(Integer::zero(), |high, plane| (&high << BITS) + Integer::from(plane[k]))
    }

    /// The sum of the products, from place `from` to the end of the shorter list.
    fn dot(&self, other: &Self, from: usize) -> Integer {
        let mut total = Integer::zero();
        for column in (0..(self.planes.len() + other.planes.len()).saturating_sub(1)).rev() {
            let mut sum = 0i128;
            for (k, ours) in self.planes.iter().enumerate().take(column + 1) {
                if let Some(theirs) = other.planes.get(column - k) {
                    let products = ours[from..].iter().zip(&theirs[from..]);
                    sum += products.map(|(&x, &y)| i128::from(x) * i128::from(y)).sum::<i128>();
                }
            }
            total = (&total << BITS) + Integer::from(sum);
        }
        total
    }
}

/// A finished row of `L S`, without its diagonal, and that entry of L.
struct Pivot {
    signed: Planes,
    root: Integer,
    is_negative: bool,
}

impl Pivot {
    /// Appends to a row of L the entry in this column, from that of the matrix.
    fn extend(&self, row: &mut Planes, from: usize, entry: Integer) {
        let quotient = (entry - row.dot(&self.signed, from)) / &self.root;
        row.push(&if self.is_negative { -quotient } else { quotient });
    }
}

pub(super) struct Factor {
    pivots: Vec<Pivot>,
    /// The p of the module's formula.
    pub(super) bits: usize,
}

impl Factor {
    /// The precision that keeps the factor of a semidefinite scaled matrix within so many digits.
    pub(super) fn bits_for(digits: usize) -> usize {
        BITS * digits - 2
    }

    /// The shift that covers E in that case, where no pivot passes `2^(p + 1)` by much.
    pub(super) fn margin(n: usize, bits: usize) -> Integer {
        &Integer::from(n + 2) << (bits + 2)
    }

    /// With `stops`, it ends after the first negative pivot. A pivot of zero counts as -1.
    pub(super) fn new(
        a: &Scaled,
        bits: usize,
        shift: &Integer,
        stops: bool,
        control: &Control,
    ) -> Result<Self> {
        let (n, mut pivots) = (a.n(), Vec::<Pivot>::new());
        control.afford("the factor", n as u128 * n as u128 * (8 + bits as u128 / 6))?;
        for first in (0..n).step_by(BAND) {
            control.report("factoring in high precision", (first as f64 / n as f64).powi(3))?;
            let start = |i: usize| {
                let mut row = Planes::default();
                for (j, pivot) in pivots.iter().enumerate() {
                    pivot.extend(&mut row, 0, a.fixed(i, j, 2 * bits));
                }
                control.check().map(|()| row)
            };
            let rows: Vec<Planes> = (first..n.min(first + BAND))
                .into_par_iter()
                .shared()
                .map(start)
                .collect::<Result<_>>()?;
            for (i, mut row) in (first..).zip(rows) {
                control.check()?;
                for (j, pivot) in pivots.iter().enumerate().skip(first) {
                    pivot.extend(&mut row, 0, a.fixed(i, j, 2 * bits));
                }
                if row.planes.len() * n > MOST_TERMS {
                    return Err(Error::TooLarge { what: "the precision", bytes: u128::MAX });
                }
                let mut signed = row.clone();
                for (j, _) in pivots.iter().enumerate().filter(|(_, pivot)| pivot.is_negative) {
                    signed.planes.iter_mut().for_each(|plane| plane[j] = -plane[j]);
                }
                let rest = a.fixed(i, i, 2 * bits) + shift - row.dot(&signed, 0);
                let is_negative = rest.sign().is_le();
                pivots.push(Pivot {
                    signed,
                    root: rest.floor_sqrt().max(Integer::one()),
                    is_negative,
                });
                if is_negative && stops {
                    return Ok(Self { pivots, bits });
                }
            }
        }
        Ok(Self { pivots, bits })
    }

    pub(super) fn negatives(&self) -> usize {
        self.pivots.iter().filter(|pivot| pivot.is_negative).count()
    }

    /// A bound on the sum of the sizes in a row of E.
    pub(super) fn error(&self) -> Integer {
        let greatest =
            self.pivots.iter().map(|pivot| &pivot.root).max().cloned().unwrap_or_default();
        (greatest + Integer::one()) * Integer::from(self.pivots.len() + 1)
    }

    /// An entry of L, if no earlier pivot is negative.
    pub(super) fn entry(&self, i: usize, j: usize) -> Integer {
        match j.cmp(&i) {
            std::cmp::Ordering::Less => self.pivots[i].signed.get(j),
            std::cmp::Ordering::Equal => self.pivots[i].root.clone(),
            std::cmp::Ordering::Greater => Integer::zero(),
        }
    }
}

pub(super) fn factor(
    a: &Scaled,
    digits: usize,
    shift: Shift,
    control: &Control,
) -> Result<Option<Box<dyn Breakdown>>> {
    let bits = Factor::bits_for(digits);
    let margin = Factor::margin(a.n(), bits);
    // Twice the margin leaves a direction room for its own rounding.
    let shift = if shift == Shift::Down { -margin } else { &margin << 1 };
    let factor = Factor::new(a, bits, &shift, true, control)?;
    Ok(if factor.negatives() > 0 { Some(Box::new(factor)) } else { None })
}

impl Breakdown for Factor {
    fn rows(&self) -> Vec<usize> {
        (0..self.pivots.len()).collect()
    }

    fn direction(&self) -> Result<Option<Vec<Rational>>> {
        let last = self.pivots.len() - 1;
        let mut x = vec![Integer::zero(); last + 1];
        x[last] = &Integer::one() << self.bits;
        for j in (0..last).rev() {
            let sum: Integer = (j + 1..=last).map(|i| self.entry(i, j) * &x[i]).sum();
            x[j] = -sum / &self.pivots[j].root;
        }
        Ok(Some(x.into_iter().map(Rational::from).collect()))
    }

    /// The squares in column i of L⁻¹, with their signs, sum to entry (i, i) of the inverse. That is
    /// negative just if the matrix is positive definite without row i.
    fn spareness(&self) -> Option<Vec<f64>> {
        let (last, earlier) = self.pivots.split_last()?;
        let spareness = |i: usize| {
            let mut column = Planes { planes: Vec::new(), len: i };
            for (j, pivot) in earlier.iter().enumerate().skip(i) {
                pivot.extend(&mut column, i, &Integer::from(i == j) << (2 * self.bits));
            }
            let positive = column.dot(&column, i);
            last.extend(&mut column, i, Integer::zero());
            let (negative, scale) = (column.get(earlier.len()).pow(2), -(positive.bits() as i64));
            1.0 - scaled_integer(&negative, scale) / scaled_integer(&positive, scale)
        };
        Some((0..earlier.len()).into_par_iter().shared().map(spareness).collect())
    }
}
