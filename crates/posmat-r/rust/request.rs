//! R's arguments as the JSON of a request. Each is checked against its kind in the schema.

use posmat_query::{OptionSchema, Schema};
use savvy::{Error, ListSexp, NotAvailableValue, Result, Sexp, TypedSexp};
use serde_json::{Map, Value as Json, json};

pub(crate) fn of(schema: &Schema, given: &ListSexp) -> Result<String> {
    let mut request = settings(&schema.options, given)?;
    if schema.draws {
        request.insert("pictures".into(), json!({ "svg": "if-small" }));
    }
    Ok(Json::Object(request).to_string())
}

pub(crate) fn settings(options: &[OptionSchema], given: &ListSexp) -> Result<Map<String, Json>> {
    let mut request = Map::new();
    for (name, value) in given.iter().filter(|(_, value)| !value.is_null()) {
        let option = options.iter().find(|option| option.name == name);
        let option = option.ok_or_else(|| Error::new(format!("there is no argument `{name}`")))?;
        let refusal = |expected: &str| Error::new(format!("`{name}` must be {expected}"));
        request.insert(name.into(), setting(option.kind, &items(value)).map_err(refusal)?);
    }
    Ok(request)
}

/// The elements of a vector, with null for NA and for what is no plain vector.
fn items(value: Sexp) -> Vec<Json> {
    let number = |x: f64| match x.fract() == 0.0 && (0.0..9e15).contains(&x) {
        true => json!(x as u64),
        false => json!(x),
    };
    match value.into_typed() {
        TypedSexp::Logical(flags) => {
            flags.as_slice_raw().iter().map(|&x| json!((!x.is_na()).then_some(x != 0))).collect()
        }
        TypedSexp::Integer(xs) => xs.iter().map(|&x| json!((!x.is_na()).then_some(x))).collect(),
        TypedSexp::Real(xs) => xs.iter().copied().map(number).collect(),
        TypedSexp::String(texts) => {
            texts.iter().map(|x| json!((!x.is_na()).then_some(x))).collect()
        }
        _ => vec![Json::Null],
    }
}

fn state(item: &Json) -> Option<Json> {
    let position = item.as_u64().filter(|&position| position > 0);
    let label = || item.as_str().map(|label| json!({ "label": label }));
    position.map(|position| json!({ "position": position })).or_else(label)
}

/// The error is what was expected.
fn setting(kind: &str, items: &[Json]) -> std::result::Result<Json, &'static str> {
    let one =
        |fits: fn(&Json) -> bool| items.first().filter(|x| items.len() == 1 && fits(x)).cloned();
    match kind {
        "flag" | "switch" => one(Json::is_boolean).ok_or("TRUE or FALSE"),
        "count" => one(Json::is_u64).ok_or("one whole number, and not negative"),
        "double" => one(Json::is_number).ok_or("one finite number"),
        "number" => one(|x| x.is_number() || x.is_string()).ok_or("one number, or its text"),
        "state" => {
            one(|_| true).as_ref().and_then(state).ok_or("one label, or one position from 1")
        }
        "states" => {
            items.iter().map(state).collect::<Option<Json>>().ok_or("labels, or positions from 1")
        }
        "shard" => match Vec::from_iter(items.iter().map(Json::as_u64))[..] {
            [Some(part @ 1..), Some(parts)] if part <= parts => Ok(json!([part - 1, parts])),
            _ => Err("c(k, n), for part k of n"),
        },
        _ => match one(|x| x.is_string() || x.is_u64()).ok_or("one string")? {
            Json::Number(number) => Ok(number.to_string().into()),
            text => Ok(text),
        },
    }
}
