//! Lines of balls, packed into one buffer.

use std::borrow::Cow;

use num_traits::Zero;

use crate::ball::raw::{Head, Raw};
use crate::ball::{kernel, limbs_for};
use crate::engine::linalg::Line;
use crate::{Ball, Rational};

/// A line of balls. Their limbs lie end to end, so a step allocates twice, whatever its length.
#[derive(Clone, Debug)]
pub(crate) struct PackedLine {
    heads: Vec<Head>,
    limbs: Vec<u64>,
    cap: usize,
}

impl PackedLine {
    /// Balls of at least `precision` bits around the entries.
    pub(crate) fn new<'a>(entries: impl IntoIterator<Item = &'a Rational>, precision: u32) -> Self {
        let (cap, mut limbs) = (limbs_for(precision), Vec::new());
        let stored = entries.into_iter().skip_while(|x| x.is_zero());
        let heads = stored.map(|x| kernel::enclose(x, cap, &mut limbs)).collect();
        Self { heads, limbs, cap }
    }

    /// The last entry.
    pub(crate) fn pivot(&self) -> Cow<'_, Ball> {
        Cow::Owned(Ball::from_raw(self.last(), self.cap))
    }

    fn last(&self) -> Raw<'_> {
        let raw = |&head: &Head| Raw { head, limbs: &self.limbs[self.limbs.len() - head.len()..] };
        self.heads.last().map_or(Raw::ZERO, raw)
    }

    /// The last `len` entries, which must take in all that are stored.
    fn padded(&self, len: usize) -> impl Iterator<Item = Raw<'_>> {
        let (zeros, mut rest) = (len - self.heads.len(), &self.limbs[..]);
        (0..len).map(move |k| {
            let Some(&head) = self.heads.get(k.wrapping_sub(zeros)) else { return Raw::ZERO };
            let limbs;
            (limbs, rest) = rest.split_at(head.len());
            Raw { head, limbs }
        })
    }
}

impl Line for PackedLine {
    fn pop(&mut self) {
        if let Some(head) = self.heads.pop() {
            self.limbs.truncate(self.limbs.len() - head.len());
        }
    }

    fn eliminate(&mut self, other: &Self) {
        let mut quotient = Vec::new();
        let head = kernel::divide(self.last(), other.last(), self.cap, &mut quotient);
        let multiplier = Raw { head: head.expect("the pivot is nonzero"), limbs: &quotient };

        let len = self.heads.len().max(other.heads.len());
        let mut heads = Vec::with_capacity(len - 1);
        let mut limbs = Vec::with_capacity(self.limbs.len() + len + self.cap);
        for (x, y) in self.padded(len).zip(other.padded(len)).take(len - 1) {
            if !(heads.is_empty() && x.is_zero() && y.is_zero()) {
                heads.push(kernel::sub_mul(x, multiplier, y, self.cap, &mut limbs));
            }
        }
        (self.heads, self.limbs) = (heads, limbs);
    }

    fn forget_all_but(&mut self, len: usize) {
        let forgotten = self.heads.drain(..self.heads.len().saturating_sub(len));
        self.limbs.drain(..forgotten.map(|head| head.len()).sum::<usize>());
    }

    fn cost(&self) -> usize {
        200 + 20 * self.heads.len() + self.limbs.len() * self.cap / 4
    }
}
