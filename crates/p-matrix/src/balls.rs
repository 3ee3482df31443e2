//! The filter of the P-test: the Schur tree in doubles, each with a radius, in vector lanes.
//!
//! It proves a whole subtree positive, or says nothing. An overflow makes a radius infinite or NaN,
//! and every comparison is written so that it then fails.

use bytemuck::{Zeroable, cast_slice_mut};
use matrix_kit::engine::num::scaled_integer;
use matrix_kit::engine::verified::{ROUND_UP, TINY, ULP};
use principal_minors::engine::lanes::{Lanes, Wide};
use principal_minors::engine::walk::{Integers, Node};
use principal_minors::inlined;
use pulp::{Arch, Scalar, Simd, WithSimd};

use crate::coarse::{self, Coarse};
use crate::propose::balance::balance;

/// A midpoint and a radius.
pub(crate) type Ball<S> = [<S as Simd>::f64s; 2];

/// A matrix of balls that holds a Schur complement, with each row times some positive number.
pub(crate) struct Balls {
    order: usize,
    entries: Vec<[f64; 2]>,
}

impl Balls {
    /// Tight balls around a node with nothing forced. They balance it, and scale its rows to a
    /// diagonal near 1.
    pub(crate) fn enclose(node: &Node<Integers>) -> Self {
        let bits = |i, j| node.entry(i, j).bits() as i64;
        let exponent = |i, j| (bits(i, j) > 0).then(|| bits(i, j) - bits(i, i));
        Self::similar(node, &balance(node.free, exponent))
    }

    /// The same with entry (i, j) times `2^(shifts[j] - shifts[i])`, which changes no principal minor.
    fn similar(node: &Node<Integers>, shifts: &[i64]) -> Self {
        // The Schur complement is the node's entries over its last pivot.
        let (order, sign) = (node.free, if node.state.pivot.sign().is_lt() { -1.0 } else { 1.0 });
        let ball = |(i, j): (usize, usize)| {
            let exponent = shifts[j] - shifts[i] - node.entry(i, i).bits() as i64;
            let mid = sign * scaled_integer(node.entry(i, j), exponent);
            [mid, 2.0 * ULP * mid.abs() + TINY]
        };
        Self { order, entries: ndarray::indices((order, order)).into_iter().map(ball).collect() }
    }

    /// No radius may be below `TINY`.
    pub(crate) fn from_fn(order: usize, ball: impl Fn(usize, usize) -> [f64; 2]) -> Self {
        Self {
            order,
            entries: ndarray::indices((order, order))
                .into_iter()
                .map(|(i, j)| ball(i, j))
                .collect(),
        }
    }

    pub(crate) fn is_positive(&self, index: usize) -> bool {
        let [mid, radius] = self.entries[index * self.order + index];
        mid > radius
    }

    /// The complement of a positive entry of the diagonal, in the indices before it.
    pub(crate) fn include(&self, index: usize) -> Self {
        let mut entries = vec![[0.0; 2]; index * index];
        Filter(Scalar).eliminate(&self.entries, self.order, index, &mut entries);
        Self { order: index, entries }
    }

    /// Whether all principal minors of the leading part of this order are proved positive.
    pub(crate) fn all_positive(&self, order: usize) -> bool {
        Arch::new().dispatch(Scan(self, order))
    }
}

struct Scan<'a>(&'a Balls, usize);

impl WithSimd for Scan<'_> {
    type Output = bool;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> bool {
        let (Self(balls, n), filter, bits) = (self, Filter(simd), S::F64_LANES.ilog2() as usize);
        if n < bits + LEAF {
            return false;
        }
        let len = 2 * S::F64_LANES * (1..=n).map(|k| k * k).sum::<usize>();
        let mut buffer = vec![0f64; len + 8];
        let offset = buffer.as_ptr().addr().wrapping_neg() % 64 / 8;
        let scratch: &mut [Ball<S>] = cast_slice_mut(&mut buffer[offset..][..len]);
        let (a, scratch) = scratch.split_at_mut(n * n);
        for (k, ball) in a.iter_mut().enumerate() {
            let [mid, radius] = balls.entries[k / n * balls.order + k % n];
            *ball = [simd.splat_f64s(mid), simd.splat_f64s(radius)];
        }
        // Each subset of the last few indices gets a lane.
        for bit in 0..bits {
            let (last, mut ones) = (n - 1 - bit, [S::f64s::zeroed()]);
            for (lane, x) in cast_slice_mut::<_, f64>(&mut ones).iter_mut().enumerate() {
                *x = (lane >> bit & 1) as f64;
            }
            let chosen = simd.greater_than_f64s(ones[0], simd.splat_f64s(0.0));
            if !filter.all(filter.eliminate(a, n, last, scratch)) {
                return false;
            }
            for k in 0..last * last {
                let (old, new) = (&mut a[k / last * n + k % last], scratch[k]);
                *old = [
                    simd.select_f64s(chosen, new[0], old[0]),
                    simd.select_f64s(chosen, new[1], old[1]),
                ];
            }
        }
        filter.scan(a, n, n - bits, scratch, &mut { COARSE_ORDER })
    }
}

