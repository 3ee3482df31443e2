//! The bigraph, with solid and dotted edges, beside its Dynkin diagram.

use std::f64::consts::TAU;

use bigraph_inflation::{Analysis, Kind, Letter};
use matrix_kit::{BigInt, BigRational, Exact, Result};
use ndarray::ArrayRef2;

use crate::dot::Dot;
use crate::names::Names;
use crate::svg::{BLUE, INK, Point, Svg};

pub const MOST_DRAWN: usize = 300;
const STEP: f64 = 44.0;

/// Two vertices, and the entries (i, j) and (j, i) of the quasi-Cartan matrix.
struct Edge(usize, usize, [BigInt; 2]);

impl Edge {
    fn is_dotted(&self) -> bool {
        self.2[0] > BigInt::ZERO
    }

    /// Nothing for a simple edge.
    fn label(&self) -> String {
        match self.2.each_ref().map(|x| x.magnitude().to_string()) {
            [x, y] if x != y => format!("{x}, {y}"),
            [x, _] if x == "1" => String::new(),
            [x, _] => x,
        }
    }
}

/// The vertices of the bigraph come first, and then those of the diagrams.
pub struct Picture {
    names: Vec<String>,
    /// Where each vertex of a diagram stands, in steps.
    grid: Vec<Point>,
    titles: Vec<String>,
    edges: Vec<Edge>,
}

impl Picture {
    /// `None` unless the form is integral with diagonal 1 or 2.
    pub fn new<T: Exact>(a: &ArrayRef2<T>, form: &Analysis, names: &Names) -> Result<Option<Self>> {
        if form.kind() == Kind::General {
            return Ok(None);
        }
        let (n, entry) = (form.n(), |i: usize, j: usize| a[[i, j]].to_exact().unwrap_or_default());
        let edge = |(i, j)| {
            let (x, y) = (entry(i, j), entry(j, i));
            let pair = if form.kind() == Kind::Unit { [&x + &y, x + y] } else { [x, y] };
            Edge(i, j, pair.map(|x| BigRational::from(x).round().to_integer()))
        };
        let pairs = |n: usize| (0..n).flat_map(move |i| (i + 1..n).map(move |j| (i, j)));
        let mut edges = Vec::from_iter(pairs(n).map(edge).filter(|edge| edge.2[0] != BigInt::ZERO));
        let (mut grid, mut titles) = (Vec::new(), Vec::new());
        for diagram in form.dynkin_type().iter().flat_map(|dynkin| dynkin.diagrams()) {
            let (cartan, first, rank) = (diagram.cartan_matrix()?, n + grid.len(), diagram.rank());
            let edge =
                |(i, j)| Edge(first + i, first + j, [cartan[[i, j]].into(), cartan[[j, i]].into()]);
            edges.extend(pairs(rank).map(edge).filter(|edge| edge.2[0] != BigInt::ZERO));
            let place = |k: usize| match diagram.letter() {
                Letter::D if k + 1 == rank => (k - 2, 0),
                Letter::E if k == 1 => (2, 0),
                Letter::E => (k.saturating_sub(1), 1),
                _ => (k, 1),
            };
            grid.extend(
                (0..rank).map(place).map(|(x, y)| (x as f64, (2 * titles.len() + y) as f64)),
            );
            titles.push(diagram.to_string());
        }
        Ok(Some(Self { names: (0..n).map(|k| names.one(k)).collect(), grid, titles, edges }))
    }

    pub fn dot(&self) -> String {
        let (mut dot, mut titles) = (Dot::new(false), self.titles.iter());
        self.names.iter().enumerate().for_each(|(k, name)| dot.node(k, name, "shape=circle"));
        for (k, place) in (self.names.len()..).zip(&self.grid) {
            let title = (place.0 == 0.0)
                .then(|| titles.next())
                .flatten()
                .map(|title| format!(", xlabel={title}"));
            dot.node(k, "", &format!("shape=point, width=0.15{}", title.unwrap_or_default()));
        }
        for edge in &self.edges {
            let style = if edge.is_dotted() { "dotted" } else { "solid" };
            dot.edge(edge.0, edge.1, &format!("style={style}, label=\"{}\"", edge.label()));
        }
        dot.finish()
    }

    pub fn svg(&self) -> Option<String> {
        let n = self.names.len();
        if n > MOST_DRAWN {
            return None;
        }
        let radius = (n as f64 * STEP / TAU).max(70.0).round();
        // Names that do not fit in their circles stand outside the ring.
        let longest = self.names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
        let reach = if longest > 3 { 20.0 + 3.5 * longest as f64 } else { 0.0 };
        let centre = radius + STEP.max(2.0 * reach);
        let at = |k: usize| match k.checked_sub(n).map(|k| self.grid[k]) {
            Some((x, y)) => (2.0 * centre + STEP * (x + 1.5), STEP * (y + 1.0)),
            None => {
                let (sin, cos) = (TAU * k as f64 / n as f64).sin_cos();
                (centre + radius * sin, centre - radius * cos)
            }
        };
        let corner = |(w, h): Point, (x, y): Point| (w.max(x + STEP), h.max(y + STEP));
        let size = (n..n + self.grid.len()).map(at).fold((2.0 * centre, 2.0 * centre), corner);
        let mut svg = Svg::new(size, "A bigraph and its Dynkin diagram");
        for edge in &self.edges {
            let (from, to) = (at(edge.0), at(edge.1));
            let (colour, dashes) =
                if edge.is_dotted() { (BLUE, "stroke-dasharray='2 4'") } else { (INK, "") };
            svg.line(from, to, colour, dashes);
            if !edge.label().is_empty() {
                svg.text(
                    (0.55 * from.0 + 0.45 * to.0, 0.55 * from.1 + 0.45 * to.1 - 12.0),
                    &edge.label(),
                    colour,
                );
            }
        }
        for (k, name) in self.names.iter().enumerate() {
            svg.circle(at(k), 13.0, "white");
            let (sin, cos) = (TAU * k as f64 / n as f64).sin_cos();
            svg.text((at(k).0 + reach * sin, at(k).1 - reach.min(28.0) * cos), name, INK);
        }
        (n..n + self.grid.len()).for_each(|k| svg.circle(at(k), 5.0, INK));
        for (row, title) in self.titles.iter().enumerate() {
            svg.text((2.0 * centre + STEP * 0.6, STEP * (2 * row + 2) as f64), title, INK);
        }
        Some(svg.finish())
    }
}
