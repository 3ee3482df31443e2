//! A chain, its classes, and the questions about it.

use std::sync::{Arc, OnceLock};

use matrix_kit::engine::graph::{Partition, period};
use matrix_kit::engine::memory::filled;
use matrix_kit::engine::num::Wide;
use matrix_kit::engine::parallel;
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::engine::sparse::{Side, SparseMatrix};
use matrix_kit::engine::verified::ROUNDING;
use matrix_kit::{Control, Error, Exact, Rational, Result};
use ndarray::ArrayRef2;

use crate::arithmetic::{Block, Bounded, Number, sum};
use crate::passage::Passage;
use crate::row_sums::kind_of;
use crate::transient::{Evolution, Followed};
use crate::vector::Entries;
use crate::{AtTime, Options, Vector};

/// What the matrix of a chain holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Probabilities, in rows that sum to 1. Time is counted in steps.
    Transition,
    /// Rates, in rows that sum to 0. Time is continuous.
    Generator,
}

/// A largest set of states that all lead to one another.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Class {
    members: Vec<usize>,
    is_closed: bool,
    period: usize,
}

impl Class {
    /// Its states, in order.
    pub fn members(&self) -> &[usize] {
        &self.members
    }

    /// Whether the chain never leaves it.
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    /// The greatest common divisor of the lengths of its cycles, if it has any. In continuous time it is 1.
    pub fn period(&self) -> Option<usize> {
        (self.period > 0).then_some(self.period)
    }
}

/// The first visit to a set of states, from each state.
#[derive(Clone, Debug, PartialEq)]
pub struct Hitting {
    pub(crate) probability: Vector,
    pub(crate) time: Vector,
}

impl Hitting {
    /// The probability of ever being in the set.
    pub fn probability(&self) -> &Vector {
        &self.probability
    }

    /// The mean time until then. It is 0 in the set, and infinite where the probability is below 1.
    pub fn time(&self) -> &Vector {
        &self.time
    }
}

/// A finite Markov chain. Its entries off the diagonal are the data, and the diagonal follows from them.
#[derive(Debug)]
pub struct Chain {
    /// Row i has the transitions out of state i.
    pub(crate) p: Arc<SparseMatrix>,
    kind: Kind,
    partition: Partition,
    /// The numbers of the classes in the partition, in the order of their least members.
    order: Vec<u32>,
    is_closed: Vec<bool>,
    generator: OnceLock<SparseMatrix>,
    options: Options,
}

/// The chain with this transition matrix or generator. Row i holds the transitions out of state i.
///
/// ```
/// use markov_gth::{analyse, ndarray::array};
///
/// // A gambler stops with no coin, or with two.
/// let chain = analyse(&array![[1.0, 0.0, 0.0], [0.75, 0.0, 0.25], [0.0, 0.0, 1.0]])?;
/// assert_eq!(chain.classes().filter(|class| class.is_closed()).count(), 2);
/// assert_eq!(chain.absorption()?[1].to_doubles()?, [0.0, 0.25, 1.0]);
/// # Ok::<(), markov_gth::Error>(())
/// ```
///
/// # Errors
/// [`Error::Sum`] for a row whose sum rounding does not explain, [`Error::Entry`] for a negative
/// probability or rate, [`Error::NotSquare`] or [`Error::NotFinite`].
pub fn analyse<T: Exact>(a: &ArrayRef2<T>) -> Result<Chain> {
    analyse_with(a, &Options::new())
}

/// [`analyse`] with choices. It has those errors, and those of the control.
///
/// ```
/// use markov_gth::{Options, analyse_with, ndarray::array};
///
/// let counts = array![[8, 2], [1, 3]];
/// let chain = analyse_with(&counts, &Options::new().with_normalize(true).with_exact(true))?;
/// assert_eq!(chain.stationary()?.exact(0).unwrap().to_string(), "5/9");
/// # Ok::<(), markov_gth::Error>(())
/// ```
pub fn analyse_with<T: Exact>(a: &ArrayRef2<T>, options: &Options) -> Result<Chain> {
    Chain::new(&Arc::new(SparseMatrix::from_dense(a, &options.control)?), options)
}

/// [`analyse_with`] for n states and the entries `(row, column, value)`, in any order. Entries in one
/// place are added exactly. One outside the matrix is [`Error::Index`].
///
/// ```
/// use markov_gth::{Options, analyse_sparse};
///
/// let rates = [(0, 1, 2), (0, 0, -2), (1, 0, 6), (1, 1, -6)];
/// let chain = analyse_sparse(2, rates, &Options::new())?;
/// assert_eq!(chain.hitting(&[1])?.time().to_doubles()?, [0.5, 0.0]);
/// # Ok::<(), markov_gth::Error>(())
/// ```
pub fn analyse_sparse<T: Exact + Send + 'static>(
    n: usize,
    entries: impl IntoIterator<Item = (usize, usize, T)>,
    options: &Options,
) -> Result<Chain> {
    Chain::new(&Arc::new(SparseMatrix::new(n, entries, &options.control)?), options)
}

