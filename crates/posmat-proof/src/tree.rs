//! The evidence `tree`. The P-test walks its leaves in vector lanes, and a checker cannot, so this is a search
//! of its own, with smaller leaves.

use matrix_kit::engine::graph::{blocks, components};
use matrix_kit::engine::linalg::{clear_denominators, submatrix};
use matrix_kit::{Control, Rational, Result};
use ndarray::{Array2, ArrayRef2};
use serde_json::{Value as Json, json};

use crate::{TOO_LARGE, Table, definite, indices, strings};

/// A matrix up to this order is checked in full, and so is a part of a larger one up to the next.
const WHOLE_ORDER: usize = 14;
const LEAF_ORDER: usize = 8;

/// The limits of the search. A reader of JSON follows about twice this depth.
const MOST_NODES: usize = 20_000;
const MOST_DEPTH: usize = 60;

struct Search<'a> {
    is_strict: bool,
    nodes: usize,
    control: &'a Control,
}

/// For a matrix whose principal minors pass.
pub fn tree(a: &Table, is_strict: bool, control: &Control) -> Result<Json> {
    let n = a.shape.0;
    control.afford("the proof", 300 * n as u128 * n as u128)?;
    let mut search = Search { is_strict, nodes: 0, control };
    let root = if n <= WHOLE_ORDER && is_strict {
        json!({ "kind": "all" })
    } else {
        search.node(&a.dense(), 0)?
    };
    Ok(json!({ "kind": "tree", "root": root }))
}

impl Search<'_> {
    fn node(&mut self, s: &ArrayRef2<Rational>, depth: usize) -> Result<Json> {
        self.nodes += 1;
        self.control.report("finding the evidence", 0.0)?;
        if self.nodes > MOST_NODES || depth > MOST_DEPTH {
            return Err(TOO_LARGE);
        } else if s.nrows() <= LEAF_ORDER {
            return Ok(json!({ "kind": "all" }));
        } else if let Some(node) = self.by_blocks(s, depth)? {
            return Ok(node);
        } else if let Some(node) = self.by_class(s)? {
            return Ok(node);
        } else if let Some(node) = self.by_scaling(s, &vec![Rational::from(1); s.nrows()])? {
            return Ok(node);
        }
        let mut pivots = (0..s.nrows()).filter(|&k| s[[k, k]].sign().is_gt());
        let Some(first) = pivots.next() else { return Ok(json!({ "kind": "all" })) };
        let proposal = match 1 + pivots.count() == s.nrows() {
            true => p_matrix::propose_scaling(s),
            false => Err(first),
        };
        match proposal {
            Ok(d) => self.by_scaling(s, &d)?.map_or_else(|| self.by_pivot(s, first, depth), Ok),
            Err(culprit) => self.by_pivot(s, culprit, depth),
        }
    }

    fn by_blocks(&mut self, s: &ArrayRef2<Rational>, depth: usize) -> Result<Option<Json>> {
        let (n, has_arc) = (s.nrows(), |i: usize, j: usize| s[[i, j]].sign().is_ne());
        let mut sets = blocks(n, has_arc);
        if sets.len() == 1 {
            return Ok(None);
        }
        // An arc never leads to a component with a greater number.
        let (numbers, _) = components(n, |i| (0..n).filter(move |&j| has_arc(i, j)));
        sets.sort_by_key(|set| std::cmp::Reverse(numbers[set[0]]));
        let mut parts = Vec::new();
        for set in sets {
            let node = self.node(&submatrix(s, &set, &set), depth + 3)?;
            parts.push(json!({ "indices": indices(&set), "node": node }));
        }
        Ok(Some(json!({ "kind": "blocks", "blocks": parts })))
    }

    fn by_class(&self, s: &ArrayRef2<Rational>) -> Result<Option<Json>> {
        let is_hessenberg = |a: ndarray::ArrayView2<Rational>| {
            a.indexed_iter().all(|((i, j), x)| i <= j + 1 || x.sign().is_eq())
        };
        if is_hessenberg(s.view()) || is_hessenberg(s.t()) {
            return Ok(Some(json!({ "kind": "hessenberg" })));
        }
        let options = tn_core::Options::new().with_control(self.control.silent());
        for checkerboard in [false, true] {
            let is_negated = |i: usize, j: usize| checkerboard && i % 2 != j % 2;
            if s.indexed_iter()
                .all(|((i, j), x)| x.sign().is_eq() || x.sign().is_lt() == is_negated(i, j))
                && tn_signs::check(&s.map(Rational::abs), &options)?.holds()
            {
                return Ok(Some(json!({ "kind": "tn", "checkerboard": checkerboard })));
            }
        }
        Ok(None)
    }

    fn by_scaling(&self, s: &ArrayRef2<Rational>, d: &[Rational]) -> Result<Option<Json>> {
        let d = clear_denominators(d).0;
        let scaled = Table::of_dense(s, self.control)?
            .mapped(|i, j, x| [((i, j), x * Rational::from(d[i].clone()))]);
        let factor =
            definite::factor(&scaled.plus_transpose(0), self.is_strict, &self.control.silent())?;
        Ok(factor
            .map(|factor| json!({ "kind": "scaling", "scaling": strings(d), "factor": factor })))
    }

    fn by_pivot(&mut self, s: &ArrayRef2<Rational>, k: usize, depth: usize) -> Result<Json> {
        let others = Vec::from_iter((0..s.nrows()).filter(|&i| i != k));
        let mut node = json!({ "kind": "pivot", "index": k + 1 });
        node["without"] = self.node(&submatrix(s, &others, &others), depth + 1)?;
        let multipliers = Vec::from_iter(others.iter().map(|&i| &s[[i, k]] / &s[[k, k]]));
        let complement = Array2::from_shape_fn((others.len(), others.len()), |(i, j)| {
            &s[[others[i], others[j]]] - &multipliers[i] * &s[[k, others[j]]]
        });
        node["complement"] = self.node(&complement, depth + 1)?;
        Ok(node)
    }
}
