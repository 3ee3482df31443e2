//! The rank and the kernel, from eliminations modulo primes.
//!
//! The pivots modulo any prime span a nonsingular block. Each minor that borders the block is an integer,
//! once the rows are cleared of denominators, and Hadamard's inequality bounds it. So the rank is no
//! greater if it is no greater modulo primes whose product passes that bound.

use std::sync::atomic::{AtomicUsize, Ordering};

use matrix_kit::engine::linalg::clear_denominators;
use matrix_kit::engine::num::{Crt, Prime, primes, scaled_integer};
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Integer, Rational, Result};
use num_traits::{One, Zero};

use super::Part;
use super::rank_lanes::RankTest;

/// The one row that is no pivot, and all entries of a vector of the kernel.
type NullVector = (usize, Vec<Integer>);

/// A matrix as rows of integers, each over its denominator.
pub(super) struct Residues<'a> {
    rows: Vec<Vec<Integer>>,
    denominators: Vec<Integer>,
    control: &'a Control,
}

/// `L D Lᵀ` modulo a prime, with pivots on the diagonal.
struct Elimination {
    prime: Prime,
    pivots: Vec<usize>,
    /// The entries of D.
    values: Vec<u64>,
    /// Each row of L, up to its own pivot.
    multipliers: Vec<Vec<u64>>,
    /// Whether no row had to be added to another.
    is_plain: bool,
}

impl Elimination {
    /// `a` is a lower triangle.
    fn new(mut a: Vec<Vec<u64>>, prime: Prime, control: &Control) -> Result<Self> {
        let n = a.len();
        let multipliers = (0..n).map(Vec::with_capacity).collect();
        let mut state =
            Self { prime, pivots: Vec::new(), values: Vec::new(), multipliers, is_plain: true };
        let mut open = Vec::from_iter(0..n);
        loop {
            let before = open.len();
            for j in open.clone() {
                control.check()?;
                state.try_pivot(&a, j, &mut open);
            }
            if open.len() < before {
                continue;
            }
            // Every diagonal entry that is left is zero. Any other entry gives two more pivots.
            let beside = |&j: &usize| {
                let weighted = state.weighted(j);
                open.iter()
                    .find(|&&i| i > j && state.rest(&a, i, j, &weighted) != 0)
                    .map(|&i| (i, j))
            };
            let Some((i, j)) = open.iter().find_map(beside) else { return Ok(state) };
            state.add_row(&mut a, j, i);
            state.try_pivot(&a, j, &mut open);
            state.try_pivot(&a, i, &mut open);
        }
    }

    /// A row of `L D`.
    fn weighted(&self, j: usize) -> Vec<u64> {
        self.multipliers[j]
            .iter()
            .zip(&self.values)
            .map(|(&x, &value)| self.prime.mul(x, value))
            .collect()
    }

    /// An entry of the Schur complement.
    #[inline]
    fn rest(&self, a: &[Vec<u64>], i: usize, j: usize, weighted: &[u64]) -> u64 {
        self.prime
            .sub(a[i.max(j)][i.min(j)], self.prime.dot_product(&self.multipliers[i], weighted))
    }

    fn try_pivot(&mut self, a: &[Vec<u64>], j: usize, open: &mut Vec<usize>) {
        let weighted = self.weighted(j);
        let value = self.rest(a, j, j, &weighted);
        if value == 0 {
            return;
        }
        open.retain(|&i| i != j);
        let inverse = self.prime.inv(value);
        for &i in open.iter() {
            let multiplier = self.prime.mul(self.rest(a, i, j, &weighted), inverse);
            self.multipliers[i].push(multiplier);
        }
        self.pivots.push(j);
        self.values.push(value);
    }

    /// Adds one row and its column to another.
    fn add_row(&mut self, a: &mut [Vec<u64>], to: usize, from: usize) {
        let (prime, at) = (self.prime, |i: usize, j: usize| (i.max(j), i.min(j)));
        let (row, col) = at(to, from);
        let diagonal =
            prime.add(prime.add(a[to][to], a[from][from]), prime.add(a[row][col], a[row][col]));
        for k in 0..a.len() {
            let ((i, j), (p, q)) = (at(to, k), at(from, k));
            a[i][j] = prime.add(a[i][j], a[p][q]);
        }
        a[to][to] = diagonal;
        let sums = self.multipliers[to]
            .iter()
            .zip(&self.multipliers[from])
            .map(|(&x, &y)| prime.add(x, y));
        self.multipliers[to] = sums.collect();
        self.is_plain = false;
    }