/// The order up to which a node is unrolled.
const LEAF: usize = 4;

/// The coarse filter is tried up to this order, and after it has failed, only on smaller ones.
const COARSE_ORDER: usize = 12;

#[derive(Clone, Copy)]
pub(crate) struct Filter<S>(pub(crate) S);

impl<S: Simd> Filter<S> {
    inlined! {
        /// `a b + c`.
        pub(crate) fn fma(self, a: S::f64s, b: S::f64s, c: S::f64s) -> S::f64s { self.0.mul_add_e_f64s(a, b, c) }

        pub(crate) fn times(self, a: S::f64s, factor: f64) -> S::f64s { self.0.mul_f64s(a, self.0.splat_f64s(factor)) }

        /// `a factor + TINY`.
        fn padded(self, a: S::f64s, factor: f64) -> S::f64s {
            self.fma(a, self.0.splat_f64s(factor), self.0.splat_f64s(TINY))
        }

        pub(crate) fn all(self, mask: S::m64s) -> bool {
            let s = self.0;
            s.reduce_max_f64s(s.select_f64s(mask, s.splat_f64s(0.0), s.splat_f64s(1.0))) == 0.0
        }

        /// Encloses the complement of entry `last` in the part of `a` up to it, in the lanes where
        /// that pivot is proved positive, and returns those.
        ///
        /// For the exact pivot p*, |c*/p* - c/p| <= (r_c + |c/p| r_p) / (p - r_p). The computed
        /// m = c (1/p) is within 3 ULP of c/p, relatively, even if 1/p is subnormal; one more
        /// covers a product m b that is rounded on its own. So with r_m the sum of these,
        /// x - m b has the radius r_x + r_m (|b| + r_b) + |m| r_b, and its own rounding.
        fn eliminate(self, a: &[Ball<S>], stride: usize, last: usize, schur: &mut [Ball<S>]) -> S::m64s {
            let s = self.0;
            let (row, [p, r_p]) = (&a[last * stride..][..last], a[last * stride + last]);
            let inverse = s.div_f64s(s.splat_f64s(1.0), p);
            let inverse_bound = s.div_f64s(s.splat_f64s(ROUND_UP * ROUND_UP), s.sub_f64s(p, r_p));
            for i in 0..last {
                let (ours, out) = (&a[i * stride..][..last + 1], &mut schur[i * last..][..last]);
                let [c, r_c] = ours[last];
                let m = s.mul_f64s(c, inverse);
                let size = self.padded(s.abs_f64s(m), ROUND_UP);
                let r_m = self.fma(self.fma(size, r_p, r_c), inverse_bound, self.padded(size, 4.0 * ULP));
                let reach = s.add_f64s(size, r_m);
                for j in 0..last {
                    let ([x, r_x], [b, r_b]) = (ours[j], row[j]);
                    let mid = s.negate_mul_add_e_f64s(m, b, x);
                    let own = self.fma(r_x, s.splat_f64s(ROUND_UP), self.padded(s.abs_f64s(mid), ULP));
                    out[j] = [mid, self.fma(r_m, s.abs_f64s(b), self.fma(reach, r_b, own))];
                }
            }
            s.greater_than_f64s(p, r_p)
        }

        /// The lanes where both diagonal entries are positive, and their product passes b c.
        ///
        /// `diagonal` has three roundings, and its factor one more, so 1 - 4 ULP takes it below the least
        /// x y. If it overflows, that product is above every finite bound. For b c, one ULP of
        /// `product` covers its rounding and the other that of `bound`; ROUND_UP covers those of the radius.
        fn order_two(self, a: &[Ball<S>], stride: usize) -> S::m64s {
            let s = self.0;
            let ([x, r_x], [b, r_b], [c, r_c], [y, r_y]) = (a[0], a[1], a[stride], a[stride + 1]);
            let diagonal = s.mul_f64s(s.sub_f64s(x, r_x), s.sub_f64s(y, r_y));
            let product = s.mul_f64s(b, c);
            let own = self.padded(s.abs_f64s(product), 2.0 * ULP);
            let radius = self.fma(s.abs_f64s(b), r_c, self.fma(r_b, s.add_f64s(s.abs_f64s(c), r_c), own));
            let bound = self.fma(radius, s.splat_f64s(ROUND_UP), product);
            let positive = s.and_m64s(s.greater_than_f64s(x, r_x), s.greater_than_f64s(y, r_y));
            s.and_m64s(positive, s.greater_than_f64s(self.times(diagonal, 1.0 - 4.0 * ULP), bound))
        }

        fn order_three(self, a: &[Ball<S>], stride: usize) -> S::m64s {
            let mut schur = [Ball::<S>::zeroed(); 4];
            let pivot = self.eliminate(a, stride, 2, &mut schur);
            self.0.and_m64s(pivot, self.0.and_m64s(self.order_two(a, stride), self.order_two(&schur, 2)))
        }

        fn order_four(self, a: &[Ball<S>], stride: usize) -> S::m64s {
            let mut schur = [Ball::<S>::zeroed(); 9];
            let pivot = self.eliminate(a, stride, 3, &mut schur);
            self.0.and_m64s(pivot, self.0.and_m64s(self.order_three(a, stride), self.order_three(&schur, 3)))
        }
    }

