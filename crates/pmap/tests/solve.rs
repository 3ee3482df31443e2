//! Planted matrices come back from their minors, and broken tables do not.

use matrix_kit::engine::linalg::submatrix;
use matrix_kit::engine::num::Random;
use ndarray::{Array2, array, s};
use pmap::*;

const FAMILIES: u64 = 11;

fn family(kind: u64, n: usize, random: &mut Random) -> Array2<i64> {
    let mut draw =
        |shape| Array2::from_shape_fn(shape, |_| random.between(1, 9) * [1, -1][random.below(2)]);
    let (a, thin) = (draw((n, n)), draw((n, 2)));
    let keep = |keep: &dyn Fn(usize, usize) -> bool| {
        Array2::from_shape_fn((n, n), |(i, j)| a[[i, j]] * i64::from(keep(i, j)))
    };
    let a = match kind % FAMILIES {
        0 => a.clone(),
        1 => keep(&|i, j| (i + 1) % n == j),
        2 => keep(&|i, j| i.abs_diff(j) <= 1),
        3 => keep(&|i, j| i <= j + 1),
        4 => keep(&|i, j| a[[i, j]].abs() <= 3),
        5 => a.mapv(|x| i64::from(x > 0)),
        6 => &a - &a.t(),
        7 => thin.dot(&draw((2, n))),
        8 => &a + &a.t(),
        9 => keep(&|i, j| i / 3 <= j / 3),
        _ => {
            let mut nested = a.clone();
            for k in (2..n).step_by(2) {
                let above = draw((k, 1)).dot(&nested.slice(s![k - 1..k, k..]));
                let below = nested.slice(s![k.., k - 1..k]).dot(&draw((1, k)));
                nested.slice_mut(s![..k, k..]).assign(&above);
                nested.slice_mut(s![k.., ..k]).assign(&below);
            }
            nested
        }
    };
    let order = random.permutation(n);
    submatrix(&a, &order, &order)
}

fn changed(table: &Table<BigRational>, position: usize) -> Table<BigRational> {
    let mut values = table.values().to_vec();
    values[position] += BigRational::from_integer(1.into());
    Table::new(values, Some(table.max_order())).unwrap()
}

#[test]
fn every_family_is_solved_exactly() {
    for seed in 0..FAMILIES * 40 {
        let mut random = Random::new(seed);
        let a = family(seed, if seed < FAMILIES { 11 } else { random.below(9) }, &mut random);
        let table = minors(&a).unwrap();
        let solution = solve(&table).unwrap().ok().unwrap_or_else(|| panic!("{a}"));
        let b = solution.exact().unwrap_or_else(|| panic!("{a}"));
        assert_eq!(minors(b).unwrap(), table);
        assert!(same_minors(&a, b).unwrap().holds());
    }
}

#[test]
fn a_dense_table_with_one_minor_changed_is_impossible() {
    for seed in 0..120 {
        let mut random = Random::new(seed);
        let n = 5 + random.below(3);
        let table = minors(&Array2::from_shape_fn((n, n), |_| random.between(-999, 999))).unwrap();
        let position = random.below(table.values().len());
        let Assignment::Impossible(conflict) = solve(&changed(&table, position)).unwrap() else {
            panic!("seed {seed}")
        };
        let set = index_set(position as u128);
        assert!(
            set.iter().all(|i| conflict.indices().contains(i))
                && conflict.indices().len() <= set.len().max(4)
        );
        let doubles = changed(&table, position).map(|x| x.to_string().parse::<f64>().unwrap());
        let strict = SolveOptions::new().with_tolerance(1e-25);
        assert!(matches!(
            float::solve_with(&doubles, &strict).unwrap(),
            Assignment::NotFound { .. }
        ));
    }
}

