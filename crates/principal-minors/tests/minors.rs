//! Tables, folds and summaries against determinants taken one by one.

use approx::assert_relative_eq;
use matrix_kit::engine::linalg::submatrix;
use matrix_kit::engine::num::Random;
use matrix_kit::num_traits::ToPrimitive;
use ndarray::{Array2, array};
use principal_minors::*;

/// Generic, skew, (0,1), low-rank, zero-diagonal, sparse and nearly singular matrices.
fn family(kind: u64, n: usize, random: &mut Random) -> Array2<f64> {
    let mut uniform = |shape| Array2::from_shape_fn(shape, |_| 2.0 * random.unit() - 1.0);
    let (a, thin) = (uniform((n, n)), uniform((n, 2)));
    let eye = Array2::<f64>::eye(n);
    match kind % 7 {
        0 => a,
        1 => &a - &a.t(),
        2 => a.mapv(|x| f64::from(x > 0.0)),
        3 => thin.dot(&uniform((2, n))),
        4 => &a - &a * &eye,
        5 => a.mapv(|x| if x.abs() > 0.75 { (x * 4.0).round() } else { 0.0 }),
        _ => &a - &a * &eye * (1.0 - 1e-9),
    }
}

fn exact(a: &Array2<f64>) -> Table<f64> {
    minors(a).unwrap().map(|x| x.to_f64().unwrap())
}

#[test]
fn exact_tables_are_the_determinants_at_every_order() {
    for seed in 0..210 {
        let mut random = Random::new(seed);
        let (n, order) = (random.below(8), 1 + random.below(8));
        let a = family(seed, n, &mut random);
        let table = minors_with(&a, &TableOptions::new().with_max_order(order)).unwrap();
        let sets: Vec<Vec<usize>> =
            (0..(1 << n) - 1).map(index_set).filter(|set| set.len() <= order).collect();
        assert!(table.iter().map(|(set, _)| set).eq(sets.iter().cloned()));
        for (k, set) in sets.iter().enumerate() {
            assert_eq!(table.position(set), Some(k));
            assert_eq!(table.index_set(k).as_ref(), Some(set));
            assert_eq!(
                table.values()[k],
                matrix_kit::determinant(&submatrix(&a, set, set)).unwrap()
            );
        }
        assert_eq!(Table::new(table.clone().into_values(), Some(order)).unwrap(), table);
    }
}

#[test]
fn small_orders_of_a_large_matrix() {
    let (mut random, options) = (Random::new(1), TableOptions::new().with_max_order(3));
    let a = family(5, 70, &mut random);
    let (exact, doubles) =
        (minors_with(&a, &options).unwrap(), float::minors_with(&a, &options).unwrap());
    assert_eq!(exact.values().len(), 70 * (70 * 70 + 5) / 6);
    for ((set, x), y) in exact.iter().zip(doubles.values()) {
        assert_eq!(*x, matrix_kit::determinant(&submatrix(&a, &set, &set)).unwrap());
        assert_relative_eq!(x.to_f64().unwrap(), y, epsilon = 1e-12);
    }
}

fn collected<T: float::Float>(a: &Array2<T>) -> Vec<T> {
    let visit = |run: &mut Vec<(u64, T)>, set, minor| run.push((set, minor));
    let all = float::fold(a, &Control::new(), Vec::new, visit, |x, y| [x, y].concat()).unwrap();
    assert!(all.iter().map(|entry| entry.0).eq(1..1 << a.nrows()));
    all.into_iter().map(|entry| entry.1).collect()
}

#[test]
fn doubles_are_accurate_beside_the_norms_of_the_rows() {
    let mut table = Table::default();
    for seed in 0..707 {
        let mut random = Random::new(seed);
        let n = if seed < 700 { random.below(11) } else { 16 };
        let mut a = family(seed, n, &mut random);
        let spread = [0, 8, 25][seed as usize % 3].min(250 / (n as i64 + 1));
        a.rows_mut()
            .into_iter()
            .for_each(|mut row| row *= 10f64.powi(random.between(-spread, spread) as i32));
        let norms: Vec<f64> = a.rows().into_iter().map(|row| row.dot(&row).sqrt()).collect();
        float::minors_into(&a, &TableOptions::new(), &mut table).unwrap();
        let (folded, logs) = (collected(&a), float::log_minors(&a).unwrap());
        for (k, (set, expected)) in exact(&a).iter().enumerate() {
            let bound = 1e-13 * set.iter().map(|&i| norms[i]).product::<f64>();
            assert!((table.values()[k] - expected).abs() <= bound, "seed {seed}, {set:?}");
            assert!((folded[k] - expected).abs() <= bound, "seed {seed}, {set:?}");
            let log = logs.values()[k];
            assert!((f64::from(log.sign()) * log.ln().exp() - expected).abs() <= 3.0 * bound);
        }
    }
}

/// Each small pivot makes some entries grow, and in a sparse matrix one follows another.
#[test]
fn chains_of_small_pivots_are_accurate() {
    let mut random = Random::new(27);
    for round in 0..240 {
        let (n, density) =
            (if round < 234 { 8 + round % 5 } else { 16 }, 0.15 + 0.25 * random.unit());
        let a = Array2::<f64>::from_shape_fn((n, n), |(i, j)| match random.unit() < density {
            _ if i == j && round % 3 > 0 => [0.04, 0.26][round % 3 - 1],
            true => [1.0, -1.0][random.below(2)],
            false => 0.0,
        });
        let norms: Vec<f64> = a.rows().into_iter().map(|row| row.dot(&row).sqrt()).collect();
        let (table, folded) = (float::minors(&a).unwrap(), collected(&a));
        for (k, (set, expected)) in exact(&a).iter().enumerate() {
            let bound = 1e-11 * set.iter().map(|&i| norms[i]).product::<f64>();
            assert!((table.values()[k] - expected).abs() <= bound, "{round}, {set:?}");
            assert!((folded[k] - expected).abs() <= bound, "{round}, {set:?}");
        }
    }
}

