//! The negative term of a minor that a search found, from an exact determinant of its own.

use matrix_kit::engine::linalg::determinant;
use matrix_kit::{Control, Integer, Rational, Result};
use ndarray::Array2;
use num_traits::{One, Zero};

use crate::polynomial::Monomial;
use crate::table::{Entry, Layout, Place, Table, Term, norm};
use crate::{Polynomial, Witness, expansion};

/// Up to this order, a Laplace expansion is quick.
const MOST_EXPANDED: usize = 9;

pub(crate) fn of_minor(layout: Layout, (rows, cols): Place, control: &Control) -> Result<Witness> {
    let entries = Vec::from_iter(
        rows.iter().map(|&i| Vec::from_iter(cols.iter().map(|&j| layout.entry(i, j)))),
    );
    let table = Table::new(&entries, control)?;
    let is_dense = || {
        table.entries().all(|entry| {
            entry.iter().all(|term| term.exponents.iter().sum::<u32>() < 1000 * entry.len() as u32)
        })
    };
    let terms = match rows.len() > MOST_EXPANDED && table.variables.len() <= 1 && is_dense() {
        true => by_substitution(&table, control)?,
        false => expansion::determinant(&table, control)?,
    };
    let mut minor = Polynomial::default();
    for Term { exponents, coefficient } in
        terms.into_iter().filter(|term| term.coefficient.sign().is_lt())
    {
        let powers =
            table.variables.iter().cloned().zip(exponents).filter(|&(_, exponent)| exponent > 0);
        minor.add_term(Monomial(powers.collect()), coefficient.into());
    }
    let (monomial, coefficient) = minor.negative_term().expect("two exact methods agree");
    let (rows, cols) =
        if matches!(layout, Layout::Toeplitz(_)) { (cols, rows) } else { (rows, cols) };
    Ok(Witness {
        rows,
        cols,
        monomial: monomial.to_string(),
        coefficient: (coefficient / &Rational::from(table.scale)).into(),
    })
}

/// The determinant in at most one variable. At a huge power of two, its digits are its coefficients.
pub(crate) fn by_substitution(table: &Table, control: &Control) -> Result<Entry> {
    let n = table.rows.len();
    let bits = 1 + table
        .rows
        .iter()
        .map(|row| row.iter().map(norm).sum::<Integer>().bits())
        .sum::<usize>();
    let shifted =
        |term: &Term| &term.coefficient << (bits * term.exponents.iter().sum::<u32>() as usize);
    let values = Array2::from_shape_fn((n, n), |(i, j)| {
        table.rows[i][j].iter().map(shifted).sum::<Integer>().into()
    });
    let (mut rest, base) = (determinant(&values, control)?.numer(), &Integer::one() << bits);
    let mut terms = Vec::new();
    while !rest.is_zero() {
        control.check()?;
        let mut digit;
        (rest, digit) = rest.checked_div_rem(&base).expect("the base is positive");
        if digit.bits() == bits {
            let carry = Integer::from(digit.sign() as i64);
            (digit, rest) = (digit - &carry * &base, rest + carry);
        }
        terms.push(Term {
            exponents: vec![terms.len() as u32; table.variables.len()],
            coefficient: digit,
        });
    }
    Ok(terms)
}
