//! What the reports of `minors` say.

use matrix_kit::Exact;

use super::{Assignment, Checked, Comparison, Listing, Orders, Screened};
use crate::document::{Mark, Naming, Phrase, say};
use crate::{Describe, Page, Table, Value};

/// An entry of a table, with the shortest decimals that give its doubles.
fn entry_text(table: &Table, place: &[usize]) -> String {
    let double = |x: f64| x.to_small().map_or_else(|| format!("{x:?}"), |small| small.to_string());
    match table {
        Table::Exact(a) => a[place].to_string(),
        Table::BigIntegers(a) => a[place].to_string(),
        Table::Integers(a) => a[place].to_string(),
        Table::Signs(a) => a[place].to_string(),
        Table::Doubles(a) => double(a[place]),
        Table::Complex(a) => {
            format!("{}+{}i", double(a[place].re), double(a[place].im)).replace("+-", "-")
        }
        Table::Wide(a) => a[place].to_string(),
    }
}

/// A number as JSON spells it, without quotes.
fn number_text(x: &Value, page: &mut Page) -> Phrase {
    page.number(&x.json().to_string().trim_matches('"'))
}

fn set(indices: &[usize]) -> Phrase {
    say!("[{}]", Phrase::indices(indices))
}

impl Describe for Listing {
    fn describe(&self, page: &mut Page) {
        let (n, len, order) = (self.n, self.count(), self.max_order);
        let limit = (order < n).then(|| say!(" up to order {}", order));
        let how = match self.signs {
            _ if self.exact => "exactly",
            None => "in floating point",
            Some(_) => "in floating point, by their logarithms",
        };
        page.say(say!(
            "The {} x {} matrix has {} principal minors{}, computed {}.",
            n,
            n,
            len,
            limit,
            how
        ));
        if page.saved() {
            return;
        }
        page.items(len, 64, |page, k| {
            let sign = self.signs.as_ref().map(|signs| signs[k]);
            let value = match (sign, page.number(&entry_text(&self.minors, &[k]))) {
                (None, value) => value,
                (Some(0), _) => "0".into(),
                (Some(sign), ln) => say!("{}exp({})", if sign < 0 { "-" } else { "" }, ln),
            };
            let set = set(&self.index_set(k).unwrap_or_default());
            say!("{}{} {}", set, " ".repeat(20usize.saturating_sub(set.to_string().len())), value)
        });
    }
}

impl Describe for Checked {
    fn describe(&self, page: &mut Page) {
        let (class, sign) = if self.request.p0 { ("P0", "nonnegative") } else { ("P", "positive") };
        let matrix = say!("the {} x {} matrix", self.n, self.n);
        if let Some(minor) = &self.witness {
            page.say(say!("No: {} is not a {}-matrix.", matrix, class));
            let names = page.names.iter().find(|names| names.are_labels());
            let labels = names.map(|names| say!(" ({})", names.few(&minor.indices)));
            let value = page.witness_value(&minor.value);
            return page.say(say!(
                "The principal minor {}{} is {}.",
                set(&minor.indices),
                labels,
                value
            ));
        }
        page.say(match self.request.shard.filter(|_| self.is_partial) {
            Some((k, parts)) => {
                let part = Mark::Index(k as usize);
                say!("Yes for part {} of {}: its principal minors are {}.", part, parts, sign)
            }
            None => say!(
                "Yes: {} is a {}-matrix. All its principal minors are {}.",
                matrix,
                class,
                sign
            ),
        });
        page.say(say!("Proved by {}.", self.proof));
    }
}

impl Describe for Screened {
    fn describe(&self, page: &mut Page) {
        match self {
            Self::Decided(checked) => checked.describe(page),
            Self::Open(blocks) => {
                page.say(say!("Blocks that no shortcut decides: {}.", blocks.len()))
            }
        }
    }
}

impl Describe for Orders {
    fn describe(&self, page: &mut Page) {
        let (n, how) =
            (self.orders.len(), if self.exact { "exactly" } else { "in floating point" });
        page.say(say!("The principal minors of the {} x {} matrix, computed {}.", n, n, how));
        for order in &self.orders {
            let sum = number_text(&order.sum, page);
            page.heading(say!("Order {}: count {}, sum {}", order.order, order.count, sum));
            for (name, minor) in [("least    ", &order.least), ("greatest ", &order.greatest)] {
                let value = number_text(&minor.value, page);
                page.item(say!("{} {} at {}", name, value, set(&minor.indices)));
            }
        }
    }
}

impl Describe for Assignment {
    fn describe(&self, page: &mut Page) {
        let kind = if self.symmetric { "symmetric matrix" } else { "matrix" };
        let residual =
            self.residual.map(|residual| format!("a relative residual of {residual:.1e}"));
        if let Some(conflict) = &self.conflict {
            page.say(say!("No: it is proved that no {} has these minors.", kind));
            return page.say(say!(
                "Those of {} and its subsets already conflict.",
                set(&conflict.indices)
            ));
        }
        let Some(matrix) = &self.matrix else {
            page.say(say!("Not found: no {} fits, but that is not a proof.", kind));
            return page.say(match residual.filter(|_| self.is_near_miss()) {
                Some(residual) => say!("The closest had {}. See {--tolerance ...}.", residual),
                None => say!("Rough data needs a larger {--tolerance ...}, and a partial list may need higher orders."),
            });
        };
        page.say(match residual.filter(|_| !self.exact) {
            Some(residual) => say!("Solved in floating point, with {}.", residual),
            None => say!("Solved: this {} has exactly the given minors.", kind),
        });
        if !page.saved() {
            page.table((matrix.shape()[0], matrix.shape()[1]), |i, j| entry_text(matrix, &[i, j]));
        }
    }
}

impl Describe for Comparison {
    fn describe(&self, page: &mut Page) {
        if let Some(witness) = &self.witness {
            let [x, y] = [0, 1].map(|k| page.number(&witness.values[k]));
            let set = set(&witness.indices);
            return page.say(say!(
                "No: the principal minor {} is {} in A, and {} in B.",
                set,
                x,
                y
            ));
        }
        page.say("Yes: A and B have the same principal minors.");
        let Some(similarity) = &self.similarity else {
            return page.say("They are not diagonally similar, even after transposing.");
        };
        let a = if similarity.transposed { "A^T" } else { "A" };
        page.say(say!("B = D^-1 {} D, where D has the diagonal", a));
        page.table((1, similarity.diagonal.len()), |_, k| &similarity.diagonal[k]);
    }
}
