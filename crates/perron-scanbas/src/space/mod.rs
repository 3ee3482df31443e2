//! The generalised eigenspace of the Perron root (Neumann and Schneider).

mod model;
mod span;

use std::fmt;
use std::sync::OnceLock;

use markov_gth::engine::{Budget, Scalar};
use matrix_kit::{BigRational, Error, Exact, Rational, Result};
use num_traits::One;

use crate::precision::Task;
use crate::system::{Method, System};
use crate::vector::worst_bound;
use crate::{Perron, Vector};
use model::{Found, Model};

/// Up to this order, a safe ε comes from μ, which reads every entry of the principal components.
/// Above it, ε is halved until the chains are nonnegative.
const MU_ORDER: usize = 64;

/// Above this order, the chains of index 1 are not worth the left eigenvectors that scale them.
const DENSE_ORDER: usize = 256;

/// A Jordan chain. `P - ρ I` maps each vector to the one before it, and the first to zero.
#[derive(Clone, Debug, PartialEq)]
pub struct Chain {
    column: Option<usize>,
    vectors: Vec<Vector>,
}

impl Chain {
    /// The column of the transform components that it is, if it is one.
    pub fn column(&self) -> Option<usize> {
        self.column
    }

    /// Its vectors, from the eigenvector up.
    pub fn vectors(&self) -> &[Vector] {
        &self.vectors
    }
}

/// The two characteristics of the eigenspace, as [`Eigenspace`] defines them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Characteristics {
    /// The [height characteristic](Eigenspace::height_characteristic) η.
    pub height: Vec<usize>,
    /// The [peak characteristic](Eigenspace::peak_characteristic) ξ.
    pub peak: Vec<usize>,
}

/// The generalised eigenspace of the root. Below, `A = P - ρ I`.
///
/// Its methods can give [`Error::Range`], or an error of the [`Control`](crate::Control).
pub struct Eigenspace<'a> {
    perron: &'a Perron,
    chains: Vec<Chain>,
    core: OnceLock<Core>,
}

/// The result of SCANBAS, in some arithmetic.
struct Core {
    heights: Vec<usize>,
    epsilon: Rational,
    exact: bool,
    scanned: Box<dyn Scanned>,
}

/// What can be asked of a [`Model`] and its chains, whatever their numbers.
trait Scanned: Send + Sync {
    fn chains(&self, perron: &Perron, budget: &Budget) -> Result<Vec<Chain>>;
    fn column(
        &self,
        perron: &Perron,
        r: usize,
        k: usize,
        epsilon: Option<&Rational>,
        budget: &Budget,
    ) -> Result<Vector>;
    fn mu(&self, perron: &Perron, budget: &Budget) -> Result<Option<Vector>>;
    fn extended(&self, index: usize, jordan: bool, budget: &Budget) -> Result<Vec<Vec<Vector>>>;
}

impl<F: Scalar> Scanned for (Model<F>, Vec<Found<F>>) {
    fn chains(&self, perron: &Perron, budget: &Budget) -> Result<Vec<Chain>> {
        let chain = |(column, vectors): &Found<F>| {
            let classes = &perron.form.classes;
            let distances = classes.distances_to(classes.class_of(*column), &perron.form.basic);
            // By Lemma 1 the other entries are zero, which no enclosure could prove.
            let vector = |(height, v): (usize, &Vec<F>)| {
                let entries = self.0.expand(v, budget)?.into_iter().enumerate();
                let reaches = |i: usize| distances[classes.class_of(i)] + height >= vectors.len();
                Ok(Vector::new(perron.n(), entries.filter(|(i, _)| reaches(*i))))
            };
            Ok(Chain {
                column: Some(*column),
                vectors: vectors.iter().enumerate().map(vector).collect::<Result<_>>()?,
            })
        };
        self.1.iter().map(chain).collect()
    }

    fn column(
        &self,
        perron: &Perron,
        r: usize,
        k: usize,
        epsilon: Option<&Rational>,
        budget: &Budget,
    ) -> Result<Vector> {
        let columns = match epsilon {
            Some(epsilon) => self.0.transforms(r, perron.index(), epsilon, budget),
            None => self.0.powers(self.0.column(r), k + 1, budget),
        };
        signed_vector(self.0.expand(&columns?[k], budget)?)
    }

    fn mu(&self, perron: &Perron, budget: &Budget) -> Result<Option<Vector>> {
        self.0.mu(perron, budget)?.map(|mu| Vector::new(1, [(0, mu)]).in_range()).transpose()
    }

