//! What doubles propose. No verdict rests on these files: a poor proposal costs time, and nothing else.
//!
//! | Module | Proposes | Checked in |
//! |---|---|---|
//! | `balance` | A diagonal similarity | Any is sound |
//! | `basis` | Columns that span a block | `sweep/step.rs` |
//! | `complement` | An inverse and a solution | `enclosure.rs` |
//! | `greedy` | A bad set | `witness.rs` |
//! | `pivots` | Weights, and where an elimination fails | `dominance.rs`, `shortcuts.rs` |
//! | `scaling` | A diagonal that makes the symmetric part definite | `enclosure.rs` |

pub(crate) mod balance;
pub(crate) mod basis;
pub(crate) mod complement;
pub(crate) mod greedy;
pub(crate) mod pivots;
pub(crate) mod scaling;
