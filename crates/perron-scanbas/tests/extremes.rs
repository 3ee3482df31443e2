//! The bounds on a root, against exact minors, at the ends of the range of a double.

use matrix_kit::engine::num::Random;
use matrix_kit::{Rational, determinant};
use perron_scanbas::ndarray::{Array2, array, s};
use perron_scanbas::*;

/// Whether x is above the root: then, and only then, the leading minors of `x I - P` are positive.
fn is_above(x: Rational, p: &Array2<f64>) -> bool {
    let mut a = p.map(|x| -x.to_exact().unwrap());
    a.diag_mut().map_inplace(|entry| *entry += &x);
    (1..=a.nrows()).all(|k| determinant(&a.slice(s![..k, ..k])).unwrap() > BigRational::default())
}

fn in_doubles(p: &Array2<f64>) -> Result<Perron> {
    analyse_with(p, &Options::new().with_arithmetic(Arithmetic::Float))
}

#[test]
fn bounds_enclose_the_root_at_every_scale() {
    let (mut random, mut answered) = (Random::new(1), 0);
    for case in 0..600 {
        let (n, centre, spread) =
            (2 + case % 3, [-1010, -600, 0, 600, 1015][case % 5], [0, 3, 60, 400][case % 4]);
        let p = Array2::from_shape_fn((n, n), |(i, j)| {
            let size =
                2f64.powi((centre + random.between(-spread, spread)).clamp(-1020, 1016) as i32);
            random.between(if i == j { -127 } else { 1 }, 127) as f64 * size
        });
        let Ok(perron) = in_doubles(&p) else { continue };
        let [low, high] = perron.root_bounds().map(|x| x.to_exact().unwrap());
        assert!(!is_above(low, &p) && is_above(high, &p), "{p:e}");
        answered += 1;
    }
    assert!(answered > 550, "{answered}");
}

#[test]
fn subnormal_entries_count() {
    let (mut random, mut answered) = (Random::new(2), 0);
    for case in 0..600 {
        let (n, centre) = (2 + case % 3, [-1000, -600, 0, 600, 1000][case % 5]);
        let p = Array2::from_shape_fn((n, n), |(i, j)| {
            let size = if random.below(3) == 0 { f64::from_bits(1) } else { 2f64.powi(centre) };
            random.between(if i == j { -127 } else { 1 }, 127) as f64 * size
        });
        let Ok(perron) = in_doubles(&p) else { continue };
        let [low, high] = perron.root_bounds().map(|x| x.to_exact().unwrap());
        let just_above = high + Rational::from(1).times_power_of_two(-9000);
        assert!(!is_above(low, &p) && is_above(just_above, &p), "{p:e}");
        answered += 1;
    }
    assert!(answered > 500, "{answered}");

    // The product of the two arcs is 1/4.
    let cycle = array![[0.0, 2f64.powi(1023)], [f64::MIN_POSITIVE / 8.0, 0.0]];
    assert_eq!(analyse(&cycle).unwrap().root(), 0.5);
    let no_double = array![[Rational::from(1).times_power_of_two(-1050) / Rational::from(3)]];
    assert!(matches!(analyse(&no_double), Err(Error::Entry { .. })));
}

#[test]
fn roots_near_overflow_and_of_stiff_classes() {
    let beyond = array![[-8.5e307, 1.64e308, 0.0], [1.2e308, 1.58e308, 0.0], [0.0, 0.0, f64::MAX]];
    assert!(matches!(analyse(&beyond), Err(Error::Range { .. })));
    for (p, root) in [
        (array![[-5e307, 1e300], [1e300, 1.5e308]], 1.5e308),
        (array![[1e-300, 1e-300], [1e-300, 1e-300]], 2e-300),
        (array![[-1e20, 1.0], [1.0, 0.25]], 0.25),
        (array![[-1e20, 1.0, 0.0], [1.0, 0.0, 2.0], [0.0, 2.0, 0.0]], 2.0),
        (array![[-1e20, 1.0, 0.0], [1.0, 1.0, 0.0], [0.0, 0.0, 5.0]], 5.0),
    ] {
        let perron = in_doubles(&p).unwrap();
        assert!((perron.root() / root - 1.0).abs() < 1e-12, "{p:e}: {}", perron.root());
        assert_eq!(perron.level_characteristic(), [1]);
    }
    // No scaling brings all of these into range.
    let root = in_doubles(&array![[-5e307, 1.0], [1.0, 1.5e308]]).unwrap().root();
    assert!((root / 1.5e308 - 1.0).abs() < 1e-14);
}

#[test]
fn a_root_may_lie_on_its_bound() {
    for arithmetic in [Arithmetic::Auto, Arithmetic::Exact] {
        let options = Options::new().with_arithmetic(arithmetic);
        for x in [2f64.powi(1023), 1e308, f64::MAX, -f64::MAX] {
            for p in [array![[x]], array![[x, 1.0], [0.0, x]]] {
                let perron = analyse_with(&p, &options).unwrap();
                assert_eq!(perron.root_exact(), x.to_exact().map(Into::into), "{p:e}");
                assert_eq!(perron.index(), p.nrows());
            }
        }
    }
}

fn fraction(most: i64, random: &mut Random) -> Rational {
    Rational::from(random.between(1, most)) / Rational::from(random.between(1, most))
}

/// The only eigenvalue of `u vᵀ` that is not zero is `vᵀ u`.
#[test]
fn a_rational_root_is_found_among_unlike_denominators() {
    let mut random = Random::new(3);
    for (n, most, arithmetic) in [
        (2, 9, Arithmetic::Auto),
        (10, 9999, Arithmetic::Auto),
        (24, 99, Arithmetic::Auto),
        (24, 9999, Arithmetic::Exact),
    ] {
        let [u, v] = [(); 2].map(|()| Vec::from_iter((0..n).map(|_| fraction(most, &mut random))));
        let p = Array2::from_shape_fn((n, n), |(i, j)| &u[i] * &v[j]);
        let perron = analyse_with(&p, &Options::new().with_arithmetic(arithmetic)).unwrap();
        let trace: Rational = p.diag().iter().cloned().sum();
        assert_eq!(perron.root_exact(), Some(trace.into()), "{n}");
    }
}

/// The polynomial would give bounds that are two doubles apart, and take a hundred times as long.
#[test]
fn a_lone_class_with_long_denominators_is_spared_its_polynomial() {
    let mut random = Random::new(4);
    let p = Array2::from_shape_simple_fn((24, 24), || fraction(9999, &mut random));
    let perron = analyse(&p).unwrap();
    let [low, high] = perron.root_bounds();
    assert!(perron.is_exact() && high > low.next_up().next_up());
    let doubles = p.map(Rational::to_f64);
    let [below, above] = [low * (1.0 - 1e-14), high * (1.0 + 1e-14)].map(|x| x.to_exact().unwrap());
    assert!(!is_above(below, &doubles) && is_above(above, &doubles));
}
