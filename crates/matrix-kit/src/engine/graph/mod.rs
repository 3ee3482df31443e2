//! The classes of a directed graph, in which all vertices reach one another.

mod large_component;
mod partition;
mod search;

pub use partition::{Partition, period};
pub use search::{blocks, components};
