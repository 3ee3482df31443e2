//! The dictionary that NetworkX writes after an edge, such as `{'weight': 2, 'color': 'r'}`.

/// The parts between the separators that are outside all quotes and brackets.
fn split(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let (mut depth, mut quote, mut escaped) = (0, None, false);
    let separates = move |c: char| {
        match (quote, c) {
            (Some(_), _) if escaped => escaped = false,
            (Some(_), '\\') => escaped = true,
            (Some(open), _) => quote = (c != open).then_some(open),
            (None, '\'' | '"') => quote = Some(c),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth -= 1,
            (None, _) => return depth == 0 && c == separator,
        }
        false
    };
    text.split(separates).map(str::trim)
}

/// The text of each key and its value, if the cell is a dictionary.
pub(super) fn attributes(cell: &str) -> Option<impl Iterator<Item = (&str, &str)>> {
    let inside = cell.strip_prefix('{')?.strip_suffix('}')?;
    Some(split(inside, ',').filter_map(|pair| {
        let mut parts = split(pair, ':');
        Some((parts.next()?.trim_matches(['\'', '"']), parts.next()?))
    }))
}
