//! Powers of two that bring an exact table into the range of doubles, and its solution back.

use matrix_kit::{Control, Error, Rational, Result};
use num_traits::Zero;
use principal_minors::engine::lanes::Number;

use super::Solution;
use crate::Table;

/// A table is left as it is if no minor has an exponent beyond this, so that their squares are doubles too.
const MOST_EXPONENT: i64 = 450;

/// A minor within so many bits of 1 fixes the exponents of its indices.
const TIGHT: i64 = 16;

/// For each index, an exponent by which its row and its column are both lowered.
pub(super) struct Exponents(Vec<i64>);

impl Exponents {
    /// They leave no minor much above 1, and each index in one that is near 1. A moderate table needs none.
    pub(super) fn of(table: &Table<Rational>, control: &Control) -> Result<Option<Self>> {
        if table.values().iter().all(|x| x.is_zero() || x.rough_log2().abs() <= MOST_EXPONENT) {
            return Ok(None);
        }
        let minors = || table.iter().filter(|(_, x)| !x.is_zero());
        let (mut exponents, mut is_open) = (Self(vec![0; table.n()]), vec![true; table.n()]);
        // The open exponents move together, as far as the first minor allows.
        loop {
            control.check()?;
            let open = |set: &[usize]| set.iter().filter(|&&i| is_open[i]).count() as i64;
            let excess = |exponents: &Self, set: &[usize], x: &Rational| {
                (x.rough_log2() - exponents.of_minor(set)).checked_div_euclid(2 * open(set))
            };
            let Some(step) = minors().filter_map(|(set, x)| excess(&exponents, &set, x)).max()
            else {
                return Ok(Some(exponents));
            };
            (0..table.n()).filter(|&i| is_open[i]).for_each(|i| exponents.0[i] += step);
            for (set, x) in minors() {
                if x.rough_log2() - exponents.of_minor(&set) >= -TIGHT {
                    set.iter().for_each(|&i| is_open[i] = false);
                }
            }
        }
    }

    fn of_minor(&self, set: &[usize]) -> i64 {
        set.iter().map(|&i| 2 * self.0[i]).sum()
    }

    pub(super) fn lowered(&self, table: &Table<Rational>) -> Table<Rational> {
        let values = table.iter().map(|(set, x)| x.times_power_of_two(-self.of_minor(&set)));
        table.with_values(values.collect())
    }

    /// The solution in doubles for the table as it was given.
    pub(super) fn restored(&self, mut solution: Solution) -> Result<Solution> {
        for ((i, j), z) in solution.doubles.indexed_iter_mut().filter(|(_, z)| !z.is_zero()) {
            *z = z.shifted(self.0[i] + self.0[j]);
            if !z.l1_norm().is_normal() {
                return Err(Error::Range { what: "an entry of the solution" });
            }
        }
        Ok(Solution { exact: None, ..solution })
    }
}
