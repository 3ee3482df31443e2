//! Matrices of any shape and rank: against `cells.py`, closed forms and the exact pseudoinverse.

use std::f64::consts::PI;

use matrix_kit::Rational;
use matrix_kit::engine::linalg::{self, Echelon};
use matrix_kit::engine::num::Random;
use tn_accurate::ndarray::{Array2, Axis, array, s};
use tn_accurate::*;

use crate::{ROUNDING, error};

type Exactly = Array2<Rational>;

fn product(a: &Exactly, b: &Exactly) -> Exactly {
    linalg::product(a, b).unwrap()
}

/// From `A = C W`, with W the reduced echelon form: `A⁺ = Wᵀ (Cᵀ A Wᵀ)⁻¹ Cᵀ`.
fn pseudoinverse(a: &Exactly) -> Exactly {
    let echelon = Echelon::reduced(a, &Control::new()).unwrap();
    let c = a.select(Axis(1), echelon.pivot_cols()).reversed_axes();
    let w = Array2::from_shape_fn((a.ncols(), c.nrows()), |(j, i)| echelon.entry(i, j));
    product(&w, &linalg::solve(&product(&product(&c, a), &w), &c, &Control::new()).unwrap())
}

/// Solves for a random right-hand side, and for one in the range whose solution may have zeros.
fn check_solve(matrix: &Matrix, a: &Exactly, random: &mut Random, options: &Options, bound: f64) {
    let mut b =
        product(a, &Array2::from_shape_simple_fn((a.ncols(), 2), || random.between(-1, 1).into()));
    b.column_mut(0).map_inplace(|x| *x = random.between(-9, 9).into());
    let x = product(&pseudoinverse(a), &b);
    let found = matrix.solve_with(&b, options).unwrap().ok().unwrap();
    assert!(error(found.values(), &x) < bound, "{a}");
    let residual = product(a, &x) - b;
    let squares = Vec::from_iter(found.residual_norms().iter().map(|&norm| norm * norm));
    assert!(error(&squares, product(&residual.t().to_owned(), &residual).diag()) < 1e-15);
}

fn numbers<T: std::str::FromStr<Err: std::fmt::Debug>>(line: &str) -> Vec<T> {
    line.split_whitespace().map(|x| x.parse().unwrap()).collect()
}

pub(crate) fn exact(a: &Array2<BigRational>) -> Exactly {
    linalg::to_rationals(a).unwrap().into_owned()
}

#[test]
fn random_cells_agree_with_mpmath() {
    let (lines, mut random) =
        (Vec::from_iter(include_str!("../cells.txt").lines()), Random::new(1));
    assert_eq!(lines.len(), 600);
    for case in lines.chunks(5) {
        let shape = numbers::<usize>(case[0]);
        let a = exact(&Array2::from_shape_vec((shape[0], shape[1]), numbers(case[1])).unwrap());
        let matrix = Matrix::new(&a).unwrap();
        let found = matrix.singular_values().unwrap().ok().unwrap();
        assert!(error(found.values(), numbers::<f64>(case[2])) < 1e-14, "{a}");
        assert_eq!(found.rank(), matrix_kit::rank(&a).unwrap());
        if a.is_square() {
            let found = matrix.eigenvalues().unwrap().ok().unwrap();
            assert!(error(found.values(), numbers::<f64>(case[3])) < 1e-14, "{a}");
            assert_eq!(found.jordan_blocks(), numbers::<usize>(case[4]), "{a}");
        }
        check_solve(&matrix, &a, &mut random, &Options::new(), 1e-14);
    }
}

/// A product of bidiagonal matrices, with a share of zeros.
fn random_band(
    (rows, cols): (usize, usize),
    factors: usize,
    zeros: usize,
    random: &mut Random,
) -> Exactly {
    let weight = |random: &mut Random| {
        Rational::from(if random.below(100) < zeros { 0 } else { random.between(1, 9) })
    };
    let mut a = Array2::from_shape_fn((rows, cols), |(i, j)| {
        if j == i * cols / rows { weight(random) } else { 0.into() }
    });
    for k in 0..factors {
        let is_in_band = |i: usize, j: usize| i == j || i + k % 2 == j + 1 - k % 2;
        let entry = |(i, j)| if is_in_band(i, j) { weight(random) } else { 0.into() };
        a = product(&a, &Array2::from_shape_fn((cols, cols), entry));
    }
    a
}

