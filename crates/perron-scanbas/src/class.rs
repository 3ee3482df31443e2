//! One class of an analysed matrix.

use crate::Perron;

/// A class: a largest set of vertices that all have access to one another.
#[derive(Clone, Copy, Debug)]
pub struct Class<'a> {
    pub(crate) perron: &'a Perron,
    pub(crate) number: usize,
}

impl<'a> Class<'a> {
    /// Its vertices, in order.
    pub fn members(&self) -> impl ExactSizeIterator<Item = usize> + use<'a> {
        self.perron.form.classes.members(self.number).iter().map(|&i| i as usize)
    }

    /// Its own Perron root.
    pub fn root(&self) -> f64 {
        let [low, high] = self.root_bounds();
        if self.is_basic() && (self.perron.is_exact() || self.perron.form.sums.is_some()) {
            self.perron.root()
        } else if self.perron.form.sums.is_some() {
            low.midpoint(high).min(self.perron.root())
        } else {
            low.midpoint(high)
        }
    }

    /// Doubles that are proved to enclose its root.
    pub fn root_bounds(&self) -> [f64; 2] {
        self.perron.roots[self.number].bounds
    }

    /// Whether its root is that of the whole matrix. The paper calls it singular.
    pub fn is_basic(&self) -> bool {
        self.perron.form.basic[self.number]
    }

    /// The most basic classes on a path that ends here.
    pub fn level(&self) -> usize {
        self.perron.levels[self.number] as usize
    }

    /// The gcd of the lengths of its cycles, if it has any.
    pub fn period(&self) -> Option<usize> {
        Some(self.perron.roots[self.number].period as usize).filter(|&period| period > 0)
    }
}
