//! Minors as their values at roots of unity, modulo primes that lie side by side in vector lanes.
//!
//! Once the minors of order 2 pass, each term of a determinant is at most the product of its diagonal,
//! coefficient by coefficient. That bounds its degree and its coefficients, and so says how many
//! points and primes determine it. `docs/coefficientwise.md` has the proofs.

mod block;
mod signs;
mod tables;
mod transform;
mod tree;
mod walk;

use matrix_kit::{Control, Result};
use pulp::{Arch, Simd, WithSimd};

use crate::table::{Entry, MOST_VARIABLES, Pass, Place, Table, norm};
use tables::{MOST_POINTS, Size};
use tree::{Bound, Tree};
use walk::Stop;

const MOST_PRIMES: usize = 2048;

/// With several variables, the values of the entries may take so many bytes.
const MOST_BYTES: usize = 1 << 28;

/// A pass with its variables made powers of one, and with its bounds.
pub(crate) struct Plan<'a> {
    table: &'a Table,
    pass: &'a Pass,
    /// The power that stands for each variable.
    strides: Vec<u64>,
    tree: Tree,
    /// Enough for every entry and every minor.
    size: Size,
}

fn degree(exponents: &[u32], strides: &[u64]) -> u64 {
    exponents.iter().zip(strides).map(|(&exponent, stride)| u64::from(exponent) * stride).sum()
}

impl<'a> Plan<'a> {
    /// `None` if it would take too many points or primes.
    pub(crate) fn new(table: &'a Table, pass: &'a Pass, control: &Control) -> Result<Option<Self>> {
        let (variables, is_first_pass) = (table.variables.len(), pass.limit() == 2);
        if variables > if is_first_pass { 1 } else { MOST_VARIABLES } {
            return Ok(None);
        }
        let tree = |strides: &[u64]| {
            let bound = |entry: &Entry| {
                let degree = entry.iter().map(|term| degree(&term.exponents, strides)).max()?;
                Some(Bound { degree, bits: norm(entry).bits() as u64 })
            };
            Tree::new(table, pass.limit(), bound, control)
        };

        let (mut strides, mut stride) = (vec![u64::from(variables == 1); variables], 1);
        if variables > 1 {
            for variable in table.telling_variables(control)? {
                let alone = Vec::from_iter((0..variables).map(|k| u64::from(k == variable)));
                strides[variable] = stride;
                stride *= tree(&alone)?.bound().degree + 1;
                if stride > MOST_POINTS as u64 {
                    return Ok(None);
                }
            }
        }
        let tree = tree(&strides)?;
        let size = Size::of(tree.bound());
        Ok((size.points <= MOST_POINTS && size.primes <= MOST_PRIMES).then_some(Self {
            table,
            pass,
            strides,
            tree,
            size,
        }))
    }

    /// Whether the minors are likely to have a term at enough of the points. Every shard must come to
    /// the same choice, so it does not depend on the machine.
    pub(crate) fn beats_expansion(&self) -> bool {
        let terms = self.table.entries().map(Vec::len).max().unwrap_or(0) as f64;
        let bytes = 8
            * self.size.points
            * self.size.primes.next_multiple_of(4)
            * self.table.entries().count();
        let has_one_variable = self.strides.iter().all(|&stride| stride <= 1);
        let points = self.size.points as f64;
        points <= 16.0 * terms.powi(self.pass.limit() as i32)
            && (has_one_variable || points <= 32.0 * terms * terms && bytes <= MOST_BYTES)
    }

    /// The first minor of the lowest order that has a negative coefficient.
    pub(crate) fn search(&self, control: &Control) -> Result<Option<Place>> {
        Arch::new().dispatch(Search { plan: self, control })
    }

    pub(crate) fn search_in<S: Simd>(&self, simd: S, control: &Control) -> Result<Option<Place>> {
        // A pivot that is not zero seldom vanishes at a point, and then other primes take over.
        let mut attempt = 0;
        loop {
            match walk::run(simd, self, attempt, control) {
                Ok(found) => return Ok(found),
                Err(Stop::Error(error)) => return Err(error),
                Err(Stop::Unlucky) => attempt += 1,
            }
        }
    }
}

struct Search<'a> {
    plan: &'a Plan<'a>,
    control: &'a Control,
}

impl WithSimd for Search<'_> {
    type Output = Result<Option<Place>>;

    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        self.plan.search_in(simd, self.control)
    }
}
