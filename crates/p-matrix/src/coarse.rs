//! The first filter of the P-test: one radius for a whole Schur complement.
//!
//! It needs half the operations of a radius for each entry, and is enough for the last levels of a
//! matrix that is well scaled and well conditioned.

use bytemuck::{Zeroable, cast_slice_mut};
use matrix_kit::engine::verified::{TINY, ULP};
use principal_minors::engine::lanes::{Lanes, Wide};
use principal_minors::inlined;
use pulp::Simd;

use crate::balls::{Ball, Filter};

/// What is known of a matrix of midpoints. With both fields at least [`TINY`], any underflow is far
/// below the slack of the bounds.
#[derive(Clone, Copy)]
struct Bounds<V> {
    /// R. It bounds the error of each entry, and 16 ULP times the entry itself, or times M.
    radius: V,
    /// M. It bounds the entries off the diagonal.
    size: V,
}

/// A matrix of midpoints, and the distance between its rows.
type Rows<'a, S> = (&'a [<S as Simd>::f64s], usize);

#[derive(Clone, Copy)]
pub(crate) struct Coarse<S>(pub(crate) S);

/// The order up to which a node is unrolled.
pub(crate) const LEAF: usize = 5;

impl<S: Simd> Coarse<S> {
    inlined! {
        /// Whether all principal minors of a matrix of balls are proved positive. Its order is at
        /// least [`LEAF`], and each radius is at least [`TINY`], and ULP times its midpoint.
        pub(crate) fn all_positive(self, a: &[Ball<S>], order: usize, scratch: &mut [Ball<S>]) -> bool {
            let (s, scratch) = (self.0, cast_slice_mut::<_, S::f64s>(scratch));
            let (mids, scratch) = scratch.split_at_mut(order * order);
            let (mut largest, mut sum) = (s.splat_f64s(0.0), s.splat_f64s(0.0));
            for (out, &[mid, radius]) in mids.iter_mut().zip(a) {
                (*out, largest, sum) = (mid, s.max_f64s(largest, radius), s.add_f64s(sum, radius));
            }
            // The sum brings in any NaN, which the maximum may pass over.
            let radius = Filter(s).fma(largest, s.splat_f64s(16.0), Filter(s).times(sum, ULP));
            self.scan(mids, order, Bounds { radius, size: self.size(mids, order) }, scratch)
        }

        fn size(self, a: &[S::f64s], order: usize) -> S::f64s {
            let s = self.0;
            let (mut above, mut below) = (s.splat_f64s(TINY), s.splat_f64s(TINY));
            for i in 1..order {
                let mut largest = [s.abs_f64s(a[i]), s.abs_f64s(a[i * order])];
                for j in 1..i {
                    largest[0] = s.max_f64s(largest[0], s.abs_f64s(a[j * order + i]));
                    largest[1] = s.max_f64s(largest[1], s.abs_f64s(a[i * order + j]));
                }
                (above, below) = (s.max_f64s(above, largest[0]), s.max_f64s(below, largest[1]));
            }
            s.max_f64s(above, below)
        }

        /// Writes the complement of entry `last` in the part of `a` up to it, and returns its bounds.
        /// It clears the lanes of `proved` where they, or the sign of the pivot p, are in doubt.
        ///
        /// Let μ = M/p, and p > 64 R. The partial derivatives of x - c b/p add up to at most
        /// (1 + (M + R)/(p - R))² < 1.04 (1 + μ)². The multiplier and its product are off by 4 ULP μ M,
        /// and the result, which is below 1.01 (1 + μ) R/(16 ULP), by half an ULP of that: together
        /// under (0.04 + 0.29 μ) R. So the new error is under 1.2 (1 + μ)² R, and with
        /// g = 1.125 (1 + μ), the bounds g² R and g M have room for their own rounding. Nothing has
        /// overflowed if the new radius is below 1.
        fn eliminate(
            self,
            (a, stride): Rows<S>,
            last: usize,
            Bounds { radius, size }: Bounds<S::f64s>,
            schur: &mut [S::f64s],
            proved: &mut S::m64s,
        ) -> Bounds<S::f64s> {
            let (s, filter) = (self.0, Filter(self.0));
            let (row, p) = (&a[last * stride..][..last], a[last * stride + last]);
            let inverse = s.div_f64s(s.splat_f64s(1.0), p);
            for i in 0..last {
                let (ours, out) = (&a[i * stride..][..last + 1], &mut schur[i * last..][..last]);
                let m = s.mul_f64s(ours[last], inverse);
                for j in 0..last {
                    out[j] = s.negate_mul_add_e_f64s(m, row[j], ours[j]);
                }
            }
            let g = filter.fma(filter.times(size, 1.125), inverse, s.splat_f64s(1.125));
            let new = Bounds { radius: s.mul_f64s(s.mul_f64s(radius, g), g), size: s.mul_f64s(size, g) };
            let sound = s.and_m64s(
                s.greater_than_f64s(p, filter.times(radius, 64.0)),
                s.less_than_f64s(new.radius, s.splat_f64s(1.0)),
            );
            *proved = s.and_m64s(*proved, sound);
            new
        }

        /// The error of x y - b c is at most R (x + y + 2 M), and its rounding under R (x + M)/16.
        fn order_two(self, (a, stride): Rows<S>, bounds: Bounds<S::f64s>, proved: &mut S::m64s) {
            let (s, [x, b, c, y]) = (self.0, [a[0], a[1], a[stride], a[stride + 1]]);
            let minor = s.negate_mul_add_e_f64s(b, c, s.mul_f64s(x, y));
            let error = s.mul_f64s(s.add_f64s(s.add_f64s(x, y), bounds.size), Filter(s).times(bounds.radius, 3.0));
            let diagonal = s.greater_than_f64s(s.min_f64s(x, y), bounds.radius);
            *proved = s.and_m64s(*proved, s.and_m64s(diagonal, s.greater_than_f64s(minor, error)));
        }

        fn order_three(self, a: Rows<S>, bounds: Bounds<S::f64s>, proved: &mut S::m64s) {
            let mut schur = [S::f64s::zeroed(); 4];
            let new = self.eliminate(a, 2, bounds, &mut schur, proved);
            self.order_two(a, bounds, proved);
            self.order_two((&schur, 2), new, proved);
        }

        fn order_four(self, a: Rows<S>, bounds: Bounds<S::f64s>, proved: &mut S::m64s) {
            let mut schur = [S::f64s::zeroed(); 9];
            let new = self.eliminate(a, 3, bounds, &mut schur, proved);
            self.order_three(a, bounds, proved);
            self.order_three((&schur, 3), new, proved);
        }

        fn order_five(self, a: Rows<S>, bounds: Bounds<S::f64s>, proved: &mut S::m64s) {
            let mut schur = [S::f64s::zeroed(); 16];
            let new = self.eliminate(a, 4, bounds, &mut schur, proved);
            self.order_four(a, bounds, proved);
            self.order_four((&schur, 4), Bounds { size: self.size(&schur, 4), ..new }, proved);
        }
    }

