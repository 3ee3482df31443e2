//! Matrices with a planted inertia. Every witness and certificate is checked in fractions.

use matrix_kit::Rational;
use matrix_kit::engine::linalg::{determinant, product, submatrix};
use matrix_kit::engine::num::{Random, primes};
use ndarray::{Array2, array};
use psd_cholesky::*;

type Matrix = Array2<Rational>;

fn exact(x: &impl Exact) -> Rational {
    x.to_exact().unwrap()
}

/// `Xᵀ D X` for a unimodular X, which has the inertia of D by Sylvester's law.
fn congruent(diagonal: &[Rational], steps: usize, random: &mut Random) -> Matrix {
    let n = diagonal.len();
    let mut a = Matrix::from_diag(&ndarray::aview1(diagonal));
    for _ in 0..steps {
        let (i, j, factor) =
            (random.below(n), random.below(n), Rational::from(random.between(-2, 2)));
        for _ in (0..2).filter(|_| i != j) {
            let sum = &a.row(i) + &a.row(j).map(|x| x * &factor);
            a.row_mut(i).assign(&sum);
            a.swap_axes(0, 1);
        }
    }
    a
}

fn planted(n: usize, random: &mut Random) -> (Matrix, [usize; 3]) {
    let tiny = Rational::from(1) / Rational::from(10).pow(60);
    let choices = [1.into(), 7.into(), tiny.clone(), 0.into(), -tiny, (-3).into()];
    let kinds = 2 + random.below(5);
    let diagonal = Vec::from_iter(
        (0..n).map(|_| choices[random.below(kinds) * random.below(3).min(1)].clone()),
    );
    let mut a = congruent(&diagonal, random.below(5 * n), random);
    let (sign, spread) = (
        Rational::from(if random.below(6) == 0 { -1 } else { 1 }),
        [0, 0, 30, 700][random.below(4)],
    );
    let powers = Vec::from_iter((0..n).map(|_| random.between(-spread, spread)));
    a.indexed_iter_mut()
        .for_each(|((i, j), x)| *x = x.times_power_of_two(powers[i] + powers[j]) * &sign);
    let count = |wanted: std::cmp::Ordering| {
        diagonal.iter().filter(|x| (*x * &sign).sign() == wanted).count()
    };
    (a, [1, -1, 0].map(|sign| count(sign.cmp(&0))))
}

/// By plain elimination in fractions.
fn is_semidefinite(a: &Matrix, strict: bool) -> bool {
    let (n, mut a) = (a.nrows(), a.clone());
    for k in 0..n {
        if a[[k, k]].sign().is_le() {
            if strict || (k..n).any(|j| a[[k, j]].sign().is_ne()) {
                return false;
            }
            continue;
        }
        for i in k + 1..n {
            let factor = &a[[i, k]] / &a[[k, k]];
            let rest = &a.row(i) - &a.row(k).map(|x| x * &factor);
            a.row_mut(i).assign(&rest);
        }
    }
    true
}

fn assert_witness(a: &Matrix, witness: &Witness) {
    let x = Matrix::from_shape_fn((a.nrows(), 1), |(i, _)| exact(&witness.vector()[i]));
    let value = product(&x.t(), &product(a, &x).unwrap()).unwrap()[[0, 0]].clone();
    assert!(
        value == exact(witness.value()) && value.sign().is_le() && !witness.indices().is_empty()
    );
    for spare in witness.indices() {
        let rest = Vec::from_iter(witness.indices().iter().copied().filter(|i| i != spare));
        assert!(
            is_semidefinite(&submatrix(a, &rest, &rest), value.sign().is_eq()),
            "{a} {witness}"
        );
    }
}

fn assert_certificate(a: &Matrix, certificate: &Certificate) {
    let (pivots, b, kernel) =
        (certificate.pivots(), certificate.factor().map(exact), certificate.kernel().map(exact));
    let (square, scales) =
        (product(&b, &b.t()).unwrap(), Vec::from_iter(certificate.scales().iter().map(exact)));
    for (i, &row) in pivots.iter().enumerate() {
        let rest = |j: usize| &scales[i] * &a[[row, pivots[j]]] * &scales[j] - &square[[i, j]];
        assert!(rest(i) > (0..pivots.len()).filter(|&j| j != i).map(|j| rest(j).abs()).sum());
    }
    let others = Vec::from_iter((0..a.nrows()).filter(|i| !pivots.contains(i)));
    assert_eq!(kernel.nrows(), others.len());
    assert!(product(&kernel, a).unwrap().iter().all(|x| x.sign().is_eq()));
    for (k, x) in kernel.rows().into_iter().enumerate() {
        assert!(others.iter().enumerate().all(|(own, &j)| x[j].sign().is_ne() == (own == k)));
    }
}

