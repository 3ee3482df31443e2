//! The choices of an analysis.

use matrix_kit::Control;

/// The choices of [`analyse_with`](crate::analyse_with).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Column j holds the transitions out of state j, in place of row j.
    pub columns: bool,
    /// The entries are counts or weights, and each row is divided by its sum. A row of zeros is a
    /// state that is never left.
    pub normalize: bool,
    /// The entries off the diagonal are rates, and the diagonal is ignored.
    pub rates: bool,
    /// Results are fractions, however long that takes.
    pub exact: bool,
    /// The relative error of each entry of the data. The default is that of a double.
    pub rounding: f64,
    /// The fewest decimal places that the data may have been rounded to. The default is 2, so a row
    /// of three times 0.33 passes, and one of three times 0.3 does not. With `None`, only
    /// [`rounding`](Self::rounding) counts.
    pub decimals: Option<u32>,
    /// Progress, cancellation and limits. They also hold for the methods of the [`Chain`](crate::Chain).
    pub control: Control,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            columns: false,
            normalize: false,
            rates: false,
            exact: false,
            rounding: f64::EPSILON / 2.0,
            decimals: Some(2),
            control: Control::new(),
        }
    }
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    matrix_kit::setters! {
        with_columns(columns: bool);
        with_normalize(normalize: bool);
        with_rates(rates: bool);
        with_exact(exact: bool);
        with_rounding(rounding: f64);
        with_decimals(decimals: Option<u32>);
        with_control(control: Control);
    }
}
