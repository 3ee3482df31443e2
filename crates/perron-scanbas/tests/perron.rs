//! The paper's theorems on planted matrices, and the cases that other tools get wrong.

use matrix_kit::engine::linalg::submatrix;
use matrix_kit::engine::num::Random;
use matrix_kit::{product, rank};
use ndarray::{Array1, Array2, array, s};
use perron_scanbas::*;

/// Blocks of root 2 or of root √2, and smaller ones, joined at random and permuted.
fn planted(seed: u64) -> (Array2<i64>, f64, usize) {
    let mut random = Random::new(seed);
    let (root, basic) = match seed % 2 {
        0 => (
            2.0,
            [
                array![[2]],
                array![[2]],
                array![[0, 4], [1, 0]],
                array![[1, 1, 0], [0, 0, 2], [1, 0, 1]],
            ],
        ),
        _ => (
            2f64.sqrt(),
            [
                array![[0, 2], [1, 0]],
                array![[0, 1], [2, 0]],
                array![[0, 1, 0], [1, 0, 1], [0, 1, 0]],
                array![[0, 1], [2, 0]],
            ],
        ),
    };
    let others = [array![[0]], array![[1]], array![[0, 1], [1, 0]]];
    let kinds: Vec<usize> =
        (0..2 + random.below(6)).map(|k| random.below(if k == 0 { 4 } else { 6 })).collect();
    let blocks: Vec<_> =
        kinds.iter().map(|&k| if k < 4 { &basic[k] } else { &others[random.below(3)] }).collect();
    let n = blocks.iter().map(|block| block.nrows()).sum();
    let (mut p, mut at) = (Array2::zeros((n, n)), 0);
    for block in blocks {
        let end = at + block.nrows();
        p.slice_mut(s![at..end, at..end]).assign(block);
        p.slice_mut(s![at..end, ..at]).map_inplace(|x| *x = random.between(-7, 2).max(0));
        at = end;
    }
    let order = random.permutation(n);
    (submatrix(&p, &order, &order), root, kinds.iter().filter(|&&k| k < 4).count())
}

fn dense(v: &Vector) -> Array1<f64> {
    v.to_dense().into()
}

fn assert_near(x: &Array1<f64>, y: &Array1<f64>) {
    let size = x.iter().chain(y).fold(1f64, |size, x| size.max(x.abs()));
    assert!((x - y).iter().all(|d| d.abs() <= 1e-8 * size), "{x} {y}");
}

/// By Gram and Schmidt: each vector keeps a part, far above rounding, outside the span of the others.
fn assert_independent(mut vectors: Vec<Array1<f64>>) {
    vectors.iter_mut().for_each(|v| *v /= v.dot(v).sqrt());
    while let Some(last) = vectors.pop() {
        let square = last.dot(&last);
        assert!(square > 1e-20);
        for v in &mut vectors {
            *v = &*v - &last * (v.dot(&last) / square);
        }
    }
}

/// The growth of the null spaces of the powers of `P - 2` or of `P - √2`. The latter acts on
/// `x + √2 y` as a rational matrix of twice the order, whose null spaces are twice as large.
fn heights(p: &Array2<i64>, irrational: bool, index: usize) -> Vec<usize> {
    let (n, eye) = (p.nrows(), Array2::<i64>::eye(p.nrows()));
    let mut a = p - &eye * 2;
    if irrational {
        a = Array2::zeros((2 * n, 2 * n));
        a.slice_mut(s![..n, ..n]).assign(p);
        a.slice_mut(s![n.., n..]).assign(p);
        a.slice_mut(s![..n, n..]).assign(&(&eye * -2));
        a.slice_mut(s![n.., ..n]).assign(&-&eye);
    }
    let powers = std::iter::successors(Some(Array2::<BigRational>::eye(a.nrows())), |power| {
        product(power, &a).ok()
    });
    let ranks: Vec<usize> = powers.take(index + 2).map(|power| rank(&power).unwrap()).collect();
    let gains = ranks.windows(2).map(|pair| (pair[0] - pair[1]) * n / a.nrows());
    gains.take_while(|&gain| gain > 0).collect()
}