/// The methods have the errors of the control, and [`Error::NotConverged`] for a class that is too
/// large to eliminate and too slow to iterate.
impl Chain {
    /// The chain of a matrix as it was given.
    #[doc(hidden)]
    pub fn new(given: &Arc<SparseMatrix>, options: &Options) -> Result<Self> {
        if !(0.0..1.0).contains(&options.rounding) {
            return Err(Error::Argument { name: "the rounding", expected: "from 0 to below 1" });
        }
        let p = if options.columns { Arc::new(given.transposed()) } else { Arc::clone(given) };
        let (kind, partition) = parallel::join(|| kind_of(&p, options), || Partition::new(&p));
        let mut is_closed = vec![true; partition.count()];
        if partition.count() > 1 {
            p.for_each_arc(|i, j, _| {
                is_closed[partition.class_of(i)] &= partition.class_of(i) == partition.class_of(j);
            });
        }
        let order = partition.of.iter().filter(|[_, place]| *place == 0).map(|of| of[0]).collect();
        let (generator, options) = (OnceLock::new(), options.clone());
        Ok(Self { p, kind: kind?, partition, order, is_closed, generator, options })
    }

    /// The number of states.
    pub fn n(&self) -> usize {
        self.p.n()
    }

    /// What its matrix holds.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The classes, in the order of their least members.
    pub fn classes(&self) -> impl ExactSizeIterator<Item = Class> {
        self.order.iter().map(|&class| {
            let class = class as usize;
            let members = Vec::from_iter(self.partition.members(class).iter().map(|&i| i as usize));
            let is_closed = self.is_closed[class];
            let has_loop = members.iter().any(|&i| self.p.find(i, i).is_some());
            let period = match members.len() {
                _ if self.kind == Kind::Generator || has_loop => 1,
                1 => usize::from(is_closed),
                _ => period(&self.partition.block(&self.p, class)),
            };
            Class { members, is_closed, period }
        })
    }

    /// The stationary distributions, all in one vector. Each closed class has its own distribution on
    /// its members, and all other states have zero.
    ///
    /// ```
    /// use markov_gth::ndarray::array;
    ///
    /// let chain = markov_gth::analyse(&array![[0.75, 0.25], [0.75, 0.25]])?;
    /// assert!((chain.stationary()?.to_doubles()?[0] - 0.75).abs() < 1e-14);
    /// # Ok::<(), markov_gth::Error>(())
    /// ```
    pub fn stationary(&self) -> Result<Vector> {
        if self.options.exact {
            self.stationary_in::<Rational>()
        } else {
            self.stationary_in::<Wide>()
        }
    }

    /// For each closed class, in the order of [`classes`](Self::classes), the probability of ending
    /// there from each state.
    ///
    /// ```
    /// use markov_gth::ndarray::array;
    ///
    /// // A fair walk on three states, which stops at either end.
    /// let chain = markov_gth::analyse(&array![[1.0, 0.0, 0.0], [0.5, 0.0, 0.5], [0.0, 0.0, 1.0]])?;
    /// assert!((chain.absorption()?[0].to_doubles()?[1] - 0.5).abs() < 1e-14);
    /// # Ok::<(), markov_gth::Error>(())
    /// ```
    pub fn absorption(&self) -> Result<Vec<Vector>> {
        let closed = Vec::from_iter(self.closed_classes());
        let passage = Passage::to_classes(self, &self.partition, &closed);
        if self.options.exact {
            passage.probabilities::<Rational>(closed.len())
        } else {
            passage.probabilities::<Wide>(closed.len())
        }
    }

    /// The first visit to any of these states. One that does not exist is [`Error::Index`].
    ///
    /// ```
    /// use markov_gth::ndarray::array;
    ///
    /// // A fair walk on three states, which stops at either end.
    /// let chain = markov_gth::analyse(&array![[1.0, 0.0, 0.0], [0.5, 0.0, 0.5], [0.0, 0.0, 1.0]])?;
    /// assert!((chain.hitting(&[0, 2])?.time().to_doubles()?[1] - 1.0).abs() < 1e-14);
    /// # Ok::<(), markov_gth::Error>(())
    /// ```
    pub fn hitting(&self, targets: &[usize]) -> Result<Hitting> {
        self.hitting_avoiding(targets, &[])
    }

