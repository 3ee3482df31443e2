//! The given matrix, with what may happen to each entry, and the scale of correlations.

use faer::Mat;
use matrix_kit::engine::num::times_power_of_two;
use matrix_kit::{Error, Exact, Rational, Result};
use ndarray::{Array2, ArrayRef2};

use crate::Options;

const DEFAULT_FLOOR: f64 = 1e-8;

/// Within these ranges of the variances and of the scaled entries, nothing in a proof overflows, and
/// underflow is negligible.
const VARIANCES: std::ops::RangeInclusive<f64> = 1e-140..=1e140;
const LARGEST_SCALED: f64 = 1e50;

/// An array of any exact numbers.
pub(crate) trait Table: Sync {
    /// The nearest double, and whether that is the number itself.
    fn double(&self, i: usize, j: usize) -> Option<(f64, bool)>;
    fn exact(&self, i: usize, j: usize) -> Rational;
    fn is_mirrored(&self, i: usize, j: usize) -> bool;
}

impl<T: Exact> Table for &ArrayRef2<T> {
    fn double(&self, i: usize, j: usize) -> Option<(f64, bool)> {
        Some((self[[i, j]].to_double()?, self[[i, j]].is_double()))
    }

    fn exact(&self, i: usize, j: usize) -> Rational {
        self[[i, j]].to_exact().expect("it is finite")
    }

    fn is_mirrored(&self, i: usize, j: usize) -> bool {
        self[[i, j]].has_value_of(&self[[j, i]])
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Fixed,
    Movable,
    Missing,
}

pub(crate) struct Problem<'a> {
    table: &'a dyn Table,
    pub(crate) options: &'a Options,
    pub(crate) n: usize,
    /// Each entry within one rounding, and 0 for a missing one.
    pub(crate) doubles: Mat<f64>,
    /// Whether those are the entries themselves.
    pub(crate) are_doubles: bool,
    roles: Array2<Role>,
    /// Within three roundings of `1 / sqrt(a_ii)`. With a free diagonal, all are one power of two.
    pub(crate) scales: Vec<f64>,
    /// The floor after scaling.
    pub(crate) floor: f64,
    /// The limit on a change, within one rounding.
    within: f64,
    pub(crate) asymmetry: Option<(usize, usize)>,
}

fn is_set(mask: &Option<Array2<bool>>, i: usize, j: usize) -> bool {
    mask.as_ref().is_some_and(|mask| mask[[i, j]])
}

/// The places on and below the diagonal, column by column.
pub(crate) fn triangle(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n).flat_map(move |j| (j..n).map(move |i| (i, j)))
}

fn check(n: usize, options: &Options) -> Result<()> {
    for mask in [&options.fixed, &options.missing].into_iter().flatten() {
        if let Some(&found) = mask.shape().iter().find(|&&len| len != n) {
            return Err(Error::Size { what: "rows and columns in the mask", expected: n, found });
        }
    }
    let ceiling = if options.free_diagonal { *VARIANCES.end() } else { 1.0 };
    let within = options.within.as_ref().map(Exact::to_exact);
    let (name, expected) = if options.floor.is_some_and(|floor| !(0.0..ceiling).contains(&floor)) {
        ("the floor", "at least 0, and below 1 unless the diagonal is free")
    } else if options.decimals.is_some_and(|decimals| decimals > 20) {
        ("the number of decimals", "at most 20")
    } else if within.is_some_and(|within| within.is_none_or(|within| within.sign().is_lt())) {
        ("the limit on a change", "at least 0")
    } else {
        // The matrix, the centre, the spectrum and its workspace, and a candidate.
        let is_limited = options.within.is_some() || options.missing.is_some();
        let bytes =
            72 + if is_limited { 80 } else { 0 } + if options.decimals.is_some() { 150 } else { 0 };
        return options.control.afford("the repair", bytes * n as u128 * n as u128);
    };
    Err(Error::Argument { name, expected })
}

impl<'a> Problem<'a> {
    pub(crate) fn new(table: &'a dyn Table, n: usize, options: &'a Options) -> Result<Self> {
        check(n, options)?;
        let mut problem = Self {
            table,
            options,
            n,
            doubles: Mat::zeros(n, n),
            are_doubles: true,
            roles: Array2::from_elem((n, n), Role::Movable),
            scales: Vec::new(),
            floor: 0.0,
            within: options.within.as_ref().and_then(Exact::to_double).unwrap_or(f64::INFINITY),
            asymmetry: None,
        };
        let gaps = problem.read()?;
        problem.scale()?;
        let scaled_gap =
            |&(i, j, gap): &(usize, usize, f64)| gap * problem.scales[i] * problem.scales[j];
        if let Some(worst) = gaps.iter().max_by(|x, y| scaled_gap(x).total_cmp(&scaled_gap(y))) {
            let (col, row, _) = *worst;
            if scaled_gap(worst) > options.asymmetry * problem.scaled(row, col).abs().max(1.0) {
                return Err(Error::NotSymmetric { row, col });
            }
            problem.asymmetry = Some((row, col));
        }
        Ok(problem)
    }

