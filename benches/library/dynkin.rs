//! Dynkin types.

use bigraph_inflation::ndarray::{Array2, Array3};
use bigraph_inflation::{
    Algorithm, Options, analyse, analyse_with, classify_all, gaussian_test, nakayama,
};
use criterion::Criterion;
use matrix_kit::engine::num::Random;

/// A dense positive quasi-Cartan matrix of type A or D, as `peers/dynkin.py` makes them: the products
/// of the roots ±(ε_p - ε_q) of a random tree with three hubs, and for D one root ε_p + ε_q.
fn scrambled(n: usize, forked: bool, random: &mut Random) -> Array2<i8> {
    let mut roots: Vec<[(usize, i8); 2]> =
        (1..=n).map(|q| [(random.below(q.min(3)), 1), (q, -1)]).collect();
    if forked {
        roots[n - 1] = [(0, 1), (n - 1, 1)];
    }
    let signed = |k: usize| {
        let sign = 2 * random.between(0, 1) as i8 - 1;
        roots[k].map(|(p, x)| (p, sign * x))
    };
    let roots: Vec<_> = Random::new(n as u64).permutation(n).into_iter().map(signed).collect();
    let at =
        |k: usize, p: usize| roots[k].iter().map(|&(q, x)| if p == q { x } else { 0 }).sum::<i8>();
    Array2::from_shape_fn((n, n), |(i, j)| roots[i].iter().map(|&(p, x)| x * at(j, p)).sum())
}

pub(crate) fn benches(c: &mut Criterion) {
    for (letter, n) in [("A", 4000), ("D", 4000), ("D", 8000)] {
        c.bench_function(&format!("dynkin-{letter}-{n}"), |b| {
            let a = scrambled(n, letter == "D", &mut Random::new(1));
            assert_eq!(
                analyse(&a).unwrap().dynkin_type().unwrap().to_string(),
                format!("{letter}{n}")
            );
            b.iter(|| analyse(&a).unwrap());
        });
    }
    let (a, root) = (nakayama(400).unwrap(), Options::new().with_algorithm(Algorithm::Root));
    c.bench_function("dynkin-root-400", |b| b.iter(|| analyse_with(&a, &root).unwrap()));
    c.bench_function("dynkin-gauss-400", |b| b.iter(|| gaussian_test(&a).unwrap()));
    c.bench_function("dynkin-batch", |b| {
        let (mut forms, mut random) = (Array3::zeros((100_000, 12, 12)), Random::new(1));
        // Every other form has an edge changed, which mostly makes it indefinite.
        for (k, mut form) in forms.outer_iter_mut().enumerate() {
            form.assign(&scrambled(12, k % 4 < 2, &mut random));
            if k % 2 == 1 {
                (form[[3, 7]], form[[7, 3]]) = [(form[[3, 7]] + 2) % 3 - 1; 2].into();
            }
        }
        b.iter(|| classify_all(&forms));
    });
}
