//! The entry points, and what each asks of the ladder.

use matrix_kit::engine::linalg::{afford_reading, square};
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{BigInt, Error, Exact, Rational, Result};
use ndarray::ArrayRef2;

use crate::engine::{
    self, Dense, Entries, Height, Hermitian, Mirror, Outcome, Part, Sparse, Vector, decide,
};
use crate::{Analysis, Definiteness, Options, Proof, Witness, symmetry};

/// Whether a symmetric matrix is positive semidefinite.
///
/// ```
/// use psd_cholesky::{Definiteness, analyse, ndarray::array};
///
/// assert_eq!(analyse(&array![[1, 3], [3, 9]])?.definiteness(), Definiteness::PositiveSemidefinite);
/// # Ok::<(), psd_cholesky::Error>(())
/// ```
///
/// # Errors
/// [`Error::NotSymmetric`], [`Error::NotSquare`] or [`Error::NotFinite`].
///
/// # Complexity
/// n³/6 multiplications of doubles, or of longer numbers if the least eigenvalue is tiny. A singular
/// matrix takes as many again for each word of its minors.
pub fn analyse<T: Exact>(a: &ArrayRef2<T>) -> Result<Analysis> {
    analyse_with(a, &Options::new())
}

/// [`analyse`] with [`Options`].
///
/// ```
/// use psd_cholesky::{Options, analyse_with, ndarray::array};
///
/// let found = analyse_with(&array![[1, 2], [2, 1]], &Options::new().with_inertia(true))?;
/// assert_eq!(found.inertia(), Some([1, 1, 0]));
/// # Ok::<(), psd_cholesky::Error>(())
/// ```
pub fn analyse_with<T: Exact>(a: &ArrayRef2<T>, options: &Options) -> Result<Analysis> {
    let n = square(a)?;
    afford_reading(a, &options.control)?;
    let asymmetry = symmetry::accept(symmetry::of_dense(a, a, false)?, n, options.pair_rounding())?;
    let mirror = if asymmetry.is_some() { Mirror::Mean } else { Mirror::Equal };
    Ok(Analysis { asymmetry, ..run(&Dense::new(a, mirror), 1, options)? })
}

/// [`analyse_with`] for the Hermitian matrix with these real and imaginary parts.
///
/// ```
/// use psd_cholesky::{Options, analyse_hermitian, ndarray::array};
///
/// let (real, imaginary) = (array![[1, 0], [0, 1]], array![[0, -2], [2, 0]]);
/// assert!(!analyse_hermitian(&real, &imaginary, &Options::new())?.holds());
/// # Ok::<(), psd_cholesky::Error>(())
/// ```
pub fn analyse_hermitian<T: Exact>(
    real: &ArrayRef2<T>,
    imaginary: &ArrayRef2<T>,
    options: &Options,
) -> Result<Analysis> {
    let (n, found) = (square(real)?, square(imaginary)?);
    if n != found {
        return Err(Error::Size { what: "rows in the imaginary part", expected: n, found });
    }
    afford_reading(real, &options.control)?;
    let worst = symmetry::worse(
        symmetry::of_dense(real, real, false)?,
        symmetry::of_dense(imaginary, real, true)?,
    );
    let asymmetry = symmetry::accept(worst, n, options.pair_rounding())?;
    let entries = Hermitian {
        real: Dense::new(real, Mirror::Mean),
        imaginary: Dense::new(imaginary, Mirror::Skew),
    };
    Ok(Analysis { asymmetry, ..run(&entries, 2, options)? })
}

/// [`analyse_with`] for the n x n matrix with the entries `(row, column, value)`, of both triangles and
/// in any order. Entries in one place are added exactly.
///
/// ```
/// use psd_cholesky::{Options, analyse_sparse};
///
/// let edges = (1..1000).flat_map(|i| [(i, i, 1), (i - 1, i - 1, 1), (i, i - 1, -1), (i - 1, i, -1)]);
/// let laplacian = analyse_sparse(1000, edges, &Options::new().with_inertia(true))?;
/// assert_eq!(laplacian.inertia(), Some([999, 0, 1]));
/// # Ok::<(), psd_cholesky::Error>(())
/// ```
///
/// # Errors
/// Also [`Error::Index`], or [`Error::Entry`] for one beyond the range of a double.
pub fn analyse_sparse<T: Exact + Send + 'static>(
    n: usize,
    entries: impl IntoIterator<Item = (usize, usize, T)>,
    options: &Options,
) -> Result<Analysis> {
    analyse_matrix(SparseMatrix::new(n, entries, &options.control)?, options)
}

/// The same for a matrix that is built.
#[doc(hidden)]
pub fn analyse_matrix(p: SparseMatrix, options: &Options) -> Result<Analysis> {
    let transposed = p.transposed();
    let worst = symmetry::of_sparse(&p, &transposed);
    let asymmetry = symmetry::accept(worst, p.n(), options.pair_rounding())?;
    let entries = match asymmetry {
        Some(_) => Sparse::mean(&p, &options.control)?,
        None => Sparse::sorted(transposed),
    };
    drop(p);
    Ok(Analysis { asymmetry, ..run(&entries, 1, options)? })
}

