//! Where minors go.

/// Takes values in order. It can be split, for two threads, and joined again.
pub(crate) trait Sink<T>: Send + Sized {
    fn push(&mut self, value: T);

    /// The sinks for the next `len` values, and for those after them.
    fn split(self, len: u64) -> (Self, Self);

    fn join(self, later: Self) -> Self;
}

/// The rest of a table, and how a value is converted for it.
pub(super) struct Places<'a, U, F>(pub(super) std::slice::IterMut<'a, U>, pub(super) &'a F);

impl<T, U: Send, F: Fn(T) -> U + Sync> Sink<T> for Places<'_, U, F> {
    #[inline]
    fn push(&mut self, value: T) {
        *self.0.next().expect("the table has a place for each minor") = self.1(value);
    }

    fn split(self, len: u64) -> (Self, Self) {
        let (first, rest) = self.0.into_slice().split_at_mut(len as usize);
        (Self(first.iter_mut(), self.1), Self(rest.iter_mut(), self.1))
    }

    fn join(self, later: Self) -> Self {
        later
    }
}

/// A fold over a full table, in which the place of a minor spells its set.
pub(super) struct Fold<'a, S, I, V, M> {
    pub(super) state: S,
    /// The set of the last minor.
    pub(super) set: u64,
    pub(super) steps: &'a (I, V, M),
}

impl<T, S: Send, I, V, M> Sink<T> for Fold<'_, S, I, V, M>
where
    I: Fn() -> S + Sync,
    V: Fn(&mut S, u64, T) + Sync,
    M: Fn(S, S) -> S + Sync,
{
    #[inline]
    fn push(&mut self, value: T) {
        self.set += 1;
        self.steps.1(&mut self.state, self.set, value);
    }

    fn split(self, len: u64) -> (Self, Self) {
        let later = Self { state: self.steps.0(), set: self.set + len, steps: self.steps };
        (self, later)
    }

    fn join(self, later: Self) -> Self {
        Self { state: self.steps.2(self.state, later.state), ..later }
    }
}
