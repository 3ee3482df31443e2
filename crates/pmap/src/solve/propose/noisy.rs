//! A matrix for noisy minors, which the direct solution misses by far more than the noise: the starts of the fit.

use std::ops::Range;

use matrix_kit::Result;
use matrix_kit::engine::num::Random;
use ndarray::{Array1, Array2};
use num_complex::Complex64;
use principal_minors::engine::order::{advance, count};
use principal_minors::engine::scalar::inverse;

use super::decode::{self, Model};
use super::fit::{self, Fitted, Kind};
use crate::balance::Balance;
use crate::solve::SolveOptions;
use crate::solve::cycles::Cycles;
use crate::solve::shift::complementary_minors;
use crate::solve::table_entry::Double;
use crate::{Table, residual};

/// One try of the decoder.
#[derive(Clone, Copy)]
struct Round {
    /// The part of the tolerance that the noise is taken to be.
    noise: f64,
    width: usize,
}

const ROUNDS: [Round; 6] = [
    Round { noise: 0.06, width: 1 << 8 },
    Round { noise: 0.15, width: 1 << 10 },
    Round { noise: 0.04, width: 1 << 12 },
    Round { noise: 0.3, width: 1 << 12 },
    Round { noise: 0.03, width: 1 << 13 },
    Round { noise: 0.1, width: 1 << 14 },
];

/// The starts that are fitted in each round.
const STARTS: usize = 2;

/// A full table also gets so many shifts in each round.
const SHIFTS: usize = 2;

/// The minors of a shifted inverse are about so many times as noisy as the table.
const AMPLIFICATION: f64 = 4.0;

/// The rounds are taken in these stages, each first for a real matrix and then for a complex one.
const STAGES: [Range<usize>; 2] = [0..2, 2..ROUNDS.len()];

/// For a balanced table with minors of order 3: a real fit if one is found, or else the complex solution that is
/// `found`, or else a complex fit. The `starts` are tried first, and `closest` gets the least residual.
pub(crate) fn by_fitting<T: Double>(
    table: &Table<T>,
    mut found: Option<Fitted>,
    starts: &[Array2<Complex64>],
    options: &SolveOptions,
    closest: &mut f64,
) -> Result<Option<Fitted>> {
    // A real symmetric matrix is sought even at the edge of the tolerance.
    let doubt = if options.symmetric { 8.0 } else { 1.5 } * options.tolerance + 1e-14;
    let seeks_real = may_be_real(table, doubt);
    for rounds in STAGES {
        let mut attempt = |is_real: bool| {
            let kind = Kind { is_real, is_symmetric: options.symmetric };
            let mut fitter = Fitter { table, kind, options, closest };
            match fitter.try_starts(starts.iter().filter(|_| rounds.start == 0).cloned())? {
                None => fitter.try_decoding(rounds.clone()),
                fitted => Ok(fitted),
            }
        };
        if seeks_real && let real @ Some(_) = attempt(true)? {
            return Ok(real);
        } else if found.is_none() {
            found = attempt(false)?;
        }
        if found.is_some() && !options.symmetric {
            break;
        }
    }
    Ok(found)
}

/// Looks for a matrix of one kind.
struct Fitter<'a, T> {
    table: &'a Table<T>,
    kind: Kind,
    options: &'a SolveOptions,
    /// The least residual so far.
    closest: &'a mut f64,
}

