//! The Coxeter transformation of a poset, in any order, against its definition.

use bigraph_inflation::{BigInt, BigRational, coxeter};
use matrix_kit::engine::num::Random;
use matrix_kit::{determinant, inverse, product};
use ndarray::Array2;

#[test]
fn relabelled_posets() {
    let (mut random, mut finite) = (Random::new(7), 0);
    for round in 0..150 {
        let n = 2 + round % 9;
        let mut c = Array2::from_shape_fn((n, n), |(i, j)| {
            i64::from(i == j || i < j && random.below(3) == 0)
        });
        for (k, i, j) in ndarray::indices((n, n, n)) {
            c[[i, j]] |= c[[i, k]] & c[[k, j]];
        }
        let order = random.permutation(n);
        let c = Array2::from_shape_fn((n, n), |(i, j)| {
            BigRational::from_integer(c[[order[i], order[j]]].into())
        });
        let (found, phi) = (coxeter(&c).unwrap(), -product(&inverse(&c).unwrap(), &c.t()).unwrap());
        assert_eq!(found.matrix(), phi.map(BigRational::to_integer));

        let identity = Array2::<BigRational>::eye(n);
        for t in 0..=n {
            let value = found.polynomial().iter().rfold(BigInt::ZERO, |high, x| high * t + x);
            let shifted = identity.map(|x| x * BigInt::from(t)) - &phi;
            assert_eq!(value, determinant(&shifted).unwrap().to_integer());
        }
        // No matrix of integers of these orders has a finite order above 120.
        let whole = phi.map(|x| i128::try_from(x.to_integer()).unwrap());
        let is_small = |power: &Array2<i128>| power.iter().all(|x| x.abs() < 1 << 60);
        let powers = std::iter::successors(Some(whole.clone()), |power| {
            is_small(power).then(|| power.dot(&whole))
        });
        let number =
            powers.take(120).position(|power| power == Array2::eye(n)).map(|k| BigInt::from(k + 1));
        finite += usize::from(number.is_some());
        assert_eq!(found.number(), number.as_ref());
    }
    assert!((30..140).contains(&finite), "{finite}");
}

#[test]
fn the_tamari_lattice_on_seven_nodes() {
    let mut vectors: Vec<Vec<usize>> = vec![Vec::new()];
    for _ in 0..7 {
        let longer = |v: &Vec<usize>| {
            let fits = |&k: &usize| (0..k).all(|j| j + 1 + v[j] <= k);
            Vec::from_iter((0..=v.len()).filter(fits).map(|k| [&[k], &v[..]].concat()))
        };
        vectors = vectors.iter().flat_map(longer).collect();
    }
    let is_below =
        |(i, j): (usize, usize)| i8::from(vectors[i].iter().zip(&vectors[j]).all(|(x, y)| x <= y));
    // Chapoton (2007) proves that it divides 2n + 2.
    assert_eq!(
        coxeter(&Array2::from_shape_fn((429, 429), is_below)).unwrap().number(),
        Some(&16.into())
    );
}
