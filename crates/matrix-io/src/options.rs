//! What a reader cannot tell from the file.

/// What a list of edges stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edges {
    /// Each line is an arc, of weight 1 unless it says otherwise.
    Directed,
    /// Each line is two arcs.
    Undirected,
    /// A bigraph, as its upper triangular Gram matrix. An edge is solid, which is -1, unless its
    /// line has `+`, `dotted` or a number.
    Signed,
}

/// The choices of [`parse_with`](crate::parse_with).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Reads a list of edges: on each line two names, and perhaps a weight.
    pub edges: Option<Edges>,
}

impl Options {
    /// The default.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets [`edges`](Self::edges).
    #[must_use]
    pub fn with_edges(self, edges: impl Into<Option<Edges>>) -> Self {
        Self { edges: edges.into() }
    }
}