/// Two triangles of ones that meet in an index, each with cycles that are the roots of `x² - s x + 1`.
#[test]
fn irrational_solutions_come_in_doubles() {
    for (sums, real) in [([3.0, 5.0], true), ([1.0, 3.0], false)] {
        let mut a = Array2::<Complex64>::zeros((5, 5));
        for (first, sum) in [1, 3].into_iter().zip(sums) {
            let root = (sum + Complex64::from(sum * sum - 4.0).sqrt()) / 2.0;
            a.slice_mut(s![0, first..first + 2]).fill(1.0.into());
            a.slice_mut(s![first..first + 2, 0]).fill(1.0.into());
            (a[[first, first + 1]], a[[first + 1, first]]) = (root, root.inv());
        }
        let table = float::minors(&a)
            .unwrap()
            .map(|z| BigRational::from_integer((z.re.round() as i64).into()));
        let solution = solve(&table).unwrap().ok().unwrap();
        assert!(
            solution.exact().is_none()
                && solution.real().is_some() == real
                && solution.residual() < 1e-9
        );
        assert!(matches!(solve(&changed(&table, 30)).unwrap(), Assignment::Impossible(_)));
    }
}

#[test]
fn symmetric_solutions() {
    let symmetric = SolveOptions::new().with_symmetric(true);
    for seed in 0..110 {
        let mut random = Random::new(seed);
        let a = family(seed, random.below(8), &mut random);
        let table = minors(&(&a + &a.t())).unwrap();
        let b = solve_with(&table, &symmetric).unwrap().ok().unwrap().exact().unwrap().clone();
        assert!(b.t() == b && minors(&b).unwrap() == table);
    }
    let of = |a: Array2<i32>| solve_with(&minors(&a).unwrap(), &symmetric).unwrap();
    approx::assert_ulps_eq!(
        of(array![[0, 1], [2, 0]]).ok().unwrap().real().unwrap()[[1, 0]],
        2f64.sqrt()
    );
    assert!(of(array![[0, 1], [-1, 0]]).ok().unwrap().real().is_none());
    assert!(matches!(of(array![[0, 1, 0], [0, 0, 1], [1, 0, 0]]), Assignment::Impossible(_)));
}

fn assert_close<T: float::Float>(
    a: &Array2<T>,
    lift: fn(&T) -> Complex64,
    options: &SolveOptions,
) -> Solution {
    let table = float::minors(a).unwrap();
    let solution =
        float::solve_with(&table, options).unwrap().ok().unwrap_or_else(|| panic!("{a:?}"));
    let (given, found) = (table.map(lift), float::minors(solution.complex()).unwrap());
    let largest = given.values().iter().map(|z| z.norm()).fold(1e-3, f64::max);
    assert!(
        given.values().iter().zip(found.values()).all(|(x, y)| (x - y).norm() <= 1e-8 * largest)
    );
    solution
}

#[test]
fn tables_of_doubles_come_back() {
    let plain = SolveOptions::new();
    for seed in 0..12 {
        let mut random = Random::new(seed);
        let [a, b] =
            [(); 2].map(|()| Array2::from_shape_fn((16, 16), |_| 2.0 * random.unit() - 1.0));
        assert!(assert_close(&a, |&x| x.into(), &plain).real().is_some());
        assert_close(
            &Array2::from_shape_fn((16, 16), |at| Complex64::new(a[at], b[at])),
            |&z| z,
            &plain,
        );
        assert!(assert_close(&(&a + &a.t()), |&x| x.into(), &plain).real().is_some());
        let kernel =
            assert_close(&a.dot(&a.t()), |&x| x.into(), &plain.clone().with_symmetric(true))
                .real()
                .unwrap();
        assert_eq!(kernel, kernel.t());
    }
    for seed in 0..FAMILIES * 20 {
        let mut random = Random::new(seed);
        assert_close(
            &family(seed, random.below(9), &mut random).mapv(|x| x as f64 / 7.0),
            |&x| x.into(),
            &plain,
        );
    }
}

