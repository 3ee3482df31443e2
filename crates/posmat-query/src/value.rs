//! The tree of values that every report turns into, and that each front end converts once.

use std::ops::Deref;

use matrix_io::Complex64;
use matrix_kit::{BigInt, BigRational};
use ndarray::{ArcArray, Dimension, IxDyn};

use crate::{Field, Names, Scaled};

#[derive(Clone, Debug)]
pub enum Value {
    Null,
    Flag(bool),
    Count(u64),
    /// A position from 0. The command counts from 1.
    Index(usize),
    Double(f64),
    /// A double that may be beyond their range.
    Wide(Scaled),
    Exact(BigRational),
    Text(String),
    List(Vec<Value>),
    Table(Table),
    /// An exact vector of this length, by its nonzero entries.
    Sparse {
        len: usize,
        entries: Vec<(usize, BigRational)>,
    },
    Record(Record),
    /// Very many records with the same fields, held field by field.
    Columns(Vec<(&'static str, Column)>),
}

type Shared<T> = ArcArray<T, IxDyn>;

/// A list or a matrix of numbers. A clone shares them.
#[derive(Clone, Debug)]
pub enum Table {
    Exact(Shared<BigRational>),
    BigIntegers(Shared<BigInt>),
    Integers(Shared<i64>),
    Signs(Shared<i8>),
    Doubles(Shared<f64>),
    Complex(Shared<Complex64>),
    Wide(Shared<Scaled>),
}

/// One field of many records.
#[derive(Clone, Debug)]
pub enum Column {
    Flags(Vec<bool>),
    Counts(Vec<usize>),
    /// Zero stands for null.
    OptionalCounts(Vec<usize>),
    Doubles(Vec<f64>),
    /// Index sets, one after another.
    Sets {
        members: Vec<usize>,
        sizes: Vec<usize>,
    },
}

/// Named values, in order.
#[derive(Clone, Debug, Default)]
pub struct Record(pub Vec<(&'static str, Value)>);

impl Record {
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.0.iter().find_map(|(own, value)| (*own == name).then_some(value))
    }

    #[must_use]
    pub fn with(mut self, name: &'static str, value: impl ToValue) -> Self {
        self.0.push((name, value.into_value()));
        self
    }

    /// Adds a field that is there only if it was asked for.
    #[must_use]
    pub fn with_optional(self, name: &'static str, value: Option<impl ToValue>) -> Self {
        match value {
            Some(value) => self.with(name, value),
            None => self,
        }
    }
}

/// What is given as a record.
pub trait Fields {
    /// Under their released names. They share any large table with their owner.
    fn fields(&self) -> Record;

    /// All the fields that it can have.
    fn layout() -> Vec<Field>
    where
        Self: Sized;
}

/// Lists the fields of a type, for its values and for the schema. A bare name takes the member of that
/// name. One that is `#[optional]` has an `Option`, and is left out for `None`.
macro_rules! fields {
    ($type:ty, |$x:ident| { $($(#[$optional:ident])? $name:ident $(: $value:expr)?),* $(,)? }) => {
        impl $crate::Fields for $type {
            fn fields(&self) -> $crate::Record {
                let ($x, mut record) = (self, $crate::Record::default());
                $(record = fields!(@add record, $x, $name $(#$optional)? $(, $value)?);)*
                record
            }

            fn layout() -> Vec<$crate::Field> {
                vec![$($crate::Field::of::<Self, _>(
                    stringify!($name),
                    stringify!($($optional)?) == "optional",
                    |$x| fields!(@of $x, $name $(, $value)?),
                )),*]
            }
        }

        impl $crate::ToValue for $type {
            fn to_value(&self) -> $crate::Value {
                $crate::Value::Record($crate::Fields::fields(self))
            }

            fn parts() -> Vec<$crate::Field> {
                <Self as $crate::Fields>::layout()
            }
        }
    };
    (@add $record:ident, $x:ident, $name:ident $(, $value:expr)?) => {
        $record.with(stringify!($name), fields!(@of $x, $name $(, $value)?))
    };
    (@add $record:ident, $x:ident, $name:ident #optional) => {
        $record.with_optional(stringify!($name), $x.$name.as_ref())
    };
    (@add $record:ident, $x:ident, $name:ident #optional, $value:expr) => {
        $record.with_optional(stringify!($name), $value)
    };
    (@of $x:ident, $name:ident) => { &$x.$name };
    (@of $x:ident, $name:ident, $value:expr) => { $value };
}
pub(crate) use fields;

/// One part of a divided test, and the number of parts.
pub(crate) fn shard_value((part, parts): (u32, u32)) -> Value {
    Value::List(vec![Value::Index(part as usize), Value::Count(parts.into())])
}

/// Positions from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Indices(pub Vec<usize>);

impl Deref for Indices {
    type Target = [usize];
    fn deref(&self) -> &[usize] {
        &self.0
    }
}

impl From<&[usize]> for Indices {
    fn from(indices: &[usize]) -> Self {
        Self(indices.to_vec())
    }
}

pub trait ToValue {
    fn to_value(&self) -> Value;

    /// The same without a copy, if it is a value already.
    fn into_value(self) -> Value
    where
        Self: Sized,
    {
        self.to_value()
    }

    /// Its fields, if it is a record or holds records.
    fn parts() -> Vec<Field> {
        Vec::new()
    }
}

impl ToValue for Value {
    fn to_value(&self) -> Value {
        self.clone()
    }

    fn into_value(self) -> Value {
        self
    }
}

impl<T: ToValue> ToValue for &T {
    fn to_value(&self) -> Value {
        T::to_value(self)
    }

    fn parts() -> Vec<Field> {
        T::parts()
    }
}

macro_rules! values {
    ($($type:ty: |$x:ident| $value:expr;)*) => {$(
        impl ToValue for $type {
            fn to_value(&self) -> Value {
                let $x = self;
                $value
            }
        }
    )*};
}
values! {
    bool: |x| Value::Flag(*x);
    u64: |x| Value::Count(*x);
    usize: |x| Value::Count(*x as u64);
    f64: |x| Value::Double(*x);
    [f64; 2]: |x| Value::List(x.map(Value::Double).into());
    Scaled: |x| Value::Wide(*x);
    BigRational: |x| Value::Exact(x.clone());
    BigInt: |x| Value::Exact(x.clone().into());
    String: |x| Value::Text(x.clone());
    &str: |x| Value::Text((*x).into());
    Indices: |x| Value::List(x.iter().copied().map(Value::Index).collect());
    Table: |x| Value::Table(x.clone());
    Names: |x| x.labels().map(<[String]>::to_vec).to_value();
}

impl<T: ToValue> ToValue for Option<T> {
    fn to_value(&self) -> Value {
        self.as_ref().map_or(Value::Null, T::to_value)
    }

    fn into_value(self) -> Value {
        self.map_or(Value::Null, T::into_value)
    }

    fn parts() -> Vec<Field> {
        T::parts()
    }
}

impl<T: ToValue> ToValue for Vec<T> {
    fn to_value(&self) -> Value {
        Value::List(self.iter().map(T::to_value).collect())
    }

    fn parts() -> Vec<Field> {
        T::parts()
    }
}

macro_rules! tables {
    ($($type:ty => $kind:ident),*) => {$(
        impl<D: Dimension> ToValue for ArcArray<$type, D> {
            fn to_value(&self) -> Value {
                Value::Table(Table::$kind(self.clone().into_dyn()))
            }
        }
    )*};
}
tables!(BigRational => Exact, BigInt => BigIntegers, i64 => Integers, i8 => Signs, f64 => Doubles, Scaled => Wide);

impl Table {
    pub fn shape(&self) -> &[usize] {
        match self {
            Self::Exact(a) => a.shape(),
            Self::BigIntegers(a) => a.shape(),
            Self::Integers(a) => a.shape(),
            Self::Signs(a) => a.shape(),
            Self::Doubles(a) => a.shape(),
            Self::Complex(a) => a.shape(),
            Self::Wide(a) => a.shape(),
        }
    }

    /// The table as a file holds it. Doubles that are not shared are not copied.
    pub(crate) fn into_matrix(self) -> crate::Result<matrix_io::Matrix> {
        use matrix_io::Matrix;
        fn rows<T>(mut a: Shared<T>) -> ndarray::ArcArray2<T> {
            if a.ndim() == 1 {
                a.insert_axis_inplace(ndarray::Axis(1));
            }
            a.into_dimensionality().expect("a table has one or two axes")
        }
        let is_list = self.shape().len() == 1;
        let matrix = match self {
            Self::Exact(a) => Matrix::from_exact(&rows(a)),
            Self::BigIntegers(a) => Matrix::from_exact(&rows(a)),
            Self::Integers(a) => Matrix::from_exact(&rows(a)),
            Self::Signs(a) => Matrix::from_exact(&rows(a)),
            Self::Doubles(a) => Matrix::from_floats(rows(a).into_owned()),
            Self::Complex(a) => Matrix::from_complex(&rows(a)),
            Self::Wide(a) => {
                if let Some(error) = a.iter().find_map(|x| x.to_f64().err()) {
                    return Err(
                        crate::Error::from(error).about("only a .json file can hold this result")
                    );
                }
                Matrix::from_floats(rows(a).map(|x| x.to_f64().unwrap_or_default()))
            }
        }?;
        Ok(if is_list { matrix.into_list() } else { matrix })
    }
}
