//! The tree of minors, in which a child has one more row and one more column at the end, and what each
//! subtree needs.

use matrix_kit::{Control, Result};

use crate::table::{Entry, Table};

/// A bound on a polynomial: on its degree, and on the bits of the sum of its absolute coefficients.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bound {
    pub(super) degree: u64,
    pub(super) bits: u64,
}

impl Bound {
    /// That of a product.
    pub(super) fn times(self, other: Self) -> Self {
        Self { degree: self.degree + other.degree, bits: self.bits + other.bits }
    }

    fn max(self, other: Self) -> Self {
        Self { degree: self.degree.max(other.degree), bits: self.bits.max(other.bits) }
    }
}

/// A minor, by its last entry.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub(super) row: usize,
    pub(super) col: usize,
    pub(super) order: usize,
    /// Whether it is a principal minor of a symmetric matrix.
    is_principal: bool,
}

/// What lies below a node.
#[derive(Clone, Copy, Default)]
pub(super) struct Below {
    /// The number of minors, or the greatest `u128`.
    pub(super) count: u128,
    /// The most that they add to its bound.
    pub(super) bound: Bound,
    /// The most that they add to its order.
    pub(super) depth: usize,
    /// They use no row and no column from these on.
    pub(super) row_end: usize,
    pub(super) col_end: usize,
}

pub(super) struct Tree {
    /// For each entry, its bound, unless the minors with it on their diagonal are zero.
    bounds: Vec<Vec<Option<Bound>>>,
    limit: usize,
    is_on_first_rows: bool,
    is_symmetric: bool,
    /// For each order below the limit, each row and each column. One more column is for principal minors.
    below: Vec<Vec<Vec<Below>>>,
    pub(super) whole: Below,
}

impl Tree {
    pub(super) fn new(
        table: &Table,
        limit: usize,
        bound: impl Fn(&Entry) -> Option<Bound>,
        control: &Control,
    ) -> Result<Self> {
        let mut bounds =
            Vec::from_iter(table.rows.iter().map(|row| Vec::from_iter(row.iter().map(&bound))));
        if limit == 2 {
            // Nothing is known yet about which term of a determinant is the greatest.
            let greatest = bounds
                .iter()
                .flatten()
                .flatten()
                .fold(Bound::default(), |most, &own| most.max(own));
            bounds.iter_mut().for_each(|row| row.fill(Some(greatest)));
        }
        let &Table { is_on_first_rows, is_symmetric, .. } = table;
        let layers = if is_on_first_rows { 1 } else { limit };
        control.afford(
            "the tree of minors",
            2 * layers as u128 * (table.entries().count() * size_of::<Below>()) as u128,
        )?;
        let mut tree = Self {
            bounds,
            limit,
            is_on_first_rows,
            is_symmetric,
            below: vec![Vec::new(); limit],
            whole: Below::default(),
        };
        for order in (1..limit).rev() {
            let mut layer = vec![Vec::new(); table.rows.len()];
            for row in order - 1..if is_on_first_rows { order } else { layer.len() } {
                control.check()?;
                let general = (0..table.rows[row].len()).map(|col| Node {
                    row,
                    col,
                    order,
                    is_principal: false,
                });
                let principal =
                    is_symmetric.then_some(Node { row, col: row, order, is_principal: true });
                layer[row] = general.chain(principal).map(|node| tree.gather(Some(node))).collect();
            }
            tree.below[order] = layer;
        }
        tree.whole = tree.gather(None);
        Ok(tree)
    }

    fn gather(&self, parent: Option<Node>) -> Below {
        self.children(parent).fold(Below::default(), |sum, child| {
            let own = self.below(child);
            Below {
                count: sum.count.saturating_add(own.count).saturating_add(1),
                bound: sum.bound.max(own.bound.times(self.factor(child))),
                depth: sum.depth.max(own.depth + 1),
                row_end: sum.row_end.max(own.row_end).max(child.row + 1),
                col_end: sum.col_end.max(own.col_end).max(child.col + 1),
            }
        })
    }

    pub(super) fn below(&self, node: Node) -> Below {
        let Some(layer) = self.below.get(node.order) else { return Below::default() };
        let row = &layer[node.row];
        row[if node.is_principal { row.len() - 1 } else { node.col }]
    }

    /// What a node adds to the bound of its parent: its last entry, and k times as many terms.
    pub(super) fn factor(&self, node: Node) -> Bound {
        let entry = self.bounds[node.row][node.col].expect("a node ends in a nonzero entry");
        Bound { bits: entry.bits + u64::from(node.order.next_power_of_two().ilog2()), ..entry }
    }

    /// One for every entry and every minor.
    pub(super) fn bound(&self) -> Bound {
        self.bounds.iter().flatten().flatten().fold(self.whole.bound, |most, &own| most.max(own))
    }

    pub(super) fn is_zero(&self, row: usize, col: usize) -> bool {
        self.bounds[row].get(col).is_none_or(Option::is_none)
    }

    /// In the order of rows, and then of columns. It leaves out those that are zero, that are products
    /// of smaller minors, or that are mirror images.
    pub(super) fn children(&self, parent: Option<Node>) -> impl Iterator<Item = Node> {
        let (first_row, first_col, order) =
            parent.map_or((0, 0, 1), |node| (node.row + 1, node.col + 1, node.order + 1));
        let is_principal = parent.map_or(self.is_symmetric, |node| node.is_principal);
        let is_leaf =
            order > self.limit || parent.is_some_and(|node| self.is_zero(node.row, node.col));
        let rows = if is_leaf {
            0
        } else if self.is_on_first_rows {
            1
        } else {
            usize::MAX
        };
        let linked_rows = (first_row..self.bounds.len())
            .take(rows)
            .filter(move |&row| parent.is_none_or(|node| !self.is_zero(row, node.col)));
        linked_rows.flat_map(move |row| {
            let cols = if is_principal { row } else { first_col }..self.bounds[row].len();
            cols.filter(move |&col| {
                !self.is_zero(row, col) && parent.is_none_or(|node| !self.is_zero(node.row, col))
            })
            .map(move |col| Node {
                row,
                col,
                order,
                is_principal: is_principal && row == col,
            })
        })
    }
}