#[test]
fn theorem_1_and_its_corollaries() {
    let mut without_jordan = 0;
    for seed in 0..400 {
        let (p, root, dimension) = planted(seed);
        let (n, a) = (p.nrows(), p.mapv(|x| x as f64) - Array2::<f64>::eye(p.nrows()) * root);
        let perron = analyse(&p).unwrap();
        let space = perron.eigenspace().unwrap().unwrap();
        let (eta, xi) = (space.height_characteristic(), space.peak_characteristic());
        assert!(space.is_exact() && perron.root_exact().is_some() == (seed % 2 == 0));
        assert!(perron.root_bounds()[0] <= root && root <= perron.root_bounds()[1]);
        assert_eq!(eta.iter().sum::<usize>(), dimension);
        assert_eq!(heights(&p, seed % 2 == 1, perron.index()), eta);
        assert!(xi.iter().zip(&eta).all(|(x, h)| x <= h) && xi.last() == eta.last());
        assert_eq!(xi[0], perron.level_characteristic()[0]);
        without_jordan += usize::from(!space.has_nonnegative_jordan_basis());

        let rough = analyse_with(&p, &Options::new().with_arithmetic(Arithmetic::Float)).unwrap();
        let rough = rough.eigenspace().unwrap().unwrap();
        assert_eq!(
            (rough.height_characteristic(), rough.peak_characteristic()),
            (eta.clone(), xi.clone()),
            "{p}"
        );

        let jordan = space.jordan_basis().unwrap();
        for chain in space.chains().iter().chain(&jordan).chain(rough.chains()) {
            let mut before = Array1::zeros(n);
            for v in chain.vectors() {
                assert!(
                    !v.support().is_empty()
                        && (chain.column().is_none() || v.values().iter().all(|&x| x > 0.0))
                );
                assert_near(&(a.dot(&dense(v)) + dense(v)), &(&before + dense(v)));
                before = dense(v);
            }
        }
        let t = (0..eta.len()).rfind(|&k| eta[k] != xi[k]).map_or(0, |k| k + 1);
        let mut kept = space.chains().iter().filter(|chain| chain.vectors().len() >= t);
        let same = |ours: &Chain, theirs: &Chain| {
            let close = |(x, y)| {
                (dense(x) - dense(y)).iter().zip(dense(x)).all(|(d, x)| d.abs() <= 1e-12 * x)
            };
            ours.vectors().len() == theirs.vectors().len()
                && ours.vectors().iter().zip(theirs.vectors()).all(close)
        };
        assert!(kept.all(|chain| jordan.iter().any(|other| same(chain, other))), "seed {seed}");
        // The chains in doubles are the exact ones, within their bound.
        if rough.epsilon() == space.epsilon() {
            for (ours, theirs) in space.chains().iter().zip(rough.chains()) {
                assert!(same(ours, theirs), "seed {seed}");
                assert!(theirs.vectors().iter().all(|x| x.error().is_some()));
            }
        }
        let height_basis = space.height_basis().unwrap();
        assert!(height_basis.iter().map(Vec::len).eq(eta.iter().copied()));
        for basis in [
            height_basis.concat(),
            jordan.iter().flat_map(|chain| chain.vectors().to_vec()).collect(),
        ] {
            assert_eq!(basis.len(), dimension);
            let rows: Option<Vec<_>> = basis.iter().map(Vector::to_dense_exact).collect();
            match rows {
                Some(rows) => {
                    let rows = Array2::from_shape_vec((dimension, n), rows.concat()).unwrap();
                    assert_eq!(rank(&rows).unwrap(), dimension);
                }
                None => assert_independent(basis.iter().map(dense).collect()),
            }
        }

        let classes: Vec<Class> = perron.classes().collect();
        for k in 0..perron.index() {
            let component = space.transform_component(k).unwrap();
            for (i, j) in ndarray::indices((classes.len(), classes.len())) {
                let positive = perron.distance(i, j).unwrap() > k;
                for (row, col) in classes[i]
                    .members()
                    .flat_map(|row| classes[j].members().map(move |col| (row, col)))
                {
                    let x = component[col].to_dense()[row];
                    assert!(if positive { x > 0.0 } else { x.abs() < 1e-12 }, "seed {seed}");
                }
            }
        }
        assert_eq!(space.combinatorial_basis().unwrap().len(), dimension);
        if seed % 2 == 0 {
            let z = eigenprojection(&(&p - Array2::<i64>::eye(n) * 2)).unwrap();
            let columns = space.principal_component(0).unwrap();
            assert!(
                columns
                    .iter()
                    .zip(z.columns())
                    .all(|(found, z)| found.to_dense_exact().unwrap() == z.to_vec())
            );
        }
        for x in perron.eigenvectors().unwrap() {
            assert_near(&a.dot(&dense(&x)), &Array1::zeros(n));
            assert!((dense(&x).sum() - 1.0).abs() < 1e-12 && x.values().iter().all(|&x| x > 0.0));
        }
        let ones = Array1::<f64>::ones(n);
        let leading = space
            .principal_component(perron.index() - 1)
            .unwrap()
            .iter()
            .fold(0.0 * &ones, |sum, v| sum + dense(v));
        assert_near(&dense(&perron.long_run(&ones.to_vec()).unwrap()), &(&leading / leading.sum()));
    }
    assert!(without_jordan > 20);
}

