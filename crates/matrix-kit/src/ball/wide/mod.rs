//! Lines of balls for processors with the 52-bit multiplier of AVX-512 (IFMA), eight at a time.
//!
//! The only `unsafe` here is the call of functions that are compiled for those instructions. It is
//! sound because every line holds a [`Support`], which exists only if they were detected.
#![allow(unsafe_code)]

mod block;
mod digits;

use std::arch::x86_64::__m512i;
use std::cell::Cell;
use std::sync::OnceLock;

use num_traits::Zero;

use super::raw::Raw;
use super::{Ball, kernel, limbs_for};
use crate::Rational;
use crate::engine::Line;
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
    pivot: OnceLock<Ball>,
}

thread_local! {
    /// Room for the columns of a product.
    static SCRATCH: Cell<Vec<__m512i>> = const { Cell::new(Vec::new()) };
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
        unsafe { Self::enclose(support, &entries) }
    }

    /// The last entry.
    pub(crate) fn pivot(&self) -> &Ball {
        // SAFETY: see the module's documentation.
        self.pivot.get_or_init(|| unsafe { self.last() })
    }

    /// The last `count` blocks with their digits, which must take in all that are stored.
    fn padded<'a>(
        &'a self,
        count: usize,
        zero: &'a Block,
    ) -> impl Iterator<Item = (&'a Block, &'a [__m512i])> {
        let mut rest = &self.digits[..];
        std::iter::repeat_n(zero, count - self.blocks.len()).chain(&self.blocks).map(move |block| {
            let digits;
            (digits, rest) = rest.split_at(block.len);
            (block, digits)
        })
    }

    with_avx512! {
        fn enclose(support: Support, entries: &[&Rational]) -> Self {
            let (mut blocks, mut digits, mut limbs) = (Vec::new(), Vec::new(), Vec::new());
            for chunk in entries.chunks(LANES).skip_while(|chunk| chunk.iter().all(|x| x.is_zero())) {
                let ball = |(lane, x): (usize, &&Rational)| {
                    limbs.clear();
                    let head = kernel::enclose(x, support.cap, &mut limbs);
                    (1 << lane, Digits::enclose(Raw { head, limbs: &limbs }))
                };
                blocks.push(Block::of(&chunk.iter().enumerate().map(ball).collect::<Vec<_>>(), &mut digits));
            }
            Self { support, len: entries.len(), blocks, digits, pivot: OnceLock::new() }
        }

        fn last(&self) -> Ball {
            let cap = self.support.cap;
            let Some(block) = self.blocks.last() else { return Ball::from_raw(Raw::ZERO, cap) };
            let digits = &self.digits[self.digits.len() - block.len..];
            let (head, limbs) = block.get(digits, (self.len - 1) % LANES).to_limbs();
            Ball { head, limbs, cap }
        }

        fn minus_multiple(&self, other: &Self) -> Self {
            let quotient = self.pivot().checked_div(other.pivot()).expect("the pivot is nonzero");
            let mut scratch = SCRATCH.take();
            let multiplier = Multiplier::new(Digits::enclose(quotient.raw()), &mut scratch);
            let (len, cap) = (self.len - 1, (64 * self.support.cap).div_ceil(52) - 1);
            let (count, zero) = (self.blocks.len().max(other.blocks.len()), Block::zero());

            let mut blocks = Vec::with_capacity(count);
            let mut digits = Vec::with_capacity(self.digits.len() + count + cap);
            for (k, (x, y)) in self.padded(count, &zero).zip(other.padded(count, &zero)).enumerate() {
                let wanted = if k + 1 < count { 0xff } else { (1 << (len % LANES)) - 1 };
                if wanted != 0 && !(blocks.is_empty() && x.0.live | y.0.live == 0) {
                    blocks.push(multiplier.subtract(x, y, wanted, cap, &mut scratch, &mut digits));
                }
            }
            SCRATCH.set(scratch);
            let line = Self { support: self.support, len, blocks, digits, pivot: OnceLock::new() };
            // Here it is found in parallel, while the digits are in the cache.
            line.pivot();
            line
        }
    }
}

impl Line for WideLine {
    fn pop(&mut self) {
        self.len = self.len.saturating_sub(1);
        self.pivot.take();
        if self.len.is_multiple_of(LANES)
            && let Some(block) = self.blocks.pop()
        {
            self.digits.truncate(self.digits.len() - block.len);
        }
    }

    fn eliminate(&self, other: &Self) -> Self {
        // SAFETY: see the module's documentation.
        unsafe { self.minus_multiple(other) }
    }

    fn cost(&self) -> usize {
        400 + 60 * self.blocks.len() + self.digits.len() * self.support.cap / 4
    }
}
