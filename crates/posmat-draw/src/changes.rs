//! The changes of a repair, as a heat map.

use crate::Names;
use crate::svg::{BLUE, INK, RED, Svg};

/// A larger matrix is drawn in blocks, each with its greatest change.
const MOST_CELLS: usize = 100;
const MOST_NAMED: usize = 40;

/// `change` is none for an entry that was missing.
pub fn heat_map(n: usize, change: &dyn Fn(usize, usize) -> Option<f64>, names: &Names) -> String {
    let block = n.div_ceil(MOST_CELLS).max(1);
    let count = n.div_ceil(block);
    let members = |cell: usize| cell * block..n.min((cell + 1) * block);
    let greatest = |row: usize, col: usize| {
        let changes = members(row).flat_map(|i| members(col).filter_map(move |j| change(i, j)));
        changes.max_by(|x, y| x.abs().total_cmp(&y.abs()))
    };
    let cells = Vec::from_iter((0..count * count).map(|k| greatest(k / count, k % count)));
    let most = cells.iter().flatten().fold(0.0, |most: f64, x| most.max(x.abs()));

    let named = if n <= MOST_NAMED { n } else { 0 };
    let labels =
        Vec::from_iter((0..named).map(|k| String::from_iter(names.one(k).chars().take(20))));
    let margin =
        16.0 + 7.0 * labels.iter().map(|label| label.chars().count()).max().unwrap_or(0) as f64;
    let side = (600.0 / count.max(1) as f64).floor().min(28.0);
    let at = |k: usize| margin + side * k as f64;
    let width = (at(count) + 10.0).max(400.0);
    let mut svg = Svg::new((width, at(count) + 50.0), "The changes of the repair");
    for (k, cell) in cells.iter().enumerate() {
        let (colour, opacity) = match *cell {
            None => ("#999", 1.0),
            Some(x) if x > 0.0 => (RED, x / most),
            Some(x) => (BLUE, if x < 0.0 { -x / most } else { 0.0 }),
        };
        if opacity >= 0.01 {
            svg.tile((at(k % count), at(k / count)), side, colour, opacity);
        }
    }
    svg.square((margin, margin), side * count as f64, "none");
    for (k, label) in labels.iter().enumerate() {
        svg.text((margin / 2.0, at(k) + side / 2.0), label, INK);
        svg.upright_text((at(k) + side / 2.0, margin / 2.0), label);
    }
    svg.text((width / 2.0, at(count) + 18.0), "Red rose, blue fell, and grey was missing.", INK);
    svg.text(
        (width / 2.0, at(count) + 36.0),
        &format!("Full colour is a scaled change of {most:.1e}."),
        INK,
    );
    svg.finish()
}
