//! The definiteness of a form that has no type, by the ladder of `psd-cholesky`.

use matrix_kit::engine::graph::blocks;
use matrix_kit::engine::linalg::afford_reading;
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Control, Error, Exact, Result};
use ndarray::ArrayRef2;
use num_traits::Zero;
use psd_cholesky::engine::{Dense, Entries, Mirror, Outcome, Part, Sparse, decide};

use crate::component::Component;
use crate::decide::Frame;
use crate::{Analysis, Kind};

pub(crate) fn of_dense<T: Exact>(a: &ArrayRef2<T>, control: &Control) -> Result<Analysis> {
    afford_reading(a, control)?;
    if let Some(((row, col), _)) = a.indexed_iter().find(|(_, x)| !x.has_value()) {
        return Err(Error::NotFinite { row, col });
    }
    let entries = Dense::new(a, Mirror::Mean);
    let is_joined =
        |i: usize, j: usize| entries.double(i, j).is_normal() || !entries.exact(i, j).is_zero();
    let whole = Part::whole(&entries);
    of_parts(whole.n(), blocks(whole.n(), is_joined).iter().map(|rows| whole.select(rows)), control)
}

pub(crate) fn of_sparse(p: &SparseMatrix, control: &Control) -> Result<Analysis> {
    let entries = Sparse::mean(p, control)?;
    of_parts(p.n(), Part::whole(&entries).components(), control)
}

fn of_parts<'a>(
    n: usize,
    parts: impl Iterator<Item = Part<'a>>,
    control: &Control,
) -> Result<Analysis> {
    let mut parts = Vec::from_iter(parts);
    parts.sort_by_cached_key(|part| part.indices.iter().min().copied());
    let mut analysis = Analysis::new(n, Kind::General, control);
    for part in parts {
        let frame = match decide(&part, control)? {
            Outcome::Holds { nulls, .. } => {
                let vectors: Vec<Vec<_>> = nulls
                    .iter()
                    .map(|null| null.vectors(usize::MAX, control))
                    .collect::<Result<_>>()?;
                Some(Frame::Listed(
                    vectors.into_iter().flatten().map(|(_, vector)| vector).collect(),
                ))
            }
            Outcome::Refuted(_) if analysis.witness.is_some() => None,
            Outcome::Refuted(refutation) => {
                analysis.refute(refutation.witness(1, control)?.0);
                None
            }
        };
        let mut vertices = part.indices;
        vertices.sort_unstable();
        analysis.components.push(Component { vertices, diagram: None, frame });
    }
    Ok(analysis.finished())
}
