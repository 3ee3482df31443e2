//! `dynkin --weak`.

use bigraph_inflation::{Analysis, Kind};
use matrix_kit::Control;
use ndarray::Zip;

use crate::input::with_dense_reals;
use crate::{Input, Result};

/// `form` is the analysis on all vectors, whose rounding of the coefficients holds here too.
pub(super) fn analyse(
    a: &Input,
    form: &Analysis,
    wants_roots: bool,
    control: &Control,
) -> Result<tits_form::Analysis> {
    let mut options =
        tits_form::Options::new().with_roots(wants_roots).with_control(control.clone());
    options.is_nonnegative = form.corank().is_some();
    if form.tolerance().is_none() {
        return Ok(with_dense_reals!(a, control, a => tits_form::analyse_with(a, &options))?);
    }
    let (doubles, share) = (a.doubles(control)?, f64::from(form.kind() == Kind::Unit));
    let cartan = Zip::from(&doubles).and(doubles.t()).map_collect(|x, y| (x + share * y).round());
    Ok(tits_form::analyse_with(&cartan, &options)?)
}
