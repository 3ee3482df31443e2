//! The Coxeter transformation.

use matrix_kit::engine::linalg::{characteristic_bits, characteristic_polynomial};
use matrix_kit::engine::num::{Polynomial, Random};
use matrix_kit::{BigInt, Control, Error, Exact, Integer, Result};
use ndarray::{Array2, ArrayRef2, ArrayView1};
use num_traits::{One, Zero};

use crate::form::Form;
use crate::matrices::afford_square;
use crate::source::Source;
use crate::{Analysis, Options, analyse_with};

/// The Coxeter transformation of a form: the product `s_1 s_2 ⋯ s_n` of the reflections in its vertices.
///
/// They are taken in an order in which the matrix is upper triangular, and if there is none, in that of its rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coxeter {
    matrix: Array2<BigInt>,
    polynomial: Vec<BigInt>,
    number: Option<BigInt>,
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
}

/// The Coxeter matrix, polynomial and number of a unit form or a quasi-Cartan matrix.
///
/// # Errors
/// As [`analyse`](crate::analyse), or [`Error::Argument`] or [`Error::Entry`] for a general matrix.
///
/// # Complexity
/// O(n³) for each 61 bits of the polynomial's bound, which has about n bits for a non-negative form.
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
    if !Form::default().read(&source, control)? {
        return Err(Error::Argument { name: "the form", expected: "integral" });
    }
    let n = source.n();
    afford_square(n, 100, control)?;
    let mut phi = Array2::<Integer>::eye(n);
    let order = triangular_order(n, &|i, j| source.has_entry(i, j), control)?
        .unwrap_or_else(|| (0..n).collect());
    for (done, &i) in order.iter().rev().enumerate() {
        control.report("multiplying reflections", done as f64 / n as f64)?;
        let mut row = phi.row(i).to_owned();
        for j in 0..n {
            let entry = source.cartan(i, j)?;
            if !entry.is_zero() {
                row.zip_mut_with(&phi.row(j), |x, y| *x -= &(&entry * y));
            }
        }
        phi.row_mut(i).assign(&row);
    }
    let form = analyse_with(
        a,
        &Options::new().with_tolerance(options.tolerance).with_control(control.clone()),
    )?;
    of_matrix(phi, &form, control)
}

/// An order of the indices in which the matrix is upper triangular, if there is one. All such orders give the same
/// product, since reflections in vertices that are not joined commute.
fn triangular_order(
    n: usize,
    has_entry: &dyn Fn(usize, usize) -> Result<bool>,
    control: &Control,
) -> Result<Option<Vec<usize>>> {
    let (mut later, mut earlier_count) = (vec![Vec::new(); n], vec![0usize; n]);
    for (i, later) in later.iter_mut().enumerate() {
        control.check()?;
        for j in (0..n).filter(|&j| j != i) {
            if has_entry(i, j)? {
                later.push(j);
                earlier_count[j] += 1;
            }
        }
    }
    let (mut order, mut next) = (Vec::from_iter((0..n).filter(|&j| earlier_count[j] == 0)), 0);
    while let Some(&i) = order.get(next) {
        for &j in &later[i] {
            earlier_count[j] -= 1;
            order.extend((earlier_count[j] == 0).then_some(j));
        }
        next += 1;
    }
    Ok((order.len() == n).then_some(order))
}

/// The polynomial and the order of the Coxeter matrix of this form.
fn of_matrix(phi: Array2<Integer>, form: &Analysis, control: &Control) -> Result<Coxeter> {
    let n = phi.nrows();
    // On a non-negative form all eigenvalues have modulus 1, so a coefficient is below 2^n.
    let polynomial = characteristic_polynomial(
        &phi,
        form.corank().map_or_else(|| characteristic_bits(&phi), |_| n),
        control,
    )?;
    let number = match cyclotomic_factors(Polynomial::new(polynomial.clone()), control)? {
        Some((order, minimal)) if form.holds() || annihilates(&minimal, &phi, control)? => {
            Some(order.into())
        }
        _ => None,
    };
    Ok(Coxeter {
        matrix: phi.map(Into::into),
        polynomial: polynomial.into_iter().map(Into::into).collect(),
        number,
    })
}

/// The quotient by a monic polynomial, if it is exact.
fn divided(
    dividend: &Polynomial<Integer>,
    divisor: &Polynomial<Integer>,
) -> Option<Polynomial<Integer>> {
    let (quotient, rest) = dividend.clone().divide(divisor);
    rest.degree().is_none().then_some(quotient)
}

/// If all roots are roots of unity: the lcm of their orders, and the distinct irreducible factors.
fn cyclotomic_factors(
    mut rest: Polynomial<Integer>,
    control: &Control,
) -> Result<Option<(Integer, Vec<Polynomial<Integer>>)>> {
    let (mut order, mut factors) = (Integer::one(), Vec::new());
    let mut cyclotomic: Vec<(usize, Polynomial<Integer>)> = Vec::new();
    // Euler's φ(m) exceeds m/8 for every m below 10^28.
    let most = 8 * rest.coefficients().len();
    let mut totients = Vec::from_iter(0..=most);
    for m in 1..=most {
        for multiple in (2 * m..=most).step_by(m) {
            totients[multiple] -= totients[m];
        }
    }
    for (m, &degree) in totients.iter().enumerate().skip(1) {
        if Some(degree) > rest.degree() {
            continue;
        }
        control.check()?;
        // The m-th cyclotomic polynomial is `t^m - 1` over those of the divisors of m.
        let power = (0..=m).map(|k| Integer::from(i8::from(k == m) - i8::from(k == 0))).collect();
        let mut divisors = cyclotomic.iter().filter(|(d, _)| m % d == 0);
        let factor = divisors
            .try_fold(Polynomial::new(power), |rest, (_, known)| divided(&rest, known))
            .expect("each of those divides it");
        let before = rest.degree();
        while let Some(quotient) = divided(&rest, &factor) {
            control.check()?;
            rest = quotient;
        }
        if rest.degree() < before {
            order = order.lcm(&m.into());
            factors.push(factor.clone());
        }
        cyclotomic.push((m, factor));
    }
    Ok((rest.degree() == Some(0)).then_some((order, factors)))
}

/// Whether the product of these polynomials is zero at the matrix, which is then diagonalisable.
fn annihilates(
    factors: &[Polynomial<Integer>],
    phi: &Array2<Integer>,
    control: &Control,
) -> Result<bool> {
    let nonzero = |row: ArrayView1<Integer>| {
        Vec::from_iter(row.iter().cloned().enumerate().filter(|entry| !entry.1.is_zero()))
    };
    let (n, rows) = (phi.nrows(), Vec::from_iter(phi.rows().into_iter().map(nonzero)));
    // A vector in general position shows nearly every failure at once.
    let mut random = Random::new(1);
    let general = Vec::from_iter((0..n).map(|_| Integer::from(random.between(1, 1 << 20))));
    let units = (0..n).map(|k| (0..n).map(|i| Integer::from(i == k)).collect());
    for mut x in [general].into_iter().chain(units) {
        for factor in factors {
            let mut sum = vec![Integer::zero(); n];
            for coefficient in factor.coefficients().iter().rev() {
                control.check()?;
                let step = |(row, x): (&Vec<(usize, Integer)>, &Integer)| {
                    row.iter().fold(coefficient * x, |total, (j, entry)| total + entry * &sum[*j])
                };
                sum = rows.iter().zip(&x).map(step).collect();
            }
            x = sum;
        }
        if !x.iter().all(Zero::is_zero) {
            return Ok(false);
        }
    }
    Ok(true)
}
