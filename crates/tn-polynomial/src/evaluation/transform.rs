//! Number-theoretic transforms, with the points in bit-reversed order.
//!
//! In that order the first n values determine a polynomial of n terms, so a small minor reads only
//! the start of what a large one needs. Block j of any length holds the polynomial modulo `x^2h - w²`,
//! with w the root of number j. Its halves are the blocks 2j and 2j + 1.

use matrix_kit::engine::num::lanes::vectorized;
use pulp::Simd;

use super::tables::Group;

/// From coefficients to values. The length is a power of two.
#[inline(always)]
pub(super) fn forward<S: Simd>(group: &Group<S>, data: &mut [S::f64s]) {
    let m = group.modulus;
    for level in (0..data.len().ilog2()).rev() {
        for (block, &root) in data.chunks_exact_mut(2 << level).zip(&group.roots) {
            let (low, high) = block.split_at_mut(1 << level);
            for (u, v) in low.iter_mut().zip(high) {
                let (kept, product) = (m.reduce(*u), m.mul(*v, root));
                (*u, *v) = (m.add(kept, product), m.sub(kept, product));
            }
        }
    }
}

/// From all values of a block to its coefficients, times its length. Two levels go at a time.
#[inline(always)]
fn inverse<S: Simd>(group: &Group<S>, data: &mut [S::f64s], number: usize) {
    let (m, roots, len) = (group.modulus, &group.inverse_roots, data.len());
    let mut quarter = 1;
    while 4 * quarter <= len {
        let first = number * (len / (4 * quarter));
        for (block, j) in data.chunks_exact_mut(4 * quarter).zip(first..) {
            let (outer, left, right) = (roots[j], roots[2 * j], roots[2 * j + 1]);
            let (low, high) = block.split_at_mut(2 * quarter);
            let ((x0, x1), (x2, x3)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
            for (((x0, x1), x2), x3) in x0.iter_mut().zip(x1).zip(x2).zip(x3) {
                // The sums are at most 4p, and the products 5p/8.
                let (a, b) = (m.add(*x0, *x1), m.mul(m.sub(*x0, *x1), left));
                let (c, d) = (m.add(*x2, *x3), m.mul(m.sub(*x2, *x3), right));
                (*x0, *x2) = (m.reduce(m.add(a, c)), m.mul(m.sub(a, c), outer));
                (*x1, *x3) = (m.add(b, d), m.mul(m.sub(b, d), outer));
            }
        }
        quarter *= 4;
    }
    if quarter < len {
        join(group, data, number, quarter);
    }
}

/// The first coefficients of a block, from those of its halves.
#[inline(always)]
fn join<S: Simd>(group: &Group<S>, data: &mut [S::f64s], number: usize, count: usize) {
    let (m, root) = (group.modulus, group.inverse_roots[number]);
    let (low, high) = data.split_at_mut(data.len() / 2);
    for (a, b) in low[..count].iter_mut().zip(high) {
        (*a, *b) = (m.reduce(m.add(*a, *b)), m.mul(m.sub(*a, *b), root));
    }
}

/// The truncated inverse of van der Hoeven. The block holds `known` values and then its later
/// coefficients, and gets its first ones. All coefficients are times its length.
pub(super) fn truncated_inverse<S: Simd>(
    group: &Group<S>,
    data: &mut [S::f64s],
    number: usize,
    known: usize,
) {
    let (m, half) = (group.modulus, data.len() / 2);
    vectorized(
        m.simd,
        #[inline(always)]
        || {
            if known == data.len() {
                return inverse(group, data, number);
            }
            // With the block as u + x^h v, its halves are u + w v and u - w v.
            let (root, (low, high)) = (group.roots[number], data.split_at_mut(half));
            if known >= half {
                truncated_inverse(group, low, 2 * number, half);
                for (sum, v) in low.iter_mut().zip(&mut *high).skip(known - half) {
                    let difference = m.reduce(m.sub(*sum, m.mul(*v, root)));
                    (*sum, *v) = (m.reduce(m.add(*sum, difference)), difference);
                }
                if known > half {
                    truncated_inverse(group, high, 2 * number + 1, known - half);
                    join(group, data, number, known - half);
                }
            } else {
                for (u, &v) in low.iter_mut().zip(&*high).skip(known) {
                    *u = m.mul(m.add(*u, m.mul(v, root)), group.half);
                }
                truncated_inverse(group, low, 2 * number, known);
                for (sum, &v) in low[..known].iter_mut().zip(&*high) {
                    *sum = m.reduce(m.sub(m.add(*sum, *sum), m.mul(v, root)));
                }
            }
        },
    );
}
