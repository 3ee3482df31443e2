//! A symmetrizable quasi-Cartan matrix, by its edges.

use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Control, Error, Integer, Rational, Result};
use num_traits::Zero;

use crate::form::flip;
use crate::signs::{Signs, symmetrizer};
use crate::source::Source;

#[derive(Clone, Copy, Debug)]
struct Edge {
    to: u32,
    sign: i8,
    is_parallel: bool,
}

#[derive(Debug, Default)]
pub(crate) struct SparseForm {
    starts: Vec<usize>,
    /// Those of each vertex in turn, by their other ends.
    edges: Vec<Edge>,
    wild: Vec<[usize; 2]>,
    norms: Vec<Rational>,
}

impl SparseForm {
    /// Reads a matrix with the help of its transpose, unless it is not integral.
    pub(crate) fn read(
        source: &Source<SparseMatrix>,
        transposed: &SparseMatrix,
        control: &Control,
    ) -> Result<Option<Self>> {
        let mut form = Self { starts: vec![0], ..Self::default() };
        let (mut symmetric, mut fault, mut others, four) =
            (true, None, Vec::new(), Integer::from(4));
        for i in 0..source.n() {
            control.check()?;
            others.splice(
                ..,
                source.a.successors(i).chain(transposed.successors(i)).filter(|&j| j != i),
            );
            others.sort_unstable();
            others.dedup();
            for &j in &others {
                let Some([x, y]) = source.pair(i, j)? else { return Ok(None) };
                symmetric &= x == y;
                fault = fault
                    .or((x.sign() != y.sign())
                        .then_some(Error::NotSymmetrizable { row: i, col: j }));
                let size = (&x * y).cmp(&four);
                if size.is_gt() && i < j && form.wild.last().is_none_or(|last| last[0] != i) {
                    form.wild.push([i, j]);
                }
                if !x.is_zero() {
                    form.edges.push(Edge {
                        to: j as u32,
                        sign: x.sign() as i8,
                        is_parallel: size.is_eq(),
                    });
                }
            }
            form.starts.push(form.edges.len());
        }
        fault.map_or(Ok(()), Err)?;
        if !symmetric {
            form.norms = symmetrizer(&form, source, control)?;
        }
        Ok(Some(form))
    }

    fn edges_of(&self, v: usize) -> &[Edge] {
        &self.edges[self.starts[v]..self.starts[v + 1]]
    }

    fn edge(&self, i: usize, j: usize) -> Option<Edge> {
        let own = self.edges_of(i);
        own.binary_search_by_key(&(j as u32), |edge| edge.to).ok().map(|k| own[k])
    }
}

impl Signs for SparseForm {
    fn n(&self) -> usize {
        self.starts.len() - 1
    }

    fn sign(&self, i: usize, j: usize) -> i8 {
        self.edge(i, j).map_or(0, |edge| edge.sign)
    }

    fn joined_to(&self, v: usize) -> impl Iterator<Item = usize> {
        self.edges_of(v).iter().map(|edge| edge.to as usize)
    }

    fn parallel_to(&self, v: usize) -> impl Iterator<Item = usize> {
        self.edges_of(v).iter().filter(|edge| edge.is_parallel).map(|edge| edge.to as usize)
    }

    fn wild(&self) -> &[[usize; 2]] {
        &self.wild
    }

    fn norms(&self) -> &[Rational] {
        &self.norms
    }

    fn telling_apart(&self, u: usize, v: usize) -> Option<usize> {
        let seen_from = |end: usize, factor: i8, w: usize| {
            self.edge(end, w).map(|edge| (factor * edge.sign, edge.is_parallel))
        };
        let (sign, others) = (self.sign(v, u), self.joined_to(u).chain(self.joined_to(v)));
        others.filter(|&w| w != u && w != v && seen_from(u, sign, w) != seen_from(v, 1, w)).min()
    }

    fn take_neighbours(&self, v: usize, unseen: &mut [u64], taken: &mut Vec<usize>) {
        for w in self.joined_to(v) {
            if unseen[w / 64] >> (w % 64) & 1 == 1 {
                flip(unseen, w);
                taken.push(w);
            }
        }
    }
}
