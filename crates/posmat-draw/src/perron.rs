//! The reduced graph, with its basic classes marked.

use perron_scanbas::{Class, Perron};

use crate::dot::Dot;
use crate::names::{Names, decimal};
use crate::svg::{INK, Svg};

pub const MOST_CLASSES: usize = 2000;
const BASIC: &str = "#ffd166";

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

/// Each class stands above all that it has access to. `None` if there are too many.
pub fn svg(perron: &Perron, names: &Names) -> Option<String> {
    const STEP: (f64, f64) = (130.0, 90.0);
    const RADIUS: f64 = 16.0;
    let classes: Vec<Class> = perron.classes().collect();
    if classes.len() > MOST_CLASSES {
        return None;
    }
    let mut layers = vec![0; classes.len()];
    perron.reduced_graph().for_each(|(from, to)| layers[from] = layers[from].max(layers[to] + 1));
    let mut widths = vec![0; layers.iter().max().map_or(0, |top| top + 1)];
    let places: Vec<usize> =
        layers.iter().map(|&layer| (widths[layer], widths[layer] += 1).0).collect();
    let size = (
        STEP.0 * (widths.iter().copied().max().unwrap_or(0) as f64 + 1.5),
        STEP.1 * widths.len() as f64,
    );
    // Alternate layers are staggered, so that a long arc misses the classes between its ends.
    let at = |k: usize| {
        let offset =
            places[k] as f64 - widths[layers[k]] as f64 / 2.0 + [0.0, 0.45, 0.15][layers[k] % 3];
        (size.0 / 2.0 + STEP.0 * offset, size.1 - STEP.1 * (layers[k] as f64 + 0.5))
    };
    let mut svg = Svg::new(size, "Reduced graph: basic classes are filled");
    perron.reduced_graph().for_each(|(from, to)| svg.arrow(at(from), at(to), RADIUS));
    for (k, class) in classes.iter().enumerate() {
        let ((x, y), count) = (at(k), class.members().len());
        let first = Vec::from_iter(class.members().take(3).map(|vertex| names.one(vertex)));
        let is_short = count == 1 || count <= 3 && first.concat().chars().count() <= 6;
        let members = if is_short { first.join(", ") } else { format!("{}, …", first[0]) };
        svg.circle((x, y), RADIUS, if class.is_basic() { BASIC } else { "white" });
        // The lines are centred, so a long name moves them away from the circle.
        let middle = x + RADIUS + 4.0 * (members.chars().count() + 3).max(10) as f64;
        svg.text((middle, y - 7.0), &format!("{{{members}}}"), INK);
        svg.text((middle, y + 8.0), &format!("ρ {:.4}", class.root()), "#666");
        if !is_short {
            svg.text((middle, y + 23.0), &format!("{count} vertices"), "#666");
        }
    }
    Some(svg.finish())
}
