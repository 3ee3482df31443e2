//! Let G be the symmetric matrix of a form, and P a matrix of integers with determinant ±1. If
//! `H = P G Pᵀ` has a positive diagonal, and `2 h_ij / h_ii` is the Cartan matrix of some Dynkin
//! diagrams, then H is positive definite (Killing and Cartan), and so is G.
//!
//! These diagrams are its type if each spans one connected part of G, in which every `2 g_ij / g_ii` is an
//! integer, and G and H have the same diagonal there but for its order. That tells apart the root systems
//! that share a lattice, such as C4, D4 and F4.

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use serde_json::Value;

use super::minor::determinant;
use crate::error::{Result, fail, require};
use crate::json::Fields;
use crate::matrix::Matrix;
use crate::work::{Work, words};

/// Returns the type.
pub(crate) fn check(g: &Matrix, evidence: &Value, work: &Work) -> Result<String> {
    let n = g.cols;
    let p = evidence.integers("basis", (n, n), work)?;
    require(
        determinant(p.table(work)?, work)?.abs().is_one(),
        "the determinant of the basis is not ±1",
    )?;
    let (columns, mut h) = (p.transposed(), Vec::new());
    for root in &p.rows {
        let row = columns.combination(&g.combination(root, work)?, work)?;
        work.table(n, 1, row.values().map(words).sum())?;
        h.push(row);
    }
    let h = Matrix { rows: h, cols: n, denominator: BigInt::one() };

    let (mut names, mut first) = (Vec::new(), 0);
    for diagram in evidence.list("diagrams")? {
        let (family, rank) = (diagram.text("family")?, diagram.count("rank")?);
        require(rank <= n - first, "the diagrams have too many vertices")?;
        let (own, cartan) = (first..first + rank, Cartan::new(family, rank)?);
        for i in own.clone() {
            require(h.at(i, i).is_positive(), "a simple root has no positive length")?;
            for j in 0..n {
                let entry = if own.contains(&j) { cartan.entry(i - first, j - first) } else { 0 };
                require(
                    2 * h.at(i, j) == entry * h.at(i, i),
                    "the basis does not give the diagrams",
                )?;
            }
        }

        let start = p.rows[first].keys().next().copied().unwrap_or(0);
        let part = connected_part(g, start, work)?;
        let stays_within =
            own.clone().all(|i| p.rows[i].keys().all(|j| part.binary_search(j).is_ok()));
        require(stays_within, "a diagram does not lie in one connected part")?;
        require(
            lengths(g, part) == lengths(&h, own),
            "the roots have other lengths than the given vectors",
        )?;
        names.push(format!("{family}{rank}"));
        first += rank;
    }
    require(first == n, "the diagrams have too few vertices")?;
    Ok(names.join("+"))
}

/// The vertices that are connected to one, in order. Their rows must be those of a quasi-Cartan matrix.
fn connected_part(g: &Matrix, start: usize, work: &Work) -> Result<Vec<usize>> {
    let (mut is_reached, mut waiting) = (vec![false; g.cols], vec![start]);
    while let Some(i) = waiting.pop() {
        if !std::mem::replace(&mut is_reached[i], true) {
            for (&j, entry) in &g.rows[i] {
                let twice: BigInt = 2 * entry;
                let is_integer =
                    !g.at(i, i).is_zero() && work.gcd(&twice, g.at(i, i))? == *g.at(i, i);
                require(is_integer, "the form is not integral")?;
                waiting.push(j);
            }
        }
    }
    Ok((0..g.cols).filter(|&i| is_reached[i]).collect())
}

fn lengths(form: &Matrix, indices: impl IntoIterator<Item = usize>) -> Vec<&BigInt> {
    let mut lengths = Vec::from_iter(indices.into_iter().map(|i| form.at(i, i)));
    lengths.sort();
    lengths
}

/// A Dynkin diagram in Bourbaki's numbering, from 0.
struct Cartan {
    edges: Vec<(usize, usize)>,
    /// The short root of a multiple edge, the long one, and their entry.
    multiple: Option<(usize, usize, i8)>,
}

impl Cartan {
    fn new(family: &str, n: usize) -> Result<Self> {
        let path = |from: usize, to: usize| (from + 1..to).map(|k| (k - 1, k));
        let (edges, multiple) = match (family, n) {
            ("A", 1..) => (path(0, n).collect(), None),
            ("B", 2..) => (path(0, n).collect(), Some((n - 1, n - 2, -2))),
            ("C", 3..) => (path(0, n).collect(), Some((n - 2, n - 1, -2))),
            ("D", 4..) => (path(0, n - 1).chain([(n - 3, n - 1)]).collect(), None),
            ("E", 6..=8) => (path(2, n).chain([(0, 2), (1, 3)]).collect(), None),
            ("F", 4) => (path(0, n).collect(), Some((2, 1, -2))),
            ("G", 2) => (path(0, n).collect(), Some((0, 1, -3))),
            _ => return fail("there is no such Dynkin diagram"),
        };
        let mut cartan = Self { edges, multiple };
        cartan.edges.sort_unstable();
        Ok(cartan)
    }

    fn entry(&self, i: usize, j: usize) -> i8 {
        match self.multiple {
            _ if i == j => 2,
            Some((short, long, entry)) if (short, long) == (i, j) => entry,
            _ => -i8::from(self.edges.binary_search(&(i.min(j), i.max(j))).is_ok()),
        }
    }
}
