//! Vectors of matrices that mix slowly, entry by entry against repeated squaring in 384 bits.

use matrix_kit::Rational;
use matrix_kit::engine::num::{Field, FromRational, Long, Random, Real, Ring, Wide};
use ndarray::{Array2, array, s};
use perron_scanbas::*;

const BITS: u32 = 384;

fn exact(x: f64) -> Rational {
    x.to_exact().unwrap()
}

/// A multiple of `(P + σ I)^(2^240)`. At index 1 that is the eigenprojection, unless another
/// eigenvalue is within 1e-65 of the root. Nothing is subtracted after the shift.
fn high_power(p: &Array2<Rational>) -> Array2<Long> {
    let n = p.nrows();
    let shift = p.iter().map(Rational::abs).max().unwrap() * Rational::from(2);
    let mut a =
        (p + Array2::<Rational>::eye(n).map(|x| x * &shift)).map(|x| Long::of_rational(x, BITS));
    for _ in 0..240 {
        let entry = |(i, j): (usize, usize)| {
            (0..n).fold(Long::default(), |sum, k| sum.plus(&a[[i, k]].times(&a[[k, j]])))
        };
        let square = Array2::from_shape_fn((n, n), entry);
        let top = square.iter().map(Long::size).fold(Wide::ZERO, Wide::max);
        let (top, least) = (Long::of_wide(top, BITS), top * Wide::power_of_two(-5000));
        a = square.map(|x| if x.size() < least { Long::default() } else { x.over(&top) });
    }
    a
}

fn assert_right(found: &Vector, expected: Vec<Long>, case: &str) {
    let sum = expected.iter().fold(Long::default(), |sum, x| sum.plus(x));
    let bound = found.error().unwrap_or_else(|| panic!("{case} has no bound"));
    for (i, (x, y)) in found.to_dense().into_iter().zip(expected).enumerate() {
        let y = y.over(&sum);
        if y.size() < 1e-300.into() {
            assert!(x < 1e-299, "{case}, entry {i}");
            continue;
        }
        let error = (Long::of_wide(x.into(), BITS).minus(&y).size() / y.size()).to_f64();
        // The double of an exact entry has one rounding.
        assert!(
            error <= bound.clamp(1.2e-16, 1e-10),
            "{case}, entry {i}: {error:e}, bound {bound:e}"
        );
    }
}

/// Checks the eigenvectors and a long-run direction, on both sides, for exact and for rounded data.
fn check(p: &Array2<Rational>, case: &str) {
    let (n, power, rounded) = (p.nrows(), high_power(p), p.map(Rational::to_f64));
    for (left, float) in [(false, false), (true, false), (false, true), (true, true)] {
        let case = &format!("{case}, left {left}, float {float}");
        let power = if left { power.t() } else { power.view() };
        let options = Options::new().with_left(left);
        let perron = match float {
            true => analyse_with(&rounded, &options.with_arithmetic(Arithmetic::Float)),
            false => analyse_with(p, &options),
        };
        let perron = perron.unwrap();
        assert_eq!(perron.index(), 1, "{case}");
        let basic = perron.classes().filter(Class::is_basic);
        let mut firsts: Vec<usize> = basic.filter_map(|class| class.members().next()).collect();
        firsts.sort_unstable();
        let (vectors, error) = (perron.eigenvectors().unwrap(), perron.vector_error().unwrap());
        for (x, first) in vectors.iter().zip(firsts) {
            assert!(error.is_some() && x.error() <= error, "{case}");
            assert_right(x, power.column(first).to_vec(), case);
        }
        let row_sum = |i: usize| power.row(i).fold(Long::default(), |sum, x| sum.plus(x));
        assert_right(&perron.long_run(&vec![1; n]).unwrap(), (0..n).map(row_sum).collect(), case);
    }
}

/// Two heavy ends of the same weight, with a light band between them.
fn two_wells(random: &mut Random) -> Array2<Rational> {
    let (n, depth) = (5 + random.below(9), 10i64.pow(1 + random.below(4) as u32));
    let mut p = Array2::from_shape_fn((n, n), |(i, j)| match i.abs_diff(j) {
        0 => random.between(0, 2),
        1 => random.between(1, 2),
        _ => 0,
    });
    (p[[0, 0]], p[[n - 1, n - 1]]) = (depth, depth);
    p.mapv(Rational::from)
}

/// Two equal cliques at the ends of a path, which has a leaf off its middle.
fn barbell(random: &mut Random) -> Array2<Rational> {
    let (clique, path) = (4 + random.below(2), 6 + random.below(7));
    let (n, stalk) = (2 * clique + path + 1, clique + path / 2);
    let joined = |(i, j): (usize, usize)| {
        let (i, j) = (i.min(j), i.max(j));
        let in_clique = j < clique || i >= clique + path;
        i < j && if j == n - 1 { i == stalk } else { in_clique || j == i + 1 }
    };
    Array2::from_shape_fn((n, n), joined).mapv(Rational::from)
}

