//! Many small forms.

use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Exact, Result};
use ndarray::{ArrayRef2, ArrayRef3, Axis};

use crate::decide::Decider;
use crate::form::Form;
use crate::source::{Kind, Source};
use crate::{Definiteness, DynkinType, gaussian_test_with};

/// The answer of [`analyse`](crate::analyse) without its evidence.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Classification {
    dynkin_type: Option<DynkinType>,
    corank: Option<usize>,
}

impl Classification {
    /// The sign of the form.
    pub fn definiteness(&self) -> Definiteness {
        Definiteness::of_corank(self.corank)
    }

    /// As [`Analysis::dynkin_type`](crate::Analysis::dynkin_type).
    pub fn dynkin_type(&self) -> Option<&DynkinType> {
        self.dynkin_type.as_ref()
    }

    /// The rank of the radical, unless the form is indefinite.
    pub fn corank(&self) -> Option<usize> {
        self.corank
    }
}

/// The memory of the default test, for a loop over many forms.
///
/// ```
/// use bigraph_inflation::{Workspace, nakayama};
///
/// let mut workspace = Workspace::new();
/// for n in 1..=12 {
///     let class = workspace.classify(&nakayama(n)?)?;
///     assert_eq!(class.dynkin_type().unwrap().to_string(), format!("A{n}"));
/// }
/// # Ok::<(), bigraph_inflation::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Workspace {
    form: Form,
    decider: Decider<Form>,
}

impl Workspace {
    /// An empty one. It grows to fit.
    pub fn new() -> Self {
        Self::default()
    }

    /// The definiteness, corank and type of a form.
    ///
    /// # Errors
    /// As [`analyse`](crate::analyse).
    pub fn classify<T: Exact>(&mut self, a: &ArrayRef2<T>) -> Result<Classification> {
        self.classify_with(a, &Control::new())
    }

    /// [`classify`](Self::classify) under a [`Control`].
    pub fn classify_with<T: Exact>(
        &mut self,
        a: &ArrayRef2<T>,
        control: &Control,
    ) -> Result<Classification> {
        let (Self { form, decider }, source) = (self, Source::new(a, 0.0)?);
        if source.kind == Kind::General || !form.read(&source, control)? {
            return Ok(Classification {
                dynkin_type: None,
                corank: gaussian_test_with(a, control)?.corank(),
            });
        }
        decider.start(form);
        let next = || decider.advance(form).then(|| Ok(decider.decide(form, control)?.diagram()));
        let dynkin_type: Option<DynkinType> = std::iter::from_fn(next).collect::<Result<_>>()?;
        Ok(Classification {
            corank: dynkin_type.as_ref().map(|dynkin| form.n - dynkin.rank()),
            dynkin_type,
        })
    }
}

/// [`Workspace::classify`] for each matrix `forms[k]` of a stack, on all cores. A bad matrix gets its
/// own error.
///
/// ```
/// let forms = bigraph_inflation::ndarray::array![[[1, 1], [0, 1]], [[1, 2], [0, 1]]];
/// let classes = bigraph_inflation::classify_all(&forms);
/// assert_eq!(classes[1].as_ref().unwrap().corank(), Some(1));
/// ```
pub fn classify_all<T: Exact>(forms: &ArrayRef3<T>) -> Vec<Result<Classification>> {
    classify_all_with(forms, &Control::new())
}

/// [`classify_all`] under a [`Control`]. Once that stops the work, the remaining matrices get its error.
pub fn classify_all_with<T: Exact>(
    forms: &ArrayRef3<T>,
    control: &Control,
) -> Vec<Result<Classification>> {
    let (count, silent) = (forms.len_of(Axis(0)), control.silent());
    let done = std::sync::atomic::AtomicUsize::new(0);
    let classify = |workspace: &mut Workspace, k: usize| {
        const STRIDE: usize = 1 << 12;
        if k.is_multiple_of(STRIDE) {
            let done = done.fetch_add(STRIDE, std::sync::atomic::Ordering::Relaxed);
            control.report("classifying", done as f64 / count as f64)?;
        }
        workspace.classify_with(&forms.index_axis(Axis(0), k), &silent)
    };
    (0..count).into_par_iter().shared().map_init(Workspace::new, classify).collect()
}
