//! Bigraphs and their inflations (Mróz, Sections 2 and 3).

use matrix_kit::{Control, Error, Exact, Result};
use ndarray::{Array2, ArrayRef2};

use crate::Diagram;
use crate::form::{Form, sign_in};
use crate::matrices::afford_square;
use crate::source::Source;

/// One inflation (Definition 3.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Inflation {
    /// t_a, which swaps solid and dotted at a: the change of basis `e_a → -e_a`.
    Vertex(usize),
    /// t_{a,b}, at a dotted edge: the change of basis `e_b → e_b - d_ab e_a`.
    Pair(usize, usize),
}

impl Inflation {
    pub(crate) fn renamed(self, names: &[usize]) -> Self {
        match self {
            Self::Vertex(a) => Self::Vertex(names[a]),
            Self::Pair(a, b) => Self::Pair(names[a], names[b]),
        }
    }
}

/// A loop-free bigraph. Between two vertices it has `d` dotted edges if the coefficient `d` of their
/// product in its form is positive, and else `-d` solid ones.
///
/// ```
/// use bigraph_inflation::{Bigraph, Inflation, ndarray::array};
///
/// let mut triangle = Bigraph::new(&array![[1, 1, 1], [0, 1, 1], [0, 0, 1]])?;
/// triangle.replay(&[Inflation::Pair(1, 2), Inflation::Pair(0, 1)])?;
/// assert_eq!(triangle.dynkin_diagram().unwrap().to_string(), "A3");
/// # Ok::<(), bigraph_inflation::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Bigraph {
    /// Symmetric, with a zero diagonal.
    d: Array2<i64>,
    /// For each a, the dotted pairs (a, b) with a < b. With these, finding one takes O(n).
    dotted: Vec<usize>,
    /// The pairs with more than one edge.
    multiple: usize,
}

const TOO_LARGE: &str = "below 2^63 in size";

impl Bigraph {
    fn of_coefficients(d: Array2<i64>) -> Self {
        let later = |a: usize| d.row(a).into_iter().skip(a + 1);
        let dotted = (0..d.nrows()).map(|a| later(a).filter(|&&d| d > 0).count()).collect();
        let multiple = d.iter().filter(|d| d.abs() > 1).count() / 2;
        Self { d, dotted, multiple }
    }

    /// The bigraph Δ(A) of a unidiagonal triangle-integral matrix, or of a symmetric quasi-Cartan one.
    ///
    /// # Errors
    /// [`Error::Argument`] for another diagonal, [`Error::Entry`], [`Error::NotSquare`] or
    /// [`Error::NotFinite`].
    pub fn new<T: Exact>(a: &ArrayRef2<T>) -> Result<Self> {
        Self::with_tolerance(a, 0.0)
    }

    /// [`new`](Self::new), where a coefficient within `tolerance` of an integer counts as that.
    pub fn with_tolerance<T: Exact>(a: &ArrayRef2<T>, tolerance: f64) -> Result<Self> {
        let source = Source::new(a, tolerance)?.typed()?;
        afford_square(source.n(), 8, &Control::new())?;
        let mut d = Array2::zeros(a.dim());
        for (row, col) in (0..source.n()).flat_map(|i| (i + 1..a.nrows()).map(move |j| (i, j))) {
            let entry = source.cartan(row, col)?;
            let fault = |expected| Error::Entry { row, col, expected };
            if entry != source.cartan(col, row)? {
                return Err(fault("equal to its mirror image"));
            }
            d[[row, col]] = entry.to_i64().filter(|&d| d != i64::MIN).ok_or(fault(TOO_LARGE))?;
            d[[col, row]] = d[[row, col]];
        }
        Ok(Self::of_coefficients(d))
    }

    /// The bigraph on some vertices, unless a multiple edge shows it not positive (Remark 5.3(b)).
    pub(crate) fn of_signs(
        form: &Form,
        vertices: &[usize],
        control: &Control,
    ) -> Result<Option<Self>> {
        let is_wild = |v: &usize| form.wild.binary_search_by_key(v, |pair| pair[0]).is_ok();
        if vertices.iter().any(|v| is_wild(v) || form.parallel(*v).iter().any(|&bits| bits != 0)) {
            return Ok(None);
        }
        afford_square(vertices.len(), 8, control)?;
        let sign = |(i, j): (usize, usize)| sign_in(form.row(vertices[i]), vertices[j]).into();
        Ok(Some(Self::of_coefficients(Array2::from_shape_fn(
            (vertices.len(), vertices.len()),
            sign,
        ))))
    }

