//! The nonnegative eigenvectors of the root, and the direction that a start takes in the long run.

use markov_gth::engine::ACCEPTED_ERROR;
use matrix_kit::engine::linalg::to_rational_vec;
use matrix_kit::{Error, Exact, Rational, Result};
use num_traits::Zero;

use crate::precision::Task;
use crate::system::{Method, System};
use crate::vector::worst_bound;
use crate::{Perron, Scale, Sparse, Vector, analyse_sparse};

struct Eigenvectors;

impl Task for Eigenvectors {
    type Output = Vec<Vector>;

    fn run<F: Method>(&self, perron: &Perron, system: &System<F>) -> Result<Vec<Vector>> {
        let (scale, mut vectors) = (perron.options.scale, Vec::new());
        system.eigenvectors(&perron.distinguished(), |entries| {
            let vector = Vector::new(perron.n(), system.scaled(entries, scale)?);
            vectors.push(vector);
            Ok(())
        })?;
        Ok(vectors)
    }

    fn bound(vectors: &Vec<Vector>) -> f64 {
        // Scaling by the norm doubles the bound.
        2.01 * worst_bound(vectors)
    }
}

/// From a start that reaches a basic class.
struct LongRun(Vec<Rational>);

impl Task for LongRun {
    type Output = Vector;

    fn run<F: Method>(&self, perron: &Perron, system: &System<F>) -> Result<Vector> {
        let start: Vec<F> = self.0.iter().map(|x| system.root.like(x.clone())).collect();
        Ok(Vector::new(perron.n(), system.scaled(system.leading_term(&start)?, Scale::Sum)?))
    }

    fn bound(vector: &Vector) -> f64 {
        vector.bound
    }
}

impl Perron {
    /// The basic classes of level 1, in the order of their first members.
    pub(crate) fn distinguished(&self) -> Vec<usize> {
        let classes = &self.form.classes;
        let mut found: Vec<usize> =
            (0..classes.len()).filter(|&c| self.form.basic[c] && self.levels[c] == 1).collect();
        found.sort_by_key(|&class| classes.members(class)[0]);
        found
    }

    /// Whether the eigenvectors have at most so many nonzero entries. None is computed.
    #[doc(hidden)]
    pub fn has_eigenvector_entries_within(&self, most: usize) -> bool {
        let (classes, distinguished) = (&self.form.classes, self.distinguished());
        if distinguished.len() * self.n() <= most {
            return true;
        }
        let mut entries = 0;
        for own in distinguished {
            entries +=
                classes.upstream([own]).iter().map(|&c| classes.members(c).len()).sum::<usize>();
            if entries > most {
                return false;
            }
        }
        true
    }

    /// The eigenvectors, which are computed once.
    fn kept_eigenvectors(&self) -> Result<&[Vector]> {
        if let Some(vectors) = self.eigenvectors.get() {
            return Ok(vectors);
        }
        let finish = |vector: Vector| match self.options.scale {
            Scale::Norm => Ok(vector.in_range()?.with_unit_norm()),
            _ => vector.in_range(),
        };
        let vectors = self.run(&Eigenvectors)?.into_iter().map(finish).collect::<Result<_>>()?;
        Ok(self.eigenvectors.get_or_init(|| vectors))
    }

    /// The extreme nonnegative eigenvectors of the root, each with sum 1 unless
    /// [`Options::scale`](crate::Options::scale) says otherwise. Every nonnegative eigenvector is a
    /// nonnegative combination of them. There is one for each basic class of level 1, in the order
    /// of their first members, positive on the vertices with access to that class.
    ///
    /// ```
    /// let perron = perron_scanbas::analyse(&perron_scanbas::ndarray::array![[1, 2], [1, 0]])?;
    /// assert_eq!(perron.eigenvectors()?[0].to_dense(), [2.0 / 3.0, 1.0 / 3.0]);
    /// # Ok::<(), perron_scanbas::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotConverged`], [`Error::Range`] or [`Error::TooLarge`].
    pub fn eigenvectors(&self) -> Result<Vec<Vector>> {
        self.kept_eigenvectors().map(<[Vector]>::to_vec)
    }

    /// A proved bound on the relative error of every entry of every [eigenvector](Self::eigenvectors).
    /// It is 0 for exact vectors. It is `None` if the limit on the work came before a bound under
    /// 10⁻⁶, and the vectors may then be wrong.
    ///
    /// ```
    /// let perron = perron_scanbas::analyse(&perron_scanbas::ndarray::array![[1, 1], [1, 0]])?;
    /// assert!(perron.vector_error()?.is_some_and(|error| error < 1e-12));
    /// # Ok::<(), perron_scanbas::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`eigenvectors`](Self::eigenvectors).
    pub fn vector_error(&self) -> Result<Option<f64>> {
        Ok(Some(worst_bound(self.kept_eigenvectors()?)).filter(|&bound| bound < ACCEPTED_ERROR))
    }

    /// The direction that `P^k start` takes in the long run, with sum 1, averaged over the period. If
    /// it dies out, that is its last direction. With a negative diagonal it is that of `exp(t P) start`.
    ///
    /// ```
    /// let perron = perron_scanbas::analyse(&perron_scanbas::ndarray::array![[1, 0], [0, 1]])?;
    /// assert_eq!(perron.long_run(&[1, 3])?.to_dense(), [0.25, 0.75]);
    /// # Ok::<(), perron_scanbas::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Size`], [`Error::Argument`] unless `start` is nonnegative and not zero, or as
    /// [`eigenvectors`](Self::eigenvectors).
    pub fn long_run<T: Exact>(&self, start: &[T]) -> Result<Vector> {
        self.long_run_from(to_rational_vec(start)?)
    }

    fn long_run_from(&self, start: Vec<Rational>) -> Result<Vector> {
        let n = self.n();
        if start.len() != n {
            let what = "entries in the start";
            return Err(Error::Size { what, expected: n, found: start.len() });
        } else if start.iter().any(|x| x.sign().is_lt()) || start.iter().all(Zero::is_zero) {
            return Err(Error::Argument {
                name: "the start",
                expected: "nonnegative and not zero",
            });
        }
        let classes = &self.form.classes;
        let seeds = (0..n).filter(|&i| !start[i].is_zero()).map(|i| classes.class_of(i));
        let reached = classes.upstream(seeds);
        if reached.iter().any(|&class| self.form.basic[class]) {
            return self.run(&LongRun(start))?.in_range();
        }

        // The start only meets smaller roots, so the part that it reaches is analysed alone.
        let mut vertices: Vec<u32> =
            reached.into_iter().flat_map(|class| classes.members(class)).copied().collect();
        vertices.sort_unstable();
        let p = if self.is_exact() { &self.form.p } else { self.form.working_matrix() };
        let place = |j: usize| vertices.binary_search(&(j as u32)).ok().map(|k| k as u32);
        let options = self.options.clone().with_left(false).with_rounding(0.0);
        let part = analyse_sparse(Sparse(p.restricted(&vertices, place)), &options)?;
        let start = LongRun(vertices.iter().map(|&i| start[i as usize].clone()).collect());
        Ok(part.run(&start)?.in_range()?.spread(n, &vertices))
    }
}
