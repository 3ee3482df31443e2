//! Lines of balls, several at a time in the lanes of a vector.
//!
//! The layout and the error bounds are written once. A [`Radix`] holds the digits, in doubles or in
//! integers of 52 bits.

mod block;
mod digits;
mod fused;
mod integers;
mod radix;
mod vector;

use std::any::Any;
use std::borrow::Cow;
use std::cell::RefCell;

use num_traits::Zero;
use pulp::Simd;

use super::raw::Raw;
use super::{Ball, kernel, limbs_for};
use crate::Rational;
use crate::engine::linalg::Line;
use block::{Block, Multiplier};
use digits::Digits;

pub(crate) use fused::Fused;
#[cfg(target_arch = "x86_64")]
pub(crate) use integers::Ifma;
pub(crate) use integers::{Emulated, Integers};
use radix::Digit;
pub(crate) use radix::Radix;
use vector::{MOST_LANES, Vector};

/// No ball has more digits than this beyond its cap.
const SPARE_DIGITS: usize = 8;

/// A line of balls, in blocks of one for each lane.
#[derive(Clone, Debug)]
pub(crate) struct LaneLine<R: Radix> {
    radix: R,
    /// The lane of the pivot in the last block. The lanes after it mean nothing.
    pivot_lane: usize,
    /// The last blocks. Those before them are zero.
    blocks: Vec<Block<R>>,
    digits: Vec<Digit<R>>,
    /// The last entry, which is read for its sign and for two multipliers.
    pivot: Ball,
}

/// The buffers of a step, which therefore allocates next to nothing.
struct Scratch<R: Radix> {
    limbs: Vec<u64>,
    balls: [Digits; MOST_LANES],
    one_lane: [Vec<f64>; 2],
    columns: Vec<Digit<R>>,
    digits: Vec<Digit<R>>,
}

impl<R: Radix> Scratch<R> {
    /// Lends the buffers of this thread to some work.
    fn lend<T>(work: impl FnOnce(&mut Self) -> T) -> T {
        thread_local! {
            static SCRATCH: RefCell<Box<dyn Any>> = RefCell::new(Box::new(()));
        }
        SCRATCH.with_borrow_mut(|held| {
            if !held.is::<Self>() {
                let (limbs, balls, one_lane, columns, digits) = Default::default();
                *held = Box::new(Self { limbs, balls, one_lane, columns, digits });
            }
            work(held.downcast_mut().expect("it has this type now"))
        })
    }
}

/// The digits that are kept of a ball of so many limbs.
fn digit_cap(radix: impl Radix, limbs: usize) -> usize {
    (64 * limbs).div_ceil(radix.bits() as usize) - 1
}

/// Whether the columns of a radix can hold a product at this precision.
pub(crate) fn suffices(radix: impl Radix, precision: u32) -> bool {
    digit_cap(radix, limbs_for(precision)) + SPARE_DIGITS <= radix.most_terms()
}

impl<R: Radix> LaneLine<R> {
    const LANES: usize = R::Simd::F64_LANES;

    /// The radix must [suffice](suffices).
    pub(crate) fn new(radix: R, entries: &[&Rational], precision: u32) -> Self {
        let mut line = Self {
            radix,
            pivot_lane: (entries.len() + Self::LANES - 1) % Self::LANES,
            blocks: Vec::new(),
            digits: Vec::new(),
            pivot: Ball::from_raw(Raw::ZERO, limbs_for(precision)),
        };
        let first = entries.iter().position(|x| !x.is_zero());
        let stored = first.map_or(&[][..], |k| &entries[k - k % Self::LANES..]);
        Scratch::lend(|scratch| {
            radix.run(
                #[inline(always)]
                || line.enclose(stored, scratch),
            );
        });
        line
    }

