//! The structure of a nonnegative matrix: its root, its classes, and which of them are basic.

use std::sync::OnceLock;

use matrix_kit::engine::sparse::{Side, SparseMatrix};
use matrix_kit::{BigRational, Error, Exact, Result};
use ndarray::ArrayRef2;

use crate::classes::Classes;
use crate::exact::Root;
use crate::form::NormalForm;
use crate::lines::Lines;
use crate::roots::{ClassRoot, Roots};
use crate::{Class, Options, Sparse, Vector};

/// The Perron root and the classes of a matrix. Its methods compute the vectors.
#[derive(Debug)]
pub struct Perron {
    pub(crate) form: NormalForm,
    pub(crate) levels: Vec<u32>,
    pub(crate) options: Options,
    pub(crate) roots: Vec<ClassRoot>,
    root: f64,
    bounds: [f64; 2],
    pub(crate) exact_root: Option<Root>,
    /// Whether it is proved which classes are basic.
    proved: bool,
    are_sums_ambiguous: bool,
    pub(crate) eigenvectors: OnceLock<Vec<Vector>>,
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
///
/// ```
/// use perron_scanbas::ndarray::array;
///
/// let perron = perron_scanbas::analyse(&array![[1, 2], [2, 1]])?;
/// assert_eq!(perron.root(), 3.0);
/// assert_eq!(perron.eigenvectors()?[0].to_dense(), [0.5, 0.5]);
/// # Ok::<(), perron_scanbas::Error>(())
/// ```
pub fn analyse<T: Exact>(p: &ArrayRef2<T>) -> Result<Perron> {
    analyse_with(p, &Options::new())
}

/// [`analyse`] with [`Options`].
pub fn analyse_with<T: Exact>(p: &ArrayRef2<T>, options: &Options) -> Result<Perron> {
    analyse_sparse(Sparse::checked(SparseMatrix::from_dense(p, &options.control)?)?, options)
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
    let Sparse(p) = p;
    let faults = [
        (p.n() == 0, "the matrix", "at least 1 x 1"),
        (!(0.0..1.0).contains(&options.tie_tolerance), "the tolerance", "at least 0 and below 1"),
        (!(0.0..1.0).contains(&options.rounding), "the rounding", "at least 0 and below 1"),
        (
            options.epsilon.as_ref().is_some_and(|e| e.to_exact().is_none_or(|e| e.sign().is_le())),
            "epsilon",
            "positive",
        ),
    ];
    if let Some(&(_, name, expected)) = faults.iter().find(|fault| fault.0) {
        return Err(Error::Argument { name, expected });
    }
    options.control.afford("the classes", 160 * p.n() as u128 + 28 * p.cols.len() as u128)?;
    options.control.report("finding the classes", 0.0)?;
    let Lines { mut sums, are_ambiguous } = Lines::new(&p, options);
    let p = if options.left { p.into_transposed() } else { p };
    if let Some(sums) = sums.as_mut().filter(|_| options.left) {
        sums.side = sums.side.other();
    }

    let classes = Classes::new(&p);
    let roots = match &sums {
        Some(sums) => Roots::of_equal_sums(&p, &classes, sums, options)?,
        None => Roots::new(&p, &classes, options)?,
    };
    let [low, high] = roots.bounds;
    let rational = sums.as_ref().map(|sums| sums.sum.clone());
    let rational = rational.or_else(|| roots.exact.as_ref()?.rational());
    let levels = classes.levels(&roots.basic);
    let form = NormalForm::new(p, classes, roots.basic, sums.map(|sums| sums.side));
    for (class, estimate) in roots.estimates {
        if form.basic[class] {
            form.pairs.insert(class, estimate.pair);
        }
    }
    Ok(Perron {
        form,
        levels,
        options: options.clone(),
        roots: roots.classes,
        root: rational.map_or(low.midpoint(high), |root| root.to_f64()),
        bounds: roots.bounds,
        exact_root: roots.exact,
        proved: roots.proved,
        are_sums_ambiguous: are_ambiguous,
        eigenvectors: OnceLock::new(),
    })
}

impl Perron {
    /// The order of the matrix.
    pub fn n(&self) -> usize {
        self.form.p.n()
    }

