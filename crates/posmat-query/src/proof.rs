//! Which verdicts have a proof file, and about which matrix.

use bigraph_inflation::Kind;
use matrix_io::Matrix;
use matrix_kit::engine::linalg::to_rationals_with;
use matrix_kit::{BigInt, Control, Exact, Rational};
use posmat_proof::{
    NOT_FOUND, Proof, TOO_LARGE, Table, bounds, definite, form, indices, strings, tree,
};
use serde_json::{Value as Json, json};

use crate::generate::Structure;
use crate::{
    Cause, Error, Input, Numbers, Result, dynkin, leontief, minors, perron, psd, repair, tn,
};

/// A report that may have a proof.
pub(crate) trait Provable {
    /// `a` is the first input of its question.
    fn proof(&self, a: &Input, control: &Control) -> Result<Proof>;
}

pub(crate) fn none_for(what: &str) -> Error {
    Error::request(format!("there is no proof file for {what}"))
}

/// The text of the file. `is_reordered` says whether the columns of `a` were matched to its rows.
pub(crate) fn file(
    report: &dyn Provable,
    a: &Input,
    is_reordered: bool,
    control: &Control,
) -> Result<String> {
    let written = report.proof(a, control).and_then(|mut proof| {
        let earlier = [(a.snapped, "snapped"), (is_reordered, "reordered")];
        proof
            .adjustments
            .splice(..0, earlier.iter().filter(|(was, _)| *was).map(|(_, name)| *name));
        Ok(proof.file(control)?)
    });
    written.map_err(|error| match &error.cause {
        Cause::Mathematics(cause) if *cause == TOO_LARGE => {
            none_for("this verdict: it would be too large to check")
        }
        Cause::Mathematics(cause) if *cause == NOT_FOUND => {
            none_for("this verdict: no evidence was found for it")
        }
        _ => error,
    })
}

/// The exact entries. A complex matrix gives the real one of twice its order.
pub(crate) fn table(a: &Input, control: &Control) -> Result<Table> {
    if a.is_complex() {
        return real_form(a, control);
    } else if a.is_sparse()
        && let Some(p) = a.unless_beyond_doubles(a.padded_sparse(control), control)?
    {
        return Ok(Table::of_sparse(a.shape(), &p, control)?);
    }
    Ok(Table::of_dense(&a.exact(control)?, control)?)
}

fn real_form(a: &Input, control: &Control) -> Result<Table> {
    let (rows, cols) = a.shape();
    control.afford("the proof", 1200 * rows as u128 * cols as u128)?;
    let z = match &a.numbers {
        Numbers::File(matrix) => Matrix::clone(matrix),
        _ => Matrix::from_complex(&a.complex(control)?)?,
    };
    let block = |(i, j): (usize, usize)| {
        let [x, y] = [z.get(i, j), z.get_imaginary(i, j)]
            .map(|part| part.and_then(|x| x.to_exact()).unwrap_or_default());
        let (i, j) = (2 * i, 2 * j);
        [((i, j), x.clone()), ((i, j + 1), -&y), ((i + 1, j), y), ((i + 1, j + 1), x)]
    };
    Ok(Table::new(
        (2 * rows, 2 * cols),
        false,
        ndarray::indices((rows, cols)).into_iter().flat_map(block),
    ))
}

/// A claim about the input as it is, which lacks its evidence.
fn claim(
    question: &'static str,
    strict: Option<bool>,
    holds: bool,
    a: &Input,
    control: &Control,
) -> Result<Proof> {
    if a.is_complex() && question != "psd" {
        return Err(none_for("complex entries"));
    }
    let adjustments = Vec::from_iter(a.is_complex().then_some("real"));
    Ok(Proof {
        question,
        strict,
        holds,
        matrix: table(a, control)?,
        adjustments,
        evidence: Json::Null,
    })
}

fn average(proof: &mut Proof) {
    if !proof.matrix.is_symmetric() {
        proof.matrix = proof.matrix.plus_transpose(-1);
        proof.adjustments.push("averaged");
    }
}

impl Provable for psd::Found {
    fn proof(&self, a: &Input, control: &Control) -> Result<Proof> {
        let mut proof = claim("psd", Some(self.request.strict), self.holds, a, control)?;
        average(&mut proof);
        let shift = self.request.tolerance.value();
        if shift.sign().is_ne() {
            proof.matrix = proof.matrix.plus(shift);
            proof.adjustments.push("shifted");
        }
        proof.evidence = match &self.witness {
            Some(psd::Witness { vector, imaginary, .. }) => {
                let parts = |(k, x)| {
                    std::iter::once(x).chain(imaginary.as_ref().map(|y: &Vec<BigInt>| &y[k]))
                };
                json!({ "kind": "vector", "vector": strings(vector.iter().enumerate().flat_map(parts)) })
            }
            None => {
                definite::factor(&proof.matrix, self.request.strict, control)?.ok_or(NOT_FOUND)?
            }
        };
        Ok(proof)
    }
}