    fn scan(
        self,
        a: &[Ball<S>],
        stride: usize,
        order: usize,
        scratch: &mut [Ball<S>],
        coarse_order: &mut usize,
    ) -> bool {
        Wide(self.0).enabled(
            #[inline(always)]
            || {
                let mut positive = self.order_four(a, stride);
                for last in LEAF..order {
                    let (schur, rest) = scratch.split_at_mut(last * last);
                    if last == LEAF {
                        let pivot = self.eliminate(a, stride, LEAF, schur);
                        positive = self.0.and_m64s(
                            positive,
                            self.0.and_m64s(pivot, self.order_four(schur, LEAF)),
                        );
                        continue;
                    }
                    positive = self.0.and_m64s(positive, self.eliminate(a, stride, last, schur));
                    if (coarse::LEAF..=*coarse_order).contains(&last) {
                        if Coarse(self.0).all_positive(schur, last, rest) {
                            continue;
                        }
                        *coarse_order = last - 1;
                    }
                    if !self.scan(schur, last, last, rest, coarse_order) {
                        return false;
                    }
                }
                self.all(positive)
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use matrix_kit::engine::linalg::{determinant, submatrix};
    use matrix_kit::engine::num::Random;
    use matrix_kit::engine::verified::Interval;
    use matrix_kit::engine::verified::containment::{ORDER, assert_encloses, claim};
    use matrix_kit::{Control, Exact, Rational};
    use ndarray::Array2;

    use super::*;
    use principal_minors::engine::order::members;

    /// Without balancing, which would keep the filter from the ends of the range.
    fn enclose(a: &Array2<Rational>) -> Balls {
        Balls::similar(&Integers::start(a).unwrap().1, &vec![0; a.nrows()])
    }

    /// Dominant diagonals, under a similarity that takes the entries to the ends of the range.
    fn p_matrix(n: usize, spread: i64, random: &mut Random) -> Array2<Rational> {
        let scales: Vec<i64> = (0..n).map(|_| random.between(-spread, spread)).collect();
        Array2::from_shape_fn((n, n), |(i, j)| {
            let x = random.between(-99, 99) + if i == j { 100 * n as i64 } else { 0 };
            (Rational::from(x) / Rational::from(7)).times_power_of_two(scales[i] - scales[j])
        })
    }

    fn assert_passes_the_containment_test<S: Simd>(simd: S) {
        assert_encloses(1.0, &|a| {
            let ball = |x: &Interval| [x.mid, x.radius.max(TINY)].map(|x| simd.splat_f64s(x));
            let (balls, last) = (Vec::from_iter(a.iter().map(ball)), ORDER - 1);
            let (filter, mut schur) = (Filter(simd), vec![Ball::<S>::zeroed(); last * last]);
            let is_proved =
                simd.vectorize(|| filter.all(filter.eliminate(&balls, ORDER, last, &mut schur)));
            let entry = |(i, j): (usize, usize)| {
                let [mid, radius] =
                    schur[i * last + j].map(|lanes| bytemuck::cast_slice::<_, f64>(&[lanes])[0]);
                claim(mid, radius)
            };
            is_proved.then(|| Array2::from_shape_fn((last, last), entry))
        });
    }

    #[test]
    fn every_width_passes_the_containment_test() {
        principal_minors::for_every_width!(simd => assert_passes_the_containment_test(simd));
    }

    #[test]
    fn no_similarity_defeats_the_filter() {
        let mut random = Random::new(4);
        for case in 0..60 {
            let mut a = p_matrix(12, [300, 1000, 5000][case % 3], &mut random);
            let band = [12, 3, 1, 0][case % 4];
            for ((i, j), x) in a.indexed_iter_mut() {
                if i > j + band || j > i + band.max(2) {
                    *x = 0.into();
                }
            }
            let balls = |a: &Array2<Rational>| Balls::enclose(&Integers::start(a).unwrap().1);
            assert!(balls(&a).all_positive(12), "{case}");
            // A zero minor, which a wrong scaling would hide.
            a[[1, 0]] = &a[[0, 0]] * &a[[1, 1]] / &a[[0, 1]];
            assert!(!balls(&a).all_positive(12), "{case}");
        }
    }

    #[test]
    fn each_pivot_is_enclosed_at_every_scale() {
        for seed in 0..300 {
            let mut random = Random::new(seed);
            let (integers, mut node) =
                Integers::start(&p_matrix(6, [0, 200, 700][seed as usize % 3], &mut random))
                    .unwrap();
            let bits: Vec<i64> = (0..6).map(|i| node.entry(i, i).bits() as i64).collect();
            let mut balls = Balls::similar(&node, &[0; 6]);
            for last in (1..6).rev() {
                if !balls.is_positive(last) {
                    assert_ne!(seed % 3, 0);
                    break;
                }
                (balls, node) = (balls.include(last), node.include(&integers, last, last));
                for ((i, j), [mid, radius]) in
                    ndarray::indices((last, last)).into_iter().zip(&balls.entries)
                {
                    let exact =
                        Rational::new(node.entry(i, j).clone(), node.state.pivot.clone()).unwrap();
                    if let Some(radius) = radius.to_exact() {
                        assert!(
                            (exact.times_power_of_two(-bits[i]) - mid.to_exact().unwrap()).abs()
                                <= radius
                        );
                    }
                }
            }
        }
    }

    /// A determinant of zero, or just below, is never taken for positive, at any scale.
    fn assert_rejects_a_singular_pair(simd: impl Simd) {
        let mut random = Random::new(3);
        for case in 0..2000 {
            let [x, b, c] = [(); 3].map(|()| {
                Rational::from(random.between(1, 1 << 40))
                    .times_power_of_two(random.between(-1100, 1100) * (case % 2))
            });
            let y = &b * &c / &x
                * (Rational::from(1) - Rational::from(case % 3).times_power_of_two(-70));
            let (mut a, i, j) = (Array2::<Rational>::eye(9), random.below(4), 4 + random.below(5));
            [a[[i, i]], a[[i, j]], a[[j, i]], a[[j, j]]] = [x, b, c, y];
            assert!(!simd.vectorize(Scan(&enclose(&a), 9)), "{case}");
        }
    }

    #[test]
    fn no_width_passes_a_singular_pair() {
        principal_minors::for_every_width!(simd => assert_rejects_a_singular_pair(simd));
    }

    fn assert_sees_every_minor(simd: impl Simd) {
        let (n, mut random) = (9, Random::new(2));
        let a = p_matrix(n, 20, &mut random);
        assert!(simd.vectorize(Scan(&enclose(&a), n)));
        // The cycle makes the minor of its set zero, and the skew border keeps larger ones positive.
        for set in (1..1 << n).map(members) {
            let mut a = Array2::from_shape_fn((n, n), |(i, j)| Rational::from(i == j));
            for (k, &i) in set.iter().enumerate() {
                a[[i, set[(k + 1) % set.len()]]] -= &Rational::from(1);
            }
            for outside in (0..n).filter(|i| !set.contains(i)) {
                (a[[set[0], outside]], a[[outside, set[0]]]) = (1.into(), (-1).into());
            }
            assert!(
                determinant(&submatrix(&a, &set, &set), &Control::new()).unwrap().sign().is_eq()
            );
            assert!(!simd.vectorize(Scan(&enclose(&a), n)), "{set:?}");
        }
    }

    #[test]
    fn every_width_sees_every_minor() {
        principal_minors::for_every_width!(simd => assert_sees_every_minor(simd));
    }
}
