//! Sequences against the test by all minors, the dense reduction, and their known roots and measures.

use matrix_kit::engine::num::{Random, primes};
use matrix_kit::ndarray::Array2;
use matrix_kit::{BigInt, Rational};
use tn_core::{check_all_minors_with, families};
use tn_sequence::*;
use tn_signs::{Form, check, up_to_order};

fn number(x: i64) -> Rational {
    x.into()
}

fn tiny() -> Rational {
    number(1).times_power_of_two(-300)
}

/// The moments of so many atoms, one of which may be at zero.
fn moments_of(atoms: usize, len: usize, random: &mut Random) -> Vec<Rational> {
    let (mut terms, mut place) = (vec![number(0); len], number(0));
    for atom in 0..atoms {
        place += &(number(random.between(i64::from(atom > 0), 3)) / number(random.between(1, 2)));
        let weight = number(random.between(1, 5));
        for (k, term) in terms.iter_mut().enumerate() {
            *term += &(&weight * place.pow(k as u32));
        }
    }
    terms
}

fn product(p: &[Rational], q: &[Rational]) -> Vec<Rational> {
    let mut product = vec![number(0); p.len() + q.len() - 1];
    for (i, x) in p.iter().enumerate() {
        for (j, y) in q.iter().enumerate() {
            product[i + j] += &(x * y);
        }
    }
    product
}

/// A polynomial with negative roots, many of them repeated.
fn real_rooted(degree: usize, random: &mut Random) -> Vec<Rational> {
    let mut factor = || [number(random.between(1, 3)), number(random.between(1, 4))];
    (0..degree).fold(vec![number(1)], |p, _| product(&p, &factor()))
}

fn nudge(terms: &mut [Rational], random: &mut Random) {
    let size = [number(0), tiny(), -tiny(), number(1), number(-1)][random.below(5)].clone();
    let last = terms.len() - 1;
    terms[[last, random.below(last + 1)][random.below(2)]] += &size;
}

fn questions(random: &mut Random) -> [Options; 4] {
    let (order, strict) = (1 + random.below(6), Options::new().with_strict(true));
    [
        Options::new(),
        Options::new().with_max_order(order),
        strict.clone().with_max_order(order),
        strict,
    ]
}

/// The reference is the test by all minors where that is affordable, and else the dense reduction.
fn assert_agrees(verdict: &Verdict, a: &Array2<Rational>, options: &Options) {
    let reference = match a.len() {
        ..=36 => check_all_minors_with(a, options),
        _ => up_to_order(a, options, check),
    };
    assert_eq!(verdict.holds(), reference.unwrap().holds(), "{a} {options:?}");
    if let Some(witness) = verdict.witness() {
        assert!(witness.verify(a).unwrap(), "{a} {witness}");
        assert!(witness.minor().order() <= options.max_order.unwrap_or(usize::MAX));
    }
}

#[test]
fn hankel_matrices_of_every_rank_and_their_neighbours() {
    let (mut random, mut passed) = (Random::new(1), 0);
    for round in 0..1500 {
        let len = 1 + random.below(if round % 5 == 0 { 17 } else { 11 });
        let mut terms = moments_of(random.below(len / 2 + 3), len, &mut random);
        nudge(&mut terms, &mut random);
        let rows = if round % 3 == 0 { 1 + random.below(len) } else { len.div_ceil(2) };
        let a = Array2::from_shape_fn((rows, len + 1 - rows), |(i, j)| terms[i + j].clone());
        let form = Form::Hankel { terms, rows };
        for options in questions(&mut random) {
            let verdict = form.check(&options).unwrap().verdict;
            assert_agrees(&verdict, &a, &options);
            passed += usize::from(verdict.holds());
        }
    }
    assert!((1500..4500).contains(&passed), "{passed}");
}

