//! The structure of a nonnegative matrix, and the way to its vectors.

use std::collections::HashMap;

use matrix_kit::engine::to_rational_vec;
use matrix_kit::{BigRational, Error, Exact, Rational, Result};
use ndarray::ArrayRef2;
use num_traits::Zero;
use rayon::prelude::*;

use crate::classes::{Classes, period};
use crate::exact::{self, Algebraic, Root};
use crate::scalar::{Budget, Scalar, within_budget};
use crate::system::System;
use crate::{Arithmetic, Class, Eigenspace, Options, Sparse, Vector, numeric};

/// What one exact computation may cost, in nanoseconds by our estimates, unless it was asked for.
const EXACT_BUDGET: u64 = 10_000_000_000;

/// A class whose root is this close to the Perron root, relatively, costs doubles many digits.
const NEAR_TIE: f64 = 1e-6;

/// The Perron root and the classes of a matrix. Its methods compute the vectors.
#[derive(Debug)]
pub struct Perron {
    pub(crate) p: Sparse,
    pub(crate) classes: Classes,
    pub(crate) basic: Vec<bool>,
    pub(crate) levels: Vec<u32>,
    pub(crate) options: Options,
    /// For each class, the bounds on its root, and its period.
    pub(crate) roots: Vec<([f64; 2], usize)>,
    known: HashMap<usize, Vec<f64>>,
    bounds: [f64; 2],
    root: Option<Root>,
    exact: bool,
    /// Whether doubles would lose most digits of the vectors.
    delicate: bool,
}

/// The structure of a matrix with no negative entry off its diagonal: its classes, its largest real
/// eigenvalue with proved bounds, and which classes attain that.
///
/// # Errors
/// Those of [`Sparse::from_dense`], [`Error::Argument`] for an empty matrix, or
/// [`Error::NotConverged`] for a class that is both too large to eliminate and very slow to mix.
///
/// # Complexity
/// Linear in the nonzero entries, times the steps of an iteration for each class.
pub fn analyse<T: Exact>(p: &ArrayRef2<T>) -> Result<Perron> {
    analyse_with(p, &Options::new())
}

/// [`analyse`] with [`Options`].
pub fn analyse_with<T: Exact>(p: &ArrayRef2<T>, options: &Options) -> Result<Perron> {
    analyse_sparse(Sparse::from_dense(p)?, options)
}

