//! The elimination of one front in doubles, on faer's matrix product.
//!
//! A pivot needs the whole of its row, so the recursion is on rows: factor the upper half, apply it
//! to the lower half, and factor that. All terms of every sum have one sign.
//!
//! Rounding: a pivot is within 2 roundings of its row's sum. In a strip, a multiplier adds 4 to the
//! error of the one before: an inverse, two products and a sum. A matrix product with d terms adds
//! d + 1 in any order, and each pivot takes part in at most `log2(p / STRIP) + 2` products, in all
//! but the last as half of a block. That is under `8 + log2 p` roundings for each of p pivots.
//! It holds while no inverse, multiplier or product is subnormal, and else the front is refused.

use std::ops::Range;

use faer::linalg::matmul::matmul;
use faer::reborrow::ReborrowMut;
use faer::{Accum, MatMut, MatRef, Par};
use matrix_kit::Control;
use matrix_kit::engine::parallel::prelude::*;

use super::front::{Entry, Pivoting, Shape, Stop};

/// This many pivots are applied in plain loops.
const STRIP: usize = 8;

/// A front with no more rows than this needs no matrix product.
const SMALL_FRONT: usize = 20;

/// Rows are shared among the threads from this many multiplications on. How they are cut depends on
/// the sizes alone, so the result is the same with any number of threads.
const PARALLEL_OPERATIONS: usize = 1 << 21;

/// No multiplier and no product may be smaller than this, so that none loses digits to underflow.
const LEAST: f64 = 1e-305;

impl Entry for f64 {
    #[inline]
    fn add(&mut self, other: &Self) {
        *self += other;
    }

    fn eliminate(
        front: &mut [f64],
        shape: Shape,
        pivoting: Pivoting,
        control: &Control,
    ) -> Result<(), Stop> {
        let kernel = Kernel { width: shape.width(), pivoting, control };
        let mut least = Least { multiplier: f64::INFINITY, entry: f64::INFINITY };
        let outcome = if shape.rows() <= SMALL_FRONT {
            kernel.factor_plainly(front, 0..shape.pivots, &mut least)
        } else {
            let (upper, lower) = front.split_at_mut(shape.pivots * kernel.width);
            kernel.factor(upper, 0..shape.pivots, &mut least).map(|()| {
                least.note_multiplier(kernel.apply(upper, 0..shape.pivots, lower));
            })
        };
        // An underflow can make a pivot vanish, so it counts before that does.
        if least.multiplier < LEAST || least.multiplier * least.entry < LEAST {
            return Err(Stop::OutOfRange);
        }
        outcome
    }
}

/// The least sizes of a multiplier, and of an entry of U, that should not be zero.
struct Least {
    multiplier: f64,
    entry: f64,
}

impl Least {
    fn note_multiplier(&mut self, size: f64) {
        self.multiplier = lesser(self.multiplier, size);
    }
}

/// Unlike [`f64::min`], this is one instruction.
#[inline(always)]
fn lesser(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

/// The size of a multiplier, unless the entry that it clears is zero.
#[inline(always)]
fn size_unless_zero(entry: f64, multiplier: f64) -> f64 {
    if entry == 0.0 { f64::INFINITY } else { -multiplier }
}

struct Kernel<'a> {
    width: usize,
    pivoting: Pivoting,
    control: &'a Control,
}

