//! rustdoc lists an item of another crate only as `pub use`. The record has its whole signature, so that
//! moving it between crates changes nothing.

use std::collections::BTreeSet;

use super::paths::is_in_path;

/// Puts the items of `source` in place of the lines of `library` that export them.
pub(super) fn follow_exports(
    own: &mut BTreeSet<String>,
    library: &str,
    theirs: &BTreeSet<String>,
    source: &str,
) {
    let [library, source] = [library, source].map(|name| name.replace('-', "_") + "::");
    let renamed = |item: &String| {
        let rename = |piece: &str| match piece.strip_prefix(&source) {
            Some(rest) => format!("{library}{rest}"),
            None => piece.to_owned(),
        };
        String::from_iter(item.split_inclusive(|c| !is_in_path(c)).map(rename))
    };
    let mut followed = BTreeSet::new();
    let exported = Vec::from_iter(own.iter().filter_map(|item| item.strip_prefix("pub use ")));
    let mut found = BTreeSet::new();
    for item in theirs.iter().filter(|item| !item.starts_with("pub use ")).map(renamed) {
        // An item belongs to the first path of its crate that it names.
        let mut paths = item.split(|c| !is_in_path(c));
        let subject = paths.find(|path| path.starts_with(&library) && !path.contains("::sealed::"));
        let owns = |path: &&&str| {
            let rest = subject.and_then(|subject| subject.strip_prefix(**path));
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(':'))
        };
        if let Some(path) = exported.iter().find(owns) {
            followed.insert(format!("pub use {path}"));
            found.insert(item);
        }
    }
    found.extend(own.difference(&followed).map(renamed));
    *own = found;
}

#[test]
fn only_what_is_exported_counts() {
    let set = |items: &[&str]| BTreeSet::from_iter(items.iter().map(|&item| item.to_owned()));
    let mut own = set(&["pub use a::Table", "pub use a::Error", "pub fn a::f(b::Table)"]);
    let theirs =
        set(&["pub struct b::Table", "pub fn b::Table::n()", "pub struct b::TableOptions"]);
    follow_exports(&mut own, "a", &theirs, "b");
    let expected = [
        "pub struct a::Table",
        "pub fn a::Table::n()",
        "pub use a::Error",
        "pub fn a::f(a::Table)",
    ];
    assert_eq!(own, set(&expected));
}