    /// The number of vertices.
    pub fn n(&self) -> usize {
        self.d.nrows()
    }

    /// Each `(a, b, d_ab)` with a < b and `d_ab` not zero, in order.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize, i64)> {
        self.d.indexed_iter().filter(|&((a, b), &d)| a < b && d != 0).map(|((a, b), &d)| (a, b, d))
    }

    /// The upper triangular Gram matrix.
    pub fn gram_matrix(&self) -> Array2<i64> {
        Array2::from_shape_fn(
            self.d.dim(),
            |(a, b)| if a < b { self.d[[a, b]] } else { (a == b).into() },
        )
    }

    /// Whether it is a graph: no edge is dotted.
    pub fn is_graph(&self) -> bool {
        self.dotted_count() == 0
    }

    /// Whether a path of edges of either kind joins any two vertices.
    pub fn is_connected(&self) -> bool {
        matrix_kit::engine::graph::blocks(self.n(), |a, b| self.d[[a, b]] != 0).len() == 1
    }

    /// The Dynkin graph that it is, if any (Proposition 5.4(c)).
    pub fn dynkin_diagram(&self) -> Option<Diagram> {
        self.recognise().map(|found| found.0)
    }

    pub(crate) fn recognise(&self) -> Option<(Diagram, Vec<usize>)> {
        Diagram::recognise(self.n(), |a, b| if a == b { 2 } else { self.d[[a, b]] })
    }

    pub(crate) fn has_multiple_edge(&self) -> bool {
        self.multiple > 0
    }

    pub(crate) fn row(&self, a: usize) -> &[i64] {
        self.d.row(a).to_slice().expect("the rows are contiguous")
    }

    pub(crate) fn dotted_count(&self) -> usize {
        self.dotted.iter().sum()
    }

    /// The dotted pair with this many before it, in lexicographic order.
    pub(crate) fn dotted_pair(&self, mut before: usize) -> Option<(usize, usize)> {
        let a = self
            .dotted
            .iter()
            .position(|&count| before.checked_sub(count).map(|rest| before = rest).is_none())?;
        let row = self.row(a);
        Some((a, (a + 1..self.n()).filter(|&b| row[b] > 0).nth(before)?))
    }

    fn set(&mut self, a: usize, b: usize, new: i64) {
        let (old, dotted) = (self.d[[a, b]], &mut self.dotted[a.min(b)]);
        *dotted = *dotted + usize::from(new > 0) - usize::from(old > 0);
        self.multiple = self.multiple + usize::from(new.abs() > 1) - usize::from(old.abs() > 1);
        (self.d[[a, b]], self.d[[b, a]]) = (new, new);
    }

    /// Makes one inflation, in O(n).
    ///
    /// # Errors
    /// [`Error::Index`], or [`Error::Entry`] if the pair has no dotted edge or a coefficient would
    /// overflow. The bigraph is then unchanged.
    pub fn inflate(&mut self, step: Inflation) -> Result<()> {
        let (Inflation::Vertex(a @ b) | Inflation::Pair(a, b), len) = (step, self.n());
        if a.max(b) >= len {
            return Err(Error::Index { index: a.max(b), len });
        }
        // Negating e_a subtracts twice its row.
        let factor = if step == Inflation::Vertex(a) { 2 } else { self.d[[a, b]] };
        if factor <= 0 {
            return Err(Error::Entry { row: a, col: b, expected: "positive, for a dotted edge" });
        }
        let new = |d: &Self, c: usize| {
            i128::from(d.row(b)[c]) - i128::from(factor) * i128::from(d.row(a)[c])
        };
        let overflows = |&c: &usize| c != b && new(self, c).abs() > i64::MAX.into();
        if let Some(col) = (0..if self.has_multiple_edge() { len } else { 0 }).find(overflows) {
            return Err(Error::Entry { row: b, col, expected: TOO_LARGE });
        }
        let mut next = 0;
        while let Some(skipped) = self.row(a)[next..].iter().position(|&d| d != 0) {
            let c = next + skipped;
            if c == b {
                self.set(a, b, -factor)
            } else {
                self.set(b, c, new(self, c) as i64)
            }
            next = c + 1;
        }
        Ok(())
    }

    /// Makes each inflation in turn (Definition 3.3).
    ///
    /// # Errors
    /// As [`inflate`](Self::inflate), after the steps before the faulty one.
    pub fn replay(&mut self, steps: &[Inflation]) -> Result<()> {
        steps.iter().try_for_each(|&step| self.inflate(step))
    }
}
