//! The dense text formats.

use std::io::{self, Write};

use matrix_kit::Exact;
use serde_json::json;

use crate::conventions::needs_guard;
use crate::{Matrix, Number};

fn csv_label(label: &str) -> String {
    format!("\"{}{}\"", if needs_guard(label) { "'" } else { "" }, label.replace('"', "\"\""))
}

fn latex_label(label: &str) -> String {
    let escape = |c: char| match c {
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        _ if c.is_control() => " ".into(),
        _ => String::from(c),
    };
    format!("\\text{{{}}}", String::from_iter(label.chars().map(escape)))
}

/// The labels of the rows and of the columns, if there are any. Missing ones are numbers from 1.
fn labels(matrix: &Matrix, spell: fn(&str) -> String) -> Option<[Vec<String>; 2]> {
    let side = |labels: Option<&[String]>, len: usize| {
        let given =
            |k: usize| labels.map(|labels| &labels[k]).filter(|label| !label.trim().is_empty());
        (0..len).map(|k| spell(given(k).unwrap_or(&(k + 1).to_string()))).collect()
    };
    matrix.row_labels().or(matrix.col_labels())?;
    Some([side(matrix.row_labels(), matrix.shape.0), side(matrix.col_labels(), matrix.shape.1)])
}

/// An entry, with each of its parts spelled by `spell`.
fn entry(matrix: &Matrix, i: usize, j: usize, spell: fn(&Number) -> String) -> String {
    let real = spell(&matrix.get(i, j).unwrap_or_default());
    match matrix.get_imaginary(i, j).map(|part| spell(&part)) {
        None => real,
        Some(part) if part.starts_with('-') => format!("{real}{part}i"),
        Some(part) => format!("{real}+{part}i"),
    }
}

/// Writes the cells row by row, with these texts at the start, between cells, between rows and at the end.
fn rows(
    matrix: &Matrix,
    [start, between_cells, between_rows, end]: [&str; 4],
    out: &mut dyn Write,
    cell: impl Fn(usize, usize) -> String,
) -> io::Result<()> {
    out.write_all(start.as_bytes())?;
    for (i, j) in ndarray::indices(matrix.shape) {
        let before = if j > 0 {
            between_cells
        } else if i > 0 {
            between_rows
        } else {
            ""
        };
        write!(out, "{before}{}", cell(i, j))?;
    }
    out.write_all(end.as_bytes())
}

pub(super) fn delimited(matrix: &Matrix, separator: &str, out: &mut dyn Write) -> io::Result<()> {
    let labels = labels(matrix, csv_label).filter(|_| separator == ",");
    if let Some([_, top]) = &labels {
        writeln!(out, "\"\",{}", top.join(","))?;
    }
    let (height, width) = matrix.shape;
    // A first row 0, 1, 2, … above a square could be a header of pandas, but not with 0.0 in it.
    let counts =
        || (0..width).all(|j| matrix.get(0, j).and_then(|x| x.to_small()) == Some(j as i64));
    let like_header = height == width + 1 && width > 1 && !matrix.is_complex() && counts();
    rows(matrix, ["", separator, "\n", "\n"], out, |i, j| {
        match (&labels, entry(matrix, i, j, Number::to_string)) {
            (Some([side, _]), cell) if j == 0 => format!("{},{cell}", side[i]),
            _ if like_header && (i, j) == (0, 0) => "0.0".into(),
            (_, cell) => cell,
        }
    })
}

pub(super) fn literal(matrix: &Matrix, out: &mut dyn Write) -> io::Result<()> {
    rows(matrix, ["[[", ", ", "],\n [", "]]\n"], out, |i, j| entry(matrix, i, j, Number::to_string))
}

pub(super) fn json(matrix: &Matrix, out: &mut dyn Write) -> io::Result<()> {
    let part = |x: Number| if x.as_float().is_some() { x.to_string() } else { format!("\"{x}\"") };
    let cell = |i, j| match (part(matrix.get(i, j).unwrap_or_default()), matrix.get_imaginary(i, j))
    {
        (real, Some(imaginary)) => format!("[{real}, {}]", part(imaginary)),
        (real, None) => real,
    };
    let (side, top) = (matrix.row_labels(), matrix.col_labels());
    if side.or(top).is_some() {
        let start = format!(
            "{{\"row_labels\": {}, \"col_labels\": {}, \"entries\":\n[[",
            json!(side),
            json!(top)
        );
        rows(matrix, [&start, ", ", "],\n [", "]]}\n"], out, cell)
    } else if matrix.list && !matrix.is_complex() {
        rows(matrix, ["[", "", ",\n ", "]\n"], out, cell)
    } else {
        rows(matrix, ["[[", ", ", "],\n [", "]]\n"], out, cell)
    }
}

fn latex_number(x: &Number) -> String {
    let text = x.to_string();
    let (sign, size) = text.split_at(usize::from(text.starts_with('-')));
    match (size.split_once('/'), size.split_once('e')) {
        (Some((above, below)), _) => format!("{sign}\\frac{{{above}}}{{{below}}}"),
        (_, Some((factor, power))) => format!("{sign}{factor} \\cdot 10^{{{power}}}"),
        _ => text,
    }
}

pub(super) fn latex(matrix: &Matrix, out: &mut dyn Write) -> io::Result<()> {
    let (labels, columns) = (labels(matrix, latex_label), "r".repeat(matrix.shape.1));
    // An array, since pmatrix stops at ten columns.
    let (start, end) = match &labels {
        Some([_, top]) => (
            format!("\\begin{{array}}{{l|{columns}}}\n & {} \\\\ \\hline\n", top.join(" & ")),
            "\n\\end{array}\n",
        ),
        None => (format!("\\left(\\begin{{array}}{{{columns}}}\n"), "\n\\end{array}\\right)\n"),
    };
    rows(matrix, [&start, " & ", " \\\\\n", end], out, |i, j| {
        match (&labels, entry(matrix, i, j, latex_number)) {
            (Some([side, _]), cell) if j == 0 => format!("{} & {cell}", side[i]),
            (_, cell) => cell,
        }
    })
}
