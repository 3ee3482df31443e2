//! The plain scalar recursion on Schur complements: the baseline for principal minors.

/// Calls `visit` with `scale` times each principal minor of the leading part of `a`, in binary
/// order. `scratch` needs room for a matrix of each smaller order.
pub(crate) fn minors(
    (a, stride, order): (&[f64], usize, usize),
    scale: f64,
    scratch: &mut [f64],
    visit: &mut impl FnMut(f64),
) {
    for last in 0..order {
        let (row, pivot) = (&a[last * stride..][..last], a[last * stride + last]);
        visit(scale * pivot);
        if last == 0 {
            continue;
        }
        let (schur, rest) = scratch.split_at_mut(last * last);
        for (out, ours) in schur.chunks_exact_mut(last).zip(a.chunks(stride)) {
            let factor = ours[last] / pivot;
            out.iter_mut().zip(ours).zip(row).for_each(|((out, x), y)| *out = x - factor * y);
        }
        minors((schur, last, last), scale * pivot, rest, visit);
    }
}
