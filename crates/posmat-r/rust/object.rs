//! The tree of a report in R's shapes. It is built on the job's thread, and R's own thread only copies it.

use matrix_io::Complex64;
use posmat_query::{Column, Scaled, Table, Value};
use savvy::{
    NotAvailableValue, OwnedComplexSexp, OwnedIntegerSexp, OwnedListSexp, OwnedLogicalSexp,
    OwnedRealSexp, OwnedStringSexp, Result, Sexp,
};

pub(crate) enum Vector {
    Flags(Vec<bool>),
    /// From 1.
    Indices(Vec<i32>),
    Doubles(Vec<f64>),
    Complex(Vec<Complex64>),
    Texts(Vec<Option<String>>),
    /// Of the class `posmat_exact`.
    Exact(Vec<Option<String>>),
}

pub(crate) enum Object {
    Null,
    Vector(Vector),
    /// Row by row, with the number of rows.
    Matrix(Vector, usize),
    List(Vec<Object>),
    Record(Vec<(&'static str, Object)>),
    /// The columns of a data frame.
    Frame(Vec<(&'static str, Object)>),
}

impl Vector {
    fn len(&self) -> usize {
        match self {
            Self::Flags(x) => x.len(),
            Self::Indices(x) => x.len(),
            Self::Doubles(x) => x.len(),
            Self::Complex(x) => x.len(),
            Self::Texts(x) | Self::Exact(x) => x.len(),
        }
    }

    fn exact(numbers: impl IntoIterator<Item = impl ToString>) -> Self {
        Self::Exact(numbers.into_iter().map(|x| Some(x.to_string())).collect())
    }

    /// Doubles, unless one is beyond their range.
    fn wide<'a>(numbers: impl Iterator<Item = &'a Scaled> + Clone) -> Self {
        let doubles: std::result::Result<_, _> = numbers.clone().map(|x| x.to_f64()).collect();
        doubles.map_or_else(|_| Self::exact(numbers), Self::Doubles)
    }

    /// Scalars of one kind, of which some may be null.
    fn of_scalars(values: &[Value]) -> Option<Self> {
        fn each<T>(values: &[Value], null: Option<T>, of: fn(&Value) -> Option<T>) -> Option<Vec<T>>
        where
            T: Clone,
        {
            values
                .iter()
                .map(|x| if matches!(x, Value::Null) { null.clone() } else { of(x) })
                .collect()
        }
        let double = |x: &Value| match *x {
            Value::Double(x) => Some(x),
            Value::Count(count) => Some(count as f64),
            Value::Wide(x) => x.to_f64().ok(),
            _ => None,
        };
        let exact = |x: &Value| match x {
            Value::Exact(x) => Some(Some(x.to_string())),
            Value::Wide(x) => Some(Some(x.to_string())),
            _ => None,
        };
        let flag = |x: &Value| if let Value::Flag(flag) = *x { Some(flag) } else { None };
        let index = |x: &Value| if let Value::Index(k) = *x { Some(k as i32 + 1) } else { None };
        let text = |x: &Value| if let Value::Text(x) = x { Some(Some(x.clone())) } else { None };
        each(values, Some(f64::na()), double)
            .map(Self::Doubles)
            .or_else(|| each(values, None, flag).map(Self::Flags))
            .or_else(|| each(values, Some(i32::na()), index).map(Self::Indices))
            .or_else(|| each(values, Some(None), exact).map(Self::Exact))
            .or_else(|| each(values, Some(None), text).map(Self::Texts))
    }

    /// Vectors of numbers, of one kind and one length, as the rows of a matrix.
    fn of_rows(rows: &[Object]) -> Option<Self> {
        let Some(Object::Vector(first)) = rows.first() else { return None };
        let vectors = rows.iter().map(|row| match row {
            Object::Vector(row) if row.len() == first.len() => Some(row),
            _ => None,
        });
        macro_rules! joined {
            ($kind:ident) => {{
                let parts =
                    vectors.map(|row| if let Self::$kind(x) = row? { Some(&x[..]) } else { None });
                Self::$kind(parts.collect::<Option<Vec<_>>>()?.concat())
            }};
        }
        Some(match first {
            Self::Doubles(_) => joined!(Doubles),
            Self::Exact(_) => joined!(Exact),
            _ => return None,
        })
    }

    /// With a number of rows, it is a matrix, which R keeps column by column.
    fn to_r(&self, rows: Option<usize>) -> Result<Sexp> {
        let shape = rows.map(|rows| [rows, self.len() / rows.max(1)]);
        let places =
            (0..self.len()).map(|k| shape.map_or(k, |[rows, cols]| k % rows * cols + k / rows));
        macro_rules! owned {
            ($type:ty, $items:expr $(, $class:expr)?) => {{
                let mut vector = <$type>::new(self.len())?;
                $items.enumerate().try_for_each(|(k, x)| vector.set_elt(k, x))?;
                shape.map_or(Ok(()), |shape| vector.set_dim(&shape))?;
                $(vector.set_class([$class])?;)?
                vector.into()
            }};
        }
        fn text(x: &Option<String>) -> &str {
            x.as_deref().unwrap_or(<&str>::na())
        }
        match self {
            Self::Flags(x) => owned!(OwnedLogicalSexp, places.map(|k| x[k])),
            Self::Indices(x) => owned!(OwnedIntegerSexp, places.map(|k| x[k])),
            Self::Doubles(x) => owned!(OwnedRealSexp, places.map(|k| x[k])),
            Self::Complex(x) => owned!(OwnedComplexSexp, places.map(|k| x[k])),
            Self::Texts(x) => owned!(OwnedStringSexp, places.map(|k| text(&x[k]))),
            Self::Exact(x) => owned!(OwnedStringSexp, places.map(|k| text(&x[k])), "posmat_exact"),
        }
    }
}

impl From<Table> for Object {
    fn from(table: Table) -> Self {
        let vector = match &table {
            Table::Exact(a) => Vector::exact(a),
            Table::BigIntegers(a) => Vector::exact(a),
            Table::Integers(a) => Vector::exact(a),
            Table::Signs(a) => Vector::Doubles(a.iter().map(|&sign| sign.into()).collect()),
            Table::Doubles(a) => Vector::Doubles(a.iter().copied().collect()),
            Table::Complex(a) => Vector::Complex(a.iter().copied().collect()),
            Table::Wide(a) => Vector::wide(a.iter()),
        };
        match *table.shape() {
            [rows, _] => Self::Matrix(vector, rows),
            _ => Self::Vector(vector),
        }
    }
}

impl From<Column> for Object {
    fn from(column: Column) -> Self {
        Self::Vector(match column {
            Column::Flags(flags) => Vector::Flags(flags),
            Column::Doubles(values) => Vector::Doubles(values),
            Column::Counts(counts) => Vector::Doubles(counts.iter().map(|&k| k as f64).collect()),
            Column::OptionalCounts(counts) => Vector::Doubles(
                counts.iter().map(|&k| if k == 0 { f64::na() } else { k as f64 }).collect(),
            ),
            Column::Sets { members, sizes } => {
                let mut members = members.iter().map(|&k| k as i32 + 1);
                let set = |&size: &usize| Vector::Indices(members.by_ref().take(size).collect());
                return Self::List(sizes.iter().map(set).map(Self::Vector).collect());
            }
        })
    }
}

impl From<Value> for Object {
    fn from(value: Value) -> Self {
        fn named<T: Into<Object>>(items: Vec<(&'static str, T)>) -> Vec<(&'static str, Object)> {
            items.into_iter().map(|(name, item)| (name, item.into())).collect()
        }
        match value {
            Value::Null => Self::Null,
            Value::Table(table) => table.into(),
            Value::Record(record) => Self::Record(named(record.0)),
            Value::Columns(columns) => Self::Frame(named(columns)),
            Value::Sparse { len, entries } => {
                let mut dense = vec![Some(String::from("0")); len];
                entries.into_iter().for_each(|(k, x)| dense[k] = Some(x.to_string()));
                Self::Vector(Vector::Exact(dense))
            }
            Value::List(items) => Self::of_list(items),
            scalar => Vector::of_scalars(&[scalar]).map_or(Self::Null, Self::Vector),
        }
    }
}

impl Object {
    pub(crate) fn double(x: f64) -> Self {
        Self::Vector(Vector::Doubles(vec![x]))
    }

    pub(crate) fn text(text: &str) -> Self {
        Self::texts([text.into()])
    }

    pub(crate) fn texts(texts: impl IntoIterator<Item = String>) -> Self {
        Self::Vector(Vector::Texts(texts.into_iter().map(Some).collect()))
    }

    /// A vector, a data frame or a matrix if its items allow it.
    fn of_list(items: Vec<Value>) -> Self {
        if let Some(vector) = Vector::of_scalars(&items) {
            return Self::Vector(vector);
        }
        if let Some(Value::Record(first)) = items.first() {
            let column = |&(name, _): &(&'static str, Value)| {
                let cell = |item: &Value| match item {
                    Value::Record(record) => record.get(name).cloned().unwrap_or(Value::Null),
                    _ => Value::Null,
                };
                let cells = Vec::from_iter(items.iter().map(cell));
                let vector = Vector::of_scalars(&cells).map(Self::Vector);
                (
                    name,
                    vector
                        .unwrap_or_else(|| Self::List(cells.into_iter().map(Self::from).collect())),
                )
            };
            return Self::Frame(first.0.iter().map(column).collect());
        }
        let rows = Vec::from_iter(items.into_iter().map(Self::from));
        match Vector::of_rows(&rows) {
            Some(entries) => Self::Matrix(entries, rows.len()),
            None => Self::List(rows),
        }
    }

    /// The result is not protected from R's collector, so it must be stored or returned at once.
    pub(crate) fn to_r(&self) -> Result<Sexp> {
        match self {
            Self::Null => ().try_into(),
            Self::Vector(vector) => vector.to_r(None),
            Self::Matrix(vector, rows) => vector.to_r(Some(*rows)),
            Self::List(items) => {
                let mut list = OwnedListSexp::new(items.len(), false)?;
                for (k, item) in items.iter().enumerate() {
                    list.set_value(k, item.to_r()?)?;
                }
                list.into()
            }
            Self::Record(fields) | Self::Frame(fields) => {
                let mut list = OwnedListSexp::new(fields.len(), true)?;
                for (k, (name, field)) in fields.iter().enumerate() {
                    list.set_name(k, name)?;
                    list.set_value(k, field.to_r()?)?;
                }
                if matches!(self, Self::Frame(_)) {
                    list.set_class(["posmat_columns"])?;
                }
                list.into()
            }
        }
    }
}