#[test]
fn the_drazin_inverse_has_its_three_properties() {
    for seed in 0..200 {
        let mut random = Random::new(seed);
        let n = random.below(6);
        let a = Array2::from_shape_fn((n, n), |_| {
            BigRational::from_integer((random.between(-4, 4) / 3).into())
        });
        let (d, times) =
            (drazin_inverse(&a).unwrap(), |x: &Array2<BigRational>, y: &Array2<BigRational>| {
                product(x, y).unwrap()
            });
        let power = (0..n).fold(Array2::eye(n), |power, _| times(&power, &a));
        assert_eq!(times(&a, &d), times(&d, &a));
        assert_eq!((times(&d, &times(&a, &d)), times(&power, &times(&a, &d))), (d, power));
    }
}

fn graph(n: usize, arcs: &[(usize, usize)], left: bool) -> Perron {
    let p = Sparse::new(n, arcs.iter().map(|&(i, j)| (i - 1, j - 1, 1))).unwrap();
    analyse_sparse(p, &Options::new().with_left(left)).unwrap()
}

fn vectors(perron: &Perron) -> Vec<String> {
    perron
        .eigenvectors()
        .unwrap()
        .iter()
        .map(|x| Array1::from(x.to_dense_exact().unwrap()).to_string())
        .collect()
}

