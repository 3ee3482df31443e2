//! Fraction-free elimination on values. The block of a minor holds the minors that border it with one
//! later row and one later column.

use bytemuck::Zeroable;
use matrix_kit::engine::num::lanes::{vector, vectorized};
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Result};
use pulp::Simd;

use super::tables::{Size, Tables};
use super::tree::{Below, Node};
use super::{Plan, degree};

/// The values of one polynomial: for each group of primes, those at the first points.
#[derive(Clone, Copy)]
pub(super) struct Values<'a, S: Simd> {
    data: &'a [S::f64s],
    points: usize,
}

impl<'a, S: Simd> Values<'a, S> {
    #[inline(always)]
    pub(super) fn group(self, number: usize) -> &'a [S::f64s] {
        &self.data[number * self.points..][..self.points]
    }

    /// Whether a polynomial of this size is zero.
    pub(super) fn is_zero(self, tables: &Tables<S>, size: Size) -> bool {
        let mut groups = tables.groups[..size.groups::<S>()].iter().enumerate();
        groups.all(|(number, group)| {
            self.group(number)[..size.points].iter().all(|&x| group.modulus.is_zero(x))
        })
    }
}

pub(super) struct Block<S: Simd> {
    first_row: usize,
    first_col: usize,
    /// The number of the first entry of each row.
    starts: Vec<usize>,
    points: usize,
    groups: usize,
    /// The entries, and then the inverse of the minor that they border. It never shrinks.
    data: Vec<S::f64s>,
    /// Two lists of values for the work.
    spare: Vec<S::f64s>,
}

impl<S: Simd> Default for Block<S> {
    fn default() -> Self {
        Self {
            first_row: 0,
            first_col: 0,
            starts: Vec::new(),
            points: 0,
            groups: 0,
            data: Vec::new(),
            spare: Vec::new(),
        }
    }
}

impl<S: Simd> Block<S> {
    /// Makes room for rows of these lengths.
    fn lay_out(
        &mut self,
        lengths: impl Iterator<Item = usize>,
        size: Size,
        control: &Control,
    ) -> Result<()> {
        self.starts.clear();
        self.starts.push(0);
        lengths.for_each(|len| self.starts.push(self.starts[self.starts.len() - 1] + len));
        (self.points, self.groups) = (size.points, size.groups::<S>());
        let len = (self.len() + 1) * self.groups * self.points;
        if self.data.len() < len {
            control.afford("the values of the minors", (len * size_of::<S::f64s>()) as u128)?;
            self.data = bytemuck::zeroed_vec(len);
        }
        self.spare.resize(self.spare.len().max(2 * self.points), Zeroable::zeroed());
        Ok(())
    }

    fn len(&self) -> usize {
        self.starts[self.starts.len() - 1]
    }

    #[inline(always)]
    fn values(&self, number: usize) -> Values<'_, S> {
        Values { data: &self.data[number * self.groups * self.points..], points: self.points }
    }

    #[inline(always)]
    pub(super) fn entry(&self, row: usize, col: usize) -> Values<'_, S> {
        self.values(self.starts[row - self.first_row] + col - self.first_col)
    }

    /// The entries of the matrix, which border the empty minor.
    pub(super) fn root(plan: &Plan, tables: &Tables<S>, control: &Control) -> Result<Self> {
        let mut block = Self::default();
        block.lay_out(plan.table.rows.iter().map(Vec::len), plan.size, control)?;
        let (entries, points) = (Vec::from_iter(plan.table.entries()), block.points);
        let (own, inverse) = block.data.split_at_mut(entries.len() * block.groups * points);
        inverse.fill(vector::<S>(|_| 1.0));
        own.par_chunks_mut(block.groups * points).zip(entries).shared().try_for_each(
            |(values, entry)| {
                let terms = Vec::from_iter(entry.iter().map(|term| {
                    (degree(&term.exponents, &plan.strides) as usize, &term.coefficient)
                }));
                values.chunks_mut(points).zip(&tables.groups).try_for_each(|(values, group)| {
                    group.evaluate(&terms, values);
                    control.check()
                })
            },
        )?;
        Ok(block)
    }

    /// Becomes the block of a node, from that of its parent. It is false if the node's minor has to be
    /// inverted, and vanishes at a point.
    pub(super) fn eliminate(
        &mut self,
        parent: &Self,
        node: Node,
        size: Size,
        (plan, tables): (&Plan, &Tables<S>),
        control: &Control,
    ) -> Result<bool> {
        let Below { row_end, col_end, depth, .. } = plan.tree.below(node);
        (self.first_row, self.first_col) = (node.row + 1, node.col + 1);
        let cols = |row: usize| node.col + 1..col_end.min(plan.table.rows[row].len());
        self.lay_out((node.row + 1..row_end).map(|row| cols(row).len()), size, control)?;
        let (points, stride, len) = (self.points, self.groups * self.points, self.len());
        let (pivot_factor, row_factor) = self.spare[..2 * points].split_at_mut(points);

        for (number, group) in tables.groups[..self.groups].iter().enumerate() {
            let m = group.modulus;
            let values = |row: usize, col: usize| &parent.entry(row, col).group(number)[..points];
            let (pivot, divisor) =
                (values(node.row, node.col), parent.values(parent.len()).group(number));
            let is_lucky = vectorized(
                m.simd,
                #[inline(always)]
                || {
                    for ((factor, &x), &inverse) in pivot_factor.iter_mut().zip(pivot).zip(divisor)
                    {
                        *factor = m.mul(x, inverse);
                    }
                    let mut place = number * points;
                    for row in node.row + 1..row_end {
                        for ((factor, &x), &inverse) in
                            row_factor.iter_mut().zip(values(row, node.col)).zip(divisor)
                        {
                            *factor = m.mul(x, inverse);
                        }
                        for col in cols(row) {
                            let results = &mut self.data[place..][..points];
                            place += stride;
                            if plan.tree.is_zero(row, col) {
                                results.fill(Zeroable::zeroed());
                                continue;
                            }
                            // Sylvester's identity.
                            let (own, above) = (values(row, col), values(node.row, col));
                            for k in 0..points {
                                results[k] = m.sub(
                                    m.mul(pivot_factor[k], own[k]),
                                    m.mul(row_factor[k], above[k]),
                                );
                            }
                        }
                    }
                    depth < 2 || {
                        let inverse = &mut self.data[len * stride + number * points..][..points];
                        inverse.copy_from_slice(pivot);
                        m.invert(inverse, row_factor)
                    }
                },
            );
            if !is_lucky {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
