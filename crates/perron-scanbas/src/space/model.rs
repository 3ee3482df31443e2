//! The eigenspace in coordinates. With `A = P - ρ I`, `A X = X N` and the eigenprojection `X Y`, the
//! principal component `Z(k)` is `X N^k Y`, so all the paper's work is done on m x m matrices.

use markov_gth::engine::{Budget, Scalar};
use matrix_kit::{Rational, Result};

use super::span::{Span, combine, unit};
use crate::Perron;
use crate::system::{Basis, Method, System};

pub(super) struct Model<F> {
    pub(super) basis: Basis<F>,
    /// The columns of Y.
    dual: Vec<Vec<F>>,
    /// It has the precision of the others.
    one: F,
}

/// A chain in coordinates, from its eigenvector up, and the column that it came from.
pub(super) type Found<F> = (usize, Vec<Vec<F>>);

impl<F: Scalar> Model<F> {
    pub(super) fn new(system: &System<F>) -> Result<Self>
    where
        F: Method,
    {
        let (basis, budget, transposed) = (system.basis()?, system.budget, system.transposed());
        let left = transposed.basis()?;

        // Y is the left basis W with (W X)^-1 before it. In the order of X, that is lower triangular.
        let (m, n, classes) = (basis.vectors.len(), system.form.p.n(), &transposed.form.classes);
        let own = (0..classes.len())
            .filter(|&c| transposed.form.basic[c])
            .map(|c| system.form.classes.class_of(classes.members(c)[0] as usize));
        let mut left: Vec<(usize, Vec<F>)> = own.zip(left.vectors).collect();
        left.sort_by_key(|vector| vector.0);
        let x_rows: Vec<Vec<F>> =
            (0..n).map(|i| basis.vectors.iter().map(|x| x[i].clone()).collect()).collect();
        let mut y_rows: Vec<Vec<F>> = Vec::new();
        for (k, (_, w)) in left.into_iter().enumerate() {
            let products = combine(&x_rows, m, &w, budget)?;
            let (others, inverse) =
                (combine(&y_rows, n, &products, budget)?, F::one() / products[k].clone());
            y_rows.push(
                w.into_iter().zip(others).map(|(w, other)| (w - other) * inverse.clone()).collect(),
            );
        }
        let dual = (0..n).map(|i| y_rows.iter().map(|y| y[i].clone()).collect()).collect();
        Ok(Self { basis, dual, one: F::precise_one(system) })
    }

    pub(super) fn dimension(&self) -> usize {
        self.basis.vectors.len()
    }

    /// The coordinates of a column of the eigenprojection.
    pub(super) fn column(&self, r: usize) -> &[F] {
        &self.dual[r]
    }

    pub(super) fn apply(&self, v: &[F], budget: &Budget) -> Result<Vec<F>> {
        combine(&self.basis.action, self.dimension(), v, budget)
    }

    pub(super) fn expand(&self, v: &[F], budget: &Budget) -> Result<Vec<F>> {
        combine(&self.basis.vectors, self.dual.len(), v, budget)
    }

    /// `N^k v` for k below `count`.
    pub(super) fn powers(&self, v: &[F], count: usize, budget: &Budget) -> Result<Vec<Vec<F>>> {
        let mut powers = vec![v.to_vec()];
        while powers.len() < count {
            powers.push(self.apply(&powers[powers.len() - 1], budget)?);
        }
        Ok(powers)
    }

    /// Column r of the first `count` transform components: `J(k) = Z(k) + J(k+1) / ε`.
    pub(super) fn transforms(
        &self,
        r: usize,
        count: usize,
        epsilon: &Rational,
        budget: &Budget,
    ) -> Result<Vec<Vec<F>>> {
        let (mut columns, inverse) = (
            self.powers(self.column(r), count, budget)?,
            F::one() / self.one.like(epsilon.clone()),
        );
        for k in (1..count).rev() {
            let (earlier, later) = columns.split_at_mut(k);
            earlier[k - 1].iter_mut().zip(&later[0]).for_each(|(x, y)| x.accumulate(y, &inverse));
        }
        Ok(columns)
    }

    /// The height characteristic, from the ranks of the powers of N.
    pub(super) fn heights(&self, index: usize, budget: &Budget) -> Result<Vec<usize>> {
        let m = self.dimension();
        let (mut heights, mut range): (_, Vec<Vec<F>>) =
            (Vec::new(), (0..m).map(|k| unit(m, k)).collect());
        while heights.len() < index {
            let left = index - heights.len();
            if range.len() == left || left == 1 {
                heights.resize(index, range.len() / left);
                break;
            }
            let mut image = Span::new(m);
            range
                .iter()
                .try_for_each(|v| image.insert(self.apply(v, budget)?, budget).map(drop))?;
            heights.push(range.len() - image.rows.len());
            range = image.rows.into_iter().map(|(_, row)| row).collect();
        }
        Ok(heights)
    }

