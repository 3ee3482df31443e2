//! Every claim of a repair, checked in exact arithmetic, and its distance against alternating projections.

use matrix_kit::Rational;
use matrix_kit::engine::num::Random;
use ndarray::{Array2, array};
use psd_nearest::*;

fn uniform(random: &mut Random) -> f64 {
    random.below(2_000_001) as f64 / 1e6 - 1.0
}

fn exact(x: &impl Exact) -> Rational {
    x.to_exact().unwrap()
}

/// The decimal that Rust prints.
fn printed(x: &f64) -> Rational {
    let text = x.to_string();
    let digits = text.chars().filter_map(|c| c.to_digit(10));
    let whole = digits
        .fold(Rational::from(0), |sum, digit| sum * Rational::from(10) + Rational::from(digit));
    let size = whole
        / Rational::from(10).pow(text.split_once('.').map_or(0, |(_, rest)| rest.len() as u32));
    if *x < 0.0 { -size } else { size }
}

/// By Gauss's elimination.
fn is_definite(mut a: Array2<Rational>) -> bool {
    for k in 0..a.nrows() {
        if a[[k, k]].sign().is_le() {
            return false;
        }
        for i in k + 1..a.nrows() {
            let ratio = &a[[i, k]] / &a[[k, k]];
            for j in k + 1..a.nrows() {
                a[[i, j]] = &a[[i, j]] - &ratio * &a[[k, j]];
            }
        }
    }
    true
}

/// The nearest semidefinite matrix, by Jacobi's rotations.
fn projected(a: &Array2<f64>) -> Array2<f64> {
    let (n, mut d, mut v) = (a.nrows(), a.clone(), Array2::<f64>::eye(a.nrows()));
    for _ in 0..7 {
        for (p, q) in (0..n).flat_map(|p| (0..p).map(move |q| (p, q))) {
            let (s, c) =
                (0.5 * (2.0 * d[[p, q]] / (d[[p, p]] - d[[q, q]] + 1e-300)).atan()).sin_cos();
            for mut m in [d.view_mut(), v.view_mut()] {
                m.rows_mut()
                    .into_iter()
                    .for_each(|mut r| (r[p], r[q]) = (c * r[p] + s * r[q], c * r[q] - s * r[p]));
            }
            d.columns_mut()
                .into_iter()
                .for_each(|mut r| (r[p], r[q]) = (c * r[p] + s * r[q], c * r[q] - s * r[p]));
        }
    }
    Array2::from_shape_fn((n, n), |(i, j)| {
        (0..n).map(|k| v[[i, k]] * d[[k, k]].max(0.0) * v[[j, k]]).sum()
    })
}

/// The least distance by Dykstra's method, unless that is slow. `reach` is infinite for a free entry.
fn by_projections(g: &Array2<f64>, reach: &Array2<f64>) -> Option<f64> {
    let (mut x, mut p, mut q) = (g.clone(), g * 0.0, g * 0.0);
    for _ in 0..1000 {
        let y = projected(&(&x + &p));
        p = &x + &p - &y;
        let z = &y + &q;
        x = Array2::from_shape_fn(g.dim(), |at| z[at].clamp(g[at] - reach[at], g[at] + reach[at]));
        q = z - &x;
        if (&x - &y).iter().all(|gap| gap.abs() < 1e-11) {
            return Some((x - g).iter().map(|x| x * x).sum::<f64>().sqrt());
        }
    }
    None
}

fn symmetric<T: Clone + Default>(n: usize, mut entry: impl FnMut(usize, usize) -> T) -> Array2<T> {
    let mut a = Array2::<T>::default((n, n));
    for (i, j) in (0..n).flat_map(|i| (0..=i).map(move |j| (i, j))) {
        a[[i, j]] = entry(i, j);
        a[[j, i]] = a[[i, j]].clone();
    }
    a
}

fn is_set(mask: &Option<Array2<bool>>, at: (usize, usize)) -> bool {
    mask.as_ref().is_some_and(|mask| mask[at])
}

