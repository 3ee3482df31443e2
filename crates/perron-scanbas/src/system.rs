//! Solving with `ρ I - P`, class by class, in any arithmetic.

use std::collections::HashMap;

use matrix_kit::{Error, Result};

use crate::classes::{Classes, period};
use crate::factor::Factor;
use crate::scalar::{Budget, Scalar, within_budget};
use crate::{Sparse, numeric};

/// An eigenvector in doubles that grows past this on its way upstream is divided by it.
const RESCALE: f64 = 1e100;

/// A solver for a nonsingular `ρ I - P`.
enum Regular<F> {
    Direct(Factor<F>),
    Iterative(Sparse, f64),
}

impl<F: Scalar> Regular<F> {
    fn new(p: Sparse, root: &F, budget: &Budget) -> Result<Self> {
        let rows =
            (0..p.n()).map(|i| p.row(i).map(|k| (p.cols[k], F::entry(&p, k))).collect()).collect();
        let own = Budget::new(numeric::elimination_budget(&p), budget.control);
        let factor =
            Factor::new(vec![root.clone(); p.n()], rows, if F::EXACT { budget } else { &own });
        if F::EXACT {
            return factor.map(Self::Direct);
        }
        let factor =
            factor.map_err(|error| if error == Error::Singular { numeric::FRAGILE } else { error });
        Ok(within_budget(factor)?.map_or_else(|| Self::Iterative(p, root.double()), Self::Direct))
    }

    fn solve(&self, x: &mut [F], budget: &Budget) -> Result<()> {
        match self {
            Self::Direct(factor) => factor.solve(x, budget),
            Self::Iterative(p, root) => {
                let mut doubles: Vec<f64> = x.iter().map(F::double).collect();
                numeric::solve(p, *root, &mut doubles, budget.control)?;
                x.iter_mut().zip(doubles).for_each(|(x, value)| *x = F::of_double(value));
                Ok(())
            }
        }
    }
}

/// The singular block of a basic class. Without one vertex it is regular.
pub(crate) struct Block<F> {
    rest: Regular<F>,
    /// That vertex, and its row without itself.
    last: usize,
    row: Vec<(usize, F)>,
    /// The Perron vector u, what `rest` makes of it, and what the last equation makes of that.
    vector: Vec<F>,
    response: (Vec<F>, F),
}

impl<F: Scalar> Block<F> {
    /// `known` is the Perron vector, where an iteration has it already.
    pub(crate) fn basic(
        p: Sparse,
        root: &F,
        known: Option<&[f64]>,
        budget: &Budget,
    ) -> Result<Self> {
        let largest = |u: &[f64]| (0..u.len()).max_by(|&i, &j| u[i].total_cmp(&u[j]));
        let last = known.and_then(largest).unwrap_or(p.n() - 1);
        let place = |j: usize| (j != last).then(|| j - usize::from(j > last));
        let others: Vec<u32> = (0..p.n() as u32).filter(|&i| i as usize != last).collect();
        let rest =
            Regular::new(p.restricted(&others, |j| place(j).map(|j| j as u32)), root, budget)?;
        let vector = match known {
            Some(u) => u.iter().map(|&x| F::of_double(x)).collect(),
            None => {
                let column = |&i: &u32| {
                    p.row(i as usize)
                        .filter(|&k| p.cols[k] as usize == last)
                        .fold(F::zero(), |sum, k| sum + F::entry(&p, k))
                };
                let mut u: Vec<F> = others.iter().map(column).collect();
                rest.solve(&mut u, budget)?;
                u.insert(last, F::one());
                u
            }
        };
        let row = p
            .row(last)
            .filter_map(|k| Some((place(p.cols[k] as usize)?, F::entry(&p, k))))
            .collect();
        Ok(Self { rest, last, row, vector, response: (Vec::new(), F::zero()) })
    }

    pub(crate) fn into_vector(self) -> Vec<F> {
        self.vector
    }

    /// Solves all equations but the last with 0 in the last place, and returns what the last lacks.
    fn respond(&self, mut b: Vec<F>, budget: &Budget) -> Result<(Vec<F>, F)> {
        let mut excess = b.remove(self.last);
        self.rest.solve(&mut b, budget)?;
        self.row.iter().for_each(|(j, entry)| excess.accumulate(entry, &b[*j]));
        b.insert(self.last, F::zero());
        Ok((b, excess))
    }

    /// An x and the one t with `(ρ I - P) x = b - t u`.
    fn solve(&mut self, b: Vec<F>, budget: &Budget) -> Result<(Vec<F>, F)> {
        if self.response.0.is_empty() {
            self.response = self.respond(self.vector.clone(), budget)?;
        }
        let (mut x, excess) = self.respond(b, budget)?;
        let t = excess / self.response.1.clone();
        let minus = F::zero() - t.clone();
        x.iter_mut().zip(&self.response.0).for_each(|(x, y)| x.accumulate(&minus, y));
        Ok((x, t))
    }
}

