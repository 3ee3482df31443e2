//! Principal minors.

mod all;
mod check;
mod same;
mod solve;
mod summary;
mod words;

pub use all::{All, Listing, index_set};
pub use check::{Block, Check, Checked, Conclude, Screened, Witness};
pub use same::{Comparison, Difference, Same, Similarity};
pub use solve::{Assignment, Conflict, Solve};
pub use summary::{Order, Orders, Summary};

use crate::value::fields;
use crate::{Indices, Value};

/// A principal minor, which is exact or a double.
#[derive(Debug)]
pub struct Minor {
    pub indices: Indices,
    pub value: Value,
}
fields!(Minor, |x| { indices, value });