/// The matrix with these entries off the diagonal, whose rows have exactly this sum.
fn with_row_sums(mut p: Array2<Rational>, sum: i64) -> Array2<Rational> {
    for i in 0..p.nrows() {
        p[[i, i]] = Rational::from(sum) - p.row(i).iter().cloned().sum::<Rational>() + &p[[i, i]];
    }
    p
}

fn generator(random: &mut Random) -> Array2<Rational> {
    let n = 3 + random.below(10);
    let rate = |(i, j): (usize, usize)| {
        let present = j == (i + 1) % n || random.below(4) == 0;
        exact(if present { 10f64.powf(24.0 * random.unit() - 12.0) } else { 0.0 })
    };
    with_row_sums(Array2::from_shape_fn((n, n), rate), 0)
}

fn block_chain(random: &mut Random) -> Array2<Rational> {
    let (size, count) = (1 + random.below(3), 2 + random.below(3));
    let step = |(i, j): (usize, usize)| {
        exact((0.1 + random.unit()) / 8.0 * if i / size == j / size { 1.0 } else { 1e-30 })
    };
    with_row_sums(Array2::from_shape_fn((size * count, size * count), step), 1)
}

/// The blocks down the diagonal. The last has an arc of this weight to each of the others.
fn stack(blocks: &[Array2<Rational>], weight: f64, random: &mut Random) -> Array2<Rational> {
    let n = blocks.iter().map(|block| block.nrows()).sum();
    let (mut p, mut at) = (Array2::default((n, n)), 0);
    let last = blocks[blocks.len() - 1].nrows();
    for block in blocks {
        let end = at + block.nrows();
        p.slice_mut(s![at..end, at..end]).assign(block);
        if end < n {
            p[[n - 1 - random.below(last), at + random.below(end - at)]] =
                exact(weight * (1.0 + random.unit()));
        }
        at = end;
    }
    p
}

fn check_family(seeds: u64, family: impl Fn(&mut Random) -> Array2<Rational>) {
    for seed in 0..seeds {
        check(&family(&mut Random::new(seed)), &format!("seed {seed}"));
    }
}

#[test]
fn tridiagonal_matrices_with_two_wells() {
    check_family(40, two_wells);
}

#[test]
fn barbell_graphs() {
    check_family(6, barbell);
}

#[test]
fn generators_with_rates_over_24_orders() {
    check_family(30, generator);
}

#[test]
fn block_chains_with_weak_coupling() {
    check_family(20, block_chain);
}

#[test]
fn stacks_of_chains() {
    check_family(8, |random| {
        let blocks = [block_chain(random), generator(random), block_chain(random)];
        with_row_sums(stack(&blocks, 1e-35, random), 0)
    });
}

#[test]
fn stacks_whose_upstream_class_nearly_ties() {
    check_family(10, |random| {
        let wells = two_wells(random);
        // The upstream class is the transpose, a little lower, so its root is just below.
        let gap = exact(wells[[0, 0]].to_f64() / f64::from(1 << 28));
        let upstream = &wells.t() - Array2::<Rational>::eye(wells.nrows()).map(|x| x * &gap);
        stack(&[wells, upstream], 1e-9, random)
    });
}

/// A path with these weights up and down is similar to a symmetric one, whose vector is a sine.
#[test]
fn a_long_path_with_a_drift() {
    let n = 3000;
    let p = Sparse::new(n, (1..n).flat_map(|i| [(i - 1, i, 1.0), (i, i - 1, 1.265625)])).unwrap();
    let perron = analyse_sparse(p, &Options::new().with_scale(Scale::First)).unwrap();
    let sine = |i: usize| (std::f64::consts::PI * (i + 1).min(n - i) as f64 / (n + 1) as f64).sin();
    for (i, x) in perron.eigenvectors().unwrap()[0].to_dense().into_iter().enumerate() {
        assert!((x / (1.125f64.powf(i as f64) * sine(i) / sine(0)) - 1.0).abs() < 1e-12);
    }
}

/// A sum of permutations has the vector of ones on both sides, and a similarity gives it any other.
#[test]
fn a_large_random_class_is_proved_by_iteration() {
    let (n, mut random) = (30_000, Random::new(5));
    let scales: Vec<f64> = (0..n).map(|_| 2f64.powi(random.between(-100, 100) as i32)).collect();
    let steps: Vec<(usize, usize)> =
        (0..4).flat_map(|_| random.permutation(n).into_iter().enumerate()).collect();
    let similar = steps.iter().map(|&(i, j)| (i, j, scales[i] / scales[j]));
    // With these rates out of each state, the chain spends times in proportion to the scales.
    let rates =
        steps.iter().flat_map(|&(i, j)| [(j, i, 1.0 / scales[i]), (i, i, -1.0 / scales[i])]);
    for p in [Sparse::new(n, similar), Sparse::new(n, rates)] {
        let options = Options::new().with_arithmetic(Arithmetic::Float).with_scale(Scale::First);
        let x = analyse_sparse(p.unwrap(), &options).unwrap().eigenvectors().unwrap().remove(0);
        let errors =
            x.to_dense().into_iter().zip(&scales).map(|(x, s)| (x * scales[0] / s - 1.0).abs());
        assert!(errors.fold(0.0, f64::max) <= x.error().unwrap().min(1e-10));
    }
}