    /// Fills in the doubles and the roles. Returns the pairs that differ, and by how much.
    fn read(&mut self) -> Result<Vec<(usize, usize, f64)>> {
        let (Options { fixed, missing, free_diagonal, control, .. }, table) =
            (self.options, self.table);
        let known = |row: usize, col: usize| match is_set(missing, row, col) {
            true => Ok(None),
            false => table.double(row, col).map(Some).ok_or(Error::NotFinite { row, col }),
        };
        let mut gaps = Vec::new();
        for (i, j) in triangle(self.n) {
            let entry = match (known(j, i)?, known(i, j)?) {
                (Some((x, _)), Some((y, _))) if !table.is_mirrored(i, j) => {
                    gaps.push((i, j, (x - y).abs()));
                    Some((self.exact(i, j).to_f64(), false))
                }
                (upper, lower) => upper.or(lower),
            };
            let is_fixed = is_set(fixed, i, j) || is_set(fixed, j, i) || i == j && !free_diagonal;
            let role = match entry {
                None if i == j => return Err(Error::Entry { row: i, col: i, expected: "known" }),
                None => Role::Missing,
                Some(_) if is_fixed => Role::Fixed,
                Some(_) => Role::Movable,
            };
            let (x, is_double) = entry.unwrap_or((0.0, true));
            self.are_doubles &= is_double;
            (self.doubles[(i, j)], self.doubles[(j, i)]) = (x, x);
            (self.roles[[i, j]], self.roles[[j, i]]) = (role, role);
            if i == j {
                control.check()?;
            }
        }
        Ok(gaps)
    }

    fn scale(&mut self) -> Result<()> {
        const RANGE: Error = Error::Range { what: "the scale of the matrix" };
        let floor = self.options.floor;
        if self.options.free_diagonal {
            let largest =
                triangle(self.n).map(|place| self.doubles[place].abs()).fold(0.0, f64::max);
            let size = largest.max(floor.unwrap_or(0.0));
            let size = if size == 0.0 { 1.0 } else { size };
            if !VARIANCES.contains(&size) {
                return Err(RANGE);
            }
            let scale = times_power_of_two(1.0, -(size.log2() / 2.0).round() as i64);
            self.floor = floor.unwrap_or(DEFAULT_FLOOR * size.min(1.0)) * scale * scale;
            self.scales = vec![scale; self.n];
            return Ok(());
        }
        for i in 0..self.n {
            if self.exact(i, i).sign().is_le() {
                return Err(Error::Entry { row: i, col: i, expected: "a positive variance" });
            }
            if !VARIANCES.contains(&self.doubles[(i, i)]) {
                return Err(RANGE);
            }
            self.scales.push(1.0 / self.doubles[(i, i)].sqrt());
        }
        self.floor = floor.unwrap_or(DEFAULT_FLOOR);
        if self.largest() <= LARGEST_SCALED { Ok(()) } else { Err(RANGE) }
    }

    /// An entry that is not missing.
    pub(crate) fn exact(&self, i: usize, j: usize) -> Rational {
        match [(i, j), (j, i)].map(|(row, col)| is_set(&self.options.missing, row, col)) {
            [true, _] => self.table.exact(j, i),
            [false, false] if !self.table.is_mirrored(i, j) => {
                (self.table.exact(i, j) + self.table.exact(j, i)).times_power_of_two(-1)
            }
            _ => self.table.exact(i, j),
        }
    }

    #[inline]
    pub(crate) fn role(&self, i: usize, j: usize) -> Role {
        self.roles[[j, i]]
    }

    pub(crate) fn has_missing(&self) -> bool {
        self.options.missing.is_some() && self.roles.iter().any(|&role| role == Role::Missing)
    }

    /// What an entry is multiplied by, within one rounding.
    #[inline]
    pub(crate) fn factor(&self, i: usize, j: usize) -> f64 {
        self.scales[i] * self.scales[j]
    }

    #[inline]
    pub(crate) fn scaled(&self, i: usize, j: usize) -> f64 {
        self.doubles[(i, j)] * self.factor(i, j)
    }

    /// The greatest size of a scaled entry.
    pub(crate) fn largest(&self) -> f64 {
        triangle(self.n).map(|(i, j)| self.scaled(i, j).abs()).fold(0.0, f64::max)
    }

    /// How far a scaled entry may move.
    #[inline]
    pub(crate) fn reach(&self, i: usize, j: usize) -> f64 {
        match self.role(i, j) {
            Role::Fixed => 0.0,
            Role::Movable => self.within * self.factor(i, j),
            Role::Missing => f64::INFINITY,
        }
    }

    /// A distance between scaled matrices, times this, is the one that is reported.
    pub(crate) fn unit(&self) -> f64 {
        if self.options.free_diagonal && self.n > 0 { 1.0 / self.factor(0, 0) } else { 1.0 }
    }
}
