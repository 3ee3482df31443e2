//! Advice in Python's words.

/// The text with keywords in place of the command's flags, and functions in place of its subcommands.
pub(crate) fn keywords(text: &str) -> String {
    let mut words = Vec::new();
    let mut rest = text.split(' ').peekable();
    while let Some(word) = rest.next() {
        if let Some(flag) = word.strip_prefix("--") {
            let name = flag.trim_end_matches([',', '.', ':']);
            // A value is a number, or a capital letter that stands for one.
            let is_value = |next: &&str| {
                let bare = next.trim_end_matches([',', '.']);
                bare.parse::<f64>().is_ok()
                    || bare.len() == 1 && !bare.starts_with(char::is_lowercase)
            };
            let value = rest.next_if(is_value).unwrap_or("True");
            words.push(format!("{}={value}{}", name.replace('-', "_"), &flag[name.len()..]));
        } else if word == "`posmat" {
            let mut path = word.to_owned();
            for part in rest.by_ref() {
                path = format!("{path}.{part}");
                if part.contains('`') {
                    break;
                }
            }
            words.push(path);
        } else {
            words.push(word.to_owned());
        }
    }
    words.join(" ")
}
