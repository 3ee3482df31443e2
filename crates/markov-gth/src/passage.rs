//! Where a chain ends, and when: class by class, from the last that it can reach to the first.

use matrix_kit::engine::graph::Partition;
use matrix_kit::engine::verified::ROUNDING;
use matrix_kit::{Rational, Result};

use crate::arithmetic::{Block, Number};
use crate::{Chain, Hitting, Vector};

/// What the graph says about a class. An outcome is a numbered set of classes in which the chain ends.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    /// It belongs to this outcome.
    Ended(usize),
    /// It leads to this outcome alone.
    Certain(usize),
    Open,
}

impl Fate {
    fn outcome(self) -> Option<usize> {
        match self {
            Self::Ended(outcome) | Self::Certain(outcome) => Some(outcome),
            Self::Open => None,
        }
    }
}

/// The two outcomes of a search for some states.
const HIT: usize = 0;
const MISSED: usize = 1;

pub(crate) struct Passage<'a> {
    chain: &'a Chain,
    partition: &'a Partition,
    fates: Vec<Fate>,
}

impl<'a> Passage<'a> {
    /// Each of these classes is an outcome. They must be all the closed ones.
    pub(crate) fn to_classes(chain: &'a Chain, partition: &'a Partition, closed: &[usize]) -> Self {
        let mut fates = vec![Fate::Open; partition.count()];
        for (outcome, &class) in closed.iter().enumerate() {
            fates[class] = Fate::Ended(outcome);
        }
        Self { chain, partition, fates }.with_certain_fates()
    }

    /// The chain stops at the targets and at any avoided states, as it does in the partition.
    pub(crate) fn to_states(
        chain: &'a Chain,
        partition: &'a Partition,
        is_target: &[bool],
        is_stopped: &[bool],
    ) -> Self {
        let fate = |class: usize| {
            let block = Block { chain, partition, class };
            if is_target[block.members()[0] as usize] {
                Fate::Ended(HIT)
            } else if is_stopped[block.members()[0] as usize] || block.exits().next().is_none() {
                Fate::Ended(MISSED)
            } else {
                Fate::Open
            }
        };
        Self { chain, partition, fates: (0..partition.count()).map(fate).collect() }
            .with_certain_fates()
    }

    fn with_certain_fates(mut self) -> Self {
        for class in 0..self.fates.len() {
            if self.fates[class] != Fate::Open {
                continue;
            }
            let mut outcomes = self.block(class).exits().map(|exit| self.fate(exit.to).outcome());
            let first = outcomes.next().flatten();
            let sole = first.filter(|_| outcomes.all(|other| other == first));
            drop(outcomes);
            self.fates[class] = sole.map_or(Fate::Open, Fate::Certain);
        }
        self
    }

