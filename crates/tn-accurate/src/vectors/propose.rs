//! Eigenvectors in long numbers, which are balls without their radii. No bound rests on this file.
//!
//! The matrix is reduced to Hessenberg form. Newton's method refines each eigenvalue on its characteristic
//! polynomial, and one step of inverse iteration then gives the vector.

use matrix_kit::engine::num::Random;
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Ball, Control, Exact, Result};

use crate::Scaled;

pub(super) type Rows = Vec<Vec<Ball>>;

/// A double lies within 2 to minus this power of its eigenvalue, relatively, with room to spare.
const START_BITS: i64 = 30;

/// The precision of what need only be roughly right.
const ROUGH_BITS: u32 = 62;

pub(super) struct Proposal {
    /// Largest first.
    pub(super) values: Vec<Ball>,
    /// One in each row, with entries of size at most about 1.
    pub(super) vectors: Rows,
    /// The precision of each.
    pub(super) bits: Vec<u32>,
    /// About the inverse of the matrix that has those as its columns.
    pub(super) inverse: Rows,
    pub(super) inverse_bits: u32,
}

/// The rows that were exchanged, and the multiples of the first that were subtracted from those below it.
struct Step {
    rows: (usize, usize),
    multipliers: Vec<Ball>,
}

#[derive(Clone, Copy)]
pub(super) struct Proposer<'a> {
    pub(super) bits: u32,
    pub(super) control: &'a Control,
}

fn is_zero(x: &Ball) -> bool {
    x.magnitude_bits() == i64::MIN
}

/// `x - m y`, for each pair.
fn subtract_multiple(xs: &mut [Ball], m: &Ball, ys: &[Ball]) {
    let mut spare = Vec::new();
    for (x, y) in xs.iter_mut().zip(ys).take_while(|_| !is_zero(m)) {
        x.subtract_product(m, y, &mut spare);
        x.centre();
    }
}

fn largest_in_column(a: &Rows, first_row: usize, col: usize) -> usize {
    (first_row..a.len()).max_by_key(|&i| a[i][col].magnitude_bits()).unwrap_or(first_row)
}

