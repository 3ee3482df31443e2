//! Intervals and enclosures, through the containment test.

use matrix_kit::Exact;
use matrix_kit::engine::num::{Long, Real, Wide};
use matrix_kit::engine::verified::containment::{Claim, ORDER, assert_encloses, claim};
use matrix_kit::engine::verified::{Enclosure, Interval, LOST};
use ndarray::Array2;

/// Tests a formula for `x - c b / p`, whose arguments come in that order.
fn assert_formula(formula: impl Fn([Interval; 4]) -> Claim) {
    let last = ORDER - 1;
    assert_encloses(1.0, &|a| {
        Some(Array2::from_shape_fn((last, last), |(i, j)| {
            formula([a[[i, j]], a[[i, last]], a[[last, j]], a[[last, last]]])
        }))
    });
}

#[test]
fn intervals_hold_the_exact_result() {
    let formulas: [fn([Interval; 4]) -> Interval; 5] = [
        |[x, c, b, p]| x - c * b / p,
        |[x, c, b, p]| x.minus_product(c / p, b),
        |[x, c, b, p]| [x, Interval::point(-1.0) * c * (b / p)].into_iter().sum(),
        |[x, c, b, p]| (x - c / p * b).hull(b).hull(p),
        |[x, c, b, p]| Interval::around_zero(((x * p - c * b) / p).size()),
    ];
    for formula in formulas {
        assert_formula(|entries| {
            let found = formula(entries);
            claim(found.mid, found.radius)
        });
    }
}

#[test]
fn a_divisor_that_may_be_zero_leaves_no_sign() {
    for radius in [1.0, 2.0, f64::INFINITY, f64::NAN] {
        assert_eq!((Interval::point(1.0) / Interval { mid: -1.0, radius }).sign(), None);
    }
}

fn assert_enclosures_hold<R: Real>(bits: u32) {
    assert_formula(|entries| {
        let [x, c, b, p] = entries
            .map(|x| Enclosure { middle: R::of_wide(x.mid.into(), bits), radius: x.radius.into() });
        let found = x - c / p * b;
        let exact = || [found.middle.to_long().to_exact(), found.radius.to_exact()];
        (found.radius < LOST).then(|| exact().map(Option::unwrap))
    });
}

#[test]
fn enclosures_hold_the_exact_result() {
    assert_enclosures_hold::<Wide>(53);
    assert_enclosures_hold::<Long>(128);
}

#[test]
#[should_panic = "entry"]
fn a_radius_that_forgets_underflow_is_caught() {
    assert_formula(|[x, c, b, p]| {
        let multiplier = c / p;
        let radius = if multiplier.mid.is_normal() { multiplier.radius } else { 0.0 };
        let found = x.minus_product(Interval { radius, ..multiplier }, b);
        claim(found.mid, found.radius)
    });
}
