//! The reduced graph, with its basic classes marked.

use perron_scanbas::{Class, Perron};

use crate::dot::Dot;
use crate::names::{Names, decimal, decimal_within};
use crate::svg::{INK, Point, Svg};

pub const MOST_CLASSES: usize = 2000;
const BASIC: &str = "#ffd166";
const RADIUS: f64 = 16.0;

/// Among so many classes, an arc bends round one that is in its way.
const MOST_AVOIDED: usize = 100;

pub fn dot(perron: &Perron, names: &Names) -> String {
    let mut dot = Dot::new(true);
    for (k, class) in perron.classes().enumerate() {
        let label = format!(
            "{}\nroot {}",
            names.some(&Vec::from_iter(class.members())),
            decimal(class.root())
        );
        let mark = format!("style=filled, fillcolor=\"{BASIC}\", peripheries=2");
        dot.node(k, &label, if class.is_basic() { &mark } else { "" });
    }
    perron.reduced_graph().for_each(|(from, to)| dot.edge(from, to, ""));
    dot.finish()
}

fn five_digits(x: f64) -> String {
    decimal_within(x, 4e-6)
}

/// The lines beside a class.
fn label(class: &Class, needs_all_digits: bool, names: &Names) -> Vec<String> {
    let count = class.members().len();
    let first = Vec::from_iter(class.members().take(3).map(|vertex| names.one(vertex)));
    let is_short = count == 1 || count <= 3 && first.concat().chars().count() <= 6;
    let members = if is_short { first.join(", ") } else { format!("{}, …", first[0]) };
    let root = if needs_all_digits { decimal(class.root()) } else { five_digits(class.root()) };
    let size = (!is_short).then(|| format!("{count} vertices"));
    [format!("{{{members}}}"), format!("ρ {root}")].into_iter().chain(size).collect()
}

/// Whether the line between two points passes over a circle at a height between theirs.
fn crosses((from, to): (Point, Point), (x, y): Point) -> bool {
    let part = (y - from.1) / (to.1 - from.1);
    0.0 < part && part < 1.0 && (from.0 + part * (to.0 - from.0) - x).abs() < 1.5 * RADIUS
}

/// Each class stands above all that it has access to. `None` if there are too many.
pub fn svg(perron: &Perron, names: &Names) -> Option<String> {
    let classes: Vec<Class> = perron.classes().collect();
    if classes.len() > MOST_CLASSES {
        return None;
    }
    let mut layers = vec![0; classes.len()];
    perron.reduced_graph().for_each(|(from, to)| layers[from] = layers[from].max(layers[to] + 1));
    let mut widths = vec![0; layers.iter().max().map_or(0, |top| top + 1)];
    let places: Vec<usize> =
        layers.iter().map(|&layer| (widths[layer], widths[layer] += 1).0).collect();
    let largest_root = classes.iter().map(Class::root).fold(0.0, f64::max);
    let looks_basic = |class: &Class| five_digits(class.root()) == five_digits(largest_root);
    let needs_all_digits =
        largest_root >= 1e5 || classes.iter().any(|class| !class.is_basic() && looks_basic(class));
    let labels = Vec::from_iter(classes.iter().map(|class| label(class, needs_all_digits, names)));
    let width_of = |lines: &Vec<String>| {
        16.0 + 7.0 * lines.iter().map(|line| line.chars().count()).fold(7, usize::max) as f64
    };
    let step = (labels.iter().map(width_of).fold(0.0, f64::max) + 4.0 * RADIUS, 90.0);
    let size = (
        step.0 * (widths.iter().copied().max().unwrap_or(0) as f64 + 1.5),
        step.1 * widths.len() as f64,
    );
    // Alternate layers are staggered, so that a long arc mostly misses the classes between its ends.
    let at = |k: usize| {
        let offset =
            places[k] as f64 - widths[layers[k]] as f64 / 2.0 + [0.0, 0.45, 0.15][layers[k] % 3];
        (size.0 / 2.0 + step.0 * offset, size.1 - step.1 * (layers[k] as f64 + 0.5))
    };

    let caption = "Classes with the largest root ρ are filled";
    let mut svg = Svg::new((size.0, size.1 + 24.0), caption);
    for (from, to) in perron.reduced_graph() {
        let (mut from, to) = (at(from), at(to));
        let others = 0..if classes.len() <= MOST_AVOIDED { classes.len() } else { 0 };
        if let Some((x, y)) = others.map(at).find(|&centre| crosses((from, to), centre)) {
            let bend = (x - 2.0 * RADIUS, y);
            svg.line(from, bend, "#777", "");
            from = bend;
        }
        svg.arrow(from, to, RADIUS);
    }
    for (k, (class, lines)) in classes.iter().zip(&labels).enumerate() {
        let (x, y) = at(k);
        svg.circle((x, y), RADIUS, if class.is_basic() { BASIC } else { "white" });
        for (row, line) in lines.iter().enumerate() {
            let place = (x + RADIUS + width_of(lines) / 2.0, y - 7.0 + 15.0 * row as f64);
            svg.text(place, line, if row == 0 { INK } else { "#666" });
        }
    }
    svg.text((size.0 / 2.0, size.1 + 8.0), caption, "#666");
    Some(svg.finish())
}
