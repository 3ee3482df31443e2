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

/// Postnikov's diagram of a cell, with the columns of the point along its border, and its permutation on a circle.
pub fn cell(rows: &[Vec<bool>], images: &[usize]) -> String {
    const SIDE: f64 = 24.0;
    let (k, n) = (rows.len(), images.len());
    let at = |place: usize| SIDE * (place as f64 + 0.5);
    let radius = 50f64.max(5.0 * n as f64);
    let centre = (at(n - k + 2) + radius + SIDE, radius + SIDE);
    let size = (centre.0 + radius + SIDE, at(k + 1).max(2.0 * centre.1));
    let mut svg =
        Svg::new(size, "The diagram of the cell, whose zeros are black, and its permutation");
    let pivots = Vec::from_iter(rows.iter().enumerate().map(|(i, row)| i + n - k - row.len()));
    for (i, row) in rows.iter().enumerate() {
        for (j, &is_set) in row.iter().enumerate() {
            svg.square((at(j), at(i)), SIDE, if is_set { "white" } else { INK });
        }
        svg.text(
            (at(row.len()) + 0.35 * SIDE, at(i) + 0.7 * SIDE),
            &(pivots[i] + 1).to_string(),
            BLUE,
        );
    }
    for (j, label) in (0..n).rev().filter(|label| !pivots.contains(label)).enumerate() {
        let height = rows.iter().filter(|row| row.len() > j).count();
        svg.text((at(j) + 0.65 * SIDE, at(height) + 0.3 * SIDE), &(label + 1).to_string(), INK);
    }

    let place = |j: usize| {
        let angle = std::f64::consts::TAU * j as f64 / n as f64;
        (centre.0 + radius * angle.sin(), centre.1 - radius * angle.cos())
    };
    (0..n).filter(|&j| images[j] != j).for_each(|j| svg.arrow(place(j), place(images[j]), 10.0));
    for j in 0..n {
        svg.circle(place(j), 10.0, "white");
        svg.text(place(j), &(j + 1).to_string(), if pivots.contains(&j) { BLUE } else { INK });
    }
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
