//! A Schur complement, with the pivots that had to wait.

/// The numbers of an elimination.
pub trait Arithmetic: Sync + Sized {
    type Entry: Clone + Send + Sync;
    /// What is known of the determinant of the part already eliminated.
    type State: Send + Sync;
    /// A finished minor.
    type Value: Send;

    /// The state once an index of the matrix has joined the set.
    fn enter(&self, state: &Self::State, index: usize) -> Self::State;

    /// A safe pivot in a row, among the places from `from` on.
    fn choose<'a>(&self, row: impl Iterator<Item = &'a Self::Entry>, from: usize) -> Option<usize>
    where
        Self::Entry: 'a;

    /// The part of [`update`](Self::update) that a whole row shares.
    fn factor(&self, below: &Self::Entry, pivot: &Self::Entry) -> Self::Entry;

    /// What becomes of `x` when the pivot is eliminated.
    fn update(&self, state: &Self::State, x_factor_beside_pivot: [&Self::Entry; 4]) -> Self::Entry;

    /// The one pivot that stands for a whole 2 x 2 matrix.
    fn cross(&self, state: &Self::State, a_b_c_d: [&Self::Entry; 4]) -> Self::Entry;

    /// The state once a pivot is eliminated.
    fn advance(&self, state: Self::State, pivot: &Self::Entry, negate: bool) -> Self::State;

    /// The minor of a state, or zero.
    fn value(&self, state: Option<&Self::State>) -> Self::Value;

    /// The minors of the nonempty sets of the first `free` indices, if there is a faster way.
    fn block(&self, _node: &Node<Self>, _free: usize, _push: impl FnMut(Self::Value)) -> bool {
        false
    }
}

/// What is left of a matrix once a set S of its later indices is chosen. The minor of S ∪ T, for a
/// set T of the first `free` indices, follows from the state and from the minor of this matrix on
/// T and its *forced* rows and columns.
///
/// Those stand after the free ones. They are members of S that offered no safe pivot, and wait for
/// a later member to bring one. So a zero pivot costs no accuracy, and needs no other minors.
pub struct Node<A: Arithmetic> {
    pub state: A::State,
    pub free: usize,
    side: usize,
    entries: Vec<A::Entry>,
}

impl<A: Arithmetic> Node<A> {
    /// The whole matrix, given row by row.
    pub fn root(n: usize, entries: Vec<A::Entry>, state: A::State) -> Self {
        Self { state, free: n, side: n, entries }
    }

    pub fn forced(&self) -> usize {
        self.side - self.free
    }

    #[inline]
    pub fn entry(&self, i: usize, j: usize) -> &A::Entry {
        &self.entries[i * self.side + j]
    }

    /// The node of S ∪ {index}, in which the first `free` indices stay free.
    pub fn include(&self, arithmetic: &A, index: usize, free: usize) -> Self {
        let place = |k: usize| match k.checked_sub(free) {
            None => k,
            Some(0) => index,
            Some(later) => self.free + later - 1,
        };
        let state = arithmetic.enter(&self.state, index);
        let entry = |i, j| self.entry(place(i), place(j));
        Self::reduce(arithmetic, state, free, free + 1 + self.forced(), &entry)
    }

    /// Eliminates forced rows for as long as they offer a pivot.
    fn reduce<'a>(
        arithmetic: &A,
        state: A::State,
        free: usize,
        side: usize,
        entry: &impl Fn(usize, usize) -> &'a A::Entry,
    ) -> Self
    where
        A::Entry: 'a,
    {
        let offer = |i: usize| Some((i, arithmetic.choose((0..side).map(|j| entry(i, j)), free)?));
        let Some((row, col)) = (free..side).find_map(offer) else {
            let entries = (0..side * side).map(|k| entry(k / side, k % side).clone()).collect();
            return Self { state, free, side, entries };
        };
        let (pivot, mut entries) = (entry(row, col), Vec::with_capacity((side - 1).pow(2)));
        for i in (0..side).filter(|&i| i != row) {
            let factor = arithmetic.factor(entry(i, col), pivot);
            let update =
                |j| arithmetic.update(&state, [entry(i, j), &factor, entry(row, j), pivot]);
            entries.extend((0..col).chain(col + 1..side).map(update));
        }
        let state = arithmetic.advance(state, pivot, (row + col) % 2 == 1);
        Self { state, free, side: side - 1, entries }.settled(arithmetic)
    }

    fn settled(self, arithmetic: &A) -> Self {
        if self.forced() == 0 {
            return self;
        }
        let Self { state, free, side, entries } = self;
        Self::reduce(arithmetic, state, free, side, &|i, j| &entries[i * side + j])
    }

    /// The minor of S ∪ {index}.
    #[inline]
    pub fn single(&self, arithmetic: &A, index: usize) -> A::Value {
        if self.forced() > 0 {
            let node = self.include(arithmetic, index, 0);
            return arithmetic.value((node.side == 0).then_some(&node.state));
        }
        let state = arithmetic.enter(&self.state, index);
        arithmetic.value(Some(&arithmetic.advance(state, self.entry(index, index), false)))
    }

    /// The minor of S ∪ {i, j}, for a node with nothing forced.
    #[inline]
    pub fn pair(&self, arithmetic: &A, i: usize, j: usize) -> A::Value {
        let corners = [self.entry(i, i), self.entry(i, j), self.entry(j, i), self.entry(j, j)];
        let state = arithmetic.enter(&arithmetic.enter(&self.state, i), j);
        arithmetic.value(Some(&arithmetic.advance(
            state,
            &arithmetic.cross(&self.state, corners),
            false,
        )))
    }
}
