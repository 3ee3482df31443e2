//! The Cauchon diagram, and the planar network of a bidiagonal factorization.

use std::cmp::Ordering;

use matrix_kit::{BigRational, Exact, Rational};
use ndarray::ArrayRef2;

use crate::svg::{BLUE, INK, RED, Svg};

pub fn diagram(white: &ArrayRef2<bool>) -> String {
    const SIDE: f64 = 24.0;
    let at = |k: usize| SIDE * (k as f64 + 1.25);
    let (m, n) = white.dim();
    let mut svg =
        Svg::new((at(n) + SIDE / 2.0, at(m) + SIDE / 2.0), "Cauchon diagram: zeros are black");
    for ((i, j), &white) in white.indexed_iter() {
        svg.square((at(j), at(i)), SIDE, if white { "white" } else { INK });
    }
    (0..m).for_each(|i| svg.text((SIDE * 0.7, at(i) + SIDE / 2.0), &(i + 1).to_string(), INK));
    (0..n).for_each(|j| svg.text((at(j) + SIDE / 2.0, SIDE * 0.7), &(j + 1).to_string(), INK));
    svg.finish()
}

/// A positive number exactly if that is short, and else to three digits.
fn label(x: &BigRational) -> String {
    let (exact, value) = (x.to_string(), x.to_exact().unwrap_or_default());
    if exact.len() <= 7 {
        return exact;
    }
    // The value may be beyond the range of a double.
    let rough = ((x.numer().bits() as f64 - x.denom().bits() as f64) * 2f64.log10()) as i32;
    let power = Rational::from(10).pow(rough.unsigned_abs());
    let scaled = format!("{:.2e}", if rough < 0 { value * power } else { value / power }.to_f64());
    let (digits, exponent) = scaled.split_once('e').unwrap_or_default();
    format!("≈{digits}e{}", exponent.parse().unwrap_or(0) + rough)
}

/// Entry (i, j) of the matrix is the sum, over the paths from i on the left to j on the right, of
/// the product of their weights. Each diagonal of the table is one layer of edges.
pub fn network(table: &ArrayRef2<BigRational>) -> String {
    const STEP: (f64, f64) = (96.0, 56.0);
    let n = table.nrows();
    let at =
        |layer: usize, wire: usize| (STEP.0 * (layer as f64 + 0.5), STEP.1 * (wire as f64 + 0.6));
    let size = (STEP.0 * 2.0 * n as f64, STEP.1 * n as f64 + 8.0);
    let mut svg = Svg::new(size, "Planar network: paths run from left to right");
    for wire in 0..n {
        let (left, right) = (at(0, wire), at(2 * n - 1, wire));
        svg.line(left, right, "#999", "");
        svg.text((left.0 - 20.0, left.1), &(wire + 1).to_string(), INK);
        svg.text((right.0 + 20.0, right.1), &(wire + 1).to_string(), INK);
    }
    for ((i, j), weight) in table.indexed_iter().filter(|(_, x)| **x != BigRational::default()) {
        let layer = n - 1 + j - i;
        let (from, to, colour, (dx, dy)) = match i.cmp(&j) {
            Ordering::Greater => (i, i - 1, BLUE, (-24.0, -10.0)),
            Ordering::Equal => (i, i, INK, (0.0, -11.0)),
            Ordering::Less => (j - 1, j, RED, (24.0, -10.0)),
        };
        let (from, to) = (at(layer, from), at(layer + 1, to));
        svg.line(from, to, colour, "stroke-width='2'");
        svg.circle(from, 2.5, INK);
        svg.circle(to, 2.5, INK);
        svg.text(((from.0 + to.0) / 2.0 + dx, (from.1 + to.1) / 2.0 + dy), &label(weight), colour);
    }
    svg.finish()
}
