//! The types of generalized Cartan matrices (Kac, Infinite dimensional Lie algebras, chapter 4).

use std::fmt;

use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Error, Exact, Integer, Result};
use ndarray::{Array2, ArrayRef2};

use crate::source::{Kind, Source};
use crate::{Analysis, Options, analyse_matrix, analyse_with};

/// No hyperbolic matrix has a higher rank.
const MOST_HYPERBOLIC: usize = 10;

/// The class of a connected generalized Cartan matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CartanKind {
    /// Its form is positive.
    Finite,
    /// Its form is non-negative, of corank 1.
    Affine,
    /// It is neither, but each proper connected part is one of those.
    Hyperbolic,
    /// Any other.
    Indefinite,
}

impl CartanKind {
    /// A word that stays the same in every release.
    pub fn name(self) -> &'static str {
        match self {
            Self::Finite => "finite",
            Self::Affine => "affine",
            Self::Hyperbolic => "hyperbolic",
            Self::Indefinite => "indefinite",
        }
    }
}

/// The type of a connected generalized Cartan matrix.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CartanType {
    kind: CartanKind,
    name: Option<String>,
}

impl CartanType {
    /// Its class.
    pub fn kind(&self) -> CartanKind {
        self.kind
    }

    /// Kac's name of a finite or an affine type, such as `B3` or `A5^(2)`.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }
}

impl fmt::Display for CartanType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} type", self.kind.name())?;
        self.name.as_ref().map_or(Ok(()), |name| write!(f, " {name}"))
    }
}

/// The type of a matrix, if that is a connected generalized Cartan matrix: it has the diagonal 2, no positive
/// entry elsewhere, integers, and its zeros in pairs. It need not be symmetrizable.
///
/// # Errors
/// [`Error::NotSquare`], [`Error::NotFinite`], or [`Error::Argument`] for an empty matrix.
///
/// ```
/// use bigraph_inflation::{cartan_type, ndarray::array};
///
/// assert_eq!(cartan_type(&array![[2, -4], [-1, 2]])?.unwrap().to_string(), "affine type A2^(2)");
/// # Ok::<(), bigraph_inflation::Error>(())
/// ```
pub fn cartan_type<T: Exact>(a: &ArrayRef2<T>) -> Result<Option<CartanType>> {
    let options = Options::new();
    cartan_type_of(&SparseMatrix::from_dense(a, &options.control)?, &options)
}

/// The same for a matrix that is built, with the tolerance and the control of [`Options`].
#[doc(hidden)]
pub fn cartan_type_of(p: &SparseMatrix, options: &Options) -> Result<Option<CartanType>> {
    let options =
        &Options::new().with_tolerance(options.tolerance).with_control(options.control.clone());
    let Some(graph) = Graph::read(p, options)?.filter(Graph::is_connected) else { return Ok(None) };
    let form = if_symmetrizable(analyse_matrix(p, options))?;
    let (kind, name) = match form.as_ref().and_then(|form| form.dynkin_type().zip(form.corank())) {
        Some((dynkin, 0)) => (CartanKind::Finite, Some(dynkin.to_string())),
        Some((dynkin, _)) => {
            (CartanKind::Affine, graph.twisted_name().or_else(|| Some(format!("{dynkin}^(1)"))))
        }
        None if graph.is_hyperbolic(options)? => (CartanKind::Hyperbolic, None),
        None => (CartanKind::Indefinite, None),
    };
    Ok(Some(CartanType { kind, name }))
}

/// A matrix that is not symmetrizable is neither finite nor affine.
pub(crate) fn if_symmetrizable(found: Result<Analysis>) -> Result<Option<Analysis>> {
    match found {
        Err(Error::NotSymmetrizable { .. }) => Ok(None),
        found => found.map(Some),
    }
}

/// For each vertex i, its neighbours j and the entries `a_ij`.
struct Graph(Vec<Vec<(usize, Integer)>>);

impl Graph {
    fn read(p: &SparseMatrix, options: &Options) -> Result<Option<Self>> {
        let sorted = p.transposed().transposed();
        let (source, mut rows) =
            (Source::new(&sorted, options.tolerance)?, vec![Vec::new(); p.n()]);
        if source.kind != Kind::QuasiCartan {
            return Ok(None);
        }
        for (i, row) in rows.iter_mut().enumerate() {
            options.control.check()?;
            for j in sorted.successors(i).filter(|&j| j != i) {
                match source.pair(i, j)? {
                    Some([x, y]) if x.sign() != y.sign() || x.sign().is_gt() => return Ok(None),
                    Some([x, _]) => row.extend(x.sign().is_lt().then_some((j, x))),
                    None => return Ok(None),
                }
            }
        }
        Ok(Some(Self(rows)))
    }

    fn is_connected(&self) -> bool {
        let neighbours = |i: usize| self.0[i].iter().map(|&(j, _)| j);
        matrix_kit::engine::graph::components(self.0.len(), neighbours).1 == 1
    }

    fn entry(&self, i: usize, j: usize) -> Integer {
        let beside = self.0[i].iter().find(|&&(other, _)| other == j).map(|(_, x)| x.clone());
        beside.unwrap_or_else(|| Integer::from(2 * u8::from(i == j)))
    }

    /// For a matrix that is neither finite nor affine.
    fn is_hyperbolic(&self, options: &Options) -> Result<bool> {
        let n = self.0.len();
        for left_out in 0..n.min(MOST_HYPERBOLIC) {
            let index = |k: usize| k + usize::from(k >= left_out);
            let part =
                || Array2::from_shape_fn((n - 1, n - 1), |(i, j)| self.entry(index(i), index(j)));
            if n > MOST_HYPERBOLIC
                || if_symmetrizable(analyse_with(&part(), options))?
                    .is_none_or(|form| form.corank().is_none())
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The name of an affine diagram whose roots have several lengths. The row of the shorter root of an edge has
    /// the larger entry.
    fn twisted_name(&self) -> Option<String> {
        let (n, l) = (self.0.len(), self.0.len() - 1);
        let is_multiple = |&(i, j, x): &(usize, usize, &Integer)| *x < self.entry(j, i);
        let arcs =
            self.0.iter().enumerate().flat_map(|(i, row)| row.iter().map(move |(j, x)| (i, *j, x)));
        let multiple =
            Vec::from_iter(arcs.filter(|arc| *arc.2 < Integer::from(-1)).filter(is_multiple));
        let is_end = |vertex: usize| self.0[vertex].len() == 1;
        Some(match multiple[..] {
            [] => return None,
            [_] if n == 2 => "A2^(2)".into(),
            [(short, ..)] if n == 3 => if is_end(short) { "G2^(1)" } else { "D4^(3)" }.into(),
            [(short, ..)] if is_end(short) => format!("B{l}^(1)"),
            [(_, long, _)] if is_end(long) => format!("A{}^(2)", 2 * l - 1),
            // Two vertices are on one side of the double edge, and three on the other.
            [(short, ..)] if self.0[short].iter().any(|&(j, _)| is_end(j)) => "F4^(1)".into(),
            [_] => "E6^(2)".into(),
            _ => match multiple.iter().filter(|&&(short, ..)| is_end(short)).count() {
                0 => format!("C{l}^(1)"),
                1 => format!("A{}^(2)", 2 * l),
                _ => format!("D{}^(2)", l + 1),
            },
        })
    }
}
