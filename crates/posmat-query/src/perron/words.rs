//! What the report of `perron` says.

use super::{Basis, Classes, Sensitivity, Space, Structure, Vector};
use crate::document::{Naming, Phrase, bound_text, interval_text, say};
use crate::{Describe, Page, decimal, decimal_within};

fn list(counts: &[usize]) -> Phrase {
    say!("{}{}", Phrase::listing(counts.iter().take(20)), (counts.len() > 20).then_some(", ..."))
}

/// A number with only the digits that its bounds agree on.
fn between(x: f64, [low, high]: [f64; 2]) -> String {
    if low < 0.0 && high > 0.0 {
        return "about 0".into();
    }
    decimal_within(x, if low == high { 0.0 } else { (high - low) / x.abs() })
}

/// With equal sums, the root of a basic class is that sum by definition.
fn root_text(found: &Structure, root: f64, bounds: [f64; 2], basic: bool) -> String {
    if basic && found.equal_sums.is_some() { decimal(root) } else { between(root, bounds) }
}

fn describe_root(found: &Structure, page: &mut Page) {
    let side = if found.request.left { "left" } else { "right" };
    let root = match &found.root_exact {
        Some(root) => say!("exactly {}", page.number(root)),
        None => root_text(found, found.root, found.root_bounds, true).into(),
    };
    let vectors = match found.level_characteristic[0] {
        1 => say!("and its nonnegative {} eigenvector is unique", side),
        count => say!("with {} extreme nonnegative {} eigenvectors", count, side),
    };
    page.say(say!("The Perron root is {}, {}.", root, vectors));
    if found.root_exact.is_none() {
        let [low, high] = interval_text(found.root_bounds);
        page.say(say!("It is proved to lie between {} and {}.", low, high));
    }
    if let Some(lines) = found.equal_sums {
        let data = "The entries off the diagonal are taken as the data,";
        let vectors = "and the vectors are for the diagonal that makes the sums exactly equal";
        page.say(say!("The {} have equal sums within rounding. {}\n{}.", lines, data, vectors));
    }
}

fn describe_structure(found: &Structure, page: &mut Page) {
    let how = match found.equal_sums {
        _ if found.is_proved => say!("proved"),
        Some(_) => say!("that of the graph"),
        None => {
            say!("in floating point, with ties within {}", decimal(found.request.tie_tolerance))
        }
    };
    let basic: usize = found.level_characteristic.iter().sum();
    let classes = say!("Classes: {}, of which basic: {}.", found.class_count, basic);
    page.say(say!("{} Index: {}. This structure is {}.", classes, found.index, how));
    if let Some(space) = found.space.as_ref().filter(|_| found.index > 1) {
        let (heights, peaks) = (list(&space.heights), list(&space.peaks));
        page.say(say!("Height characteristic: {}. Peak characteristic: {}.", heights, peaks));
    }
    if let Some(why) = &found.chains_left_out {
        let more = found.space.is_none().then_some(" and their characteristics");
        page.say(say!("The chains{} are left out: {}.", more, why));
    }
}

fn describe_sensitivity(found: &Structure, tables: &Sensitivity, page: &mut Page) {
    let Some(error) = tables.error else { return };
    let [low, high] = found.root_bounds;
    let root_error = if found.equal_sums.is_some() { 0.0 } else { (high - low) / high.abs() };
    let tables = [
        ("Sensitivities of the root to each entry:", Some(&tables.sensitivities), error),
        ("Elasticities:", tables.elasticities.as_ref(), error + root_error),
    ];
    for (heading, table, error) in tables {
        let Some(table) = table else { continue };
        page.heading(heading);
        page.table((table.nrows(), table.ncols() + 1), |i, j| match j.checked_sub(1) {
            Some(j) => decimal_within(table[[i, j]], error).into(),
            None => say!("{}:", found.names.name(i)),
        });
    }
}

