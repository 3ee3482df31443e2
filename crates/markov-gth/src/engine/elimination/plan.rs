//! What an elimination does, as far as that depends on the graph alone.

use std::ops::Range;

use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::engine::verified::ROUNDING;
use matrix_kit::{Control, Error, Result};

use super::front::Shape;
use super::ordering::Supernodes;

/// Up to this order, a matrix is one front however sparse it is.
const SMALL_ORDER: usize = 12;

/// So is a matrix with one entry in this many.
const DENSE_SHARE: usize = 5;

/// The work is cut into at least this many subtrees for the threads to share.
const SUBTREES: f64 = 16.0;

/// What a front costs beside its arithmetic, in operations.
const FRONT_OVERHEAD: f64 = 1000.0;

/// A dense matrix on some pivots and the later positions that they are joined to.
#[derive(Clone, Debug)]
pub(super) struct Front {
    /// The position of its first pivot.
    pub(super) first: usize,
    pub(super) shape: Shape,
    /// Its part of [`Plan::below`] and of [`Plan::in_parent`] starts here.
    below_start: usize,
    /// The fronts of its subtree, which come just before it.
    descendants: usize,
    /// Its part of [`Plan::arrivals`].
    pub(super) arrivals: Range<usize>,
}

impl Front {
    pub(super) fn below(&self) -> Range<usize> {
        self.below_start..self.below_start + self.shape.below
    }
}

/// An entry of the matrix, and its place in the front that takes it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Arrival {
    pub(super) entry: u32,
    pub(super) slot: u32,
}

/// The order of an elimination, and its tree of fronts.
#[derive(Debug)]
pub struct Plan {
    /// The vertex at each position.
    pub(super) order: Vec<u32>,
    /// Each comes after its children.
    pub(super) fronts: Vec<Front>,
    /// For each row of a front below its pivots: its position, and its row in the parent.
    pub(super) below: Vec<u32>,
    pub(super) in_parent: Vec<u32>,
    /// There are none if the matrix is one front, which is filled straight from the pattern.
    pub(super) arrivals: Vec<Arrival>,
    pub(super) dense: bool,
    pub(super) transposed: bool,
    /// Runs of fronts that are whole subtrees, in order.
    pub(super) subtrees: Vec<Range<usize>>,
}

impl Plan {
    /// The plan for a matrix, or for its transpose.
    ///
    /// # Errors
    /// [`Error::TooLarge`], or an error of the control.
    pub fn new(pattern: &SparseMatrix, transposed: bool, control: &Control) -> Result<Self> {
        let n = pattern.n();
        let dense = n <= SMALL_ORDER || pattern.cols.len() >= n * n / DENSE_SHARE;
        let mut plan = Self {
            order: Vec::new(),
            fronts: Vec::new(),
            below: Vec::new(),
            in_parent: Vec::new(),
            arrivals: Vec::new(),
            dense,
            transposed,
            subtrees: Vec::new(),
        };
        if dense {
            let shape = Shape { pivots: n, below: 0 };
            plan.order.extend(0..n as u32);
            plan.fronts.push(Front {
                first: 0,
                shape,
                below_start: 0,
                descendants: 0,
                arrivals: 0..0,
            });
            return Ok(plan);
        }
        control.report("ordering a class", 0.0)?;
        let nodes = Supernodes::new(pattern)?;
        plan.grow_tree(&nodes)?;
        plan.order = nodes.order;
        plan.place_entries(pattern);
        plan.choose_subtrees();
        Ok(plan)
    }

    /// Makes a front of each supernode, in postorder.
    fn grow_tree(&mut self, nodes: &Supernodes) -> Result<()> {
        let mut node_at = Vec::with_capacity(nodes.order.len());
        for node in 0..nodes.len() {
            node_at.extend(nodes.pivots(node).map(|_| node as u32));
        }
        // The parent holds the first position below a supernode, so it comes later.
        let parent = |node| nodes.below(node).iter().min().map(|&p| node_at[p as usize] as usize);
        let mut sizes = vec![1; nodes.len()];
        for node in 0..nodes.len() {
            if let Some(parent) = parent(node) {
                sizes[parent] += sizes[node];
            }
        }

        // From the roots down, each subtree takes the last free numbers of its parent's.
        let (mut free_end, mut roots_end) = (vec![0; nodes.len()], nodes.len());
        let mut postorder = vec![0; nodes.len()];
        for node in (0..nodes.len()).rev() {
            let end = parent(node).map_or(&mut roots_end, |parent| &mut free_end[parent]);
            let number = *end - 1;
            *end -= sizes[node];
            free_end[node] = number;
            postorder[number] = node;
        }

        for node in postorder {
            let shape = Shape { pivots: nodes.pivots(node).len(), below: nodes.below(node).len() };
            if shape.len() > u32::MAX as usize {
                return Err(Error::TooLarge {
                    what: "the elimination",
                    bytes: 8 * shape.len() as u128,
                });
            }
            self.fronts.push(Front {
                first: nodes.pivots(node).start as usize,
                shape,
                below_start: self.below.len(),
                descendants: sizes[node] - 1,
                arrivals: 0..0,
            });
            self.below.extend(nodes.below(node));
        }
        Ok(())
    }