#[test]
fn cases_that_other_tools_get_wrong() {
    assert_eq!(
        vectors(&graph(4, &[(1, 2), (2, 1), (3, 4), (4, 3)], false)),
        ["[1/2, 1/2, 0, 0]", "[0, 0, 1/2, 1/2]"]
    );
    let joined = graph(4, &[(1, 2), (2, 1), (2, 3), (3, 4), (4, 3)], true);
    assert_eq!(
        (joined.root(), joined.index(), vectors(&joined)),
        (1.0, 2, vec!["[0, 0, 1/2, 1/2]".into()])
    );
    let arcs = [(1, 2), (2, 3), (3, 1), (3, 4), (4, 5), (4, 6)];
    assert_eq!(vectors(&graph(6, &arcs, false)), ["[1/3, 1/3, 1/3, 0, 0, 0]"]);
    assert_eq!(vectors(&graph(6, &arcs, true)), ["[1/6, 1/6, 1/6, 1/6, 1/6, 1/6]"]);
    assert_eq!(graph(6, &arcs, false).growth_rates(), [1.0, 1.0, 1.0, 0.0, 0.0, 0.0]);
    assert_eq!(
        graph(6, &arcs, false).classes().filter_map(|class| class.period()).collect::<Vec<_>>(),
        [3]
    );
    let ageing = analyse_sparse(
        Sparse::new(4, [(1, 0, 0.5), (2, 1, 0.4), (3, 2, 0.3)]).unwrap(),
        &Options::new(),
    )
    .unwrap();
    assert_eq!((ageing.root(), ageing.index()), (0.0, 4));

    let fractions = |a: Array2<i64>, d: i64| a.mapv(|x| BigRational::new(x.into(), d.into()));
    let chain = fractions(array![[10, 10, 0, 0], [10, 10, 0, 0], [0, 0, 5, 15], [0, 0, 4, 16]], 20);
    assert_eq!(
        vectors(&analyse_with(&chain, &Options::new().with_left(true)).unwrap()),
        ["[1/2, 1/2, 0, 0]", "[0, 0, 4/19, 15/19]"]
    );

    let mut p = Array2::zeros((6, 6));
    [(0, 1, 2), (1, 0, 1), (2, 3, 1), (3, 2, 1), (3, 4, 1), (4, 3, 1)]
        .into_iter()
        .for_each(|(i, j, x)| p[[i, j]] = x);
    let mut p = fractions(p, 1);
    for (near, basic) in [
        ("1414213562373/1000000000000", [true, true, false]),
        ("14142135623730950488016887243/10000000000000000000000000000", [false, false, true]),
    ] {
        p[[5, 5]] = near.parse().unwrap();
        assert!(analyse(&p).unwrap().classes().map(|class| class.is_basic()).eq(basic));
    }
    assert_eq!(
        analyse(&array![[1, -1], [0, 1]]).unwrap_err(),
        Error::Entry { row: 0, col: 1, expected: "nonnegative" }
    );
    assert_eq!(
        vectors(&analyse_with(&array![[-3, 3], [1, -1]], &Options::new().with_left(true)).unwrap()),
        ["[1/4, 3/4]"]
    );
}

#[test]
fn slow_periodic_and_badly_scaled_classes_converge() {
    let (n, mut random) = (20_000, Random::new(1));
    let weights: Vec<f64> =
        (0..n).map(|i| if i < n / 2 { 1.0 + random.unit() } else { 3.0 + random.unit() }).collect();
    let cycle = Sparse::new(n, (0..n).map(|i| (i, (i + 1) % n, weights[i]))).unwrap();
    let path = Sparse::new(2000, (1..2000).flat_map(|i| [(i - 1, i, 1), (i, i - 1, 1)])).unwrap();
    let weak = Sparse::from_dense(&array![[1.0, 1e-200], [1e-100, 2.0]]).unwrap();
    let roots = [
        (weights.iter().map(|w| w.ln()).sum::<f64>() / n as f64).exp(),
        2.0 * (std::f64::consts::PI / 2001.0).cos(),
        2.0,
    ];
    for (p, root) in [cycle, path, weak].into_iter().zip(roots) {
        let perron = analyse_sparse(p, &Options::new()).unwrap();
        assert!(perron.is_exact() && (perron.root() / root - 1.0).abs() < 1e-12);
        assert!(perron.eigenvectors().unwrap()[0].values().iter().all(|&x| x > 0.0));
    }
}