#[test]
fn probabilities_below_the_range_of_doubles_spoil_no_others() {
    // Each step towards the middle is 1024 times less likely than the step back, and the last
    // state is left twice as slowly as the first.
    let n = 401;
    let rate = |i: usize, j: usize| match (i.abs_diff(n / 2) > j.abs_diff(n / 2), i) {
        (true, 400) => 0.5,
        (true, _) => 1.0,
        (false, _) => 1024.0,
    };
    let steps = (1..n).flat_map(|i| [(i - 1, i), (i, i - 1)]);
    let p =
        Sparse::new(n, steps.flat_map(|(i, j)| [(i, j, rate(i, j)), (i, i, -rate(i, j))])).unwrap();
    let options = Options::new().with_arithmetic(Arithmetic::Float).with_left(true);
    let x = analyse_sparse(p, &options.with_scale(Scale::First)).unwrap().eigenvectors().unwrap();
    let x = x[0].to_dense();
    assert!(x[n / 2] == 0.0 && (x[n - 1] - 2.0).abs() < 1e-13);
}

#[test]
fn scales_and_sensitivities() {
    // The root is 2, with the right vector (4, 1) and the left vector (1, 2).
    let leslie = array![[1.0, 4.0], [0.5, 0.0]];
    let root = 17f64.sqrt();
    let scaled = [
        (Scale::Sum, [0.8, 0.2]),
        (Scale::Max, [1.0, 0.25]),
        (Scale::Norm, [4.0 / root, 1.0 / root]),
        (Scale::First, [1.0, 0.25]),
    ];
    for arithmetic in [Arithmetic::Auto, Arithmetic::Float] {
        let options = Options::new().with_arithmetic(arithmetic);
        for (scale, expected) in scaled {
            let x =
                analyse_with(&leslie, &options.clone().with_scale(scale)).unwrap().eigenvectors();
            assert!(
                x.unwrap()[0]
                    .values()
                    .iter()
                    .zip(expected)
                    .all(|(x, y)| (x / y - 1.0).abs() < 1e-14)
            );
        }
        for left in [false, true] {
            let perron = analyse_with(&leslie, &options.clone().with_left(left)).unwrap();
            let found = perron.sensitivity().unwrap();
            let close =
                |a: &Array2<f64>, b: Array2<f64>| (a - b / 6.0).iter().all(|d| d.abs() < 1e-14);
            assert!(close(&found.sensitivities, array![[4.0, 1.0], [8.0, 2.0]]));
            assert!(close(&found.elasticities.unwrap(), array![[2.0, 2.0], [2.0, 0.0]]));
        }
    }
    let double = analyse(&array![[1, 0], [0, 1]]).unwrap();
    assert!(matches!(double.sensitivity(), Err(Error::Argument { .. })));
}

#[test]
fn repeated_entries_are_added_exactly() {
    let big = 1i64 << 60;
    let entries = [
        (0, 0, big - 3),
        (0, 0, -big),
        (0, 1, 1),
        (1, 1, -1_000_000),
        (1, 2, 1),
        (2, 2, -5),
        (2, 0, 1),
        (3, 3, -1),
    ];
    for arithmetic in [Arithmetic::Auto, Arithmetic::Float] {
        let options = Options::new().with_arithmetic(arithmetic);
        assert_eq!(
            analyse_sparse(Sparse::new(4, entries).unwrap(), &options).unwrap().root(),
            -1.0
        );
    }
    let cancelled = Sparse::new(2, [(0, 1, -1.5), (1, 0, 1.0), (0, 1, 1.5)]).unwrap();
    assert_eq!(analyse_sparse(cancelled, &Options::new()).unwrap().index(), 2);
    assert!(Sparse::new(2, [(0, 1, -2), (0, 1, 1)]).is_err());
}

#[test]
fn the_characteristics_outlive_chains_that_overflow() {
    let mut p = Array2::eye(4);
    (0..3).for_each(|i| p[[i, i + 1]] = 1e200);
    let perron = analyse_with(&p, &Options::new().with_arithmetic(Arithmetic::Float)).unwrap();
    assert!(matches!(perron.eigenspace(), Err(Error::Range { .. })));
    let found = perron.characteristics().unwrap().unwrap();
    assert_eq!((found.height, found.peak), (vec![1; 4], vec![1; 4]));
}
