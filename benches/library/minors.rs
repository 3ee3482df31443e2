//! Principal minors.

use std::hint::black_box;

use criterion::Criterion;
use matrix_kit::engine::Random;
use pmap::ndarray::Array2;
use pmap::{Table, TableOptions, float};

fn uniform(n: usize) -> Array2<f64> {
    let mut random = Random::new(1);
    Array2::from_shape_fn((n, n), |_| 2.0 * random.unit() - 1.0)
}

pub(crate) fn benches(c: &mut Criterion) {
    for n in [8, 12, 20] {
        let a = uniform(n);
        c.bench_function(&format!("minors-{n}"), |b| {
            let (options, mut table) = (TableOptions::new(), Table::default());
            b.iter(|| float::minors_into(black_box(&a), &options, black_box(&mut table)).unwrap());
        });
        c.bench_function(&format!("recursion-{n}"), |b| {
            let (mut table, mut scratch) = (Vec::new(), vec![0.0; n * n * n]);
            b.iter(|| {
                black_box(&mut table).clear();
                let a = (black_box(a.as_slice().unwrap()), n, n);
                crate::recursion::minors(a, 1.0, &mut scratch, &mut |x| table.push(x));
            });
        });
    }
    c.bench_function("minors-26", |b| b.iter(|| float::minors(&uniform(26)).unwrap()));
    c.bench_function("memory-26", |b| b.iter(|| vec![black_box(1.5f64); 1 << 26]));
    let integers = uniform(20).mapv(|x| (x * 100.0) as i32);
    c.bench_function("minors-exact-20", |b| b.iter(|| pmap::minors(&integers).unwrap()));
}
