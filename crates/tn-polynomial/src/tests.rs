//! Both engines, on every width of vector, against all minors by plain expansion.

use matrix_kit::Rational;
use matrix_kit::engine::num::Random;
use matrix_kit::engine::num::lanes::primes;
use ndarray::Array2;

use crate::check::{Engine, decide};
use crate::evaluation::Plan;
use crate::table::{Layout, Pass, Table};
use crate::*;

fn polynomial(text: &str) -> Polynomial {
    text.parse().unwrap()
}

/// The determinant by its definition.
fn minor(
    entry: &impl Fn(usize, usize) -> Polynomial,
    rows: &[usize],
    cols: &[usize],
) -> Polynomial {
    let Some((&row, rows)) = rows.split_first() else { return polynomial("1") };
    let mut sum = Polynomial::default();
    for (k, &col) in cols.iter().enumerate() {
        let term =
            entry(row, col).product(&minor(entry, rows, &[&cols[..k], &cols[k + 1..]].concat()));
        sum.add(if k % 2 == 0 { term } else { term.negated() });
    }
    sum
}

fn subsets(len: usize, size: usize) -> impl Iterator<Item = Vec<usize>> {
    let masks = (0..1u32 << len).filter(move |mask| mask.count_ones() as usize == size);
    masks.map(move |mask| (0..len).filter(|k| mask >> k & 1 == 1).collect())
}

/// Holds each engine and each set of shards to the definition, and gives the lowest order that fails.
fn compare(layout: Layout) -> Option<usize> {
    let (rows, cols) = if layout.is_sequence() {
        (layout.cols(0), layout.cols(0))
    } else {
        (layout.rows(), layout.cols(0))
    };
    let entry = |i, j| {
        if matches!(layout, Layout::Toeplitz(_)) { layout.entry(j, i) } else { layout.entry(i, j) }
            .clone()
    };
    let is_given = |own: &[usize], other: &[usize]| {
        !matches!(layout, Layout::Hankel(_)) || own.last().unwrap() + other.last().unwrap() < cols
    };
    let fails = |order: usize| {
        subsets(rows, order).any(|r| {
            subsets(cols, order)
                .any(|c| is_given(&r, &c) && minor(&entry, &r, &c).negative_term().is_some())
        })
    };
    let lowest = (1..=rows.min(cols)).find(|&order| fails(order));
    let order_of = |options: Options, engine: Engine| {
        let verdict = decide(layout, &options, engine).unwrap();
        let witness = verdict.witness()?;
        let expanded = minor(&entry, witness.rows(), witness.cols());
        let (monomial, coefficient) = expanded.negative_term().unwrap();
        assert_eq!(
            (&*monomial.to_string(), &coefficient.into()),
            (witness.monomial(), witness.coefficient())
        );
        Some(witness.rows().len())
    };
    for engine in [Engine::Evaluation, Engine::Expansion] {
        assert_eq!(order_of(Options::new(), engine), lowest);
        assert_eq!(
            (0..3).filter_map(|part| order_of(Options::new().with_shard((part, 3)), engine)).min(),
            lowest
        );
        assert_eq!(
            order_of(Options::new().with_max_order(3), engine),
            lowest.filter(|&order| order <= 3)
        );
    }
    lowest
}

/// A weight with nonnegative coefficients, in one of several styles.
fn weight(style: usize, zeros: usize, random: &mut Random) -> Polynomial {
    let [a, b] = [(); 2].map(|()| random.between(1, 3));
    polynomial(&match style % 5 {
        _ if random.below(100) < zeros => "0".into(),
        0 => format!("{a} + {b}*x"),
        1 => format!("{a}/{b}*x^{} + {}", random.below(3), random.below(2)),
        2 => format!("{a}*x + {b}*y"),
        3 => ["x", "y", "1 + z", "2"][random.below(4)].into(),
        _ => format!("{} + x + x^2", random.bits() >> random.below(64)),
    })
}

/// Moves one coefficient by 1.
fn nudge<'a>(entries: impl ExactSizeIterator<Item = &'a mut Polynomial>, random: &mut Random) {
    let len = entries.len();
    let entry =
        entries.into_iter().nth(len - 1 - random.below(len).min(random.below(len))).unwrap();
    let monomial =
        entry.terms.keys().nth(random.below(entry.terms.len())).cloned().unwrap_or_default();
    entry.add_term(monomial, Rational::from(2 * random.between(0, 1) - 1));
}

