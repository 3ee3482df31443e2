//! The positive roots, grown from the simple ones.
//!
//! For a root x, `q(x + e_i) = 2 + (x, e_i)`. So `x + e_i` is a root if that product is -1. Each root is reached
//! once, from the one that lacks its first removable vertex, so no root need be stored.
//!
//! If the form is not weakly positive, it has a *critical* restriction, which is non-negative with a positive
//! radical vector z whose entries are at most 6, or has just two vertices (Ovsienko). All roots below z are reached.

use matrix_kit::{Control, Result};

use crate::form::Form;
use crate::support::Support;

const LARGEST_ENTRY: i64 = 6;

/// A positive root x.
pub(crate) struct Root {
    pub(crate) x: Vec<i64>,
    /// Each `(x, e_i)`.
    pub(crate) products: Vec<i64>,
}

impl Root {
    fn add(&mut self, vertex: usize, times: i64, form: &Form) {
        self.x[vertex] += times;
        form.rows[vertex].iter().for_each(|&(j, product)| self.products[j] += times * product);
    }

    /// Whether taking away an earlier vertex also leaves a positive root.
    fn has_earlier_parent(&self, vertex: usize) -> bool {
        (0..vertex).any(|j| self.products[j] == 1 && self.x[j] > 0)
    }
}

/// Shows each root to `visit` until that finds something. With a `support`, only the roots are shown that could lie
/// below a critical vector.
pub(crate) fn walk<T>(
    form: &Form,
    mut support: Option<Support>,
    control: &Control,
    mut visit: impl FnMut(&Root) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let n = form.n();
    let mut root = Root { x: vec![0; n], products: vec![0; n] };
    // The vertices that were added, in order, and the first that has not been tried after them.
    let (mut path, mut first) = (Vec::new(), 0);
    loop {
        let extends =
            |&i: &usize| path.is_empty() || root.products[i] == -1 && root.x[i] < LARGEST_ENTRY;
        let Some(vertex) = (first..n).find(extends) else {
            let Some(last) = path.pop() else { return Ok(None) };
            root.add(last, -1, form);
            support.iter_mut().filter(|_| root.x[last] == 0).for_each(Support::pop);
            first = last + 1;
            continue;
        };
        root.add(vertex, 1, form);
        let is_new = root.x[vertex] == 1;
        if root.has_earlier_parent(vertex)
            || is_new && support.as_mut().is_some_and(|support| !support.push(vertex, form))
        {
            root.add(vertex, -1, form);
            first = vertex + 1;
            continue;
        }
        path.push(vertex);
        first = 0;
        match path.len() {
            ..=2 => {
                control.report("growing roots", (path[0] * n + vertex) as f64 / (n * n) as f64)?
            }
            _ => control.check()?,
        }
        if let found @ Some(_) = visit(&root)? {
            return Ok(found);
        }
    }
}