#[test]
fn bands_agree_with_the_dense_methods() {
    let (mut random, control) = (Random::new(2), Control::new());
    for case in 0..60 {
        let shape = [(34, 34), (34, 34), (45, 32), (32, 40)][case % 4];
        let a = random_band(shape, 1 + case % 3, [0, 0, 0, 5, 30][case % 5], &mut random);
        let entries = Vec::from_iter(a.indexed_iter().map(|((i, j), x)| (i, j, x.clone())));
        let band = Matrix::sparse(shape, entries).unwrap();
        let dense = Matrix::of_form(tn_signs::Form::Dense(a.clone().into()), &control).unwrap();
        let [found, expected] = [&band, &dense].map(|a| a.singular_values().unwrap().ok().unwrap());
        assert!(error(found.values(), expected.values()) < 3e-14, "{case}");
        if a.is_square() {
            let [found, expected] = [&band, &dense].map(|a| a.eigenvalues().unwrap().ok().unwrap());
            assert!(error(found.values(), expected.values()) < 3e-14, "{case}");
            assert_eq!(found.jordan_blocks(), expected.jordan_blocks());
        }
        check_solve(&band, &a, &mut random, &Options::new(), 1e-13);
    }
}

fn toeplitz_band(n: usize, diagonals: &[i64]) -> Matrix {
    let near = |i: usize| {
        (i.saturating_sub(diagonals.len() - 1)..n.min(i + diagonals.len()))
            .map(move |j| (i, j, diagonals[i.abs_diff(j)]))
    };
    Matrix::sparse((n, n), (0..n).flat_map(near)).unwrap()
}

#[test]
fn the_second_difference_has_its_known_spectrum() {
    let (n, options) = (2000, Options::new().with_equivalent(true));
    let matrix = toeplitz_band(n, &[2, -1]);
    assert!(matrix.eigenvalues().unwrap().witness().is_some());
    let expected = (1..=n).rev().map(|k| 4.0 * (k as f64 * PI / (2 * n + 2) as f64).sin().powi(2));
    assert!(
        error(matrix.eigenvalues_with(&options).unwrap().ok().unwrap().values(), expected) < 3e-14
    );
}

#[test]
fn a_long_ill_conditioned_band_needs_little_precision() {
    // The fourth difference of i (i + 1) (n + 1 - i) (n + 2 - i) is 24, and that vanishes just outside.
    let n = 20_000i64;
    let options = Options::new()
        .with_equivalent(true)
        .with_control(Control::new().with_memory_limit(100 << 20));
    let b = Array2::from_elem((n as usize, 1), 24);
    let found =
        toeplitz_band(n as usize, &[6, -4, 1]).solve_with(&b, &options).unwrap().ok().unwrap();
    assert!(
        error(found.values(), (1..=n).map(|i| i * (i + 1) * (n + 1 - i) * (n + 2 - i))) < ROUNDING
    );
}

#[test]
fn nodes_in_any_order_agree_with_the_entries() {
    let mut random = Random::new(3);
    for case in 0..450 {
        let (rows, least) = (1 + random.below(8), if case % 2 == 0 { 0 } else { -12 });
        let cols = if case % 5 < 2 { rows } else { 1 + random.below(8) };
        let mut nodes = |len: usize, offset: i64| {
            Vec::from_iter((0..len).map(|_| {
                Rational::from(2 * random.between(least, 12) + offset) / Rational::from(24)
            }))
        };
        let (x, y) = (nodes(rows, 0), nodes(cols, 1));
        let binomial =
            |j: usize| Rational::from((0..j).fold(1, |c, k| c * (cols - 1 - k) / (k + 1)));
        let a = Array2::from_shape_fn((rows, cols), |(i, j)| match case % 3 {
            0 => x[i].pow(j as u32),
            1 => {
                binomial(j)
                    * x[i].pow(j as u32)
                    * (Rational::from(1) - &x[i]).pow((cols - 1 - j) as u32)
            }
            _ => Rational::from(1) / (&x[i] + &y[j]),
        });
        let matrix =
            [Matrix::vandermonde(&x, cols), Matrix::bernstein(&x, cols), Matrix::cauchy(&x, &y)];
        let matrix = matrix[case % 3].as_ref().unwrap();
        check_solve(matrix, &a, &mut random, &Options::new(), ROUNDING);
        match matrix.inverse() {
            Ok(found) => assert!(error(found.ok().unwrap().values(), pseudoinverse(&a)) < 1e-14),
            Err(_) => assert!(matrix_kit::rank(&a).unwrap() < rows.max(cols)),
        }
        if let Outcome::Tn(found) = matrix.singular_values().unwrap() {
            let wide = if rows > cols { a.t().to_owned() } else { a.clone() };
            let squares = Vec::from_iter(found.values().iter().map(|&x| x * x));
            assert_roots(&squares, &product(&wide, &wide.t().to_owned()));
        } else {
            assert!(least < 0);
        }
        if let Ok(Outcome::Tn(found)) = matrix.eigenvalues() {
            assert_roots(found.values(), &a);
        }
    }
}

