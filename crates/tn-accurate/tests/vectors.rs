//! Eigenvectors against inverse iteration on 4,000 bits, and against their signs.

use matrix_kit::engine::num::{Field, FromRational, Long, Real, Ring};
use matrix_kit::{Exact, Rational};
use ndarray::{Array2, array};
use tn_accurate::{BigRational, Eigenvectors, Error, Factors, Matrix, Options, families};

const BITS: u32 = 4000;

fn long(x: &impl Exact) -> Long {
    Long::of_rational(&x.to_exact().unwrap(), BITS)
}

/// The unit eigenvector for the eigenvalue nearest to the shift, with a positive first entry.
fn reference(a: &Array2<BigRational>, shift: &Long) -> Vec<f64> {
    let n = a.nrows();
    let mut lu = a.map(long);
    (0..n).for_each(|i| lu[[i, i]] = lu[[i, i]].minus(shift));
    for k in 0..n {
        for i in k + 1..n {
            lu[[i, k]] = lu[[i, k]].over(&lu[[k, k]]);
            (k + 1..n).for_each(|j| lu[[i, j]] = lu[[i, j]].minus(&lu[[i, k]].times(&lu[[k, j]])));
        }
    }
    let mut x = Vec::from_iter((0..n).map(|i| long(&(i * i + 3))));
    // Each step gains about twelve digits.
    for _ in 0..25 {
        for i in 0..n {
            (0..i).for_each(|j| x[i] = x[i].minus(&lu[[i, j]].times(&x[j])));
        }
        for i in (0..n).rev() {
            (i + 1..n).for_each(|j| x[i] = x[i].minus(&lu[[i, j]].times(&x[j])));
            x[i] = x[i].over(&lu[[i, i]]);
        }
    }
    let first = x[0].clone();
    let ratios = Vec::from_iter(x.iter().map(|entry| entry.over(&first)));
    let squares = ratios.iter().fold(long(&0), |sum, entry| sum.plus(&entry.times(entry)));
    let unit = |entry: &Long| {
        let square = entry.times(entry).over(&squares).to_exact().unwrap();
        let size =
            Rational::from(square.to_fixed(2400).floor_sqrt()).times_power_of_two(-1200).to_f64();
        if entry.is_positive() { size } else { -size }
    };
    ratios.iter().map(unit).collect()
}

fn vectors(a: &Matrix) -> Eigenvectors {
    a.eigenvectors().unwrap().ok().unwrap()
}

#[test]
fn oscillatory_matrices() {
    let fraction = |above: usize, below: usize| BigRational::new(above.into(), below.into());
    for n in [1, 2, 7, 24, 40] {
        let cauchy = Array2::from_shape_fn((n, n), |(i, j)| fraction(1, i * i + 3 * j + 1));
        let graded = Array2::from_shape_fn((n, n), |(i, j)| {
            fraction(1, i + j + 1) * fraction(1, 8).pow((i + 2 * j) as i32)
        });
        for a in [families::hilbert(n).unwrap(), cauchy, graded] {
            let found = vectors(&Matrix::new(&a).unwrap());
            assert!(found.vector_error() < 1e-12);
            for (k, vector) in found.vectors().rows().into_iter().enumerate() {
                assert_eq!(
                    vector
                        .windows(2)
                        .into_iter()
                        .filter(|x| x[0].signum() != x[1].signum())
                        .count(),
                    k
                );
                if n < 10 || k % 13 == 0 {
                    let expected = reference(
                        &a,
                        &long(&found.eigenvalues().values()[k]).times(&long(&(1.0 + 1e-13))),
                    );
                    let squares: f64 =
                        vector.iter().zip(&expected).map(|(x, y)| (x - y).powi(2)).sum();
                    assert!(squares.sqrt() <= found.vector_error(), "{n} {k}");
                    assert!(
                        vector.iter().zip(&expected).all(|(x, y)| (x / y - 1.0).abs() < 1e-14),
                        "{n} {k}"
                    );
                }
            }
        }
    }
}

#[test]
fn zeros_are_exact_and_close_values_are_told_apart() {
    let half = 0.5f64.sqrt();
    let assert_near = |found: Eigenvectors, expected: Array2<f64>| {
        let is_near = |(x, y): (&f64, &f64)| (x - y).abs() <= 4e-16 * y.abs();
        assert!(found.vectors().iter().zip(&expected).all(is_near), "{}", found.vectors());
    };
    let path = array![[0.5, half, 0.5], [half, 0.0, -half], [0.5, -half, 0.5]];
    assert_near(vectors(&Matrix::new(&array![[2, 1, 0], [1, 2, 1], [0, 1, 2]]).unwrap()), path);
    for beside in [1.0, 1e-40] {
        assert_near(
            vectors(&Matrix::new(&array![[1.0, beside], [beside, 1.0]]).unwrap()),
            array![[half, half], [half, -half]],
        );
    }
    assert_near(
        vectors(&Matrix::new(&array![[1, 0], [1, 2]]).unwrap()),
        array![[0.0, 1.0], [half, -half]],
    );
    let faint = BigRational::new(1.into(), matrix_kit::BigInt::from(10).pow(2000));
    let [nine, one] = [9, 1].map(|x| BigRational::from_integer(x.into()));
    assert_near(
        vectors(&Matrix::new(&array![[nine, faint.clone()], [faint, one]]).unwrap()),
        array![[1.0, 0.0], [0.0, -1.0]],
    );
    let signed = Matrix::new(&array![[2, -1], [-1, 2]])
        .unwrap()
        .eigenvectors_with(&Options::new().with_equivalent(true));
    assert_near(signed.unwrap().ok().unwrap(), array![[half, -half], [half, half]]);
}

#[test]
fn a_repeated_eigenvalue_is_an_error() {
    for a in [
        Array2::eye(3),
        Array2::ones((3, 3)),
        array![[1, 1], [0, 1]],
        array![[2, 1, 0], [1, 2, 0], [0, 0, 3]],
    ] {
        let error = Matrix::new(&a).unwrap().eigenvectors().unwrap_err();
        assert!(matches!(error, Error::Argument { .. }) && error.to_string().contains("repeated"));
    }
}

#[test]
fn factors_and_nodes_stand_for_their_matrices() {
    let entries = vectors(&Matrix::new(&array![[1, 1, 1], [1, 2, 4], [1, 3, 9]]).unwrap());
    let table = array![[1, 1, 1], [1, 1, 2], [1, 1, 2]];
    let nodes = Matrix::vandermonde(&[1, 2, 3], 3).unwrap();
    for a in
        [nodes, Factors::from_table(&table).unwrap().into(), Matrix::from_table(&table).unwrap()]
    {
        assert!((vectors(&a).vectors() - entries.vectors()).iter().all(|x| x.abs() < 1e-15));
    }
    // Its first two columns, and then without the second pivot.
    let singular_values = |a: Matrix| a.singular_values().unwrap().ok().unwrap().values().to_vec();
    for (table, a) in [
        (array![[1, 1], [1, 1], [1, 1]], array![[1, 1], [1, 2], [1, 3]]),
        (array![[1, 1], [1, 0], [1, 1]], Array2::ones((3, 2))),
    ] {
        assert_eq!(
            singular_values(Matrix::from_table(&table).unwrap()),
            singular_values(Matrix::new(&a).unwrap())
        );
        assert_eq!(
            singular_values(Matrix::from_table(&table.t()).unwrap()),
            singular_values(Matrix::new(&a.t()).unwrap())
        );
    }
}
