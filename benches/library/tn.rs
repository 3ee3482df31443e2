//! Total nonnegativity.

use criterion::Criterion;
use tn_cauchon::families;

pub(crate) fn benches(c: &mut Criterion) {
    for n in [32, 128] {
        c.bench_function(&format!("tn-check-eulerian-{n}"), |b| {
            let a = families::eulerian(n).unwrap();
            b.iter(|| tn_cauchon::check(&a).unwrap());
        });
    }
    c.bench_function("tn-neville-eulerian-32", |b| {
        let a = families::eulerian(32).unwrap();
        b.iter(|| tn_neville::check(&a).unwrap());
    });
}
