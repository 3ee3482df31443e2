//! A Dynkin diagram of small rank, grown by one vertex at a time.
//!
//! Inflations at the simple roots, which are reflections, make all edges of the new vertex solid. The
//! graph is then a Dynkin diagram, or a Euclidean one, which gives up a vertex to the radical, or
//! indefinite.
//!
//! Up to rank 9 there are at most 120 roots that are not parallel, so the 121st vertex ends it. A step
//! multiplies the coefficients by less than 2^7, since that bounds the height of a difference of two
//! roots. At most 14 steps keep their result: 9 raise the rank and 5 enlarge the root system. So
//! products fit in 128 bits.

use super::vertex::{Vertex, product};
use crate::Diagram;
use crate::column::Column;
use crate::signs::Signs;

/// A root system of this rank is of type A, B, C or D.
const CLASSICAL_RANK: usize = 9;

const MOST_VERTICES: usize = 121;

/// The inner products of the simple roots and the new vertex.
type Gram = [[i64; CLASSICAL_RANK]; CLASSICAL_RANK];

pub(super) enum Progress {
    Done(Diagram),
    /// So many vertices span an indefinite form.
    Indefinite(usize),
    /// The first vertices span a non-negative form of rank 9.
    Classical,
}

#[derive(Debug, Default)]
pub(super) struct Extension {
    pub(super) inflations: usize,
    /// The length of the vectors, which are in the order of the vertices.
    len: usize,
    simple: Vec<i128>,
    radical: Vec<i128>,
    /// The products of the new vertex with the earlier ones.
    products: Vec<i64>,
    /// The simple roots in the order of the diagram.
    numbering: Vec<usize>,
}

fn set(gram: &mut Gram, i: usize, j: usize, product: i64) {
    (gram[i][j], gram[j][i]) = (product, product);
}

fn cartan(gram: &Gram, i: usize, j: usize) -> i64 {
    2 * gram[i][j] / gram[i][i]
}

/// For the Cartan matrix on `0..=last`, whose proper leading minors are positive: its determinant,
/// and the positive multiple of the last vertex less its projection.
fn complete(gram: &Gram, last: usize) -> (i64, [i64; CLASSICAL_RANK]) {
    let (mut a, mut divisor) = (*gram, 1);
    (0..=last).for_each(|i| (0..=last).for_each(|j| a[i][j] = cartan(gram, i, j)));
    for k in 0..last {
        let pivots = a[k];
        for row in &mut a[k + 1..=last] {
            (k + 1..=last)
                .for_each(|j| row[j] = (row[j] * pivots[k] - row[k] * pivots[j]) / divisor);
        }
        divisor = pivots[k];
    }
    let mut x = [0; CLASSICAL_RANK];
    x[last] = divisor;
    for k in (0..last).rev() {
        x[k] = -(k + 1..=last).map(|j| a[k][j] * x[j]).sum::<i64>() / a[k][k];
    }
    (a[last][last], x)
}

impl Extension {
    pub(super) fn run(&mut self, form: &impl Signs, order: &[Vertex]) -> Progress {
        let (len, mut gram, mut rank) = (order.len().min(MOST_VERTICES), Gram::default(), 0);
        self.len = len;
        self.simple.clear();
        self.radical.clear();
        for (k, &v) in order.iter().enumerate() {
            if rank == CLASSICAL_RANK {
                break;
            }
            self.products.clear();
            self.products.extend(order[..k].iter().map(|&u| product(form, u, v)));
            let dot = |x: &[i128]| {
                x.iter().zip(&self.products).map(|(x, &y)| x * i128::from(y)).sum::<i128>()
            };
            if k == len || self.radical.chunks(len).any(|x| dot(x) != 0) {
                return Progress::Indefinite(k + 1);
            }
            for (i, x) in self.simple.chunks(len).enumerate() {
                set(&mut gram, i, rank, dot(x).clamp(-1 << 20, 1 << 20) as i64);
            }
            gram[rank][rank] = v.norm;
            self.simple.extend((0..len).map(|j| i128::from(j == k)));
            if !self.inflate(&mut gram, rank) {
                return Progress::Indefinite(k + 1);
            }
            match complete(&gram, rank) {
                (1.., _) => rank += 1,
                (0, null) => self.drop_one(&mut gram, &null[..=rank]),
                _ => return Progress::Indefinite(k + 1),
            }
        }
        if rank == CLASSICAL_RANK {
            return Progress::Classical;
        }
        let (diagram, numbering) = Diagram::recognise(rank, |i, j| cartan(&gram, i, j))
            .expect("a positive graph is a Dynkin diagram");
        self.numbering = numbering;
        Progress::Done(diagram)
    }

    /// Reflects the last vector until no edge at it is dotted, unless a pair shows it indefinite.
    fn inflate(&mut self, gram: &mut Gram, last: usize) -> bool {
        let (earlier, new) = self.simple.split_at_mut(last * self.len);
        while (0..last).all(|i| gram[i][last].pow(2) <= gram[i][i] * gram[last][last]) {
            let Some(i) = (0..last).find(|&i| gram[i][last] > 0) else { return true };
            let count = cartan(gram, i, last);
            new.iter_mut()
                .zip(&earlier[i * self.len..])
                .for_each(|(x, y)| *x -= i128::from(count) * y);
            for j in 0..last {
                let product = gram[j][last] - count * gram[i][j];
                set(gram, j, last, product);
            }
            self.inflations += 1;
        }
        false
    }

    /// Replaces a vertex of a Euclidean diagram by its null vector. The vertex has the coefficient 1,
    /// and leaves the largest root system.
    fn drop_one(&mut self, gram: &mut Gram, null: &[i64]) {
        let (len, last) = (self.len, null.len() - 1);
        let least = null.iter().copied().min().unwrap_or(1);
        let roots_left = |&dropped: &usize| {
            let kept = |i: usize| if i == dropped { last } else { i };
            Diagram::recognise(last, |i, j| cartan(gram, kept(i), kept(j)))
                .map(|found| found.0.root_count())
        };
        let mut candidates = (0..=last).filter(|&i| null[i] == least);
        let simply_laced = (0..last).all(|i| gram[i][i] == gram[last][last]);
        let dropped =
            if simply_laced { candidates.next_back() } else { candidates.max_by_key(roots_left) }
                .unwrap_or(last);
        let entry = |j: usize| {
            (0..=last).map(|i| i128::from(null[i] / least) * self.simple[i * len + j]).sum::<i128>()
        };
        self.radical.extend((0..len).map(entry));
        self.simple.copy_within(last * len.., dropped * len);
        self.simple.truncate(last * len);
        gram.swap(dropped, last);
        gram.iter_mut().for_each(|row| row.swap(dropped, last));
    }

    /// The simple roots in the order of the diagram, and then the radical.
    pub(super) fn columns(&self, order: &[Vertex]) -> impl Iterator<Item = Column> {
        let simple = self.numbering.iter().map(|&i| &self.simple[i * self.len..][..self.len]);
        let column =
            |x: &[i128]| order.iter().zip(x).map(|(vertex, &x)| (vertex.index, x.into())).collect();
        simple.chain(self.radical.chunks(self.len)).map(column)
    }
}
