//! Zeros that arise by cancellation, which no ball can show: guessed modulo one prime, and then
//! proved modulo enough.

use matrix_kit::engine::linalg::{ResidueLine, common_denominator, eliminate_neighbours};
use matrix_kit::engine::num::{Prime, Primes, primes};
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Rational, Result};
use ndarray::{Array2, ArrayRef2, Axis, s};
use num_traits::One;

use super::{Chains, Signs};

/// How the reduction modulo a prime compares with the signs that it follows.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Agreement {
    Agrees,
    /// The prime divides a denominator or a pivot, and tells nothing.
    Unlucky,
    /// An entry that was taken for zero is not.
    Refuted,
}

/// The reduction of a bottom right corner modulo a prime, with the pivots that given signs choose.
struct Shadow {
    lines: Vec<ResidueLine>,
    /// The row that the pivots of the lines are in.
    row: usize,
    first_col: usize,
}

impl Shadow {
    fn new(a: &ArrayRef2<Rational>, (top, left): (usize, usize), prime: Prime) -> Option<Self> {
        let lines = (left..a.ncols()).map(|j| ResidueLine::new(a.slice(s![top.., j]), prime));
        Some(Self { lines: lines.collect::<Option<_>>()?, row: a.nrows() - 1, first_col: left })
    }

    fn is_zero(&self, col: usize) -> bool {
        self.lines[col - self.first_col].pivot_is_zero()
    }

    /// Goes up to `row`, through rows whose signs are all in.
    fn follow(&mut self, signs: &Signs, row: usize, control: &Control) -> Result<Agreement> {
        while self.row > row {
            control.check()?;
            let (white, width) = (signs.white().row(self.row), signs.width(self.row));
            if let Some(j) = (self.first_col..width).find(|&j| white[j] == self.is_zero(j)) {
                return Ok(if white[j] { Agreement::Unlucky } else { Agreement::Refuted });
            }
            let mut live = signs.live(self.row, self.first_col);
            live.iter_mut().for_each(|j| *j -= self.first_col);
            eliminate_neighbours(&mut self.lines, &live, control)?;
            self.row -= 1;
        }
        Ok(Agreement::Agrees)
    }
}

/// A guess at the entries whose balls hold zero. It costs nothing until it is first asked.
pub(super) struct Hints<'a> {
    a: &'a ArrayRef2<Rational>,
    primes: Primes,
    shadow: Option<Shadow>,
}

impl<'a> Hints<'a> {
    pub(super) fn new(a: &'a ArrayRef2<Rational>) -> Self {
        Self { a, primes: primes(), shadow: None }
    }

    /// Whether a prime divides the reduced entry at the next place. If the signs so far are right
    /// and the entry is zero, the answer is yes.
    pub(super) fn looks_zero(
        &mut self,
        signs: &Signs,
        (row, col): (usize, usize),
        control: &Control,
    ) -> Result<bool> {
        loop {
            if let Some(shadow) = &mut self.shadow {
                match shadow.follow(signs, row, control)? {
                    Agreement::Agrees => return Ok(shadow.is_zero(col)),
                    Agreement::Refuted => return Ok(false),
                    Agreement::Unlucky => {}
                }
            }
            control.check()?;
            self.shadow = self.primes.next().and_then(|prime| Shadow::new(self.a, (0, 0), prime));
        }
    }
}

/// The hinted zeros of a sweep that its balls do not already prove.
///
/// Take the first false hint, if there is one. Every sign before it is right, so every ball up to
/// it holds its entry. By Proposition 5.2 of Adm and Garloff, that entry times the positive ones
/// along its lacunary sequence is a minor of the matrix. Times the common denominators of its rows,
/// or of its columns, the minor is a nonzero integer, and the balls bound it by some `2^bits`. So
/// `bits > 0`, and the entry is not zero modulo all of any primes whose product passes `2^bits`.
pub(super) struct Claims<'a> {
    a: &'a ArrayRef2<Rational>,
    signs: &'a Signs,
    places: Vec<(usize, usize)>,
    bits: usize,
}

impl<'a> Claims<'a> {
    pub(super) fn new(
        a: &'a ArrayRef2<Rational>,
        signs: &'a Signs,
        magnitudes: &Array2<i64>,
        hinted: &[(usize, usize)],
    ) -> Self {
        let mut claims = Self { a, signs, places: Vec::new(), bits: 0 };
        if hinted.is_empty() {
            return claims;
        }
        let [row_bits, col_bits] = [Axis(0), Axis(1)].map(|axis| -> Vec<i64> {
            let common = a.axis_iter(axis).map(common_denominator);
            common.map(|d| if d.is_one() { 0 } else { d.bits() as i64 }).collect()
        });
        let chains = Chains::new(signs.white());
        for &place in hinted {
            let add = |(rows, cols): (i64, i64), (i, j): (usize, usize)| {
                (rows + magnitudes[[i, j]] + row_bits[i], cols + magnitudes[[i, j]] + col_bits[j])
            };
            let (by_rows, by_cols) = chains.from(place).fold((0, 0), add);
            if let Ok(bits @ 1..) = usize::try_from(by_rows.min(by_cols)) {
                claims.places.push(place);
                claims.bits = claims.bits.max(bits);
            }
        }
        claims
    }

    /// How many primes the proof takes.
    pub(super) fn primes(&self) -> usize {
        self.bits.div_ceil(Prime::BITS)
    }

    /// Whether they are all zero.
    pub(super) fn prove(&self, control: &Control) -> Result<bool> {
        let (mut primes, mut agreed) = (primes(), 0);
        while agreed < self.primes() {
            control.report("proving zeros", agreed as f64 / self.primes() as f64)?;
            let size = (self.primes() - agreed).min(8 * rayon::current_num_threads());
            let batch: Vec<Prime> = primes.by_ref().take(size).collect();
            let results: Vec<Agreement> = match batch[..] {
                [only] => vec![self.modulo(only, control)?],
                _ => batch
                    .par_iter()
                    .shared()
                    .map(|&p| self.modulo(p, control))
                    .collect::<Result<_>>()?,
            };
            if results.contains(&Agreement::Refuted) {
                return Ok(false);
            }
            agreed += results.iter().filter(|&&result| result == Agreement::Agrees).count();
        }
        Ok(true)
    }

    fn modulo(&self, prime: Prime, control: &Control) -> Result<Agreement> {
        let corner = self.places.iter().fold(self.a.dim(), |(i, j), &(k, l)| (i.min(k), j.min(l)));
        let Some(mut shadow) = Shadow::new(self.a, corner, prime) else {
            return Ok(Agreement::Unlucky);
        };
        let mut in_top_row = self.places.iter().filter(|place| place.0 == corner.0);
        Ok(match shadow.follow(self.signs, corner.0, control)? {
            Agreement::Agrees if in_top_row.any(|&(_, j)| !shadow.is_zero(j)) => Agreement::Refuted,
            agreement => agreement,
        })
    }
}
