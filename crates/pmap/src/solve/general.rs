//! The general solver, in any field.
//!
//! For a generic diagonal D, `B = (A + D)^-1` has no zero inside an irreducible block, and its minors
//! are the complementary ones of `A + D` over the determinant. So the search for a dense matrix
//! applies to B. The idea is from Aravind, Chatterjee, Ghosh, Gurjar, Raj and Saha
//! (arXiv:2603.04255).
//!
//! In an exact field no answer rests on luck. A matrix is checked against every minor. A table is
//! refuted only when every choice of roots has been, or a part of it is. And an unlucky D shows as a
//! zero inside a block, or as blocks whose product is not the table, and another is drawn.

use matrix_kit::Result;
use matrix_kit::engine::graph::blocks;
use matrix_kit::engine::linalg::submatrix;
use matrix_kit::engine::num::Random;
use ndarray::Array2;
use num_traits::{One, Zero};
use principal_minors::engine::scalar::{Scalar, determinant, inverse};

use super::search::{End, Problem, Search};
use super::shift::complementary_minors;
use super::table_entry::{Fit, TableEntry};
use super::{SolveOptions, triangles};
use crate::{Table, residual};

/// The shifts that are tried in doubles.
const FLOAT_ROUNDS: usize = 24;

/// The noise of doubles is not known, so the rounds take it to be these parts of the tolerance in turn.
const NOISE_LEVELS: [f64; 3] = [1e-3, 1e-1, 1e-5];

/// The same for telling which entries are zero, where no noise may pass for one that is not.
const ZERO_LEVELS: [f64; 4] = [1e-3, 3e-2, 3e-1, 1e-5];

/// The matrices that are checked in doubles, for one shift.
const FLOAT_CANDIDATES: usize = 3;

/// In doubles, the best of the matrices that were tried, with its residual.
pub(super) type Closest<F> = Option<(Array2<F>, f64)>;

/// A matrix that fits, or why there is none.
pub(super) fn solve<T: TableEntry>(
    table: &Table<T>,
    options: &SolveOptions,
    finish: &dyn Fn(Array2<T::Field>) -> Array2<T::Field>,
    closest: &mut Closest<T::Field>,
) -> Result<End<T::Field>> {
    let mut solver = Solver { table, options, finish, closest, misses: Vec::new() };
    let lifted = |set: &[usize]| table.get(set).expect("the set is in the table").lift();
    if table.max_order() < table.n().min(3) {
        return Ok(solver.checked(unconstrained(table))?.map_or(End::GaveUp, End::Found));
    }
    // A dense matrix needs no shift, and the table may be too short for one.
    let end = solver.attempt(&lifted, None, 0)?;
    if !matches!(end, End::GaveUp) {
        return Ok(end);
    } else if table.max_order() < table.n() {
        return solver.by_triangles(&lifted);
    }
    let (mut random, scale) =
        (Random::new(options.seed), if T::EXACT { 1.0 } else { residual::scale(table) });
    for round in (0..).take_while(|&round| T::EXACT || round < FLOAT_ROUNDS) {
        options.control.report("shifting the diagonal", 0.0)?;
        let d: Vec<T> = (0..table.n()).map(|_| T::draw(&mut random, round, scale)).collect();
        let minors = complementary_minors(table, &d);
        let of_inverse = |set: &[usize]| {
            (minors[&set.iter().map(|i| 1 << i).sum()].clone() / minors[&0].clone()).lift()
        };
        match if minors[&0].is_zero() {
            End::GaveUp
        } else {
            solver.attempt(&of_inverse, Some(&d), round)?
        } {
            End::GaveUp => {}
            end => return Ok(end),
        }
    }
    Ok(End::GaveUp)
}

/// A matrix with the minors of a table up to order 2. It is symmetric if the field
/// has the roots.
fn unconstrained<T: TableEntry>(table: &Table<T>) -> Array2<T::Field> {
    let minor = |set: &[usize]| table.get(set).map(T::lift);
    Array2::from_shape_fn((table.n(), table.n()), |(i, j)| {
        let diagonal = |k: usize| minor(&[k]).expect("the table has order 1");
        let Some(pair) = minor(&[i.min(j), i.max(j)]) else {
            return if i == j { diagonal(i) } else { Zero::zero() };
        };
        let product = diagonal(i) * diagonal(j) - pair;
        product.root().unwrap_or(if i < j { One::one() } else { product })
    })
}

struct Solver<'a, T: TableEntry> {
    table: &'a Table<T>,
    options: &'a SolveOptions,
    /// Brings a matrix to the form in which it is checked and returned.
    finish: &'a dyn Fn(Array2<T::Field>) -> Array2<T::Field>,
    closest: &'a mut Closest<T::Field>,
    /// The positions at which earlier matrices failed. One determinant refutes most later ones.
    misses: Vec<usize>,
}

