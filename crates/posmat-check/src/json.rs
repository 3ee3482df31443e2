//! The fields of a file. Numbers are strings, and indices count from 1 there and from 0 here.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};
use serde_json::Value;

use crate::error::{Error, Result, require};
use crate::matrix::Matrix;
use crate::work::Work;

fn expected<T>(found: Option<T>, name: &str, what: &str) -> Result<T> {
    found.ok_or_else(|| Error::Fails(format!("`{name}` must be {what}")))
}

/// Decimal digits, perhaps after a minus.
fn integer(text: &str, work: &Work) -> Result<BigInt> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let words = digits.len() as u64 / 19;
    work.pay(words, words)?;
    let is_plain = digits.bytes().all(|byte| byte.is_ascii_digit());
    expected(text.parse().ok().filter(|_| is_plain), "a number", "an integer or a fraction")
}

/// Its denominator is positive, and it is not reduced.
fn fraction(value: &Value, work: &Work) -> Result<BigRational> {
    let text = expected(value.as_str(), "a number", "a string")?;
    let Some((above, below)) = text.split_once('/') else { return Ok(integer(text, work)?.into()) };
    let denominator = integer(below, work)?;
    require(denominator.is_positive(), "a denominator is not positive")?;
    Ok(BigRational::new_raw(integer(above, work)?, denominator))
}

fn index(value: &Value, len: usize) -> Result<usize> {
    let number = value.as_u64().filter(|number| (1..=len as u64).contains(number));
    expected(number.map(|number| number as usize - 1), "an index", "within the matrix")
}

/// A list of indices below `len`, in increasing order.
pub(crate) fn index_set(value: &Value, len: usize) -> Result<Vec<usize>> {
    let items = expected(value.as_array(), "a set of indices", "a list")?;
    let indices = items.iter().map(|item| index(item, len)).collect::<Result<Vec<_>>>()?;
    require(indices.is_sorted_by(|i, j| i < j), "a set of indices is not increasing")?;
    Ok(indices)
}

/// The number of fields in all its objects.
pub(crate) fn names(value: &Value) -> usize {
    match value {
        Value::Array(items) => items.iter().map(names).sum(),
        Value::Object(fields) => fields.values().map(|field| 1 + names(field)).sum(),
        _ => 0,
    }
}

pub(crate) trait Fields {
    fn field(&self, name: &str) -> Result<&Value>;

    fn flag(&self, name: &str) -> Result<bool> {
        expected(self.field(name)?.as_bool(), name, "true or false")
    }

    fn count(&self, name: &str) -> Result<usize> {
        let count = self.field(name)?.as_u64().and_then(|count| count.try_into().ok());
        expected(count, name, "a count")
    }

    fn text(&self, name: &str) -> Result<&str> {
        expected(self.field(name)?.as_str(), name, "a string")
    }

    fn list(&self, name: &str) -> Result<&[Value]> {
        expected(self.field(name)?.as_array().map(Vec::as_slice), name, "a list")
    }

    fn index(&self, name: &str, len: usize) -> Result<usize> {
        index(self.field(name)?, len)
    }

    fn indices(&self, name: &str, len: usize) -> Result<Vec<usize>> {
        index_set(self.field(name)?, len)
    }

    fn fraction(&self, name: &str, work: &Work) -> Result<BigRational> {
        fraction(self.field(name)?, work)
    }

    /// Just `len` integers.
    fn vector(&self, name: &str, len: usize, work: &Work) -> Result<Vec<BigInt>> {
        let items = self.list(name)?;
        require(items.len() == len, &format!("`{name}` must have {len} entries"))?;
        items.iter().map(|item| integer(expected(item.as_str(), name, "strings")?, work)).collect()
    }

    /// Rows of one length, or an object with the places and values of the entries.
    fn matrix(&self, name: &str, work: &Work) -> Result<Matrix> {
        let (given, mut entries) = (self.field(name)?, Vec::new());
        let Some(rows) = given.as_array() else {
            let (rows, cols) = (given.count("rows")?, given.count("cols")?);
            for entry in given.list("entries")? {
                let triple: Option<&[Value; 3]> =
                    entry.as_array().and_then(|x| x[..].try_into().ok());
                let [i, j, value] = expected(triple, "an entry", "a row, a column and a number")?;
                entries.push(((index(i, rows)?, index(j, cols)?), fraction(value, work)?));
            }
            require(entries.is_sorted_by(|x, y| x.0 < y.0), "the entries are not in order")?;
            return Matrix::new(rows, cols, entries, work);
        };
        let cols = rows.first().and_then(Value::as_array).map_or(0, Vec::len);
        for (i, row) in rows.iter().enumerate() {
            let cells =
                expected(row.as_array().filter(|row| row.len() == cols), name, "rectangular")?;
            for (j, cell) in cells.iter().enumerate().filter(|(_, cell)| *cell != "0") {
                entries.push(((i, j), fraction(cell, work)?));
            }
        }
        Matrix::new(rows.len(), cols, entries, work)
    }

    /// A matrix of integers with so many rows and columns.
    fn integers(&self, name: &str, shape: (usize, usize), work: &Work) -> Result<Matrix> {
        let matrix = self.matrix(name, work)?;
        let fits = matrix.shape() == shape && matrix.denominator.is_one();
        require(fits, &format!("`{name}` must be a {} x {} matrix of integers", shape.0, shape.1))?;
        Ok(matrix)
    }
}

impl Fields for Value {
    fn field(&self, name: &str) -> Result<&Value> {
        expected(self.get(name), name, "there")
    }
}