/// The verdicts must be of many kinds.
fn assert_varied(verdicts: &[Option<usize>], orders: &[usize]) {
    for verdict in orders.iter().copied().map(Some).chain([None]) {
        assert!(verdicts.contains(&verdict), "{verdict:?} is not among {verdicts:?}");
    }
}

#[test]
fn matrices_of_planar_networks() {
    let mut random = Random::new(1);
    let case = |case: usize| {
        let (n, zeros) =
            (3 + random.below(3).max(usize::from(case % 6 == 3)), [0, 15, 40][case % 3]);
        let mut a = Array2::from_shape_fn((n, n), |(i, j)| {
            if i == j { weight(case, zeros / 2, &mut random) } else { Polynomial::default() }
        });
        // The determinant is then zero, and a change of the last entry shows in the highest order.
        let is_singular = case % 6 == 3;
        if is_singular {
            a[[n - 1, n - 1]] = Polynomial::default();
        }
        for sweep in 0..if case.is_multiple_of(4) {
            2
        } else if is_singular {
            6
        } else {
            4
        } {
            for i in 1..n {
                let factor = weight(case, zeros, &mut random);
                (0..n).for_each(|j| {
                    let added = a[[i - 1, j]].product(&factor);
                    a[[i, j]].add(added);
                });
            }
            if sweep % 2 == 1 || case % 8 == 4 {
                a.swap_axes(0, 1);
            }
        }
        if case.is_multiple_of(7) {
            let gram = |(i, j): (usize, usize)| {
                let mut sum = Polynomial::default();
                (0..n - 1).for_each(|k| sum.add(a[[i, k]].product(&a[[j, k]])));
                sum
            };
            a = Array2::from_shape_fn((n.min(4), n.min(4)), gram);
        } else if case % 7 == 1 {
            a.remove_index(ndarray::Axis(case % 2), 1);
        }
        if case % 2 == 1 {
            let skipped = if is_singular { a.len() - 1 } else { 0 };
            nudge(a.iter_mut().skip(skipped), &mut random);
        }
        compare(Layout::Matrix(a.view()))
    };
    assert_varied(&Vec::from_iter((0..150).map(case)), &[2, 3]);
}

/// The moments of an S-fraction, by the heights of Dyck paths.
fn moments(len: usize, falls: &[Polynomial]) -> Vec<Polynomial> {
    let mut heights = vec![polynomial("1")];
    let mut terms = Vec::new();
    for step in 0..2 * len {
        if step % 2 == 0 {
            terms.push(heights[0].clone());
        }
        let mut next = Vec::from_iter(
            [Polynomial::default()]
                .into_iter()
                .chain(heights.iter().take(2 * len - step - 1).cloned()),
        );
        heights
            .iter()
            .enumerate()
            .skip(1)
            .take(next.len())
            .for_each(|(h, paths)| next[h - 1].add(paths.product(&falls[h - 1])));
        heights = next;
    }
    terms
}

#[test]
fn hankel_matrices_of_continued_fractions() {
    let mut random = Random::new(2);
    let case = |case: usize| {
        let len = 4 + random.below(5);
        let falls =
            Vec::from_iter((0..2 * len).map(|_| weight(case, [0, 0, 20][case % 3], &mut random)));
        let mut terms = moments(len, &falls);
        if case % 2 == 1 {
            nudge(terms.iter_mut(), &mut random);
        }
        let n = len.div_ceil(2);
        let square = Array2::from_shape_fn((n, n), |(i, j)| terms[i + j].clone());
        assert_eq!(
            check(&square).unwrap().holds(),
            compare(Layout::Matrix(square.view())).is_none()
        );
        compare(Layout::Hankel(&terms))
    };
    assert_varied(&Vec::from_iter((0..150).map(case)), &[2, 3, 4]);
}

#[test]
fn toeplitz_matrices_of_products() {
    let mut random = Random::new(3);
    let case = |case: usize| {
        let len = 3 + random.below(4);
        let mut terms = vec![Polynomial::default(); len];
        terms[usize::from(case.is_multiple_of(7))] = weight(case, 0, &mut random);
        for _ in 0..1 + random.below(3) {
            // It is multiplied by 1 + w t, or divided by 1 - w t.
            let (factor, is_pole) = (weight(case, 0, &mut random), random.below(3) == 0);
            for k in (1..len).map(|k| if is_pole { k } else { len - k }) {
                let added = terms[k - 1].product(&factor);
                terms[k].add(added);
            }
        }
        if case % 2 == 1 {
            nudge(terms.iter_mut(), &mut random);
        }
        compare(Layout::Toeplitz(&terms))
    };
    assert_varied(&Vec::from_iter((0..100).map(case)), &[2, 3, 4]);
}