/// Their elementary symmetric functions are the sums of the principal minors.
fn assert_roots(values: &[Scaled], a: &Exactly) {
    let (n, mut sums) = (a.nrows(), vec![Rational::default(); a.nrows() + 1]);
    for mask in 0..1usize << n {
        let set = Vec::from_iter((0..n).filter(|k| mask >> k & 1 == 1));
        sums[set.len()] +=
            &linalg::determinant(&linalg::submatrix(a, &set, &set), &Control::new()).unwrap();
    }
    let mut functions = vec![Scaled::default(); n];
    for &value in values {
        (1..n).rev().for_each(|k| functions[k] = functions[k] + functions[k - 1] * value);
        functions[0] = functions[0] + value;
    }
    assert!(error(&functions, &sums[1..]) < 5e-14, "{a}");
}

#[test]
fn reversals_and_signs_are_undone() {
    let (mut random, options) = (Random::new(4), Options::new().with_equivalent(true));
    for case in 0..100 {
        let (rows, cols) = (1 + random.below(6), 1 + random.below(6));
        let rank = rows.min(cols) - random.below(2);
        let plain = exact(&families::random_tn((rows, cols), rank, case).unwrap());
        let signs = Vec::from_iter((0..12).map(|_| Rational::from(2 * random.between(0, 1) - 1)));
        let signed = |shift: usize| {
            Array2::from_shape_fn(plain.dim(), |(i, j)| {
                &plain[[i, j]] * &signs[i] * &signs[shift + j]
            })
        };
        let steps = [case % 2, case / 2 % 2].map(|bit| 1 - 2 * bit as isize);
        let a = signed(6).slice(s![..;steps[0], ..;steps[1]]).to_owned();
        let matrix = Matrix::new(&a).unwrap();
        check_solve(&matrix, &a, &mut random, &options, 1e-14);
        if (rows, cols) == (rank, rank) {
            assert!(
                error(
                    matrix.inverse_with(&options).unwrap().ok().unwrap().values(),
                    pseudoinverse(&a)
                ) < 1e-14
            );
        }
        if rows == cols {
            let similar = Matrix::new(&signed(0)).unwrap().eigenvalues_with(&options).unwrap();
            assert_roots(similar.ok().unwrap().values(), &plain);
        }
    }
    // Its eigenvalues are not those of any TN matrix.
    let exchange = Matrix::new(&array![[0, 1], [1, 0]]).unwrap();
    assert!(exchange.eigenvalues_with(&options).unwrap().witness().is_some());
    assert!(exchange.singular_values_with(&options).unwrap().witness().is_none());
}

#[test]
fn the_tall_fit_has_its_least_singular_value() {
    let nodes = Vec::from_iter(370..=470i64);
    let entries = Array2::from_shape_fn((101, 7), |(i, j)| nodes[i].pow(j as u32));
    for matrix in [Matrix::vandermonde(&nodes, 7), Matrix::new(&entries)] {
        let found = matrix.unwrap().singular_values().unwrap().ok().unwrap();
        assert!(error(&found.values()[6..], [5.912_443_005_040_84e-7]) < 1e-14);
    }
}

#[test]
fn a_singular_band_stays_a_band() {
    let n = 4000;
    let joints = (1..n).flat_map(|i| [(i, i, 1), (i - 1, i - 1, 1), (i, i - 1, 1), (i - 1, i, 1)]);
    let options = Options::new().with_control(Control::new().with_memory_limit(50 << 20));
    let b = Array2::from_shape_fn((n, 1), |(i, _)| if i % (n - 1) == 0 { 2 } else { 4 });
    let found =
        Matrix::sparse((n, n), joints).unwrap().solve_with(&b, &options).unwrap().ok().unwrap();
    // The kernel alternates in sign, so it is orthogonal to the ones.
    assert_eq!((found.rank(), error(found.values(), vec![1; n])), (n - 1, 0.0));
}

#[test]
fn impossible_nodes_are_refused() {
    assert!(Matrix::cauchy(&[1, 2], &[0, -2]).is_err());
    assert!(Matrix::vandermonde(&[1, 2], 0).is_err());
    assert!(Matrix::bernstein(&[0.5], usize::MAX).is_err());
    assert!(Matrix::vandermonde(&[f64::NAN], 1).is_err());
}
