//! The `with_` methods of every crate's options.

/// Writes a method for each line `with_field(field: Type);`, which may end in `=> value` to convert its argument.
#[macro_export]
#[doc(hidden)]
macro_rules! setters {
    (@value $field:ident) => { $field };
    (@value $field:ident $value:expr) => { $value };
    ($($setter:ident $(<$life:lifetime>)? ($field:ident: $type:ty) $(=> $value:expr)?;)*) => {$(
        #[doc = concat!("Sets [`", stringify!($field), "`](Self::", stringify!($field), ").")]
        #[must_use]
        pub fn $setter$(<$life>)?(self, $field: $type) -> Self {
            Self { $field: $crate::setters!(@value $field $($value)?), ..self }
        }
    )*};
}