    /// The same, where a visit counts only if it comes before any to the avoided states. Its probability is the
    /// committor. A state in both lists is [`Error::Argument`].
    pub fn hitting_avoiding(&self, targets: &[usize], avoided: &[usize]) -> Result<Hitting> {
        self.with_passage(targets, avoided, |passage| match self.options.exact {
            true => passage.hitting::<Rational>(),
            false => passage.hitting::<Wide>(),
        })
    }

    /// For each closed class, in the order of [`classes`](Self::classes), the long-run mean of a reward per step or
    /// unit of time. It takes what [`stationary`](Self::stationary) gave, and a nonnegative reward for each state.
    ///
    /// ```
    /// let chain = markov_gth::analyse(&markov_gth::ndarray::array![[0.75, 0.25], [0.75, 0.25]])?;
    /// let mean = chain.mean_reward(&chain.stationary()?, &[0, 8])?;
    /// assert!((mean.to_doubles()?[0] - 2.0).abs() < 1e-13);
    /// # Ok::<(), markov_gth::Error>(())
    /// ```
    pub fn mean_reward<T: Exact>(&self, stationary: &Vector, rewards: &[T]) -> Result<Vector> {
        self.mean_of(stationary, &self.checked_rewards(&mut rewards.iter().map(Exact::to_exact))?)
    }

    /// From each state, the mean total of such a reward until the first visit to a target. It is infinite where the
    /// [time](Hitting::time) is.
    pub fn reward_until<T: Exact>(&self, targets: &[usize], rewards: &[T]) -> Result<Vector> {
        let rewards = self.checked_rewards(&mut rewards.iter().map(Exact::to_exact))?;
        Ok(self.rewards_until(targets, &[], &[rewards])?.remove(0))
    }

    /// The same for several rewards, which must be nonnegative, and with avoided states.
    #[doc(hidden)]
    pub fn rewards_until(
        &self,
        targets: &[usize],
        avoided: &[usize],
        rewards: &[Vec<Rational>],
    ) -> Result<Vec<Vector>> {
        self.with_passage(targets, avoided, |passage| match self.options.exact {
            true => passage.rewards::<Rational>(rewards),
            false => passage.rewards::<Wide>(rewards),
        })
    }

    /// The distribution at a time, or after a whole number of steps, from one state. It is always in doubles.
    ///
    /// ```
    /// let chain = markov_gth::analyse(&markov_gth::ndarray::array![[-1, 1], [0, 0]])?;
    /// let found = chain.distribution_at(0, &2)?;
    /// assert!((found.values()[0] - (-2f64).exp()).abs() <= found.error());
    /// # Ok::<(), markov_gth::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Argument`] for a time that would take more than about a quarter of an hour.
    pub fn distribution_at(&self, start: usize, time: &impl Exact) -> Result<AtTime> {
        self.flags(&[start])?;
        Evolution::new(self, Followed::DistributionFrom(start), time.to_exact())?.run()
    }

    /// From each state, the probability of a visit to a target by such a time, and before any to an avoided state.
    pub fn hit_by(
        &self,
        targets: &[usize],
        avoided: &[usize],
        time: &impl Exact,
    ) -> Result<AtTime> {
        let [is_target, is_stopped] = &self.stops(targets, avoided)?;
        Evolution::new(self, Followed::Hit { is_target, is_stopped }, time.to_exact())?.run()
    }

    /// About the number of steps that it takes to reach a time.
    #[doc(hidden)]
    pub fn steps_until(&self, time: &Rational) -> Result<f64> {
        Ok(Evolution::new(self, Followed::DistributionFrom(0), Some(time.clone()))?.mean_steps())
    }

    fn flags(&self, states: &[usize]) -> Result<Vec<bool>> {
        let mut flags = vec![false; self.n()];
        for &index in states {
            *flags.get_mut(index).ok_or(Error::Index { index, len: self.n() })? = true;
        }
        Ok(flags)
    }

    /// Whether each state is a target, and whether it is that or is avoided.
    fn stops(&self, targets: &[usize], avoided: &[usize]) -> Result<[Vec<bool>; 2]> {
        let (is_target, is_stopped) =
            (self.flags(targets)?, self.flags(&[targets, avoided].concat())?);
        if avoided.iter().any(|&state| is_target[state]) {
            return Err(Error::Argument {
                name: "an avoided state",
                expected: "outside the set that is to be hit",
            });
        }
        Ok([is_target, is_stopped])
    }

    fn with_passage<T>(
        &self,
        targets: &[usize],
        avoided: &[usize],
        work: impl FnOnce(Passage) -> Result<T>,
    ) -> Result<T> {
        let [is_target, is_stopped] = self.stops(targets, avoided)?;
        let partition = Partition::stopped_at(&self.p, &is_stopped);
        work(Passage::to_states(self, &partition, &is_target, &is_stopped))
    }

