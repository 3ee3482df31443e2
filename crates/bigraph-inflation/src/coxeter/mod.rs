//! The Coxeter transformation.

mod cyclotomic;
mod powers;

use matrix_kit::engine::linalg::{characteristic_bits, characteristic_polynomial};
use matrix_kit::{BigInt, Control, Error, Exact, Integer, Result};
use ndarray::{Array2, ArrayRef2};
use num_traits::{One, Zero};

use crate::kac::if_symmetrizable;
use crate::matrices::afford_square;
use crate::source::{Source, Values};
use crate::{Analysis, Options, analyse_with};
use powers::Row;

/// The Coxeter transformation of a form: the product `s_1 s_2 ⋯ s_n` of the reflections in its vertices.
///
/// They are taken in an order in which the matrix is upper triangular, and if there is none, in that of its rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coxeter {
    matrix: Array2<BigInt>,
    polynomial: Vec<BigInt>,
    number: Option<BigInt>,
    is_triangular: bool,
}

impl Coxeter {
    /// Its matrix on column vectors. For the Gram matrix G of a bigraph that is `-G⁻¹ Gᵀ`, the
    /// transpose of Simson's `-G G⁻ᵀ`.
    pub fn matrix(&self) -> &Array2<BigInt> {
        &self.matrix
    }

    /// The coefficients of its characteristic polynomial, from the constant term up.
    pub fn polynomial(&self) -> &[BigInt] {
        &self.polynomial
    }

    /// Its order, if that is finite, as it is for every positive form.
    pub fn number(&self) -> Option<&BigInt> {
        self.number.as_ref()
    }

    /// Whether the given matrix is triangular in some order, so that the order of its rows did not matter.
    pub fn is_triangular(&self) -> bool {
        self.is_triangular
    }
}

/// The Coxeter matrix, polynomial and number of a unit form or a quasi-Cartan matrix.
///
/// # Errors
/// [`Error::NotSquare`], [`Error::NotFinite`], or [`Error::Argument`] for a general matrix.
///
/// # Complexity
/// A sparse product for each power, up to its order or the n-th, while those stay small. Otherwise O(n³) for each
/// 61 bits of the polynomial's bound, which has about n bits for a non-negative form.
/// Proving a finite order for a form that is not positive takes up to O(n⁴).
///
/// ```
/// let d4 = bigraph_inflation::Diagram::new(bigraph_inflation::Letter::D, 4).unwrap();
/// let coxeter = bigraph_inflation::coxeter(&d4.cartan_matrix()?)?;
/// assert_eq!(coxeter.number(), Some(&6.into()));
/// # Ok::<(), bigraph_inflation::Error>(())
/// ```
pub fn coxeter<T: Exact>(a: &ArrayRef2<T>) -> Result<Coxeter> {
    coxeter_with(a, &Options::new())
}

/// [`coxeter`] with the tolerance and the control of [`Options`].
pub fn coxeter_with<T: Exact>(a: &ArrayRef2<T>, options: &Options) -> Result<Coxeter> {
    let (source, control) = (Source::new(a, options.tolerance)?.typed()?, &options.control);
    let n = source.n();
    afford_square(n, 100, control)?;
    let (cartan, later) = read(&source, control)?;
    let order = triangular_order(&later);
    let is_triangular = order.is_some();
    let phi = product_of_reflections(&cartan, &order.unwrap_or_else(|| (0..n).collect()), control)?;
    let form = || {
        let plain = Options::new().with_tolerance(options.tolerance).with_control(control.clone());
        if_symmetrizable(analyse_with(a, &plain))
    };
    let (polynomial, number) = invariants(&phi, &form, control)?;
    Ok(Coxeter {
        matrix: dense(&phi),
        polynomial: polynomial.into_iter().map(Into::into).collect(),
        number: number.map(Into::into),
        is_triangular,
    })
}

/// For each row, the columns in which the given matrix has entries.
type Pattern = Vec<Vec<usize>>;

