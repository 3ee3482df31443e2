//! A matrix for the eye, and for a spreadsheet.

use std::collections::BTreeSet;

use matrix_io::{Matrix, Number};
use matrix_kit::Exact;
use posmat_query::exact_decimal;
use serde_json::{Value as Json, json};

/// The page shows so many rows and columns.
pub(crate) const MOST_SHOWN: usize = 64;

/// A longer number is shown rounded.
const MOST_CHARACTERS: usize = 12;

/// The nearest double, written as a spreadsheet reads it. A fraction would become a date there.
fn decimal(x: &Number) -> String {
    let (text, near) = (x.to_string(), x.to_f64());
    match near.abs() {
        _ if !text.contains('/') => text,
        1e-5..1e16 => near.to_string(),
        size if size.is_normal() => format!("{near:e}"),
        _ => text,
    }
}

/// A short decimal or fraction as it is, and any other number rounded.
fn rounded(x: &Number) -> String {
    let near = x.to_f64();
    let is_decimal = exact_decimal(&near.to_string()) == x.to_exact();
    let text = if is_decimal { decimal(x) } else { x.to_string() };
    let marked = |value: String| format!("\u{2248}{value}");
    match near.abs() {
        _ if text.len() <= MOST_CHARACTERS => text,
        1e-3..1e6 => marked(format!("{near:.6}")),
        size if size.is_normal() => marked(format!("{near:.5e}")),
        _ => format!("{}\u{2026}", &text[..MOST_CHARACTERS]),
    }
}

fn entry(a: &Matrix, row: usize, col: usize, write: fn(&Number) -> String) -> String {
    let real = a.get(row, col).map(|x| write(&x)).unwrap_or_default();
    let imaginary = a.get_imaginary(row, col).map(|x| format!("+{}i", write(&x)));
    real + &imaginary.unwrap_or_default().replace("+-", "-")
}

pub(crate) fn short(a: &Matrix, row: usize, col: usize) -> String {
    entry(a, row, col, rounded)
}

/// The upper left corner, with null for what is missing.
pub(crate) fn corner(a: &Matrix) -> Json {
    let (rows, cols) = a.shape();
    let missing = BTreeSet::from_iter(a.missing().0);
    let cell = |i: usize, j: usize| (!missing.contains(&(i, j))).then(|| short(a, i, j));
    let row = |i: usize| Vec::from_iter((0..cols.min(MOST_SHOWN)).map(|j| cell(i, j)));
    let first = |labels: &[String]| labels[..labels.len().min(MOST_SHOWN)].to_vec();
    json!({
        "rows": rows,
        "cols": cols,
        "rowLabels": a.row_labels().map(first),
        "colLabels": a.col_labels().map(first),
        "cells": Vec::from_iter((0..rows.min(MOST_SHOWN)).map(row)),
    })
}

/// A label that stays in its cell, and is no formula.
fn inert(label: &str) -> String {
    let is_formula =
        label.trim_start().starts_with(['=', '+', '-', '@']) && label.parse::<f64>().is_err();
    let text = format!("{}{label}", if is_formula { "'" } else { "" });
    match text.contains(['\t', '\n', '\r', '"']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text,
    }
}

/// All of it, with tabs between the cells.
pub(crate) fn for_spreadsheet(a: &Matrix) -> String {
    let (rows, cols) = a.shape();
    let mut lines = Vec::new();
    if let Some(labels) = a.col_labels() {
        let corner = a.row_labels().map(|_| String::new());
        lines.push(Vec::from_iter(corner.into_iter().chain(labels.iter().map(|x| inert(x)))));
    }
    for i in 0..rows {
        let label = a.row_labels().map(|labels| inert(&labels[i]));
        lines.push(label.into_iter().chain((0..cols).map(|j| entry(a, i, j, decimal))).collect());
    }
    lines.iter().map(|cells| cells.join("\t") + "\n").collect()
}
