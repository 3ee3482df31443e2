use matrix_kit::engine::linalg::solve;
use matrix_kit::engine::num::Random;
use matrix_kit::{Exact, Rational};
use num_traits::Zero;

use super::*;

/// Below the diagonal it is a sum of `rank` decaying terms, each entry off by the relative `noise`.
fn of_low_rank(n: usize, rank: usize, noise: f64, random: &mut Random) -> Array2<f64> {
    let mut signed = || 2.0 * random.unit() - 1.0;
    let mut a = Array2::from_shape_fn((n, n), |(i, j)| match i <= j {
        true => 1.5 * f64::from(i == j) + 0.7 * signed(),
        false => 0.0,
    });
    for _ in 0..rank {
        let decays = Vec::from_iter((0..n).map(|_| signed().cbrt()));
        for j in 0..n {
            let mut entry = 0.7 * signed();
            for i in j + 1..n {
                a[[i, j]] += entry * (1.0 + noise * signed());
                entry *= decays[i];
            }
        }
    }
    a
}

fn exact(a: &Array2<f64>) -> Array2<Rational> {
    a.map(|x| x.to_exact().unwrap())
}

/// Without the first index, and with it.
fn complements(s: &Array2<Rational>) -> [Array2<Rational>; 2] {
    [Rational::zero(), Rational::from(1) / &s[[0, 0]]].map(|weight| {
        Array2::from_shape_fn((s.nrows() - 1, s.nrows() - 1), |(i, j)| {
            &s[[i + 1, j + 1]] - &s[[i + 1, 0]] * &s[[0, j + 1]] * &weight
        })
    })
}

#[test]
fn each_family_holds_the_exact_rows_of_its_complements() {
    let (mut random, mut passed) = (Random::new(1), 0);
    for round in 0..120 {
        let (width, noise) = ([1, 2, 8, 128][round % 4], [0.0, 1e-12, 1e-6][round % 3]);
        let a = of_low_rank(7, round % 5, noise, &mut random);
        // The exact entries are not doubles.
        let nudge = Rational::from(1) + (Rational::from(1) / Rational::from(3)).pow(35);
        let (mut all, mut families) =
            (vec![exact(&a).mapv(|x| x * &nudge)], vec![Family::of_matrix(&a)]);
        for step in step::steps(&a, bases(&a).unwrap()) {
            for (choices, s) in all.iter().enumerate() {
                for (x, found) in s.row(0).iter().zip(families[choices % width].first_row(&step)) {
                    let error = x - found.mid.to_exact().unwrap();
                    assert!(error.abs() <= found.radius.to_exact().unwrap(), "{round}");
                }
            }
            let Some(next) = advanced(families, &step, width) else { break };
            (families, all) = (next, all.iter().flat_map(complements).collect());
        }
        passed += usize::from(all.len() == 1 << 7);
    }
    assert!(passed > 60, "{passed}");
}

/// The last diagonal entry is set so that the least minor is zero, and then moved.
#[test]
fn no_sweep_passes_beyond_the_boundary_and_a_full_one_passes_near_it() {
    let (mut random, mut tried) = (Random::new(2), 0);
    for round in 0..60 {
        let mut a = of_low_rank(8, 1 + round % 3, 0.0, &mut random);
        let (mut all, mut is_positive) = (vec![exact(&a)], true);
        for _ in 0..7 {
            is_positive &= all.iter().all(|s| s[[0, 0]].to_f64() > 0.1);
            all = all.iter().flat_map(complements).collect();
        }
        if !is_positive {
            continue;
        }
        let least = all.iter().map(|s| &s[[0, 0]]).min().unwrap();
        let boundary = (a[[7, 7]].to_exact().unwrap() - least).to_f64();
        for (entry, holds) in [(boundary.next_down(), false), (boundary + 1e-9, true)] {
            a[[7, 7]] = entry;
            let steps = step::steps(&a, bases(&a).unwrap());
            let found =
                [1, 4, 128].map(|width| reach(&a, &steps, width, &Control::new()).unwrap() == 8);
            assert!(if holds { found[2] } else { found == [false; 3] }, "{round}");
        }
        tried += 1;
    }
    assert!(tried > 30, "{tried}");
}

#[test]
fn an_overflow_proves_nothing() {
    for size in [1e160, 1e300, f64::INFINITY] {
        // The determinant is 1 - size³.
        let a = ndarray::array![[1.0, size, 0.0], [0.0, 1.0, size], [-size, 0.0, 1.0]];
        let mut sweeps = Sweeps::new(&Mat::from_fn(3, 3, |i, j| a[[i, j]]));
        assert!((0..3).all(|_| !sweeps.prove_after(usize::MAX, &Control::new()).unwrap()));
    }
}

/// Each term of each principal minor of this Hessenberg matrix is positive, so its inverse is a P-matrix too.
/// That has rank 1 below the diagonal.
#[test]
fn a_long_p_matrix_is_proved_and_its_spoilt_copy_is_not() {
    let (n, control) = (120, Control::new());
    let hessenberg = Array2::from_shape_fn((n, n), |(i, j)| match j as i64 - i as i64 {
        -1 => Rational::from(-2),
        0 => Rational::from(3),
        1 | 2 => Rational::from(4),
        _ => Rational::zero(),
    });
    let a = solve(&hessenberg, &Array2::eye(n), &control).unwrap();
    let mut doubles = Mat::from_fn(n, n, |i, j| a[[i, j]].to_f64());
    assert!(Sweeps::new(&doubles).prove_after(1000, &control).unwrap());

    // The minor on these two is then -1, up to rounding.
    let [i, j] = [100, 110];
    doubles[(i, j)] = (doubles[(i, i)] * doubles[(j, j)] + 1.0) / doubles[(j, i)];
    let mut sweeps = Sweeps::new(&doubles);
    assert!((0..4).all(|_| !sweeps.prove_after(1000, &control).unwrap()));
}

/// Its symmetric part is the identity.
#[test]
fn rounding_to_six_decimals_does_not_pass_for_rank() {
    let a = Mat::from_fn(100, 100, |i, j| {
        let entry = (0.1e6 * 0.7f64.powi(i.abs_diff(j) as i32)).round() / 1e6;
        f64::from(i == j) + f64::from(i.cmp(&j) as i8) * entry
    });
    assert!(Sweeps::new(&a).prove_after(0, &Control::new()).unwrap());
}
