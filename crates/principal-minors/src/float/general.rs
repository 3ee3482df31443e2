//! Doubles with an exponent of their own, for the general walk.

use matrix_kit::Control;
use matrix_kit::engine::num::binary_exponent;

use super::kernel::Fill;
use super::lanes::Number;
use super::scaling::Balanced;
use crate::Table;
use crate::walk::{Arithmetic, Node};

/// An entry below this, 2^-900 of its row at the start, is never a pivot.
const FLOOR: f64 = f64::from_bits((1023 - 900) << 52);

/// The walk asks this much more of a pivot than the kernel does. Its pivots come in pairs on skew
/// matrices, where their growth multiplies.
const STRICTER: f64 = 8.0;

/// From this order on, a node goes to the kernel.
const KERNEL_ORDER: usize = 5;

/// A product of pivots, real or complex, as `mantissa * 2^exponent`. The kernel shifts whole tables by
/// such an exponent, so it stays apart.
#[derive(Clone, Copy)]
pub(super) struct Product<T> {
    pub(super) mantissa: T,
    pub(super) exponent: i64,
}

impl<T: Number> Product<T> {
    #[inline]
    pub(super) fn rounded(self) -> T {
        self.mantissa.shifted(self.exponent)
    }
}

/// Elimination on rows that are scaled to size 1.
pub(super) struct Floats<T> {
    exponents: Vec<i64>,
    threshold: f64,
    /// Whether the kernel, which has no exponents of its own, may be used.
    kernel: bool,
    number: std::marker::PhantomData<T>,
}

impl<T: Number> Floats<T> {
    pub(super) fn start(a: &Balanced<T>, kernel: bool) -> (Self, Node<Self>) {
        let exponents: Vec<i64> = (0..a.n).map(|i| a.row_exponent(i).unwrap_or(0)).collect();
        let places = ndarray::indices((a.n, a.n)).into_iter();
        let entries = places.map(|(i, j)| a.entry(i, j).shifted(-exponents[i])).collect();
        let root = Node::root(a.n, entries, Product { mantissa: T::one(), exponent: 0 });
        let (threshold, kernel) = (a.threshold, kernel && a.is_moderate());
        (Self { exponents, threshold, kernel, number: std::marker::PhantomData }, root)
    }
}

impl<T: Number> Arithmetic for Floats<T> {
    type Entry = T;
    type State = Product<T>;
    type Value = Product<T>;

    fn enter(&self, state: &Product<T>, index: usize) -> Product<T> {
        Product { exponent: state.exponent + self.exponents[index], ..*state }
    }

    fn choose<'a>(&self, row: impl Iterator<Item = &'a T>, from: usize) -> Option<usize> {
        let (mut largest, mut best) = (0f64, (FLOOR, None));
        for (j, size) in row.map(|x| x.magnitude()).enumerate() {
            largest = largest.max(size);
            if j >= from && size > best.0 {
                best = (size, Some(j));
            }
        }
        best.1.filter(|_| best.0 >= STRICTER * self.threshold * largest)
    }

    fn factor(&self, &below: &T, pivot: &T) -> T {
        below * pivot.inverse()
    }

    fn update(&self, _: &Product<T>, [&x, &factor, &beside, _]: [&T; 4]) -> T {
        x - factor * beside
    }

    fn cross(&self, _: &Product<T>, [&a, &b, &c, &d]: [&T; 4]) -> T {
        a * d - b * c
    }

    fn advance(&self, state: Product<T>, &pivot: &T, negate: bool) -> Product<T> {
        let product = state.mantissa * if negate { -pivot } else { pivot };
        let exponent = binary_exponent(product.magnitude());
        Product { mantissa: product.shifted(-exponent), exponent: state.exponent + exponent }
    }

    fn value(&self, state: Option<&Product<T>>) -> Product<T> {
        state.copied().unwrap_or(Product { mantissa: T::zero(), exponent: 0 })
    }

    fn block(&self, node: &Node<Self>, n: usize, mut push: impl FnMut(Product<T>)) -> bool {
        if !self.kernel || n < KERNEL_ORDER {
            return false;
        }
        let entry = |i, j| node.entry(i, j).shifted(self.exponents[i]);
        let (mut table, scale, threshold) =
            (Table::default(), node.state.rounded(), self.threshold);
        let filled = T::dispatch(Fill {
            n,
            entry,
            scale,
            threshold,
            table: &mut table,
            control: &Control::new(),
        });
        let is_filled = filled.unwrap_or(false);
        if is_filled {
            table.values().iter().for_each(|&mantissa| push(Product { mantissa, exponent: 0 }));
        }
        is_filled
    }
}
