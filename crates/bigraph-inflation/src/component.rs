//! One component of a form, with the evidence for its type.

use crate::column::Column;
use crate::decide::Frame;
use crate::{Diagram, Inflation};

/// A connected component of a form.
#[derive(Clone, Debug)]
pub struct Component {
    pub(crate) vertices: Vec<usize>,
    pub(crate) diagram: Option<Diagram>,
    /// There is none if it is indefinite.
    pub(crate) frame: Option<Frame>,
}

impl Component {
    /// Its vertices, in order.
    pub fn vertices(&self) -> &[usize] {
        &self.vertices
    }

    /// Its Dynkin diagram, unless it is indefinite or the matrix is [general](crate::Kind::General).
    pub fn diagram(&self) -> Option<Diagram> {
        self.diagram
    }

    /// The rank of its radical, unless it is indefinite.
    pub fn corank(&self) -> Option<usize> {
        match (self.diagram, self.frame.as_ref()?) {
            (None, Frame::Listed(radical)) => Some(radical.len()),
            (diagram, _) => Some(self.vertices.len() - diagram?.rank),
        }
    }

    pub(crate) fn simple_roots(&self) -> Vec<Column> {
        match &self.frame {
            None => Vec::new(),
            Some(Frame::Embedded(lattice, _)) => lattice.simple_roots().collect(),
            Some(Frame::Listed(columns)) => {
                columns[..self.diagram.map_or(0, Diagram::rank)].to_vec()
            }
            Some(Frame::Inflated(steps, order)) => self.replay(steps, order),
        }
    }

    pub(crate) fn radical(&self) -> Box<dyn Iterator<Item = Column> + '_> {
        match &self.frame {
            Some(Frame::Embedded(lattice, more)) => {
                Box::new(lattice.radical().chain(more.iter().cloned()))
            }
            Some(Frame::Listed(columns)) => {
                Box::new(columns[self.diagram.map_or(0, Diagram::rank)..].iter().cloned())
            }
            None | Some(Frame::Inflated(..)) => Box::new(std::iter::empty()),
        }
    }

    /// Each vector on the way is a root of a positive unit form, so no coefficient passes 6.
    fn replay(&self, steps: &[Inflation], order: &[usize]) -> Vec<Column> {
        let mut basis = ndarray::Array2::<i8>::eye(self.vertices.len());
        for &step in steps {
            match step {
                Inflation::Vertex(a) => basis.row_mut(a).mapv_inplace(|x| -x),
                Inflation::Pair(a, b) => {
                    let (from, mut to) =
                        basis.multi_slice_mut((ndarray::s![a, ..], ndarray::s![b, ..]));
                    to -= &from;
                }
            }
        }
        let column = |&k: &usize| {
            let terms = self.vertices.iter().zip(basis.row(k)).filter(|term| *term.1 != 0);
            terms.map(|(&v, &x)| (v, x.into())).collect()
        };
        order.iter().map(column).collect()
    }
}