    /// On the pivots, the kernel vector that is 1 in a row that is no pivot. The elimination must be plain.
    fn null_vector(&self, row: usize) -> Vec<u64> {
        let (prime, mut x) = (self.prime, self.multipliers[row].clone());
        x.iter_mut().for_each(|x| *x = prime.neg(*x));
        for (k, &pivot) in self.pivots.iter().enumerate().rev() {
            let own = x[k];
            for (x, &multiplier) in x.iter_mut().zip(&self.multipliers[pivot]) {
                *x = prime.sub(*x, prime.mul(own, multiplier));
            }
        }
        x
    }
}

/// The fraction with this residue whose two terms are below 2^30, if there is one.
fn small_fraction(residue: u64, prime: Prime) -> Option<Rational> {
    let (mut remainders, mut factors) =
        ([prime.get() as i64, prime.value(residue) as i64], [0i64, 1]);
    while remainders[1] >= 1 << 30 {
        let quotient = remainders[0] / remainders[1];
        remainders = [remainders[1], remainders[0] - quotient * remainders[1]];
        factors = [factors[1], factors[0] - quotient * factors[1]];
    }
    Rational::new(remainders[1].into(), factors[1].into()).filter(|_| factors[1].abs() < 1 << 30)
}

impl<'a> Residues<'a> {
    pub(super) fn new(part: &Part, control: &'a Control) -> Result<Self> {
        let n = part.n();
        control.afford("the exact matrix", 80 * n as u128 * n as u128)?;
        let row = |i: usize| {
            control
                .check()
                .map(|()| clear_denominators(&Vec::from_iter((0..n).map(|j| part.exact(i, j)))))
        };
        let (rows, denominators) =
            (0..n).into_par_iter().with_min_len(8).shared().map(row).collect::<Result<_>>()?;
        Ok(Self { rows, denominators, control })
    }

    /// There is none if the prime divides a denominator.
    fn eliminate(&self, prime: Prime) -> Result<Option<Elimination>> {
        let row = |(i, (row, denominator)): (usize, (&Vec<Integer>, &Integer))| {
            let residues = row[..=i].iter().map(|x| prime.of_integer(x));
            if denominator.is_one() {
                return Some(residues.collect());
            }
            let inverse =
                prime.inv(Some(prime.of_integer(denominator)).filter(|&residue| residue != 0)?);
            Some(residues.map(|x| prime.mul(x, inverse)).collect())
        };
        let triangle: Option<Vec<Vec<u64>>> =
            self.rows.iter().zip(&self.denominators).enumerate().map(row).collect();
        triangle.map(|a| Elimination::new(a, prime, self.control)).transpose()
    }

    fn first_elimination(&self) -> Result<Elimination> {
        primes()
            .find_map(|prime| self.eliminate(prime).transpose())
            .expect("some prime divides no denominator")
    }

    /// The rows of a nonsingular block, in order. Nearly always they are as many as the rank.
    pub(super) fn pivots(&self) -> Result<Vec<usize>> {
        let mut pivots = self.first_elimination()?.pivots;
        pivots.sort_unstable();
        Ok(pivots)
    }

    /// A number of bits that no minor reaches which has the rows and columns of the pivots, or borders those.
    fn minor_bits(&self, pivots: &[usize]) -> usize {
        let length = |row: &Vec<Integer>| {
            let bits = row.iter().map(Integer::bits).max().unwrap_or(0) as i64;
            // The 1 stands for the largest entry, wherever that is.
            let squares: f64 = pivots.iter().map(|&j| scaled_integer(&row[j], -bits).powi(2)).sum();
            bits as f64 + 0.5 * (squares + 1.0).log2() + 1e-6
        };
        let lengths = Vec::from_iter(self.rows.iter().map(length));
        (pivots.iter().map(|&i| lengths[i]).sum::<f64>()
            + lengths.iter().copied().fold(0.0, f64::max)) as usize
            + 1
    }

