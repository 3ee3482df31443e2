//! Lines of balls for processors with the 52-bit multiplier of AVX-512 (IFMA), eight at a time.
//!
//! The only `unsafe` here is the call of functions that are compiled for those instructions. It is
//! sound because every line holds a [`Support`], which exists only if they were detected.
#![allow(unsafe_code)]

mod block;
mod digits;

use std::arch::x86_64::{__m512i, _MM_HINT_T0, _mm_prefetch, _mm512_setzero_si512};
use std::cell::RefCell;

use num_traits::Zero;

use super::raw::Raw;
use super::{Ball, kernel, limbs_for};
use crate::Rational;
use crate::engine::linalg::Line;
use block::{Block, Multiplier, with_avx512};
use digits::Digits;

const LANES: usize = 8;

/// With more limbs than this, the sum in a column could overflow its lane.
const MOST_LIMBS: usize = 800;

/// Proof that the processor has the instructions, for balls of `cap` limbs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Support {
    cap: usize,
}

/// A line of balls. Entry k is in lane `k % 8` of block `k / 8`, so lines that meet line up.
#[derive(Clone, Debug)]
pub(crate) struct WideLine {
    support: Support,
    /// The number of entries, with the leading zeros.
    len: usize,
    /// The last blocks. Those before them are zero.
    blocks: Vec<Block>,
    digits: Vec<__m512i>,
    /// The last entry, which is read for its sign and for two multipliers.
    pivot: Ball,
}

/// The buffers of a step, which therefore allocates next to nothing.
#[derive(Default)]
struct Scratch {
    limbs: Vec<u64>,
    balls: [Digits; LANES],
    columns: Vec<__m512i>,
    digits: Vec<__m512i>,
}

thread_local! {
    static SCRATCH: RefCell<Scratch> = RefCell::default();
}

impl WideLine {
    pub(crate) fn support(precision: u32) -> Option<Support> {
        let detected = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512ifma");
        let cap = limbs_for(precision);
        (detected && cap <= MOST_LIMBS).then_some(Support { cap })
    }

    pub(crate) fn new<'a>(
        support: Support,
        entries: impl IntoIterator<Item = &'a Rational>,
    ) -> Self {
        let entries: Vec<&Rational> = entries.into_iter().collect();
        // SAFETY: see the module's documentation.
        SCRATCH.with_borrow_mut(|scratch| unsafe { Self::enclose(support, &entries, scratch) })
    }

    /// The last entry.
    pub(crate) fn pivot(&self) -> &Ball {
        &self.pivot
    }

    with_avx512! {
        fn enclose(support: Support, entries: &[&Rational], scratch: &mut Scratch) -> Self {
            let Scratch { limbs, balls, digits, .. } = scratch;
            let zeros = entries.iter().position(|x| !x.is_zero()).map_or(entries.len(), |k| k - k % LANES);
            let mut blocks = Vec::with_capacity((entries.len() - zeros).div_ceil(LANES));
            // The entries of a column lie far apart.
            for x in &entries[zeros..] {
                x.numer_limbs().chunks(8).take(4).for_each(|run| _mm_prefetch::<_MM_HINT_T0>(run.as_ptr().cast()));
            }
            digits.clear();
            for chunk in entries[zeros..].chunks(LANES) {
                for (x, ball) in chunk.iter().zip(balls.iter_mut()) {
                    limbs.clear();
                    let head = kernel::enclose(x, support.cap, limbs);
                    ball.enclose(Raw { head, limbs });
                }
                blocks.push(Block::of(&balls[..chunk.len()], digits));
            }
            let pivot = Ball::from_raw(Raw::ZERO, support.cap);
            let mut line = Self { support, len: entries.len(), blocks, digits: digits.clone(), pivot };
            line.find_pivot(&mut balls[0]);
            line
        }

        fn find_pivot(&mut self, scratch: &mut Digits) {
            let Some(block) = self.blocks.last() else {
                self.pivot = Ball::from_raw(Raw::ZERO, self.support.cap);
                return;
            };
            block.get(&self.digits[self.digits.len() - block.len..], (self.len - 1) % LANES, scratch);
            self.pivot.head = scratch.to_limbs(&mut self.pivot.limbs);
        }

        fn subtract_multiple(&mut self, other: &Self, scratch: &mut Scratch) {
            let Scratch { limbs, balls: [ball, ..], columns, digits } = scratch;
            limbs.clear();
            let head = kernel::divide(self.pivot.raw(), other.pivot.raw(), self.support.cap, limbs);
            ball.enclose(Raw { head: head.expect("the pivot is nonzero"), limbs });


            // No ball has more than `cap + 4` digits.
            let (cap, zero) = ((64 * self.support.cap).div_ceil(52) - 1, Block::zero());
            if let Some(missing @ 1..) = other.blocks.len().checked_sub(self.blocks.len()) {
                self.blocks.splice(..0, std::iter::repeat_n(zero, missing));
            }
            let count = self.blocks.len();
            for (room, len) in [(&mut *columns, 2 * cap + 16), (&mut *digits, count * (cap + 2))] {
                room.resize(room.len().max(len), _mm512_setzero_si512());
            }

            let multiplier = Multiplier::new(ball, limbs, columns);
            self.len -= 1;
            let (mut ours, mut theirs, mut end) = (&self.digits[..], &other.digits[..], 0);
            for (k, x) in self.blocks.iter_mut().enumerate() {
                let y = other.blocks.get((k + other.blocks.len()).wrapping_sub(count)).unwrap_or(&zero);
                let wanted = if k + 1 < count { 0xff } else { (1 << (self.len % LANES)) - 1 };
                let (x_digits, y_digits);
                ((x_digits, ours), (y_digits, theirs)) = (ours.split_at(x.len), theirs.split_at(y.len));
                if wanted == 0 {
                    break;
                }
                *x = multiplier.subtract((x, x_digits), (y, y_digits), wanted, cap, columns, &mut digits[end..]);
                end += x.len;
            }
            self.blocks.truncate(count - usize::from(self.len.is_multiple_of(LANES)));
            self.blocks.drain(..self.blocks.iter().take_while(|block| block.live == 0).count());
            self.digits.clear();
            if end > self.digits.capacity() {
                self.digits = Vec::with_capacity(end + end / 8);
            }
            self.digits.extend_from_slice(&digits[..end]);
            self.find_pivot(ball);
        }
    }
}

impl Line for WideLine {
    fn pop(&mut self) {
        self.len = self.len.saturating_sub(1);
        if self.len.is_multiple_of(LANES)
            && let Some(block) = self.blocks.pop()
        {
            self.digits.truncate(self.digits.len() - block.len);
        }
        // SAFETY: see the module's documentation.
        SCRATCH.with_borrow_mut(|scratch| unsafe { self.find_pivot(&mut scratch.balls[0]) });
    }

    fn eliminate(&mut self, other: &Self) {
        // SAFETY: see the module's documentation.
        SCRATCH.with_borrow_mut(|scratch| unsafe { self.subtract_multiple(other, scratch) });
    }

    fn cost(&self) -> usize {
        400 + 60 * self.blocks.len() + self.digits.len() * self.support.cap / 4
    }
}