impl Kernel<'_> {
    /// Factors the rows of these pivots, to which all earlier pivots have been applied.
    fn factor(
        &self,
        rows: &mut [f64],
        pivots: Range<usize>,
        least: &mut Least,
    ) -> Result<(), Stop> {
        if pivots.len() <= STRIP {
            return self.factor_plainly(rows, pivots, least);
        } else if pivots.len() > 16 * STRIP {
            self.control.check()?;
        }
        let middle = middle_of(&pivots);
        let (upper, lower) = rows.split_at_mut((middle - pivots.start) * self.width);
        self.factor(upper, pivots.start..middle, least)?;
        least.note_multiplier(self.apply(upper, pivots.start..middle, lower));
        self.factor(lower, middle..pivots.end, least)
    }

    /// The same, one pivot at a time. More rows may follow those of the pivots.
    fn factor_plainly(
        &self,
        rows: &mut [f64],
        pivots: Range<usize>,
        least: &mut Least,
    ) -> Result<(), Stop> {
        for (done, k) in pivots.enumerate() {
            let (pivot_row, later_rows) = rows[done * self.width..].split_at_mut(self.width);
            let (sum, least_entry) = sum_and_least(&pivot_row[k + 1..]);
            least.entry = lesser(least.entry, least_entry);
            if self.pivoting == Pivoting::RowSum {
                pivot_row[k] = -sum;
            }
            // An overflow reaches the rest of its row, or its diagonal.
            if !(sum + pivot_row[k]).is_finite() {
                return Err(Stop::OutOfRange);
            } else if pivot_row[k] >= 0.0 {
                return Err(Stop::Singular);
            }
            // Above 2^1022 the reciprocal is subnormal, and is off by up to four roundings. Every pivot
            // passes here before `find_strip` takes the same reciprocal.
            let inverse = pivot_row[k].recip();
            if !inverse.is_normal() {
                return Err(Stop::OutOfRange);
            }
            for row in later_rows.chunks_exact_mut(self.width).filter(|row| row[k] != 0.0) {
                let multiplier = row[k] * inverse;
                least.note_multiplier(-multiplier);
                row[k] = multiplier;
                for (x, u) in row[k + 1..].iter_mut().zip(&pivot_row[k + 1..]) {
                    *x -= multiplier * u;
                }
            }
        }
        Ok(())
    }

    /// Applies the factored rows of some pivots to later rows. Returns the least multiplier.
    fn apply(&self, factored: &[f64], pivots: Range<usize>, rows: &mut [f64]) -> f64 {
        let apply_to = |rows: &mut [f64]| {
            let least = self.find_multipliers(factored, pivots.clone(), rows);
            self.subtract_product(factored, pivots.clone(), rows, self.width);
            least
        };
        let count = rows.len() / self.width;
        if count == 0 {
            return f64::INFINITY;
        } else if count * pivots.len() * (self.width - pivots.start) < PARALLEL_OPERATIONS {
            return apply_to(rows);
        }
        let bands = (count / 256).next_power_of_two().max(2);
        let bands = rows.par_chunks_mut(count.div_ceil(bands) * self.width).shared();
        bands.map(apply_to).reduce(|| f64::INFINITY, lesser)
    }

    /// Solves for the multipliers, in the columns of the pivots. Returns the least.
    fn find_multipliers(&self, factored: &[f64], pivots: Range<usize>, rows: &mut [f64]) -> f64 {
        if pivots.len() <= STRIP {
            return self.find_strip(factored, pivots, rows);
        }
        let middle = middle_of(&pivots);
        let (upper, lower) = factored.split_at((middle - pivots.start) * self.width);
        let least = self.find_multipliers(upper, pivots.start..middle, rows);
        self.subtract_product(upper, pivots.start..middle, rows, pivots.end);
        lesser(least, self.find_multipliers(lower, middle..pivots.end, rows))
    }

    fn find_strip(&self, factored: &[f64], pivots: Range<usize>, rows: &mut [f64]) -> f64 {
        // The triangle is padded with zeros, so that the loops below have a fixed length.
        let mut triangle = [[0.0; STRIP]; STRIP];
        let mut inverses = [0.0; STRIP];
        for (k, row) in factored.chunks_exact(self.width).enumerate() {
            triangle[k][..pivots.len()].copy_from_slice(&row[pivots.clone()]);
            inverses[k] = triangle[k][k].recip();
        }
        let mut least = [f64::INFINITY; STRIP];
        let mut solve = |x: &mut [f64; STRIP]| {
            for k in 0..STRIP {
                let multiplier = x[k] * inverses[k];
                least[k] = lesser(least[k], size_unless_zero(x[k], multiplier));
                x[k] = multiplier;
                for j in k + 1..STRIP {
                    x[j] -= multiplier * triangle[k][j];
                }
            }
        };
        for row in rows.chunks_exact_mut(self.width) {
            let own = &mut row[pivots.clone()];
            if let Ok(whole) = own.try_into() {
                solve(whole);
            } else {
                let mut padded = std::array::from_fn(|k| own.get(k).copied().unwrap_or(0.0));
                solve(&mut padded);
                own.copy_from_slice(&padded[..pivots.len()]);
            }
        }
        least.into_iter().fold(f64::INFINITY, lesser)
    }

    /// Subtracts the multipliers times the factored rows, in the columns after the pivots up to `end`.
    fn subtract_product(
        &self,
        factored: &[f64],
        pivots: Range<usize>,
        rows: &mut [f64],
        end: usize,
    ) {
        let (count, cols) = (rows.len() / self.width, end - pivots.end);
        let upper = MatRef::from_row_major_slice(factored, pivots.len(), self.width);
        let mut rows = MatMut::from_row_major_slice_mut(rows, count, self.width);
        let (left, right) = rows.rb_mut().split_at_col_mut(pivots.end);
        // faer is fastest on columns, which these transposes are.
        matmul(
            right.subcols_mut(0, cols).transpose_mut(),
            Accum::Add,
            upper.subcols(pivots.end, cols).transpose(),
            left.as_ref().subcols(pivots.start, pivots.len()).transpose(),
            -1.0,
            Par::Seq,
        );
    }
}

