//! What every question takes and gives, as data. It is derived from the types of the requests and the
//! reports, so it cannot drift from them.

use std::num::NonZeroUsize;

use crate::value::fields;
use crate::{ToValue, Tolerance, Value};

/// One question.
#[derive(Clone, Debug)]
pub struct Schema {
    /// That of its subcommand.
    pub name: &'static str,
    pub help: &'static str,
    pub inputs: Vec<InputSchema>,
    pub options: Vec<OptionSchema>,
    pub fields: Vec<Field>,
    /// Whether its request takes `pictures`.
    pub draws: bool,
    /// Whether it has proof files.
    pub proves: bool,
}
fields!(Schema, |x| { name, help, inputs, options, fields, draws, proves });

#[derive(Clone, Debug)]
pub struct InputSchema {
    pub name: &'static str,
    /// The guard of [`Arguments`](crate::Arguments) that takes it, such as `square` or `terms`.
    pub kind: &'static str,
    pub optional: bool,
}
fields!(InputSchema, |x| { name, kind, optional });

#[derive(Clone, Debug)]
pub struct OptionSchema {
    /// With underscores, as in a request.
    pub name: &'static str,
    pub help: &'static str,
    /// `flag`, `count`, `double`, `number`, which is exact, `text`, `shard`, `state`, `states`, `choice`, or
    /// `switch`, which is a flag that may be left open.
    pub kind: &'static str,
    pub choices: Vec<&'static str>,
    /// Unless it is false, none, zero or the first choice.
    pub default: Option<&'static str>,
}
fields!(OptionSchema, |x| { name, help, kind, choices, default });

/// A field of a report.
#[derive(Clone, Debug)]
pub struct Field {
    pub name: &'static str,
    /// Whether some answers lack it.
    pub optional: bool,
    /// Its own fields, if it is a record or a list of records.
    pub fields: Vec<Field>,
}

impl ToValue for Field {
    fn to_value(&self) -> Value {
        let record = crate::Record::default().with("name", self.name);
        Value::Record(record.with("optional", self.optional).with("fields", &self.fields))
    }
}

impl Field {
    pub fn plain(name: &'static str) -> Self {
        Self { name, optional: false, fields: Vec::new() }
    }

    /// The field that has what `value` gives. Only the type of that is used.
    pub(crate) fn of<'a, R: 'a, T: ToValue>(
        name: &'static str,
        optional: bool,
        _value: impl FnOnce(&'a R) -> T,
    ) -> Self {
        Self { name, optional, fields: T::parts() }
    }
}

/// A request, whose options are known.
pub(crate) trait Request {
    /// The names of the fields that are not for users.
    const FRONT_END: &[&str] = &[];

    fn options() -> Vec<OptionSchema>;
}

/// What an option can be.
pub(crate) trait OptionType {
    const KIND: &'static str;

    fn choices() -> Vec<&'static str> {
        Vec::new()
    }
}

impl<T: OptionType> OptionType for Option<T> {
    const KIND: &'static str = T::KIND;

    fn choices() -> Vec<&'static str> {
        T::choices()
    }
}

macro_rules! option_types {
    ($($kind:literal: $($type:ty),*;)*) => {$($(
        impl OptionType for $type {
            const KIND: &'static str = $kind;
        }
    )*)*};
}
option_types! {
    "flag": bool;
    "count": usize, u64, NonZeroUsize;
    "double": f64;
    "number": Tolerance;
    "text": String;
    "shard": (u32, u32);
    "state": crate::markov::State;
    "states": Vec<crate::markov::State>;
}

/// Defines a request. The comment of an option is its help. The fields after `front_end` are not for
/// users: they say what the front end will do with the answer.
macro_rules! request {
    (@default) => { Default::default() };
    (@default $value:expr) => { $value };
    (
        $(#[$attribute:meta])*
        pub struct $name:ident {
            $(#[doc = $help:literal] $option:ident: $type:ty $(= $default:literal)?,)*
        }
        $(front_end { $($(#[$comment:meta])* $field:ident: $own:ty,)* })?
    ) => {
        $(#[$attribute])*
        #[derive(Clone, Debug, serde::Deserialize)]
        #[serde(default, deny_unknown_fields)]
        pub struct $name {
            $(#[doc = $help] pub $option: $type,)*
            $($($(#[$comment])* pub $field: $own,)*)?
        }

        impl Default for $name {
            fn default() -> Self {
                Self {
                    $($option: request!(@default $($default)?),)*
                    $($($field: Default::default(),)*)?
                }
            }
        }

        impl $crate::schema::Request for $name {
            const FRONT_END: &[&str] = &[$($(stringify!($field)),*)?];

            fn options() -> Vec<$crate::schema::OptionSchema> {
                vec![$($crate::schema::OptionSchema {
                    name: stringify!($option),
                    help: $help.trim_ascii(),
                    kind: <$type as $crate::schema::OptionType>::KIND,
                    choices: <$type as $crate::schema::OptionType>::choices(),
                    default: request!(@default $(Some(stringify!($default)))?),
                }),*]
            }
        }
    };
}
pub(crate) use request;
