//! Spectra from bidiagonal factors.

use criterion::Criterion;
use tn_accurate::Factors;

pub(crate) fn benches(c: &mut Criterion) {
    for n in [100, 200, 400] {
        c.bench_function(&format!("accurate-eig-{n}"), |b| {
            let factors = Factors::hilbert(n).unwrap();
            b.iter(|| factors.eigenvalues());
        });
    }
    c.bench_function("accurate-svd-100", |b| {
        let factors = Factors::hilbert(100).unwrap();
        b.iter(|| factors.singular_values());
    });
}