/// A random class fills in, so its system is solved by iteration.
#[test]
fn a_large_class_upstream_of_the_basic_one() {
    let (n, mut random) = (6000, Random::new(2));
    let mut arcs: Vec<_> =
        (0..6 * n).map(|k| (k % n, random.below(n), 0.5 + random.unit())).collect();
    arcs.extend([(0, n, 1.0), (n, n, 6.5)]);
    let x = analyse_sparse(
        Sparse::new(n + 1, arcs.clone()).unwrap(),
        &Options::new().with_arithmetic(Arithmetic::Float),
    )
    .unwrap();
    let x = dense(&x.eigenvectors().unwrap()[0]);
    let mut residual = &x * 6.5;
    arcs.into_iter().for_each(|(i, j, weight)| residual[i] -= weight * x[j]);
    assert!(residual.iter().all(|r| r.abs() < 1e-12) && x.iter().all(|&x| x >= 0.0));
}

#[test]
fn near_ties_and_weak_links_are_resolved() {
    let (exact, float) = (Options::new(), Options::new().with_arithmetic(Arithmetic::Float));
    let mut near = array![[5, 4, 1, 0], [2, 6, 0, 0], [0, 0, 5, 2], [0, 0, 4, 6]]
        .mapv(|x| BigRational::from_integer(x.into()));
    near[[3, 2]] += BigRational::new(1.into(), 10i64.pow(17).into());
    let x = analyse(&near).unwrap().eigenvectors().unwrap().remove(0);
    assert!(x.support().len() == 4 && x.values().iter().all(|&x| x > 0.0));
    for link in [1e-12, 1e-14, 1e-17] {
        let weak = array![[1.0, link], [2.0 * link, 1.0]];
        let x = analyse_with(&weak, &exact).unwrap().eigenvectors().unwrap().remove(0);
        assert_near(&dense(&x), &(array![1.0, 2f64.sqrt()] / (1.0 + 2f64.sqrt())));
        // In doubles, the sums of the weakest agree within rounding.
        let x = analyse_with(&weak, &float).unwrap().eigenvectors().unwrap().remove(0);
        let second = if link < 1e-16 { 1.0 } else { 2f64.sqrt() };
        assert_near(&dense(&x), &(array![1.0, second] / (1.0 + second)));
    }
    assert!((analyse(&array![[-1e20, 1.0], [1.0, 1.0]]).unwrap().root() - 1.0).abs() < 1e-15);
    let stiff = analyse_with(&Array2::from_diag(&array![1.0, 2.0, -1e12]), &float).unwrap();
    assert!(stiff.classes().map(|class| class.is_basic()).eq([false, true, false]));
}

#[test]
fn a_vector_may_span_more_than_the_range_of_doubles() {
    let arcs = (1..1100).map(|i| (i - 1, i, 1.0)).chain([(1099, 1098, 0.2)]);
    let x = analyse_sparse(Sparse::new(1100, arcs).unwrap(), &Options::new())
        .unwrap()
        .eigenvectors()
        .unwrap();
    assert!((x[0].values()[0] - (1.0 - 0.2f64.sqrt())).abs() < 1e-12);
}

/// Each vertex has equal weights in and out, before a similarity that gives the vector.
#[test]
fn two_large_communities_converge() {
    let (half, mut random) = (2000, Random::new(3));
    let mut arcs = vec![(0, half, 0.01), (half, 0, 0.01), (0, 0, -0.01), (half, half, -0.01)];
    for first in [0, half].repeat(5) {
        arcs.extend(
            random
                .permutation(half)
                .into_iter()
                .enumerate()
                .map(|(i, j)| (first + i, first + j, 1.0)),
        );
    }
    let scale = |i: usize| if i < half { 1.0 } else { 3.0 };
    let p =
        Sparse::new(2 * half, arcs.into_iter().map(|(i, j, x)| (i, j, x * scale(i) / scale(j))))
            .unwrap();
    let x = analyse_sparse(p, &Options::new().with_arithmetic(Arithmetic::Float))
        .unwrap()
        .eigenvectors()
        .unwrap();
    assert_near(&(dense(&x[0]) * 4.0 * half as f64), &Array1::from_shape_fn(2 * half, scale));
}
