//! The subcommands, flags and JSON fields of `posmat`, found by running it.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};
use serde_json::Value;

const PROOF: &str = concat!(
    r#"{"format":"posmat-proof","version":1,"question":"tn\u0020check","strict":true,"holds":true,"#,
    r#""adjustments":[],"matrix":[["1"]],"evidence":{"kind":"reduction"}}"#
);

/// Between them, these calls fill every field.
const CALLS: &[(&str, &[&str])] = &[
    ("show", &["[1,2]", ",a\nb,1", "--triangle x"]),
    ("verify", &[PROOF]),
    ("gen", &["hilbert 2"]),
    ("tn check", &["[1]", "[-1]", ",a\nb,1", "[1] --tolerance 0.1"]),
    ("tn moments", &["[1]"]),
    ("tn polya", &["[1]"]),
    ("tn coefficientwise", &["[x] --shard 1/2", "[-x]"]),
    ("tn grassmannian", &["[1,0]", "[1,-1]"]),
    ("tn classify", &["[1]", "[-1]"]),
    ("tn cauchon", &["[1]"]),
    ("tn restore", &["[1]"]),
    ("tn bidiagonal", &["[1]", "[-1]"]),
    ("tn lu", &["[1]", "[-1]"]),
    ("tn eig", &["[1]", "[-1]", "[1e999]", "[0]", "[1] --vectors"]),
    ("tn svd", &["[1]", "[-1]", "[0]"]),
    ("tn inverse", &["[1]", "[-1]"]),
    ("tn solve", &["[1] [1]", "[-1] [1]"]),
    ("minors all", &["[1]", "[1] --float", "[1] --log", "[2i]"]),
    ("minors check", &["[1] --shard 1/2", "[-1]"]),
    ("minors summary", &["[1]", "[1] --float"]),
    ("minors solve", &["[1]", "[1] --float", "[1,1,0,1,0,0,5] --symmetric"]),
    ("minors same", &["[1] [1]", "[1] [2]"]),
    (
        "perron",
        &[
            "[1,1;0,1] --start [1,1] --basis jordan",
            "[0,2;1,0] --float --sensitivity",
            "[0,1;1,0] --float",
            "--edges a,b\nb,a",
        ],
    ),
    (
        "markov",
        &[
            "[0,1,0;0,1,0;0,0,1] --absorption --hit 2",
            "[0,1,0;0,1,0;0,0,1] --absorption --hit 2 --exact",
            "[0,1;1,0] --rates --hit 2 --reward [1,1] --at 1 --start 1",
            "--edges a,b\nb,a",
        ],
    ),
    (
        "dynkin",
        &[
            "[2,1;1,2] --certificate --roots --coxeter --trace",
            "[2,3;3,2]",
            "[2,-2;-2,2] --weak",
            "[1] --weak",
            "[2,-1,-1;-1,2,-1;-1,-2,2]",
            "--edges a,b\nb,c",
            "[-2]",
            "[2,2;2,2]",
        ],
    ),
    (
        "psd",
        &[
            "[1,1;1,1] --inertia --bounds --certificate --dependencies",
            "[1,2i;-2i,1]",
            "a,b\n1,0\n0,1",
        ],
    ),
    (
        "repair",
        &["[1,2;2,1]", "[1,2;2,1] --decimals 1", "[1,2;2,1] --within 0.1", "a,b\n1,NA\nNA,1"],
    ),
    ("leontief", &["[0.5]", "[0.5] [1]", "[2]", "--edges a,b"]),
    ("completions", &[]),
];

fn output(posmat: &Path, args: &str) -> Result<String> {
    Ok(String::from_utf8(Command::new(posmat).args(args.split(' ')).output()?.stdout)?)
}

fn fields(path: String, value: &Value, found: &mut BTreeSet<String>) {
    let kind = match value {
        Value::Object(object) => {
            return object.iter().for_each(|(key, x)| fields(format!("{path}.{key}"), x, found));
        }
        Value::Array(values) => {
            return values.iter().for_each(|x| fields(format!("{path}[]"), x, found));
        }
        Value::Number(x) if x.is_f64() => "double",
        Value::Number(_) => "integer",
        Value::String(_) => "string",
        Value::Bool(_) => "boolean",
        Value::Null => "null",
    };
    found.insert(format!("{path}: {kind}"));
}

pub(super) fn items(posmat: &Path) -> Result<BTreeSet<String>> {
    let mut found = BTreeSet::new();
    for &(name, calls) in CALLS {
        let (help, mut last) = (output(posmat, &format!("{name} --help"))?, String::new());
        for line in help.lines().map(str::trim) {
            if let Some((choice, _)) = line.strip_prefix("- ").and_then(|rest| rest.split_once(':'))
            {
                found.insert(format!("{last} = {choice}"));
            } else if let Some(choices) = line.strip_prefix("[possible values: ") {
                found.extend(
                    choices
                        .trim_end_matches(']')
                        .split(", ")
                        .map(|choice| format!("{last} = {choice}")),
                );
            } else if let Some(flag) = line.split("  ").next()
                && flag.starts_with(['-', '<'])
                && !flag.contains(". ")
            {
                last = format!("{name} {flag}");
                found.insert(last.clone());
            }
        }
        for call in calls {
            let json = serde_json::from_str(&output(posmat, &format!("{name} {call} --json"))?);
            fields(
                format!("{name} gives "),
                &json.with_context(|| format!("{name} {call}"))?,
                &mut found,
            );
        }
    }
    Ok(found)
}