    fn scan(
        self,
        a: &[S::f64s],
        order: usize,
        bounds: Bounds<S::f64s>,
        scratch: &mut [S::f64s],
    ) -> bool {
        Wide(self.0).enabled(
            #[inline(always)]
            || {
                let mut proved = self.0.less_than_f64s(bounds.radius, self.0.splat_f64s(1.0));
                self.order_five((a, order), bounds, &mut proved);
                for last in LEAF..order {
                    if last == LEAF {
                        let mut schur = [S::f64s::zeroed(); LEAF * LEAF];
                        let new = self.eliminate((a, order), LEAF, bounds, &mut schur, &mut proved);
                        let new = Bounds { size: self.size(&schur, LEAF), ..new };
                        self.order_five((&schur, LEAF), new, &mut proved);
                        continue;
                    }
                    let (schur, rest) = scratch.split_at_mut(last * last);
                    let new = self.eliminate((a, order), last, bounds, schur, &mut proved);
                    if !self.scan(schur, last, Bounds { size: self.size(schur, last), ..new }, rest)
                    {
                        return false;
                    }
                }
                Filter(self.0).all(proved)
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use matrix_kit::engine::num::Random;
    use matrix_kit::engine::verified::containment::{ORDER, assert_encloses, claim};
    use ndarray::Array2;

    use super::*;
    use principal_minors::engine::order::members;

    /// Whether it passes `a + shift` with this radius, where `a` has exact entries.
    fn passes<S: Simd>(simd: S, a: &Array2<f64>, shift: f64, radius: f64) -> bool {
        let ball = |x: &f64| {
            [x + shift, radius + ULP * (x + shift).abs() + TINY].map(|x| simd.splat_f64s(x))
        };
        let (balls, mut scratch) =
            (Vec::from_iter(a.iter().map(ball)), vec![Ball::<S>::zeroed(); 400]);
        simd.vectorize(|| Coarse(simd).all_positive(&balls, a.nrows(), &mut scratch))
    }

    /// On one set it is a singular M-matrix, whose determinant every shift upwards makes positive.
    /// A skew border keeps the larger minors positive.
    fn singular_on(set: &[usize], n: usize, random: &mut Random) -> Array2<f64> {
        let mut a = Array2::eye(n);
        for &i in set {
            set.iter().for_each(|&j| a[[i, j]] = -random.between(20, 40) as f64 / 256.0);
            a[[i, i]] = -set.iter().filter(|&&j| j != i).map(|&j| a[[i, j]]).sum::<f64>();
        }
        for outside in (0..n).filter(|i| !set.contains(i)) {
            (a[[set[0], outside]], a[[outside, set[0]]]) = (0.25, -0.25);
        }
        a
    }

    fn assert_rejects_each_zero_minor(simd: impl Simd) {
        let mut random = Random::new(1);
        for set in (1..1 << 7).map(members) {
            let a = singular_on(&set, 7, &mut random);
            for radius in [0.0, 1e-15, 1e-12, 1e-9, 1e-6, 1e-3] {
                assert!(!passes(simd, &a, radius, radius), "{set:?} {radius}");
            }
            assert!(passes(simd, &(&a + Array2::<f64>::eye(7) / 4.0), 0.0, 0.0), "{set:?}");
            for scale in [1e-300, 1e-160, 1e160, 1e308] {
                assert!(!passes(simd, &(&a * scale), 0.0, 0.0));
            }
        }
        for bad in [f64::NAN, f64::INFINITY] {
            for place in ndarray::indices((6, 6)) {
                let mut a = Array2::eye(6);
                a[place] = bad;
                assert!(!passes(simd, &a, 0.0, 0.0));
            }
        }
    }

    fn assert_passes_the_containment_test<S: Simd>(simd: S) {
        let first_lane = |lanes: S::f64s| bytemuck::cast_slice::<_, f64>(&[lanes])[0];
        assert_encloses(1.0, &|a| {
            let mids = Vec::from_iter(a.iter().map(|x| simd.splat_f64s(x.mid)));
            // The least radius that `Bounds` allows.
            let radius =
                a.iter().map(|x| x.radius.max(16.0 * ULP * x.mid.abs())).fold(TINY, f64::max);
            let (coarse, last) = (Coarse(simd), ORDER - 1);
            let mut schur = vec![S::f64s::zeroed(); last * last];
            let (new, is_proved) = simd.vectorize(|| {
                let bounds =
                    Bounds { radius: simd.splat_f64s(radius), size: coarse.size(&mids, ORDER) };
                let mut proved = simd.less_than_f64s(bounds.radius, simd.splat_f64s(1.0));
                let new = coarse.eliminate((&mids, ORDER), last, bounds, &mut schur, &mut proved);
                (new, Filter(simd).all(proved))
            });
            let entry = |(i, j): (usize, usize)| {
                claim(first_lane(schur[i * last + j]), first_lane(new.radius))
            };
            is_proved.then(|| Array2::from_shape_fn((last, last), entry))
        });
    }

    #[test]
    fn every_width_passes_the_containment_test() {
        principal_minors::for_every_width!(simd => assert_passes_the_containment_test(simd));
    }

    #[test]
    fn no_width_passes_a_ball_with_a_zero_minor() {
        principal_minors::for_every_width!(simd => assert_rejects_each_zero_minor(simd));
    }
}
