//! The structure of a matrix, which decides what its test costs. It is found from the entries.

use matrix_kit::engine::linalg::{afford_reading, rank, submatrix, to_rationals_with};
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Control, Error, Exact, Rational, Result};
use ndarray::{Array2, ArrayRef2, CowArray, Ix2, s};
use num_traits::Zero;
use tn_core::{Minor, Options, Outcome, Proof, Verdict, Witness};

use super::band::Band;
use super::sequence::hankel::Hankel;
use super::sequence::toeplitz::decide_toeplitz;
use super::{check, up_to_order};

/// No structure is sought in a matrix with fewer rows and fewer columns than this.
const LEAST_SIDE: usize = 12;

/// A matrix is sparse if it has an entry in at most one of this many places.
const SPARSE_SHARE: usize = 8;

/// A matrix with at least one row and one column, unless it is dense.
pub enum Form<'a> {
    Dense(CowArray<'a, Rational, Ix2>),
    /// `terms[i + j]`, with every term.
    Hankel {
        terms: Vec<Rational>,
        rows: usize,
    },
    /// `terms[i - j]`, with a row for each term.
    Toeplitz(Vec<Rational>),
    /// It has a zero.
    Sparse {
        entries: SparseMatrix,
        shape: (usize, usize),
    },
}

/// A verdict, with what its test saw on the way.
pub struct Finding {
    pub verdict: Verdict,
    /// If it is known: whether the terms of a Hankel matrix are moments, or those of a Toeplitz matrix
    /// a Pólya frequency sequence.
    pub sequence_holds: Option<bool>,
}

/// The same before its witness has a value.
pub(super) struct Decision {
    pub(super) found: Option<Minor>,
    pub(super) proof: Proof,
    pub(super) sequence_holds: Option<bool>,
}

impl Decision {
    pub(super) fn new(found: Option<Minor>, proof: Proof) -> Self {
        Self { found, proof, sequence_holds: None }
    }
}

/// The classes of a TN matrix.
#[derive(Default)]
pub struct Traits {
    pub rank: usize,
    pub tp: bool,
    pub tp_power: Option<usize>,
    pub almost_tp: bool,
}

/// A "no" from the top left corner of a large matrix, before the rest is converted.
pub fn early_fault<T: Exact>(a: &ArrayRef2<T>, options: &Options) -> Result<Option<Verdict>> {
    afford_reading(a, &options.control)?;
    for side in [8, 32].into_iter().filter(|side| 8 * side <= a.nrows().min(a.ncols())) {
        let corner = a.slice(s![..side, ..side]);
        let verdict = check(&to_rationals_with(&corner, &options.control)?, options)?;
        let order = options.order_in(a.dim())?;
        if verdict.witness().is_some_and(|witness| witness.minor().order() <= order) {
            return match a.indexed_iter().find(|(_, x)| !x.has_value()) {
                Some(((row, col), _)) => Err(Error::NotFinite { row, col }),
                None => Ok(Some(verdict)),
            };
        }
    }
    Ok(None)
}

fn is_sparse(count: usize, (rows, cols): (usize, usize)) -> bool {
    count <= rows.saturating_mul(cols) / SPARSE_SHARE && rows.max(cols) >= LEAST_SIDE
}

/// The terms, if entry (i, j) is the term with the number `place(i, j)`, or else zero.
fn terms_of<T: Exact>(
    a: &ArrayRef2<T>,
    place: impl Fn(usize, usize) -> Option<usize>,
    control: &Control,
) -> Result<Option<Vec<Rational>>> {
    let mut terms = Vec::new();
    for ((i, j), x) in a.indexed_iter() {
        if j == 0 {
            control.check()?;
        }
        let Some(x) = x.to_exact() else { return Ok(None) };
        match place(i, j) {
            Some(k) if k == terms.len() => terms.push(x),
            Some(k) if terms[k] == x => {}
            None if x.is_zero() => {}
            _ => return Ok(None),
        }
    }
    Ok(Some(terms))
}