fn everything() -> Options {
    Options::new().with_inertia(true).with_certificate(true).with_rounding(0.0)
}

fn assert_right(a: &Matrix, found: &Analysis, inertia: [usize; 3], strict: bool) {
    assert_eq!(found.inertia(), Some(inertia), "{a}");
    let expected = match inertia {
        [_, 0, 0] => Definiteness::PositiveDefinite,
        [0, 0, _] => Definiteness::Zero,
        [_, 0, _] => Definiteness::PositiveSemidefinite,
        [0, _, 0] => Definiteness::NegativeDefinite,
        [0, ..] => Definiteness::NegativeSemidefinite,
        _ => Definiteness::Indefinite,
    };
    assert_eq!(
        (found.definiteness(), found.holds()),
        (expected, inertia[1] == 0 && !(strict && inertia[2] > 0))
    );
    match found.witness() {
        Some(witness) => assert_witness(a, witness),
        None => assert_certificate(a, found.certificate().unwrap()),
    }
}

#[test]
fn every_inertia_with_tiny_eigenvalues_and_bad_scaling() {
    let (mut random, mut proofs) = (Random::new(20), std::collections::HashSet::new());
    for round in 0..500 {
        let (a, inertia) =
            planted(1 + random.below(if round % 25 == 0 { 18 } else { 7 }), &mut random);
        let found = analyse_with(&a, &everything().with_strict(round % 3 == 0)).unwrap();
        assert_right(&a, &found, inertia, round % 3 == 0);
        proofs.insert(found.proved_by());
    }
    assert_eq!(proofs.len(), 5);
}

#[test]
fn doubles_from_the_subnormals_to_the_largest() {
    let mut random = Random::new(21);
    for _ in 0..400 {
        let diagonal =
            Vec::from_iter((0..1 + random.below(6)).map(|_| Rational::from(random.between(-1, 4))));
        let count = |sign: i32| diagonal.iter().filter(|x| x.sign() == sign.cmp(&0)).count();
        let mut a = congruent(&diagonal, 8, &mut random);
        let powers = Vec::from_iter(diagonal.iter().map(|_| [-537, -520, 0, 495][random.below(4)]));
        a.indexed_iter_mut()
            .for_each(|((i, j), x)| *x = x.times_power_of_two(powers[i] + powers[j]));
        let doubles = a.map(Rational::to_f64);
        assert_eq!(doubles.map(exact), a);
        assert_right(
            &a,
            &analyse_with(&doubles, &everything()).unwrap(),
            [1, -1, 0].map(count),
            false,
        );
    }
}

/// The matrix with 2 on its diagonal and -1 beside it has the least eigenvalue `2 - 2 cos(π / (n + 1))`.
/// It is dense here, and spans several panels.
#[test]
fn a_long_path_dense_and_sparse() {
    let n = 600;
    let least = 4.0 * (std::f64::consts::PI / (2 * n + 2) as f64).sin().powi(2);
    for (share, holds) in [(0.999, true), (1.001, false)] {
        let entry = |(i, j): (usize, usize)| {
            [2.0 - share * least, -1.0].get(i.abs_diff(j)).copied().unwrap_or(0.0)
        };
        let a = Array2::from_shape_fn((n, n), entry);
        let entries = a.indexed_iter().map(|((i, j), &x)| (i, j, x));
        let sparse = analyse_sparse(n, entries, &Options::new().with_bounds(true)).unwrap();
        let [low, high] = sparse.least_eigenvalue().unwrap();
        assert!(
            low < (1.0 - share) * least && (1.0 - share) * least < high && high - low < 1e-10,
            "{low} {high}"
        );
        for found in [analyse(&a).unwrap(), sparse] {
            assert_eq!(
                (found.holds(), found.proved_by()),
                (holds, if holds { Proof::Cholesky } else { Proof::Witness })
            );
            if let Some(witness) = found.witness() {
                let x = |i: usize| exact(&witness.vector()[i]);
                let squares: Rational = (0..n).map(|i| x(i) * x(i) * exact(&a[[i, i]])).sum();
                let value =
                    squares - (1..n).map(|i| x(i) * x(i - 1) * Rational::from(2)).sum::<Rational>();
                assert!(value == exact(witness.value()) && value.sign().is_lt());
            }
        }
    }
}

