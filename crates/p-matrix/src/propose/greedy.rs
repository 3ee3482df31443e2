//! A cheap look for a bad minor, and the shrinking of one. Doubles propose, and a determinant checks.
//!
//! After exchanges on a set, diagonal entry k is the factor by which adding or dropping k changes its minor.

use faer::Mat;
use matrix_kit::{Rational, Result};
use ndarray::ArrayRef2;

use crate::CheckOptions;
use crate::doubles::inverted;
use crate::enclosure::scaled_doubles;

/// The multiplications that each kind of path may take in all.
const BUDGET: usize = 100_000_000;

/// A factor below this is worth an exact look, but only so many times.
const DOUBTFUL: f64 = 1e-11;
const MOST_LOOKS: usize = 8;

/// A set is tried without its last half, and then without half as much, so many times.
const MOST_HALVINGS: u32 = 4;

/// The principal pivot transform on a set.
#[derive(Clone)]
struct Exchanged {
    entries: Mat<f64>,
    is_member: Vec<bool>,
}

impl Exchanged {
    fn new(entries: Mat<f64>) -> Self {
        Self { is_member: vec![false; entries.nrows()], entries }
    }

    fn factor(&self, k: usize) -> f64 {
        self.entries[(k, k)]
    }

    fn exchange(&mut self, k: usize) {
        let (pivot, column) = (self.factor(k), self.entries.col_as_slice(k).to_vec());
        self.entries.col_as_slice_mut(k).fill(0.0);
        self.entries[(k, k)] = -1.0;
        for j in 0..column.len() {
            let (own, ratio) = (self.entries[(k, j)], self.entries[(k, j)] / pivot);
            self.entries
                .col_as_slice_mut(j)
                .iter_mut()
                .zip(&column)
                .for_each(|(x, y)| *x -= ratio * y);
            self.entries[(k, j)] = -own / pivot;
        }
        self.is_member[k] ^= true;
    }

    /// A set one or two changes away whose minor seems not to be positive.
    fn suspect(&self) -> Option<Vec<usize>> {
        let (n, a) = (self.is_member.len(), &self.entries);
        let is_bad_pair =
            |&[i, j]: &[usize; 2]| a[(i, j)] * a[(j, i)] > a[(i, i)] * a[(j, j)] * (1.0 - DOUBTFUL);
        let changes = (0..n).find(|&k| a[(k, k)] < DOUBTFUL).map(|k| [k; 2]);
        let changes = changes
            .or_else(|| (0..n).flat_map(|j| (0..j).map(move |i| [i, j])).find(is_bad_pair))?;
        Some((0..n).filter(|k| self.is_member[*k] != changes.contains(k)).collect())
    }
}

/// It tries the sets of up to three indices, the contiguous ones, and paths that always take the least factor.
/// It returns only a set that `confirms` accepts.
pub(crate) fn find(
    a: &ArrayRef2<Rational>,
    confirms: &dyn Fn(&[usize]) -> Result<bool>,
    options: &CheckOptions,
) -> Result<Option<Vec<usize>>> {
    type Next = fn(&Exchanged, &[usize]) -> Option<usize>;
    let contiguous: Next =
        |state, path| path.last().map(|last| last + 1).filter(|&k| k < state.is_member.len());
    let least: Next = |state, path| {
        let n = state.is_member.len();
        let recent = &path[path.len().saturating_sub(1 + n / 8)..];
        let open = (0..n).filter(|k| path.len() < 2 * n && !recent.contains(k));
        open.min_by(|&i, &j| state.factor(i).total_cmp(&state.factor(j)))
    };
    let (n, start, mut looks) = (a.nrows(), Exchanged::new(scaled_doubles(a)), 0);
    for (next, budget) in [((|_, _| None) as Next, n.pow(3)), (contiguous, BUDGET), (least, BUDGET)]
    {
        let mut steps = 0;
        for first in (0..n).filter(|&first| start.factor(first) > DOUBTFUL) {
            let (mut state, mut path, mut index) = (start.clone(), Vec::new(), Some(first));
            while let Some(k) = index.filter(|_| steps * n * n < budget) {
                options.control.check()?;
                state.exchange(k);
                path.push(k);
                steps += 1;
                if let Some(set) = state.suspect() {
                    looks += 1;
                    if confirms(&set)? {
                        return Ok(Some(set));
                    } else if looks == MOST_LOOKS {
                        return Ok(None);
                    }
                    break;
                }
                index = next(&state, &path);
            }
        }
    }
    Ok(None)
}

/// What is left of a matrix whose determinant is negative, once no index seems to go without making it positive.
pub(crate) fn proposed_part(doubles: Mat<f64>) -> Vec<usize> {
    let n = doubles.nrows();
    let mut state = Exchanged { entries: inverted(&doubles), is_member: vec![true; n] };
    let members = |state: &Exchanged| Vec::from_iter((0..n).filter(|&k| state.is_member[k]));
    while let Some(k) = members(&state)
        .into_iter()
        .filter(|&k| state.factor(k) > DOUBTFUL)
        .max_by(|&i, &j| state.factor(i).total_cmp(&state.factor(j)))
    {
        state.exchange(k);
    }
    members(&state)
}

/// Leading parts of a singular matrix, from the smallest on. Doubles cannot help there, but one of low rank has a
/// singular half.
pub(crate) fn leading_parts(n: usize) -> impl Iterator<Item = Vec<usize>> {
    (1..=n.ilog2().min(MOST_HALVINGS)).map(move |halvings| Vec::from_iter(0..n - (n >> halvings)))
}