fn assert_claims(a: &Array2<f64>, options: &Options, found: &Repair) {
    let forms = match found.exact() {
        Some(entries) => vec![entries.map(exact)],
        None => vec![found.matrix().map(exact), found.matrix().map(printed)],
    };
    for (number, x) in forms.into_iter().enumerate() {
        let mut squares = Rational::from(0);
        for ((i, j), entry) in x.indexed_iter().filter(|(at, _)| !is_set(&options.missing, *at)) {
            let change = entry - exact(&a[[i, j]]);
            if is_set(&options.fixed, (i, j)) || i == j && !options.free_diagonal {
                assert!(number == 1 || change.sign().is_eq());
            } else if let Some(decimals) = options.decimals.filter(|_| change.sign().is_ne()) {
                assert!((entry * Rational::from(10).pow(decimals)).is_integer());
            }
            assert!(options.within.as_ref().is_none_or(|within| change.abs() <= exact(within)));
            let weight = if options.free_diagonal {
                1.into()
            } else {
                exact(&a[[i, i]]) * exact(&a[[j, j]])
            };
            squares = squares + change.pow(2) / weight;
        }
        let [low, high] = found.distance().map(|x| exact(&x).pow(2));
        assert!(number == 1 || low <= squares && squares <= high);
        let (mut lowered, floor) = (x, exact(&options.floor.unwrap_or(1e-8)));
        for i in 0..a.nrows() {
            let size = if options.free_diagonal { 1.into() } else { exact(&a[[i, i]]) };
            lowered[[i, i]] = &lowered[[i, i]] - &floor * size;
        }
        assert!(is_definite(lowered));
    }
}

/// For a matrix with ones on its diagonal.
fn assert_refutes(a: &Array2<f64>, options: &Options, witness: &Witness) {
    let (b, mut most) = (witness.factor().map(exact), Rational::from(0));
    for ((i, j), entry) in a.indexed_iter() {
        let z: Rational = b.row(i).iter().zip(b.row(j)).map(|(x, y)| x * y).sum();
        let reach = match &options.within {
            _ if is_set(&options.missing, (i, j)) => 10.into(),
            _ if i == j || is_set(&options.fixed, (i, j)) => 0.into(),
            within => within.as_ref().map_or(10.into(), exact),
        };
        most = most + (&z * exact(entry) + z.abs() * reach).min(z.abs());
    }
    assert!(most <= exact(&witness.value()) && witness.value() < 0.0);
}

#[test]
fn covariances_of_any_scale_get_the_distance_of_their_correlations() {
    let mut random = Random::new(1);
    for round in 0..40 {
        let n = 2 + round % 7;
        let g = symmetric(n, |i, j| if i == j { 1.0 } else { 1.2 * uniform(&mut random) });
        let deviations = Vec::from_iter((0..n).map(|_| 10f64.powf(6.0 * uniform(&mut random))));
        let a = symmetric(n, |i, j| g[[i, j]] * deviations[i] * deviations[j]);
        let found = repair(&a).unwrap();
        assert_claims(&a, &Options::new(), &found);
        let least =
            by_projections(&g, &symmetric(n, |i, j| if i == j { 0.0 } else { f64::INFINITY }));
        let (least, [low, high]) = (least.unwrap(), found.distance());
        assert!(low <= least + 1e-9 && high - low < 1e-6 * (1.0 + least), "{low} {least} {high}");
        assert_eq!(found.changes().is_empty(), least < 1e-9);
    }
}

