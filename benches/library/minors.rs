//! Principal minors.

use std::hint::black_box;

use criterion::Criterion;
use matrix_kit::engine::memory::room_for;
use matrix_kit::engine::num::Random;
use pmap::ndarray::Array2;
use pmap::{SolveOptions, Table, TableOptions, float, paper};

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
    c.bench_function("memory-26", |b| {
        b.iter(|| {
            let mut table = room_for(1 << 26);
            table.resize(1 << 26, black_box(1.5f64));
            table
        })
    });
    solvers(c);
    let integers = uniform(20).mapv(|x| (x * 100.0) as i32);
    c.bench_function("minors-exact-20", |b| b.iter(|| pmap::minors(&integers).unwrap()));
}

fn solvers(c: &mut Criterion) {
    let (full, small) =
        (float::minors(&uniform(20)).unwrap(), TableOptions::new().with_max_order(3));
    let small = float::minors_with(&uniform(53), &small).unwrap();
    for (n, table) in [(20, &full), (53, &small)] {
        c.bench_function(&format!("solve-{n}"), |b| {
            b.iter(|| float::solve(table).unwrap().ok().unwrap())
        });
    }
    let options = paper::Options::new();
    c.bench_function("pm2mat-20", |b| b.iter(|| paper::pm2mat(&full, &options).unwrap()));
    c.bench_function("fpm2mat-53", |b| b.iter(|| paper::fpm2mat(&small, &options).unwrap()));
    for n in [500, 1000] {
        let a = uniform(n);
        let pair =
            |[i, j]: [usize; 2], [k, l]: [usize; 2]| a[[i, k]] * a[[j, l]] - a[[i, l]] * a[[j, k]];
        let minor = |set: &[usize]| match *set {
            [i, j, k] => {
                a[[i, i]] * pair([j, k], [j, k]) - a[[i, j]] * pair([j, k], [i, k])
                    + a[[i, k]] * pair([j, k], [i, j])
            }
            [i, j] => pair([i, j], [i, j]),
            _ => a[[set[0], set[0]]],
        };
        let solve =
            || float::solve_on_demand(n, minor, &SolveOptions::new()).unwrap().ok().unwrap();
        c.bench_function(&format!("on-demand-{n}"), |b| b.iter(solve));
    }
}
