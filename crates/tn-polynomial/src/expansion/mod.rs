//! Laplace expansion on sparse polynomials, for many variables or huge gaps between degrees.

mod minors;
mod sum;
mod walk;

use matrix_kit::{Control, Integer, Result};
use num_traits::One;

use crate::table::{Entry, Pass, Place, Table, Term};
use minors::Minors;
use sum::{Fields, Key};
use walk::{Node, Visitor, walk};

/// So many minors are computed side by side before they are tested.
const BATCH: usize = 64;

/// Room for each exponent of a minor up to this order.
fn fields(table: &Table, order: usize) -> Fields {
    let mut first = 0;
    let field = |variable: usize| {
        let bits = Integer::from(u64::from(table.degree(variable)) * order as u64).bits().max(1);
        first += bits;
        (first - bits, bits)
    };
    Fields((0..table.variables.len()).map(field).collect())
}

/// Estimates the work of each minor, in integers, so that all shards agree.
struct Scales<'a> {
    table: &'a Table,
    /// For each entry, how far each exponent varies.
    spans: Vec<Vec<Vec<u32>>>,
}

impl<'a> Scales<'a> {
    fn new(table: &'a Table) -> Self {
        let span = |entry: &Entry, k: usize| {
            let exponents = entry.iter().map(|term| term.exponents[k]);
            exponents.clone().max().unwrap_or(0) - exponents.min().unwrap_or(0)
        };
        let spans = |entry: &Entry| (0..table.variables.len()).map(|k| span(entry, k)).collect();
        Self {
            table,
            spans: table.rows.iter().map(|row| row.iter().map(spans).collect()).collect(),
        }
    }

    /// The terms of the last row, times about those of the product of the diagonal.
    fn work(&self, rows: &[usize], cols: &[usize]) -> u128 {
        let diagonal = || rows.iter().zip(cols);
        let side =
            |k: usize| 1 + diagonal().map(|(&i, &j)| u64::from(self.spans[i][j][k])).sum::<u64>();
        let places = (0..self.table.variables.len()).map(side).fold(1, u64::saturating_mul);
        let products = diagonal()
            .map(|(&i, &j)| self.table.rows[i][j].len() as u64 + 1)
            .fold(1, u64::saturating_mul);
        let last = &self.table.rows[rows[rows.len() - 1]];
        u128::from(places.min(products).min(1 << 40))
            * cols.iter().map(|&j| last[j].len() as u128 + 1).sum::<u128>()
    }
}

/// Adds up the work of a pass.
struct Survey<'a> {
    scales: &'a Scales<'a>,
    pass: &'a Pass,
    total: u128,
    control: &'a Control,
}

impl Visitor for Survey<'_> {
    fn limit(&self) -> usize {
        self.pass.limit()
    }

    fn enter(&mut self, &Node { rows, sets }: &Node) -> Result<()> {
        if self.pass.orders.contains(&rows.len()) {
            self.total += sets.iter().map(|cols| self.scales.work(rows, cols)).sum::<u128>();
        }
        // Each set may be continued in any column.
        self.control.afford(
            "the minors",
            sets.len() as u128
                * self.scales.table.rows[0].len() as u128
                * (8 * rows.len() as u128 + 48)
                / 4,
        )?;
        self.control.check()
    }
}

/// Tests the minors of one shard: a run of the walk with its share of the work. A sequence has one set of rows for
/// each order, and each of those is shared out.
struct Search<'a, K> {
    minors: Minors<'a, K>,
    survey: Survey<'a>,
    /// The work of the minors before the next, in any shard.
    passed: u128,
    found: Option<Place>,
}