impl Proposer<'_> {
    fn number(&self, x: &impl Exact) -> Ball {
        Ball::new(x, self.bits).expect("it is finite").centred()
    }

    /// It is zero for a zero divisor.
    fn quotient(&self, x: &Ball, y: &Ball) -> Ball {
        x.checked_div(y).map_or_else(|| self.number(&0), Ball::centred)
    }

    /// `spared` says how many bits each vector can do without. With none, the inverse gets them all too.
    pub(super) fn propose(
        &self,
        a: &Rows,
        near: &[Scaled],
        spared: Option<&[u32]>,
    ) -> Result<Proposal> {
        let mut h = Vec::from_iter(
            a.iter().map(|row| Vec::from_iter(row.iter().cloned().map(Ball::centred))),
        );
        let steps = self.reduce(&mut h)?;
        let values = self.roots(&self.characteristic(&h)?, near)?;
        let n = values.len();
        let bits = Vec::from_iter((0..n).map(|k| self.bits - spared.map_or(0, |spared| spared[k])));
        let vector = |k: usize| Self { bits: bits[k], ..*self }.vector(&h, &values[k], &steps);
        let vectors: Rows =
            (0..n).into_par_iter().with_max_len(1).shared().map(vector).collect::<Result<_>>()?;
        let rough = Self { bits: spared.map_or(self.bits, |_| ROUGH_BITS), ..*self };
        let with_unit = |(i, row): (usize, &Vec<Ball>)| {
            let unit = (0..n).map(|j| rough.number(&u8::from(i == j)));
            row.iter().map(|x| x.approximation(rough.bits)).chain(unit).collect()
        };
        let inverse = rough.solve(vectors.iter().enumerate().map(with_unit).collect())?;
        Ok(Proposal { values, vectors, bits, inverse, inverse_bits: rough.bits })
    }

    /// To Hessenberg form, by Gauss's steps as similarities.
    fn reduce(&self, h: &mut Rows) -> Result<Vec<Step>> {
        let mut steps = Vec::new();
        for k in 1..h.len().saturating_sub(1) {
            self.control.report("reducing the matrix", k as f64 / h.len() as f64)?;
            let found = largest_in_column(h, k, k - 1);
            h.swap(k, found);
            h.iter_mut().for_each(|row| row.swap(k, found));
            let (pivot_row, below) = h[k..].split_first_mut().expect("k is a row");
            let eliminate = |row: &mut Vec<Ball>| {
                let multiplier = self.quotient(&row[k - 1], &pivot_row[k - 1]);
                row[k - 1] = self.number(&0);
                subtract_multiple(&mut row[k..], &multiplier, &pivot_row[k..]);
                multiplier
            };
            let multipliers: Vec<Ball> = below.par_iter_mut().shared().map(eliminate).collect();
            let add = |row: &mut Vec<Ball>| {
                row[k] = (&row[k] + &Ball::dot(&multipliers, &row[k + 1..])).centred()
            };
            h.par_iter_mut().shared().for_each(add);
            steps.push(Step { rows: (k, found), multipliers });
        }
        Ok(steps)
    }

    /// From the constant term up, by the recurrence of the leading minors.
    fn characteristic(&self, h: &Rows) -> Result<Vec<Ball>> {
        let mut leading = vec![vec![self.number(&1)]];
        for k in 0..h.len() {
            self.control.check()?;
            let (mut next, mut below) =
                ([&[self.number(&0)], &leading[k][..]].concat(), self.number(&1));
            for i in (0..=k).rev() {
                subtract_multiple(&mut next, &(&below * &h[i][k]).centred(), &leading[i]);
                below = (&below * &h[i][i.saturating_sub(1)]).centred();
            }
            leading.push(next);
        }
        Ok(leading.swap_remove(h.len()))
    }

    /// From above, Newton's method falls to the largest root that is left, if all are real. Maehly's term divides
    /// out those that are found.
    fn roots(&self, polynomial: &[Ball], near: &[Scaled]) -> Result<Vec<Ball>> {
        let (mut roots, rough) = (Vec::<Ball>::new(), Self { bits: ROUGH_BITS, ..*self });
        let (zero, one) = (rough.number(&0), rough.number(&1));
        for start in near.iter().map(|x| self.number(x)) {
            self.control.report("refining eigenvalues", roots.len() as f64 / near.len() as f64)?;
            let (mut x, mut last_size) = (start.clone(), i64::MAX);
            if !is_zero(&start) {
                x = (&x
                    + &Ball::power_of_two(false, start.magnitude_bits() - START_BITS, self.bits))
                    .centred();
            }
            for _ in (0..2 * self.bits).take_while(|_| !is_zero(&start)) {
                let (mut value, mut slope) = (self.number(&0), self.number(&0));
                let (minus_x, mut spare) = (-&x, Vec::new());
                for coefficient in polynomial.iter().rev() {
                    let mut next = coefficient.clone();
                    next.subtract_product(&value, &minus_x, &mut spare);
                    value.subtract_product(&slope, &minus_x, &mut spare);
                    (slope, value) = (value.centred(), next.centred());
                }
                let inverse =
                    |root: &Ball| rough.quotient(&one, &(&x - root).approximation(ROUGH_BITS));
                let pull =
                    roots.iter().fold(zero.clone(), |sum, root| &sum + &inverse(root)).centred();
                let step = self.quotient(&value, &(&slope - &(&value * &pull)).centred());
                x = (&x - &step).centred();
                // A step upwards that does not shrink is rounding. After a tiny one the error is about its square.
                let (size, tiny) =
                    (step.magnitude_bits(), start.magnitude_bits() - i64::from(self.bits / 8 * 5));
                if size < tiny || size >= last_size && step.sign().is_some_and(|sign| sign.is_lt())
                {
                    break;
                }
                last_size = size;
            }
            roots.push(x);
        }
        Ok(roots)
    }

    fn vector(&self, h: &Rows, value: &Ball, steps: &[Step]) -> Result<Vec<Ball>> {
        let (mut system, mut random) = (Rows::new(), Random::new(self.bits.into()));
        for (i, row) in h.iter().enumerate() {
            let entry = |(j, x): (usize, &Ball)| {
                if i == j {
                    (x - value).approximation(self.bits)
                } else {
                    x.approximation(self.bits)
                }
            };
            let side = self.number(&random.between(1, 1 << 30));
            system.push(row.iter().enumerate().map(entry).chain([side]).collect());
        }
        let mut x = self.solve(system)?.swap_remove(0);
        for Step { rows: (k, found), multipliers } in steps.iter().rev() {
            let own = -&x[*k];
            subtract_multiple(&mut x[k + 1..], &own, multipliers);
            x.swap(*k, *found);
        }
        let size = x.iter().map(Ball::magnitude_bits).max().unwrap_or(0).max(i64::MIN / 4);
        let scale = Ball::power_of_two(false, -size, self.bits);
        Ok(x.iter().map(|entry| (entry * &scale).centred()).collect())
    }

    /// The solution for each column after the square part. A pivot that vanishes becomes tiny.
    fn solve(&self, mut a: Rows) -> Result<Rows> {
        let n = a.len();
        let least = a
            .iter()
            .flat_map(|row| &row[..n])
            .filter(|x| !is_zero(x))
            .map(Ball::magnitude_bits)
            .min();
        for k in 0..n {
            self.control.check()?;
            let found = largest_in_column(&a, k, k);
            a.swap(k, found);
            let (pivot_row, below) = a[k..].split_first_mut().expect("k is a row");
            if is_zero(&pivot_row[k]) {
                pivot_row[k] = Ball::power_of_two(
                    false,
                    least.unwrap_or(0) - 2 * i64::from(self.bits),
                    self.bits,
                );
            }
            let eliminate = |row: &mut Vec<Ball>| {
                if !is_zero(&row[k]) {
                    let multiplier = self.quotient(&row[k], &pivot_row[k]);
                    subtract_multiple(&mut row[k + 1..], &multiplier, &pivot_row[k + 1..]);
                }
            };
            // A system with one right side is of Hessenberg form, and is one of many.
            let least_rows = if pivot_row.len() == n + 1 { n } else { 4 };
            below.par_iter_mut().with_min_len(least_rows).shared().for_each(eliminate);
        }
        let solution = |col: usize| {
            let mut x = vec![self.number(&0); n];
            for i in (0..n).rev() {
                x[i] = self
                    .quotient(&a[i][col].clone().minus_dot(&a[i][i + 1..n], &x[i + 1..]), &a[i][i]);
            }
            self.control.check().map(|()| x)
        };
        (n..a[0].len()).into_par_iter().shared().map(solution).collect()
    }
}
