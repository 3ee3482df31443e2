//! What `posmat minors` prints.

use std::io::{self, Write};

use matrix_kit::Exact;
use posmat_query::minors::{Assignment, Checked, Comparison, Listing, Orders};
use posmat_query::{Table, Value, index_list};

use crate::answer::Text;
use crate::json;
use crate::page::Page;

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
fn number_text(x: &Value, page: &mut Page) -> String {
    page.number(&json::value(x).to_string().trim_matches('"'))
}

impl Text for Listing {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        let (n, len, order) = (self.n, self.count(), self.max_order);
        let limit = if order < n { format!(" up to order {order}") } else { String::new() };
        let how = match self.signs {
            _ if self.exact => "exactly",
            None => "in floating point",
            Some(_) => "in floating point, by their logarithms",
        };
        writeln!(page, "The {n} x {n} matrix has {len} principal minors{limit}, computed {how}.")?;
        if page.saved() {
            return Ok(());
        }
        for k in page.shown(len, 64) {
            let Some((k, set)) = k.and_then(|k| Some((k, self.index_set(k)?))) else {
                writeln!(page, "  ...")?;
                continue;
            };
            let sign = self.signs.as_ref().map(|signs| signs[k]);
            let value = match (sign, page.number(&entry_text(&self.minors, &[k]))) {
                (None, value) => value,
                (Some(0), _) => "0".into(),
                (Some(sign), ln) => format!("{}exp({ln})", if sign < 0 { "-" } else { "" }),
            };
            writeln!(page, "  {:20} {value}", format!("[{}]", index_list(&set)))?;
        }
        Ok(())
    }
}

impl Text for Checked {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        let (class, sign) = if self.request.p0 { ("P0", "nonnegative") } else { ("P", "positive") };
        let n = self.n;
        if let Some(minor) = &self.witness {
            writeln!(page, "No: the {n} x {n} matrix is not a {class}-matrix.")?;
            let (set, value) = (index_list(&minor.indices), page.witness_value(&minor.value));
            let names = page.names.iter().find(|names| names.are_labels());
            let labels = names.map(|names| format!(" ({})", names.some(&minor.indices)));
            return writeln!(
                page,
                "The principal minor [{set}]{} is {value}.",
                labels.unwrap_or_default()
            );
        }
        if let Some((k, parts)) = self.request.shard.filter(|_| self.is_partial) {
            writeln!(page, "Yes for part {} of {parts}: its principal minors are {sign}.", k + 1)?;
        } else {
            write!(page, "Yes: the {n} x {n} matrix is a {class}-matrix. ")?;
            writeln!(page, "All its principal minors are {sign}.")?;
        }
        writeln!(page, "Proved by {}.", self.proof)
    }
}

impl Text for Orders {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        let (n, how) =
            (self.orders.len(), if self.exact { "exactly" } else { "in floating point" });
        writeln!(page, "The principal minors of the {n} x {n} matrix, computed {how}.")?;
        for order in &self.orders {
            let sum = number_text(&order.sum, page);
            writeln!(page, "\nOrder {}: count {}, sum {sum}", order.order, order.count)?;
            for (name, minor) in [("least", &order.least), ("greatest", &order.greatest)] {
                let value = number_text(&minor.value, page);
                writeln!(page, "  {name:9} {value} at [{}]", index_list(&minor.indices))?;
            }
        }
        Ok(())
    }
}

impl Text for Assignment {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        let kind = if self.symmetric { "symmetric matrix" } else { "matrix" };
        let residual =
            self.residual.map(|residual| format!("a relative residual of {residual:.1e}"));
        if let Some(conflict) = &self.conflict {
            writeln!(page, "No: it is proved that no {kind} has these minors.")?;
            let set = index_list(&conflict.indices);
            return writeln!(page, "Those of [{set}] and its subsets already conflict.");
        }
        let Some(matrix) = &self.matrix else {
            writeln!(page, "Not found: no {kind} fits, but that is not a proof.")?;
            let advice = match residual.filter(|_| self.is_near_miss()) {
                Some(residual) => format!("The closest had {residual}. See --tolerance."),
                None => {
                    "Rough data needs a larger --tolerance, and a partial list may need higher orders.".into()
                }
            };
            return writeln!(page, "{advice}");
        };
        match residual.filter(|_| !self.exact) {
            Some(residual) => writeln!(page, "Solved in floating point, with {residual}.")?,
            None => writeln!(page, "Solved: this {kind} has exactly the given minors.")?,
        }
        if page.saved() {
            return Ok(());
        }
        page.table((matrix.shape()[0], matrix.shape()[1]), |i, j| entry_text(matrix, &[i, j]))
    }
}

impl Text for Comparison {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        if let Some(witness) = &self.witness {
            let [x, y] = [0, 1].map(|k| page.number(&witness.values[k]));
            let set = index_list(&witness.indices);
            return writeln!(page, "No: the principal minor [{set}] is {x} in A, and {y} in B.");
        }
        writeln!(page, "Yes: A and B have the same principal minors.")?;
        let Some(similarity) = &self.similarity else {
            return writeln!(page, "They are not diagonally similar, even after transposing.");
        };
        let a = if similarity.transposed { "A^T" } else { "A" };
        writeln!(page, "B = D^-1 {a} D, where D has the diagonal")?;
        page.table((1, similarity.diagonal.len()), |_, k| &similarity.diagonal[k])
    }
}