    fn extended(&self, index: usize, jordan: bool, budget: &Budget) -> Result<Vec<Vec<Vector>>> {
        let groups = if jordan {
            self.0.jordan_basis(&self.1, index, budget)
        } else {
            self.0.height_basis(&self.1, index, budget)
        };
        let vector = |v: &Vec<F>| signed_vector(self.0.expand(v, budget)?);
        groups?.iter().map(|group| group.iter().map(vector).collect()).collect()
    }
}

/// A vector in which terms may have cancelled. An entry that may be zero is given as zero, and the
/// vector then has no bound.
fn signed_vector<F: Scalar>(entries: Vec<F>) -> Result<Vector> {
    let cleaned = entries.iter().map(|x| x.clone().cancel(F::zero()));
    Vector::new(entries.len(), cleaned.enumerate()).in_range()
}

fn vectors_of(chains: &[Chain]) -> impl Iterator<Item = &Vector> {
    chains.iter().flat_map(Chain::vectors)
}

struct Scan;

impl Task for Scan {
    type Output = (Core, Vec<Chain>);
    const DECIDES_RANKS: bool = true;

    fn bound((_, chains): &Self::Output) -> f64 {
        if chains.is_empty() { f64::INFINITY } else { worst_bound(vectors_of(chains)) }
    }

    fn run<F: Method>(&self, perron: &Perron, system: &System<F>) -> Result<Self::Output> {
        let (model, budget) = (Model::new(system)?, system.budget);
        let (heights, given) = (
            model.heights(perron.index(), budget)?,
            perron.options.epsilon.as_ref().and_then(Exact::to_exact),
        );
        let mut epsilon = given.clone().unwrap_or_else(Rational::one);
        if given.is_none() && perron.n() <= MU_ORDER {
            // Lemma 1 needs ε < μ strictly.
            let mu =
                model.mu(perron, budget)?.map_or(f64::INFINITY, |mu| mu.rounded().value.to_f64());
            while mu > 0.0 && epsilon.to_f64() > mu * (1.0 - 1e-9) {
                epsilon = epsilon.times_power_of_two(-1);
            }
        }
        // With one chain, or only eigenvectors, the classes alone give both characteristics.
        let exact =
            perron.is_exact() && (F::EXACT || [1, model.dimension()].contains(&heights.len()));
        let mut scanned = (model, Vec::new());
        for _ in 0..200 {
            scanned.1 = scanned.0.scan(perron, &heights, &epsilon, budget)?;
            let chains = scanned.chains(perron, budget)?;
            // The sign of an entry with no bound says nothing, and more precision will decide it.
            let is_negative = |vector: &Vector| {
                vector.bound.is_finite() && vector.values().iter().any(|x| x.is_sign_negative())
            };
            if !vectors_of(&chains).any(is_negative) {
                return Ok((Core { heights, epsilon, exact, scanned: Box::new(scanned) }, chains));
            } else if given.is_some() {
                return Err(Error::Argument {
                    name: "epsilon",
                    expected: "small enough to keep the chains nonnegative",
                });
            }
            epsilon = epsilon.times_power_of_two(-2);
        }
        Err(Error::NotConverged { what: "the search for a safe epsilon" })
    }
}

impl Perron {
    /// The generalised eigenspace of the root with its SCANBAS chains, or `None` if its dimension is
    /// above [`Options::max_dimension`](crate::Options::max_dimension).
    ///
    /// ```
    /// let perron = perron_scanbas::analyse(&perron_scanbas::ndarray::array![[1, 1], [0, 1]])?;
    /// let space = perron.eigenspace()?.expect("it is small");
    /// assert_eq!(space.chains()[0].vectors().len(), 2);
    /// # Ok::<(), perron_scanbas::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Argument`] if the given ε makes an entry negative, or as
    /// [`eigenvectors`](Self::eigenvectors).
    pub fn eigenspace(&self) -> Result<Option<Eigenspace<'_>>> {
        let space = Eigenspace::new(self)?;
        space.map(|space| space.check_range().map(|()| space)).transpose()
    }

    /// The characteristics of the [`eigenspace`](Self::eigenspace) alone. They can be had even where
    /// an entry of a chain is too large for a double.
    ///
    /// ```
    /// let perron = perron_scanbas::analyse(&perron_scanbas::ndarray::array![[1, 1], [0, 1]])?;
    /// assert_eq!(perron.characteristics()?.expect("it is small").height, [1, 1]);
    /// # Ok::<(), perron_scanbas::Error>(())
    /// ```
    ///
    /// # Errors
    /// The other errors of [`eigenspace`](Self::eigenspace).
    pub fn characteristics(&self) -> Result<Option<Characteristics>> {
        Ok(Eigenspace::new(self)?.map(|space| Characteristics {
            height: space.height_characteristic(),
            peak: space.peak_characteristic(),
        }))
    }
}

