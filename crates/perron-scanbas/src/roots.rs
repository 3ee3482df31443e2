//! The roots of the classes, and which of them are the greatest.

use markov_gth::engine::{Scalar, within_budget};
use matrix_kit::engine::graph::period;
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::engine::sparse::{EqualSums, Side, SparseMatrix};
use matrix_kit::{Control, Error, Exact, Rational, Result};

use crate::classes::Classes;
use crate::exact::{self, Algebraic, Root};
use crate::numeric::{self, Estimate};
use crate::precision::exact_budget;
use crate::{Arithmetic, Options};

#[derive(Clone, Copy, Debug)]
pub(crate) struct ClassRoot {
    /// They are proved to enclose the root of the class.
    pub(crate) bounds: [f64; 2],
    /// The gcd of the lengths of its cycles, or 0 if it has none.
    pub(crate) period: u32,
}

/// The root of a matrix and those of its classes.
pub(crate) struct Roots {
    pub(crate) classes: Vec<ClassRoot>,
    pub(crate) basic: Vec<bool>,
    pub(crate) bounds: [f64; 2],
    /// Whether it is proved which classes are basic.
    pub(crate) proved: bool,
    pub(crate) exact: Option<Root>,
    /// What the iteration or the search found, for the classes with more than one vertex.
    pub(crate) estimates: Vec<(usize, Box<Estimate>)>,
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

impl Roots {
    /// With equal sums, a class is basic just if none of its lines has an entry outside it.
    pub(crate) fn of_equal_sums(
        p: &SparseMatrix,
        classes: &Classes,
        sums: &EqualSums,
        options: &Options,
    ) -> Result<Self> {
        let mut basic = vec![true; classes.len()];
        for &[from, to] in &classes.arcs {
            basic[if sums.side == Side::Rows { from } else { to } as usize] = false;
        }
        let proved = options.arithmetic != Arithmetic::Float;
        let bounds = if proved { enclosure(&sums.sum) } else { sums.bounds };
        let known = |class: usize| basic[class].then_some(bounds);
        let mut roots = Self::estimate(p, classes, known, &options.control)?;
        for root in &mut roots.classes {
            root.bounds[1] = root.bounds[1].min(bounds[1]);
        }
        let exact = proved.then(|| Root::of_rational(sums.sum.clone()));
        Ok(Self { basic, bounds, proved, exact, ..roots })
    }

    pub(crate) fn new(p: &SparseMatrix, classes: &Classes, options: &Options) -> Result<Self> {
        let mut roots = Self::estimate(p, classes, |_| None, &options.control)?;
        if !roots.bounds.iter().all(|x| x.is_finite()) {
            return Err(Error::Range { what: "the root" });
        }
        let all = roots.classes.iter().map(|root| root.bounds).enumerate();
        let candidates: Vec<_> = all.filter(|(_, own)| own[1] >= roots.bounds[0]).collect();
        let proof = match options.arithmetic {
            Arithmetic::Float => None,
            arithmetic => {
                let (thorough, budget) = (arithmetic == Arithmetic::Exact, exact_budget(options));
                within_budget(exact::largest(p, classes, &candidates, thorough, &budget))?
            }
        };
        let Some((chosen, exact)) = proof else {
            roots.basic = roots.ties(p, classes, &candidates, options.tie_tolerance);
            return Ok(roots);
        };

        chosen.into_iter().for_each(|class| roots.basic[class] = true);
        if let Some(root) = &exact {
            roots.bounds = match root.rational() {
                Some(root) => enclosure(&root),
                None => {
                    let near = Algebraic::root(root.clone()).rounded().value.to_f64();
                    [near.next_down(), near.next_up()]
                }
            };
        }
        Ok(Self { proved: true, exact, ..roots })
    }

    /// Bounds on the root of each class, unless they are known. No class is basic yet.
    fn estimate(
        p: &SparseMatrix,
        classes: &Classes,
        known: impl Fn(usize) -> Option<[f64; 2]> + Sync,
        control: &Control,
    ) -> Result<Self> {
        let one = |class: usize| {
            if let [i] = *classes.members(class) {
                let root = match p.find(i as usize, i as usize) {
                    Some(k) if p.is_double(k) => ClassRoot { bounds: [p.weights[k]; 2], period: 1 },
                    Some(k) => ClassRoot { bounds: enclosure(&p.exact(k)), period: 1 },
                    None => ClassRoot { bounds: [0.0; 2], period: 0 },
                };
                return Ok((root, None));
            }
            let block = classes.block(p, class);
            let period = period(&block) as u32;
            if let Some(bounds) = known(class) {
                return Ok((ClassRoot { bounds, period }, None));
            }
            let found = numeric::estimate(&block, control)?;
            Ok((ClassRoot { bounds: found.bounds, period }, Some(Box::new(found))))
        };

        // In batches, since a parallel collection holds its items twice.
        const BATCH: usize = 1 << 16;
        let (mut roots, mut estimates) = (Vec::with_capacity(classes.len()), Vec::new());
        for first in (0..classes.len()).step_by(BATCH) {
            let batch = (first..classes.len().min(first + BATCH)).into_par_iter().shared();
            for (root, estimate) in batch.map(one).collect::<Result<Vec<_>>>()? {
                estimates.extend(estimate.map(|estimate| (roots.len(), estimate)));
                roots.push(root);
            }
        }
        let top = |side: usize| {
            roots.iter().map(|root| root.bounds[side]).fold(f64::NEG_INFINITY, f64::max)
        };
        let (bounds, basic) = ([top(0), top(1)], vec![false; classes.len()]);
        Ok(Self { classes: roots, basic, bounds, proved: false, exact: None, estimates })
    }

    /// The classes whose roots are within a tolerance of the greatest.
    ///
    /// The tolerance is relative to the root. Where negative diagonal entries cancel in a root, their
    /// rounding can move it by far more, so it is then relative to those.
    fn ties(
        &self,
        p: &SparseMatrix,
        classes: &Classes,
        candidates: &[(usize, [f64; 2])],
        tolerance: f64,
    ) -> Vec<bool> {
        let mut sizes = vec![self.bounds[1].abs(); classes.len()];
        for (class, estimate) in &self.estimates {
            let rows = classes.members(*class).iter().flat_map(|&i| &p.weights[p.row(i as usize)]);
            let most_negative = rows.fold(0f64, |size, &weight| size.max(-weight));
            sizes[*class] = sizes[*class].max(most_negative.min(estimate.stiffness));
        }
        let top = candidates.iter().map(|&(class, _)| sizes[class]).fold(0.0, f64::max);
        let ties = |(root, size): (&ClassRoot, f64)| {
            root.bounds[1] >= self.bounds[0] - tolerance * size.max(top)
        };
        self.classes.iter().zip(sizes).map(ties).collect()
    }
}
