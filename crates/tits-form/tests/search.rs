//! The verdicts against a search of all small vectors.

use matrix_kit::engine::num::Random;
use ndarray::{Array2, array};
use tits_form::{Error, Options, analyse, analyse_with};

fn value(a: &Array2<i64>, x: &[i64]) -> i64 {
    a.indexed_iter().map(|((i, j), entry)| entry * x[i] * x[j]).sum()
}

/// The least value on the nonzero vectors with entries up to `most`, and those on which it is 1.
fn search(a: &Array2<i64>, most: i64) -> (i64, Vec<Vec<i64>>) {
    let (mut x, mut q, mut least, mut roots) = (vec![0; a.nrows()], 0, i64::MAX, Vec::new());
    let change = |x: &mut Vec<i64>, i: usize, by: i64| {
        let product: i64 = (0..x.len()).map(|j| (a[[i, j]] + a[[j, i]]) * x[j]).sum();
        x[i] += by;
        by * product + by * by
    };
    while let Some(i) = x.iter().position(|&entry| entry < most) {
        q += (0..i).map(|j| change(&mut x, j, -most)).sum::<i64>() + change(&mut x, i, 1);
        least = least.min(q);
        roots.extend((q == 1).then(|| x.clone()));
    }
    roots.sort();
    (least, roots)
}

#[test]
fn small_forms() {
    let (mut random, mut seen) = (Random::new(39), [0; 3]);
    for (n, most, rounds) in [(2, 12, 30), (3, 12, 200), (4, 12, 300), (5, 12, 60), (6, 6, 60)] {
        for _ in 0..rounds {
            let coefficients =
                [-3, -2, -2, 2, 3, 1, 1, 1, 1, 0, 0, 0, 0, 0, -1, -1, -1, -1, -1, -1, -1];
            let skipped = 3 * random.below(2);
            let a = Array2::from_shape_fn((n, n), |(i, j)| match i < j {
                true => coefficients[skipped + random.below(coefficients.len() - skipped)],
                false => i64::from(i == j),
            });
            let (found, (least, roots)) =
                (analyse_with(&a, &Options::new().with_roots(true)).unwrap(), search(&a, most));
            assert_eq!(
                (found.weakly_positive(), found.weakly_nonnegative()),
                (least > 0, least >= 0),
                "{a}"
            );
            seen[(least.signum() + 1) as usize] += 1;
            if let Some(x) = found.witness() {
                assert!(
                    x.iter().all(|&entry| entry >= 0) && value(&a, x).signum() == least.signum()
                );
            } else {
                let mut listed = Vec::from_iter(
                    found.roots().unwrap().rows().into_iter().map(|row| row.to_vec()),
                );
                listed.sort();
                assert_eq!(
                    (found.positive_roots(), listed),
                    (Some(roots.len() as u64), roots),
                    "{a}"
                );
            }
        }
    }
    assert!(seen.iter().all(|&count| count > 50), "{seen:?}");
}

/// A path, with one more vertex at its third.
#[test]
fn the_series_e() {
    let e = |n: usize| {
        Array2::from_shape_fn((n, n), |(i, j)| match (i, j) {
            _ if i == j => 2,
            (0, k) | (k, 0) => -i64::from(k == 3),
            _ => -i64::from(i.abs_diff(j) == 1),
        })
    };
    assert_eq!(
        [6, 7, 8].map(|n| analyse(&e(n)).unwrap().positive_roots()),
        [36, 63, 120].map(Some)
    );
    assert_eq!(analyse(&e(9)).unwrap().witness(), Some(&[3, 2, 4, 6, 5, 4, 3, 2, 1][..]));
    assert!(
        analyse(&e(9)).unwrap().weakly_nonnegative()
            && !analyse(&e(10)).unwrap().weakly_nonnegative()
    );
}

#[test]
fn other_forms_are_refused() {
    for a in [
        array![[2.0, -1.0], [-2.0, 2.0]],
        array![[1.0, 0.5], [0.0, 1.0]],
        array![[1.0, 0.0], [0.0, 2.0]],
    ] {
        assert!(matches!(analyse(&a), Err(Error::Entry { .. })));
    }
}
