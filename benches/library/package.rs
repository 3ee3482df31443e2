//! The Rust functions on the inputs that `peers/package.py` and `peers/package.R` give the packages.

use criterion::Criterion;
use perron_scanbas::{Options, Sparse, analyse_sparse};
use pmap::ndarray::Array2;

pub(crate) fn benches(c: &mut Criterion) {
    c.bench_function("package-tn", |b| {
        let a = tn_cauchon::families::eulerian(256).unwrap();
        b.iter(|| tn_cauchon::check(&a).unwrap());
    });
    c.bench_function("package-minors", |b| {
        let a = Array2::from_shape_fn((26, 26), |(i, j)| {
            ((i * i + 3 * j) % 7 + 99 * usize::from(i == j)) as f64
        });
        b.iter(|| pmap::float::minors(&a).unwrap());
    });
    c.bench_function("package-dynkin", |b| {
        let a = bigraph_inflation::nakayama(8000).unwrap();
        b.iter(|| bigraph_inflation::analyse(&a).unwrap());
    });
    c.bench_function("package-repair", |b| {
        let loadings =
            Array2::from_shape_fn((500, 10), |(i, j)| (((i + 1) * (j + 1)) as f64).powi(2).sin());
        let a = Array2::from_shape_fn((500, 500), |(i, j)| {
            let noise = (((i + 1) * (j + 1)) as f64).powf(1.5).sin();
            if i == j { 1.0 } else { loadings.row(i).dot(&loadings.row(j)) / 10.0 + 0.06 * noise }
        });
        b.iter(|| psd_nearest::repair(&a).unwrap());
    });
    c.bench_function("package-markov", |b| {
        let mut p = Array2::from_shape_fn((3000, 3000), |(i, j)| {
            (1 + ((i + 1) * (i + 1) + 3 * (j + 1)) % 97) as f64
        });
        p.rows_mut().into_iter().for_each(|mut row| row /= row.sum());
        b.iter(|| markov_gth::analyse(&p).unwrap().stationary().unwrap());
    });
    c.bench_function("package-perron", |b| {
        const N: usize = 1_000_003;
        let arcs =
            Vec::from_iter((0..5 * N).map(|k| (k / 5, (k * k / 7 + k) % N, 1 + k as i64 % 3)));
        b.iter(|| {
            let p = Sparse::new(N, arcs.iter().copied()).unwrap();
            let perron = analyse_sparse(p, &Options::new()).unwrap();
            // All that the Python call returns.
            let chains = perron.eigenspace().unwrap().map(|space| space.chains().to_vec());
            (chains, perron.eigenvectors().unwrap(), perron.growth_rates())
        });
    });
}