/// [`analyse_with`] for a sparse matrix. Nothing of size n x n is built.
///
/// ```
/// use perron_scanbas::{Options, Sparse, analyse_sparse};
///
/// let path = Sparse::new(100_000, (1..100_000).map(|i| (i - 1, i, 1)))?;
/// assert_eq!(analyse_sparse(path, &Options::new())?.index(), 100_000);
/// # Ok::<(), perron_scanbas::Error>(())
/// ```
pub fn analyse_sparse(p: Sparse, options: &Options) -> Result<Perron> {
    let faults = [
        (p.n() == 0, "the matrix", "at least 1 x 1"),
        (!(0.0..1.0).contains(&options.tie_tolerance), "the tolerance", "at least 0 and below 1"),
        (
            options.epsilon.as_ref().is_some_and(|e| e.to_exact().is_none_or(|e| e.sign().is_le())),
            "epsilon",
            "positive",
        ),
    ];
    if let Some(&(_, name, expected)) = faults.iter().find(|fault| fault.0) {
        return Err(Error::Argument { name, expected });
    }
    options.control.afford("the classes", 160 * p.n() as u128)?;
    options.control.report("finding the classes", 0.0)?;
    let p = if options.left { p.transposed() } else { p };
    let classes = Classes::new(&p);
    let estimate = |class: usize| {
        if let [i] = *classes.members(class)
            && p.successors(i as usize).all(|j| j != i as usize)
        {
            return Ok((([0.0; 2], 0), Some(Vec::new())));
        }
        let block = classes.block(&p, class);
        let period = period(&block);
        if block.n() == 1 {
            return Ok((
                (enclosure(&block.row(0).map(|k| block.exact(k)).sum()), period),
                Some(Vec::new()),
            ));
        }
        numeric::estimate(&block, period, &options.control)
            .map(|found| ((found.bounds, period), found.vector))
    };
    // In batches, since a parallel collection holds its items twice.
    const BATCH: usize = 1 << 16;
    let mut parts = (Vec::with_capacity(classes.len()), Vec::with_capacity(classes.len()));
    for first in (0..classes.len()).step_by(BATCH) {
        let batch = (first..classes.len().min(first + BATCH)).into_par_iter();
        parts.extend(batch.map(estimate).collect::<Result<Vec<_>>>()?);
    }
    let (roots, vectors) = parts;
    let top = |side: usize| roots.iter().map(|root| root.0[side]).fold(f64::NEG_INFINITY, f64::max);
    let mut bounds = [top(0), top(1)];
    if !bounds.iter().all(|x| x.is_finite()) {
        return Err(Error::Range { what: "the root" });
    }
    let reaching = |least: f64| {
        roots.iter().map(|root| root.0).enumerate().filter(move |(_, own)| own[1] >= least)
    };

    let (candidates, thorough) =
        (Vec::from_iter(reaching(bounds[0])), options.arithmetic == Arithmetic::Exact);
    let proved = match options.arithmetic {
        Arithmetic::Float => None,
        _ => within_budget(exact::largest(&p, &classes, &candidates, thorough, &budget(options)))?,
    };
    let exact = proved.is_some();
    let (chosen, root) = proved.unwrap_or_else(|| {
        // The entries of a class with a negative diagonal can be far larger than its root. The width
        // of its bounds shows how much their rounding matters.
        let size = |class: usize| {
            let rows = classes.members(class).iter().flat_map(|&i| &p.weights[p.row(i as usize)]);
            let [low, high] = roots[class].0;
            rows.fold(0f64, |size, &weight| size.max(-weight))
                .min((high - low) / f64::EPSILON)
                .max(bounds[1].abs())
        };
        let top = candidates.iter().map(|candidate| size(candidate.0)).fold(0.0, f64::max);
        let ties = |&class: &usize| {
            roots[class].0[1] >= bounds[0] - options.tie_tolerance * size(class).max(top)
        };
        ((0..classes.len()).filter(ties).collect(), None)
    });
    let mut basic = vec![false; classes.len()];
    chosen.into_iter().for_each(|class| basic[class] = true);
    let near = bounds[0] - NEAR_TIE * bounds[0].abs();
    let delicate = reaching(near).any(|(class, _)| !basic[class] || vectors[class].is_none());
    if let Some(root) = &root {
        bounds = root.rational().map_or_else(
            || {
                let x = Algebraic::root(root.clone()).double();
                [x.next_down(), x.next_up()]
            },
            |root| enclosure(&root),
        );
    }
    let known = vectors
        .into_iter()
        .enumerate()
        .filter_map(|(class, u)| Some((class, u.filter(|u| basic[class] && !u.is_empty())?)));
    let known = known.collect();
    let levels = classes.levels(&basic);
    Ok(Perron {
        p,
        classes,
        basic,
        levels,
        options: options.clone(),
        roots,
        known,
        bounds,
        root,
        exact,
        delicate,
    })
}

/// The tightest doubles around a fraction.
fn enclosure(x: &Rational) -> [f64; 2] {
    let near = x.to_f64();
    match near.to_exact().map(|near| near.cmp(x)) {
        Some(std::cmp::Ordering::Less) => [near, near.next_up()],
        Some(std::cmp::Ordering::Greater) => [near.next_down(), near],
        _ => [near; 2],
    }
}

fn budget(options: &Options) -> Budget<'_> {
    Budget::new(
        if options.arithmetic == Arithmetic::Exact { u64::MAX } else { EXACT_BUDGET },
        &options.control,
    )
}

