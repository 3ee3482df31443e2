//! A fill-reducing order and its supernodes, from faer.

use std::ops::Range;

use faer::Side;
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, SymbolicCholeskyRaw, SymmetricOrdering, factorize_symbolic_cholesky,
};
use faer::sparse::linalg::{SupernodalThreshold, SymbolicSupernodalParams};
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Error, Result};

/// A supernode of up to so many pivots may have this share of zeros. That is less than faer allows,
/// since a solve with wide exponents pays for each zero.
const RELAXATION: [(usize, f64); 4] = [(4, 1.0), (12, 0.5), (48, 0.1), (usize::MAX, 0.05)];

/// Runs of positions that are eliminated together. A position is a vertex's place in the order.
pub(super) struct Supernodes {
    /// The vertex at each position.
    pub(super) order: Vec<u32>,
    /// The first position of each supernode, and then the number of vertices.
    firsts: Vec<u32>,
    below_ranges: Vec<Range<usize>>,
    below: Vec<u32>,
}

impl Supernodes {
    /// By approximate minimum degree, on the graph with each arc in both directions.
    pub(super) fn new(pattern: &SparseMatrix) -> Result<Self> {
        let n = pattern.n();
        let (starts, rows) = upper_triangle(pattern);
        let graph = SymbolicSparseColMatRef::new_checked(n, n, &starts, None, &rows);
        let params = CholeskySymbolicParams {
            supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SUPERNODAL,
            supernodal_params: SymbolicSupernodalParams { relax: Some(&RELAXATION) },
            ..Default::default()
        };
        let too_large = Error::TooLarge { what: "the elimination", bytes: u128::MAX };
        let symbolic =
            factorize_symbolic_cholesky(graph, Side::Upper, SymmetricOrdering::Amd, params)
                .map_err(|_| too_large)?;
        let order = match symbolic.perm() {
            Some(permutation) => permutation.arrays().0.to_vec(),
            None => (0..n as u32).collect(),
        };
        let SymbolicCholeskyRaw::Supernodal(nodes) = symbolic.raw() else {
            // faer declines only a graph with no arcs, in which each vertex stands alone.
            let firsts = (0..=n as u32).collect();
            return Ok(Self { order, firsts, below_ranges: vec![0..0; n], below: Vec::new() });
        };
        let below_ranges = (0..nodes.n_supernodes()).map(|s| {
            let start = nodes.col_ptr_for_row_idx()[s] as usize;
            start..start + nodes.supernode(s).pattern().len()
        });
        Ok(Self {
            order,
            firsts: [nodes.supernode_begin(), &[n as u32]].concat(),
            below_ranges: below_ranges.collect(),
            below: nodes.row_idx().to_vec(),
        })
    }

    pub(super) fn len(&self) -> usize {
        self.below_ranges.len()
    }

    /// The positions that a supernode eliminates.
    pub(super) fn pivots(&self, node: usize) -> Range<u32> {
        self.firsts[node]..self.firsts[node + 1]
    }

    /// The later positions that those are joined to by then.
    pub(super) fn below(&self, node: usize) -> &[u32] {
        &self.below[self.below_ranges[node].clone()]
    }
}

/// For each vertex, where its list starts, and the lists: its lower neighbours, in order.
fn upper_triangle(pattern: &SparseMatrix) -> (Vec<u32>, Vec<u32>) {
    let n = pattern.n();
    let mut ends = vec![0usize; n + 1];
    pattern.for_each_arc(|i, j, _| ends[i.max(j) + 1] += 1);
    for v in 0..n {
        ends[v + 1] += ends[v];
    }
    let mut lists = vec![0u32; ends[n]];
    pattern.for_each_arc(|i, j, _| {
        lists[ends[i.max(j)]] = i.min(j) as u32;
        ends[i.max(j)] += 1;
    });

    // An arc and its reverse have listed the same neighbour twice.
    let (mut starts, mut rows) = (vec![0], Vec::with_capacity(lists.len()));
    let mut start = 0;
    for &end in &ends[..n] {
        let list = &mut lists[start..end];
        list.sort_unstable();
        rows.extend(list.chunk_by(|a, b| a == b).map(|equal| equal[0]));
        starts.push(rows.len() as u32);
        start = end;
    }
    (starts, rows)
}