impl<T: Double> Fitter<'_, T> {
    /// The first fit within the tolerance.
    fn try_starts(
        &mut self,
        starts: impl IntoIterator<Item = Array2<Complex64>>,
    ) -> Result<Option<Fitted>> {
        for start in starts {
            let (a, residual) = fit::refined(self.table, start, self.kind, self.options)?;
            *self.closest = self.closest.min(residual);
            if residual <= self.options.tolerance {
                return Ok(Some((a, residual)));
            }
        }
        Ok(None)
    }

    /// The same from the decoder's starts, in some of its rounds.
    fn try_decoding(&mut self, rounds: Range<usize>) -> Result<Option<Fitted>> {
        let mut random = Random::new(self.options.seed.wrapping_add(rounds.start as u64));
        let is_full = self.table.max_order() == self.table.n();
        for &round in &ROUNDS[rounds] {
            let starts = self.decoded(self.table, round, &mut random)?;
            if let found @ Some(_) = self.try_starts(starts)? {
                return Ok(found);
            }
            for _ in (0..SHIFTS).filter(|_| is_full) {
                let start = self.by_shift(round, &mut random)?;
                if let found @ Some(_) = self.try_starts(start)? {
                    return Ok(found);
                }
            }
        }
        Ok(None)
    }

    fn decoded(
        &self,
        table: &Table<T>,
        Round { noise, width }: Round,
        random: &mut Random,
    ) -> Result<Vec<Array2<Complex64>>> {
        let (noise, control) = ((noise * self.options.tolerance).max(1e-15), &self.options.control);
        let minor = |set: &[usize]| table.get(set).expect("the set is in the table").complex();
        match Model::new(&Cycles::new(table.n(), &minor), noise, self.kind.is_symmetric, control)? {
            Some(model) => decode::starts(&model, width, STARTS, random, control),
            None => Ok(Vec::new()),
        }
    }

    /// Triangles do not see a long cycle of A, but those of `(A + D)⁻¹` do, for a random diagonal D.
    fn by_shift(&self, round: Round, random: &mut Random) -> Result<Option<Array2<Complex64>>> {
        let (n, scale) = (self.table.n(), residual::scale(self.table));
        let shift = Vec::from_iter((0..n).map(|_| T::draw(random, 0, scale)));
        let minors = complementary_minors(self.table, &shift);
        let mut set = Vec::new();
        let values = Vec::from_iter((0..count(n, 3)).map(|_| {
            advance(&mut set, 3);
            minors[&set.iter().map(|i| 1 << i).sum()] / minors[&0]
        }));
        if !values.iter().all(|x| x.magnitude().is_finite()) {
            return Ok(None);
        }
        let of_inverse = Table::new(values, Some(3))?;
        let balance = Balance::of_table(&of_inverse);
        let of_inverse = balance.apply(&of_inverse);

        let round = Round { noise: AMPLIFICATION * round.noise, ..round };
        let Some(start) = self.decoded(&of_inverse, round, random)?.into_iter().next() else {
            return Ok(None);
        };
        let (mut fitted, _) = fit::refined(&of_inverse, start, self.kind, self.options)?;
        balance.scale(&mut fitted, 1.0);
        let shift = Array2::from_diag(&Array1::from_iter(shift.iter().map(T::lift)));
        Ok(inverse(&fitted).map(|a| a - shift))
    }
}

/// Whether a balanced table is real, and the cycles of each triangle could be, if each is off by `doubt`.
fn may_be_real<T: Double>(table: &Table<T>, doubt: f64) -> bool {
    let minor = |set: &[usize]| table.get(set).expect("the set is in the table").complex().re;
    let cycles = Cycles::new(table.n(), &minor);
    let has_real_cycles = |[i, j, k]: [usize; 3]| {
        let pairs = [cycles.pair(i, j).0, cycles.pair(j, k).0, cycles.pair(i, k).0];
        let least_product: f64 = pairs.iter().map(|p| (p.abs() - doubt).max(0.0)).product();
        let largest_half = 0.5 * cycles.triangle([i, j, k]).0.abs() + doubt;
        pairs.iter().product::<f64>() < 0.0 || least_product <= largest_half * largest_half
    };
    table.values().iter().all(|x| x.complex().im == 0.0)
        && (0..table.n()).all(|k| (0..k).all(|j| (0..j).all(|i| has_real_cycles([i, j, k]))))
}
