//! All principal minors of a matrix S are > 0, or for a weak claim >= 0, if one of these holds.
//!
//! - `pivot`: a diagonal entry is positive, and the claim holds of S without that index and of the Schur
//!   complement. A minor with the index is the pivot times a minor of the complement.
//! - `blocks`: S is block triangular in some order, and the claim holds of the diagonal blocks. Each
//!   principal minor is a product of theirs.
//! - `scaling`: `D S + Sᵀ D` is positive (semi)definite for a positive diagonal D. So are its principal
//!   blocks, whence those of `D S` have their eigenvalues in the right half-plane.
//! - `hessenberg`: S is zero below its subdiagonal or above its superdiagonal, and the minors on
//!   intervals pass. Any other principal submatrix is block triangular, with intervals as its blocks.
//! - `tn`: S is totally nonnegative, perhaps after a checkerboard of signs, which changes no principal
//!   minor. If it is nonsingular too, those are positive (Karlin, Total Positivity, Theorem 9.1 of chapter 2).
//! - `all`: each of them is computed.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use serde_json::Value;

use super::minor::{determinant, step};
use super::{factor, passes, reduction};
use crate::error::{Result, fail, require};
use crate::json::{Fields, index_set};
use crate::matrix::{Matrix, Table};
use crate::work::{Work, words};

/// No larger node could be computed in full within the limit on work.
const LARGEST_IN_FULL: usize = 40;

struct Tree<'a> {
    is_strict: bool,
    /// That of the whole matrix.
    denominator: &'a BigInt,
    work: &'a Work<'a>,
}

pub(crate) fn check(a: &Matrix, root: &Value, is_strict: bool, work: &Work) -> Result<()> {
    a.order()?;
    Tree { is_strict, denominator: &a.denominator, work }.node(
        &a.table(work)?,
        &BigInt::one(),
        root,
        1,
    )
}

impl Tree<'_> {
    /// S is `s` over the last pivot and the denominator. The reader of JSON limits the depth.
    fn node(&self, s: &Table, last_pivot: &BigInt, node: &Value, depth: u64) -> Result<()> {
        let (n, work) = (s.len(), self.work);
        // Each node above this one holds a table too.
        work.table(n, n, (s.iter().flatten().map(words).max().unwrap_or(0) + 3) * depth)?;
        match node.text("kind")? {
            "pivot" => {
                let k = node.index("index", n)?;
                require(s[k][k].is_positive(), "a pivot is not positive")?;
                let others = Vec::from_iter((0..n).filter(|&i| i != k));
                self.node(
                    &principal(s, &others, self.work)?,
                    last_pivot,
                    node.field("without")?,
                    depth + 1,
                )?;
                self.node(
                    &step(s, k, last_pivot, work)?,
                    &s[k][k],
                    node.field("complement")?,
                    depth + 1,
                )
            }
            "blocks" => self.blocks(s, last_pivot, node.list("blocks")?, depth),
            "scaling" => {
                let d = node.vector("scaling", n, work)?;
                require(d.iter().all(Signed::is_positive), "a scaling is not positive")?;
                let s = Matrix::of_table(s, work.product(self.denominator, last_pivot)?);
                let sum = s.with_rows_times(&d, work)?.plus_transpose();
                factor::check(&sum, node.field("factor")?, self.is_strict, work).map(drop)
            }
            "hessenberg" => self.hessenberg(s),
            "tn" => {
                let mut unsigned = s.clone();
                if node.flag("checkerboard")? {
                    for (i, j) in places(n).filter(|(i, j)| i % 2 != j % 2) {
                        unsigned[i][j] = -&s[i][j];
                    }
                }
                reduction::check(unsigned, false, work)?;
                require(
                    !self.is_strict || !determinant(s.clone(), work)?.is_zero(),
                    "a block is singular",
                )
            }
            "all" if n <= LARGEST_IN_FULL => self.all(s, last_pivot),
            _ => fail("a node of the tree is of no known kind, or too large for its kind"),
        }
    }

    fn blocks(&self, s: &Table, last_pivot: &BigInt, blocks: &[Value], depth: u64) -> Result<()> {
        let mut block_of = vec![None; s.len()];
        for (number, block) in blocks.iter().enumerate() {
            let indices = index_set(block.field("indices")?, s.len())?;
            for &i in &indices {
                require(block_of[i].replace(number).is_none(), "an index is in two blocks")?;
            }
            self.node(
                &principal(s, &indices, self.work)?,
                last_pivot,
                block.field("node")?,
                depth + 1,
            )?;
        }
        require(block_of.iter().all(Option::is_some), "an index is in no block")?;
        let is_triangular =
            places(s.len()).all(|(i, j)| block_of[i] <= block_of[j] || s[i][j].is_zero());
        require(is_triangular, "an entry below the diagonal blocks is not zero")
    }

    fn hessenberg(&self, s: &Table) -> Result<()> {
        let (n, work) = (s.len(), self.work);
        let is_upper = places(n).all(|(i, j)| i <= j + 1 || s[i][j].is_zero());
        let at = |i: usize, j: usize| if is_upper { &s[i][j] } else { &s[j][i] };
        require(
            places(n).all(|(i, j)| i <= j + 1 || at(i, j).is_zero()),
            "a block is not of Hessenberg form",
        )?;
        for first in 0..n {
            // The minors on first..first, first..first + 1, and so on.
            let mut minors = vec![BigInt::one()];
            for last in first..n {
                // Along the last column, by Horner's rule.
                let mut minor = work.product(at(first, last), &minors[0])?;
                for i in first + 1..=last {
                    minor =
                        work.cross([at(i, last), &minors[i - first]], [at(i, i - 1), &minor])?;
                }
                require(
                    passes(&minor, self.is_strict),
                    "a minor on an interval has the wrong sign",
                )?;
                minors.push(minor);
            }
        }
        Ok(())
    }

    /// The sets are taken by their last index k. Those of a zero pivot have no complement to share.
    fn all(&self, s: &Table, last_pivot: &BigInt) -> Result<()> {
        for k in 0..s.len() {
            let leading = principal(s, &Vec::from_iter(0..=k), self.work)?;
            require(passes(&s[k][k], self.is_strict), "a principal minor has the wrong sign")?;
            if s[k][k].is_positive() {
                self.all(&step(&leading, k, last_pivot, self.work)?, &s[k][k])?;
                continue;
            }
            for members in 1..1u64 << k {
                let set = Vec::from_iter((0..k).filter(|i| members >> i & 1 == 1).chain([k]));
                let minor = determinant(principal(s, &set, self.work)?, self.work)?;
                require(!minor.is_negative(), "a principal minor is negative")?;
            }
        }
        Ok(())
    }
}

fn places(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n).flat_map(move |i| (0..n).map(move |j| (i, j)))
}

fn principal(s: &Table, indices: &[usize], work: &Work) -> Result<Table> {
    let entry = |i: usize, j: usize| work.pay(words(&s[i][j]), 1).map(|()| s[i][j].clone());
    indices.iter().map(|&i| indices.iter().map(|&j| entry(i, j)).collect()).collect()
}
