//! A chain at a given time: by steps in doubles, or if it is small, by squaring in integers.
//!
//! In continuous time, let Λ be at least every rate of leaving. The chain then takes steps of `I + Q / Λ`, and their
//! number has Poisson's distribution with the mean Λt (uniformization). A step of a stochastic matrix never enlarges
//! an error, so the errors of the steps just add.

use matrix_kit::engine::num::{Wide, scaled_integer};
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::engine::verified::{ROUND_UP, ROUNDING, ULP};
use matrix_kit::{BigInt, Error, Integer, Rational, Result};

use crate::arithmetic::Number;
use crate::engine::ACCEPTED_ERROR;
use crate::{Chain, Kind};

/// The nanoseconds, by our estimates, beyond which a time is refused.
const MOST_WORK: f64 = 1e12;

/// A weight of Poisson's distribution below this share of the greatest is left out, with all beyond it. Those sum
/// to less than [`NEGLECTED`], which also covers the entries that are flushed to zero.
const LEAST_WEIGHT: f64 = 1e-30;
const LEAST_ENTRY: f64 = 1e-100;
const NEGLECTED: f64 = 1e-18;

/// The roundings of an entry of a step, of its diagonal, and of the mean number of steps.
const ROUNDINGS: usize = 32;

/// A probability for each state.
#[derive(Clone, Debug, PartialEq)]
pub struct AtTime {
    values: Vec<f64>,
    error: f64,
}

impl AtTime {
    /// The probabilities.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// A proved bound on the absolute error of each.
    pub fn error(&self) -> f64 {
        self.error
    }
}

/// What is followed through time.
#[derive(Clone, Copy)]
pub(crate) enum Followed<'a> {
    DistributionFrom(usize),
    /// The probability of having reached a target, before any other state at which the chain stops.
    Hit {
        is_target: &'a [bool],
        is_stopped: &'a [bool],
    },
}

pub(crate) struct Evolution<'a> {
    chain: &'a Chain,
    followed: Followed<'a>,
    time: Rational,
    /// The states that are not stopped, and the place of each among them.
    live: Vec<u32>,
    places: Vec<Option<u32>>,
    /// Λ, or 1 in discrete time.
    pace: f64,
}

/// The weights of Poisson's distribution that count, and the number of steps of the first.
fn poisson(mean: f64) -> (usize, Vec<f64>) {
    let (mut first, mut weights) = (mean as usize, vec![1.0]);
    while first > 0 && weights[weights.len() - 1] >= LEAST_WEIGHT {
        weights.push(weights[weights.len() - 1] * first as f64 / mean);
        first -= 1;
    }
    weights.reverse();
    while weights[weights.len() - 1] >= LEAST_WEIGHT {
        weights.push(weights[weights.len() - 1] * mean / (first + weights.len()) as f64);
    }
    let total: f64 = weights.iter().sum();
    (first, weights.into_iter().map(|weight| weight / total).collect())
}

impl<'a> Evolution<'a> {
    pub(crate) fn new(
        chain: &'a Chain,
        followed: Followed<'a>,
        time: Option<Rational>,
    ) -> Result<Self> {
        let is_discrete = chain.kind() == Kind::Transition;
        let expected = if is_discrete { "a whole number of steps" } else { "at least 0" };
        let time = time.filter(|time| time.sign().is_ge() && (!is_discrete || time.is_integer()));
        let time = time.ok_or(Error::Argument { name: "the time", expected })?;
        let is_live =
            |&i: &usize| !matches!(followed, Followed::Hit { is_stopped, .. } if is_stopped[i]);
        let live = Vec::from_iter((0..chain.n()).filter(is_live).map(|i| i as u32));
        let mut places = vec![None; chain.n()];
        live.iter().zip(0..).for_each(|(&state, place)| places[state as usize] = Some(place));
        let mut evolution = Self { chain, followed, time, live, places, pace: 1.0 };
        if !is_discrete {
            let leaving = evolution
                .live
                .iter()
                .map(|&i| evolution.total::<Wide>(i as usize, |_| true).to_f64());
            evolution.pace = leaving.fold(f64::MIN_POSITIVE, f64::max) * ROUND_UP;
        }
        Ok(evolution)
    }

