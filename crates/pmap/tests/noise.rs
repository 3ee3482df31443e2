//! Noisy minors are fitted within ten times the noise.

use matrix_kit::engine::num::Random;
use ndarray::Array2;
use pmap::*;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Real,
    Symmetric,
    /// Symmetric but for the signs.
    Signed,
    Hermitian,
    Complex,
}

fn signed(random: &mut Random) -> f64 {
    2.0 * random.unit() - 1.0
}

/// Ninths make many double roots, which noise splits by its square root.
fn ninth(random: &mut Random) -> f64 {
    (random.between(1, 9) * [1, -1][random.below(2)]) as f64 / 9.0
}

/// Each pair is joined with the first chance in a hundred, and then leads one way with the second.
fn sparse(
    n: usize,
    kind: Kind,
    [joined, one_way]: [usize; 2],
    entry: fn(&mut Random) -> f64,
    random: &mut Random,
) -> Array2<Complex64> {
    let is_complex = matches!(kind, Kind::Hermitian | Kind::Complex);
    let mut a = Array2::from_shape_fn((n, n), |(i, j)| {
        let has_imaginary = is_complex && (i != j || kind == Kind::Complex);
        Complex64::new(entry(random), entry(random) * f64::from(has_imaginary))
    });
    for (i, j) in (0..n).flat_map(|j| (0..j).map(move |i| (i, j))) {
        a[[j, i]] = match kind {
            Kind::Symmetric | Kind::Hermitian => a[[i, j]].conj(),
            Kind::Signed => a[[i, j]] * [1.0, -1.0][random.below(2)],
            Kind::Real | Kind::Complex => a[[j, i]],
        };
        if random.below(100) >= joined {
            (a[[i, j]], a[[j, i]]) = (Complex64::ZERO, Complex64::ZERO);
        } else if random.below(100) < one_way {
            a[[[i, j], [j, i]][random.below(2)]] = Complex64::ZERO;
        }
    }
    a
}

/// The errors of the answer are measured here, without the balancing of the residual, which may hide a factor of a few.
fn assert_fitted(a: &Array2<Complex64>, kind: Kind, order: usize, noise: f64, random: &mut Random) {
    let minors = |a| float::minors_with(a, &TableOptions::new().with_max_order(order)).unwrap();
    let table = minors(a);
    let noisy = table.map(|x| x * (1.0 + noise * signed(random)));
    let options =
        SolveOptions::new().with_tolerance(10.0 * noise).with_symmetric(kind == Kind::Symmetric);
    let found = match kind {
        Kind::Complex => float::solve_with(&noisy, &options),
        _ => float::solve_with(&noisy.map(|z| z.re), &options),
    };
    let solution = found.unwrap().ok().unwrap_or_else(|| panic!("{kind:?} {noise} {a}"));
    assert!(solution.real().is_some() || matches!(kind, Kind::Hermitian | Kind::Complex), "{a}");
    assert!(kind != Kind::Symmetric || solution.complex().t() == solution.complex());

    let mut largest = vec![[0f64; 2]; order + 1];
    for ((set, given), found) in table.iter().zip(minors(solution.complex()).values()) {
        let [size, error] = &mut largest[set.len()];
        (*size, *error) = (size.max(given.norm()), error.max((given - found).norm()));
    }
    assert!(largest.iter().all(|[size, error]| *error <= 30.0 * noise * size), "{largest:?}");
}

#[test]
fn a_band_is_fitted() {
    let mut random = Random::new(26);
    for round in 0..40 {
        let a = Array2::from_shape_fn((10, 10), |(i, j)| {
            let entry = (0.3 + 0.7 * random.unit()) * [1.0, -1.0][random.below(2)];
            Complex64::from(entry * f64::from(i.abs_diff(j) <= 1 + round % 2))
        });
        assert_fitted(&a, Kind::Real, 3, [1e-4, 1e-6][round / 2 % 2], &mut random);
    }
}

#[test]
fn each_kind_of_order_20_is_fitted_at_any_density() {
    let mut random = Random::new(31);
    for kind in [Kind::Real, Kind::Symmetric, Kind::Signed, Kind::Hermitian, Kind::Complex] {
        for (joined, noise) in [(25, 1e-6), (35, 1e-3), (45, 1e-4), (60, 1e-5), (100, 1e-3)] {
            for entry in [signed, ninth] {
                let a = sparse(20, kind, [joined, 0], entry, &mut random);
                assert_fitted(&a, kind, 3, noise, &mut random);
            }
        }
    }
}

/// At these densities the triangles make long relations, and few short ones.
#[test]
fn a_half_empty_matrix_is_fitted_even_if_pairs_lead_one_way() {
    let mut random = Random::new(32);
    for round in 0..24 {
        let chances = [[45, 0], [45, 30], [60, 30], [80, 70]][round % 4];
        let a = sparse(20, Kind::Real, chances, [signed, ninth][round / 4 % 2], &mut random);
        assert_fitted(&a, Kind::Real, 3, [1e-4, 1e-4, 1e-3][round / 8], &mut random);
    }
}

/// Its triangles leave long cycles free, which the larger minors fix.
#[test]
fn the_full_table_of_a_sparse_matrix_is_fitted() {
    let mut random = Random::new(34);
    for kind in [Kind::Real, Kind::Symmetric, Kind::Hermitian] {
        for (joined, noise) in [(25, 1e-6), (40, 1e-4)] {
            let a = sparse(14, kind, [joined, 0], ninth, &mut random);
            assert_fitted(&a, kind, 14, noise, &mut random);
        }
    }
}

#[test]
fn a_large_matrix_is_fitted_by_its_entries_that_are_not_zero() {
    let mut random = Random::new(33);
    let a = sparse(46, Kind::Real, [100, 90], ninth, &mut random);
    assert_fitted(&a, Kind::Real, 3, 1e-4, &mut random);
}

#[test]
fn minors_of_no_matrix_are_not_fitted() {
    let mut random = Random::new(35);
    let table = Table::new(Vec::from_iter((0..63).map(|_| signed(&mut random))), None).unwrap();
    let found = float::solve_with(&table, &SolveOptions::new().with_tolerance(1e-4)).unwrap();
    assert!(matches!(found, Assignment::NotFound { closest: Some(miss) } if miss > 1e-4));
}
