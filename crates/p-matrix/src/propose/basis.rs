//! A few columns that span the block below each diagonal entry and left of it.

use ndarray::{Array1, Array2, ArrayView1, Axis, concatenate, s};

/// Above this rank the enclosures seldom stay tight.
const MOST_RANK: usize = 4;

/// A direction that is this small beside the largest, or beside the diagonal, counts as rounding. Files often have
/// six digits or six decimals.
const NEGLIGIBLE: f64 = 3e-5;

/// That of the rows after an index.
pub(crate) struct Basis {
    pub(crate) columns: Array2<f64>,
    /// In these rows, the basis before and the matrix's column at the index are about the columns times this.
    pub(crate) coordinates: Array2<f64>,
}

/// One for each index of a matrix whose diagonal is about 1, unless the rank is too high.
pub(crate) fn bases(a: &Array2<f64>) -> Option<Vec<Basis>> {
    let mut basis = Array2::zeros((a.nrows(), 0));
    // How much of the matrix lies along each column of the basis.
    let mut weights = Vec::new();
    let mut found = Vec::new();
    for k in 0..a.nrows() {
        let spanned = concatenate![Axis(1), basis.slice(s![1.., ..]), a.slice(s![k + 1.., k..=k])];
        weights.push(1.0);
        let (columns, coordinates) = orthogonalized(spanned, &weights)?;
        let weighted = &coordinates * &Array1::from(weights);
        weights = weighted.rows().into_iter().map(norm).collect();
        basis = columns.clone();
        found.push(Basis { columns, coordinates });
    }
    Some(found)
}

fn norm(x: ArrayView1<f64>) -> f64 {
    x.dot(&x).sqrt()
}

/// The factors Q and R of Gram and Schmidt, with the heaviest column first and the negligible ones left out.
/// Unlike reflections, that keeps the tiny entries far from the diagonal accurate.
fn orthogonalized(mut rest: Array2<f64>, weights: &[f64]) -> Option<(Array2<f64>, Array2<f64>)> {
    let mut basis = Array2::zeros((rest.nrows(), 0));
    let mut coordinates = Array2::zeros((0, rest.ncols()));
    let mut largest = 1f64;
    loop {
        let sizes =
            weights.iter().enumerate().map(|(j, weight)| (j, weight * norm(rest.column(j))));
        let (heaviest, size) = sizes.max_by(|x, y| x.1.total_cmp(&y.1))?;
        largest = largest.max(size);
        if size <= NEGLIGIBLE * largest {
            return Some((basis, coordinates));
        } else if basis.ncols() == MOST_RANK {
            return None;
        }
        let direction = &rest.column(heaviest) / norm(rest.column(heaviest));
        let parts = Array1::from_iter(rest.columns().into_iter().map(|x| x.dot(&direction)));
        for (mut column, part) in rest.columns_mut().into_iter().zip(&parts) {
            column.scaled_add(-part, &direction);
        }
        basis.push_column(direction.view()).expect("it is as long as the others");
        coordinates.push_row(parts.view()).expect("it is as long as the others");
    }
}
