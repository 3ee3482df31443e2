//! What the name of a column says about its part in a list of edges.

use crate::read::grid::cell::bare;

const SOURCES: &str = "from source src origin orig sender tail start prev previous parent";
const TARGETS: &str = "to target dst dest destination receiver recipient head end next child";
const WEIGHTS: &str = "weight weights w wt count counts n freq frequency value val flow rate p prob \
                       probability score strength amount sign";
const NO_WEIGHTS: &str =
    "key id edge_id index year month day date time timestamp type label layer group";

/// Letters that name the ends together, and nothing alone.
const PAIRS: [[&str; 2]; 5] =
    [["i", "j"], ["u", "v"], ["a", "b"], ["row", "col"], ["row", "column"]];

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|own| own.eq_ignore_ascii_case(word))
}

/// Whether a name such as `from_state` or `FromNodeId` has a word of this list.
fn has_word(name: &str, list: &str) -> bool {
    let mut spaced = String::new();
    for c in bare(name).chars() {
        if c.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(c);
    }
    spaced.split(|c: char| !c.is_alphabetic()).any(|word| is_among(word, list))
}

pub(super) fn position(names: &[&str], wanted: &str) -> Option<usize> {
    names.iter().position(|name| bare(name).eq_ignore_ascii_case(wanted))
}

pub(super) fn is_weight(name: &str) -> bool {
    is_among(bare(name), WEIGHTS)
}

/// Whether it names numbers that are no weights, as a year is.
pub(super) fn is_no_weight(name: &str) -> bool {
    is_among(bare(name), NO_WEIGHTS)
}

/// The ends under names that no vertex would have, which show a header to be one.
pub(super) fn plain_ends(names: &[&str]) -> Option<[usize; 2]> {
    let pairs = [
        ["from", "to"],
        ["source", "target"],
        ["src", "dst"],
        ["node1", "node2"],
        ["origin", "destination"],
    ];
    pairs.iter().find_map(|[from, to]| Some([position(names, from)?, position(names, to)?]))
}

/// The ends, if the names of a header tell them from the other columns and from each other.
pub(super) fn ends(names: &[&str]) -> Option<[usize; 2]> {
    let only = |is_meant: &dyn Fn(&str) -> bool| {
        let mut found = (0..names.len()).filter(|&k| is_meant(bare(names[k])));
        found.next().filter(|_| found.next().is_none())
    };
    let by_words = || {
        let end =
            |list: &str| only(&|name| has_word(name, list) && !has_word(name, "year date time"));
        Some([end(SOURCES)?, end(TARGETS)?]).filter(|[from, to]| from != to)
    };
    let by_letters =
        || PAIRS.iter().find_map(|[x, y]| Some([position(names, x)?, position(names, y)?]));
    let by_numbers = || {
        let first = only(&|name| name.ends_with('1'))?;
        Some([first, position(names, &format!("{}2", bare(names[first]).strip_suffix('1')?))?])
    };
    plain_ends(names).or_else(by_words).or_else(by_letters).or_else(by_numbers)
}

/// Whether two names say that the first column is no source, or the second no target.
pub(super) fn may_be_reversed(first: &str, second: &str) -> bool {
    has_word(first, TARGETS) || has_word(second, SOURCES)
}