    /// Finds where each front puts the entries of the matrix, and the rows of its children.
    fn place_entries(&mut self, pattern: &SparseMatrix) {
        let n = self.order.len();
        let (mut position, mut front_at) = (vec![0; n], vec![0u32; n]);
        for (p, &vertex) in self.order.iter().enumerate() {
            position[vertex as usize] = p as u32;
        }
        for (number, front) in self.fronts.iter().enumerate() {
            front_at[front.first..][..front.shape.pivots].fill(number as u32);
        }

        // An entry goes to the front that eliminates the earlier of its ends.
        let owner = |i: usize, j: usize| front_at[position[i].min(position[j]) as usize] as usize;
        pattern.for_each_arc(|i, j, _| self.fronts[owner(i, j)].arrivals.end += 1);
        let mut count = 0;
        for front in &mut self.fronts {
            let own = front.arrivals.end;
            front.arrivals = count..count;
            count += own;
        }
        self.arrivals = vec![Arrival::default(); count];
        let mut ends = vec![[0; 2]; count];
        pattern.for_each_arc(|i, j, entry| {
            let next = &mut self.fronts[owner(i, j)].arrivals.end;
            self.arrivals[*next].entry = entry as u32;
            ends[*next] = if self.transposed { [j, i] } else { [i, j] }.map(|v| position[v]);
            *next += 1;
        });

        let mut row_of = vec![0u32; n];
        let mut in_parent = vec![0; self.below.len()];
        for (number, front) in self.fronts.iter().enumerate() {
            for (row, p) in self.positions(front).enumerate() {
                row_of[p] = row as u32;
            }
            for k in front.arrivals.clone() {
                let [row, col] = ends[k].map(|p| row_of[p as usize]);
                self.arrivals[k].slot = row * front.shape.width() as u32 + col;
            }
            for k in self.children(number).flat_map(|child| self.fronts[child].below()) {
                in_parent[k] = row_of[self.below[k] as usize];
            }
        }
        self.in_parent = in_parent;
    }

    /// Takes the largest subtrees that are a small part of the work, unless they are tiny.
    fn choose_subtrees(&mut self) {
        let mut before = vec![0.0; self.fronts.len() + 1];
        for (number, front) in self.fronts.iter().enumerate() {
            let assembly = 20.0 * front.shape.len() as f64;
            before[number + 1] =
                before[number] + FRONT_OVERHEAD + assembly + front.shape.operations();
        }
        let most = before[self.fronts.len()] / SUBTREES;
        let mut end = self.fronts.len();
        while end > 0 {
            let start = end - 1 - self.fronts[end - 1].descendants;
            let work = before[end] - before[start];
            if work > most {
                end -= 1;
                continue;
            }
            if work > 100.0 * FRONT_OVERHEAD {
                self.subtrees.push(start..end);
            }
            end = start;
        }
        self.subtrees.reverse();
    }

    /// The position of each row of a front.
    pub(super) fn positions(&self, front: &Front) -> impl Iterator<Item = usize> {
        let below = self.below[front.below()].iter().map(|&p| p as usize);
        (front.first..front.first + front.shape.pivots).chain(below)
    }

    pub(super) fn children(&self, number: usize) -> impl Iterator<Item = usize> {
        let start = number - self.fronts[number].descendants;
        let before = move |end: usize| (end > start).then(|| end - 1);
        std::iter::successors(before(number), move |&child| {
            before(child - self.fronts[child].descendants)
        })
    }

    /// The vertex that is eliminated last.
    pub fn last(&self) -> usize {
        self.order[self.order.len() - 1] as usize
    }

    /// The multiplications of an elimination.
    pub fn operations(&self) -> f64 {
        self.fronts.iter().map(|front| front.shape.operations()).sum()
    }

    /// The numbers that the factors hold.
    pub fn entries(&self) -> usize {
        self.fronts.iter().map(|front| front.shape.kept_len()).sum()
    }

    /// A bound on the relative error of each entry of a solution, for a nonnegative right side and
    /// the pivots of [`Diagonal::Slack`](super::Diagonal::Slack), in 53 bits. Each weight and each
    /// slack may itself be off by a factor of `1 ± data_error`.
    ///
    /// By the matrix tree theorem, an entry of M⁻¹ is a quotient of two sums of products, with one
    /// factor from each row: a weight or the slack. So if one row changes by factors within 1 ± ε,
    /// each entry of M⁻¹ does within about 1 ± 2ε. Applying a pivot to a row is exact but for such
    /// a change, and for the same ε in the multiplier. Where a front has p pivots, ε is at most
    /// `8 + log2 p` roundings for each: see `blocked.rs`. Adding a child's row is one more.
    pub fn error_bound(&self, data_error: f64) -> f64 {
        let n = self.order.len() as f64;
        let mut roundings = 12.0 * n;
        for Front { shape, .. } in &self.fronts {
            let (pivots, below) = (shape.pivots as f64, shape.below as f64);
            let applications = pivots * (below + (pivots - 1.0) / 2.0);
            // Each of the two substitutions rounds twice for an entry of its factor.
            roundings += applications * (3.0 * (8.0 + pivots.log2()) + 4.0) + 2.0 * below;
        }
        (1.001 * (roundings * ROUNDING + 2.0 * n * data_error)).exp_m1()
    }
}
