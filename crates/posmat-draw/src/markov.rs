//! A Markov chain, with its closed classes and their stationary weights.

use std::f64::consts::TAU;

use markov_gth::Chain;

use crate::dot::Dot;
use crate::names::{Names, decimal_within};
use crate::svg::{INK, Point, Svg};

pub const MOST_STATES: usize = 40;

/// The closed classes take these in turn.
const FILLS: [&str; 6] = ["#ffd166", "#8ecae6", "#95d5b2", "#f4a3a8", "#cdb4db", "#ddb892"];

/// The fill of each state that is in a closed class.
fn fills(chain: &Chain) -> Vec<Option<&'static str>> {
    let mut fills = vec![None; chain.n()];
    let closed = chain.classes().filter(|class| class.is_closed());
    for (class, fill) in closed.zip(FILLS.into_iter().cycle()) {
        for &state in class.members() {
            fills[state] = Some(fill);
        }
    }
    fills
}

fn three_digits(x: f64) -> String {
    decimal_within(x, 4e-4)
}

pub fn dot(chain: &Chain, weights: &[f64], names: &Names) -> String {
    let mut dot = Dot::new(true);
    for (state, fill) in fills(chain).into_iter().enumerate() {
        match fill {
            Some(fill) => {
                let label = format!("{}\n{}", names.one(state), three_digits(weights[state]));
                dot.node(state, &label, &format!("style=filled, fillcolor=\"{fill}\""));
            }
            None => dot.node(state, &names.one(state), ""),
        }
    }
    chain.for_each_transition(|from, to, rate| {
        dot.edge(from, to, &format!("label=\"{}\"", three_digits(rate)));
    });
    dot.finish()
}

/// The states stand on a circle, class by class.
pub fn svg(chain: &Chain, weights: &[f64], names: &Names) -> String {
    const RADIUS: f64 = 13.0;
    let n = chain.n();
    let mut places = vec![0; n];
    for (place, state) in chain.classes().flat_map(|class| class.members().to_vec()).enumerate() {
        places[state] = place;
    }
    let ring = (75.0 * n as f64 / TAU).max(80.0).round();
    let longest = (0..n).map(|state| names.one(state).chars().count()).fold(7, usize::max);
    let reach = 20.0 + 3.5 * longest as f64;
    let centre = ((ring + 2.0 * reach).max(190.0), ring + 60.0);
    let at = |state: usize, (across, down): Point| {
        let angle = TAU * places[state] as f64 / n as f64;
        (centre.0 + (ring + across) * angle.sin(), centre.1 - (ring + down) * angle.cos())
    };

    let caption = "Closed classes are filled, and show their stationary weights π";
    let mut svg = Svg::new((2.0 * centre.0, 2.0 * centre.1 + 24.0), caption);
    let on_ring = |state: usize| at(state, (0.0, 0.0));
    chain.for_each_transition(|from, to, _| svg.arrow(on_ring(from), on_ring(to), RADIUS));
    for (state, fill) in fills(chain).into_iter().enumerate() {
        svg.circle(on_ring(state), RADIUS, fill.unwrap_or("white"));
        let (x, y) = at(state, (reach, 34.0));
        svg.text((x, if fill.is_some() { y - 7.0 } else { y }), &names.one(state), INK);
        if fill.is_some() {
            svg.text((x, y + 8.0), &format!("π {}", three_digits(weights[state])), "#666");
        }
    }
    svg.text((centre.0, 2.0 * centre.1 + 8.0), caption, "#666");
    svg.finish()
}
