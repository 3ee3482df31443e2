//! The sweep in ball arithmetic, and the choice of its precision.

use matrix_kit::engine::linalg::{BallLine, ExactLine};
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Error, Rational, Result};
use ndarray::{Array2, ArrayRef2, s};
use tn_core::Proof;

use super::Signs;
use super::sweep::{Seen, sweep};
use super::zeros::{Claims, Hints};

/// The precision of a first attempt with nothing to go by.
pub(super) const FIRST_PRECISION: u32 = 62;

/// A matrix with a side shorter than this gets no pilot run.
const PILOT_SIDE: usize = 24;

/// Zeros that need more primes than this are first tried in exact arithmetic.
const FEW_PRIMES: usize = 100;

/// The signs of the Cauchon reduction of `a`, up to its first fault, and how they were proved.
pub(super) fn prove_signs(
    a: &ArrayRef2<Rational>,
    strict: bool,
    control: &Control,
) -> Result<(Signs, Proof)> {
    if a.len() > PILOT_SIDE * PILOT_SIDE && rayon::current_thread_index().is_none() {
        // Each parallel step that starts outside the pool is slow.
        return rayon::scope(|_| prove_signs(a, strict, control));
    }
    let (m, n) = a.dim();
    let symmetric = m == n && (0..n).all(|i| (0..i).all(|j| a[[i, j]] == a[[j, i]]));
    let job = Job { strict, symmetric, control };
    let mut precision = job.predict(a)?;
    loop {
        let run = job.run(a, precision)?;
        let claims = Claims::new(a, &run.signs, &run.magnitudes, &run.hinted);
        if claims.primes() == 0 {
            return Ok((run.signs, Proof::CauchonBalls));
        }
        if claims.primes() > FEW_PRIMES
            && let Some(signs) = job.run_exactly(a)?
        {
            return Ok((signs, Proof::CauchonExact));
        }
        if claims.prove(control)? {
            return Ok((run.signs, Proof::CauchonResidues));
        }
        precision = doubled(run.precision)?;
    }
}

pub(super) fn doubled(precision: u32) -> Result<u32> {
    let too_large = Error::TooLarge { what: "the precision", bytes: u128::MAX };
    precision.checked_add(1).and_then(|bits| bits.checked_mul(2)).ok_or(too_large)
}

struct Job<'a> {
    strict: bool,
    symmetric: bool,
    control: &'a Control,
}

/// A finished sweep. Its signs are proved once the `hinted` places are known to be zero.
struct Run {
    signs: Signs,
    precision: u32,
    /// The most bits that any entry lost.
    loss: i64,
    /// For each entry, an `e` such that it is less than `2^e` in absolute value.
    magnitudes: Array2<i64>,
    hinted: Vec<(usize, usize)>,
}

impl Job<'_> {
    /// The precision that `a` is likely to need. Its corners of an eighth, a quarter and half the
    /// size are reduced first, which costs a few percent, and their losses are extrapolated.
    fn predict(&self, a: &ArrayRef2<Rational>) -> Result<u32> {
        let ((m, n), silent) = (a.dim(), self.control.silent());
        let pilot = Job { control: &silent, ..*self };
        let halvings = (m.min(n) / PILOT_SIDE).checked_ilog2().map_or(0, |log| log + 1);
        let (mut precision, mut last_loss) = (FIRST_PRECISION, 0);
        for k in (1..=halvings).rev() {
            self.control.report("choosing a precision", 0.25f64.powi(k as i32))?;
            let run = pilot.run(&a.slice(s![m - (m >> k).., n - (n >> k)..]), precision)?;
            if run.signs.fault().is_some() {
                return Ok(run.precision);
            }
            // A loss that grows at all grows a little faster than the size.
            let growth = run.loss as f64 / last_loss.max(1) as f64;
            let growth = if growth < 1.5 { growth.max(1.1) } else { growth.clamp(2.4, 2.6) };
            // Integers that stay exact lose nothing, but need room to grow.
            let least = if run.precision > precision { doubled(run.precision)? } else { precision };
            let estimate = (growth * run.loss as f64) as u32;
            precision = if run.loss == 0 { least } else { estimate.max(FIRST_PRECISION) };
            last_loss = run.loss;
        }
        Ok(precision)
    }

    /// Sweeps at this precision, and at twice as much until no sign is left open.
    fn run(&self, a: &ArrayRef2<Rational>, mut precision: u32) -> Result<Run> {
        loop {
            match self.attempt(a, precision)? {
                Some(run) => return Ok(run),
                None => precision = doubled(precision)?,
            }
        }
    }

    fn attempt(&self, a: &ArrayRef2<Rational>, precision: u32) -> Result<Option<Run>> {
        let nonzero = a.iter().filter(|x| x.sign().is_ne()).count() as u128;
        self.control.afford("the balls", 2 * nonzero * u128::from(precision / 8 + 48))?;
        let column = |j| self.control.check().map(|()| BallLine::new(a.column(j), precision));
        let lines = if nonzero * u128::from(precision) < 1 << 18 {
            (0..a.ncols()).map(column).collect::<Result<_>>()?
        } else {
            (0..a.ncols()).into_par_iter().shared().map(column).collect::<Result<_>>()?
        };

        let mut magnitudes = Array2::zeros(a.dim());
        let (mut hints, mut hinted, mut accuracy) = (Hints::new(a), Vec::new(), i64::MAX);
        let look = |_, line: &BallLine| {
            let ball = line.pivot();
            (ball.sign(), (ball.magnitude_bits(), ball.accuracy_bits()))
        };
        let accept = |signs: &Signs, (i, j), (sign, (magnitude, bits)): Seen<(i64, i64)>| {
            magnitudes[[i, j]] = magnitude;
            if self.symmetric {
                magnitudes[[j, i]] = magnitude;
            }
            if sign.is_some() {
                accuracy = accuracy.min(bits);
                return Ok(true);
            }
            hinted.push((i, j));
            hints.looks_zero(signs, (i, j), self.control)
        };
        let signs = sweep(lines, self.blank(a), ("reducing in balls", self.control), look, accept)?;
        let loss = (BallLine::typical_bits(precision) - accuracy).max(0);
        Ok(signs.map(|signs| Run { signs, precision, loss, magnitudes, hinted }))
    }

    /// The sweep in exact arithmetic, unless its integers outgrow those of the input.
    fn run_exactly(&self, a: &ArrayRef2<Rational>) -> Result<Option<Signs>> {
        let lines: Vec<ExactLine> = a.columns().into_iter().map(ExactLine::new).collect();
        let budget = 256 + 2 * lines.iter().map(ExactLine::bits).max().unwrap_or(0);
        let look = |_, line: &ExactLine| ((line.bits() <= budget).then(|| line.sign()), ());
        let accept = |_: &Signs, _, (sign, ()): Seen<()>| Ok(sign.is_some());
        sweep(lines, self.blank(a), ("reducing exactly", self.control), look, accept)
    }

    fn blank(&self, a: &ArrayRef2<Rational>) -> Signs {
        Signs::new(a.dim(), self.strict, self.symmetric)
    }
}