impl<T: TableEntry> Solver<'_, T> {
    fn problem<'m>(
        &self,
        minor: &'m dyn Fn(&[usize]) -> T::Field,
        noise: f64,
    ) -> Problem<'m, T::Field> {
        let (n, order) = (self.table.n(), self.table.max_order().min(4));
        let (noise, symmetric) = (noise.max(1e-14), self.options.symmetric);
        Problem { n, minor, order, reach: n, symmetric, noise, tolerance: self.options.tolerance }
    }

    /// For a table that is too short for a shift, and a matrix with zeros.
    fn by_triangles(&mut self, minor: &dyn Fn(&[usize]) -> T::Field) -> Result<End<T::Field>> {
        for level in &ZERO_LEVELS[..if T::EXACT { 1 } else { ZERO_LEVELS.len() }] {
            let (problem, mut tried) = (self.problem(minor, level * self.options.tolerance), 0);
            let end = triangles::solve(&problem, &self.options.control, |a| {
                tried += 1;
                let found = self.checked(a)?.map(End::Found);
                Ok(found.or((tried == FLOAT_CANDIDATES).then_some(End::GaveUp)))
            })?;
            if !matches!(end, End::GaveUp) {
                return Ok(end);
            }
        }
        Ok(End::GaveUp)
    }

    /// Solves from the small minors of A itself, or of `(A + shift)^-1`.
    fn attempt(
        &mut self,
        minor: &dyn Fn(&[usize]) -> T::Field,
        shift: Option<&[T]>,
        round: usize,
    ) -> Result<End<T::Field>> {
        let (n, options) = (self.table.n(), self.options);
        let noise = options.tolerance * NOISE_LEVELS[round % NOISE_LEVELS.len()];
        let search = Search::new(self.problem(minor, noise.min(1e-4)));
        let blocks = blocks(n, |i, j| search.linked(i, j));
        if blocks.len() > 1 {
            return self.by_blocks(&blocks);
        }
        if !(0..n).all(|k| (0..k).all(|j| search.linked(j, k))) {
            return Ok(End::GaveUp);
        }
        let budget = if T::EXACT && shift.is_some() { usize::MAX } else { 20 * n * n + 1000 };
        let mut tried = 0;
        search.run(budget, &options.control, |b| {
            let a = match shift {
                Some(d) => inverse(b).map(|a| {
                    a - Array2::from_diag(&d.iter().map(T::lift).collect::<ndarray::Array1<_>>())
                }),
                None => Some(b.clone()),
            };
            tried += 1;
            let found = a.map(|a| self.checked(a)).transpose()?.flatten();
            Ok(found
                .map(End::Found)
                .or((!T::EXACT && tried == FLOAT_CANDIDATES).then_some(End::GaveUp)))
        })
    }

    fn by_blocks(&mut self, blocks: &[Vec<usize>]) -> Result<End<T::Field>> {
        let (mut a, mut open) = (Array2::zeros((self.table.n(), self.table.n())), None);
        for block in blocks {
            let (part, mut closest) = (self.table.restricted(block), None);
            // A block that misses is still part of the closest matrix.
            match (solve(&part, self.options, self.finish, &mut closest)?, closest) {
                (End::Found(part), _) | (End::GaveUp, Some((part, _))) => {
                    part.indexed_iter().for_each(|((i, j), x)| a[[block[i], block[j]]] = x.clone())
                }
                (End::Refuted, _) => return Ok(End::Refuted),
                (End::Irrational, _) => open = open.or(Some(End::Irrational)),
                (End::Unrooted | End::GaveUp, _) => open = Some(End::GaveUp),
            }
        }
        Ok(match open {
            Some(end) => end,
            None => self.checked(a)?.map_or(End::GaveUp, End::Found),
        })
    }

    /// The finished matrix, if it has every minor of the table.
    fn checked(&mut self, a: Array2<T::Field>) -> Result<Option<Array2<T::Field>>> {
        let is_wrong = |&position: &usize| {
            let set = self.table.index_set(position).unwrap_or_default();
            determinant(submatrix(&a, &set, &set)) != self.table.values()[position].lift()
        };
        if self.misses.iter().any(is_wrong) {
            return Ok(None);
        }
        let a = (self.finish)(a);
        match T::fit(self.table, &a, &self.options.control)? {
            Fit::Misses(position) => self.misses.push(position),
            Fit::Within(residual) => {
                if !T::EXACT
                    && residual < self.closest.as_ref().map_or(f64::INFINITY, |best| best.1)
                {
                    *self.closest = Some((a.clone(), residual));
                }
                return Ok((residual <= self.options.tolerance).then_some(a));
            }
        }
        Ok(None)
    }
}
