//! Independent rows and columns, by elimination modulo a prime that stays inside a band.

use matrix_kit::engine::num::{Prime, primes};
use matrix_kit::{Control, Rational, Result};

use super::Profile;

/// Increasing rows and columns that meet in a nonsingular submatrix of the greatest size.
pub(crate) struct Basis {
    pub(crate) rows: Vec<usize>,
    pub(crate) cols: Vec<usize>,
}

impl Basis {
    /// For a matrix that is known to have this rank.
    pub(crate) fn of(a: &Profile<Rational>, rank: usize, control: &Control) -> Result<Self> {
        for prime in primes() {
            if let Some(basis) =
                Self::modulo(a, prime, control)?.filter(|basis| basis.rows.len() == rank)
            {
                return Ok(basis);
            }
        }
        unreachable!("a nonzero minor has finitely many prime factors")
    }

    /// `None` if the prime divides a denominator.
    fn modulo(a: &Profile<Rational>, prime: Prime, control: &Control) -> Result<Option<Self>> {
        let residue = |x: &Rational| match prime.of_fraction(x) {
            (_, 0) => None,
            (above, below) => Some(prime.mul(above, prime.inv(below))),
        };
        // For each column, the row that starts there with a one.
        let mut pivot_rows: Vec<Vec<u64>> = vec![Vec::new(); a.cols];
        let mut rows = Vec::new();
        for (i, line) in a.lines.iter().enumerate() {
            control.check()?;
            let Some(mut row) = line.entries.iter().map(residue).collect::<Option<Vec<u64>>>()
            else {
                return Ok(None);
            };
            while let Some(lead) = row.iter().position(|&x| x != 0) {
                let (pivot_row, factor) = (&mut pivot_rows[line.start + lead], row[lead]);
                if pivot_row.is_empty() {
                    let inverse = prime.inv(factor);
                    pivot_row.extend(row[lead..].iter().map(|&x| prime.mul(x, inverse)));
                    rows.push(i);
                    break;
                }
                row.resize(row.len().max(lead + pivot_row.len()), 0);
                row[lead..]
                    .iter_mut()
                    .zip(&*pivot_row)
                    .for_each(|(x, &y)| *x = prime.sub(*x, prime.mul(factor, y)));
            }
        }
        Ok(Some(Self { rows, cols: (0..a.cols).filter(|&j| !pivot_rows[j].is_empty()).collect() }))
    }
}