    /// One nonnegative number for each state.
    #[doc(hidden)]
    pub fn checked_rewards(
        &self,
        rewards: &mut dyn Iterator<Item = Option<Rational>>,
    ) -> Result<Vec<Rational>> {
        let rewards = Option::<Vec<_>>::from_iter(rewards.map(|x| x.filter(|x| x.sign().is_ge())));
        match rewards
            .ok_or(Error::Argument { name: "each reward", expected: "finite, and not negative" })?
        {
            rewards if rewards.len() == self.n() => Ok(rewards),
            rewards => {
                Err(Error::Size { what: "rewards", expected: self.n(), found: rewards.len() })
            }
        }
    }

    fn mean_of(&self, stationary: &Vector, rewards: &[Rational]) -> Result<Vector> {
        fn means<N: Number>(
            chain: &Chain,
            weights: &[N],
            rewards: &[Rational],
            error: f64,
        ) -> Vector {
            let term =
                |&state: &u32| weights[state as usize].clone() * N::of(&rewards[state as usize]);
            let mean = |class: usize| {
                sum(&Vec::from_iter(chain.partition.members(class).iter().map(term)))
            };
            // A term has four roundings, and the sum one for each halving.
            let roundings = f64::from(chain.n().max(1).ilog2() + 5);
            N::vector(chain.closed_classes().map(mean).collect(), error + roundings * ROUNDING)
        }
        match &stationary.entries {
            _ if stationary.states() != self.n() => {
                Err(Error::Size { what: "weights", expected: self.n(), found: stationary.states() })
            }
            Entries::Exact(weights) => Ok(means(self, weights, rewards, 0.0)),
            Entries::Rounded(weights) => Ok(means(self, weights, rewards, stationary.error())),
        }
    }

    /// Calls `visit(from, to, probability or rate)` for each transition between two states.
    #[doc(hidden)]
    pub fn for_each_transition(&self, mut visit: impl FnMut(usize, usize, f64)) {
        let clocks = Vec::from_iter((0..self.n()).map(|i| self.clock::<Wide>(i).to_f64()));
        self.p.for_each_arc(|i, j, entry| visit(i, j, self.p.weights[entry] / clocks[i]));
    }

    fn closed_classes(&self) -> impl Iterator<Item = usize> {
        self.order.iter().map(|&class| class as usize).filter(|&class| self.is_closed[class])
    }

    fn stationary_in<N: Number>(&self) -> Result<Vector> {
        self.control().afford("the distributions", (self.n() * size_of::<N>()) as u128)?;
        let (mut weights, mut worst) = (filled(N::zero(), self.n()), 0f64);
        for class in self.closed_classes() {
            let members = self.partition.members(class);
            if let [state] = *members {
                weights[state as usize] = N::one();
                continue;
            }
            let Bounded { mut values, error } =
                N::stationary(&Block { chain: self, partition: &self.partition, class })?;
            let states = values.par_iter_mut().zip(members).with_min_len(256).shared();
            states.for_each(|(x, &state)| *x = x.clone() * self.clock(state as usize));
            let scale = N::one() / sum(&values);
            for (x, &state) in values.into_iter().zip(members) {
                weights[state as usize] = (x * scale.clone()).at_most_one();
            }
            // The sum has the error of its terms, and a rounding for each halving of them.
            let roundings = f64::from(members.len().ilog2() + 5);
            worst = worst.max(2.0 * (error + Self::CLOCK_ERROR) + roundings * ROUNDING);
        }
        Ok(N::vector(weights, worst))
    }

    /// The relative error of a clock, and of one operation with it.
    pub(crate) const CLOCK_ERROR: f64 = 6.0 * ROUNDING;

    /// What a row is to be divided by. It multiplies the time spent in the state instead, so the
    /// entries stay as they were given.
    pub(crate) fn clock<N: Number>(&self, state: usize) -> N {
        if self.options.normalize {
            return N::total(&self.p, self.p.row(state));
        } else if self.kind == Kind::Generator {
            return N::one();
        }
        // Rounded probabilities of leaving may add up to more than 1, which no diagonal makes up for.
        let leaving = || self.p.arcs(state).filter(|&(to, _)| to != state).map(|(_, entry)| entry);
        let rough: f64 = leaving().map(|entry| self.p.weights[entry]).sum();
        let slack = (self.p.row(state).len() + 4) as f64 * ROUNDING;
        if rough + 2.0 * slack < 1.0 {
            return N::one();
        }
        let total = N::total(&self.p, leaving());
        // The greater of the total and 1.
        total.clone() / total.at_most_one()
    }

    /// The matrix with the diagonal that makes each row sum to exactly zero.
    pub(crate) fn generator(&self) -> &SparseMatrix {
        self.generator.get_or_init(|| self.p.generator(Side::Rows))
    }

    pub(crate) fn control(&self) -> &Control {
        &self.options.control
    }
}