#[test]
fn sparse_matrices_agree_with_dense_ones() {
    let mut random = Random::new(22);
    for round in 0..120 {
        let n = 2 + random.below(90);
        let mut a = Array2::<i64>::zeros((n, n));
        for _ in 0..random.below(2 * n) {
            let (i, j, sign) = (random.below(n), random.below(n), [-1, -1, -1, 1][random.below(4)]);
            let weight = if round % 2 == 0 { 1 } else { random.between(1, 2) };
            for (place, x) in [
                ((i, i), weight * weight),
                ((j, j), 1),
                ((i, j), sign * weight),
                ((j, i), sign * weight),
            ] {
                a[place] += x;
            }
        }
        let changed = random.below(n);
        a[[changed, changed]] += random.between(-1, 1);
        let options = everything().with_strict(round % 3 == 0);
        let sparse =
            analyse_sparse(n, a.indexed_iter().map(|((i, j), &x)| (i, j, x)), &options).unwrap();
        let inertia = analyse_with(&a, &options).unwrap().inertia().unwrap();
        assert_right(&a.map(exact), &sparse, inertia, options.strict);
    }
}

#[test]
fn hermitian_matrices_of_a_known_rank() {
    let mut random = Random::new(23);
    for _ in 0..150 {
        let (n, lowered) = (2 + random.below(5), random.below(2));
        // `B B*` for a triangular B with ones on its diagonal, and perhaps a little less.
        let rank = 1 + random.below(n - 1);
        let mut part = |diagonal: i64| {
            Array2::from_shape_fn((n, rank), |(i, j)| {
                if i > j { random.between(-3, 3) } else { diagonal * i64::from(i == j) }
            })
        };
        let (x, y) = (part(1), part(0));
        let (real, imaginary) = (x.dot(&x.t()) + y.dot(&y.t()), y.dot(&x.t()) - x.dot(&y.t()));
        let shift = BigRational::new(-BigInt::from(lowered), BigInt::from(10).pow(60));
        let found =
            analyse_hermitian(&real, &imaginary, &everything().with_tolerance(shift.clone()))
                .unwrap();
        assert_eq!(found.inertia(), Some([rank, lowered * (n - rank), (1 - lowered) * (n - rank)]));
        if let Some(witness) = found.witness() {
            let (u, v) = (witness.vector(), witness.imaginary().unwrap());
            let term = |(i, j): (usize, usize)| {
                (&u[i] * &u[j] + &v[i] * &v[j]) * real[[i, j]]
                    + (&v[i] * &u[j] - &u[i] * &v[j]) * imaginary[[i, j]]
            };
            let length: BigInt = u.iter().chain(v).map(|x| x * x).sum();
            let value =
                shift * length + ndarray::indices((n, n)).into_iter().map(term).sum::<BigInt>();
            assert!(value == *witness.value() && value < BigRational::default());
            assert!(witness.indices().len() <= rank + 1);
        }
    }
}

/// The first primes take these determinants for zero, and only the last one that the bound asks for does not.
#[test]
fn determinants_that_are_products_of_the_primes_are_not_zero() {
    for count in [1, 3, 12] {
        let multiple: BigInt =
            primes().take(count).map(|prime| BigInt::from(prime.get())).product();
        let x = BigInt::from(3).pow(multiple.bits() as u32 * 63 / 200 + 30);
        for (sign, inertia) in [(1, [2, 0, 0]), (-1, [1, 1, 0])] {
            let a =
                array![[1.into(), x.clone()], [x.clone(), &x * &x + &multiple * sign]].map(exact);
            assert_eq!(determinant(&a, &Control::new()).unwrap(), exact(&(&multiple * sign)));
            assert_right(&a, &analyse_with(&a, &everything()).unwrap(), inertia, false);
        }
    }
}

#[test]
fn bounds_enclose_an_eigenvalue_of_any_size() {
    // The Hilbert matrix of order 13 has the least eigenvalue 3.2229e-18.
    let hilbert =
        Matrix::from_shape_fn((13, 13), |(i, j)| Rational::from(1) / Rational::from(i + j + 1));
    let bounds = |a: &Matrix| {
        analyse_with(a, &Options::new().with_bounds(true)).unwrap().least_eigenvalue().unwrap()
    };
    let [low, high] = bounds(&hilbert);
    assert!(3.2228e-18 < low && low < high && high < 3.2230e-18);
    let [low, high] = bounds(&array![[1, 2], [2, 1]].map(exact));
    assert!(-1.000001 < low && low <= -1.0 && (-1.0..-0.999999).contains(&high));
    assert_eq!(bounds(&array![[1, 2], [2, 4]].map(exact)), [0.0; 2]);
}

