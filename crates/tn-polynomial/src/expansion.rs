//! Laplace expansion on sparse polynomials, for many variables or huge gaps between degrees.
//!
//! It walks the sets of rows depth first. For each it holds the nonzero minors of all sets of columns.

use std::hash::Hash;
use std::ops::{AddAssign, Neg};

use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Integer, Result};
use num_traits::{One, Zero};
use rustc_hash::FxHashMap;

use crate::table::{Entry, Pass, Place, Table, Term, norm};

/// Integers, for coefficients and for exponents that are packed in one number.
trait Whole:
    Clone + Ord + Hash + Zero + One + Neg<Output = Self> + for<'a> AddAssign<&'a Self> + Send + Sync
{
    fn of(x: &Integer) -> Self;

    fn times(&self, other: &Self) -> Self;
}

impl Whole for i128 {
    fn of(x: &Integer) -> Self {
        let size = x.limbs().iter().rfold(0, |high, &limb| high << 64 | Self::from(limb));
        if x.sign().is_lt() { -size } else { size }
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        self * other
    }
}

impl Whole for Integer {
    fn of(x: &Integer) -> Self {
        x.clone()
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }
}

/// Pairs of packed exponents and a coefficient, in any order.
type Sparse<K, C> = Vec<(K, C)>;

/// The nonzero minors on some rows, each with its columns, in the order of those.
type Minors<K, C> = Vec<(Vec<usize>, Sparse<K, C>)>;

/// For each variable, one more than its degree in any minor up to this order.
fn radices(table: &Table, order: usize) -> Vec<Integer> {
    let radix =
        |variable: usize| Integer::from(u64::from(table.degree(variable)) * order as u64 + 1);
    (0..table.variables.len()).map(radix).collect()
}

struct Expansion<'a, K, C> {
    rows: Vec<Vec<Sparse<K, C>>>,
    table: &'a Table,
    /// An upper bound on the memory of a term.
    term_bytes: usize,
    control: &'a Control,
}

/// Each coefficient of a minor up to this order, and each partial sum on the way, has fewer bits.
fn coefficient_bits(table: &Table, order: usize) -> usize {
    let mut sums =
        Vec::from_iter(table.rows.iter().map(|row| row.iter().map(norm).sum::<Integer>().bits()));
    sums.sort_unstable();
    sums.iter().rev().take(order).sum()
}

impl<'a, K: Whole, C: Whole> Expansion<'a, K, C> {
    fn new(table: &'a Table, order: usize, control: &'a Control) -> Self {
        let radices = radices(table, order);
        let packed = |term: &Term| {
            let digits = term.exponents.iter().zip(&radices).rev();
            let key = digits
                .fold(Integer::zero(), |high, (&digit, radix)| high * radix + Integer::from(digit));
            (K::of(&key), C::of(&term.coefficient))
        };
        let rows = table
            .rows
            .iter()
            .map(|row| row.iter().map(|entry| entry.iter().map(packed).collect()).collect());
        Self {
            rows: rows.collect(),
            table,
            term_bytes: size_of::<(K, C)>() + coefficient_bits(table, order) / 8,
            control,
        }
    }

    fn of_no_rows() -> Minors<K, C> {
        vec![(Vec::new(), vec![(K::zero(), C::one())])]
    }

    /// The minors with one more row, whose columns start no earlier than `first_col`.
    fn with_row(
        &self,
        minors: &Minors<K, C>,
        row: usize,
        first_col: usize,
    ) -> Result<Minors<K, C>> {
        let entries = &self.rows[row];
        let nonzero =
            Vec::from_iter((first_col..entries.len()).filter(|&j| !entries[j].is_empty()));
        let order = minors.first().map_or(0, |(cols, _)| cols.len() + 1);
        self.control.afford(
            "the minors",
            minors.len() as u128 * (nonzero.len() * (48 + 8 * order)) as u128,
        )?;
        let mut sets = Vec::new();
        for (cols, _) in
            minors.iter().filter(|(cols, _)| cols.last().is_none_or(|&last| last < entries.len()))
        {
            self.control.check()?;
            for &j in &nonzero {
                if let Err(place) = cols.binary_search(&j) {
                    sets.push([&cols[..place], &[j], &cols[place..]].concat());
                }
            }
        }
        sets.par_sort_unstable();
        sets.dedup();
        // Three times as many terms as before is a guess, which the next row corrects.
        let terms: usize = minors.iter().map(|(_, minor)| minor.len()).sum();
        let expected = 3 * terms as u128 * sets.len() as u128 / minors.len().max(1) as u128;
        self.control.afford("the minors", expected * self.term_bytes as u128)?;
        let expanded = sets.into_par_iter().shared().map_init(FxHashMap::default, |sums, cols| {
            self.expand(minors, entries, &cols, sums).map(|minor| (cols, minor))
        });
        let mut found: Minors<K, C> = expanded.collect::<Result<_>>()?;
        found.retain(|(_, minor)| !minor.is_empty());
        Ok(found)
    }