    fn block(&self, class: usize) -> Block<'a> {
        Block { chain: self.chain, partition: self.partition, class }
    }

    fn fate(&self, state: usize) -> Fate {
        self.fates[self.partition.class_of(state)]
    }

    /// The relative error of the right sides of a class, from that of each class before it.
    fn inherited_error(&self, block: Block, errors: &[f64]) -> f64 {
        let (mut worst, mut most_terms, mut terms, mut last_place) = (0f64, 0, 0, 0);
        for exit in block.exits() {
            worst = worst.max(errors[self.partition.class_of(exit.to)]);
            terms = if exit.place == last_place { terms + 1 } else { 1 };
            (most_terms, last_place) = (most_terms.max(terms), exit.place);
        }
        // A rate has three roundings, its product one, and the sum one for each term.
        worst + f64::from(4 + most_terms) * ROUNDING
    }

    /// The probabilities of the first `count` outcomes.
    pub(crate) fn probabilities<N: Number>(&self, count: usize) -> Result<Vec<Vector>> {
        let (p, control) = (&self.chain.p, self.chain.control());
        let entries = p.n() as u128 * count as u128;
        control.afford("the probabilities", 2 * entries * size_of::<N>() as u128)?;
        let mut columns = vec![vec![N::zero(); p.n()]; count];
        let mut errors = vec![0.0; self.fates.len()];
        for (class, fate) in self.fates.iter().enumerate() {
            let block = self.block(class);
            if let Some(outcome) = fate.outcome() {
                for &state in block.members().iter().filter(|_| outcome < count) {
                    columns[outcome][state as usize] = N::one();
                }
                continue;
            }

            // An outcome that the class cannot reach gets no right side, and stays exactly zero.
            let mut sides: Vec<Vec<N>> = vec![Vec::new(); count];
            for exit in block.exits() {
                let rate = N::rate(p, exit.entry);
                let reached =
                    self.fate(exit.to).outcome().map_or(0..count, |k| k..count.min(k + 1));
                for outcome in reached.filter(|&k| !columns[k][exit.to].is_zero()) {
                    let side = &mut sides[outcome];
                    side.resize(block.members().len(), N::zero());
                    let term = rate.clone() * columns[outcome][exit.to].clone();
                    side[exit.place] = side[exit.place].clone() + term;
                }
            }
            let mut needed = Vec::from_iter(sides.iter_mut().filter(|side| !side.is_empty()));
            errors[class] = self.inherited_error(block, &errors) + block.solve(&mut needed)?;
            for (column, side) in columns.iter_mut().zip(sides) {
                for (&state, x) in block.members().iter().zip(side) {
                    column[state as usize] = x.at_most_one();
                }
            }
        }
        let worst = errors.into_iter().fold(0.0, f64::max);
        Ok(columns.into_iter().map(|column| N::vector(column, worst)).collect())
    }

    pub(crate) fn hitting<N: Number>(&self) -> Result<Hitting> {
        let probability = self.probabilities::<N>(HIT + 1)?.remove(HIT);
        Ok(Hitting { probability, time: self.accumulated(1, |_, _| N::one())?.remove(0) })
    }

    pub(crate) fn rewards<N: Number>(&self, rewards: &[Vec<Rational>]) -> Result<Vec<Vector>> {
        self.accumulated(rewards.len(), |k, state| N::of(&rewards[k][state]))
    }

    /// The mean totals until a hit, of so many rewards per unit of time. They are finite just where a hit is certain.
    fn accumulated<N: Number>(
        &self,
        count: usize,
        reward: impl Fn(usize, usize) -> N,
    ) -> Result<Vec<Vector>> {
        let p = &self.chain.p;
        self.chain
            .control()
            .afford("the rewards", 3 * p.n() as u128 * (count * size_of::<N>()) as u128)?;
        let mut totals = vec![vec![N::zero(); p.n()]; count];
        let mut errors = vec![0.0; self.fates.len()];
        for class in (0..self.fates.len()).filter(|&class| self.fates[class] == Fate::Certain(HIT))
        {
            let block = self.block(class);
            let states = || block.members().iter().map(|&state| state as usize);
            let clocks: Vec<N> = states().map(|state| self.chain.clock(state)).collect();
            let own = |k: usize| {
                Vec::from_iter(
                    states().zip(&clocks).map(|(state, clock)| reward(k, state) * clock.clone()),
                )
            };
            let mut sides = Vec::from_iter((0..count).map(own));
            for exit in block.exits() {
                let rate = N::rate(p, exit.entry);
                for (side, total) in sides.iter_mut().zip(&totals) {
                    side[exit.place] =
                        side[exit.place].clone() + rate.clone() * total[exit.to].clone();
                }
            }
            // A side of zeros stays exactly that.
            let mut needed =
                Vec::from_iter(sides.iter_mut().filter(|side| !side.iter().all(N::is_zero)));
            let inherited = self.inherited_error(block, &errors) + Chain::CLOCK_ERROR;
            errors[class] =
                inherited + if needed.is_empty() { 0.0 } else { block.solve(&mut needed)? };
            for (total, side) in totals.iter_mut().zip(sides) {
                states().zip(side).for_each(|(state, x)| total[state] = x);
            }
        }
        let infinite =
            Vec::from_iter((0..p.n()).map(|state| self.fate(state).outcome() != Some(HIT)));
        let worst = errors.into_iter().fold(0.0, f64::max);
        Ok(totals
            .into_iter()
            .map(|total| Vector { infinite: infinite.clone(), ..N::vector(total, worst) })
            .collect())
    }
}