#[test]
fn small_orders_are_enough_for_a_dense_matrix() {
    let (mut random, up_to) = (Random::new(1), |k| TableOptions::new().with_max_order(k));
    let a = Array2::from_shape_fn((14, 14), |_| random.between(1, 999));
    let table = minors_with(&a, &up_to(3)).unwrap();
    let asked = solve_on_demand(14, |set| table.get(set).unwrap(), &SolveOptions::new()).unwrap();
    for found in [solve(&table).unwrap(), asked] {
        assert!(
            same_minors(&a, found.ok().unwrap().exact().unwrap()).unwrap().similarity().is_some()
        );
    }
    assert!(matches!(solve(&changed(&table, 400)).unwrap(), Assignment::Impossible(_)));
    for order in [1, 2] {
        let table = minors_with(&a, &up_to(order)).unwrap();
        assert_eq!(
            minors_with(solve(&table).unwrap().ok().unwrap().exact().unwrap(), &up_to(order))
                .unwrap(),
            table
        );
    }

    let (n, calls) = (120, std::cell::Cell::new(0));
    let table =
        float::minors_with(&Array2::from_shape_fn((n, n), |_| random.unit() - 0.5), &up_to(3))
            .unwrap();
    let minor = |set: &[usize]| *table.get(set).inspect(|_| calls.set(calls.get() + 1)).unwrap();
    let b = float::solve_on_demand(n, minor, &SolveOptions::new())
        .unwrap()
        .ok()
        .unwrap()
        .real()
        .unwrap();
    assert!(calls.get() < 10 * n * n);
    let found = float::minors_with(&b, &up_to(3)).unwrap();
    assert!(found.values().iter().zip(table.values()).all(|(x, y)| (x - y).abs() < 1e-9));
    assert!(matches!(
        float::solve_on_demand(3, |_| f64::NAN, &SolveOptions::new()),
        Err(Error::Argument { .. })
    ));
}

#[test]
fn the_papers_methods_succeed_on_odf_matrices() {
    let mut succeeded = 0;
    for seed in 0..150 {
        let mut random = Random::new(seed);
        let n = 1 + random.below(6);
        let a = Array2::from_shape_fn((n, n), |(i, j)| {
            random.between(-40, 40) * i64::from(i != j || seed % 3 > 0)
        });
        let options = paper::Options::new();
        if paper::effective_odf_violation(&a, &options.pseudo_pivot).unwrap().is_some()
            || a.indexed_iter().any(|((i, j), &x)| i != j && x == 0)
        {
            continue;
        }
        let table = minors(&a).unwrap();
        let built = paper::pm2mat(&table, &options).unwrap().unwrap_or_else(|| panic!("{a}"));
        assert_eq!(minors(built.verified(0.0).unwrap()).unwrap(), table);
        if paper::odf_violation(&a).unwrap().is_none() && n > 3 {
            assert_eq!(paper::fpm2mat(&table, &options).unwrap().unwrap().residual(), 0.0, "{a}");
        }
        let real = float::minors(&a.mapv(|x| x as f64)).unwrap();
        assert!(
            paper::pm2mat(&real, &paper::Options::new()).unwrap().unwrap().residual() < 1e-6,
            "{a}"
        );
        let complex = real.map(|&x| Complex64::from(x));
        assert!(
            paper::pm2mat(&complex, &paper::Options::new()).unwrap().unwrap().residual() < 1e-6,
            "{a}"
        );
        succeeded += 1;
    }
    assert!(succeeded > 90, "{succeeded}");
}

#[test]
fn same_minors_agrees_with_the_tables() {
    for seed in 0..FAMILIES * 40 {
        let mut random = Random::new(seed);
        let n = 1 + random.below(7);
        let a = family(seed, n, &mut random);
        let d: Vec<i64> = (0..n).map(|_| [1, 2, -3, 6][random.below(4)]).collect();
        let (a, mut b) =
            (&a * 6, Array2::from_shape_fn((n, n), |(i, j)| a[[j, i]] * 6 * d[j] / d[i]));
        let similarity = same_minors(&a, &b).unwrap().similarity().unwrap().clone();
        let (d, source) =
            (similarity.diagonal(), if similarity.transposed() { a.t() } else { a.view() });
        let big = |x: i64| BigRational::from_integer(x.into());
        assert!(b.indexed_iter().all(|((i, j), &x)| big(x) == big(source[[i, j]]) * &d[j] / &d[i]));

        b[[random.below(n), random.below(n)]] += 1;
        let (comparison, tables) =
            (same_minors(&a, &b).unwrap(), [&a, &b].map(|x| minors(x).unwrap()));
        assert_eq!(comparison.holds(), tables[0] == tables[1]);
        if let Some((set, [x, y])) = comparison.witness() {
            assert!(x != y && [Some(x), Some(y)] == tables.each_ref().map(|table| table.get(set)));
        }
    }
    let cycle = |weight| {
        Array2::from_shape_fn((70, 70), |(i, j)| {
            i32::from((i + 1) % 70 == j) * if i == 0 { weight } else { 1 }
        })
    };
    assert_eq!(same_minors(&cycle(1), &cycle(2)).unwrap().witness().unwrap().0.len(), 70);
}

