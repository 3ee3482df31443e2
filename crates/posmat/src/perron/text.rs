//! What `posmat perron` prints.

use std::io::{self, Write};

use posmat_query::perron::{Classes, Sensitivity, Structure, Vector};
use posmat_query::{decimal, decimal_within};

use crate::answer::Text;
use crate::page::{Page, bound_text, interval_text};

fn list(counts: &[usize]) -> String {
    let more = if counts.len() > 20 { ", ..." } else { "" };
    Vec::from_iter(counts.iter().take(20).map(ToString::to_string)).join(", ") + more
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

fn write_root(found: &Structure, page: &mut Page) -> io::Result<()> {
    let side = if found.request.left { "left" } else { "right" };
    let root = match &found.root_exact {
        Some(root) => format!("exactly {}", page.number(root)),
        None => root_text(found, found.root, found.root_bounds, true),
    };
    let vectors = match found.level_characteristic[0] {
        1 => format!("and its nonnegative {side} eigenvector is unique"),
        count => format!("with {count} extreme nonnegative {side} eigenvectors"),
    };
    writeln!(page, "The Perron root is {root}, {vectors}.")?;
    if found.root_exact.is_none() {
        let [low, high] = interval_text(found.root_bounds);
        writeln!(page, "It is proved to lie between {low} and {high}.")?;
    }
    if let Some(lines) = found.equal_sums {
        write!(
            page,
            "The {lines} have equal sums within rounding. The entries off the diagonal are "
        )?;
        writeln!(
            page,
            "taken as the data,\nand the vectors are for the diagonal that makes the sums exactly equal."
        )?;
    }
    Ok(())
}

fn write_structure(found: &Structure, page: &mut Page) -> io::Result<()> {
    let how = match found.equal_sums {
        _ if found.is_proved => "proved".into(),
        Some(_) => "that of the graph".into(),
        None => {
            format!("in floating point, with ties within {}", decimal(found.request.tie_tolerance))
        }
    };
    let basic: usize = found.level_characteristic.iter().sum();
    write!(page, "Classes: {}, of which basic: {basic}. ", found.class_count)?;
    writeln!(page, "Index: {}. This structure is {how}.", found.index)?;
    if let Some(space) = found.space.as_ref().filter(|_| found.index > 1) {
        let (heights, peaks) = (list(&space.heights), list(&space.peaks));
        writeln!(page, "Height characteristic: {heights}. Peak characteristic: {peaks}.")?;
    }
    if let Some(why) = &found.chains_left_out {
        let more = if found.space.is_none() { " and their characteristics" } else { "" };
        writeln!(page, "The chains{more} are left out: {why}.")?;
    }
    Ok(())
}

fn write_sensitivity(found: &Structure, tables: &Sensitivity, page: &mut Page) -> io::Result<()> {
    let Some(error) = tables.error else { return Ok(()) };
    let [low, high] = found.root_bounds;
    let root_error = if found.equal_sums.is_some() { 0.0 } else { (high - low) / high.abs() };
    let tables = [
        ("Sensitivities of the root to each entry:", Some(&tables.sensitivities), error),
        ("Elasticities:", tables.elasticities.as_ref(), error + root_error),
    ];
    for (heading, table, error) in tables {
        if let Some(table) = table {
            writeln!(page, "\n{heading}")?;
            page.table((table.nrows(), table.ncols() + 1), |i, j| match j.checked_sub(1) {
                Some(j) => decimal_within(table[[i, j]], error),
                None => found.names.one(i) + ":",
            })?;
        }
    }
    Ok(())
}

/// Vectors side by side, each row with the name of its vertex.
fn write_vectors(
    found: &Structure,
    heading: &str,
    vectors: &[Vector],
    page: &mut Page,
) -> io::Result<()> {
    writeln!(page, "\n{heading}")?;
    if vectors.iter().any(|vector| vector.error().is_none()) {
        return writeln!(page, "  No digit is proved. --json gives the best that was found.");
    }
    page.table((found.n, vectors.len() + 1), |i, j| {
        let Some(vector) = j.checked_sub(1).map(|j| &vectors[j]) else {
            return found.names.one(i) + ":";
        };
        let entry = |k: usize| match vector.exact() {
            Some(exact) => exact[k].to_string(),
            None => decimal_within(vector.values()[k], vector.error().unwrap_or(1.0)),
        };
        vector.support().binary_search(&i).map_or_else(|_| "0".into(), entry)
    })
}

fn write_classes(found: &Structure, classes: &Classes, page: &mut Page) -> io::Result<()> {
    writeln!(page, "\nClasses, with * for the basic ones:")?;
    let mut starts = vec![0];
    for size in &classes.sizes {
        starts.push(starts[starts.len() - 1] + size);
    }
    for k in page.shown(found.class_count, 20) {
        let Some(k) = k else {
            writeln!(page, "  ...")?;
            continue;
        };
        let mark = if classes.basic[k] { '*' } else { ' ' };
        let members = found.names.some(&classes.members[starts[k]..starts[k + 1]]);
        let root = root_text(found, classes.roots[k], classes.root_bounds[k], classes.basic[k]);
        write!(page, "  {mark} {{{members}}}: root {root}, level {}", classes.levels[k])?;
        match classes.periods[k] {
            0 => writeln!(page)?,
            period => writeln!(page, ", period {period}")?,
        }
    }
    Ok(())
}

impl Text for Structure {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        if let Some(unproved) = self.unproved() {
            writeln!(page, "Unproved: {unproved}.")?;
        }
        write_root(self, page)?;
        write_structure(self, page)?;
        if let Some(error) = self.vector_error.filter(|&error| error > 0.0) {
            let error = bound_text(error);
            let which = if self.has_underflow() { " above 2.3e-308" } else { "" };
            writeln!(
                page,
                "Each entry of an eigenvector{which} has a relative error below {error}."
            )?;
            if self.rests_on_ties() {
                writeln!(page, "That is for the matrix in which the tied roots are made equal.")?;
            }
        }
        if let Some(x) = &self.long_run {
            write_vectors(self, "Long-run direction:", std::slice::from_ref(x), page)?;
        }
        if let Some(tables) = &self.sensitivity {
            write_sensitivity(self, tables, page)?;
        }

        // A brief answer ends here.
        let Some(classes) = &self.classes else { return Ok(()) };
        write_classes(self, classes, page)?;
        if !page.saved() {
            write_vectors(self, "Eigenvectors:", &self.eigenvectors, page)?;
        }
        if let Some(space) = self.space.as_ref().filter(|_| self.index > 1) {
            let diagram = space.diagram.replace('\n', "\n  ");
            writeln!(page, "\nPeak (+) and Jordan (+ and *) diagrams:\n  {diagram}")?;
            for (k, chain) in (1..).zip(self.chains.iter().flatten()) {
                let epsilon = &space.epsilon;
                let heading = format!(
                    "Nonnegative chain {k}, from its eigenvector up, for epsilon = {epsilon}:"
                );
                write_vectors(self, &heading, chain.vectors(), page)?;
            }
        }
        Ok(())
    }
}