impl<'a> Eigenspace<'a> {
    /// The entries of its chains may be infinite.
    #[doc(hidden)]
    pub fn new(perron: &'a Perron) -> Result<Option<Self>> {
        if perron.form.basic.iter().filter(|&&basic| basic).count() > perron.options.max_dimension {
            return Ok(None);
        } else if perron.index() == 1 && perron.n() > DENSE_ORDER {
            let chains = perron
                .eigenvectors()?
                .into_iter()
                .map(|x| Chain { column: None, vectors: vec![x] })
                .collect();
            return Ok(Some(Self { perron, chains, core: OnceLock::new() }));
        }
        let (core, chains) = perron.run(&Scan)?;
        Ok(Some(Self { perron, chains, core: core.into() }))
    }

    /// Fails if an entry of a chain is too large for a double.
    #[doc(hidden)]
    pub fn check_range(&self) -> Result<()> {
        vectors_of(&self.chains).try_for_each(Vector::check_range)
    }

    fn with_core<T>(&self, work: impl FnOnce(&Core, &Budget) -> Result<T>) -> Result<T> {
        let core = match self.core.get() {
            Some(core) => core,
            None => self.perron.run(&Scan).map(|(core, _)| self.core.get_or_init(|| core))?,
        };
        work(core, &Budget::unlimited(&self.perron.options.control))
    }

    /// Whether both characteristics are proved.
    pub fn is_exact(&self) -> bool {
        self.core.get().map_or(self.perron.is_exact(), |core| core.exact)
    }

    /// η: how much the null space of `A^k` grows, for each k up to the index.
    pub fn height_characteristic(&self) -> Vec<usize> {
        self.core.get().map_or_else(|| vec![self.chains.len()], |core| core.heights.clone())
    }

    /// ξ: the most nonnegative vectors of each height that a height basis can have (Corollary 3).
    pub fn peak_characteristic(&self) -> Vec<usize> {
        (0..self.perron.index())
            .map(|h| self.chains.iter().filter(|chain| chain.vectors.len() > h).count())
            .collect()
    }

    /// Whether there is a Jordan basis of nonnegative vectors. The [`chains`](Self::chains) then are one.
    pub fn has_nonnegative_jordan_basis(&self) -> bool {
        self.height_characteristic() == self.peak_characteristic()
    }

    /// The peak and Jordan diagrams in one, as the paper draws them: in row h from the bottom, ξ
    /// pluses, and stars up to η.
    pub fn diagram(&self) -> String {
        let row = |(height, peak): (usize, usize)| {
            Vec::from_iter((0..height).map(|k| if k < peak { "+" } else { "*" })).join(" ")
        };
        Vec::from_iter(
            self.height_characteristic().into_iter().zip(self.peak_characteristic()).rev().map(row),
        )
        .join("\n")
    }

    /// The nonnegative chains of SCANBAS, longest first (Theorem 1). Above order 256 and at index 1,
    /// they are just the extreme eigenvectors.
    ///
    /// ```
    /// use perron_scanbas::ndarray::array;
    ///
    /// let perron = perron_scanbas::analyse(&array![[1, 1], [0, 1]])?;
    /// let space = perron.eigenspace()?.expect("it is small");
    /// assert_eq!(space.chains()[0].vectors().len(), 2);
    /// # Ok::<(), perron_scanbas::Error>(())
    /// ```
    pub fn chains(&self) -> &[Chain] {
        &self.chains
    }

    /// The ε of the transform components: the given one, or a safe power of two. Above order 64
    /// it is only checked to keep the chains nonnegative: for more, compare it with [`mu`](Self::mu).
    pub fn epsilon(&self) -> BigRational {
        self.core.get().map_or_else(One::one, |core| (&core.epsilon).into())
    }

    /// The bound μ of formula (4.2), as a double and if possible exactly, or `None` if it is
    /// infinite. Every ε ≤ 1 strictly below it is safe.
    ///
    /// ```
    /// use perron_scanbas::ndarray::array;
    ///
    /// let perron = perron_scanbas::analyse(&array![[1, 1], [0, 1]])?;
    /// let space = perron.eigenspace()?.expect("it is small");
    /// assert!(space.mu()?.is_none_or(|(mu, _)| mu > 0.0));
    /// # Ok::<(), perron_scanbas::Error>(())
    /// ```
    pub fn mu(&self) -> Result<Option<(f64, Option<BigRational>)>> {
        let mu = self.with_core(|core, budget| core.scanned.mu(self.perron, budget))?;
        Ok(mu.map(|mu| (mu.to_dense()[0], mu.to_dense_exact().and_then(|mut exact| exact.pop()))))
    }

