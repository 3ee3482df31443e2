//! Large buffers, and how much memory there is for them.

mod cgroup;
mod pages;

pub(crate) use cgroup::room_in_cgroup;
pub use pages::{filled, in_huge_pages, room_for};