    /// SCANBAS (Section 5). A column of `J(h-1)` is a null vector just if its class has level h.
    pub(super) fn scan(
        &self,
        perron: &Perron,
        heights: &[usize],
        epsilon: &Rational,
        budget: &Budget,
    ) -> Result<Vec<Found<F>>> {
        let (mut eigenvectors, mut chains) = (Span::new(self.dimension()), Vec::new());
        for h in (1..=heights.len()).rev() {
            let level = |&r: &usize| perron.levels[perron.form.classes.class_of(r)] as usize == h;
            for r in (0..perron.n()).filter(level) {
                if chains.len() >= heights[h - 1] {
                    break;
                }
                let mut chain = self.transforms(r, h, epsilon, budget)?;
                chain.reverse();
                if eigenvectors.grows_by(&chain[0], budget)? {
                    chains.push((r, chain));
                }
            }
        }
        Ok(chains)
    }

    /// The μ of (4.2), or `None` for infinity.
    pub(super) fn mu(&self, perron: &Perron, budget: &Budget) -> Result<Option<F>> {
        let all = self.basis.vectors.iter().chain(&self.basis.action).chain(&self.dual);
        if perron.index() == 1 || !all.flatten().any(F::is_negative) {
            return Ok(None);
        }
        let (classes, mut mu) = (&perron.form.classes, None);
        let keep_least = |least: &mut Option<F>, x: F| {
            if least.as_ref().is_none_or(|least| (x.clone() - least.clone()).is_negative()) {
                *least = Some(x);
            }
        };
        for j in (0..classes.len()).filter(|&j| perron.levels[j] > 1) {
            let (distances, count) =
                (classes.distances_to(j, &perron.form.basic), perron.levels[j] as usize);
            let mut least: Vec<Vec<Option<F>>> = distances.iter().map(|&d| vec![None; d]).collect();
            for &r in classes.members(j) {
                for (k, v) in
                    self.powers(self.column(r as usize), count, budget)?.iter().enumerate()
                {
                    for (x, of) in self.expand(v, budget)?.into_iter().zip(&classes.of) {
                        least[of[0] as usize]
                            .get_mut(k)
                            .into_iter()
                            .for_each(|least| keep_least(least, x.clone()));
                    }
                }
            }
            // The sum of the γ is largest for k = 0.
            for mut least in
                least.into_iter().map(|least| Vec::from_iter(least.into_iter().flatten()))
            {
                let Some(leading) = least.pop() else { continue };
                if let Some(gamma) = least.into_iter().filter(F::is_negative).reduce(F::add) {
                    keep_least(&mut mu, leading / (F::zero() - gamma));
                }
            }
        }
        Ok(mu)
    }

    /// For each k from 1 on, a basis of the null space of `N^k`.
    fn kernels(&self, index: usize, budget: &Budget) -> Result<Vec<Vec<Vec<F>>>> {
        let m = self.dimension();
        let mut power: Vec<Vec<F>> = (0..m).map(|k| unit(m, k)).collect();
        let kernel = |_| {
            let (mut span, mut kernel) = (Span::new(m), Vec::new());
            for (k, column) in power.iter_mut().enumerate() {
                *column = self.apply(column, budget)?;
                kernel.extend(
                    span.insert([column.clone(), unit(m, k)].concat(), budget)?
                        .map(|rest| rest[m..].to_vec()),
                );
            }
            Ok(kernel)
        };
        (0..index).map(kernel).collect()
    }

    /// For each height, vectors that are a basis of the null space of `N^h` modulo the one before:
    /// first those of the chains (Theorem 1 (v)).
    pub(super) fn height_basis(
        &self,
        chains: &[Found<F>],
        index: usize,
        budget: &Budget,
    ) -> Result<Vec<Vec<Vec<F>>>> {
        let mut span = Span::new(self.dimension());
        let level = |(h, kernel): (usize, Vec<Vec<F>>)| {
            let mut kept = Vec::new();
            for v in chains.iter().filter_map(|chain| chain.1.get(h)).chain(&kernel) {
                kept.extend(span.grows_by(v, budget)?.then(|| v.clone()));
            }
            Ok(kept)
        };
        self.kernels(index, budget)?.into_iter().enumerate().map(level).collect()
    }

    /// Jordan chains, longest first, with each given chain that is still independent (Corollary 4).
    pub(super) fn jordan_basis(
        &self,
        chains: &[Found<F>],
        index: usize,
        budget: &Budget,
    ) -> Result<Vec<Vec<Vec<F>>>> {
        let (mut eigenvectors, mut basis) = (Span::new(self.dimension()), Vec::new());
        for (k, kernel) in self.kernels(index, budget)?.iter().enumerate().rev() {
            let given =
                chains.iter().filter(|chain| chain.1.len() == k + 1).map(|chain| &chain.1[k]);
            for top in given.chain(kernel) {
                let mut chain = self.powers(top, k + 1, budget)?;
                chain.reverse();
                basis.extend(eigenvectors.grows_by(&chain[0], budget)?.then_some(chain));
            }
        }
        Ok(basis)
    }
}
