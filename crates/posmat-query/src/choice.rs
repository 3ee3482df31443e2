//! Options that are one of a few words, which are the same in every front end.

/// One value of a [`Choice`].
pub struct Named<T> {
    pub value: T,
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub help: &'static str,
}

pub trait Choice: Copy + Send + Sync + 'static {
    /// The name of the option.
    const OPTION: &'static str;
    const ALL: &'static [Named<Self>];

    /// The value with this name, or a sentence that lists the names.
    fn named(name: &str) -> Result<Self, String> {
        let found = Self::ALL.iter().find(|own| own.name == name || own.aliases.contains(&name));
        found.map(|own| own.value).ok_or_else(|| {
            let names: Vec<&str> = Self::ALL.iter().map(|own| own.name).collect();
            let (last, others) = names.split_last().expect("a choice has values");
            format!("{} must be {} or {last}", Self::OPTION, others.join(", "))
        })
    }
}

/// Defines an enum that is a [`Choice`]. The comment of a value is its help, and the first is the default.
macro_rules! choice {
    ($option:literal: enum $name:ident {
        $(#[doc = $help:literal] $value:ident = $word:literal $(| $alias:literal)*,)*
    }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $(#[doc = $help] $value,)*
        }

        impl $crate::Choice for $name {
            const OPTION: &'static str = $option;
            const ALL: &'static [$crate::Named<Self>] = &[$($crate::Named {
                value: Self::$value,
                name: $word,
                aliases: &[$($alias),*],
                help: $help.trim_ascii(),
            },)*];
        }

        impl $crate::schema::OptionType for $name {
            const KIND: &'static str = "choice";

            fn choices() -> Vec<&'static str> {
                vec![$($word),*]
            }
        }

        impl Default for $name {
            fn default() -> Self {
                <Self as $crate::Choice>::ALL[0].value
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
                $crate::Choice::named(&String::deserialize(from)?).map_err(serde::de::Error::custom)
            }
        }
    };
}
pub(crate) use choice;