#[test]
fn limits_are_kept_or_refuted() {
    let (mut random, mut counts) = (Random::new(2), [0; 3]);
    for round in 0..240 {
        let n = 3 + round % 6;
        let a = symmetric(n, |i, j| if i == j { 1.0 } else { uniform(&mut random) });
        let mut mask = |share: usize| symmetric(n, |i, j| i != j && random.below(share) == 0);
        let options = Options::new()
            .with_fixed((round % 5 < 3).then(|| mask(3)))
            .with_missing((round % 7 < 2).then(|| mask(4)))
            .with_within((round % 11 < 4).then(|| BigRational::new(3.into(), 10.into())))
            .with_decimals((round % 13 < 3).then_some(3));
        let outcome = repair_with(&a, &options);
        // Fixed entries may leave no room for rounding.
        if outcome.is_err() && options.decimals.is_some() && options.fixed.is_some() {
            continue;
        }
        match outcome.unwrap_or_else(|error| panic!("{round}: {error}")) {
            Outcome::Impossible(witness) => {
                assert_refutes(&a, &options, &witness);
                counts[0] += 1;
            }
            Outcome::Repaired(found) => {
                assert_claims(&a, &options, &found);
                counts[1] += 1;
                let [low, high] = found.distance();
                if options.decimals.is_none() && options.within.is_none() {
                    assert!(high - low < 1e-6 * (1.0 + high), "{round}: {low} {high}");
                }
                if options.decimals.is_none() && options.missing.is_none() {
                    let within = if options.within.is_some() { 0.3 } else { f64::INFINITY };
                    let reach = symmetric(n, |i, j| {
                        if i == j || is_set(&options.fixed, (i, j)) { 0.0 } else { within }
                    });
                    if let Some(least) = by_projections(&a, &reach) {
                        assert!(
                            low <= least + 1e-9 && (least - high).abs() < 1e-5,
                            "{round}: {low} {least} {high}"
                        );
                        counts[2] += 1;
                    }
                }
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 30), "{counts:?}");
}

#[test]
fn a_free_diagonal_raises_the_eigenvalues() {
    let mut random = Random::new(3);
    for n in 1..9 {
        let a = symmetric(n, |_, _| 100.0 * uniform(&mut random));
        let options = Options::new().with_free_diagonal(true);
        let found = repair_with(&a, &options).unwrap().ok().unwrap();
        assert_claims(&a, &options, &found);
        assert!((found.matrix() - projected(&a)).iter().all(|gap| gap.abs() < 1e-6));
    }
}

#[test]
fn a_band_is_completed_as_an_autoregression() {
    let missing = symmetric(12, |i, j| i > j + 1);
    let a = symmetric(12, |i, j| if i > j + 1 { f64::NAN } else { 0.9f64.powi((i - j) as i32) });
    let found = repair_with(&a, &Options::new().with_missing(missing)).unwrap().ok().unwrap();
    assert_eq!(found.distance(), [0.0; 2]);
    for ((i, j), x) in found.matrix().indexed_iter() {
        assert!((x - 0.9f64.powi(i.abs_diff(j) as i32)).abs() < 1e-12);
    }
}

#[test]
fn a_floor_of_zero_keeps_a_singular_matrix() {
    let a = array![[1, 3], [3, 9]];
    let kept = repair_with(&a, &Options::new().with_floor(0.0)).unwrap().ok().unwrap();
    assert!(kept.changes().is_empty());
    assert_eq!(repair(&a).unwrap().changes().len(), 1);
}

#[test]
fn bad_input_is_refused() {
    assert!(matches!(repair(&array![[1, 0], [0, 0]]), Err(Error::Entry { row: 1, .. })));
    assert!(matches!(repair(&array![[1.0, 0.1], [0.2, 1.0]]), Err(Error::NotSymmetric { .. })));
    assert!(matches!(repair(&array![[1.0, f64::NAN], [0.2, 1.0]]), Err(Error::NotFinite { .. })));
    assert!(matches!(repair(&array![[1e-200, 1.0], [1.0, 1.0]]), Err(Error::Range { .. })));
    for options in [Options::new().with_floor(1.0), Options::new().with_fixed(array![[true, true]])]
    {
        assert!(repair_with(&array![[1]], &options).is_err());
    }
    let on_the_boundary = Options::new().with_fixed(Array2::from_elem((2, 2), true));
    assert!(matches!(
        repair_with(&array![[1, 1], [1, 1]], &on_the_boundary),
        Err(Error::NotConverged { .. })
    ));
    assert!(repair(&Array2::<u8>::zeros((0, 0))).unwrap().changes().is_empty());
}

#[test]
fn planted_relations_are_named() {
    let mut random = Random::new(4);
    let mut x = Array2::from_shape_fn((9, 40), |_| uniform(&mut random));
    let (sum, multiple) = (&x.row(0) + &x.row(2), &x.row(3) * -2.5e6 + &x.row(5) * 1e6);
    x.row_mut(4).assign(&sum);
    x.row_mut(7).assign(&multiple);
    let a = symmetric(9, |i, j| x.row(i).iter().zip(x.row(j)).map(|(x, y)| x * y).sum::<f64>());
    let found = dependencies(&a).unwrap();
    let planted = [(4, [0, 2], [1.0, 1.0]), (7, [3, 5], [-2.5e6, 1e6])];
    assert_eq!(found.len(), 2);
    for (relation, (index, on, coefficients)) in found.iter().zip(planted) {
        assert_eq!((relation.index(), relation.on()), (index, &on[..]));
        assert!(
            relation
                .coefficients()
                .iter()
                .zip(coefficients)
                .all(|(c, d)| (c / d - 1.0).abs() < 1e-12)
        );
    }
    // Exact data has only exact relations.
    let hilbert = symmetric(14, |i, j| BigRational::new(1.into(), (i + j + 1).into()));
    assert!(
        dependencies_with(&hilbert, &DependencyOptions::new().with_relative_error(0.0))
            .unwrap()
            .is_empty()
    );
}