/// A matrix with its classes, which of them are basic, and its root.
pub(crate) struct System<'a, F> {
    pub(crate) p: &'a Sparse,
    pub(crate) classes: &'a Classes,
    pub(crate) basic: &'a [bool],
    /// The Perron vectors of classes in doubles, as far as they are known.
    pub(crate) known: &'a HashMap<usize, Vec<f64>>,
    pub(crate) root: F,
    pub(crate) budget: &'a Budget<'a>,
}

/// A basis X of the eigenspace, with a vector for each basic class, and `(P - ρ I) X = X N`.
pub(crate) struct Basis<F> {
    /// The columns of X.
    pub(crate) vectors: Vec<Vec<F>>,
    /// The columns of N, which is strictly lower triangular.
    pub(crate) action: Vec<Vec<F>>,
}

impl<F: Scalar> System<'_, F> {
    fn singular(&self, class: usize) -> Result<Block<F>> {
        let block = self.classes.block(self.p, class);
        let known = (!F::EXACT).then(|| self.doubles(class, &block)).transpose()?;
        Block::basic(block, &self.root, known.as_deref(), self.budget)
    }

    fn doubles(&self, class: usize, block: &Sparse) -> Result<Vec<f64>> {
        match self.known.get(&class) {
            Some(vector) => Ok(vector.clone()),
            None if block.n() == 1 => Ok(vec![1.0]),
            None => numeric::estimate(block, period(block), self.budget.control)?
                .vector
                .ok_or(numeric::FRAGILE),
        }
    }

    fn regular(&self, class: usize) -> Result<Regular<F>> {
        Regular::new(self.classes.block(self.p, class), &self.root, self.budget)
    }

    /// The rows of a class in `P x`, for an x that is still zero on the class.
    fn inflow(&self, class: usize, x: &[F]) -> Result<Vec<F>> {
        let row = |&i: &u32| {
            let mut sum = F::zero();
            for k in self.p.row(i as usize).filter(|&k| !x[self.p.cols[k] as usize].is_blank()) {
                sum.accumulate(&F::entry(self.p, k), &x[self.p.cols[k] as usize]);
            }
            self.budget.spend(self.p.row(i as usize).len(), &sum).map(|()| sum)
        };
        self.classes.members(class).iter().map(row).collect()
    }

    fn place(&self, class: usize, values: Vec<F>, x: &mut [F]) {
        self.classes
            .members(class)
            .iter()
            .zip(values)
            .for_each(|(&i, value)| x[i as usize] = value);
    }

    /// For each of these basic classes of level 1, its eigenvector on its support, with sum 1.
    pub(crate) fn eigenvectors(&self, distinguished: &[usize]) -> Result<Vec<Vec<(usize, F)>>> {
        let (mut x, mut solvers, mut stored) = (vec![F::zero(); self.p.n()], HashMap::new(), 0);
        let mut vectors = Vec::new();
        for (done, &own) in distinguished.iter().enumerate() {
            self.budget
                .control
                .report("computing eigenvectors", done as f64 / distinguished.len() as f64)?;
            let support = self.classes.upstream([own]);
            let start = match self.known.get(&own).filter(|_| !F::EXACT) {
                Some(vector) => vector.iter().map(|&x| F::of_double(x)).collect(),
                None => self.singular(own)?.into_vector(),
            };
            self.place(own, start, &mut x);
            let mut live = if F::EXACT { Vec::new() } else { self.classes.members(own).to_vec() };
            for &class in &support[1..] {
                let mut b = self.inflow(class, &x)?;
                // Only a class that was worth factoring is worth keeping.
                let solver = solvers.remove(&class).map_or_else(|| self.regular(class), Ok)?;
                solver.solve(&mut b, self.budget)?;
                solvers.extend((b.len() > 1).then_some((class, solver)));
                let growing = !F::EXACT && b.iter().any(|x| x.double() > RESCALE);
                self.place(class, b, &mut x);
                live.extend(self.classes.members(class).iter().filter(|_| !F::EXACT));
                if growing {
                    live.iter().for_each(|&i| {
                        x[i as usize] = F::of_double(x[i as usize].double() / RESCALE)
                    });
                    live.retain(|&i| !x[i as usize].is_blank());
                }
            }
            let mut vertices: Vec<usize> = support
                .iter()
                .flat_map(|&c| self.classes.members(c))
                .map(|&i| i as usize)
                .collect();
            vertices.sort();
            stored += vertices.len() as u128;
            if (done + 1).is_power_of_two() || done % 1024 == 0 {
                self.budget
                    .control
                    .afford("the eigenvectors", stored * 4 * size_of::<(usize, F)>() as u128)?;
            }
            vectors.push(
                self.normalised(
                    vertices
                        .into_iter()
                        .map(|i| (i, std::mem::replace(&mut x[i], F::zero())))
                        .collect(),
                )?,
            );
        }
        Ok(vectors)
    }

    fn normalised(&self, entries: Vec<(usize, F)>) -> Result<Vec<(usize, F)>> {
        let add =
            |sum: F, (_, x): &(usize, F)| self.budget.spend(2, &sum).map(|()| sum + x.clone());
        let scale = F::one() / entries.iter().try_fold(F::zero(), add)?;
        Ok(entries.into_iter().map(|(i, x)| (i, x * scale.clone())).collect())
    }

    /// The leading term of `(ρ + t - P)^-1 start` as t goes to 0, with sum 1. Each basic class on a
    /// path raises the order of the pole by one.
    pub(crate) fn leading_term(&self, start: &[F]) -> Result<Vec<(usize, F)>> {
        let (mut x, mut orders) = (vec![F::zero(); self.p.n()], vec![0; self.classes.len()]);
        let order_of = |orders: &[usize], j: usize| orders[self.classes.of[j][0] as usize];
        for class in 0..self.classes.len() {
            let members = self.classes.members(class);
            let order = members
                .iter()
                .flat_map(|&i| self.p.successors(i as usize))
                .map(|j| order_of(&orders, j))
                .max()
                .unwrap_or(0);
            let row = |&i: &u32| {
                let mut sum = if order == 0 { start[i as usize].clone() } else { F::zero() };
                for (k, j) in self
                    .p
                    .row(i as usize)
                    .zip(self.p.successors(i as usize))
                    .filter(|&(_, j)| order_of(&orders, j) == order)
                {
                    sum.accumulate(&F::entry(self.p, k), &x[j]);
                }
                sum
            };
            let mut b: Vec<F> = members.iter().map(row).collect();
            if self.basic[class] {
                let mut block = self.singular(class)?;
                let t = block.solve(b, self.budget)?.1;
                b = block.into_vector().into_iter().map(|u| u * t.clone()).collect();
            } else {
                self.regular(class)?.solve(&mut b, self.budget)?;
            }
            orders[class] = order + usize::from(self.basic[class]);
            self.place(class, b, &mut x);
        }
        let top = orders.iter().copied().max().unwrap_or(0);
        self.normalised(
            x.into_iter().enumerate().filter(|&(i, _)| order_of(&orders, i) == top).collect(),
        )
    }

    /// In the rows of each class, `(ρ I - P) x_j = inflow - Σ x_k N_kj`. At a basic class the last
    /// term is unknown, and is what makes the equations solvable.
    pub(crate) fn basis(&self) -> Result<Basis<F>> {
        let classes: Vec<usize> = (0..self.classes.len()).filter(|&c| self.basic[c]).collect();
        let m = classes.len();
        self.budget
            .control
            .afford("the eigenspace", 4 * (m * size_of::<F>()) as u128 * self.p.n() as u128)?;
        let (mut vectors, mut action) =
            (vec![vec![F::zero(); self.p.n()]; m], vec![vec![F::zero(); m]; m]);
        for class in self.classes.upstream(classes.iter().copied()) {
            self.budget
                .control
                .report("computing the eigenspace", class as f64 / self.classes.len() as f64)?;
            let (before, members) =
                (classes.partition_point(|&c| c < class), self.classes.members(class));
            let mut block = self.basic[class].then(|| self.singular(class)).transpose()?;
            let regular = block.is_none().then(|| self.regular(class)).transpose()?;
            for j in (0..before).rev() {
                let mut b = self.inflow(class, &vectors[j])?;
                for (b, &i) in b.iter_mut().zip(members) {
                    let mut later = F::zero();
                    (j + 1..before)
                        .for_each(|k| later.accumulate(&vectors[k][i as usize], &action[j][k]));
                    *b = b.clone() - later;
                }
                if b.iter().all(F::is_blank) {
                    continue;
                } else if let Some(block) = &mut block {
                    (b, action[j][before]) = block.solve(b, self.budget)?;
                }
                regular.iter().try_for_each(|regular| regular.solve(&mut b, self.budget))?;
                self.place(class, b, &mut vectors[j]);
            }
            block
                .into_iter()
                .for_each(|block| self.place(class, block.into_vector(), &mut vectors[before]));
        }
        Ok(Basis { vectors, action })
    }
}
