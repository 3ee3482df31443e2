//! The LU factorization modulo a prime, column by column. Each entry is one sum of products, with one reduction.

use crate::engine::num::Prime;
use crate::{Control, Integer, Result};

/// A vector whose leading zeros are only counted, so that a band costs no more than its width.
#[derive(Default)]
struct Trimmed {
    zeros: usize,
    rest: Vec<u64>,
}

impl Trimmed {
    #[inline]
    fn push(&mut self, x: u64) {
        if x == 0 && self.rest.is_empty() {
            self.zeros += 1;
        } else {
            self.rest.push(x);
        }
    }

    /// As far as both go.
    #[inline]
    fn dot(&self, other: &Self, prime: Prime) -> u64 {
        let from = self.zeros.max(other.zeros);
        match (self.rest.get(from - self.zeros..), other.rest.get(from - other.zeros..)) {
            (Some(xs @ [_, ..]), Some(ys @ [_, ..])) => prime.dot_product(xs, ys),
            _ => 0,
        }
    }
}

/// A row of L without its diagonal entry, which is 1, or a column of U without its pivot.
struct Line {
    /// Its place in the matrix.
    origin: usize,
    entries: Trimmed,
}

/// `P A Q = L U`, where Q puts the columns without a pivot last.
pub(super) struct Factors {
    prime: Prime,
    lower: Vec<Line>,
    upper: Vec<Line>,
    pivots: Vec<u64>,
    inverses: Vec<u64>,
    /// Whether the determinants of P and Q differ.
    is_odd: bool,
}

impl Factors {
    /// Rows serve as well as columns, since the transpose has the same rank and principal minors.
    pub(super) fn new(columns: &[Vec<Integer>], prime: Prime, control: &Control) -> Result<Self> {
        let line = |origin: usize| Line { origin, entries: Trimmed::default() };
        let mut lower = Vec::from_iter((0..columns.first().map_or(0, Vec::len)).map(line));
        let (mut upper, mut spare, mut pivots, mut inverses) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut is_odd = false;
        for (origin, given) in columns.iter().enumerate() {
            control.check()?;
            let (rank, mut column) = (pivots.len(), line(origin));
            let reduced = |row: &Line, column: &Line| {
                prime.sub(
                    prime.of_integer(&given[row.origin]),
                    row.entries.dot(&column.entries, prime),
                )
            };
            for row in &lower[..rank] {
                column.entries.push(reduced(row, &column));
            }
            let mut rest = Vec::from_iter(lower[rank..].iter().map(|row| reduced(row, &column)));
            let Some(found) = rest.iter().position(|&x| x != 0) else {
                spare.push(column);
                continue;
            };
            rest.swap(0, found);
            lower.swap(rank, rank + found);
            is_odd ^= (found > 0) != (spare.len() % 2 == 1);
            let inverse = prime.inv(rest[0]);
            for (row, &x) in lower[rank..].iter_mut().zip(&rest).skip(1) {
                row.entries.push(prime.mul(x, inverse));
            }
            upper.push(column);
            pivots.push(rest[0]);
            inverses.push(inverse);
        }
        upper.append(&mut spare);
        Ok(Self { prime, lower, upper, pivots, inverses, is_odd })
    }

    pub(super) fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// The product of the first pivots, with the sign of the permutations. It is zero if there are too few.
    fn signed_product(&self, count: usize) -> u64 {
        let prime = self.prime;
        let sign = if self.is_odd { prime.neg(prime.one()) } else { prime.one() };
        self.pivots
            .get(..count)
            .map_or(0, |pivots| pivots.iter().fold(sign, |x, &y| prime.mul(x, y)))
    }

    /// That of a square matrix.
    pub(super) fn determinant(&self) -> u64 {
        self.signed_product(self.lower.len())
    }

    /// The diagonal of the adjugate of a square matrix that is not empty.
    ///
    /// Let V be U with 1 in place of its last diagonal entry d, which may be zero. Then the adjugate of `L U` is
    /// `det(V) V⁻¹ diag(d, .., d, 1) L⁻¹`.
    pub(super) fn principal_cofactors(&self, control: &Control) -> Result<Vec<u64>> {
        let (prime, last) = (self.prime, self.lower.len() - 1);
        if self.rank() < last {
            return Ok(vec![0; last + 1]);
        }
        let mut row_places = vec![0; last + 1];
        self.lower.iter().enumerate().for_each(|(place, row)| row_places[row.origin] = place);
        let (scale, d) = (self.signed_product(last), self.pivots.get(last).copied().unwrap_or(0));

        let mut cofactors = vec![0; last + 1];
        for (place, column) in self.upper.iter().enumerate() {
            control.check()?;
            let of_upper = self.of_inverse(&self.upper, place, &self.inverses[..last]);
            let of_lower = self.of_inverse(&self.lower, row_places[column.origin], &[]);
            let [x, y] = [&of_upper, &of_lower].map(|line| line.rest[line.rest.len() - 1]);
            let (all, last_term) = (of_upper.dot(&of_lower, prime), prime.mul(x, y));
            let sum = prime.add(prime.mul(d, prime.sub(all, last_term)), last_term);
            cofactors[column.origin] = prime.mul(scale, sum);
        }
        Ok(cofactors)
    }

    /// A column of the inverse of a triangle with these rows, or a row of that of one with these columns. The
    /// inverses of its diagonal entries are 1 beyond those given.
    fn of_inverse(&self, lines: &[Line], place: usize, inverses: &[u64]) -> Trimmed {
        let prime = self.prime;
        let mut solution = Trimmed { zeros: place, rest: Vec::new() };
        for (k, line) in lines.iter().enumerate().skip(place) {
            let x = if k == place {
                prime.one()
            } else {
                prime.neg(line.entries.dot(&solution, prime))
            };
            solution.push(inverses.get(k).map_or(x, |&inverse| prime.mul(x, inverse)));
        }
        solution
    }
}