#[test]
fn rounding_explains_a_small_asymmetry_and_a_small_no() {
    let found = analyse(&array![[1.0, 0.1 + 0.2], [0.3, 1.0]]).unwrap();
    assert_eq!((found.holds(), found.asymmetry()), (true, Some((0, 1))));
    let skewed = array![[1.0, 0.0, 0.1], [1e-9, 1.0, 0.5], [0.1, 0.2, 1.0]];
    assert_eq!(analyse(&skewed), Err(Error::NotSymmetric { row: 1, col: 2 }));
    assert_eq!(
        analyse(&array![[1.0, f64::NAN], [0.0, 1.0]]),
        Err(Error::NotFinite { row: 0, col: 1 })
    );

    let nearly = |x: f64| analyse(&array![[1.0, x], [x, 1.0]]).unwrap().passing_tolerance();
    assert_eq!((nearly(1f64.next_up()), nearly(1.001)), (Some(1e-15), None));
}

/// All ones, plus 2^-50 I. Doubles cannot see that eigenvalue, but they can show that it is small.
#[test]
fn bounds_of_a_large_matrix_come_down_to_its_rounding() {
    let a = ndarray::Array2::from_shape_fn((301, 301), |(i, j)| {
        1.0 + f64::from(i == j) * 0.5f64.powi(50)
    });
    let [low, high] =
        analyse_with(&a, &Options::new().with_bounds(true)).unwrap().least_eigenvalue().unwrap();
    assert!(low <= 0.5f64.powi(50) && (0.5f64.powi(50)..1e-8).contains(&high), "{low} {high}");
}

/// The Laplacian of a grid is singular, so a change of one diagonal entry, however small, decides.
#[test]
fn a_large_laplacian_turns_on_its_last_digit() {
    let (side, mut random) = (25, Random::new(5));
    let (n, mut entries) = (side * side, Vec::new());
    for (i, j) in (0..n).flat_map(|i| [(i, i + 1), (i, i + side)]).filter(|&(_, j)| j < n) {
        let weight = Rational::from(500 + random.below(1000)) / Rational::from(997);
        entries.extend([
            (i, i, weight.clone()),
            (j, j, weight.clone()),
            (i, j, -&weight),
            (j, i, -weight),
        ]);
    }
    let options = Options::new().with_control(Control::new().with_memory_limit(2_000_000));
    for (up, down, holds) in [(2, 1, true), (1, 2, false)] {
        let tiny = |k: i32| Rational::from(k).times_power_of_two(-70);
        let all = Vec::from_iter(
            entries.iter().cloned().chain([(3, 3, tiny(up)), (90, 90, tiny(-down))]),
        );
        let found = analyse_sparse(n, all.clone(), &options).unwrap();
        assert_eq!(found.holds(), holds);
        if let Some(witness) = found.witness() {
            let x = Vec::from_iter(witness.vector().iter().map(|x| x.to_exact().unwrap()));
            let value: Rational = all.iter().map(|(i, j, a)| a * &x[*i] * &x[*j]).sum();
            assert!(value.sign().is_lt() && value == witness.value().to_exact().unwrap());
        }
    }
}

/// A Gram matrix of low rank in integers has the least eigenvalue 0, so the sign of a shift decides.
#[test]
fn shifts_about_the_rounding_of_a_gram_matrix() {
    let mut random = Random::new(6);
    for (n, rank) in [(20, 19), (70, 9), (150, 40)] {
        let b = Array2::from_shape_fn((n, rank), |_| random.below(1 << 21) as i64 - (1 << 20));
        let gram = Array2::from_shape_fn((n, n), |(i, j)| (&b.row(i) * &b.row(j)).sum());
        let mut in_doubles = 0;
        for (power, sign) in (-12..6).step_by(2).flat_map(|power| [(power, 1), (power, -1)]) {
            let shift = Rational::from(sign).times_power_of_two(power);
            let found = analyse_with(&gram, &Options::new().with_tolerance(shift.into())).unwrap();
            assert_eq!(found.holds(), sign > 0, "{n} {power}");
            in_doubles += usize::from(found.proved_by() == Proof::Cholesky);
        }
        assert!((1..9).contains(&in_doubles), "{n} {in_doubles}");
    }
}