    /// The rows of a larger nonsingular block, unless it is proved that there is none.
    pub(super) fn more_pivots(&self, pivots: &[usize]) -> Result<Option<Vec<usize>>> {
        if self.rows.len() - pivots.len() <= pivots.len()
            && self
                .small_kernel()?
                .is_some_and(|kernel| kernel.len() + pivots.len() == self.rows.len())
        {
            return Ok(None);
        }
        let bits = self.minor_bits(pivots);
        if let Some(test) =
            RankTest::new(&self.rows, &self.denominators, pivots, bits, self.control)
            && pulp::Arch::new().dispatch(&test)?
        {
            return Ok(None);
        }
        let (needed, done) = (bits.div_ceil(Prime::BITS), AtomicUsize::new(0));
        let (mut primes, mut agreed) = (primes(), 0);
        while agreed < needed {
            let batch = Vec::from_iter(primes.by_ref().take(needed - agreed));
            let pivots_modulo = |&prime: &Prime| {
                self.control.report(
                    "proving the rank",
                    done.fetch_add(1, Ordering::Relaxed) as f64 / needed as f64,
                )?;
                Ok(self.eliminate(prime)?.map(|found| found.pivots))
            };
            let found: Vec<Option<Vec<usize>>> =
                batch.par_iter().shared().map(pivots_modulo).collect::<Result<_>>()?;
            for mut own in found.into_iter().flatten() {
                if own.len() > pivots.len() {
                    own.sort_unstable();
                    return Ok(Some(own));
                }
                agreed += 1;
            }
        }
        Ok(None)
    }

    /// A basis of the kernel, if one prime shows it and it is then found to be right, as for repeated rows.
    fn small_kernel(&self) -> Result<Option<Vec<NullVector>>> {
        let (found, n) = (self.first_elimination()?, self.rows.len());
        let vector = |row: usize| {
            self.control.check().ok()?;
            let mut x = vec![Rational::zero(); n];
            x[row] = Rational::one();
            for (&pivot, residue) in found.pivots.iter().zip(found.null_vector(row)) {
                x[pivot] = small_fraction(residue, found.prime)?;
            }
            let (x, _) = clear_denominators(&x);
            let support = Vec::from_iter((0..n).filter(|&j| !x[j].is_zero()));
            let is_null = |own: &Vec<Integer>| {
                support.iter().map(|&j| &own[j] * &x[j]).sum::<Integer>().is_zero()
            };
            self.rows.iter().all(is_null).then_some((row, x))
        };
        let others = (0..n).filter(|row| !found.pivots.contains(row));
        Ok(found.is_plain.then(|| others.map(vector).collect()).flatten())
    }

    /// For each row after a positive definite block of the whole rank, the kernel vector on that block and
    /// that row. By Cramer's rule its entries are minors.
    pub(super) fn kernel(&self, rank: usize) -> Result<Vec<Vec<Integer>>> {
        let (n, pivots) = (self.rows.len(), Vec::from_iter(0..rank));
        if let Some(small) = self.small_kernel()?
            && small.iter().map(|(row, _)| *row).eq(rank..n)
        {
            return Ok(small.into_iter().map(|(_, x)| x).collect());
        }
        let needed = (self.minor_bits(&pivots) + 1).div_ceil(Prime::BITS);
        self.control.afford("the kernel", 16 * needed as u128 * (n - rank) as u128 * n as u128)?;
        let minors = |&prime: &Prime| {
            let Some(found) =
                self.eliminate(prime)?.filter(|found| found.is_plain && found.pivots == pivots)
            else {
                return Ok(None);
            };
            let factors = found
                .values
                .iter()
                .copied()
                .chain(self.denominators[..rank].iter().map(|x| prime.of_integer(x)));
            let determinant = factors.fold(prime.one(), |product, x| prime.mul(product, x));
            let vector = |row: usize| {
                let scaled = found.null_vector(row).into_iter().map(|x| prime.mul(x, determinant));
                Vec::from_iter(scaled.chain([determinant]))
            };
            Ok(Some((prime, Vec::from_iter((rank..n).map(vector)))))
        };
        let (mut primes, mut images) = (primes(), Vec::new());
        while images.len() < needed {
            self.control.report("finding the kernel", 0.0)?;
            let batch = Vec::from_iter(primes.by_ref().take(needed - images.len()));
            images.extend(
                batch
                    .par_iter()
                    .shared()
                    .map(minors)
                    .collect::<Result<Vec<_>>>()?
                    .into_iter()
                    .flatten(),
            );
        }
        let crt = Crt::new(images.iter().map(|(prime, _)| *prime));
        let vector = |k: usize| {
            self.control.check()?;
            let lift = |place: usize| crt.lift(images.iter().map(|(_, vectors)| vectors[k][place]));
            let mut x: Vec<Integer> = (0..rank).into_par_iter().shared().map(lift).collect();
            x.resize(n, Integer::zero());
            x[rank + k] = lift(rank);
            Ok(x)
        };
        (0..n - rank).map(vector).collect()
    }
}