/// Pascal's matrix has the determinant 1, and so has its leading part. The last entry sets the new one.
#[test]
fn a_failure_of_only_the_highest_order_is_found() {
    for n in [4, 5] {
        let pascal = tn_core::families::pascal(n).unwrap();
        for (determinant, lowest) in [("1 - x*y/100 + y^2", Some(n)), ("1 + y^2", None)] {
            let entry = |(i, j): (usize, usize)| match (n - 1 - i, n - 1 - j) {
                (0, 0) => format!("({} - 1)*(1 + x + y)^2 + {determinant}", pascal[[i, j]]),
                (0, _) => format!("{}*(1 + x + y)^2", pascal[[i, j]]),
                _ => pascal[[i, j]].to_string(),
            };
            let a = Array2::from_shape_fn((n, n), |place| polynomial(&entry(place)));
            assert_eq!(compare(Layout::Matrix(a.view())), lowest);
        }
    }
}

#[test]
fn a_failure_behind_a_zero_minor_is_found() {
    let a = parse_matrix("[1 1 1; 1 1 1+x; 1 1+x (1+x)^2]").unwrap();
    assert_eq!(compare(Layout::Matrix(a.view())), Some(3));
}

#[test]
fn a_pivot_that_a_prime_divides_costs_only_time() {
    let p = primes().next().unwrap().get();
    let mut terms = moments(
        8,
        &Vec::from_iter(
            (0..16).map(|k| polynomial(&if k == 1 { p.to_string() } else { "1 + x".into() })),
        ),
    );
    assert_eq!(compare(Layout::Hankel(&terms)), None);
    terms[7].add(polynomial("-x^7"));
    assert!(compare(Layout::Hankel(&terms)).is_some());
}

/// The determinant has the chosen coefficients, of which one may be -1 among huge ones.
#[test]
fn every_width_finds_one_small_negative_coefficient() {
    let (mut random, control) = (Random::new(4), Control::new());
    for case in 0..60 {
        let (len, bits) = (1 + random.below(300), random.below(2000) as i64);
        let mut coefficients =
            Vec::from_iter((0..len).map(|_| {
                Rational::from(random.below(3)).times_power_of_two(random.between(0, bits))
            }));
        if case % 2 == 1 {
            coefficients[random.below(len)] = (-1).into();
        }
        let mut a = parse_matrix("[1 1 1; 1 2 3; 1 3 0]").unwrap();
        // This keeps the minors of order 2 nonnegative.
        let spread = Polynomial::from_coefficients(&vec![1; len]).unwrap();
        a.row_mut(2).map_inplace(|entry| *entry = entry.product(&spread));
        a[[2, 2]] = spread.product(&polynomial("5"));
        a[[2, 2]].add(Polynomial::from_coefficients(&coefficients).unwrap());
        let table = Table::for_order(Layout::Matrix(a.view()), 3, &control).unwrap();
        let pass = Pass { orders: 3..=3, shard: (0, 1) };
        let plan = Plan::new(&table, &pass, &control).unwrap().unwrap();
        let found = [
            plan.search(&control),
            plan.search_in(pulp::Scalar, &control),
            plan.search_in(pulp::Scalar128b, &control),
            plan.search_in(pulp::Scalar512b, &control),
        ];
        assert_eq!(found.map(|found| found.unwrap().is_some()), [case % 2 == 1; 4]);
    }
}

#[test]
fn substitution_agrees_with_expansion() {
    let (mut random, control) = (Random::new(5), Control::new());
    for n in 1..7 {
        let entry =
            |_| Polynomial::from_coefficients(&[(); 3].map(|()| random.between(-9, 9))).unwrap();
        let a = Array2::from_shape_fn((n, n), entry);
        let table = Table::new(&Vec::from_iter(a.rows().into_iter().map(Vec::from_iter)), &control)
            .unwrap();
        let [found, expected] = [witness::by_substitution, expansion::determinant].map(|method| {
            let terms = method(&table, &control)
                .unwrap()
                .into_iter()
                .filter(|term| term.coefficient.sign().is_ne());
            std::collections::BTreeMap::from_iter(
                terms.map(|term| (term.exponents, term.coefficient)),
            )
        });
        assert_eq!(found, expected);
    }
}

impl Polynomial {
    fn product(&self, other: &Self) -> Self {
        self.times(other, &matrix_kit::Control::new()).unwrap()
    }
}