/// Cuts about in half, after a whole number of strips.
fn middle_of(pivots: &Range<usize>) -> usize {
    pivots.start + (pivots.len() / 2).next_multiple_of(STRIP)
}

/// The sum of nonnegative terms within two roundings, and the least that is not zero.
fn sum_and_least(terms: &[f64]) -> (f64, f64) {
    const LANES: usize = 4;
    // Knuth's sum of two, which also gives what the rounding lost.
    let add = |sum: &mut f64, lost: &mut f64, term: f64| {
        let next = *sum + term;
        let taken = next - *sum;
        *lost += (*sum - (next - taken)) + (term - taken);
        *sum = next;
    };
    let nonzero = |term: f64| if term == 0.0 { f64::INFINITY } else { term };
    let (mut sums, mut lost, mut least) = ([0.0; LANES], [0.0; LANES], [f64::INFINITY; LANES]);
    let (chunks, rest) = terms.as_chunks::<LANES>();
    for chunk in chunks {
        for lane in 0..LANES {
            add(&mut sums[lane], &mut lost[lane], chunk[lane]);
            least[lane] = lesser(least[lane], nonzero(chunk[lane]));
        }
    }
    let (mut sum, mut lost) = (0.0, lost.iter().sum());
    for &term in sums.iter().chain(rest) {
        add(&mut sum, &mut lost, term);
    }
    let least = rest.iter().map(|&term| nonzero(term)).chain(least).fold(f64::INFINITY, lesser);
    (sum + lost, least)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Eliminates one pivot of this size, with rows below it whose multipliers are -1/2.
    fn eliminate(pivot: f64, below: usize) -> Result<(), Stop> {
        let shape = Shape { pivots: 1, below };
        let mut front = vec![0.0; shape.len()];
        front[1] = pivot;
        for row in front.chunks_exact_mut(shape.width()).skip(1) {
            row[0] = pivot / 2.0;
        }
        f64::eliminate(&mut front, shape, Pivoting::RowSum, &Control::new())
    }

    #[test]
    fn a_pivot_with_a_subnormal_reciprocal_is_out_of_range() {
        let largest = f64::MIN_POSITIVE.recip();
        for below in [1, 2 * SMALL_FRONT] {
            assert!(eliminate(largest, below).is_ok());
            for pivot in [1.001 * largest, 1.7e308] {
                assert!(matches!(eliminate(pivot, below), Err(Stop::OutOfRange)), "{pivot:e}");
            }
        }
    }
}
