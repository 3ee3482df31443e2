//! Graphs for Graphviz.

use std::fmt::Write;

pub(crate) struct Dot {
    text: String,
    link: &'static str,
}

impl Dot {
    pub(crate) fn new(directed: bool) -> Self {
        let (kind, link) = if directed { ("digraph", "->") } else { ("graph", "--") };
        Self { text: format!("{kind} {{\n"), link }
    }

    pub(crate) fn node(&mut self, id: usize, label: &str, attributes: &str) {
        let label = label
            .replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('\n', "\\n")
            .replace('&', "&amp;");
        _ = writeln!(self.text, "  {id} [label=\"{label}\" {attributes}]");
    }

    pub(crate) fn edge(&mut self, from: usize, to: usize, attributes: &str) {
        _ = writeln!(self.text, "  {from} {} {to} [{attributes}]", self.link);
    }

    pub(crate) fn finish(self) -> String {
        self.text + "}\n"
    }
}
