//! Pictures.

use std::fmt::Write;

pub(crate) type Point = (f64, f64);

pub(crate) const INK: &str = "#222";
pub(crate) const BLUE: &str = "#1f5fbf";
pub(crate) const RED: &str = "#c0392b";

/// An SVG drawing on white.
pub(crate) struct Svg(String);

/// Text that means nothing to XML.
fn escaped(text: &str) -> String {
    // XML has no way to spell these.
    let is_allowed = |c: &char| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}');
    let visible = String::from_iter(text.chars().filter(is_allowed));
    visible.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

impl Svg {
    pub(crate) fn new((width, height): Point, title: &str) -> Self {
        Self(format!(
            "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' \
             viewBox='0 0 {width} {height}' font-family='sans-serif' font-size='12' \
             text-anchor='middle'>\n<title>{}</title>\n\
             <rect width='100%' height='100%' fill='white'/>\n",
            escaped(title)
        ))
    }

    /// A line, with any further attributes.
    pub(crate) fn line(&mut self, (x1, y1): Point, (x2, y2): Point, colour: &str, more: &str) {
        _ = writeln!(
            self.0,
            "<path d='M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}' stroke='{colour}' {more}/>"
        );
    }

    /// An arrow between two circles of this radius.
    pub(crate) fn arrow(&mut self, from: Point, to: Point, radius: f64) {
        let angle = (from.1 - to.1).atan2(from.0 - to.0);
        let back = |(x, y): Point, length: f64, turn: f64| {
            (x + length * (angle + turn).cos(), y + length * (angle + turn).sin())
        };
        let tip = back(to, radius, 0.0);
        for tail in [from, back(tip, 9.0, 0.4), back(tip, 9.0, -0.4)] {
            self.line(tail, tip, "#777", "");
        }
    }

    pub(crate) fn square(&mut self, (x, y): Point, side: f64, fill: &str) {
        _ = writeln!(
            self.0,
            "<path d='M{x} {y}h{side}v{side}h-{side}z' fill='{fill}' stroke='#999'/>"
        );
    }

    /// A square without an outline.
    pub(crate) fn tile(&mut self, (x, y): Point, side: f64, fill: &str, opacity: f64) {
        _ = writeln!(
            self.0,
            "<path d='M{x} {y}h{side}v{side}h-{side}z' fill='{fill}' opacity='{opacity:.2}'/>"
        );
    }

    pub(crate) fn circle(&mut self, (x, y): Point, radius: f64, fill: &str) {
        _ = writeln!(
            self.0,
            "<circle cx='{x:.1}' cy='{y:.1}' r='{radius}' fill='{fill}' stroke='{INK}'/>"
        );
    }

    /// Text around a centre.
    pub(crate) fn text(&mut self, (x, y): Point, text: &str, colour: &str) {
        let (y, text) = (y + 4.0, escaped(text));
        _ = writeln!(self.0, "<text x='{x:.1}' y='{y:.1}' fill='{colour}'>{text}</text>");
    }

    /// The same, running upwards.
    pub(crate) fn upright_text(&mut self, (x, y): Point, text: &str) {
        let (x, text) = (x + 4.0, escaped(text));
        _ = writeln!(
            self.0,
            "<text transform='translate({x:.1} {y:.1}) rotate(-90)' fill='{INK}'>{text}</text>"
        );
    }

    pub(crate) fn finish(self) -> String {
        self.0 + "</svg>\n"
    }
}
