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

pub(super) struct Proposal {
    /// Largest first.
    pub(super) values: Vec<Ball>,
    /// One in each row, with entries of size at most about 1.
    pub(super) vectors: Rows,
    /// About the inverse of the matrix that has those as its columns.
    pub(super) inverse: Rows,
}

/// The rows that were exchanged, and the multiples of the first that were subtracted from those below it.
struct Step {
    rows: (usize, usize),
    multipliers: Vec<Ball>,
}

pub(super) struct Proposer<'a> {
    pub(super) bits: u32,
    pub(super) control: &'a Control,
}

fn is_zero(x: &Ball) -> bool {
    x.magnitude_bits() == i64::MIN
}

/// `x - m y`, for each pair.
fn subtract_multiple(xs: &mut [Ball], m: &Ball, ys: &[Ball]) {
    if !is_zero(m) {
        xs.iter_mut().zip(ys).for_each(|(x, y)| *x = (&*x - &(m * y)).centred());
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

    pub(super) fn propose(&self, a: &Rows, near: &[Scaled]) -> Result<Proposal> {
        let mut h = Vec::from_iter(
            a.iter().map(|row| Vec::from_iter(row.iter().cloned().map(Ball::centred))),
        );
        let steps = self.reduce(&mut h)?;
        let values = self.roots(&self.characteristic(&h)?, near)?;
        let vectors = values.par_iter().shared().map(|value| self.vector(&h, value, &steps));
        let vectors: Rows = vectors.collect::<Result<_>>()?;
        let n = vectors.len();
        let with_unit = |(i, row): (usize, &Vec<Ball>)| {
            row.iter().cloned().chain((0..n).map(|j| self.number(&u8::from(i == j)))).collect()
        };
        let inverse = self.solve(vectors.iter().enumerate().map(with_unit).collect())?;
        Ok(Proposal { values, vectors, inverse })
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
        let (mut roots, one) = (Vec::<Ball>::new(), self.number(&1));
        for start in near.iter().map(|x| self.number(x)) {
            self.control.report("refining eigenvalues", roots.len() as f64 / near.len() as f64)?;
            let mut x = start.clone();
            if !is_zero(&start) {
                x = (&x
                    + &Ball::power_of_two(false, start.magnitude_bits() - START_BITS, self.bits))
                    .centred();
            }
            for _ in (0..2 * self.bits).take_while(|_| !is_zero(&start)) {
                let (mut value, mut slope) = (self.number(&0), self.number(&0));
                for coefficient in polynomial.iter().rev() {
                    slope = (&(&slope * &x) + &value).centred();
                    value = (&(&value * &x) + coefficient).centred();
                }
                let pull = roots
                    .iter()
                    .fold(self.number(&0), |sum, root| &sum + &self.quotient(&one, &(&x - root)));
                let step = self.quotient(&value, &(&slope - &(&value * &pull)).centred());
                x = (&x - &step).centred();
                // A step upwards is rounding.
                if step.sign().is_none_or(|sign| sign.is_le())
                    || step.magnitude_bits() < start.magnitude_bits() - i64::from(self.bits)
                {
                    break;
                }
            }
            roots.push(x);
        }
        Ok(roots)
    }

    fn vector(&self, h: &Rows, value: &Ball, steps: &[Step]) -> Result<Vec<Ball>> {
        let (mut system, mut random) = (h.clone(), Random::new(self.bits.into()));
        for (i, row) in system.iter_mut().enumerate() {
            row[i] = (&row[i] - value).centred();
            row.push(self.number(&random.between(1, 1 << 30)));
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
            for row in below.iter_mut().filter(|row| !is_zero(&row[k])) {
                let multiplier = self.quotient(&row[k], &pivot_row[k]);
                subtract_multiple(&mut row[k + 1..], &multiplier, &pivot_row[k + 1..]);
            }
        }
        let solution = |col: usize| {
            let mut x = vec![self.number(&0); n];
            for i in (0..n).rev() {
                x[i] = self
                    .quotient(&(&a[i][col] - &Ball::dot(&a[i][i + 1..n], &x[i + 1..])), &a[i][i]);
            }
            self.control.check().map(|()| x)
        };
        (n..a[0].len()).into_par_iter().shared().map(solution).collect()
    }
}
