//! Matrices with a planted root, and solutions against exact elimination.

use m_matrix::*;
use matrix_kit::Rational;
use matrix_kit::engine::linalg::solve;
use matrix_kit::engine::num::Random;
use ndarray::{Array2, array};

fn exact(x: &impl Exact) -> Rational {
    x.to_exact().unwrap()
}

/// A stochastic matrix with entries over 18 orders of magnitude, after a diagonal similarity. Its root is 1.
fn with_root_one(n: usize, random: &mut Random) -> Array2<Rational> {
    let mut number = |orders: usize| {
        Rational::from(1 + random.below(99)) / Rational::from(10).pow(random.below(orders) as u32)
    };
    let mut a =
        Array2::from_shape_fn(
            (n, n),
            |(i, j)| if (i * j + i) % 3 == 1 { 0.into() } else { number(18) },
        );
    for mut row in a.rows_mut() {
        let total: Rational = row.iter().cloned().sum();
        row.map_inplace(|x| *x = x.checked_div(&total).unwrap_or_default());
    }
    let d = Vec::from_iter((0..n).map(|_| number(4)));
    Array2::from_shape_fn((n, n), |(i, j)| &a[[j, i]] * &d[j] / &d[i])
}

fn reference(a: &Array2<Rational>, b: &Array2<Rational>) -> Array2<Rational> {
    let m = Array2::from_shape_fn(a.dim(), |(i, j)| Rational::from(u8::from(i == j)) - &a[[i, j]]);
    solve(&m, b, &Control::new()).unwrap()
}

fn series(a: &Array2<Rational>, options: &Options) -> Series {
    let Outcome::Converges(series) = analyse_with(a, options).unwrap() else { panic!("{a}") };
    series
}

#[test]
fn the_verdict_is_exact_about_a_root_of_one() {
    let mut random = Random::new(1);
    for n in (2..9).cycle().take(21) {
        let one = with_root_one(n, &mut random);
        for digits in [1, 14, 30, 90] {
            let gap = Rational::from(1) / Rational::from(10).pow(digits);
            for root in [Rational::from(1), Rational::from(1) + &gap] {
                let a = one.map(|x| x * &root);
                let Outcome::Diverges(witness) = analyse(&a).unwrap() else { panic!("{a}") };
                let x = Vec::from_iter(witness.vector().iter().map(exact));
                assert!(x.iter().all(|x| x.sign().is_ge()) && x.iter().any(|x| x.sign().is_gt()));
                assert!(
                    (0..n)
                        .all(|i| a.row(i).iter().zip(&x).map(|(a, x)| a * x).sum::<Rational>()
                            >= x[i])
                );
            }
            let a = one.map(|x| x * (Rational::from(1) - &gap));
            let found = series(&a, &Options::new()).inverse().unwrap();
            let inverse =
                reference(&a, &Array2::from_shape_fn((n, n), |(i, j)| u8::from(i == j).into()));
            assert!(found.error() < 1e-11);
            assert!(
                found
                    .values()
                    .iter()
                    .zip(&inverse)
                    .all(|(x, y)| (exact(x) - y).abs() <= exact(&found.error()) * y)
            );
        }
    }
}

#[test]
fn signs_are_bounded_by_the_absolute_values() {
    let mut random = Random::new(2);
    for round in 0..24 {
        let n = 2 + round % 6;
        let sizes =
            with_root_one(n, &mut random).map(|x| x * Rational::from(99) / Rational::from(100));
        let a = sizes.map(|x| if round % 2 == 0 && random.below(4) == 0 { -x } else { x.clone() });
        let b = Array2::from_shape_fn((n, 2), |_| Rational::from(random.below(9) as i64 - 3));
        let (x, most) = (reference(&a, &b), reference(&sizes, &b.map(Rational::abs)));
        let found = series(&a, &Options::new()).solve(&b).unwrap();
        for (at, value) in found.values().indexed_iter() {
            assert!((exact(value) - &x[at]).abs() <= exact(&found.error()) * &most[at]);
        }
        let options = Options::new().with_exact(true).with_left(true);
        assert_eq!(
            series(&a.t().to_owned(), &options).solve(&b).unwrap().exact().unwrap().map(exact),
            x
        );
    }
    assert!(matches!(analyse(&array![[0, -1], [1, 0]]), Err(Error::Entry { row: 0, col: 1, .. })));
}
