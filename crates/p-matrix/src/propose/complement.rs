//! The approximate inverse from which a Schur complement is enclosed.

use faer::Mat;

use crate::doubles::{inverted, product};
use crate::enclosure::{Blocks, Enclosure};

/// The complement of the block of `a` on `set`, in the indices `free`. The entries of `a` may each be off by a
/// rounding. There is none if the block is too ill-conditioned for doubles.
pub(crate) fn enclose_complement(a: &Mat<f64>, set: &[usize], free: &[usize]) -> Option<Enclosure> {
    let blocks = Blocks::of(a, set, free);
    if set.is_empty() {
        // There is nothing to invert, and these two blocks are empty.
        return Enclosure::of_complement(&blocks, &blocks.b, &blocks.c);
    }
    let inverse = inverted(&blocks.b);
    Enclosure::of_complement(&blocks, &inverse, &product(&inverse, &blocks.c))
}
