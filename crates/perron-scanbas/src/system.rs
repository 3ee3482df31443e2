//! Solving with `ρ I - P`, class by class, in any arithmetic.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use markov_gth::engine::{Budget, Scalar, Solver};
use matrix_kit::Result;

use crate::Scale;
use crate::form::NormalForm;

/// The nonzero entries of a vector, in order.
pub(crate) type Entries<F> = Vec<(usize, F)>;

/// The positive null vector of a basic class.
pub(crate) struct PerronVector<F> {
    pub(crate) entries: Vec<F>,
    pub(crate) pin: usize,
    /// The solver with that pin, if finding the vector made one.
    pub(crate) solver: Option<Box<dyn Solver<F>>>,
}

/// How an arithmetic solves one class.
pub(crate) trait Method: Scalar {
    /// For a basic class with more than one vertex.
    fn perron_vector(system: &System<Self>, class: usize) -> Result<PerronVector<Self>>;

    /// For a class with more than one vertex. A basic one needs the pin of its vector.
    fn solver<'a>(
        system: &System<'a, Self>,
        class: usize,
        pin: Option<usize>,
    ) -> Result<Box<dyn Solver<Self> + 'a>>;

    /// `ρ - p_ii`, for a vertex that is a class of its own and is not basic.
    fn pivot(system: &System<Self>, vertex: usize) -> Self {
        let (p, root) = (&system.form.p, &system.root);
        p.find(vertex, vertex).map_or(root.clone(), |k| root.clone() - root.entry(p, k))
    }

    /// One, at the precision of the root.
    fn precise_one(_: &System<Self>) -> Self {
        Self::one()
    }
}

/// A matrix with its root in some arithmetic.
pub(crate) struct System<'a, F> {
    pub(crate) form: &'a NormalForm,
    pub(crate) root: F,
    pub(crate) budget: &'a Budget<'a>,
}

/// The singular system of a basic class.
struct Singular<'a, F> {
    class: usize,
    /// The Perron vector u.
    vector: Vec<F>,
    pin: usize,
    solver: Option<Box<dyn Solver<F> + 'a>>,
    /// What [`respond`](Self::respond) makes of u.
    response: Option<(Vec<F>, F)>,
}

impl<'a, F: Method> Singular<'a, F> {
    fn new(system: &System<'a, F>, class: usize) -> Result<Self> {
        let PerronVector { entries, pin, solver } = match system.form.classes.members(class) {
            [_] => PerronVector { entries: vec![F::precise_one(system)], pin: 0, solver: None },
            _ => F::perron_vector(system, class)?,
        };
        Ok(Self { class, vector: entries, pin, solver: solver.map(|own| own as _), response: None })
    }

    /// Solves all equations but that of the pin, and returns what that one lacks.
    fn respond(&mut self, system: &System<'a, F>, mut b: Vec<F>) -> Result<(Vec<F>, F)> {
        let mut excess = std::mem::replace(&mut b[self.pin], F::zero());
        if b.len() == 1 {
            return Ok((b, excess));
        }
        let solver = match &mut self.solver {
            Some(solver) => solver,
            empty => empty.insert(F::solver(system, self.class, Some(self.pin))?),
        };
        solver.solve(&mut b, system.budget)?;
        let NormalForm { p, classes, .. } = system.form;
        for (j, k) in p.arcs(classes.members(self.class)[self.pin] as usize) {
            if classes.class_of(j) == self.class {
                excess.accumulate(&system.root.entry(p, k), &b[classes.place_of(j)]);
            }
        }
        Ok((b, excess))
    }

    /// An x and the one t with `(ρ I - P) x = b - t u`.
    fn solve(&mut self, system: &System<'a, F>, b: Vec<F>) -> Result<(Vec<F>, F)> {
        let (mut x, excess) = self.respond(system, b)?;
        let (response, weight) = match self.response.take() {
            Some(known) => known,
            None => self.respond(system, self.vector.clone())?,
        };
        let t = excess / weight.clone();
        let minus = F::zero() - t.clone();
        x.iter_mut().zip(&response).for_each(|(x, y)| x.accumulate(&minus, y));
        self.response = Some((response, weight));
        Ok((x, t))
    }
}