/// Work that can be done in each arithmetic.
pub(crate) trait Task {
    type Output;
    /// Whether an irrational root makes exact arithmetic worth its cost.
    const NEEDS_ZERO_TESTS: bool = false;
    fn run<F: Scalar>(&self, perron: &Perron, system: &System<F>) -> Result<Self::Output>;
}

struct Eigenvectors;

impl Task for Eigenvectors {
    type Output = Vec<Vector>;

    fn run<F: Scalar>(&self, perron: &Perron, system: &System<F>) -> Result<Vec<Vector>> {
        let mut distinguished: Vec<usize> = perron.distinguished().collect();
        distinguished.sort_by_key(|&class| perron.classes.members(class)[0]);
        system
            .eigenvectors(&distinguished)?
            .into_iter()
            .map(|entries| Vector::new(perron.n(), entries))
            .collect()
    }
}

struct LongRun(Vec<Rational>);

impl Task for LongRun {
    type Output = Vector;

    fn run<F: Scalar>(&self, perron: &Perron, system: &System<F>) -> Result<Vector> {
        Vector::new(
            perron.n(),
            system.leading_term(&Vec::from_iter(self.0.iter().cloned().map(F::of)))?,
        )
    }
}

impl Perron {
    /// Runs a task exactly if it can, and else in doubles.
    pub(crate) fn run<T: Task>(&self, task: &T) -> Result<T::Output> {
        let (limited, unlimited) =
            (budget(&self.options), Budget::new(u64::MAX, &self.options.control));
        let exact = match self.root.as_ref().map(|root| (root.rational(), root)) {
            Some((Some(root), _)) => within_budget(task.run(self, &self.system(root, &limited)))?,
            Some((_, root)) if self.delicate || T::NEEDS_ZERO_TESTS && self.index() > 1 => {
                within_budget(
                    task.run(self, &self.system(Algebraic::root(root.clone()), &limited)),
                )?
            }
            _ => None,
        };
        exact.map_or_else(|| task.run(self, &self.system(self.root(), &unlimited)), Ok)
    }