impl<K: Key> Visitor for Search<'_, K> {
    /// Each witness lowers it.
    fn limit(&self) -> usize {
        let first = *self.survey.pass.orders.start();
        self.found.as_ref().map_or(self.survey.limit(), |(rows, _)| {
            if rows.len() > first { rows.len() - 1 } else { 0 }
        })
    }

    fn enter(&mut self, &Node { rows, sets }: &Node) -> Result<()> {
        let Survey { scales, pass, total, control } = self.survey;
        self.minors.push(rows[rows.len() - 1]);
        if !pass.orders.contains(&rows.len()) {
            return control.check();
        }
        let works = Vec::from_iter(sets.iter().map(|cols| scales.work(rows, cols)));
        let (mut before, whole) = if scales.table.is_on_first_rows {
            (0, works.iter().sum())
        } else {
            (self.passed, total)
        };
        let (part, parts) = pass.shard;
        let mut own = Vec::new();
        for (cols, work) in sets.iter().zip(&works) {
            own.extend((before * u128::from(parts) / whole == part.into()).then(|| cols.clone()));
            before += work;
        }
        let done = self.passed as f64 / total as f64;
        self.passed += works.iter().sum::<u128>();

        let is_last =
            rows.len() == self.limit() || rows.last() == Some(&(scales.table.rows.len() - 1));
        for batch in own.chunks(BATCH) {
            let fraction = if scales.table.is_on_first_rows {
                done
            } else {
                done * f64::from(parts) - f64::from(part)
            };
            control.report("expanding minors", fraction)?;
            self.minors.compute(batch)?;
            if let Some(cols) = batch.iter().find(|cols| self.minors.get(cols).has_negative_term())
            {
                self.found = Some((rows.to_vec(), cols.clone()));
                break;
            } else if is_last {
                self.minors.forget_largest();
            }
        }
        Ok(())
    }

    fn leave(&mut self) {
        self.minors.pop();
    }
}

fn search_by<K: Key>(
    table: &Table,
    fields: &Fields,
    pass: &Pass,
    control: &Control,
) -> Result<Option<Place>> {
    let (scales, are_pairs_proved) = (&Scales::new(table), pass.limit() > 2);
    let mut survey = Survey { scales, pass, total: 0, control };
    walk(table, are_pairs_proved, &mut survey)?;
    let mut search =
        Search::<K> { minors: Minors::new(table, fields, control), survey, passed: 0, found: None };
    walk(table, are_pairs_proved, &mut search)?;
    Ok(search.found)
}

/// A minor of the lowest order that has a negative coefficient.
pub(crate) fn search(mut table: Table, pass: &Pass, control: &Control) -> Result<Option<Place>> {
    if pass.limit() > 2 {
        table.keep_telling_variables(control)?;
    }
    // The last row multiplies the largest minors, so it should have the fewest terms.
    let (m, n) = (table.rows.len(), table.rows[0].len());
    let terms = |rows: &[Vec<Entry>]| rows.iter().flatten().map(Vec::len).sum::<usize>();
    let is_reversed =
        !table.is_on_first_rows && terms(&table.rows[..m / 2]) < terms(&table.rows[m - m / 2..]);
    if is_reversed {
        table.rows.reverse();
        table.rows.iter_mut().for_each(|row| row.reverse());
    }
    let fields = fields(&table, pass.limit());
    let found = match fields.0.last().is_none_or(|(first, bits)| first + bits < 64) {
        true => search_by::<u64>(&table, &fields, pass, control)?,
        false => search_by::<Integer>(&table, &fields, pass, control)?,
    };
    let mirrored =
        |indices: Vec<usize>, len: usize| indices.into_iter().rev().map(|k| len - 1 - k).collect();
    Ok(found.map(
        |(rows, cols)| {
            if is_reversed { (mirrored(rows, m), mirrored(cols, n)) } else { (rows, cols) }
        },
    ))
}

/// The determinant of a square table.
pub(crate) fn determinant(table: &Table, control: &Control) -> Result<Entry> {
    let (n, fields) = (table.rows.len(), fields(table, table.rows.len()));
    let (mut minors, all) =
        (Minors::<Integer>::new(table, &fields, control), [Vec::from_iter(0..n)]);
    (0..n).for_each(|row| minors.push(row));
    minors.compute(&all)?;
    let unpacked = |(mut key, coefficient): (Integer, Integer)| {
        let exponent = |&(_, bits): &(usize, usize)| {
            let exponent;
            (key, exponent) =
                key.checked_div_rem(&(&Integer::one() << bits)).expect("it is positive");
            exponent.to_i64().expect("it is an exponent") as u32
        };
        Term { exponents: fields.0.iter().map(exponent).collect(), coefficient }
    };
    Ok(minors.get(&all[0]).terms().map(unpacked).collect())
}
