//! Solving with the factors. With a nonnegative right side, nothing here cancels.

use matrix_kit::engine::num::{Real, Wide};

use super::Plan;
use super::front::{Shape, Unbounded};

/// A stored number of the factors, which acts on numbers of type R.
pub(super) trait Coefficient<R> {
    fn is_zero(&self) -> bool;
    fn times(&self, x: &R) -> R;
    fn divide(&self, x: &R) -> R;
}

impl<R: Real> Coefficient<R> for f64 {
    #[inline(always)]
    fn is_zero(&self) -> bool {
        *self == 0.0
    }

    #[inline(always)]
    fn times(&self, x: &R) -> R {
        x.times(&R::of_wide(Wide::from(*self), 0))
    }

    #[inline(always)]
    fn divide(&self, x: &R) -> R {
        x.over(&R::of_wide(Wide::from(*self), 0))
    }
}

impl<R: Real> Coefficient<R> for Unbounded<R> {
    #[inline(always)]
    fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    #[inline(always)]
    fn times(&self, x: &R) -> R {
        x.times(&self.0)
    }

    #[inline(always)]
    fn divide(&self, x: &R) -> R {
        x.over(&self.0)
    }
}

/// The multipliers in a row of an eliminated front, from column 0 on.
fn lower<T>(block: &[T], shape: Shape, row: usize) -> &[T] {
    match row.checked_sub(shape.pivots) {
        None => &block[row * shape.width()..][..row],
        Some(below) => &block[shape.pivots * (shape.width() + below)..][..shape.pivots],
    }
}

/// The diagonal entry of U in a row, and those after it.
fn upper<T>(block: &[T], shape: Shape, row: usize) -> (&T, &[T]) {
    let entries = &block[row * shape.width()..][..shape.rows()];
    (&entries[row], &entries[row + 1..])
}

#[inline(always)]
fn dot<R: Real, T: Coefficient<R>>(coefficients: &[T], x: &[R]) -> R {
    let terms = coefficients.iter().zip(x).filter(|(c, _)| !c.is_zero());
    terms.fold(R::default(), |sum, (c, x)| sum.plus(&c.times(x)))
}

#[inline(always)]
fn subtract_multiple<R: Real, T: Coefficient<R>>(x: &mut [R], coefficients: &[T], factor: &R) {
    if !factor.is_zero() {
        for (x, c) in x.iter_mut().zip(coefficients).filter(|(_, c)| !c.is_zero()) {
            *x = x.minus(&c.times(factor));
        }
    }
}

/// Lets `step` work on the entries of x in each of these fronts, unless they are all zero.
fn sweep<R: Real, T>(
    plan: &Plan,
    blocks: &[Vec<T>],
    numbers: impl Iterator<Item = usize>,
    x: &mut [R],
    step: impl Fn(&[T], Shape, &mut [R]),
) {
    let mut local = Vec::new();
    for number in numbers {
        let front = &plan.fronts[number];
        local.extend(plan.positions(front).map(|p| std::mem::take(&mut x[p])));
        if !local.iter().all(R::is_zero) {
            step(&blocks[number], front.shape, &mut local);
        }
        for (p, value) in plan.positions(front).zip(local.drain(..)) {
            x[p] = value;
        }
    }
}

/// Replaces b, in the order of the positions, by the x with `L U x = b`.
pub(super) fn solve<R: Real, T: Coefficient<R>>(plan: &Plan, blocks: &[Vec<T>], x: &mut [R]) {
    sweep(plan, blocks, 0..blocks.len(), x, |block, shape, x| {
        for i in 1..shape.rows() {
            x[i] = x[i].minus(&dot(lower(block, shape, i), x));
        }
    });
    sweep(plan, blocks, (0..blocks.len()).rev(), x, |block, shape, x| {
        for k in (0..shape.pivots).rev() {
            let (diagonal, rest) = upper(block, shape, k);
            x[k] = diagonal.divide(&x[k].minus(&dot(rest, &x[k + 1..])));
        }
    });
}

/// The same for the transpose of `L U`.
pub(super) fn solve_transposed<R: Real, T: Coefficient<R>>(
    plan: &Plan,
    blocks: &[Vec<T>],
    x: &mut [R],
) {
    sweep(plan, blocks, 0..blocks.len(), x, |block, shape, x| {
        for k in 0..shape.pivots {
            let (diagonal, rest) = upper(block, shape, k);
            x[k] = diagonal.divide(&x[k]);
            let (done, later) = x.split_at_mut(k + 1);
            subtract_multiple(later, rest, &done[k]);
        }
    });
    sweep(plan, blocks, (0..blocks.len()).rev(), x, |block, shape, x| {
        for i in (1..shape.rows()).rev() {
            let (earlier, own) = x.split_at_mut(i);
            subtract_multiple(earlier, lower(block, shape, i), &own[0]);
        }
    });
}