/// Vectors side by side, each row with the name of its vertex.
fn describe_vectors(
    found: &Structure,
    heading: impl Into<Phrase>,
    vectors: &[Vector],
    page: &mut Page,
) {
    page.heading(heading);
    if vectors.iter().all(|vector| vector.error().is_none()) {
        return page.item(say!("No digit is proved. {fields} gives the best that was found."));
    }
    if vectors.iter().any(|vector| vector.error().is_none()) {
        page.item(say!(
            "No digit is proved where ? stands. {fields} gives the best that was found."
        ));
    }
    page.table((found.n, vectors.len() + 1), |i, j| {
        let Some(vector) = j.checked_sub(1).map(|j| &vectors[j]) else {
            return say!("{}:", found.names.name(i));
        };
        let Some(error) = vector.error() else { return "?".into() };
        let entry = |k: usize| match vector.exact() {
            Some(exact) => exact[k].to_string(),
            None => decimal_within(vector.values()[k], error),
        };
        vector.support().binary_search(&i).map_or_else(|_| "0".into(), entry).into()
    });
}

fn describe_classes(found: &Structure, classes: &Classes, page: &mut Page) {
    page.heading("Classes, with * for the basic ones:");
    let mut starts = vec![0];
    for size in &classes.sizes {
        starts.push(starts[starts.len() - 1] + size);
    }
    page.items(found.class_count, 20, |_, k| {
        let mark = if classes.basic[k] { "*" } else { " " };
        let members = found.names.few(&classes.members[starts[k]..starts[k + 1]]);
        let root = root_text(found, classes.roots[k], classes.root_bounds[k], classes.basic[k]);
        let period = (classes.periods[k] > 0).then(|| say!(", period {}", classes.periods[k]));
        say!(
            "{} {}{}{}: root {}, level {}{}",
            mark,
            "{",
            members,
            "}",
            root,
            classes.levels[k],
            period
        )
    });
}

fn describe_chains(found: &Structure, space: &Space, page: &mut Page) {
    page.heading("Peak (+) and Jordan (+ and *) diagrams:");
    space.diagram.split('\n').for_each(|line| page.item(line));
    let chains = found.chains.as_deref().unwrap_or_default();
    for k in page.shown(chains.len(), 24).flatten() {
        let order = "from its eigenvector up";
        let heading =
            say!("Nonnegative chain {}, {}, for epsilon = {}:", k + 1, order, space.epsilon);
        describe_vectors(found, heading, chains[k].vectors(), page);
    }
}

impl Describe for Structure {
    fn describe(&self, page: &mut Page) {
        if let Some(unproved) = self.unproved() {
            page.say(say!("Unproved: {}.", unproved));
        }
        describe_root(self, page);
        describe_structure(self, page);
        if let Some(error) = self.vector_error.filter(|&error| error > 0.0) {
            let (which, error) =
                (self.has_underflow().then_some(" above 2.3e-308"), bound_text(error));
            page.say(say!(
                "Each entry of an eigenvector{} has a relative error below {}.",
                which,
                error
            ));
            if self.rests_on_ties() {
                page.say("That is for the matrix in which the tied roots are made equal.");
            }
        }
        if let Some(x) = &self.long_run {
            describe_vectors(self, "Long-run direction:", std::slice::from_ref(x), page);
        }
        if let Some(tables) = &self.sensitivity {
            describe_sensitivity(self, tables, page);
        }
        if let Some((vectors, kind)) =
            self.basis.as_ref().zip(self.request.basis).filter(|_| !page.saved())
        {
            let heading = match kind {
                Basis::Jordan => "A Jordan basis, chain after chain, each from its eigenvector up:",
                Basis::Height => "A height basis, from the eigenvectors up:",
                Basis::Combinatorial => {
                    "A combinatorial basis, with a vector for each basic class:"
                }
            };
            describe_vectors(self, heading, vectors, page);
        }

        // A brief answer ends here.
        let Some(classes) = &self.classes else { return };
        describe_classes(self, classes, page);
        if !(page.saved_all() || page.saved() && self.basis.is_none()) {
            describe_vectors(self, "Eigenvectors:", &self.eigenvectors, page);
        }
        if let Some(space) = self.space.as_ref().filter(|_| self.index > 1) {
            describe_chains(self, space, page);
        }
    }
}
