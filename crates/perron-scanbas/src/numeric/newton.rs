//! More digits for a pair that has a few, by Newton's method with one cheap inverse.

use markov_gth::engine::{Budget, Shifted};
use matrix_kit::Result;
use matrix_kit::engine::num::{Real, Wide};
use matrix_kit::engine::verified::{Enclosure, LOST};

use crate::pair::{Checked, Pair};

/// Two steps must narrow the bounds by this factor, or a search is quicker.
const LEAST_GAIN: f64 = 1e3;

/// Brings the ratios together to the working precision, and says whether that succeeded. The system
/// is pinned at the pair's vertex and shifted by about its root.
///
/// A step changes the root by θ and the vector by `M⁻¹ (r - θ x)`, where r is the residual. The
/// equation of the pin gives θ.
pub(super) fn refine<R: Real>(
    system: &Shifted<R>,
    pair: &mut Pair<R>,
    budget: &Budget,
) -> Result<bool> {
    let (matrix, pin) = (&system.matrix, pair.pin);
    let pin_row = |x: &[R]| {
        matrix
            .p
            .arcs(pin)
            .fold(R::default(), |sum, (j, k)| sum.plus(&matrix.entries[k].times(&x[j])))
    };
    let mut x = pair.vector.clone();
    let mut root = Enclosure::between(&pair.bounds).middle;
    let Some(slope) = system.approximate(x.clone(), budget)? else { return Ok(false) };
    let weight = x[pin].plus(&pin_row(&slope));
    if !weight.is_positive() {
        return Ok(false);
    }

    let mut earlier: [Wide; 2] = [LOST; 2];
    loop {
        let residual: Vec<R> =
            matrix.product(&root, &x, budget)?.into_iter().map(|y| y.value).collect();
        let at_pin = residual[pin].clone();
        let Some(step) = system.approximate(residual, budget)? else { return Ok(false) };
        let change = at_pin.plus(&pin_row(&step)).over(&weight);
        root = root.plus(&change);
        for ((x, step), slope) in x.iter_mut().zip(&step).zip(&slope) {
            *x = x.plus(&step.minus(&change.times(slope)));
        }
        if !x.iter().all(R::is_positive) {
            return Ok(false);
        }

        let checked = Checked::new(matrix, x, budget)?;
        let width = checked.ratios().width();
        if checked.ratios().are_tight() {
            *pair = checked.into_pair(pin, pair.stiffness, pair.plan.take());
            return Ok(true);
        } else if width * LEAST_GAIN > earlier[0] {
            return Ok(false);
        }
        (x, earlier) = (checked.into_vector(), [earlier[1], width]);
    }
}