impl<'a> Form<'a> {
    pub fn of<T: Exact>(a: &'a ArrayRef2<T>, control: &Control) -> Result<Self> {
        let (rows, cols) = a.dim();
        afford_reading(a, control)?;
        if rows.min(cols) >= LEAST_SIDE {
            if let Some(terms) = terms_of(a, |i, j| Some(i + j), control)? {
                return Ok(Self::Hankel { terms, rows });
            }
            if rows == cols
                && let Some(terms) = terms_of(a, usize::checked_sub, control)?
            {
                return Ok(Self::Toeplitz(terms));
            }
            let nonzero = || a.indexed_iter().filter(|(_, x)| x.to_small() != Some(0));
            if is_sparse(nonzero().take(a.len() / SPARSE_SHARE + 1).count(), a.dim())
                && let Some(entries) = nonzero()
                    .map(|((i, j), x)| Some((i, j, x.to_exact()?)))
                    .collect::<Option<Vec<_>>>()
                && let Some(entries) =
                    within_doubles(SparseMatrix::new(rows.max(cols), entries, control))?
            {
                return Ok(Self::Sparse { entries, shape: a.dim() });
            }
        }
        Ok(Self::Dense(to_rationals_with(a, control)?))
    }

    /// The matrix with the entries `(row, column, value)`, in any order.
    pub fn of_entries<T: Exact + Send + 'static>(
        (rows, cols): (usize, usize),
        entries: impl IntoIterator<Item = (usize, usize, T)>,
        control: &Control,
    ) -> Result<Self> {
        let mut outside = None;
        let inside = entries.into_iter().take_while(|&(i, j, _)| {
            outside = [(i, rows), (j, cols)].into_iter().find(|(index, len)| index >= len);
            outside.is_none()
        });
        let entries = SparseMatrix::new(rows.max(cols), inside, control)?;
        match outside {
            Some((index, len)) => Err(Error::Index { index, len }),
            None => Self::of_sparse(entries, (rows, cols), control),
        }
    }

    /// The entries must lie inside the shape.
    pub fn of_sparse(
        entries: SparseMatrix,
        shape: (usize, usize),
        control: &Control,
    ) -> Result<Self> {
        let is_sparse = is_sparse(entries.cols.len(), shape) && shape.0.min(shape.1) > 0;
        let form = Self::Sparse { entries, shape };
        if is_sparse {
            Ok(form)
        } else {
            Ok(Self::Dense(form.to_dense(control)?.into_owned().into()))
        }
    }

    /// The squarest Hankel matrix with every term.
    pub fn hankel(terms: Vec<Rational>) -> Self {
        match terms.len().div_ceil(2) {
            0 => Self::Dense(Array2::default((0, 0)).into()),
            rows => Self::Hankel { terms, rows },
        }
    }

    pub fn toeplitz(terms: Vec<Rational>) -> Self {
        if terms.is_empty() { Self::hankel(terms) } else { Self::Toeplitz(terms) }
    }

    pub fn shape(&self) -> (usize, usize) {
        match self {
            Self::Dense(a) => a.dim(),
            Self::Hankel { terms, rows } => Hankel { terms, rows: *rows }.shape(),
            Self::Toeplitz(terms) => (terms.len(), terms.len()),
            Self::Sparse { shape, .. } => *shape,
        }
    }

    /// The indices must increase.
    pub fn submatrix(
        &self,
        rows: &[usize],
        cols: &[usize],
        control: &Control,
    ) -> Result<Array2<Rational>> {
        Ok(match self {
            Self::Dense(_) | Self::Hankel { .. } => submatrix(&self.to_dense(control)?, rows, cols),
            Self::Toeplitz(terms) => {
                let each = size_of::<Rational>()
                    + terms.iter().map(Rational::bits).sum::<usize>() / terms.len() / 16;
                control
                    .afford("the dense matrix", rows.len() as u128 * (cols.len() * each) as u128)?;
                let term = |k: usize| terms[k].clone();
                let entry = |(i, j): (usize, usize)| {
                    rows[i].checked_sub(cols[j]).map(term).unwrap_or_default()
                };
                Array2::from_shape_fn((rows.len(), cols.len()), entry)
            }
            Self::Sparse { entries, shape } => {
                Band { entries, shape: *shape }.submatrix(rows, cols, control)?
            }
        })
    }

    pub fn to_dense(&self, control: &Control) -> Result<CowArray<'_, Rational, Ix2>> {
        let (rows, cols) = self.shape();
        Ok(match self {
            Self::Dense(a) => a.view().into(),
            Self::Hankel { terms, .. } => Hankel { terms, rows }.view().into(),
            _ => {
                self.submatrix(&Vec::from_iter(0..rows), &Vec::from_iter(0..cols), control)?.into()
            }
        })
    }

    /// The same matrix as a dense or a sparse one that borrows nothing.
    pub fn into_general(self, control: &Control) -> Result<Form<'static>> {
        match self {
            Self::Dense(a) => Ok(Form::Dense(a.into_owned().into())),
            Self::Sparse { entries, shape } => Ok(Form::Sparse { entries, shape }),
            sequence => sequence.general(control)?.into_general(control),
        }
    }

    /// The same matrix for the general test, where its sequence does not decide.
    fn general(&self, control: &Control) -> Result<Form<'_>> {
        if let Self::Toeplitz(terms) = self {
            let n = terms.len();
            let diagonals = Vec::from_iter((0..n).filter(|&k| !terms[k].is_zero()));
            let entries =
                diagonals.iter().flat_map(|&k| (k..n).map(move |i| (i, i - k, terms[k].clone())));
            if is_sparse(diagonals.iter().map(|k| n - k).sum(), (n, n))
                && let Some(entries) = within_doubles(SparseMatrix::new(n, entries, control))?
            {
                return Ok(Form::Sparse { entries, shape: (n, n) });
            }
        }
        let (rows, cols) = self.shape();
        control
            .afford("the dense matrix", rows as u128 * (cols * size_of::<Rational>()) as u128)?;
        Ok(Form::Dense(self.to_dense(control)?))
    }

    pub(super) fn witness(&self, minor: Minor, options: &Options) -> Result<Witness> {
        Witness::of_entries(
            minor,
            |minor| self.submatrix(minor.rows(), minor.cols(), &options.control),
            options,
        )
    }

    /// The default test.
    pub fn check(&self, options: &Options) -> Result<Finding> {
        let decision = match self {
            Self::Dense(a) => {
                return Ok(Finding {
                    verdict: up_to_order(a, options, check)?,
                    sequence_holds: None,
                });
            }
            Self::Hankel { terms, rows } => Hankel { terms, rows: *rows }.decide(options)?,
            Self::Toeplitz(terms) => decide_toeplitz(terms, options)?,
            Self::Sparse { entries, shape } => {
                Some(Band { entries, shape: *shape }.decide(options)?)
            }
        };
        let Some(Decision { found, proof, sequence_holds }) = decision else {
            // The sequence would have decided, if it held.
            let verdict = self.general(&options.control)?.check(options)?.verdict;
            return Ok(Finding { verdict, sequence_holds: Some(false) });
        };
        let witness = found.map(|minor| self.witness(minor, options)).transpose()?;
        Ok(Finding { verdict: Verdict::new(witness, proof), sequence_holds })
    }

    /// The classes, or `None` if they take the reduction of the dense matrix.
    pub fn classify(&self, control: &Control) -> Result<Option<Outcome<Traits>>> {
        let options = Options::new().with_control(control.clone());
        let found = match self {
            Self::Dense(_) => None,
            Self::Hankel { terms, rows } => Hankel { terms, rows: *rows }.classify(control)?,
            Self::Sparse { entries, shape } => Band { entries, shape: *shape }.classify(control)?,
            Self::Toeplitz(terms) if terms.len() == 1 => None,
            Self::Toeplitz(terms) => match decide_toeplitz(terms, &options)? {
                None => return self.general(control)?.classify(control),
                Some(Decision { found: Some(minor), .. }) => Some(Err(minor)),
                // Every minor of the qd table inside the band is positive.
                Some(_) => {
                    let rank = self.rank(control)?;
                    Some(Ok(Traits { rank, almost_tp: rank == terms.len(), ..Traits::default() }))
                }
            },
        };
        Ok(match found {
            Some(Err(minor)) => Some(Outcome::NotTn(self.witness(minor, &options)?)),
            found => found.and_then(Result::ok).map(Outcome::Tn),
        })
    }

    pub fn rank(&self, control: &Control) -> Result<usize> {
        let (rows, cols) = self.shape();
        match self {
            Self::Toeplitz(terms) => Ok(terms.iter().skip_while(|x| x.is_zero()).count()),
            Self::Sparse { entries, shape } => Band { entries, shape: *shape }.rank(control),
            Self::Hankel { terms, .. } if (Hankel { terms, rows }).has_full_rank(control)? => {
                Ok(rows.min(cols))
            }
            _ => rank(&self.to_dense(control)?, control),
        }
    }
}

/// A sparse matrix, unless it has an entry beyond the range of a double.
pub(super) fn within_doubles(built: Result<SparseMatrix>) -> Result<Option<SparseMatrix>> {
    match built {
        Err(Error::Entry { .. }) => Ok(None),
        built => built.map(Some),
    }
}
