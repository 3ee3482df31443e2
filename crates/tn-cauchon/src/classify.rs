//! The classes of TN matrices that the signs of the reduction tell apart.

use matrix_kit::Rational;
use ndarray::{ArrayRef2, Zip, s};
use num_traits::Zero;
use tn_core::{Control, Exact, Outcome, Result, Witness, reverse};
use tn_signs::{Form, Traits};

use crate::{Diagram, Sufficient, cell};

/// What kind of matrix it is. Every answer is proved.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Classes {
    witness: Option<Witness>,
    tp: bool,
    rank: usize,
    nonsingular: bool,
    tp_power: Option<usize>,
    almost_tp: bool,
}

impl Classes {
    /// Whether all minors are nonnegative.
    pub fn tn(&self) -> bool {
        self.witness.is_none()
    }

    /// A negative minor, if it is not TN.
    pub fn witness(&self) -> Option<&Witness> {
        self.witness.as_ref()
    }

    /// Whether all minors are positive.
    pub fn tp(&self) -> bool {
        self.tp
    }

    /// The rank.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// Whether it is square and of full rank.
    pub fn nonsingular(&self) -> bool {
        self.nonsingular
    }

    /// Whether it is TN and has a power that is TP (Adm and Garloff, Theorem 5.6).
    pub fn oscillatory(&self) -> bool {
        self.tp_power.is_some()
    }

    /// The least power that is TP, if it is oscillatory.
    pub fn tp_power(&self) -> Option<usize> {
        self.tp_power
    }

    /// Whether it is nonsingular and TN, and each minor with a positive diagonal is positive
    /// (Adm and Garloff, Theorem 5.10).
    pub fn almost_tp(&self) -> bool {
        self.almost_tp
    }
}

/// The classes that `a` belongs to.
///
/// # Errors
/// [`NotFinite`](crate::Error::NotFinite).
///
/// # Complexity
/// That of [`check`](crate::check), since only signs are needed. A matrix that is not TN also costs
/// a [`matrix_kit::rank`].
///
/// ```
/// let a = tn_cauchon::ndarray::array![[1, 2, 3], [1, 3, 5], [1, 3, 6]];
/// let classes = tn_cauchon::classify(&a)?;
/// assert!(classes.oscillatory() && !classes.tp());
/// assert_eq!(classes.tp_power(), Some(2));
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn classify<T: Exact>(a: &ArrayRef2<T>) -> Result<Classes> {
    classify_with(a, &Control::new())
}

/// [`classify`] under a [`Control`].
pub fn classify_with<T: Exact>(a: &ArrayRef2<T>, control: &Control) -> Result<Classes> {
    classify_form(&Form::of(a, control)?, control)
}

/// The same for a matrix whose structure is known.
#[doc(hidden)]
pub fn classify_form(form: &Form, control: &Control) -> Result<Classes> {
    let outcome = match form.classify(control)? {
        Some(outcome) => outcome,
        None => {
            let a = form.to_dense(control)?;
            // A^# belongs to the same classes.
            tn_signs::positive_pattern(&a, control)?.map(|white| traits(&a, Diagram { white }))
        }
    };
    let (Traits { rank, tp, tp_power, almost_tp }, witness) = match outcome {
        Outcome::Tn(traits) => (traits, None),
        Outcome::NotTn(witness) => {
            (Traits { rank: form.rank(control)?, ..Traits::default() }, Some(witness))
        }
    };
    Ok(Classes {
        witness,
        tp,
        rank,
        nonsingular: form.shape() == (rank, rank),
        tp_power,
        almost_tp,
    })
}

/// Those of a TN matrix, from the diagram of `A^#`.
fn traits(a: &ArrayRef2<Rational>, diagram: Diagram) -> Traits {
    let (rank, white) = (diagram.rank(), &diagram.white);
    let is_full = a.dim() == (rank, rank);
    let linked = |white: &ArrayRef2<bool>| {
        (1..rank).all(|k| white.slice(s![k.., k - 1]).iter().any(|&positive| positive))
    };
    let oscillatory = is_full && linked(white) && linked(&white.t());
    Traits {
        rank,
        tp: white.iter().all(|&positive| positive),
        tp_power: oscillatory.then(|| filling_power(white).max(filling_power(&white.t()))),
        almost_tp: is_full && Zip::from(white).and(reverse(a)).all(|&w, x| w != x.is_zero()),
    }
}

/// The least power of an oscillatory matrix whose bottom left corner minors are all positive.
///
/// The white squares below the diagonal, read from the far end, are its lower bidiagonal factors
/// (Section 4.3). Each is a crossing of two neighbouring wires, which a path may take or leave. The
/// corner minors are positive just when the crossings can reverse the order of all wires.
fn filling_power(white: &ArrayRef2<bool>) -> usize {
    let (n, factors) = (white.nrows(), reverse(white));
    let places = (0..n).flat_map(|col| (col + 1..n).rev().map(move |row| (row, col)));
    let crossings: Vec<usize> = places.filter(|&at| factors[at]).map(|(row, _)| row).collect();
    let mut wires: Vec<usize> = (0..n).collect();
    let reversed_after_pass = |_: &usize| {
        for &k in &crossings {
            if wires[k - 1] < wires[k] {
                wires.swap(k - 1, k);
            }
        }
        wires.is_sorted_by(|upper, lower| upper > lower)
    };
    (1..).find(reversed_after_pass).expect("each pair of neighbours has a crossing")
}

/// The sufficient condition of Adm and Garloff's Theorem 5.5 for being oscillatory: `a` is TN, and
/// its reduction is positive on the three middle diagonals. [`classify`] always decides.
///
/// # Errors
/// [`NotSquare`](crate::Error::NotSquare) or [`NotFinite`](crate::Error::NotFinite).
///
/// ```
/// assert_eq!(tn_cauchon::oscillatory_by_band(&tn_cauchon::families::pascal(4)?)?, tn_cauchon::Sufficient::Proved);
/// # Ok::<(), tn_cauchon::Error>(())
/// ```
pub fn oscillatory_by_band<T: Exact>(a: &ArrayRef2<T>) -> Result<Sufficient> {
    matrix_kit::engine::linalg::square(a)?;
    let banded = |d: Diagram| d.white.indexed_iter().all(|((i, j), &w)| w || i.abs_diff(j) > 1);
    Ok(Sufficient::when(cell(a)?.ok().is_some_and(banded)))
}
