//! rustdoc names a type of another crate by the module that defines it, which is often private. The
//! record uses the path that a user writes, so that moving a file changes nothing.

use std::collections::BTreeSet;

const DECLARATIONS: [&str; 4] = ["pub struct ", "pub enum ", "pub trait ", "pub type "];

/// Libraries of others, whose types all stand at their roots.
const FLAT: [&str; 5] = ["ndarray", "num_bigint", "num_complex", "num_rational", "num_traits"];

pub(super) fn is_in_path(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == ':'
}

/// A user cannot tell whether a private field has a name, or whether a comparison was derived, which
/// spells out `Self`.
fn one_spelling(item: &str) -> String {
    let owner = item.strip_prefix("pub fn ").and_then(|rest| rest.split_once("(&self, &Self)"));
    match owner.and_then(|(method, _)| method.rsplit_once("::")) {
        Some((owner, _)) => item.replace("(&self, &Self)", &format!("(&self, &{owner})")),
        None if item.contains("pub struct ") => item.trim_end_matches("(_)").to_owned(),
        None => item.to_owned(),
    }
}

/// The paths of our public types and traits.
pub(super) struct PublicPaths(BTreeSet<String>);

impl PublicPaths {
    pub(super) fn new<'a>(items: impl IntoIterator<Item = &'a String>) -> Self {
        let declared = |item: &String| {
            let rest = DECLARATIONS.iter().find_map(|start| Some(item.split_once(start)?.1))?;
            Some(rest.split(|c| !is_in_path(c)).next()?.trim_end_matches(':').to_owned())
        };
        Self(items.into_iter().filter_map(declared).collect())
    }

    /// The item with each of its paths made public.
    pub(super) fn rewrite(&self, item: &str) -> String {
        let rewrite_piece = |piece: &str| {
            let (path, end) = piece.split_at(piece.trim_end_matches(|c| !is_in_path(c)).len());
            self.public(path).unwrap_or_else(|| path.to_owned()) + end
        };
        one_spelling(item).split_inclusive(|c| !is_in_path(c)).map(rewrite_piece).collect()
    }

    /// The public form of a path that leads through modules to a type, unless it has that form.
    fn public(&self, path: &str) -> Option<String> {
        let segments: Vec<&str> = path.split("::").collect();
        let at = segments.iter().position(|name| name.starts_with(char::is_uppercase))?;
        if at < 2 || self.0.contains(segments[..=at].join("::").trim_end_matches(':')) {
            return None;
        }
        let (library, name, rest) = (segments[0], segments[at], segments[at..].join("::"));
        if FLAT.contains(&library) {
            return Some(format!("{library}::{rest}"));
        }
        let own: Vec<&String> =
            self.0.iter().filter(|known| known.split("::").next() == Some(library)).collect();
        let suffix = format!("::{}", name.trim_end_matches(':'));
        let modules = own.iter().filter_map(|known| known.strip_suffix(&suffix));
        match modules.min_by_key(|module| module.len()) {
            _ if own.is_empty() => None,
            Some(module) if !segments.contains(&"sealed") => Some(format!("{module}::{rest}")),
            // It has no public path, as the supertrait of a sealed trait.
            _ => Some(format!("{library}::sealed::{rest}")),
        }
    }
}

#[test]
fn private_modules_leave_no_trace() {
    let items = ["pub trait kit::Exact: core::marker::Sync", "pub struct kit::float::Log<T>"]
        .map(String::from);
    let paths = PublicPaths::new(&items);
    let item = "pub fn f<T: kit::exact::Exact>(&ndarray::aliases::Array2<kit::float::Log<T>>) -> \
                core::option::Option<kit::float::lanes::Number>";
    let public = "pub fn f<T: kit::Exact>(&ndarray::Array2<kit::float::Log<T>>) -> \
                  core::option::Option<kit::sealed::Number>";
    assert_eq!([paths.rewrite(item), paths.rewrite(public)], [public; 2]);
}

#[test]
fn private_choices_leave_no_trace() {
    assert_eq!(one_spelling("pub struct kit::Wide(_)"), "pub struct kit::Wide");
    let derived = "pub fn kit::Wide::eq(&self, &kit::Wide) -> bool";
    assert_eq!(one_spelling("pub fn kit::Wide::eq(&self, &Self) -> bool"), derived);
}