#[test]
fn a_tiny_diagonal_entry_is_kept() {
    let table = float::minors(&ndarray::array![[1e-20, 1.0], [1.0, 1e-20]]).unwrap();
    assert_eq!(table.values()[..2], [1e-20; 2]);
}

#[test]
fn complex_minors_are_those_of_a_real_matrix_under_phases() {
    for seed in 0..70 {
        let mut random = Random::new(seed);
        let n = random.below(9);
        let a = family(seed, n, &mut random);
        let phases: Vec<[Complex64; 2]> =
            (0..n).map(|_| [(); 2].map(|()| Complex64::cis(7.0 * random.unit()))).collect();
        let b = Array2::from_shape_fn((n, n), |(i, j)| phases[i][0] * a[[i, j]] * phases[j][1]);
        let (table, folded) = (float::minors(&b).unwrap(), collected(&b));
        for (k, (set, &x)) in exact(&a).iter().enumerate() {
            let expected =
                x * set.iter().map(|&i| phases[i][0] * phases[i][1]).product::<Complex64>();
            let bound =
                1e-13 * set.iter().map(|&i| a.row(i).dot(&a.row(i)).sqrt()).product::<f64>();
            assert!(
                (table.values()[k] - expected).norm() <= bound
                    && (folded[k] - expected).norm() <= bound
            );
        }
    }
}

#[test]
fn definite_matrices_keep_their_relative_accuracy_under_scaling() {
    for seed in 0..30 {
        let (mut random, n) = (Random::new(seed), 9);
        let root = family(seed * 7, n, &mut random);
        let a = root.dot(&root.t()) + Array2::<f64>::eye(n) * 0.01;
        for spread in [0, 12, 150] {
            let scales: Vec<f64> =
                (0..n).map(|_| 10f64.powi(random.between(-spread, spread) as i32)).collect();
            let b = Array2::from_shape_fn((n, n), |(i, j)| {
                a[[i.min(j), i.max(j)]] * (scales[i] * scales[j])
            });
            let (logs, table) = (float::log_minors(&b).unwrap(), float::minors(&b));
            for (k, (set, x)) in exact(&a).iter().enumerate() {
                let ln = x.ln() + set.iter().map(|&i| 2.0 * scales[i].ln()).sum::<f64>();
                assert_relative_eq!(logs.values()[k].ln(), ln, epsilon = 1e-11);
                if spread < 100 {
                    assert_relative_eq!(
                        table.as_ref().unwrap().values()[k] / ln.exp(),
                        1.0,
                        epsilon = 1e-11
                    );
                }
            }
        }
    }
}

#[test]
fn a_summary_is_that_of_the_table() {
    for (kind, n) in [(2, 6), (5, 9), (2, 16)] {
        let a = family(kind, n, &mut Random::new(4));
        let (table, orders, doubles) =
            (minors(&a).unwrap(), summary(&a).unwrap(), float::summary(&a).unwrap());
        assert_eq!((orders.len(), doubles.len()), (n, n));
        for (order, double) in orders.iter().zip(doubles) {
            let minors: Vec<_> = table
                .iter()
                .filter(|(set, _)| set.len() == order.order())
                .map(|(set, x)| (x, set))
                .collect();
            assert_eq!(order.count(), minors.len() as u64);
            assert_eq!(*order.sum(), minors.iter().map(|minor| minor.0).sum());
            assert_eq!(Some(&order.least()), minors.iter().min_by_key(|minor| minor.0));
            assert_eq!(Some(&order.greatest()), minors.iter().rev().max_by_key(|minor| minor.0));
            assert_relative_eq!(*double.sum(), order.sum().to_f64().unwrap(), epsilon = 1e-6);
        }
    }
}

#[test]
fn bad_input_is_an_error() {
    assert_eq!(minors(&array![[1, 2]]), Err(Error::NotSquare { rows: 1, cols: 2 }));
    assert_eq!(
        float::minors(&array![[1.0, 0.0], [f64::NAN, 1.0]]),
        Err(Error::NotFinite { row: 1, col: 0 })
    );
    let huge = Array2::<f64>::eye(2) * 1e200;
    assert!(matches!(float::minors(&huge), Err(Error::Range { .. })));
    assert!(matches!(float::summary(&huge), Err(Error::Range { .. })));
    for n in [50, 64, 200] {
        assert!(matches!(float::minors(&Array2::<f64>::eye(n)), Err(Error::TooLarge { .. })));
        assert!(matches!(minors(&Array2::<u8>::eye(n)), Err(Error::TooLarge { .. })));
    }
    assert_eq!(
        Table::new(vec![0; 9], None),
        Err(Error::Length { found: 9, n: 3, below: 7, above: 15 })
    );
    assert_eq!((position(&[]), position(&[1, 1]), position(&[128])), (None, None, None));
    assert_eq!(
        minors(&array![[5, 1], [1, 2]]).unwrap().to_string(),
        "0\t[0]\t5\n1\t[1]\t2\n2\t[0, 1]\t9\n"
    );
}
