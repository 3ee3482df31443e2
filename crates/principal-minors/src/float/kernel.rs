//! A full table in vector lanes.
//!
//! The first few indices are eliminated at the start, with each subset of them in its own lane. The
//! others are eliminated from the last down, so every vector of results is a run of the table.
//!
//! A pivot that is small beside its row is lifted by some s. That adds s times the minors without
//! its index to those with it, which is then subtracted (Griffin and Tsatsomeros, Section 3.2.4).
//!
//! Small pivots in a row make the entries grow, as in a sparse matrix with zeros on its diagonal. So the
//! growth is watched, and a table with too much of it is refused.

use bytemuck::{Zeroable, cast_slice, cast_slice_mut};
use matrix_kit::engine::memory::in_huge_pages;
use matrix_kit::{Control, Result};
use num_traits::{One, Zero};

use super::lanes::{Job, Lanes, Number, Single};
use crate::Table;
use crate::inlined;
use crate::walk::Meter;

/// The least size that a row is taken to have: 2^-600. Rows start out above 2^-300.
const FLOOR: f64 = f64::from_bits((1023 - 600) << 52);

/// A table of at most 2 to this power of minors is filled by one thread.
pub(super) const GRAIN_BITS: usize = 15;

/// The order up to which a node is unrolled.
const LEAF: usize = 4;

/// The errors are about as many roundings of the product of the norms of the rows as the [`Growth`].
const MOST_GROWTH: f64 = 1024.0;

/// No memory holds a larger table.
const MOST_ORDER: usize = 48;

/// For each index, the reciprocal of the norm of its row in the matrix.
type Weights = [f64; MOST_ORDER];

/// The largest product of a minor and the square of an entry of its Schur complement, with each row of the
/// matrix scaled to the norm 1. A row is looked at when its turn comes, since one large row cancels nothing.
pub(super) type Growth<V> = V;

/// What the elimination of an index met.
#[derive(Clone, Copy)]
pub(super) struct Step<V> {
    pivot: V,
    /// By how much it was lifted.
    pub(super) shift: V,
    /// The largest size of the others in its row.
    size: V,
}

/// The minor that the minors of a Schur complement are multiplied by.
#[derive(Clone, Copy)]
pub(super) struct Scale<V> {
    pub(super) value: V,
    /// The same with each row of the matrix scaled to the norm 1.
    pub(super) relative: V,
}

/// The job of filling `table` with `scale` times the minors of an n x n matrix. It says whether they are accurate.
pub(super) struct Fill<'a, T, F> {
    pub(super) n: usize,
    pub(super) entry: F,
    pub(super) scale: T,
    pub(super) threshold: f64,
    pub(super) table: &'a mut Table<T>,
    pub(super) control: &'a Control,
}

/// The room for a matrix of this order and one Schur complement of each smaller order.
pub(super) fn room(order: usize) -> usize {
    (1..=order).map(|k| k * k).sum()
}

/// The part of a buffer from its first cache line on. That is 8 numbers shorter at most.
pub(super) fn first_line<T>(buffer: &[T]) -> usize {
    buffer.as_ptr().addr().wrapping_neg() % 64 / size_of::<T>()
}