    /// Whether it is proved which classes are basic. If not, ties were decided within
    /// [`Options::tie_tolerance`], or sums were taken as equal within [`Options::rounding`].
    pub fn is_exact(&self) -> bool {
        self.proved
    }

    /// Whether the `"rows"` or the `"columns"` of the given matrix were found to have equal sums.
    #[doc(hidden)]
    pub fn equal_sums(&self) -> Option<&'static str> {
        let are_rows = |side: Side| (side == Side::Rows) != self.options.left;
        self.form.sums.map(|side| if are_rows(side) { "rows" } else { "columns" })
    }

    /// Whether the other lines have equal sums too, and taking those could change the vectors.
    #[doc(hidden)]
    pub fn are_sums_ambiguous(&self) -> bool {
        self.are_sums_ambiguous
    }

    /// The Perron root: the largest real eigenvalue.
    pub fn root(&self) -> f64 {
        self.root
    }

    /// Doubles that are proved to enclose the root, in any arithmetic.
    ///
    /// ```
    /// use perron_scanbas::ndarray::array;
    ///
    /// let [low, high] = perron_scanbas::analyse(&array![[0, 2], [1, 0]])?.root_bounds();
    /// assert!(low <= 2f64.sqrt() && 2f64.sqrt() <= high);
    /// # Ok::<(), perron_scanbas::Error>(())
    /// ```
    pub fn root_bounds(&self) -> [f64; 2] {
        self.bounds
    }

    /// The root, if it is known to be rational.
    pub fn root_exact(&self) -> Option<BigRational> {
        self.exact_root.as_ref()?.rational().map(Into::into)
    }

    /// The classes, in the order of the Frobenius normal form: no arc leads to a later class.
    ///
    /// ```
    /// use perron_scanbas::ndarray::array;
    ///
    /// let perron = perron_scanbas::analyse(&array![[2, 1], [0, 1]])?;
    /// assert_eq!(perron.classes().filter(|class| class.is_basic()).count(), 1);
    /// # Ok::<(), perron_scanbas::Error>(())
    /// ```
    pub fn classes(&self) -> impl ExactSizeIterator<Item = Class<'_>> {
        (0..self.form.classes.len()).map(|number| Class { perron: self, number })
    }

    /// The arcs of the reduced graph, between the numbers of two classes.
    pub fn reduced_graph(&self) -> impl Iterator<Item = (usize, usize)> {
        self.form.classes.arcs.iter().map(|&[from, to]| (from as usize, to as usize))
    }

    /// The paper's d(i, j): the most basic classes on a path from class i to class j, or 0 if there
    /// is no path.
    ///
    /// # Errors
    /// [`Error::Index`].
    pub fn distance(&self, i: usize, j: usize) -> Result<usize> {
        let (index, len) = (i.max(j), self.form.classes.len());
        (index < len)
            .then(|| self.form.classes.distances_to(j, &self.form.basic)[i])
            .ok_or(Error::Index { index, len })
    }

    /// The size of the largest Jordan block of the root: the most basic classes on any path.
    ///
    /// ```
    /// use perron_scanbas::ndarray::array;
    ///
    /// let perron = perron_scanbas::analyse(&array![[1, 1], [0, 1]])?;
    /// assert_eq!(perron.index(), 2);
    /// # Ok::<(), perron_scanbas::Error>(())
    /// ```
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
    ///
    /// ```
    /// use perron_scanbas::ndarray::array;
    ///
    /// assert_eq!(perron_scanbas::analyse(&array![[2, 1], [0, 1]])?.growth_rates(), [2.0, 1.0]);
    /// # Ok::<(), perron_scanbas::Error>(())
    /// ```
    pub fn growth_rates(&self) -> Vec<f64> {
        let mut rates: Vec<f64> = self.classes().map(|class| class.root()).collect();
        self.reduced_graph().for_each(|(from, to)| rates[from] = rates[from].max(rates[to]));
        self.form.classes.of.iter().map(|of| rates[of[0] as usize]).collect()
    }
}