#[test]
fn one_large_variable_hides_no_error() {
    let a = array![
        [1e7, 1.0, 2.0, 3.0],
        [4.0, 5.0, 6.0, 7.0],
        [8.0, 1.0, 3.0, 2.0],
        [5.0, 7.0, 1.0, 2.0]
    ];
    let loose = SolveOptions::new().with_tolerance(1e-6);
    let b = float::solve_with(&float::minors(&a).unwrap(), &loose)
        .unwrap()
        .ok()
        .unwrap()
        .real()
        .unwrap();
    approx::assert_relative_eq!(float::minors(&b).unwrap().values()[13], -48.0, epsilon = 1e-4);
    let symmetric = SolveOptions::new().with_symmetric(true);
    let wide = solve_with(&minors(&array![[1e14, 1.0], [2.0, 1.0]]).unwrap(), &symmetric).unwrap();
    approx::assert_relative_eq!(wide.ok().unwrap().real().unwrap()[[1, 1]], 1.0, epsilon = 1e-12);
    for seed in 0..10 {
        let mut random = Random::new(seed);
        let root =
            Array2::from_shape_fn((6, 9), |(i, _)| (random.unit() - 0.5) * 4f64.powi(i as i32));
        let mut values = float::minors(&root.dot(&root.t())).unwrap().into_values();
        assert!(
            float::solve_with(&Table::new(values.clone(), None).unwrap(), &symmetric)
                .unwrap()
                .ok()
                .is_some()
        );
        values[62] *= -1.0;
        assert_eq!(
            float::solve_with(&Table::new(values, None).unwrap(), &symmetric).unwrap().ok(),
            None
        );
    }
}

#[test]
fn decaying_kernels_and_double_roots_come_back_real() {
    for (n, r) in [(8, 0.05f64), (10, -0.1), (12, 0.2)] {
        let kernel = Array2::from_shape_fn((n, n), |(i, j)| r.powi(i.abs_diff(j) as i32));
        for symmetric in [false, true] {
            assert!(
                assert_close(
                    &kernel,
                    |&x| x.into(),
                    &SolveOptions::new().with_symmetric(symmetric)
                )
                .real()
                .is_some()
            );
        }
    }
    let sparse = array![
        [-0.4, 0.0, 0.0, 0.0],
        [0.0, 0.0, 0.0, -0.3],
        [0.0, 0.0, 0.2, 0.3],
        [0.0, -0.3, 0.3, -0.6]
    ];
    assert!(assert_close(&sparse, |&x| x.into(), &SolveOptions::new()).real().is_some());
    let values = vec![
        1, 2, 1, 1, 1, 2, 1, 1, -1, 2, -3, 7, 5, 14, 3, 3, 2, 5, 8, 3, 2, 5, 8, 3, -4, 5, -2, 21,
        8, 35, 46,
    ];
    assert!(solve(&Table::new(values, None).unwrap()).unwrap().ok().unwrap().real().is_some());
}

/// A symmetric kernel with small entries beside its diagonal, whose minors each get a little noise.
#[test]
fn noisy_minors_are_fitted_by_a_real_matrix() {
    let mut random = matrix_kit::engine::num::Random::new(21);
    for noise in [1e-4, 1e-6, 1e-8] {
        let b = Array2::from_shape_simple_fn((20, 20), || 0.1 * (random.unit() - 0.5));
        let kernel = &b + &b.t() + 0.5 * Array2::<f64>::eye(20);
        let table = pmap::float::minors_with(&kernel, &pmap::TableOptions::new().with_max_order(3))
            .unwrap();
        let noisy = table.values().iter().map(|x| x * (1.0 + noise * (2.0 * random.unit() - 1.0)));
        let noisy = pmap::Table::new(noisy.collect(), Some(3)).unwrap();
        let options = pmap::SolveOptions::new().with_symmetric(true).with_tolerance(10.0 * noise);
        let found =
            pmap::float::solve_with(&noisy, &options).unwrap().ok().unwrap().real().unwrap();
        let is_near = |(x, y): (&f64, &f64)| (x.abs() - y.abs()).abs() < 3.0 * noise.sqrt();
        assert!(found.iter().zip(&kernel).all(is_near), "{noise}");
    }
}