impl<T: Number, F: Fn(usize, usize) -> T> Job<T> for Fill<'_, T, F> {
    type Output = Result<bool>;

    fn run<L: Lanes<Number = T>>(self, lanes: L) -> Result<bool> {
        let Self { n, threshold, control, .. } = self;
        if n < L::BITS {
            return self.run(Single::new());
        }
        let (len, table) = ((1 << n) + (room(n) << L::BITS), self.table);
        if table.buffer.len() < len + 8 {
            table.buffer = Vec::new();
            table.buffer = in_huge_pages(bytemuck::zeroed_vec(len + 8));
        }
        // The table has the minor of the empty set before it, and the scratch space after it.
        let offset = first_line(&table.buffer);
        (table.n, table.max_order, table.start) = (n, n, offset + 1);
        let vectors: &mut [L::Vector] = cast_slice_mut(&mut table.buffer[offset..][..len]);
        let (out, scratch) = vectors.split_at_mut(1 << (n - L::BITS));

        let kernel = Kernel { lanes, threshold };
        let (order, mut shifts) = (n - L::BITS, [L::Vector::zeroed(); 3]);
        let (a, scratch, scale, weights) = lanes.enabled(
            #[inline(always)]
            || kernel.spread_over_lanes(n, &self.entry, self.scale, scratch, &mut shifts),
        );
        let lifts = Some(&shifts).filter(|shifts| shifts.iter().any(|&x| kernel.is_lift(x)));
        let growth = if n <= GRAIN_BITS {
            let growth = kernel.fill(a, &weights[..order], scale, out, scratch);
            lifts.inspect(|shifts| kernel.correct_lanes(out, shifts));
            growth
        } else {
            let mut blocks = Vec::from_iter(out.chunks_mut(1 << (GRAIN_BITS - L::BITS)));
            let meter = Meter::new(control, 1 << n);
            kernel.fill_in_parallel(a, &weights[..order], scale, &mut blocks, lifts, &meter)?
        };
        Ok(cast_slice::<_, T>(&[growth]).iter().all(|x| x.magnitude() <= MOST_GROWTH))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Kernel<L> {
    pub(super) lanes: L,
    threshold: f64,
}

impl<L: Lanes<Vector = V>, V: bytemuck::Pod + Send + Sync> Kernel<L> {
    inlined! {
        /// Eliminates index `last` from the part of `a` up to it, in the lanes where `mask` is one.
        pub(super) fn eliminate(self, a: &[V], stride: usize, last: usize, mask: Option<V>, schur: &mut [V]) -> Step<V> {
            let l = self.lanes;
            let (row, given) = (&a[last * stride..][..last], a[last * stride + last]);
            let mut size = l.splat(FLOOR.into());
            for &x in row {
                size = l.larger(size, x);
            }
            let pivot = l.lifted(given, size, self.threshold);
            let inverse = match mask {
                Some(mask) => l.mul(mask, l.inverse(pivot)),
                None => l.inverse(pivot),
            };
            for i in 0..last {
                let (ours, out) = (&a[i * stride..][..last + 1], &mut schur[i * last..][..last]);
                let factor = l.mul(ours[last], inverse);
                for j in 0..last {
                    out[j] = l.sub_mul(ours[j], factor, row[j]);
                }
            }
            Step { pivot, shift: l.sub_mul(pivot, given, l.splat(One::one())), size }
        }

        /// The matrix, the rest of the scratch space, the scale and the weights, after the first indices.
        fn spread_over_lanes<'a>(
            self,
            n: usize,
            entry: &impl Fn(usize, usize) -> L::Number,
            scale: L::Number,
            scratch: &'a mut [V],
            shifts: &mut [V; 3],
        ) -> (&'a [V], &'a mut [V], Scale<V>, Weights) {
            let (l, (mut a, mut scratch)) = (self.lanes, scratch.split_at_mut(n * n));
            let index = |k: usize| if k + L::BITS < n { k + L::BITS } else { n - 1 - k };
            let mut weights = [0.0; MOST_ORDER];
            for i in 0..n {
                let mut square = FLOOR;
                for j in 0..n {
                    let x = entry(index(i), index(j));
                    (a[i * n + j], square) = (l.splat(x), square + x.complex().norm_sqr());
                }
                weights[i] = square.sqrt().recip();
            }
            let mut scale = Scale { value: l.splat(scale), relative: l.splat(One::one()) };
            for (bit, shift) in shifts.iter_mut().enumerate().take(L::BITS) {
                let mut mask = [V::zeroed()];
                for (lane, x) in cast_slice_mut(&mut mask).iter_mut().enumerate() {
                    *x = if lane >> bit & 1 == 1 { L::Number::one() } else { Zero::zero() };
                }
                let ([mask], last, schur) = (mask, n - 1 - bit, std::mem::take(&mut scratch));
                let Step { pivot, shift: lift, .. } = self.eliminate(a, last + 1, last, Some(mask), schur);
                (a, scratch) = schur.split_at_mut(last * last);
                // In the other lanes the scale is multiplied by 1.
                let one = l.splat(One::one());
                let (others, minus_mask) = (l.sub_mul(one, one, mask), l.sub_mul(V::zeroed(), one, mask));
                let weighted = l.mul(pivot, l.splat(weights[last].into()));
                scale.value = l.mul(scale.value, l.sub_mul(others, minus_mask, pivot));
                scale.relative = l.mul(scale.relative, l.sub_mul(others, minus_mask, weighted));
                *shift = l.mul(mask, lift);
            }
            (a, scratch, scale, weights)
        }

        fn watch(self, scale: Scale<V>, size: V, weight: f64, growth: &mut Growth<V>) {
            let l = self.lanes;
            let size = l.mul(size, l.splat(weight.into()));
            *growth = l.larger(*growth, l.mul(scale.relative, l.mul(size, size)));
        }

        /// The scale with one more pivot, from a row of this weight.
        pub(super) fn after(self, scale: Scale<V>, step: Step<V>, weight: f64, growth: &mut Growth<V>) -> Scale<V> {
            let l = self.lanes;
            self.watch(scale, step.size, weight, growth);
            let relative = l.mul(scale.relative, l.mul(step.pivot, l.splat(weight.into())));
            Scale { value: l.mul(scale.value, step.pivot), relative }
        }

        pub(super) fn correct(self, lower: &[V], upper: &mut [V], shift: V) {
            for k in 0..upper.len().min(lower.len()) {
                upper[k] = self.lanes.sub_mul(upper[k], shift, lower[k]);
            }
        }

        fn order_two(self, a: &[V], stride: usize, scale: V, out: &mut [V]) {
            let l = self.lanes;
            let determinant = l.sub_mul(l.mul(a[0], a[stride + 1]), a[1], a[stride]);
            let minors = [l.mul(scale, a[0]), l.mul(scale, a[stride + 1]), l.mul(scale, determinant)];
            out[0] = scale;
            out[1..4].copy_from_slice(&minors);
        }

        fn order_three(self, a: &[V], stride: usize, weights: &[f64], scale: Scale<V>, out: &mut [V], growth: &mut Growth<V>) {
            let ((lower, upper), mut schur) = (out[..8].split_at_mut(4), [V::zeroed(); 4]);
            let step = self.eliminate(a, stride, 2, None, &mut schur);
            let with = self.after(scale, step, weights[2], growth);
            self.watch(with, schur[2], weights[1], growth);
            self.order_two(a, stride, scale.value, lower);
            self.order_two(&schur, 2, with.value, upper);
            self.correct(lower, upper, step.shift);
        }

        fn order_four(self, a: &[V], stride: usize, weights: &[f64], scale: Scale<V>, out: &mut [V], growth: &mut Growth<V>) {
            let ((lower, upper), mut schur) = (out[..16].split_at_mut(8), [V::zeroed(); 9]);
            let step = self.eliminate(a, stride, 3, None, &mut schur);
            let with = self.after(scale, step, weights[3], growth);
            self.order_three(a, stride, weights, scale, lower, growth);
            self.order_three(&schur, 3, weights, with, upper, growth);
            self.correct(lower, upper, step.shift);
        }
    }

    /// Writes `scale` times the minors of `a`, the empty one first.
    pub(super) fn fill(
        self,
        a: &[V],
        weights: &[f64],
        scale: Scale<V>,
        out: &mut [V],
        scratch: &mut [V],
    ) -> Growth<V> {
        let (l, order) = (self.lanes, weights.len());
        l.enabled(
            #[inline(always)]
            || {
                let (mut growth, value) = (V::zeroed(), scale.value);
                match order {
                    0 => out[0] = value,
                    1 => out.copy_from_slice(&[value, l.mul(value, a[0])]),
                    2 => self.order_two(a, order, value, out),
                    3 => self.order_three(a, order, weights, scale, out, &mut growth),
                    _ => self.order_four(a, order, weights, scale, out, &mut growth),
                }
                for last in LEAF..order {
                    let (lower, upper) = out[..2 << last].split_at_mut(1 << last);
                    let (schur, rest) = scratch.split_at_mut(last * last);
                    let shift = if last == LEAF {
                        let step = self.eliminate(a, order, LEAF, None, schur);
                        let with = self.after(scale, step, weights[LEAF], &mut growth);
                        self.order_four(schur, LEAF, weights, with, upper, &mut growth);
                        step.shift
                    } else {
                        let step = self.eliminate(a, order, last, None, schur);
                        let with = self.after(scale, step, weights[last], &mut growth);
                        growth =
                            l.larger(growth, self.fill(schur, &weights[..last], with, upper, rest));
                        step.shift
                    };
                    if !l.is_zero(shift) {
                        self.correct(lower, upper, shift);
                    }
                }
                growth
            },
        )
    }

    pub(super) fn is_lift(self, shift: V) -> bool {
        !self.lanes.enabled(
            #[inline(always)]
            || self.lanes.is_zero(shift),
        )
    }

    /// Undoes the lifts of [`spread_over_lanes`](Self::spread_over_lanes).
    pub(super) fn correct_lanes(self, out: &mut [V], shifts: &[V; 3]) {
        let l = self.lanes;
        l.enabled(
            #[inline(always)]
            || {
                for x in out {
                    for bit in (0..L::BITS).rev() {
                        *x = l.sub_mul(*x, shifts[bit], l.rotated(*x, 1 << bit));
                    }
                }
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use matrix_kit::engine::num::Random;
    use ndarray::Array2;

    use super::super::lanes::Wide;
    use super::*;

    /// Zeros on the diagonal make every kind of correction run.
    fn assert_exact_on_small_integers(lanes: impl Lanes<Number = f64>) {
        let mut random = Random::new(1);
        for n in (0..11).chain([GRAIN_BITS + 1, GRAIN_BITS + 3]) {
            let a = Array2::from_shape_fn((n, n), |_| random.between(-1, 1) as f64);
            let (mut table, control) = (Table::default(), &Control::new());
            let job = Fill {
                n,
                entry: |i, j| a[[i, j]],
                scale: 1.0,
                threshold: 0.02,
                table: &mut table,
                control,
            };
            job.run(lanes).unwrap();
            let exact = crate::minors(&a).unwrap().map(|x| x.to_string().parse::<f64>().unwrap());
            assert!(table.values().iter().zip(exact.values()).all(|(x, y)| (x - y).abs() < 1e-6));
            assert_eq!(table.values().len(), exact.values().len());
        }
    }

    #[test]
    fn every_width_gives_the_minors() {
        assert_exact_on_small_integers(Single::new());
        crate::for_every_width!(simd => assert_exact_on_small_integers(Wide(simd)));
    }
}
