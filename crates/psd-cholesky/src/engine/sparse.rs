//! Cholesky's method in doubles on a sparse matrix, by faer's ordering and supernodes.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::LltError;
use faer::sparse::linalg::SupernodalThreshold;
use faer::sparse::linalg::cholesky::supernodal::SupernodalLltRef;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, LltRef, SymbolicCholesky, SymbolicCholeskyRaw, SymmetricOrdering,
    factorize_symbolic_cholesky,
};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, MatMut, Par, Side};
use matrix_kit::engine::memory::in_huge_pages;
use matrix_kit::{Control, Error, Exact, Rational, Result};

use super::doubles::shift_for;
use super::part::{Scaled, Vector};
use super::shift::{Breakdown, Shift};

const TOO_LARGE: Error = Error::TooLarge { what: "the factor", bytes: u128::MAX };

/// An upper triangle, column by column, with the diagonal last in each.
struct Triangle {
    starts: Vec<u32>,
    rows: Vec<u32>,
    values: Vec<f64>,
}

impl Triangle {
    /// `column(j)` gives the rows and values of the entries above the diagonal, and then the diagonal.
    fn new<I: Iterator<Item = (usize, f64)>>(n: usize, column: impl Fn(usize) -> I) -> Self {
        let (mut triangle, mut entries) =
            (Self { starts: vec![0], rows: Vec::new(), values: Vec::new() }, Vec::new());
        for j in 0..n {
            entries.splice(.., column(j));
            entries.sort_unstable_by_key(|&(row, _)| row);
            triangle.rows.extend(entries.iter().map(|&(row, _)| row as u32));
            triangle.values.extend(entries.iter().map(|&(_, value)| value));
            triangle.starts.push(triangle.rows.len() as u32);
        }
        triangle
    }

    fn n(&self) -> usize {
        self.starts.len() - 1
    }

    fn column(&self, j: usize) -> impl Iterator<Item = (usize, f64)> {
        let entries = self.starts[j] as usize..self.starts[j + 1] as usize;
        entries.map(|k| (self.rows[k] as usize, self.values[k]))
    }

    fn pattern(&self) -> SymbolicSparseColMatRef<'_, u32> {
        SymbolicSparseColMatRef::new_checked(self.n(), self.n(), &self.starts, None, &self.rows)
    }

    fn plan(&self) -> Result<SymbolicCholesky<u32>> {
        let params = CholeskySymbolicParams {
            supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SUPERNODAL,
            ..Default::default()
        };
        factorize_symbolic_cholesky(self.pattern(), Side::Upper, SymmetricOrdering::Amd, params)
            .map_err(|_| TOO_LARGE)
    }

    /// The values of the factor, or the position of a pivot that is not positive.
    fn factor(
        &self,
        plan: &SymbolicCholesky<u32>,
        control: &Control,
    ) -> Result<Result<Vec<f64>, usize>> {
        control.report("factoring", 0.0)?;
        control.afford("the factor", 9 * plan.len_val() as u128)?;
        let mut values = in_huge_pages(vec![0.0; plan.len_val()]);
        let needed = plan.factorize_numeric_llt_scratch::<f64>(Par::Seq, Default::default());
        let mut scratch = MemBuffer::try_new(needed).map_err(|_| TOO_LARGE)?;
        let (a, stack) =
            (SparseColMatRef::new(self.pattern(), &self.values), MemStack::new(&mut scratch));
        let (regularization, params) = (Default::default(), Default::default());
        Ok(
            match plan.factorize_numeric_llt(
                &mut values,
                a,
                Side::Upper,
                regularization,
                Par::Seq,
                stack,
                params,
            ) {
                Ok(_) => Ok(values),
                Err(LltError::NonPositivePivot { index }) => Err(index.min(self.n() - 1)),
            },
        )
    }
}

/// The most entries in a row of the factor and its column.
fn most_terms(plan: &SymbolicCholesky<u32>) -> usize {
    let SymbolicCholeskyRaw::Supernodal(nodes) = plan.raw() else { return plan.nrows() };
    let mut counts = vec![0; plan.nrows()];
    for node in 0..nodes.n_supernodes() {
        let own = nodes.supernode_begin()[node] as usize..nodes.supernode_end()[node] as usize;
        let below = nodes.supernode(node).pattern();
        below.iter().for_each(|&row| counts[row as usize] += own.len());
        own.clone().for_each(|row| counts[row] += own.len() + below.len());
    }
    counts.into_iter().max().unwrap_or(0)
}

/// The shifted matrix, and the rows that led to a pivot that failed.
struct Failure {
    a: Triangle,
    /// They are in order, but for that of the pivot, which is last.
    rows: Vec<usize>,
    control: Control,
}

/// The factor of a shifted matrix.
pub(super) struct Solver {
    plan: SymbolicCholesky<u32>,
    values: Vec<f64>,
}

/// A factorization of a matrix that is shifted so many times, and the position of its pivot that failed.
struct Attempt {
    triangle: Triangle,
    plan: SymbolicCholesky<u32>,
    values: Result<Vec<f64>, usize>,
}

fn amount_for(shift: Shift, plan: &SymbolicCholesky<u32>) -> f64 {
    let terms = most_terms(plan);
    shift_for(shift, terms, 4.0 * terms as f64)
}

