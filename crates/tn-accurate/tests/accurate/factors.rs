//! Against mpmath, by way of `reference.py`, and against exact arithmetic.

use matrix_kit::Rational;
use matrix_kit::engine::num::Random;
use tn_accurate::ndarray::{Array1, Array2, Axis, array};
use tn_accurate::*;

use crate::{ROUNDING, error};

fn random_table(n: usize, random: &mut Random) -> Array2<BigRational> {
    let least = -2 * random.between(0, 2);
    Array2::from_shape_fn((n, n), |(i, j)| {
        BigRational::new(random.between(least, 9).max((i == j).into()).into(), 7.into())
    })
}

fn matrix_of(table: &Array2<BigRational>) -> Array2<BigRational> {
    Bidiagonal::from_table(table).unwrap().to_matrix()
}

fn exact_table(a: &Array2<BigRational>) -> Array2<BigRational> {
    tn_neville::bidiagonal(a).unwrap().ok().unwrap().table().clone()
}

#[test]
fn every_value_agrees_with_mpmath() {
    let lines = Vec::from_iter(include_str!("../reference.txt").lines());
    assert_eq!(lines.len(), 90);
    for case in lines.chunks(5) {
        let (name, n) =
            case[0].split_once(' ').map(|(name, n)| (name, n.parse().unwrap())).unwrap();
        let data: Vec<BigRational> =
            case[1].split_whitespace().map(|x| x.parse().unwrap()).collect();
        let factors = match name {
            "hilbert" => {
                factors(&families::hilbert(n).unwrap()).map(|outcome| outcome.ok().unwrap())
            }
            "pascal" => Factors::pascal(n),
            "vandermonde" => Factors::vandermonde(&data),
            "bernstein" => Factors::bernstein(&data),
            _ => Factors::from_table(&Array2::from_shape_vec((n, n), data).unwrap()),
        }
        .unwrap();
        let found = [
            factors.eigenvalues(),
            factors.singular_values(),
            factors.inverse().into_iter().collect(),
        ];
        for (found, line) in found.iter().zip(&case[2..]) {
            let error = error(found, line.split(' ').map(|x| x.parse::<f64>().unwrap()));
            println!("{}: {error:e}", case[0]);
            assert!(error < 2e-14, "{}: {error:e}", case[0]);
        }
    }
}

#[test]
fn factors_are_the_exact_ones_rounded() {
    let mut random = Random::new(1);
    let planted = (0..100).map(|k| matrix_of(&random_table(1 + k % 9, &mut random)));
    for a in planted.chain([families::eulerian(30).unwrap(), families::hilbert(30).unwrap()]) {
        let found = factors(&a).unwrap().ok().unwrap();
        assert!(error(found.table(), exact_table(&a)) < ROUNDING);
        assert!(error(&found.to_matrix(), &a) < 1e-14);
    }
    let (x, y) = ([-0.5, 0.25, 1.0, 7.0, 7.5], [1, 2, 4, 9, 30]);
    let cauchy = Array2::from_shape_fn((5, 5), |(i, j)| {
        BigRational::from_float(x[i] + f64::from(y[j])).unwrap().recip()
    });
    assert!(error(Factors::cauchy(&x, &y).unwrap().table(), exact_table(&cauchy)) < ROUNDING);
}

#[test]
fn products_scalings_and_solves_agree_with_exact_arithmetic() {
    let mut random = Random::new(2);
    for case in 0..200 {
        let n = 1 + case % 7;
        let [s, t] = [(); 2].map(|()| random_table(n, &mut random));
        let [rows, cols] =
            [(); 2].map(|()| Array1::from_shape_simple_fn(n, || random.between(1, 9)));
        let right = factors(&matrix_of(&t)).unwrap().ok().unwrap().transpose();
        let found = Factors::from_table(&exact_table(&matrix_of(&s)))
            .unwrap()
            .product(&right)
            .unwrap()
            .scale(&rows.to_vec(), &cols.to_vec())
            .unwrap();
        let mut a = matrix_kit::product(&matrix_of(&s), &matrix_of(&t).t()).unwrap();
        a.indexed_iter_mut()
            .for_each(|((i, j), x)| *x *= BigRational::from_integer((rows[i] * cols[j]).into()));
        assert!(error(found.table(), exact_table(&a)) < 1e-14);
        assert!(error(&[found.determinant()], [matrix_kit::determinant(&a).unwrap()]) < 1e-14);

        let x = Array1::from_shape_simple_fn(n, || random.between(-2, 2));
        let b = matrix_kit::product(&a, &x.view().insert_axis(Axis(1))).unwrap();
        assert!(error(&found.solve(&Vec::from_iter(b)).unwrap(), x) < 1e-14);
        let b = Array1::from_shape_fn(n, |k| random.between(0, 3) * [1, -1][k % 2]);
        let x = matrix_kit::solve(&a, &b.view().insert_axis(Axis(1))).unwrap();
        assert!(error(&found.solve(&b.to_vec()).unwrap(), x) < 1e-14);
    }
}

#[test]
fn a_solution_survives_any_cancellation() {
    let ones = Array2::from_elem((60, 1), 1);
    let b = matrix_kit::product(&families::hilbert(60).unwrap(), &ones).unwrap();
    assert_eq!(error(&Factors::hilbert(60).unwrap().solve(&Vec::from_iter(b)).unwrap(), ones), 0.0);
}

#[test]
fn values_beyond_doubles_are_kept() {
    let huge = Rational::from(10).pow(5000);
    let tiny = Rational::from(3) / &huge;
    let a = array![[tiny.clone(), 1.into()], [0.into(), huge.clone()]];
    let factors = factors(&a).unwrap().ok().unwrap();
    let values = factors.eigenvalues();
    assert!(error(&values, [huge, tiny]) < 1e-15);
    assert!(values.iter().all(|x| x.to_f64().is_err()));
    assert_eq!(format!("{:.9} {:.9}", values[0], values[1]), "1.000000000e5000 3.000000000e-5000");
    assert_eq!(format!("{:.9}", factors.condition_number()), "3.333333333e9999");
    assert!((factors.log_determinant() - 3f64.ln()).abs() < 1e-15);
    let power =
        (0..40).fold(Factors::from_table(&array![[2]]).unwrap(), |a, _| a.product(&a).unwrap());
    assert_eq!(power.eigenvalues()[0].to_parts(), (1.0, 1 << 40));
    // The eigenvalues of Pascal's matrix come in reciprocal pairs.
    let values = Factors::pascal(300).unwrap().singular_values();
    assert!(values.iter().zip(values.iter().rev()).all(|(&x, &y)| error(&[x * y], [1]) < 1e-12));
}

#[test]
fn bad_input_is_an_error() {
    assert_eq!(factors(&array![[1, 1], [1, 1]]).unwrap_err(), Error::Singular);
    assert!(Factors::vandermonde(&[1, 1]).is_err() && Factors::bernstein(&[0, 2]).is_err());
    assert!(Factors::cauchy(&[0], &[0]).is_err() && Factors::hilbert(usize::MAX).is_err());
    assert!(
        Factors::from_table(&array![[0]]).is_err()
            && Factors::pascal(2).unwrap().solve(&[1]).is_err()
    );
    assert!(Factors::hilbert(0).unwrap().eigenvalues().is_empty());
}