/// The solvers of the classes that are not basic, each made when it is first needed.
type Solvers<'a, F> = HashMap<usize, Box<dyn Solver<F> + 'a>>;

/// A basis X of the eigenspace, with a vector for each basic class, and `(P - ρ I) X = X N`.
pub(crate) struct Basis<F> {
    /// The columns of X.
    pub(crate) vectors: Vec<Vec<F>>,
    /// The columns of N, which is strictly lower triangular.
    pub(crate) action: Vec<Vec<F>>,
}

impl<'a, F: Method> System<'a, F> {
    pub(crate) fn transposed(&self) -> Self {
        Self { form: self.form.transposed(), root: self.root.clone(), budget: self.budget }
    }

    fn solve_regular(&self, class: usize, b: &mut [F], solvers: &mut Solvers<'a, F>) -> Result<()> {
        if let [vertex] = *self.form.classes.members(class) {
            b[0] = std::mem::replace(&mut b[0], F::zero()) / F::pivot(self, vertex as usize);
            return self.budget.spend(2, &b[0]);
        }
        let solver = match solvers.entry(class) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(free) => free.insert(F::solver(self, class, None)?),
        };
        solver.solve(b, self.budget)
    }

    /// The rows of a class in `P x`, over the columns that count. x is still zero on the class.
    fn inflow(&self, class: usize, x: &[F], counts: impl Fn(usize) -> bool) -> Result<Vec<F>> {
        let p = &self.form.p;
        let row = |&i: &u32| {
            let mut sum = F::zero();
            for (j, k) in p.arcs(i as usize).filter(|&(j, _)| !x[j].is_blank() && counts(j)) {
                sum.accumulate(&self.root.entry(p, k), &x[j]);
            }
            self.budget.spend(p.row(i as usize).len(), &sum).map(|()| sum)
        };
        self.form.classes.members(class).iter().map(row).collect()
    }

    fn place(&self, class: usize, values: Vec<F>, x: &mut [F]) {
        for (&i, value) in self.form.classes.members(class).iter().zip(values) {
            x[i as usize] = value;
        }
    }

    /// Passes the eigenvector of each of these basic classes of level 1 to `take`, in any scale.
    pub(crate) fn eigenvectors(
        &self,
        distinguished: &[usize],
        mut take: impl FnMut(Entries<F>) -> Result<()>,
    ) -> Result<()> {
        let (classes, control) = (&self.form.classes, self.budget.control);
        let (mut x, mut solvers) = (vec![F::zero(); self.form.p.n()], Solvers::new());
        let mut stored = 0;
        for (done, &own) in distinguished.iter().enumerate() {
            control.report("computing eigenvectors", done as f64 / distinguished.len() as f64)?;
            let support = classes.upstream([own]);
            self.place(own, Singular::new(self, own)?.vector, &mut x);
            for &class in &support[1..] {
                let mut b = self.inflow(class, &x, |_| true)?;
                self.solve_regular(class, &mut b, &mut solvers)?;
                self.place(class, b, &mut x);
            }

            let members = support.iter().flat_map(|&class| classes.members(class));
            let mut vertices: Vec<usize> = members.map(|&i| i as usize).collect();
            vertices.sort();
            stored += vertices.len() as u128;
            if (done + 1).is_power_of_two() || done % 1024 == 0 {
                control.afford("the eigenvectors", stored * 4 * size_of::<(usize, F)>() as u128)?;
            }
            let entry = |i: usize| (i, std::mem::replace(&mut x[i], F::zero()));
            take(vertices.into_iter().map(entry).collect())?;
        }
        Ok(())
    }

    /// Divides a positive vector by its sum or by one entry. For the norm, that is the greatest.
    pub(crate) fn scaled(
        &self,
        entries: Entries<F>,
        scale: Scale,
    ) -> Result<impl Iterator<Item = (usize, F)>> {
        let divisor = match scale {
            Scale::Sum => self.sum(&entries)?,
            Scale::First => entries[0].1.clone(),
            Scale::Max | Scale::Norm => {
                entries.iter().map(|(_, x)| x.clone()).fold(F::zero(), F::greater)
            }
        };
        self.budget.spend(entries.len(), &divisor)?;
        Ok(entries.into_iter().map(move |(i, x)| (i, x / divisor.clone())))
    }

    /// By halves, so that the roundings grow only with the logarithm of the length.
    pub(crate) fn sum(&self, entries: &[(usize, F)]) -> Result<F> {
        let sum = if entries.len() <= 8 {
            entries.iter().fold(F::zero(), |sum, (_, x)| sum + x.clone())
        } else {
            let (first, second) = entries.split_at(entries.len() / 2);
            self.sum(first)? + self.sum(second)?
        };
        self.budget.spend(4, &sum).map(|()| sum)
    }

    /// The leading term of `(ρ + t - P)^-1 start` as t goes to 0. Each basic class on a path raises
    /// the order of the pole by one. The start must reach a basic class.
    pub(crate) fn leading_term(&self, start: &[F]) -> Result<Entries<F>> {
        let NormalForm { p, classes, basic, .. } = self.form;
        let (mut x, mut orders) = (vec![F::zero(); p.n()], vec![0; classes.len()]);
        let seeds = (0..p.n()).filter(|&i| !start[i].is_blank()).map(|i| classes.class_of(i));
        let reached = classes.upstream(seeds);

        // Before the first pole, only a class that feeds a basic one matters.
        let mut feeds = basic.clone();
        for &class in reached.iter().rev() {
            feeds[class] |= classes.sources(class).any(|source| feeds[source]);
        }
        for class in reached {
            let members = classes.members(class);
            let order_of = |j: usize| orders[classes.class_of(j)];
            let successors = members.iter().flat_map(|&i| p.successors(i as usize));
            let order = successors.map(order_of).max().unwrap_or(0);
            if order == 0 && !feeds[class] {
                continue;
            }
            let mut b = self.inflow(class, &x, |j| order_of(j) == order)?;
            if order == 0 {
                for (b, &i) in b.iter_mut().zip(members) {
                    *b = b.clone() + start[i as usize].clone();
                }
            }
            if basic[class] {
                let mut singular = Singular::new(self, class)?;
                let t = singular.solve(self, b)?.1;
                b = singular.vector.into_iter().map(|u| u * t.clone()).collect();
            } else {
                self.solve_regular(class, &mut b, &mut Solvers::new())?;
            }
            orders[class] = order + usize::from(basic[class]);
            self.place(class, b, &mut x);
        }
        let top = orders.iter().copied().max().unwrap_or(0);
        Ok(x.into_iter().enumerate().filter(|&(i, _)| orders[classes.class_of(i)] == top).collect())
    }

    /// In the rows of each class, `(ρ I - P) x_j = inflow - Σ x_k N_kj`. At a basic class the last
    /// term is unknown, and is what makes the equations solvable.
    pub(crate) fn basis(&self) -> Result<Basis<F>> {
        let NormalForm { p, classes, basic, .. } = self.form;
        let control = self.budget.control;
        let basics: Vec<usize> = (0..classes.len()).filter(|&c| basic[c]).collect();
        let m = basics.len();
        control.afford("the eigenspace", 4 * (m * size_of::<F>()) as u128 * p.n() as u128)?;
        let mut vectors = vec![vec![F::zero(); p.n()]; m];
        let mut action = vec![vec![F::zero(); m]; m];
        for class in classes.upstream(basics.iter().copied()) {
            control.report("computing the eigenspace", class as f64 / classes.len() as f64)?;
            let before = basics.partition_point(|&c| c < class);
            let mut singular = basic[class].then(|| Singular::new(self, class)).transpose()?;
            let mut solvers = Solvers::new();
            for j in (0..before).rev() {
                let mut b = self.inflow(class, &vectors[j], |_| true)?;
                for (b, &i) in b.iter_mut().zip(classes.members(class)) {
                    let mut later = F::zero();
                    for k in j + 1..before {
                        later.accumulate(&vectors[k][i as usize], &action[j][k]);
                    }
                    *b = b.clone() - later;
                }
                if b.iter().all(F::is_blank) {
                    continue;
                }
                match &mut singular {
                    Some(singular) => (b, action[j][before]) = singular.solve(self, b)?,
                    None => self.solve_regular(class, &mut b, &mut solvers)?,
                }
                self.place(class, b, &mut vectors[j]);
            }
            if let Some(singular) = singular {
                self.place(class, singular.vector, &mut vectors[before]);
            }
        }
        Ok(Basis { vectors, action })
    }
}
