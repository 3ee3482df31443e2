//! The vertices as roots, with their lengths and inner products.

use crate::signs::Signs;

/// The squared length of a component's first root. As long as the form is non-negative, each next
/// one is then an even integer.
pub(super) const UNIT: i64 = 144;

/// A vertex with the squared length of its root, or 0 if that is impossible in a non-negative form.
#[derive(Clone, Copy, Debug)]
pub(super) struct Vertex {
    pub(super) index: usize,
    pub(super) norm: i64,
}

/// The inner product of two vertices that are neither parallel nor wild.
pub(super) fn product(form: &impl Signs, u: Vertex, v: Vertex) -> i64 {
    let sign = i64::from(form.sign(u.index, v.index));
    if u.index == v.index { u.norm } else { sign * u.norm.max(v.norm) / 2 }
}
