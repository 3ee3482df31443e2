//! Dynkin diagrams, and how to recognise one.

use std::fmt;

use ndarray::Array2;

/// The family of a Dynkin diagram.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Letter {
    /// A path.
    A,
    /// A path whose last root is short: that row of its Cartan matrix holds the −2.
    B,
    /// A path whose last root is long: that column of its Cartan matrix holds the −2.
    C,
    /// A path that ends in a fork.
    D,
    /// E6, E7 or E8.
    E,
    /// F4.
    F,
    /// G2.
    G,
}

/// A connected Dynkin diagram, with its vertices in Bourbaki's order. It prints as `D4`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Diagram {
    pub(crate) letter: Letter,
    pub(crate) rank: usize,
}

impl Diagram {
    /// The diagram, if there is one. Each has one name, so B starts at rank 2, C at 3 and D at 4.
    pub fn new(letter: Letter, rank: usize) -> Option<Self> {
        let ranks = match letter {
            Letter::A => 1..=usize::MAX,
            Letter::B => 2..=usize::MAX,
            Letter::C => 3..=usize::MAX,
            Letter::D => 4..=usize::MAX,
            Letter::E => 6..=8,
            Letter::F => 4..=4,
            Letter::G => 2..=2,
        };
        ranks.contains(&rank).then_some(Self { letter, rank })
    }

    /// Its family.
    pub fn letter(self) -> Letter {
        self.letter
    }

    /// The number of its vertices.
    pub fn rank(self) -> usize {
        self.rank
    }

    /// The number of its positive roots.
    pub(crate) fn root_count(self) -> u128 {
        let n = self.rank as u128;
        match self.letter {
            Letter::A => n * (n + 1) / 2,
            Letter::B | Letter::C => n * n,
            Letter::D => n * (n - 1),
            Letter::E => [36, 63, 120][self.rank - 6],
            Letter::F => 24,
            Letter::G => 6,
        }
    }

    /// The one earlier neighbour of a vertex. In type E, vertex 1 has a later one instead.
    pub(crate) fn parent(self, v: usize) -> usize {
        match (self.letter, v) {
            (Letter::E, 1) => 3,
            (Letter::E, 2) => 0,
            (Letter::D, _) if v + 1 == self.rank => v - 2,
            _ => v - 1,
        }
    }

    /// An entry of its Cartan matrix.
    pub(crate) fn entry(self, i: usize, j: usize) -> i64 {
        let last = self.rank - 1;
        match (self.letter, i, j) {
            _ if i == j => 2,
            _ if !(i > 0 && self.parent(i) == j || j > 0 && self.parent(j) == i) => 0,
            (Letter::B, ..) if i == last => -2,
            (Letter::C, ..) if j == last => -2,
            (Letter::F, 2, 1) => -2,
            (Letter::G, 0, 1) => -3,
            _ => -1,
        }
    }

    /// Its Cartan matrix, with the entries `2 (α_i, α_j) / (α_i, α_i)`.
    ///
    /// # Errors
    /// [`Error::TooLarge`](crate::Error::TooLarge).
    pub fn cartan_matrix(self) -> crate::Result<Array2<i64>> {
        crate::matrices::afford_square(self.rank, 8, &crate::Control::new())?;
        Ok(Array2::from_shape_fn((self.rank, self.rank), |(i, j)| self.entry(i, j)))
    }

    /// The diagram with this Cartan matrix, and the vertices in its order (Proposition 5.4(c)).
    pub(crate) fn recognise(
        n: usize,
        cartan: impl Fn(usize, usize) -> i64,
    ) -> Option<(Self, Vec<usize>)> {
        let cartan = &cartan;
        let neighbours = |v: usize| (0..n).filter(move |&w| w != v && cartan(v, w) != 0);
        let arm = |mut before: usize, first: usize| {
            let step = |&v: &usize| {
                let previous = std::mem::replace(&mut before, v);
                neighbours(v).find(|&w| w != previous)
            };
            std::iter::successors(Some(first), step).take(n).collect::<Vec<_>>()
        };
        let named = |letters: &[Letter], order: Vec<usize>| {
            let fits = |diagram: &Self| {
                let row =
                    |i: usize| (0..n).all(|j| diagram.entry(i, j) == cartan(order[i], order[j]));
                order.len() == n && (0..n).all(row)
            };
            Some((letters.iter().filter_map(|&letter| Self::new(letter, n)).find(fits)?, order))
        };
        let Some(centre) = (0..n).find(|&v| neighbours(v).count() > 2) else {
            let end = (0..n).find(|&v| neighbours(v).count() < 2)?;
            let (path, letters) =
                (arm(end, end), [Letter::A, Letter::B, Letter::C, Letter::F, Letter::G]);
            let reversed = path.iter().rev().copied().collect();
            return named(&letters, path).or_else(|| named(&letters, reversed));
        };
        let mut arms: Vec<_> = neighbours(centre).take(4).map(|first| arm(centre, first)).collect();
        arms.sort_by_key(Vec::len);
        let [short, middle, long] = &arms[..] else { return None };
        match (&short[..], &middle[..]) {
            (&[x], &[y]) => {
                named(&[Letter::D], long.iter().rev().copied().chain([centre, x, y]).collect())
            }
            (&[x], &[y, z]) => named(&[Letter::E], [&[z, x, y, centre], &long[..]].concat()),
            _ => None,
        }
    }
}

impl fmt::Display for Diagram {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", char::from(b'A' + self.letter as u8), self.rank)
    }
}

/// The diagrams of the components of a form, by letter and then by rank. It prints as `A2+A10+D4`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DynkinType(Vec<Diagram>);

impl DynkinType {
    /// The diagrams, in order.
    pub fn diagrams(&self) -> &[Diagram] {
        &self.0
    }

    /// The sum of their ranks.
    pub fn rank(&self) -> usize {
        self.0.iter().fold(0, |sum, diagram| sum.saturating_add(diagram.rank))
    }
}

impl FromIterator<Diagram> for DynkinType {
    fn from_iter<I: IntoIterator<Item = Diagram>>(diagrams: I) -> Self {
        let mut diagrams = Vec::from_iter(diagrams);
        diagrams.sort_unstable();
        Self(diagrams)
    }
}

impl fmt::Display for DynkinType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let term = |(k, diagram)| write!(f, "{}{diagram}", if k > 0 { "+" } else { "" });
        self.0.iter().enumerate().try_for_each(term)
    }
}
