//! A matrix in its Frobenius normal form, with what is known about its classes.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use markov_gth::engine::Plan;
use matrix_kit::engine::sparse::Side;
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Control, Result};

use crate::classes::Classes;
use crate::pair_store::Pairs;

#[derive(Debug)]
pub(crate) struct NormalForm {
    pub(crate) p: Arc<SparseMatrix>,
    pub(crate) classes: Classes,
    pub(crate) basic: Vec<bool>,
    /// The side whose lines all have the root as their sum, if there is one.
    pub(crate) sums: Option<Side>,
    pub(crate) pairs: Pairs,
    plans: Mutex<HashMap<usize, Arc<Plan>>>,
    generator: OnceLock<SparseMatrix>,
    leaks: OnceLock<Vec<f64>>,
    transposed: OnceLock<Box<Self>>,
}

impl NormalForm {
    pub(crate) fn new(
        p: SparseMatrix,
        classes: Classes,
        basic: Vec<bool>,
        sums: Option<Side>,
    ) -> Self {
        Self {
            p: Arc::new(p),
            classes,
            basic,
            sums,
            pairs: Pairs::default(),
            plans: Mutex::default(),
            generator: OnceLock::new(),
            leaks: OnceLock::new(),
            transposed: OnceLock::new(),
        }
    }

    /// The form of the transpose, in which the same classes are basic.
    pub(crate) fn transposed(&self) -> &Self {
        self.transposed.get_or_init(|| {
            let p = self.p.transposed();
            let classes = Classes::new(&p);
            let is_basic =
                |class| self.basic[self.classes.class_of(classes.members(class)[0] as usize)];
            let basic = (0..classes.len()).map(is_basic).collect();
            Box::new(Self::new(p, classes, basic, self.sums.map(Side::other)))
        })
    }

    /// The diagonal block of a class.
    pub(crate) fn block(&self, class: usize) -> Cow<'_, SparseMatrix> {
        self.classes.block(&self.p, class)
    }

    /// The plan for the block of a class, or with equal column sums for its transpose. That of a
    /// large class is kept.
    pub(crate) fn plan(
        &self,
        class: usize,
        block: &SparseMatrix,
        control: &Control,
    ) -> Result<Arc<Plan>> {
        let plans = || self.plans.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(plan) = plans().get(&class) {
            return Ok(Arc::clone(plan));
        }
        let plan = Arc::new(Plan::new(block, self.sums == Some(Side::Columns), control)?);
        if block.n() > 1000 {
            plans().insert(class, Arc::clone(&plan));
        }
        Ok(plan)
    }

    /// The matrix that vectors in floating point are those of. With equal sums, it takes its
    /// diagonal from the other entries, so that its root is exactly zero.
    pub(crate) fn working_matrix(&self) -> &SparseMatrix {
        match self.sums {
            Some(side) => self.generator.get_or_init(|| self.p.generator(side)),
            None => &self.p,
        }
    }

    pub(crate) fn working_block(&self, class: usize) -> Cow<'_, SparseMatrix> {
        self.classes.block(self.working_matrix(), class)
    }

    /// With equal sums: for each vertex, the sum of the entries of its line outside its class.
    pub(crate) fn leaks(&self) -> &[f64] {
        let class_of = |vertex: usize| self.classes.class_of(vertex);
        let side = self.sums.unwrap_or(Side::Rows);
        self.leaks.get_or_init(|| self.p.sums(side, |i, j| class_of(i) != class_of(j)))
    }
}
