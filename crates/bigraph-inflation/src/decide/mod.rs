//! The default test, one component at a time.
//!
//! The vertices of a non-negative connected form are roots of a finite root system, modulo the radical.
//! If that is of type A, B, C or D, [`embed`] finds the roots. Otherwise it has rank at most 8, and
//! [`extend`] finds its diagram by inflations.

mod coordinates;
mod embed;
mod extend;
mod frame;
mod lattice;
mod vertex;

use matrix_kit::{Control, Exact, Rational, Result};

use crate::Diagram;
use crate::column::Column;
use crate::form::{flip, ones};

pub(crate) use coordinates::Embeddable;
use embed::Embedding;
use extend::{Extension, Progress};
pub(crate) use frame::Frame;
use vertex::{UNIT, Vertex};

/// What was found for a component.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Finding {
    Embedded(Diagram),
    Extended(Diagram),
    /// A few vertices already span an indefinite form.
    SmallObstacle,
    /// The vertex after the longest embedding is too long for its products with the others.
    LargeObstacle,
}

/// Why a component is indefinite.
pub(crate) enum Obstacle {
    Vertices(Vec<usize>),
    Vector(Column),
}

impl Finding {
    pub(crate) fn diagram(self) -> Option<Diagram> {
        match self {
            Self::Embedded(diagram) | Self::Extended(diagram) => Some(diagram),
            Self::SmallObstacle | Self::LargeObstacle => None,
        }
    }
}

/// The state of the test, which is about the current component.
#[derive(Debug, Default)]
pub(crate) struct Decider<F: Embeddable> {
    unseen: Vec<u64>,
    /// The words before this one are empty.
    first_word: usize,
    /// Each is joined to an earlier one.
    pub(crate) members: Vec<usize>,
    /// Vertices that are multiples of others modulo the radical: each, the other, and the factor.
    multiples: Vec<(usize, usize, i8)>,
    /// The rest, each joined to an earlier one.
    order: Vec<Vertex>,
    obstacle: Vec<usize>,
    embedding: Embedding<F>,
    extension: Extension,
}

impl<F: Embeddable> Decider<F> {
    pub(crate) fn start(&mut self, form: &F) {
        self.unseen.clear();
        self.unseen.resize(form.n().div_ceil(64), 0);
        self.first_word = 0;
        (0..form.n()).for_each(|v| flip(&mut self.unseen, v));
        self.embedding.start(form);
    }

    /// Moves to the next component, if there is one.
    pub(crate) fn advance(&mut self, form: &F) -> bool {
        self.members.clear();
        let first = ones(self.unseen[self.first_word..].iter().copied())
            .next()
            .map(|bit| 64 * self.first_word + bit);
        self.first_word = first.map_or(self.first_word, |first| first / 64);
        self.members.extend(first);
        self.members.iter().for_each(|&first| flip(&mut self.unseen, first));
        let mut next = 0;
        while let Some(&v) = self.members.get(next) {
            form.take_neighbours(v, &mut self.unseen, &mut self.members);
            next += 1;
        }
        next > 0
    }

    pub(crate) fn decide(&mut self, form: &F, control: &Control) -> Result<Finding> {
        self.extension.inflations = 0;
        self.obstacle.clear();
        let wild = |v: &usize| form.wild().binary_search_by_key(v, |pair| pair[0]).ok();
        if let Some(k) = self.members.iter().find_map(wild) {
            self.obstacle.extend(form.wild()[k]);
            return Ok(Finding::SmallObstacle);
        } else if !self.drop_multiples(form) {
            return Ok(Finding::SmallObstacle);
        } else if self.embedding.find(form, &self.order, control)? {
            return Ok(Finding::Embedded(self.embedding.lattice.diagram()));
        }
        Ok(match self.extension.run(form, &self.order) {
            Progress::Done(diagram) => Finding::Extended(diagram),
            Progress::Indefinite(count) => {
                self.obstacle.extend(self.order[..count].iter().map(|vertex| vertex.index));
                Finding::SmallObstacle
            }
            Progress::Classical => Finding::LargeObstacle,
        })
    }

    /// Keeps the shortest of each set of parallel vertices, where the first of them stood. Fails if
    /// a third vertex tells two of them apart.
    fn drop_multiples(&mut self, form: &F) -> bool {
        self.multiples.clear();
        self.order.clear();
        let mut taken = std::collections::HashSet::new();
        for &v in &self.members {
            let shortest = form.parallel_to(v).map(|u| (u, (form.norms().get(u), u)));
            let Some((u, key)) = shortest.min_by_key(|candidate| candidate.1) else {
                self.order.push(Vertex { index: v, norm: UNIT });
                continue;
            };
            let kept = if key < (form.norms().get(v), v) { u } else { v };
            if taken.insert(kept) {
                self.order.push(Vertex { index: kept, norm: UNIT });
            }
            if kept == v {
                continue;
            }
            let sign = form.sign(v, u);
            if let Some(third) = form.telling_apart(u, v) {
                self.obstacle.extend([u, v, third]);
                return false;
            }
            self.multiples.push((v, u, if key.0 == form.norms().get(v) { sign } else { 2 * sign }));
        }
        if let Some(first) = form.norms().get(self.order[0].index) {
            let unit = Rational::from(UNIT) / first;
            let norm =
                |v: usize| (&form.norms()[v] * &unit).to_small().filter(|&norm| norm <= 12 * UNIT);
            self.order.iter_mut().for_each(|vertex| vertex.norm = norm(vertex.index).unwrap_or(0));
        }
        true
    }

    /// The inflations that the last decision made.
    pub(crate) fn inflations(&self) -> usize {
        self.extension.inflations
    }

    /// The new basis of a non-negative component, or what makes it indefinite.
    pub(crate) fn evidence(&self, form: &F, finding: Finding) -> Result<Frame, Obstacle> {
        let multiples =
            self.multiples.iter().map(|&(v, u, factor)| vec![(v, 1.into()), (u, (-factor).into())]);
        match finding {
            Finding::Embedded(_) => {
                Ok(Frame::Embedded(self.embedding.lattice.clone(), multiples.collect()))
            }
            Finding::Extended(_) => {
                Ok(Frame::Listed(self.extension.columns(&self.order).chain(multiples).collect()))
            }
            Finding::SmallObstacle => Err(Obstacle::Vertices(self.obstacle.clone())),
            Finding::LargeObstacle => {
                Err(Obstacle::Vector(self.embedding.longest.negative_vector(form, &self.order)))
            }
        }
    }
}