    /// The sum of the transitions from a state to some others.
    fn total<N: Number>(&self, from: usize, counts: impl Fn(usize) -> bool) -> N {
        let arcs = self.chain.p.arcs(from).filter(|&(to, _)| to != from && counts(to));
        N::total(&self.chain.p, arcs.map(|(_, entry)| entry))
    }

    fn is_target(&self, state: usize) -> bool {
        matches!(self.followed, Followed::Hit { is_target, .. } if is_target[state])
    }

    pub(crate) fn mean_steps(&self) -> f64 {
        self.pace * self.time.to_f64()
    }

    pub(crate) fn run(&self) -> Result<AtTime> {
        let (n, steps) = (self.live.len() as f64, self.mean_steps());
        let by_steps = match steps * ROUNDINGS as f64 * ULP <= ACCEPTED_ERROR {
            true => {
                (steps + 12.0 * steps.sqrt()) * (self.chain.p.cols.len() as f64 + 3.0 * n + 20.0)
            }
            false => f64::INFINITY,
        };
        let squarings = 62.0 + 2.0 * steps.max(1.0).log2();
        let by_squaring = (n + 1.0).powi(3) * squarings * (50.0 + squarings / 4.0);
        if by_steps.min(by_squaring) > MOST_WORK {
            return Err(Error::Argument { name: "the time", expected: "shorter" });
        }
        let (found, error) =
            if by_steps <= by_squaring { self.by_steps()? } else { (self.by_squaring()?, ULP) };
        let value = |(state, place): (usize, &Option<u32>)| match place {
            Some(place) => found[*place as usize].clamp(0.0, 1.0),
            None => f64::from(self.is_target(state)),
        };
        Ok(AtTime { values: self.places.iter().enumerate().map(value).collect(), error })
    }

    /// One step on the live states: its entries off the diagonal, its diagonal, and what goes to the targets.
    fn step(&self) -> (SparseMatrix, Vec<f64>, Vec<f64>) {
        let inner = self.chain.p.restricted(&self.live, |j| self.places[j]);
        let (mut weights, mut stays, mut hits) = (inner.weights.clone(), Vec::new(), Vec::new());
        for (place, &state) in self.live.iter().enumerate() {
            let unit = self.chain.clock::<Wide>(state as usize) * self.pace;
            let share = |x: Wide| if x == Wide::ZERO { 0.0 } else { (x / unit).to_f64() };
            for (j, entry) in inner.arcs(place) {
                weights[entry] = if j == place { 0.0 } else { share(weights[entry].into()) };
            }
            stays.push((1.0 - share(self.total(state as usize, |_| true))).max(0.0));
            hits.push(share(self.total(state as usize, |to| self.is_target(to))));
        }
        let step = inner.with_weights(weights);
        (
            if let Followed::DistributionFrom(_) = self.followed {
                step.transposed()
            } else {
                step
            },
            stays,
            hits,
        )
    }

