//! Arguments that are one of a few words.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use posmat_query::{Choice, Named};

pub(crate) fn choice<T: Choice>() -> impl TypedValueParser<Value = T> {
    let possible =
        |named: &Named<T>| PossibleValue::new(named.name).aliases(named.aliases).help(named.help);
    PossibleValuesParser::new(T::ALL.iter().map(possible)).try_map(|name| T::named(&name))
}
