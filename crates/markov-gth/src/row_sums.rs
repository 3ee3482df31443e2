//! Whether a matrix is that of a chain, within the rounding of its data.

use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::engine::sparse::{SparseMatrix, Sum};
use matrix_kit::engine::verified::ULP;
use matrix_kit::{Error, Result};

use crate::{Kind, Options};

/// A negative entry this small beside its row looks like the rounding of a float32 or a double.
const NOISE: f64 = 1e-6;

/// However many short decimals a row has, they explain no more than this share of it.
const MOST_SHARE: f64 = 0.035;

/// The decimal digits that survive in a double. A computed row is seldom right in more.
const DOUBLE_DIGITS: i32 = 15;

/// The kind of chain whose transitions are in the rows of `p`. Errors name the matrix as it was given.
pub(crate) fn kind_of(p: &SparseMatrix, options: &Options) -> Result<Kind> {
    let row = |i: usize| &p.weights[p.row(i)];
    let has_negative_diagonal = |&i: &usize| {
        row(i).iter().any(|&x| x < 0.0) && p.find(i, i).is_some_and(|k| p.weights[k] < 0.0)
    };
    let rows = || (0..p.n()).into_par_iter().with_min_len(256).shared();
    if options.rates && options.normalize {
        return Err(Error::Argument {
            name: "the input",
            expected: "rates or counts, and not both",
        });
    }
    let is_generator = match rows().find_first(has_negative_diagonal) {
        _ if options.rates => true,
        // Otherwise it is a transition matrix with a wrong entry.
        Some(i) => sums_to(row(i), 0.0, options) || !rows().all(|i| sums_to(row(i), 1.0, options)),
        None => p.weights.is_empty(),
    };
    let kind = if is_generator && !options.normalize { Kind::Generator } else { Kind::Transition };
    let expected = u8::from(kind == Kind::Transition);
    let fault = |i: usize| {
        let size: f64 = row(i).iter().map(|x| x.abs()).sum();
        let is_wrong = |&(j, k): &(usize, usize)| p.weights[k] < 0.0 && (j != i || expected == 1);
        if let Some((j, k)) = p.arcs(i).find(is_wrong) {
            let expected = if -p.weights[k] <= NOISE * size {
                "nonnegative. It is so small that it looks like rounding: set it to 0"
            } else {
                "nonnegative"
            };
            let (row, col) = if options.columns { (j, i) } else { (i, j) };
            Some(Error::Entry { row, col, expected })
        } else if !(2.0 * size).is_finite() {
            Some(Error::Range { what: "the sum of the transitions out of a state" })
        } else if options.normalize || options.rates || sums_to(row(i), expected.into(), options) {
            None
        } else {
            let line = if options.columns { "column" } else { "row" };
            Some(Error::Sum { line, index: i, expected })
        }
    };
    rows().find_map_first(fault).map_or(Ok(kind), Err)
}

/// Whether rounding explains the distance of a row's sum from its goal.
fn sums_to(row: &[f64], goal: f64, options: &Options) -> bool {
    let (mut sum, mut size) = (Sum::default(), 0.0);
    for &x in row {
        sum.add(x);
        size += x.abs();
    }
    let distance = (sum.value() - goal).abs();
    // Whoever made the data may have divided by a sum, whose roundings add like a random walk.
    let doubt = |rounding: f64| size * (2.0 * ULP + rounding * (1.0 + (row.len() as f64).sqrt()));
    if distance <= doubt(options.rounding) {
        return true;
    }
    let Some(decimals) = options.decimals.filter(|_| row.iter().any(|x| x.fract() != 0.0)) else {
        return false;
    };
    let written = Written::new(row, decimals);
    let binary = if written.may_be_single { f64::from(f32::EPSILON) / 2.0 } else { 0.0 };
    // Entries that all lie halfway between two decimals are no explanation.
    distance
        < (0.999 * written.doubt()).min(MOST_SHARE * size) + doubt(options.rounding.max(binary))
}

/// A row as the shortest decimals that give its entries.
struct Written {
    /// The power of ten of each leading digit.
    exponents: Vec<i32>,
    /// The most significant digits, and the most decimal places, of any entry.
    digits: i32,
    places: i32,
    /// Whether it was held in float32, or printed from that.
    may_be_single: bool,
}

impl Written {
    fn new(row: &[f64], decimals: u32) -> Self {
        let is_single = row.iter().all(|&x| f64::from(x as f32) == x);
        let (mut exponents, mut digits, mut places) = (Vec::new(), 0, decimals.min(400) as i32);
        for x in row.iter().map(|x| x.abs()) {
            let text = if is_single { format!("{:e}", x as f32) } else { format!("{x:e}") };
            let (significand, exponent) = text.split_once('e').expect("it has an exponent");
            let exponent: i32 = exponent.parse().expect("that is an integer");
            let own_digits = significand.bytes().filter(u8::is_ascii_digit).count() as i32;
            digits = digits.max(own_digits);
            places = places.max(own_digits - 1 - exponent);
            exponents.push(exponent);
        }
        // However small the rates are, nobody rounds the largest to one digit.
        places = places.max(1 - exponents.iter().copied().max().unwrap_or(0));
        let may_be_single = is_single || (7..=9).contains(&digits);
        Self { exponents, digits: digits.min(DOUBLE_DIGITS), places, may_be_single }
    }

    /// What the sum may have lost. The rounding was to a number of places, or else to three or more
    /// significant digits.
    fn doubt(&self) -> f64 {
        let last_place = |&exponent: &i32| match self.digits {
            ..3 => -self.places,
            digits => (exponent + 1 - digits).max(-self.places),
        };
        self.exponents.iter().map(|exponent| 0.5 * 10f64.powi(last_place(exponent))).sum()
    }
}