/// The other minors force the last one to be 1. The changes are those that fixed primes would miss.
#[test]
fn no_unlucky_prime_hides_a_conflict() {
    let whole = |x: i64| BigRational::from_integer(x.into());
    let primes: BigRational = [1, 45, 229].map(|gap| whole((1 << 61) - gap)).iter().product();
    let others = [0, 0, -1, 0, -1, -1, 3, 0, -1, 0, 0, 0, 0, 0].map(whole);
    let one = whole((1 << 61) - 1);
    for change in [one.recip(), one, primes.recip(), primes / whole(10).pow(80)] {
        let table = Table::new([&others[..], &[change + whole(1)]].concat(), None).unwrap();
        assert!(matches!(solve(&table).unwrap(), Assignment::Impossible(_)));
    }
}

#[test]
fn a_sparse_table_with_noise_for_its_zeros_comes_back() {
    let mut random = Random::new(27);
    for round in 0..300 {
        let n = 4 + round % 6;
        let entry = || if random.below(10) < 3 { random.between(-9, 9) as f64 / 10.0 } else { 0.0 };
        assert_close(
            &Array2::from_shape_simple_fn((n, n), entry),
            |&x| x.into(),
            &SolveOptions::new(),
        );
    }
}

#[test]
fn small_rows_beside_a_huge_one_are_not_noise() {
    let mut a = array![
        [1.0, 2.0, 3.0, 1.0],
        [4.0, 5.0, 6.0, 7.0],
        [8.0, 1.0, 3.0, 2.0],
        [5.0, 7.0, 1.0, 2.0]
    ];
    a.row_mut(0).mapv_inplace(|x| 1e20 * x);
    let mut values = float::minors(&a).unwrap().into_values();
    values[14] *= 2.0;
    assert_eq!(float::solve(&Table::new(values, None).unwrap()).unwrap().ok(), None);
}

/// Scaling a row scales the minors through it. No real matrix has these, so the solution is in doubles.
#[test]
fn exact_minors_beyond_the_range_of_doubles_are_solved() {
    let given = [1, 2, 1, 3, -22, 5, -48];
    let scaled = |powers: [i32; 3]| {
        let minor = |(k, &x): (usize, &i32)| {
            let power = pmap::index_set(k as u128).iter().map(|&i| powers[i]).sum();
            BigRational::from_integer(x.into()) * BigRational::from_integer(10.into()).pow(power)
        };
        Table::new(Vec::from_iter(given.iter().enumerate().map(minor)), None).unwrap()
    };
    for powers in [[-200; 3], [-107; 3], [120; 3], [-250, 0, 250], [-300, -300, 5]] {
        let solution = pmap::solve(&scaled(powers)).unwrap().ok().unwrap();
        let root = |i: usize| 10f64.powf(f64::from(powers[i]) / 2.0);
        let a =
            Array2::from_shape_fn((3, 3), |(i, j)| solution.complex()[[i, j]] / root(i) / root(j));
        for (x, y) in float::minors(&a).unwrap().values().iter().zip(given) {
            assert!((x - f64::from(y)).norm() < 1e-10, "{powers:?}");
        }
    }
    assert!(matches!(pmap::solve(&scaled([-400; 3])), Err(Error::Range { .. })));
    let tiny = scaled([-200; 3]);
    let found = solve_on_demand(3, |set| tiny.get(set).unwrap().clone(), &SolveOptions::new());
    assert!(matches!(found, Err(Error::Range { .. })));
}

#[test]
fn a_small_diagonal_is_not_taken_for_noise() {
    let table = Table::new(vec![3.0, 2.0, -2e30], None).unwrap();
    let solution = float::solve(&table).unwrap().ok().unwrap().real().unwrap();
    assert!((solution[[0, 0]] - 3.0).abs() < 1e-14 && (solution[[1, 1]] - 2.0).abs() < 1e-14);
}