impl Provable for repair::Repaired {
    fn proof(&self, a: &Input, control: &Control) -> Result<Proof> {
        let (Some(doubles), Some([_, high])) = (&self.doubles, self.distance) else {
            return Err(none_for("a repair that is impossible"));
        };
        let result = match &self.exact {
            Some(exact) => Table::of_dense(&to_rationals_with(exact, control)?, control)?,
            None => Table::of_dense(&to_rationals_with(doubles, control)?, control)?,
        };
        let mut proof = claim("repair", None, true, a, control)?;
        if !a.missing.is_empty() {
            let missing = std::collections::BTreeSet::from_iter(&a.missing);
            let given = |i: usize, j: usize| {
                if missing.contains(&(j, i)) { result.at(i, j) } else { proof.matrix.at(j, i) }
            };
            let filled = Vec::from_iter(a.missing.iter().map(|&(i, j)| ((i, j), given(i, j))));
            proof.matrix =
                Table::new(result.shape, false, proof.matrix.entries.into_iter().chain(filled));
            proof.adjustments.push("filled");
        }
        average(&mut proof);
        // A variance that stayed is in the result as its nearest double, and in the proof as itself.
        let is_free = self.request.free_diagonal;
        let own = |i: usize, j: usize, x: &Rational| {
            if i == j && !is_free { proof.matrix.at(i, i) } else { x.clone() }
        };
        let result = result.mapped(|i, j, x| [((i, j), own(i, j, x))]);
        proof.evidence = definite::distance(&result, high, is_free, control)?;
        Ok(proof)
    }
}

impl Provable for tn::Checked {
    fn proof(&self, a: &Input, control: &Control) -> Result<Proof> {
        let tn::Check { strict, order, hankel, toeplitz, .. } = self.request;
        if self.holds && order.is_some_and(|order| order.get() < self.shape.0.min(self.shape.1)) {
            return Err(none_for("a yes about the minors up to an order"));
        }
        let mut proof = claim("tn check", Some(strict), self.holds, a, control)?;
        if let Some(structure) = Structure::chosen(hankel, toeplitz)? {
            let form = structure.form(a.exact(control)?.iter().cloned().collect());
            proof.matrix = Table::of_dense(&form.to_dense(control)?, control)?;
            proof.adjustments.push(if hankel { "hankel" } else { "toeplitz" });
        }
        proof.evidence = match &self.witness {
            Some(minor) => {
                json!({ "kind": "minor", "rows": indices(&minor.rows), "cols": indices(&minor.cols) })
            }
            None => json!({ "kind": "reduction" }),
        };
        Ok(proof)
    }
}

impl Provable for minors::Checked {
    fn proof(&self, a: &Input, control: &Control) -> Result<Proof> {
        if self.holds && self.is_partial {
            return Err(none_for("a yes about one shard"));
        }
        let proof = claim("minors check", Some(!self.request.p0), self.holds, a, control)?;
        let evidence = match &self.witness {
            Some(minor) => json!({ "kind": "minor", "indices": indices(&minor.indices) }),
            None => tree::tree(&proof.matrix, !self.request.p0, control)?,
        };
        Ok(Proof { evidence, ..proof })
    }
}

impl Provable for dynkin::Form {
    fn proof(&self, a: &Input, control: &Control) -> Result<Proof> {
        if self.weak.is_some() || self.definiteness.is_none() {
            return Err(none_for("weak positivity, or a matrix that has no form"));
        }
        let analysis = self.request.analysis(a, control)?;
        let mut proof = claim("dynkin", None, analysis.holds(), a, control)?;
        if analysis.tolerance().is_some() {
            proof.matrix = form::rounded(&proof.matrix, analysis.kind() == Kind::Unit);
            proof.adjustments.push("rounded");
        }
        proof.evidence = match (analysis.witness(), analysis.dynkin_type()) {
            (Some(vector), _) => json!({ "kind": "vector", "vector": strings(vector) }),
            (None, None) => definite::factor(&proof.matrix.plus_transpose(0), true, control)?
                .ok_or(NOT_FOUND)?,
            (None, Some(found)) => {
                let diagram = |x: &bigraph_inflation::Diagram| json!({ "family": format!("{:?}", x.letter()), "rank": x.rank() });
                let columns = analysis.basis()?.ok_or(NOT_FOUND)?;
                let mut evidence = json!({ "kind": "basis", "diagrams": Vec::from_iter(found.diagrams().iter().map(diagram)) });
                evidence["basis"] =
                    Table::of_dense(&to_rationals_with(&columns.t(), control)?, control)?
                        .json(control)?;
                evidence
            }
        };
        proof.evidence["symmetrizer"] = match analysis.kind() {
            Kind::QuasiCartan => strings(form::symmetrizer(&proof.matrix)),
            _ => strings(vec![1; analysis.n()]),
        };
        Ok(proof)
    }
}

impl Provable for leontief::Summed {
    fn proof(&self, a: &Input, control: &Control) -> Result<Proof> {
        let proof = claim("leontief", None, self.witness.is_none(), a, control)?;
        Ok(Proof {
            evidence: bounds::series(&proof.matrix, self.is_left, proof.holds, control)?,
            ..proof
        })
    }
}

impl Provable for perron::Structure {
    fn proof(&self, a: &Input, control: &Control) -> Result<Proof> {
        let proof = claim("perron", None, true, a, control)?;
        // The proof is about the entries as they are, also where their sums were taken as equal.
        let slack = if self.equal_sums.is_some() {
            4.0 * a.rounding_in_doubles() * a.largest(control)?.max(self.root.abs())
        } else {
            0.0
        };
        let [low, high] = self.root_bounds;
        Ok(Proof {
            evidence: bounds::root(&proof.matrix, [low - slack, high + slack], control)?,
            ..proof
        })
    }
}
