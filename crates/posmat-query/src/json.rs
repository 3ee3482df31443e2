//! The tree of a report as JSON. Exact numbers become strings, and indices count from 1.

use ndarray::{ArrayViewD, Axis};
use serde_json::{Map, Value as Json, json};

use crate::{Column, Record, Scaled, Table, Value};

impl Value {
    pub fn json(&self) -> Json {
        value(self)
    }
}

fn object(record: &Record) -> Json {
    Json::Object(record.0.iter().map(|(name, field)| ((*name).to_owned(), value(field))).collect())
}

fn value(tree: &Value) -> Json {
    match tree {
        Value::Null => Json::Null,
        Value::Flag(flag) => (*flag).into(),
        Value::Count(count) => (*count).into(),
        Value::Index(index) => (index + 1).into(),
        Value::Double(x) => (*x).into(),
        Value::Wide(x) => wide(x),
        Value::Exact(x) => exact(x),
        Value::Text(text) => text.as_str().into(),
        Value::List(items) => items.iter().map(value).collect(),
        Value::Table(numbers) => table(numbers),
        Value::Sparse { len, entries } => {
            let mut dense = vec![Json::from("0"); *len];
            for (place, x) in entries {
                dense[*place] = exact(x);
            }
            dense.into()
        }
        Value::Record(record) => object(record),
        Value::Columns(columns) => records(columns),
    }
}

fn exact(x: &impl ToString) -> Json {
    x.to_string().into()
}

/// Beyond the range of a double it is a string, which no reader can turn into zero unnoticed.
fn wide(x: &Scaled) -> Json {
    x.to_f64().map_or_else(|_| exact(x), Json::from)
}

/// The logarithm of zero, which JSON lacks, becomes null.
fn table(table: &Table) -> Json {
    fn nested<T>(a: ArrayViewD<T>, number: fn(&T) -> Json) -> Json {
        match a.ndim() {
            1 => a.iter().map(number).collect(),
            _ => a.axis_iter(Axis(0)).map(|row| nested(row, number)).collect(),
        }
    }
    match table {
        Table::Exact(a) => nested(a.view(), exact),
        Table::BigIntegers(a) => nested(a.view(), exact),
        Table::Integers(a) => nested(a.view(), exact),
        Table::Signs(a) => nested(a.view(), |&sign| sign.into()),
        Table::Doubles(a) => nested(a.view(), |&x| x.into()),
        Table::Complex(a) => nested(a.view(), |z| json!([z.re, z.im])),
        Table::Wide(a) => nested(a.view(), wide),
    }
}

fn records(columns: &[(&str, Column)]) -> Json {
    let mut objects: Vec<Map<String, Json>> = Vec::new();
    for (name, column) in columns {
        let cells: Vec<Json> = match column {
            Column::Flags(flags) => flags.iter().map(|&flag| flag.into()).collect(),
            Column::Counts(counts) => counts.iter().map(|&count| count.into()).collect(),
            Column::OptionalCounts(counts) => {
                counts.iter().map(|&k| json!((k > 0).then_some(k))).collect()
            }
            Column::Doubles(values) => values.iter().map(|&x| x.into()).collect(),
            Column::Sets { members, sizes } => {
                let mut members = members.iter().map(|index| index + 1);
                sizes.iter().map(|&size| members.by_ref().take(size).collect()).collect()
            }
        };
        objects.resize_with(cells.len(), Map::new);
        for (object, cell) in objects.iter_mut().zip(cells) {
            object.insert((*name).to_owned(), cell);
        }
    }
    objects.into()
}