#[test]
fn toeplitz_matrices_and_their_neighbours() {
    let (mut random, mut proofs) = (Random::new(2), std::collections::HashSet::new());
    for round in 0..1500 {
        let len = 1 + random.below(if round % 3 == 0 { 11 } else { 6 });
        let mut terms = vec![number(0); random.below(5) / 3];
        terms.extend(real_rooted(random.below(8), &mut random));
        // A geometric series makes the table break down, and a quadratic with complex roots fails late.
        match random.below(4) {
            0 => terms = product(&terms, &vec![number(1); len]),
            1 => terms = product(&terms, &[5, random.between(7, 9), 5].map(number)),
            _ => {}
        }
        terms.resize(len, number(0));
        nudge(&mut terms, &mut random);
        let a = Array2::from_shape_fn((len, len), |(i, j)| {
            if j <= i { terms[i - j].clone() } else { number(0) }
        });
        for options in questions(&mut random) {
            let verdict = check_toeplitz_with(&terms, &options).unwrap();
            assert_agrees(&verdict, &a, &options);
            proofs.insert((verdict.proved_by(), verdict.holds()));
        }
    }
    for proof in [Proof::QdTable, Proof::Strips, Proof::CauchonBalls] {
        assert!(proofs.contains(&(proof, true)) && proofs.contains(&(proof, false)), "{proof:?}");
    }
}

#[test]
fn a_few_atoms_fix_every_later_moment() {
    let mut random = Random::new(3);
    for _ in 0..200 {
        let atoms = random.below(20);
        let mut terms = moments_of(atoms, 2 * atoms + 2 + random.below(60), &mut random);
        assert!(moments(&terms).unwrap().holds());
        let changed = 2 * atoms + 1 + random.below(terms.len() - 2 * atoms - 1);
        terms[changed] += &(tiny() * number([-1, 1][random.below(2)]));
        assert_eq!(moments(&terms).unwrap().terms(), changed, "{terms:?}");
    }
}

#[test]
fn the_bell_numbers_have_the_fraction_of_touchard() {
    let bell = families::bell(150).unwrap();
    assert!(moments(&bell).unwrap().holds() && check_hankel(&bell).unwrap().holds());
    let expected = (0..150)
        .map(|k| BigRational::from_integer(if k % 2 == 0 { 1.max(k / 2) } else { 1 }.into()));
    assert_eq!(s_fraction(&bell).unwrap(), Vec::from_iter(expected));
}

#[test]
fn repeated_roots_are_real_until_a_pair_leaves_the_axis() {
    let mut random = Random::new(4);
    for round in 0..150 {
        let p = real_rooted(random.below(60), &mut random);
        assert!(polya(&p).unwrap());
        let root = number(random.between(1, 5)) / number(random.between(1, 5));
        for (shift, holds) in [(number(0), true), (-tiny(), true), (tiny(), false)] {
            let pair = [&root * &root + shift, &root + &root, number(1)];
            let pair = if round % 2 == 0 { product(&pair, &pair) } else { pair.to_vec() };
            assert_eq!(polya(&product(&p, &pair)).unwrap(), holds);
        }
    }
    for (terms, holds) in
        [(&[0, 0, 2, 0][..], true), (&[], true), (&[1, 0, 1], false), (&[1, -2, 1], false)]
    {
        assert_eq!(polya(terms).unwrap(), holds, "{terms:?}");
    }
}

/// A pivot that the first primes divide looks like a zero, and a root that they divide looks repeated.
#[test]
fn multiples_of_the_primes_are_not_taken_for_zero() {
    let multiple: BigInt = primes().take(3).map(|prime| BigInt::from(prime.get())).product();
    let big = BigInt::from(3).pow(400);
    for (sign, holds) in [(1, true), (-1, false)] {
        let terms = [1.into(), big.clone(), &big * &big + &multiple * sign, big.pow(4)];
        assert_eq!(moments(&terms).unwrap().holds(), holds);
        assert_eq!(polya(&[&big * &big - &multiple * sign, &big * 2, 1.into()]).unwrap(), holds);
    }
}
