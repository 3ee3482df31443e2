//! The sizes of the Jordan blocks at zero. From one power to the next, the rank falls by the number of
//! blocks of at least that size.

use matrix_kit::engine::linalg::{product, rank};
use matrix_kit::{Control, Rational, Result};
use ndarray::Array2;
use tn_signs::Form;

/// The sizes as far as the powers so far show them.
struct Sizes {
    sizes: Vec<usize>,
    /// The blocks that may be larger yet.
    growing: usize,
    /// The nullity of the last power, and the number of eigenvalues that are zero.
    nullity: usize,
    zeros: usize,
}

impl Sizes {
    fn new(nullity: usize, zeros: usize) -> Self {
        Self { sizes: vec![1; nullity], growing: nullity, nullity, zeros }
    }

    fn is_open(&self) -> bool {
        self.growing > 1 && self.zeros - self.nullity > 1
    }

    fn add_power(&mut self, nullity: usize) {
        (self.growing, self.nullity) = (nullity - self.nullity, nullity);
        self.sizes[..self.growing].iter_mut().for_each(|size| *size += 1);
    }

    fn finish(mut self) -> Vec<usize> {
        if let Some(largest) = self.sizes.first_mut() {
            *largest += self.zeros - self.nullity;
        }
        self.sizes
    }
}

/// From exact powers of a matrix with this nullity, and so many eigenvalues that are zero.
pub(super) fn by_powers(
    form: &Form,
    nullity: usize,
    zeros: usize,
    control: &Control,
) -> Result<Vec<usize>> {
    let (mut sizes, mut power) = (Sizes::new(nullity, zeros), None::<Array2<Rational>>);
    while sizes.is_open() {
        control.report("finding the Jordan blocks", sizes.nullity as f64 / zeros as f64)?;
        let a = form.to_dense(control)?;
        let next = product(power.as_deref().unwrap_or(&a), &a)?;
        sizes.add_power(a.nrows() - rank(&next, control)?);
        power = Some(next);
    }
    Ok(sizes.finish())
}

/// Which way a path of nonzero entries leads between one singular block and the next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Link {
    Forward,
    Backward,
    Missing,
}

/// The singular irreducible blocks of a tridiagonal matrix.
///
/// No null vector of such a block is zero at an end, and no corner of the inverse of another block is. So the
/// nilpotent part of the matrix is similar to the matrix with a 1 for each link.
pub(super) struct Chains {
    pub(super) blocks: usize,
    pub(super) links: Vec<Link>,
}

impl Chains {
    pub(super) fn jordan_blocks(&self, control: &Control) -> Result<Vec<usize>> {
        let runs = self.links.chunk_by(|x, y| x == y);
        let runs =
            Vec::from_iter(runs.map(|run| if run[0] == Link::Missing { 0 } else { run.len() }));
        let nullity = |power: usize| self.blocks - rank_of_power(&runs, power);
        let (mut sizes, mut power) = (Sizes::new(nullity(1), self.blocks), 1);
        while sizes.is_open() {
            control.check()?;
            power += 1;
            sizes.add_power(nullity(power));
        }
        Ok(sizes.finish())
    }
}

/// The power has a 1 for each path of its length inside a run of equal links. Only the last of a run and the first
/// of the next share a line, so the rank is the most that can be taken without such a pair.
fn rank_of_power(runs: &[usize], power: usize) -> usize {
    let mut taken = 0;
    let take = |run: &usize| {
        taken = (run + 1).saturating_sub(power + usize::from(taken > 0));
        taken
    };
    runs.iter().map(take).sum()
}
