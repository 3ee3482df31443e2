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
    for (name, a) in
        [("hilbert-100", families::hilbert(100)), ("eulerian-64", families::eulerian(64))]
    {
        let a = a.unwrap();
        c.bench_function(&format!("tn-lu-{name}"), |b| b.iter(|| tn_lu::lu(&a).unwrap()));
        c.bench_function(&format!("tn-bidiagonal-{name}"), |b| {
            b.iter(|| tn_neville::bidiagonal(&a).unwrap())
        });
    }
    c.bench_function("tn-neville-eulerian-32", |b| {
        let a = families::eulerian(32).unwrap();
        b.iter(|| tn_neville::check(&a).unwrap());
    });
}