    fn by_steps(&self) -> Result<(Vec<f64>, f64)> {
        let ((step, stays, hits), n) = (self.step(), self.live.len());
        let (first, weights) = match self.chain.kind() {
            Kind::Transition => (self.mean_steps() as usize, vec![1.0]),
            Kind::Generator => poisson(self.mean_steps()),
        };
        let [mut now, mut next, mut sum] = [(); 3].map(|()| vec![0.0; n]);
        if let Followed::DistributionFrom(start) = self.followed {
            now[start] = 1.0;
        }
        let (count, stride) = (first + weights.len(), 1 + 100_000 / (step.cols.len() + 1));
        for k in 0..count {
            if k % stride == 0 {
                self.chain.control().report("stepping through time", k as f64 / count as f64)?;
            }
            if let Some(weight) = k.checked_sub(first).map(|k| weights[k]) {
                sum.iter_mut().zip(&now).for_each(|(sum, x)| *sum += weight * x);
            }
            for (i, x) in next.iter_mut().enumerate() {
                let entries = step.weights[step.row(i)].iter().zip(&step.cols[step.row(i)]);
                let value = entries
                    .fold(hits[i] + stays[i] * now[i], |sum, (w, &j)| sum + w * now[j as usize]);
                *x = if value < LEAST_ENTRY { 0.0 } else { value };
            }
            std::mem::swap(&mut now, &mut next);
        }
        // Each weight has two roundings for its distance from the greatest, and so has their sum.
        let longest = (0..n).map(|i| step.row(i).len()).max().unwrap_or(0);
        let roundings = count as f64 * (longest + ROUNDINGS) as f64 + 8.0 * weights.len() as f64;
        Ok((sum, (1.01 * roundings * ROUNDING).exp_m1() + NEGLECTED))
    }

    /// The N-th power of one step, in fixed point. An error at most doubles with each squaring. In continuous time
    /// the step is `I + Q t / N`, whose power is within `4 (Λt)² / N` of the exponential. Both errors are below 2^-60.
    fn by_squaring(&self) -> Result<Vec<f64>> {
        let (power, length) = match self.chain.kind() {
            Kind::Transition => (BigInt::from(&self.time.numer()), Rational::from(1)),
            Kind::Generator => {
                let exponent = 64 + 2 * self.mean_steps().max(1.0).log2().ceil() as i64;
                (BigInt::from(1) << exponent, self.time.times_power_of_two(-exponent))
            }
        };
        // One more state stands for the targets.
        let n = self.live.len() + 1;
        let bits = power.bits() as usize + 64 + n.ilog2() as usize;
        let (p, one) = (&self.chain.p, &Integer::from(1) << bits);
        self.chain.control().afford("the powers", (3 * n * n * (24 + bits / 8)) as u128)?;
        let mut rows = vec![vec![Integer::default(); n]; n];
        for (place, &state) in self.live.iter().enumerate() {
            let (state, row) = (state as usize, &mut rows[place]);
            let clock: Rational = self.chain.clock(state);
            let share = |x: Rational| {
                (x * &length).checked_div(&clock).unwrap_or_default().to_fixed(bits as i64)
            };
            for (to, entry) in p.arcs(state) {
                self.places[to].into_iter().for_each(|j| row[j as usize] = share(p.exact(entry)));
            }
            row[place] = &one - share(self.total(state, |_| true));
            row[n - 1] = share(self.total(state, |to| self.is_target(to)));
        }
        rows[n - 1][n - 1] = one.clone();

        let transposed = |a: &[Vec<Integer>]| {
            Vec::from_iter((0..n).map(|j| Vec::from_iter(a.iter().map(|row| row[j].clone()))))
        };
        let times = |a: &[Vec<Integer>], x: &[Integer]| {
            let entry =
                |row: &Vec<Integer>| row.iter().zip(x).map(|(a, x)| a * x).sum::<Integer>() / &one;
            Vec::from_iter(a.iter().map(entry))
        };
        let mut vector = vec![Integer::default(); n];
        match self.followed {
            Followed::DistributionFrom(start) => {
                (rows, vector[start]) = (transposed(&rows), one.clone())
            }
            Followed::Hit { .. } => vector[n - 1] = one.clone(),
        }
        for k in 0..power.bits() {
            self.chain.control().report("squaring", k as f64 / power.bits() as f64)?;
            if power.bit(k) {
                vector = times(&rows, &vector);
            }
            let columns = transposed(&rows);
            rows = rows.par_iter().shared().map(|row| times(&columns, row)).collect();
        }
        Ok(vector.iter().map(|x| scaled_integer(x, -(bits as i64))).collect())
    }
}
