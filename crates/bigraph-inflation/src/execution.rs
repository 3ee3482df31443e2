//! The inflation algorithms (Mróz, Sections 4 and 5).

use matrix_kit::engine::num::Random;
use matrix_kit::{Error, Result};

use crate::{Algorithm, Bigraph, Diagram, Inflation, Options, Strategy};

/// β(n): the most inflations that Algorithm 4.1 makes on a positive connected bigraph (Theorem 4.2).
///
/// ```
/// assert_eq!([5, 8, 9].map(bigraph_inflation::beta), [15, 112, 63]);
/// ```
pub fn beta(n: usize) -> usize {
    match n {
        0..=3 => [0, 0, 1, 3][n],
        6..=8 => [30, 56, 112][n - 6],
        _ => n.saturating_mul(n - 2),
    }
}

/// γ(n): the same for one that has a positive sincere root.
///
/// ```
/// assert_eq!([5, 8, 9].map(bigraph_inflation::gamma), [2, 21, 6]);
/// ```
pub fn gamma(n: usize) -> usize {
    if (6..=8).contains(&n) { [5, 10, 21][n - 6] } else { n.saturating_sub(3) }
}

/// A bigraph under inflation, with the steps so far. The whole tests, Algorithms 5.1 and 5.2, are
/// run by [`analyse_with`](crate::analyse_with).
///
/// ```
/// use bigraph_inflation::{Bigraph, Execution, Options, gamma, nakayama};
///
/// let mut execution = Execution::new(Bigraph::new(&nakayama(5)?)?, &Options::new());
/// execution.inflate_to_sincere_root()?;
/// assert!(execution.inflate_pairs(gamma(5))?);
/// assert_eq!(execution.bigraph().dynkin_diagram().unwrap().to_string(), "A5");
/// # Ok::<(), bigraph_inflation::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Execution {
    bigraph: Bigraph,
    steps: Vec<Inflation>,
    options: Options,
    random: Random,
    /// Whether to stop at a multiple edge, which settles a test.
    testing: bool,
}

impl Execution {
    /// The empty execution, with the strategy, seed, shortcut and control of the options.
    pub fn new(bigraph: Bigraph, options: &Options) -> Self {
        Self {
            bigraph,
            steps: Vec::new(),
            options: options.clone(),
            random: Random::new(options.seed),
            testing: false,
        }
    }

    /// The bigraph as it is now.
    pub fn bigraph(&self) -> &Bigraph {
        &self.bigraph
    }

    /// The inflations so far, from the first to the last.
    pub fn steps(&self) -> &[Inflation] {
        &self.steps
    }

    fn step(&mut self, step: Inflation) -> Result<()> {
        if self.steps.len() % 256 == 255 {
            self.options.control.report("inflating", 0.0)?;
        }
        self.bigraph.inflate(step).map(|()| self.steps.push(step))
    }

    fn is_settled(&self) -> bool {
        self.testing && self.bigraph.has_multiple_edge()
    }

    /// Algorithm 4.1: inflates at dotted edges, at most `limit` times. Tells whether none is left.
    ///
    /// # Errors
    /// [`Error::Entry`] before a coefficient would overflow, which needs a form that is not positive.
    pub fn inflate_pairs(&mut self, limit: usize) -> Result<bool> {
        for _ in 0..limit {
            let count = self.bigraph.dotted_count();
            let last = count.saturating_sub(1);
            let before = match self.options.strategy {
                Strategy::First => 0,
                Strategy::Last => last,
                Strategy::FirstOrLast => self.random.below(2) * last,
                Strategy::Random => self.random.below(count),
            };
            match self.bigraph.dotted_pair(before) {
                Some((a, b)) if !self.is_settled() => self.step(Inflation::Pair(a, b))?,
                _ => break,
            }
        }
        Ok(self.bigraph.is_graph())
    }

    /// Algorithm 4.3: at most n − 1 inflations of each kind, after which the form has a positive
    /// sincere root. Of the edges that leave the set S it takes the first.
    ///
    /// # Errors
    /// [`Error::Argument`] if the bigraph is not connected, or as [`inflate_pairs`](Self::inflate_pairs).
    pub fn inflate_to_sincere_root(&mut self) -> Result<()> {
        // Only the row of a changes in a step, so a vertex with no edge out of S never gets one.
        let mut outside = Vec::from_iter(1..self.bigraph.n());
        let mut open = std::collections::BTreeSet::from([0]);
        while !(outside.is_empty()
            || self.is_settled()
            || self.options.shortcut && self.bigraph.is_graph())
        {
            let &a = open
                .first()
                .ok_or(Error::Argument { name: "the bigraph", expected: "connected" })?;
            let row = self.bigraph.row(a);
            let Some(place) = outside.iter().position(|&b| row[b] != 0) else {
                open.pop_first();
                continue;
            };
            let b = outside.remove(place);
            if row[b] < 0 {
                self.step(Inflation::Vertex(b))?;
            }
            self.step(Inflation::Pair(b, a))?;
            open.insert(b);
        }
        Ok(())
    }

    /// Algorithm 5.1 or 5.2: the Dynkin graph of a connected bigraph, if it is positive.
    pub(crate) fn test(&mut self, algorithm: Algorithm) -> Result<Option<(Diagram, Vec<usize>)>> {
        let n = self.bigraph.n();
        self.testing = true;
        if algorithm == Algorithm::Root {
            self.inflate_to_sincere_root()?;
        }
        let is_graph =
            self.inflate_pairs(if algorithm == Algorithm::Root { gamma(n) } else { beta(n) })?;
        Ok(is_graph.then(|| self.bigraph.recognise()).flatten())
    }
}
