//! The minors on a stack of rows, each expanded along its last row when it is first needed.

use std::sync::Mutex;

use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Integer, Result};
use rustc_hash::FxHashMap;

use super::sum::{Factor, Fields, Key, Product, Sparse, sum};
use crate::table::{Entry, Table, Term};

/// The minors that are known on the rows up to one, by their columns.
struct Level<K> {
    row: usize,
    known: FxHashMap<Vec<usize>, Sparse<K>>,
}

pub(super) struct Minors<'a, K> {
    /// The positive and the negative part of each entry, where it has those.
    entries: Vec<Vec<Vec<Factor<K>>>>,
    fields: &'a Fields,
    one: Sparse<K>,
    levels: Vec<Level<K>>,
    /// Arrays of zeros that no thread is using.
    spare: Mutex<Vec<Vec<u64>>>,
    control: &'a Control,
}

fn without(cols: &[usize], place: usize) -> Vec<usize> {
    [&cols[..place], &cols[place + 1..]].concat()
}

impl<'a, K: Key> Minors<'a, K> {
    pub(super) fn new(table: &Table, fields: &'a Fields, control: &'a Control) -> Self {
        let key = |term: &Term| {
            let placed = term
                .exponents
                .iter()
                .zip(&fields.0)
                .map(|(&x, &(first, _))| &Integer::from(x) << first);
            K::of(placed.sum())
        };
        let parts = |entry: &Entry| {
            let terms = Vec::from_iter(entry.iter().map(|term| (key(term), &term.coefficient)));
            [false, true]
                .into_iter()
                .filter_map(|is_negative| Factor::new(&terms, is_negative, fields))
                .collect()
        };
        let entries = table.rows.iter().map(|row| row.iter().map(parts).collect()).collect();
        Self {
            entries,
            fields,
            one: Sparse::one(fields),
            levels: Vec::new(),
            spare: Mutex::default(),
            control,
        }
    }

    pub(super) fn push(&mut self, row: usize) {
        self.levels.push(Level { row, known: FxHashMap::default() });
    }

    pub(super) fn pop(&mut self) {
        self.levels.pop();
    }

    /// Drops the minors on all the rows, where no larger one will need them.
    pub(super) fn forget_largest(&mut self) {
        self.levels.last_mut().into_iter().for_each(|level| level.known.clear());
    }

    /// The minor in these columns and as many of the first rows. It must have been computed.
    pub(super) fn get(&self, cols: &[usize]) -> &Sparse<K> {
        cols.len().checked_sub(1).map_or(&self.one, |level| &self.levels[level].known[cols])
    }

    /// Computes the minors on all the rows in these columns, and the smaller ones that they need.
    pub(super) fn compute(&mut self, sets: &[Vec<usize>]) -> Result<()> {
        let mut wanted = vec![sets.to_vec()];
        for pair in self.levels.windows(2).rev() {
            let (entries, mut smaller) = (&self.entries[pair[1].row], Vec::new());
            let larger = wanted.last().expect("it starts with one list");
            self.control.afford(
                "the minors",
                larger.len() as u128
                    * (8 * self.levels.len() as u128 + 200)
                    * self.levels.len() as u128,
            )?;
            for cols in larger {
                self.control.check()?;
                let places = (0..cols.len()).filter(|&place| !entries[cols[place]].is_empty());
                smaller.extend(
                    places
                        .map(|place| without(cols, place))
                        .filter(|cols| !pair[0].known.contains_key(cols)),
                );
            }
            smaller.sort_unstable();
            smaller.dedup();
            wanted.push(smaller);
        }
        for (level, sets) in wanted.into_iter().rev().enumerate() {
            let found: Vec<Sparse<K>> = sets
                .par_iter()
                .with_max_len(1)
                .shared()
                .map(|cols| self.expand(cols))
                .collect::<Result<_>>()?;
            self.levels[level].known.extend(sets.into_iter().zip(found));
        }
        Ok(())
    }

    fn expand(&self, cols: &[usize]) -> Result<Sparse<K>> {
        let (entries, mut products) =
            (&self.entries[self.levels[cols.len() - 1].row], Vec::<Product<K>>::new());
        for (place, &col) in cols.iter().enumerate() {
            for factor in &entries[col] {
                let other = self.get(&without(cols, place));
                products.extend((!other.is_zero()).then_some((
                    factor,
                    other,
                    (cols.len() - place).is_multiple_of(2),
                )));
            }
        }
        let spare = || self.spare.lock().expect("no holder panics");
        let mut sums = spare().pop().unwrap_or_default();
        let minor = sum(&products, self.fields, &mut sums, self.control)?;
        spare().push(sums);
        Ok(minor)
    }
}
