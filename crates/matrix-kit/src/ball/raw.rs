//! The stored form of a ball, which [`Ball`](super::Ball) and the packed lines share.

use std::cmp::Ordering;

use super::magnitude::{BASE, Magnitude, ROUND_DOWN, ROUND_UP};

/// All of a ball but its limbs. With M the integer that the limbs spell, lowest first, the ball is
/// `(±M ± radius) * BASE^exponent`.
///
/// The top limb is not zero. The radius is zero or in `[1, 2^80]`: limbs far below it are noise,
/// and are never kept.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Head {
    pub(super) radius: f64,
    /// An upper bound on `(M + radius) / BASE^(len - 1)`, kept since every product needs it.
    pub(super) size: f64,
    pub(super) exponent: i64,
    pub(super) len: u32,
    pub(super) negative: bool,
}

impl Head {
    /// The head for `limbs`, whose top zeros it does not count.
    #[inline]
    pub(super) fn new(limbs: &[u64], exponent: i64, negative: bool, radius: f64) -> Self {
        let len = limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1);
        let size = match limbs[..len] {
            [] => radius * BASE,
            [only] => only as f64 + radius,
            [low, top] => top as f64 + (low as f64 + radius) / BASE,
            // The limbs left out add less than 2^-64 and the radius less than 2^-48.
            [.., low, top] => (top as f64 + low as f64 / BASE) * ROUND_UP * ROUND_UP,
        };
        Self { radius, size: size * ROUND_UP, exponent, len: len as u32, negative }
    }

    /// The number of limbs.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len as usize
    }
}

/// A borrowed ball.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Raw<'a> {
    pub(crate) head: Head,
    pub(crate) limbs: &'a [u64],
}

impl Raw<'_> {
    pub(crate) const ZERO: Raw<'static> = Raw {
        head: Head { radius: 0.0, size: 0.0, exponent: 0, len: 0, negative: false },
        limbs: &[],
    };

    pub(super) const ONE: Raw<'static> = Raw {
        head: Head { radius: 0.0, size: 1.0, exponent: 0, len: 1, negative: false },
        limbs: &[1],
    };

    /// Whether it is the point zero.
    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        self.head.size == 0.0
    }

    pub(super) fn negated(mut self) -> Self {
        self.head.negative ^= true;
        self
    }

    /// The position just above the top limb.
    #[inline]
    pub(super) fn top(&self) -> i64 {
        self.head.exponent + self.limbs.len() as i64
    }

    #[inline]
    pub(super) fn radius(&self) -> Magnitude {
        Magnitude::new(self.head.radius, self.head.exponent)
    }

    /// An upper bound on the absolute value of every member.
    #[inline]
    pub(super) fn upper(&self) -> Magnitude {
        Magnitude::new(self.head.size, self.top() - 1)
    }

    /// A positive lower bound on the absolute value of every member, if there is one.
    pub(super) fn lower(&self) -> Option<Magnitude> {
        let (middle, shift) = match *self.limbs {
            [] => return None,
            [only] => (only as f64, 0),
            [.., low, top] => (top as f64 + low as f64 / BASE, self.limbs.len() as i64 - 1),
        };
        let exponent = self.head.exponent + shift;
        let gap = (middle * ROUND_DOWN - self.radius().in_units(exponent)) * ROUND_DOWN;
        (gap > 0.0).then(|| Magnitude::new(gap, exponent))
    }

    /// The sign that all members share, if they do.
    pub(crate) fn sign(&self) -> Option<Ordering> {
        if self.is_zero() {
            return Some(Ordering::Equal);
        }
        self.lower().map(|_| if self.head.negative { Ordering::Less } else { Ordering::Greater })
    }

    /// Appends the limbs to `out`.
    #[inline]
    pub(crate) fn copy_to(&self, out: &mut Vec<u64>) -> Head {
        out.extend_from_slice(self.limbs);
        self.head
    }
}