/// Each variable has so many real `parts`.
fn run(entries: &dyn Entries, parts: usize, options: &Options) -> Result<Analysis> {
    let control = &options.control;
    let shift = options
        .tolerance
        .to_exact()
        .ok_or(Error::Argument { name: "the tolerance", expected: "finite" })?;
    let whole = Part::whole(entries).plus(&shift);
    let n = whole.n();
    let outcome = decide(&whole, control)?;
    let (definiteness, known_inertia) = classify(&whole, &outcome, options)?;
    let inertia = match known_inertia {
        None if options.inertia => Some(engine::inertia(&whole, control)?),
        known => known.filter(|_| options.inertia),
    };

    let (vector, proof) = match &outcome {
        Outcome::Refuted(refutation) => (Some(refutation.witness(parts, control)?), Proof::Witness),
        Outcome::Holds { nulls, .. } if options.strict && !nulls.is_empty() => {
            (Some((nulls[0].first_vector(control)?, Rational::default())), Proof::Witness)
        }
        Outcome::Holds { proof, .. } => (None, *proof),
    };
    let certificate = match &outcome {
        Outcome::Holds { nulls, .. } if options.certificate && vector.is_none() => {
            Some(engine::certificate(&whole, nulls, control)?)
        }
        _ => None,
    };
    let passing_tolerance = match &vector {
        Some(found) if options.rounding > 0.0 => {
            passing_tolerance(entries, found, &shift, options)?
        }
        _ => None,
    };
    let bounds = || engine::least_eigenvalue(&whole, definiteness, control);
    Ok(Analysis {
        definiteness,
        proof,
        witness: vector.map(|(vector, value)| witness(&vector, value, n / parts, parts)),
        inertia: inertia.map(|counts| counts.map(|count| count / parts)),
        least_eigenvalue: (options.bounds && n > 0).then(bounds).transpose()?,
        certificate,
        asymmetry: None,
        passing_tolerance,
    })
}

/// The definiteness, and the inertia unless that is indefinite.
fn classify(
    whole: &Part,
    outcome: &Outcome,
    options: &Options,
) -> Result<(Definiteness, Option<[usize; 3]>)> {
    let n = whole.n();
    if let Some(nullity) = outcome.nullity() {
        let class = match nullity {
            0 => Definiteness::PositiveDefinite,
            _ if nullity == n => Definiteness::Zero,
            _ => Definiteness::PositiveSemidefinite,
        };
        return Ok((class, Some([n - nullity, 0, nullity])));
    }
    if (0..n).any(|i| whole.diagonal(i).sign().is_gt()) {
        return Ok((Definiteness::Indefinite, None));
    }
    Ok(match decide(&whole.negated(), &options.control)?.nullity() {
        None => (Definiteness::Indefinite, None),
        Some(0) => (Definiteness::NegativeDefinite, Some([0, n, 0])),
        Some(nullity) => (Definiteness::NegativeSemidefinite, Some([0, n - nullity, nullity])),
    })
}

fn witness(vector: &Vector, value: Rational, n: usize, parts: usize) -> Witness {
    let mut entries = vec![vec![BigInt::ZERO; n]; parts];
    for (index, x) in vector {
        entries[index % parts][index / parts] = x.into();
    }
    let indices = (0..n).filter(|&i| entries.iter().any(|part| part[i] != BigInt::ZERO)).collect();
    Witness { vector: entries.remove(0), imaginary: entries.pop(), indices, value: value.into() }
}

/// The power of ten above what rounding can do to an eigenvalue, or the next, if that passes as the tolerance.
fn passing_tolerance(
    entries: &dyn Entries,
    (vector, value): &(Vector, Rational),
    shift: &Rational,
    options: &Options,
) -> Result<Option<f64>> {
    /// A computed entry may well be off by this many of its roundings.
    const ROUNDINGS: f64 = 4.0;
    let whole = Part::whole(entries);
    let exponent = (ROUNDINGS * options.rounding * whole.norm()).log10().ceil();
    if !(-307.0..308.0).contains(&exponent) {
        return Ok(None);
    }
    let power = Rational::from(10).pow(exponent.abs() as u32);
    let tolerance = if exponent < 0.0 { Rational::from(1) / power } else { power };
    let length: Rational = vector.iter().map(|(_, x)| Rational::from(x * x)).sum();
    if (value + (&tolerance - shift) * length).sign().is_le() {
        return Ok(None);
    }
    // A note is not worth long numbers on a large matrix, and doubles need more room.
    let (height, tolerance) = match whole.n() {
        ..=100 => (Height::Top, tolerance),
        _ => (Height::NearZero, tolerance * Rational::from(10)),
    };
    let outcome = engine::climb(&whole.plus(&tolerance), height, &options.control)?;
    Ok(outcome.filter(|outcome| outcome.nullity() == Some(0)).map(|_| tolerance.to_f64()))
}
