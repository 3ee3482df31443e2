//! The evidence that a component is non-negative.

use super::lattice::Lattice;
use crate::Inflation;
use crate::column::Column;

/// A basis of a non-negative component: its simple roots, if it has a type, and then its radical.
#[derive(Clone, Debug)]
pub(crate) enum Frame {
    /// With more vectors of the radical.
    Embedded(Lattice, Vec<Column>),
    Listed(Vec<Column>),
    /// The inflations that give a Dynkin graph, and its vertices in order, in the component's own
    /// numbering.
    Inflated(Vec<Inflation>, Vec<usize>),
}