    /// One minor, along its last row.
    fn expand(
        &self,
        minors: &Minors<K, C>,
        entries: &[Sparse<K, C>],
        cols: &[usize],
        sums: &mut FxHashMap<K, C>,
    ) -> Result<Sparse<K, C>> {
        for (place, &j) in cols.iter().enumerate() {
            let others = [&cols[..place], &cols[place + 1..]].concat();
            let Ok(found) = minors.binary_search_by(|(own, _)| own.cmp(&others)) else { continue };
            for (shift, factor) in &entries[j] {
                self.control.check()?;
                if sums.len() > 1 << 20 {
                    self.control.afford("a minor", 4 * (sums.len() * self.term_bytes) as u128)?;
                }
                let factor =
                    if (cols.len() - place) % 2 == 1 { factor.clone() } else { -factor.clone() };
                for (key, coefficient) in &minors[found].1 {
                    let mut key = key.clone();
                    key += shift;
                    *sums.entry(key).or_insert_with(C::zero) += &coefficient.times(&factor);
                }
            }
        }
        Ok(sums.drain().filter(|(_, coefficient)| !coefficient.is_zero()).collect())
    }

    /// Tests the minors whose rows continue these. Each witness lowers the orders that are left.
    fn walk(
        &self,
        rows: &mut Vec<usize>,
        minors: &Minors<K, C>,
        pass: &mut Pass,
        found: &mut Option<Place>,
    ) -> Result<()> {
        let (first, count) = (rows.last().map_or(0, |last| last + 1), self.rows.len());
        for row in (first..count).take(if self.table.is_on_first_rows { 1 } else { count }) {
            if minors.is_empty() || rows.len() >= pass.limit() || pass.orders.is_empty() {
                break;
            }
            if rows.is_empty() || self.table.is_on_first_rows {
                self.control.report("expanding minors", row as f64 / count as f64)?;
            }
            rows.push(row);
            // The first three rows choose the shard.
            let (part, parts) = pass.shard;
            if rows.len() != 3
                || rows.iter().fold(0, |sum, row| (sum * count + row) % parts as usize)
                    == part as usize
            {
                let larger =
                    self.with_row(minors, row, if self.table.is_symmetric { rows[0] } else { 0 })?;
                let is_bad = |minor: &Sparse<K, C>| {
                    minor.iter().any(|(_, coefficient)| *coefficient < C::zero())
                };
                if pass.orders.contains(&rows.len())
                    && let Some((cols, _)) = larger.iter().find(|(_, minor)| is_bad(minor))
                {
                    *found = Some((rows.clone(), cols.clone()));
                    pass.orders = *pass.orders.start()..=rows.len() - 1;
                }
                self.walk(rows, &larger, pass, found)?;
            }
            rows.pop();
        }
        Ok(())
    }

    fn search(table: &'a Table, pass: &Pass, control: &'a Control) -> Result<Option<Place>> {
        let mut found = None;
        Self::new(table, pass.limit(), control).walk(
            &mut Vec::new(),
            &Self::of_no_rows(),
            &mut pass.clone(),
            &mut found,
        )?;
        Ok(found)
    }
}

/// The first minor of the lowest order that has a negative coefficient.
pub(crate) fn search(table: &Table, pass: &Pass, control: &Control) -> Result<Option<Place>> {
    let key_bits = radices(table, pass.limit()).into_iter().product::<Integer>().bits();
    match (key_bits < 127, coefficient_bits(table, pass.limit()) < 127) {
        (true, true) => Expansion::<i128, i128>::search(table, pass, control),
        (true, false) => Expansion::<i128, Integer>::search(table, pass, control),
        (false, _) => Expansion::<Integer, Integer>::search(table, pass, control),
    }
}

/// The determinant of a square table.
pub(crate) fn determinant(table: &Table, control: &Control) -> Result<Entry> {
    let n = table.rows.len();
    let expansion = Expansion::<Integer, Integer>::new(table, n, control);
    let mut minors = (0..n)
        .try_fold(Expansion::of_no_rows(), |minors, row| expansion.with_row(&minors, row, 0))?;
    let radices = radices(table, n);
    let unpacked = |(mut key, coefficient): (Integer, Integer)| {
        let digit = |radix: &Integer| {
            let digit;
            (key, digit) = key.checked_div_rem(radix).expect("a radix is positive");
            digit.to_i64().expect("it is an exponent") as u32
        };
        Term { exponents: radices.iter().map(digit).collect(), coefficient }
    };
    Ok(minors.pop().into_iter().flat_map(|(_, minor)| minor).map(unpacked).collect())
}
