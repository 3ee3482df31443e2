//! The command and the line of Python that ask the same.

use matrix_io::Matrix;
use serde_json::{Value as Json, json};

use crate::call::{Call, Settings};

/// `a` is the input, if it was read.
pub(crate) fn both(call: &Call, a: Option<&Matrix>) -> Json {
    json!({ "command": command(call), "python": python(call, a) })
}

/// One word of a POSIX shell.
fn word(text: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "_-+.,/=".contains(c);
    match !text.is_empty() && text.chars().all(is_plain) {
        true => text.into(),
        false => format!("'{}'", text.replace('\'', r"'\''")),
    }
}

fn plain(value: &Json) -> String {
    match value {
        Json::String(text) => text.clone(),
        Json::Array(items) => Vec::from_iter(items.iter().map(plain)).join(","),
        other => other.to_string(),
    }
}

fn flags(settings: &Settings) -> String {
    let flag = |(name, value): (&String, &Json)| match (&*name.replace('_', "-"), value) {
        ("edges", kind) if kind == "undirected" => " --edges --undirected".into(),
        ("edges", kind) if kind == "quiver" => " --edges --directed".into(),
        (name @ "edges", _) | (name, Json::Bool(true)) => format!(" --{name}"),
        (name, Json::Bool(false)) => format!(" --no-{name}"),
        ("shard", Json::Array(pair)) if pair.len() == 2 => {
            format!(" --shard={}/{}", pair[0].as_u64().unwrap_or(0) + 1, word(&plain(&pair[1])))
        }
        (name, value) => format!(" {}", word(&format!("--{name}={}", plain(value)))),
    };
    settings.iter().map(flag).collect()
}

/// A text that the command and Python take for a matrix, and not for a flag or the name of a file.
fn literal(text: &str) -> String {
    let start = if text.starts_with('-') { " " } else { "" };
    let end = if text.contains(['[', '{', '\n']) { "" } else { "\n" };
    format!("{start}{text}{end}")
}

/// None for a kind of edge list that the subcommand does not read.
fn command(call: &Call) -> Option<String> {
    let Call { name, reading, question, .. } = call;
    match (reading.get("edges").and_then(Json::as_str), &**question) {
        (None, _) | (Some("signed" | "quiver"), "dynkin") | (Some("directed"), "show") => {}
        (Some("directed" | "undirected"), "perron" | "markov" | "leontief") => {}
        _ => return None,
    }
    let file = word(&if name.starts_with('-') { format!("./{name}") } else { name.clone() });
    let mut line = format!("posmat {question} {file}{}", flags(reading));
    for (input, text) in call.further_inputs() {
        line += &match (input, text) {
            (_, None) => String::new(),
            ("a" | "b", Some(text)) => format!(" {}", word(&literal(text))),
            (_, Some(text)) => format!(" --{input}={}", word(&literal(text))),
        };
    }
    Some(line + &flags(&call.settings()))
}

fn keyword((name, value): (&String, &Json)) -> String {
    match (&**name, value) {
        (_, Json::Bool(true)) => format!(", {name}=True"),
        (_, Json::Bool(false)) => format!(", {name}=False"),
        ("separator", word) if word == "tab" => format!(", {name}=\"\\t\""),
        ("separator", word) if word == "space" => format!(", {name}=\" \""),
        _ => format!(", {name}={value}"),
    }
}

/// A float stands for its shortest decimal, which is the text if that is short.
fn exact(text: &str) -> String {
    match text.parse::<f64>() {
        Ok(x) if x.is_normal() && text.len() <= f64::DIGITS as usize => json!(x).to_string(),
        _ => format!("fractions.Fraction({})", json!(text)),
    }
}

/// A state that is no label is a number from 1, for which Python takes an index from 0.
fn index_states(states: &mut Json, a: Option<&Matrix>) {
    let mut labels =
        a.into_iter().flat_map(|a| [a.row_labels(), a.col_labels()]).flatten().flatten();
    match states {
        Json::Array(items) => items.iter_mut().for_each(|state| index_states(state, a)),
        Json::String(name) if labels.all(|label| label.parse::<i64>().is_err()) => {
            if let Ok(number @ 1..) = name.trim().parse::<usize>() {
                *states = json!(number - 1);
            }
        }
        _ => {}
    }
}

fn python(call: &Call, a: Option<&Matrix>) -> String {
    let mut matrix = json!(call.name).to_string();
    if !call.reading.is_empty() || call.question == "show" {
        let sequence = if call.takes_terms() { ", sequence=True" } else { "" };
        let keywords = String::from_iter(call.reading.iter().map(keyword));
        matrix = format!("posmat.read({matrix}{keywords}{sequence})");
    }
    if call.question == "show" {
        return matrix;
    }
    let mut line = format!("posmat.{}({matrix}", call.question.replace(' ', "."));
    for (input, text) in call.further_inputs() {
        line +=
            &text.map_or_else(String::new, |text| format!(", {input}={}", json!(literal(text))));
    }
    let options = call.schema.iter().flat_map(|schema| &schema.options);
    for (name, mut value) in call.settings() {
        let kind = options.clone().find(|option| option.name == name).map(|option| option.kind);
        if matches!(kind, Some("state" | "states")) {
            index_states(&mut value, a);
        }
        line += &match value {
            Json::String(text) if kind == Some("number") => format!(", {name}={}", exact(&text)),
            value => keyword((&name, &value)),
        };
    }
    line + ")"
}