fn row_at(plan: &SymbolicCholesky<u32>, position: usize) -> usize {
    plan.perm().map_or(position, |order| order.arrays().0[position] as usize)
}

impl Attempt {
    fn new(a: &Scaled, shift: Shift, times: f64, control: &Control) -> Result<Self> {
        let column = |j: usize| {
            a.part
                .neighbours(j)
                .filter(move |&i| i < j)
                .chain([j])
                .map(move |i| (i, a.double(j, i)))
        };
        let mut triangle = Triangle::new(a.n(), column);
        control.report("ordering the rows", 0.0)?;
        let plan = triangle.plan()?;
        let amount = times * amount_for(shift, &plan);
        for &end in &triangle.starts[1..] {
            triangle.values[end as usize - 1] += amount;
        }
        let values = match triangle.factor(&plan, control)? {
            // Only a matrix that is far from semidefinite overflows.
            Ok(values) if !values.iter().all(|x| x.is_finite()) => Err(a.n() - 1),
            values => values,
        };
        Ok(Self { triangle, plan, values })
    }
}

impl Solver {
    /// It is lowered by twice what a proof needs. Otherwise it gives the row whose pivot failed.
    pub(super) fn new(a: &Scaled, control: &Control) -> Result<Result<Self, usize>> {
        let Attempt { plan, values, .. } = Attempt::new(a, Shift::Down, 2.0, control)?;
        Ok(match values {
            Ok(values) => Ok(Self { plan, values }),
            Err(position) => Err(row_at(&plan, position)),
        })
    }

    /// No eigenvalue of the matrix is below this.
    pub(super) fn least_eigenvalue(&self) -> f64 {
        -amount_for(Shift::Down, &self.plan)
    }

    /// The rows of the factor, in the order of the matrix, as integers with so many bits after the point.
    pub(super) fn rows(&self, bits: usize, control: &Control) -> Result<Vec<Vector>> {
        let SymbolicCholeskyRaw::Supernodal(nodes) = self.plan.raw() else {
            unreachable!("the plan forces supernodes")
        };
        control.afford("the certificate", 400 * self.values.len() as u128)?;
        let (factor, mut rows) =
            (SupernodalLltRef::new(nodes, &self.values), vec![Vec::new(); self.plan.nrows()]);
        for node in (0..nodes.n_supernodes()).map(|node| factor.supernode(node)) {
            let own = node.start()..node.start() + node.val().ncols();
            let positions = own.clone().chain(node.pattern().iter().map(|&row| row as usize));
            for (i, position) in positions.enumerate() {
                let entry = |(j, col): (usize, usize)| {
                    Some((col, node.val()[(i, j)].to_exact()?.to_fixed(bits as i64)))
                };
                rows[row_at(&self.plan, position)]
                    .extend(own.clone().enumerate().take(i + 1).filter_map(entry));
            }
        }
        Ok(rows)
    }

    pub(super) fn solve(&self, x: &mut [f64]) {
        let mut scratch = MemBuffer::new(self.plan.solve_in_place_scratch::<f64>(1, Par::Seq));
        let column = MatMut::from_column_major_slice_mut(x, self.plan.nrows(), 1);
        let factor = LltRef::new(&self.plan, &self.values);
        factor.solve_in_place_with_conj(Conj::No, column, Par::Seq, MemStack::new(&mut scratch));
    }
}

pub(super) fn factor(
    a: &Scaled,
    shift: Shift,
    control: &Control,
) -> Result<Option<Box<dyn Breakdown>>> {
    let Attempt { triangle, plan, values: Err(position) } = Attempt::new(a, shift, 1.0, control)?
    else {
        return Ok(None);
    };

    // Of the earlier rows, only those that are connected to the pivot matter.
    let mut is_waiting = vec![false; a.n()];
    (0..position).for_each(|earlier| is_waiting[row_at(&plan, earlier)] = true);
    let (mut rows, mut next) = (vec![row_at(&plan, position)], 0);
    while let Some(&i) = rows.get(next) {
        rows.extend(a.part.neighbours(i).filter(|&j| std::mem::take(&mut is_waiting[j])));
        next += 1;
    }
    rows[1..].sort_unstable();
    rows.rotate_left(1);
    Ok(Some(Box::new(Failure { a: triangle, rows, control: control.clone() })))
}

impl Breakdown for Failure {
    fn rows(&self) -> Vec<usize> {
        self.rows.clone()
    }

    fn direction(&self) -> Result<Option<Vec<Rational>>> {
        let (&last, earlier) = self.rows.split_last().expect("the pivot has a row");
        let place = |(row, value): (usize, f64)| Some((earlier.binary_search(&row).ok()?, value));
        let leading = Triangle::new(earlier.len(), |j| self.a.column(earlier[j]).filter_map(place));
        let plan = leading.plan()?;
        let Ok(values) = leading.factor(&plan, &self.control)? else { return Ok(None) };

        let beside = |&row: &usize| self.a.column(row.max(last)).find(|&(i, _)| i == row.min(last));
        let mut x =
            Vec::from_iter(earlier.iter().map(|row| beside(row).map_or(0.0, |(_, value)| -value)));
        Solver { plan, values }.solve(&mut x);
        Ok(x.iter().chain(&[1.0]).map(Exact::to_exact).collect())
    }

    fn spareness(&self) -> Option<Vec<f64>> {
        None
    }
}