    /// The last entry.
    pub(crate) fn pivot(&self) -> Cow<'_, Ball> {
        Cow::Borrowed(&self.pivot)
    }

    #[inline(always)]
    fn enclose(&mut self, entries: &[&Rational], scratch: &mut Scratch<R>) {
        let Scratch { limbs, balls, one_lane: [one_lane, _], digits, .. } = scratch;
        self.blocks.reserve_exact(entries.len().div_ceil(Self::LANES));
        digits.clear();
        for chunk in entries.chunks(Self::LANES) {
            for (x, ball) in chunk.iter().zip(balls.iter_mut()) {
                limbs.clear();
                let head = kernel::enclose(x, self.pivot.cap, limbs);
                ball.enclose(Raw { head, limbs }, self.radix.bits());
            }
            self.blocks.push(Block::of(self.radix, &balls[..chunk.len()], one_lane, digits));
        }
        self.digits = digits.clone();
        self.find_pivot(&mut balls[0]);
    }

    fn find_pivot(&mut self, scratch: &mut Digits) {
        let Some(block) = self.blocks.last() else {
            self.pivot = Ball::from_raw(Raw::ZERO, self.pivot.cap);
            return;
        };
        block.get(
            self.radix,
            &self.digits[self.digits.len() - block.len..],
            self.pivot_lane,
            scratch,
        );
        self.pivot.head = scratch.to_limbs(self.radix.bits(), &mut self.pivot.limbs);
    }

    /// Moves every entry up, until the pivot is in this lane.
    #[inline(always)]
    fn move_pivot_to(&mut self, lane: usize, moved: &mut Vec<Digit<R>>) {
        let zero = Block::zero(self.radix);
        if lane < self.pivot_lane {
            self.blocks.push(zero);
        }
        let count = (lane + Self::LANES - self.pivot_lane) % Self::LANES;
        moved.clear();
        let (mut earlier, mut rest) = ((zero, &[][..]), &self.digits[..]);
        for block in &mut self.blocks {
            let own = (*block, &rest[..block.len]);
            rest = &rest[block.len..];
            *block = Block::straddling((&earlier.0, earlier.1), (&own.0, own.1), count, moved);
            earlier = own;
        }
        self.digits.clone_from(moved);
        self.pivot_lane = lane;
    }

    #[inline(always)]
    fn subtract_multiple(&mut self, other: &Self, scratch: &mut Scratch<R>) {
        let Scratch { limbs, balls: [ball, ..], one_lane, columns, digits } = scratch;
        let (radix, cap) = (self.radix, digit_cap(self.radix, self.pivot.cap));
        limbs.clear();
        let head = kernel::divide(self.pivot.raw(), other.pivot.raw(), self.pivot.cap, limbs);
        ball.enclose(Raw { head: head.expect("the pivot is nonzero"), limbs }, radix.bits());

        // The two lines must meet lane by lane, and block by block from their ends.
        if self.pivot_lane != other.pivot_lane {
            self.move_pivot_to(other.pivot_lane, digits);
        }
        let (nothing, zero) = (Block::zero(radix), Vector::new(radix.simd(), 0.0));
        if let Some(missing @ 1..) = other.blocks.len().checked_sub(self.blocks.len()) {
            self.blocks.splice(..0, std::iter::repeat_n(nothing, missing));
        }
        let only_ours = self.blocks.len() - other.blocks.len();
        let last = self.blocks.len() - 1;
        self.blocks.truncate(last + usize::from(self.pivot_lane > 0));
        columns.resize(columns.len().max(4 * (cap + SPARE_DIGITS)), zero);
        digits.resize(digits.len().max((last + 1) * (cap + 2)), zero);

        let multiplier = Multiplier::new(radix, ball, one_lane, columns);
        let lanes = Vector::load(radix.simd(), &[0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
        let (mut ours, mut theirs, mut end) = (&self.digits[..], &other.digits[..], 0);
        for (k, x) in self.blocks.iter_mut().enumerate() {
            let y = other.blocks.get(k.wrapping_sub(only_ours)).unwrap_or(&nothing);
            let count = if k < last { Self::LANES } else { self.pivot_lane };
            let wanted = lanes.if_below(zero + count as f64, zero + 1.0, zero);
            let (x_digits, y_digits) = (&ours[..x.len], &theirs[..y.len]);
            (ours, theirs) = (&ours[x.len..], &theirs[y.len..]);
            *x = multiplier.subtract(
                (x, x_digits),
                (y, y_digits),
                wanted,
                cap,
                columns,
                &mut digits[end..],
            );
            end += x.len;
        }
        self.pivot_lane = (self.pivot_lane + Self::LANES - 1) % Self::LANES;

        let mut zeros = 0;
        while zeros < self.blocks.len() && self.blocks[zeros].is_zero() {
            zeros += 1;
        }
        self.blocks.drain(..zeros);
        self.digits.clear();
        if end > self.digits.capacity() {
            self.digits = Vec::with_capacity(end + end / 8);
        }
        self.digits.extend_from_slice(&digits[..end]);
        self.find_pivot(ball);
    }
}

impl<R: Radix> Line for LaneLine<R> {
    fn pop(&mut self) {
        if self.pivot_lane == 0
            && let Some(block) = self.blocks.pop()
        {
            self.digits.truncate(self.digits.len() - block.len);
        }
        self.pivot_lane = (self.pivot_lane + Self::LANES - 1) % Self::LANES;
        Scratch::<R>::lend(|scratch| self.find_pivot(&mut scratch.balls[0]));
    }

    fn eliminate(&mut self, other: &Self) {
        let radix = self.radix;
        Scratch::lend(|scratch| {
            radix.run(
                #[inline(always)]
                || self.subtract_multiple(other, scratch),
            );
        });
    }

    fn forget_all_but(&mut self, len: usize) {
        let needed = 1 + len.saturating_sub(self.pivot_lane + 1).div_ceil(Self::LANES);
        let forgotten = self.blocks.drain(..self.blocks.len().saturating_sub(needed));
        self.digits.drain(..forgotten.map(|block| block.len).sum::<usize>());
    }

    fn cost(&self) -> usize {
        400 + 60 * self.blocks.len() + self.digits.len() * self.pivot.cap / 4
    }
}
