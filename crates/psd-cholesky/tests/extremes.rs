//! Entries in any order, of very different sizes, and at the ends of the range of a double.

use matrix_kit::Rational;
use ndarray::array;
use psd_cholesky::*;

fn power_of_ten(exponent: i32) -> Rational {
    let power = Rational::from(10).pow(exponent.unsigned_abs());
    if exponent < 0 { Rational::from(1) / power } else { power }
}

#[test]
fn the_order_of_sparse_entries_does_not_matter() {
    // The pair differs by far less than a rounding of the diagonal, but not of itself.
    let mut entries = vec![(0, 0, 1.0), (0, 1, 1e-20), (0, 2, 0.25), (1, 0, 3e-20), (1, 1, 1.0)];
    entries.extend([(1, 2, 0.25), (2, 0, 0.25), (2, 1, 0.25), (2, 2, 1.0)]);
    for _ in 0..entries.len() {
        entries.rotate_left(1);
        for _ in 0..2 {
            entries.reverse();
            let found = analyse_sparse(3, entries.clone(), &Options::new()).unwrap();
            assert_eq!((found.holds(), found.asymmetry()), (true, Some((0, 1))));
        }
    }
}

#[test]
fn entries_beyond_doubles_explain_no_asymmetry() {
    let (ten, error) = (power_of_ten, Some(Error::NotSymmetric { row: 0, col: 1 }));
    assert_eq!(analyse(&array![[ten(400), -ten(100)], [ten(100), ten(-300)]]).err(), error);
    // These two have the same double.
    let (x, y) = (ten(-323), ten(-323) + ten(-324));
    assert_eq!(analyse(&array![[x.clone(), x.clone()], [y, x]]).err(), error);
    let close = array![[ten(400), ten(0)], [ten(0) + ten(-16), ten(0)]];
    assert_eq!(analyse(&close).unwrap().asymmetry(), Some((0, 1)));
}

#[test]
fn a_mean_may_lie_below_the_range_of_a_double() {
    let small = Rational::from(3) * power_of_ten(-308);
    let mirrors = [small.clone(), Rational::from(0), power_of_ten(-400) - &small];
    for mirror in mirrors {
        let one = || Rational::from(1);
        let entries = [
            (0, 0, one()),
            (1, 1, one()),
            (0, 1, one() + power_of_ten(-16)),
            (1, 0, one()),
            (2, 2, one()),
            (0, 2, small.clone()),
            (2, 0, mirror.clone()),
        ];
        // On the first two rows the form has the least eigenvalue -5e-17.
        let with = |tolerance: Rational| {
            let options = Options::new().with_tolerance(tolerance.into());
            analyse_sparse(3, entries.clone(), &options).unwrap().holds()
        };
        let edge = Rational::from(5) * power_of_ten(-17);
        assert!(with(&edge + power_of_ten(-30)));
        // Its eigenvector (1, -1, 0) is coupled to the third row by the mean, however small that is.
        assert!(!with(edge), "{mirror}");
    }
}

#[test]
fn a_witness_is_short_where_a_short_one_exists() {
    for (a, expected) in [
        (array![[1e-10, 1.0], [1.0, 1e-10]], [1, -1]),
        (array![[1e-300, -1.0], [-1.0, 1e-300]], [1, 1]),
        (array![[1e-30, 1.0], [1.0, 1.0]], [1, -1]),
        (array![[1.0, 1.0], [1.0, 1e-30]], [1, -1]),
        // The value at (t, -1) is about 5 - 2t.
        (array![[1e-20, 1.0], [1.0, 5.0]], [3, -1]),
    ] {
        let found = analyse(&a).unwrap();
        assert_eq!(found.witness().unwrap().vector(), expected.map(BigInt::from), "{a:e}");
    }
}