    fn columns(
        &self,
        k: usize,
        transform: bool,
        columns: impl Iterator<Item = usize>,
    ) -> Result<Vec<Vector>> {
        if k >= self.perron.index() {
            return Err(Error::Index { index: k, len: self.perron.index() });
        }
        self.with_core(|core, budget| {
            let count = columns.size_hint().1.unwrap_or(0) as u128;
            budget.control.afford("the component", 16 * count * self.perron.n() as u128)?;
            columns
                .map(|r| {
                    core.scanned.column(
                        self.perron,
                        r,
                        k,
                        transform.then_some(&core.epsilon),
                        budget,
                    )
                })
                .collect()
        })
    }

    /// The columns of the principal component `Z(k) = A^k Z`, for k below the index. `Z(0)` is the
    /// eigenprojection.
    ///
    /// ```
    /// use perron_scanbas::ndarray::array;
    ///
    /// let perron = perron_scanbas::analyse(&array![[1, 1], [0, 1]])?;
    /// let space = perron.eigenspace()?.expect("it is small");
    /// assert_eq!(space.principal_component(1)?[1].to_dense(), [1.0, 0.0]);
    /// # Ok::<(), perron_scanbas::Error>(())
    /// ```
    pub fn principal_component(&self, k: usize) -> Result<Vec<Vector>> {
        self.columns(k, false, 0..self.perron.n())
    }

    /// The columns of the transform component `J(k) = Z(k) + Z(k+1)/ε + ...` (Definition 3).
    ///
    /// ```
    /// use perron_scanbas::ndarray::array;
    ///
    /// let perron = perron_scanbas::analyse(&array![[1, 1], [0, 1]])?;
    /// let space = perron.eigenspace()?.expect("it is small");
    /// assert_eq!(space.transform_component(1)?[1].to_dense(), [1.0, 0.0]);
    /// # Ok::<(), perron_scanbas::Error>(())
    /// ```
    pub fn transform_component(&self, k: usize) -> Result<Vec<Vector>> {
        self.columns(k, true, 0..self.perron.n())
    }

    /// A strongly combinatorial basis (Corollary 1): for each basic class a vector that, for a safe
    /// ε, is positive just on the vertices with access to it.
    ///
    /// ```
    /// use perron_scanbas::ndarray::array;
    ///
    /// let perron = perron_scanbas::analyse(&array![[1, 1], [0, 1]])?;
    /// let space = perron.eigenspace()?.expect("it is small");
    /// assert_eq!(space.combinatorial_basis()?.len(), 2);
    /// # Ok::<(), perron_scanbas::Error>(())
    /// ```
    pub fn combinatorial_basis(&self) -> Result<Vec<Vector>> {
        let firsts: Vec<usize> = self
            .perron
            .classes()
            .filter(|class| class.is_basic())
            .filter_map(|class| class.members().next())
            .collect();
        self.columns(0, true, firsts.into_iter())
    }

    /// A height basis that extends the chains: its vectors of each height from 1 on.
    ///
    /// ```
    /// use perron_scanbas::ndarray::array;
    ///
    /// let perron = perron_scanbas::analyse(&array![[1, 1], [0, 1]])?;
    /// let space = perron.eigenspace()?.expect("it is small");
    /// assert_eq!(space.height_basis()?[0][0].support(), [0]);
    /// # Ok::<(), perron_scanbas::Error>(())
    /// ```
    pub fn height_basis(&self) -> Result<Vec<Vec<Vector>>> {
        self.with_core(|core, budget| core.scanned.extended(core.heights.len(), false, budget))
    }

    /// A Jordan basis, longest chain first. It has every nonnegative chain that Corollary 4 allows.
    ///
    /// ```
    /// use perron_scanbas::ndarray::array;
    ///
    /// let perron = perron_scanbas::analyse(&array![[1, 1], [0, 1]])?;
    /// let space = perron.eigenspace()?.expect("it is small");
    /// assert_eq!(space.jordan_basis()?[0].vectors().len(), 2);
    /// # Ok::<(), perron_scanbas::Error>(())
    /// ```
    pub fn jordan_basis(&self) -> Result<Vec<Chain>> {
        let chains =
            self.with_core(|core, budget| core.scanned.extended(core.heights.len(), true, budget))?;
        Ok(chains.into_iter().map(|vectors| Chain { column: None, vectors }).collect())
    }
}

impl fmt::Debug for Eigenspace<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Eigenspace").field("chains", &self.chains).finish_non_exhaustive()
    }
}
