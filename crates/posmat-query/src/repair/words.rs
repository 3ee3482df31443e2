//! What the report of `repair` says.

use matrix_kit::{Exact, Rational};

use super::{Change, Repaired, Witness, prints_as};
use crate::document::{Naming, Phrase, say};
use crate::{Describe, Page, decimal_within, exact_decimal};

/// A bound to seven digits, rounded away from the true value in this direction.
fn outwards(bound: f64, direction: f64) -> String {
    let is_safe = |text: &String| {
        let gap = exact_decimal(text).unwrap_or_default() - bound.to_exact().unwrap_or_default();
        (gap * Rational::from(direction as i8)).sign().is_ge()
    };
    let unit = 10f64.powi(bound.log10().floor().max(-300.0) as i32 - 6);
    let texts = [bound, bound + direction * unit].map(|x| decimal_within(x, 4e-8));
    texts.into_iter().find(is_safe).unwrap_or_else(|| format!("{bound:?}"))
}

fn describe_witness(report: &Repaired, witness: &Witness, page: &mut Page) {
    let fixed = report.has_fixed.then(|| say!("keeps the fixed entries"));
    let within =
        report.request.within.as_ref().map(|within| say!("is within {} of every entry", within));
    let limits = Phrase::joined(fixed.into_iter().chain(within), " and ");
    page.say(say!("No: it is proved that no positive semidefinite matrix {}.", limits));
    page.say(say!(
        "The conflict lies mainly among the variables {}.",
        report.names.few(&witness.indices)
    ));
}

fn describe_changes(report: &Repaired, changes: &[Change], heading: &str, page: &mut Page) {
    if changes.is_empty() {
        return;
    }
    page.heading(heading);
    page.table((changes.len(), 4), |k, column| {
        let Change(change) = changes[k];
        // Six digits would hide a small move, or one to just short of a whole number.
        let is_near = |x: f64| x != change.to() && (x - change.to()).abs() < 1e-5 * x.abs();
        let error = if change.from().is_some_and(is_near) || is_near(change.to().round()) {
            0.0
        } else {
            4e-7
        };
        let number = |x: f64| Phrase::from(decimal_within(x, error));
        match column {
            0 => say!("{}, {}:", report.names.name(change.row()), report.names.name(change.col())),
            1 => change.from().map_or("missing".into(), number),
            2 => "->".into(),
            _ => number(change.to()),
        }
    });
}

impl Describe for Repaired {
    fn describe(&self, page: &mut Page) {
        if let Some(witness) = &self.witness {
            describe_witness(self, witness, page);
        }
        let Some((doubles, [low, high])) = self.doubles.as_ref().zip(self.distance) else { return };
        let matrix = say!("the {} x {} matrix", doubles.nrows(), doubles.nrows());
        if self.changes.is_empty() {
            return page.say(say!("Nothing to repair: {} is proved valid as it stands.", matrix));
        }
        let (moved, filled) =
            self.changes.split_at(self.changes.partition_point(|x| x.0.from().is_some()));
        if moved.is_empty() {
            page.say(say!(
                "Completed: {} is proved positive definite, and no known entry moved.",
                matrix
            ));
        } else {
            let scale = if self.request.free_diagonal {
                "in the Frobenius norm"
            } else {
                "on the scale of correlations"
            };
            let fixed = self.has_fixed.then_some(" with the fixed entries");
            page.say(say!("Repaired: {} is now proved positive definite.", matrix));
            let (high, low) = (outwards(high, 1.0), outwards(low, -1.0));
            page.say(say!(
                "It moved by at most {}, {}. No valid matrix{} is nearer than {}.",
                high,
                scale,
                fixed,
                low
            ));
        }
        describe_changes(self, moved, "The entries that moved most:", page);
        describe_changes(self, filled, "The first entries that were filled in:", page);
        if !page.saved() {
            page.heading("The result, with every digit that it needs to stay valid:");
            page.names = [self.names.clone(), self.names.clone()];
            page.labelled_table(doubles.dim(), |i, j| {
                match self.exact.as_ref().map(|exact| &exact[[i, j]]) {
                    Some(x) if !prints_as(doubles[[i, j]], x) => x.to_string(),
                    _ => format!("{:?}", doubles[[i, j]]).trim_end_matches(".0").into(),
                }
            });
        }
    }
}