/// The rows of the quasi-Cartan matrix without its diagonal, and the pattern of the given one.
fn read<A: Values + ?Sized>(
    source: &Source<A>,
    control: &Control,
) -> Result<(Vec<Row<Integer>>, Pattern)> {
    let n = source.n();
    let (mut cartan, mut later) = (vec![Vec::new(); n], vec![Vec::new(); n]);
    let is_zero = |i: usize, j: usize| source.a.small(i, j) == Some(0);
    for i in 0..n {
        control.check()?;
        for j in (0..i).filter(|&j| !is_zero(i, j) || !is_zero(j, i)) {
            let pair = source
                .pair(i, j)?
                .ok_or(Error::Argument { name: "the form", expected: "integral" })?;
            for ((row, col), entry) in [(i, j), (j, i)].into_iter().zip(pair) {
                cartan[row].extend((!entry.is_zero()).then_some((col, entry)));
                later[row]
                    .extend((!is_zero(row, col) && source.has_entry(row, col)?).then_some(col));
            }
        }
    }
    Ok((cartan, later))
}

/// The reflection in i changes just row i of what it multiplies.
fn product_of_reflections(
    cartan: &[Row<Integer>],
    order: &[usize],
    control: &Control,
) -> Result<Vec<Row<Integer>>> {
    let n = order.len();
    let mut phi = Vec::from_iter((0..n).map(|i| vec![(i, Integer::one())]));
    for (done, &i) in order.iter().rev().enumerate() {
        control.report("multiplying reflections", done as f64 / n as f64)?;
        let mut row = vec![Integer::zero(); n];
        row[i] = -Integer::one();
        for (j, entry) in &cartan[i] {
            phi[*j].iter().for_each(|(k, x)| row[*k] -= &(entry * x));
        }
        phi[i] = row.into_iter().enumerate().filter(|(_, x)| !x.is_zero()).collect();
    }
    Ok(phi)
}

fn dense<T: Clone + Default + From<Integer>>(rows: &[Row<Integer>]) -> Array2<T> {
    let mut a = Array2::default((rows.len(), rows.len()));
    for (i, row) in rows.iter().enumerate() {
        row.iter().for_each(|(j, x)| a[[i, *j]] = x.clone().into());
    }
    a
}

/// An order of the indices in which the matrix is upper triangular, if there is one. All such orders give the same
/// product, since reflections in vertices that are not joined commute.
fn triangular_order(later: &[Vec<usize>]) -> Option<Vec<usize>> {
    let (n, mut earlier_count) = (later.len(), vec![0usize; later.len()]);
    later.iter().flatten().for_each(|&j| earlier_count[j] += 1);
    let (mut order, mut next) = (Vec::from_iter((0..n).filter(|&j| earlier_count[j] == 0)), 0);
    while let Some(&i) = order.get(next) {
        for &j in &later[i] {
            earlier_count[j] -= 1;
            order.extend((earlier_count[j] == 0).then_some(j));
        }
        next += 1;
    }
    (order.len() == n).then_some(order)
}

/// The polynomial and the order of a Coxeter matrix. `form` analyses its form, if it has one.
fn invariants(
    phi: &[Row<Integer>],
    form: &dyn Fn() -> Result<Option<Analysis>>,
    control: &Control,
) -> Result<(Vec<Integer>, Option<Integer>)> {
    let found = match powers::polynomial(phi, control)? {
        Some((polynomial, Some(order))) => return Ok((polynomial, Some(order.into()))),
        found => found,
    };
    let corank = form()?.and_then(|form| form.corank());
    let polynomial = match found {
        Some((polynomial, _)) => polynomial,
        None => {
            let phi = dense(phi);
            // On a non-negative form all eigenvalues have modulus 1, so a coefficient is below 2^n.
            let bits = corank.map_or_else(|| characteristic_bits(&phi), |_| phi.nrows());
            characteristic_polynomial(&phi, bits, control)?
        }
    };
    let number = match cyclotomic::orders(&polynomial, control)? {
        Some(orders)
            if corank == Some(0) || cyclotomic::is_diagonalisable(phi, &orders, control)? =>
        {
            Some(orders.into_iter().fold(Integer::one(), |order, m| order.lcm(&m.into())))
        }
        _ => None,
    };
    Ok((polynomial, number))
}
