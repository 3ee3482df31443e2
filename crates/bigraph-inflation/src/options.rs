//! The choices of an analysis.

use matrix_kit::Control;

/// How a form is tested. Each gives the same answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// The fastest, in O(n²) bit operations.
    #[default]
    Auto,
    /// Mróz's Algorithm 5.1: inflations at pairs, in O(n³).
    Inflations,
    /// Mróz's Algorithm 5.2: first to a positive sincere root, in O(n²).
    Root,
}

/// Which dotted edge (a, b), with a < b, is inflated next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// The first in lexicographic order: the paper's strategy 0.
    #[default]
    First,
    /// The last: strategy 1.
    Last,
    /// One of those two, at random: strategy 2.
    FirstOrLast,
    /// Any, at random: strategy 3.
    Random,
}

/// The choices of [`analyse_with`](crate::analyse_with).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The algorithm.
    pub algorithm: Algorithm,
    /// The strategy of the paper's algorithms.
    pub strategy: Strategy,
    /// The seed of the random strategies.
    pub seed: u64,
    /// Leaves Algorithm 4.3 as soon as no edge is dotted, as in Remark 5.3(a).
    pub shortcut: bool,
    /// A coefficient this close to an integer counts as that integer, provided that all are. The
    /// default is 0, and it must be below 1/2.
    pub tolerance: f64,
    /// Progress, cancellation and limits.
    pub control: Control,
}

impl Options {
    /// The default.
    pub fn new() -> Self {
        Self::default()
    }

    matrix_kit::setters! {
        with_algorithm(algorithm: Algorithm);
        with_strategy(strategy: Strategy);
        with_seed(seed: u64);
        with_shortcut(shortcut: bool);
        with_tolerance(tolerance: f64);
        with_control(control: Control);
    }
}