    fn system<'a, F>(&'a self, root: F, budget: &'a Budget<'a>) -> System<'a, F> {
        System {
            p: &self.p,
            classes: &self.classes,
            basic: &self.basic,
            known: &self.known,
            root,
            budget,
        }
    }

    fn distinguished(&self) -> impl Iterator<Item = usize> {
        (0..self.classes.len()).filter(|&class| self.basic[class] && self.levels[class] == 1)
    }

    /// The order of the matrix.
    pub fn n(&self) -> usize {
        self.p.n()
    }

    /// Whether it is proved which classes are basic. If not, ties were decided within
    /// [`Options::tie_tolerance`].
    pub fn is_exact(&self) -> bool {
        self.exact
    }

    /// The Perron root: the largest real eigenvalue.
    pub fn root(&self) -> f64 {
        self.root
            .as_ref()
            .and_then(Root::rational)
            .map_or(self.bounds[0].midpoint(self.bounds[1]), |root| root.to_f64())
    }

    /// Doubles that are proved to enclose the root, in any arithmetic.
    pub fn root_bounds(&self) -> [f64; 2] {
        self.bounds
    }

    /// The root, if it is known to be rational.
    pub fn root_exact(&self) -> Option<BigRational> {
        self.root.as_ref()?.rational().map(Into::into)
    }

    /// The classes, in the order of the Frobenius normal form: no arc leads to a later class.
    pub fn classes(&self) -> impl ExactSizeIterator<Item = Class<'_>> {
        (0..self.classes.len()).map(|number| Class { perron: self, number })
    }

    /// The arcs of the reduced graph, between the numbers of two classes.
    pub fn reduced_graph(&self) -> impl Iterator<Item = (usize, usize)> {
        self.classes.arcs.iter().map(|&[from, to]| (from as usize, to as usize))
    }

    /// The paper's d(i, j): the most basic classes on a path from class i to class j, or 0 if there
    /// is no path.
    ///
    /// # Errors
    /// [`Error::Index`].
    pub fn distance(&self, i: usize, j: usize) -> Result<usize> {
        let (index, len) = (i.max(j), self.classes.len());
        (index < len)
            .then(|| self.classes.distances_to(j, &self.basic)[i])
            .ok_or(Error::Index { index, len })
    }

    /// The size of the largest Jordan block of the root: the most basic classes on any path.
    pub fn index(&self) -> usize {
        self.levels.iter().copied().max().unwrap_or(0) as usize
    }

    /// The number of basic classes of each level from 1 on. Their sum is the dimension of the
    /// eigenspace. The first is the number of extreme nonnegative eigenvectors.
    pub fn level_characteristic(&self) -> Vec<usize> {
        let mut counts = vec![0; self.index()];
        self.classes().filter(Class::is_basic).for_each(|class| counts[class.level() - 1] += 1);
        counts
    }

    /// For each vertex i, the rate at which `(P^k 1)_i` grows: the largest root that it has access to.
    pub fn growth_rates(&self) -> Vec<f64> {
        let mut rates: Vec<f64> = self.classes().map(|class| class.root()).collect();
        self.reduced_graph().for_each(|(from, to)| rates[from] = rates[from].max(rates[to]));
        self.classes.of.iter().map(|of| rates[of[0] as usize]).collect()
    }

    /// The extreme nonnegative eigenvectors of the root, each with sum 1. Every nonnegative
    /// eigenvector is a nonnegative combination of them. There is one for each basic class of level 1,
    /// in the order of their first members, positive on the vertices with access to that class.
    ///
    /// # Errors
    /// [`Error::NotConverged`], [`Error::Range`] or [`Error::TooLarge`].
    pub fn eigenvectors(&self) -> Result<Vec<Vector>> {
        self.run(&Eigenvectors)
    }

    /// The direction that `P^k start` takes in the long run, with sum 1, averaged over the period. If
    /// it dies out, that is its last direction. With a negative diagonal it is that of `exp(t P) start`.
    ///
    /// # Errors
    /// [`Error::Size`], [`Error::Argument`] unless `start` is nonnegative and not zero, or as
    /// [`eigenvectors`](Self::eigenvectors).
    pub fn long_run<T: Exact>(&self, start: &[T]) -> Result<Vector> {
        let (start, n) = (to_rational_vec(start)?, self.n());
        if start.len() != n {
            return Err(Error::Size {
                what: "entries in the start",
                expected: n,
                found: start.len(),
            });
        } else if start.iter().any(|x| x.sign().is_lt()) || start.iter().all(Zero::is_zero) {
            return Err(Error::Argument {
                name: "the start",
                expected: "nonnegative and not zero",
            });
        }
        let reached = self.classes.upstream(
            (0..n).filter(|&i| !start[i].is_zero()).map(|i| self.classes.of[i][0] as usize),
        );
        let mut vertices: Vec<u32> =
            reached.into_iter().flat_map(|class| self.classes.members(class)).copied().collect();
        vertices.sort_unstable();
        let part = self
            .p
            .restricted(&vertices, |j| vertices.binary_search(&(j as u32)).ok().map(|k| k as u32));
        let start = LongRun(vertices.iter().map(|&i| start[i as usize].clone()).collect());
        Ok(analyse_sparse(part, &self.options.clone().with_left(false))?
            .run(&start)?
            .spread(n, &vertices))
    }

    /// The generalised eigenspace of the root with its SCANBAS chains, or `None` if its dimension is
    /// above [`Options::max_dimension`].
    ///
    /// # Errors
    /// [`Error::Argument`] if the given ε makes an entry negative, or as
    /// [`eigenvectors`](Self::eigenvectors).
    pub fn eigenspace(&self) -> Result<Option<Eigenspace<'_>>> {
        let small = self.basic.iter().filter(|&&basic| basic).count() <= self.options.max_dimension;
        small.then(|| Eigenspace::new(self)).transpose()
    }
}
