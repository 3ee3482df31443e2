//! The entry points, and the two searches.

use std::fmt;

use matrix_kit::{Control, Exact, Result};
use ndarray::{Array2, ArrayRef2};

use crate::form::Form;
use crate::support::Support;
use crate::walk::{Root, walk};

/// The choices of [`analyse_with`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Also lists the positive roots.
    pub roots: bool,
    /// The caller has proved the form non-negative on all vectors.
    #[doc(hidden)]
    pub is_nonnegative: bool,
    /// Progress, cancellation and limits.
    pub control: Control,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    matrix_kit::setters! {
        with_roots(roots: bool);
        with_control(control: Control);
    }
}

/// What is proved about a unit form on the vectors x ≥ 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Analysis {
    weakly_nonnegative: bool,
    witness: Option<Vec<i64>>,
    positive_roots: Option<u64>,
    roots: Option<Array2<i64>>,
}

impl Analysis {
    /// Whether it is positive on each of them but zero.
    pub fn weakly_positive(&self) -> bool {
        self.witness.is_none()
    }

    /// Whether it is negative on none of them.
    pub fn weakly_nonnegative(&self) -> bool {
        self.weakly_nonnegative
    }

    /// Unless it is weakly positive, one on which it is zero or, if it can be, negative.
    pub fn witness(&self) -> Option<&[i64]> {
        self.witness.as_deref()
    }

    /// The number of those on which it is 1. That is finite just if it is weakly positive (Drozd).
    pub fn positive_roots(&self) -> Option<u64> {
        self.positive_roots
    }

    /// With [`Options::roots`], a row for each of those, if they are finitely many.
    pub fn roots(&self) -> Option<&Array2<i64>> {
        self.roots.as_ref()
    }
}

impl fmt::Display for Analysis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.witness {
            None => write!(
                f,
                "weakly positive, with {} positive roots",
                self.positive_roots.unwrap_or(0)
            ),
            Some(x) if self.weakly_nonnegative => {
                write!(f, "only weakly nonnegative, and zero on {x:?}")
            }
            Some(x) => write!(f, "negative on {x:?}"),
        }
    }
}

#[cfg(feature = "serde")]
matrix_kit::serialize_as!(Analysis, |x| {
    weakly_positive: x.weakly_positive(),
    weakly_nonnegative: x.weakly_nonnegative(),
    witness: x.witness(),
    positive_roots: x.positive_roots(),
    roots: x.roots(),
});

/// Whether a unit form is weakly positive, or else weakly nonnegative.
///
/// The form is `xᵀ A x` for a matrix with the diagonal 1, and half of that for a symmetric one with the diagonal 2.
///
/// # Errors
/// [`Entry`](crate::Error::Entry) if that is no unit form, [`NotSquare`](crate::Error::NotSquare) or
/// [`NotFinite`](crate::Error::NotFinite).
///
/// # Complexity
/// At most O(n²) for each positive root that is visited, in O(n²) memory. Their number may be exponential.
///
/// ```
/// let kronecker = tits_form::analyse(&tits_form::ndarray::array![[1, -2], [0, 1]])?;
/// assert_eq!((kronecker.weakly_nonnegative(), kronecker.witness()), (true, Some(&[1, 1][..])));
/// # Ok::<(), tits_form::Error>(())
/// ```
pub fn analyse<T: Exact>(a: &ArrayRef2<T>) -> Result<Analysis> {
    analyse_with(a, &Options::new())
}

/// [`analyse`] with [`Options`].
pub fn analyse_with<T: Exact>(a: &ArrayRef2<T>, options: &Options) -> Result<Analysis> {
    decide(&Form::read(a, &options.control)?, options)
}

fn decide(form: &Form, options: &Options) -> Result<Analysis> {
    let (n, control) = (form.n(), &options.control);
    let (mut count, mut entries) = (0, Vec::new());
    let not_positive = walk(form, None, control, |root| {
        count += 1;
        if options.roots && entries.len() + n > entries.capacity() {
            control.afford("the roots", 32 * (entries.len() + n) as u128)?;
        }
        entries.extend(root.x.iter().filter(|_| options.roots));
        Ok(root.products.iter().position(|&product| product <= -2).map(|i| plus(&root.x, i)))
    })?;
    let Some(zero) = not_positive else {
        let roots = options.roots.then(|| Array2::from_shape_vec((count as usize, n), entries));
        let roots = roots.map(|roots| roots.expect("each root has n entries"));
        return Ok(Analysis {
            weakly_nonnegative: true,
            witness: None,
            positive_roots: Some(count),
            roots,
        });
    };
    let negative = match options.is_nonnegative {
        true => None,
        false => {
            walk(form, Some(Support::default()), control, |root| Ok(negative_near(root, form)))?
        }
    };
    Ok(Analysis {
        weakly_nonnegative: negative.is_none(),
        witness: negative.or(Some(zero)),
        positive_roots: None,
        roots: None,
    })
}

fn plus(x: &[i64], vertex: usize) -> Vec<i64> {
    let mut sum = x.to_vec();
    sum[vertex] += 1;
    sum
}

/// If `q(z) = 0` and `(z, e_j) < 0`, then `q(2z + e_j) < 0`. A form that is not weakly nonnegative has such a
/// critical z, or a coefficient below -2 (Happel and de la Peña, Quadratic forms with a maximal sincere root, 1996).
fn negative_near(Root { x, products }: &Root, form: &Form) -> Option<Vec<i64>> {
    (0..form.n()).filter(|&i| products[i] <= -2).find_map(|i| {
        let z = plus(x, i);
        if products[i] < -2 {
            return Some(z);
        }
        let j = (0..form.n()).find(|&j| products[j] + form.product(i, j) < 0)?;
        Some(plus(&Vec::from_iter(z.iter().map(|entry| 2 * entry)), j))
    })
}
