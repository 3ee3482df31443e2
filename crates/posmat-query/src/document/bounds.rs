//! Bounds as decimals, rounded outwards.

use matrix_kit::Exact;

use crate::exact_decimal;

/// The ends of an interval, as decimals that enclose it.
pub(crate) fn interval_text([low, high]: [f64; 2]) -> [String; 2] {
    // The shortest decimal of a double may lie on either side of it, but not beyond its neighbour.
    let text = |x: f64| format!("{x:?}");
    let side = |x: f64| exact_decimal(&text(x)).cmp(&x.to_exact());
    [
        text(if side(low).is_gt() { low.next_down() } else { low }),
        text(if side(high).is_lt() { high.next_up() } else { high }),
    ]
}

/// The least number with one digit that is above a bound.
pub(crate) fn bound_text(bound: f64) -> String {
    // No number with one digit lies between a double and its shortest decimal.
    let shortest = format!("{bound:e}");
    let Some((digits, exponent)) = shortest.split_once('e') else { return shortest };
    let exponent: i32 = exponent.parse().expect("it is an integer");
    match digits.as_bytes()[0] - b'0' {
        9 => format!("1e{}", exponent + 1),
        digit => format!("{}e{exponent}", digit + 1),
    }
}

#[cfg(test)]
mod tests {
    use matrix_kit::engine::num::Random;

    use super::*;

    #[test]
    fn printed_bounds_round_outwards() {
        let (mut random, value) = (Random::new(1), |text: &str| exact_decimal(text).unwrap());
        let powers = (-1074..1023).step_by(7).map(|exponent| f64::from(exponent).exp2());
        let tens = (-323..308).step_by(5).map(|k| format!("1e{k}").parse::<f64>().unwrap());
        for round in powers.chain(tens) {
            for x in [round, round.next_up(), round * (1.0 + random.below(999) as f64 / 1e3)] {
                assert!(value(&bound_text(x)) > x.to_exact().unwrap(), "{x:e}");
                for x in [x, -x] {
                    let [low, high] = interval_text([x, x]).map(|text| value(&text));
                    assert!((low..=high).contains(&x.to_exact().unwrap()), "{x:e}");
                }
            }
        }
        assert_eq!(interval_text([0.0, f64::INFINITY]), ["0.0", "inf"]);
        assert_eq!([bound_text(7.2e-14), bound_text(9.1e-14)], ["8e-14", "1e-13"]);
    }
}
