//! `Serialize` for results, under the names of their methods.
//!
//! Exact numbers become strings, and matrices lists of rows. Nothing is deserialized, since a verdict
//! that was read back would claim a proof that nobody made.

use ndarray::Array2;
pub use serde::ser::SerializeStruct;
pub use serde::{Serialize, Serializer};

use crate::{BigInt, BigRational};

/// A part of a result.
pub trait Part {
    /// As [`Serialize::serialize`].
    fn write<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error>;
}

/// Gives a [`Part`] to serde.
pub struct Plain<T>(pub T);

impl<T: Part> Serialize for Plain<T> {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        self.0.write(to)
    }
}

macro_rules! parts {
    ($([$($generics:tt)*] $type:ty: |$x:ident, $to:ident| $write:expr;)*) => {$(
        impl<$($generics)*> Part for $type {
            fn write<S: Serializer>(&self, $to: S) -> Result<S::Ok, S::Error> {
                let $x = self;
                $write
            }
        }
    )*};
}
parts! {
    [] bool: |x, to| x.serialize(to);
    [] usize: |x, to| x.serialize(to);
    [] u64: |x, to| x.serialize(to);
    [] i64: |x, to| x.serialize(to);
    [] f64: |x, to| x.serialize(to);
    [] str: |x, to| x.serialize(to);
    [] String: |x, to| x.serialize(to);
    [] BigInt: |x, to| to.collect_str(x);
    [] BigRational: |x, to| to.collect_str(x);
    [T: Part + ?Sized] &T: |x, to| T::write(x, to);
    [T: Part] Option<T>: |x, to| x.as_ref().map(Plain).serialize(to);
    [T: Part] [T]: |x, to| to.collect_seq(x.iter().map(Plain));
    [T: Part] [T; 2]: |x, to| x[..].write(to);
    [T: Part] Vec<T>: |x, to| x[..].write(to);
    [T: Part] Array2<T>: |x, to| to.collect_seq(x.rows().into_iter().map(|row| Plain(Vec::from_iter(row))));
}

/// Implements `Serialize` for a result, as a struct with these fields.
#[macro_export]
#[doc(hidden)]
macro_rules! serialize_as {
    ($name:ident $(<$number:ident>)?, |$x:ident| { $($field:ident: $value:expr),* $(,)? }) => {
        const _: () = {
            use $crate::engine::serialize::{Part, Plain, Serialize, SerializeStruct, Serializer};

            impl$(<$number: Part>)? Part for $name$(<$number>)? {
                fn write<S: Serializer>(&self, to: S) -> ::std::result::Result<S::Ok, S::Error> {
                    let $x = self;
                    let count = [$(stringify!($field)),*].len();
                    let mut fields = to.serialize_struct(stringify!($name), count)?;
                    $(fields.serialize_field(stringify!($field), &Plain($value))?;)*
                    fields.end()
                }
            }

            impl$(<$number: Part>)? Serialize for $name$(<$number>)? {
                fn serialize<S: Serializer>(&self, to: S) -> ::std::result::Result<S::Ok, S::Error> {
                    self.write(to)
                }
            }
        };
    };
}
