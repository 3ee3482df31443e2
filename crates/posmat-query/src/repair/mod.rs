//! `repair`.

mod words;

use matrix_io::Matrix;
use matrix_kit::Error::{Entry, NotConverged, NotSymmetric};
use matrix_kit::{BigRational, Control, Exact};
use ndarray::{ArcArray2, Array2};
use psd_nearest::{Options, Outcome, repair_with};

use crate::answer::MOST_DRAWN;
use crate::document::{Naming, say};
use crate::input::with_dense_reals;
use crate::psd::{asymmetry_note, is_symmetric_to_last_digit};
use crate::schema::request;
use crate::value::fields;
use crate::{
    Answer, Cause, Error, Indices, Input, Level, Names, Note, Pictures, Report, Result, Table,
    Tolerance, Value, exact_decimal,
};

request! {
    pub struct Repair {
        /// The least eigenvalue, on the scale of correlations. 0 allows a singular result [default: 1e-8]
        floor: Option<f64>,
        /// Changed entries have so many decimals, and the result is valid as written
        decimals: Option<usize>,
        /// No entry moves by more than this
        within: Option<Tolerance>,
        /// The diagonal may move too, and the norm is the plain one: for kernels and Gram matrices
        free_diagonal: bool,
    }
    front_end {
        pictures: Pictures,
    }
}

pub struct Change(psd_nearest::Change);
fields!(Change, |change| {
    row: Value::Index(change.0.row()),
    col: Value::Index(change.0.col()),
    from: change.0.from(),
    to: change.0.to(),
});

pub struct Witness {
    pub factor: ArcArray2<f64>,
    pub value: f64,
    pub indices: Indices,
}
fields!(Witness, |witness| { factor, value, indices });

#[derive(Default)]
pub struct Repaired {
    pub witness: Option<Witness>,
    pub doubles: Option<ArcArray2<f64>>,
    /// With decimals.
    pub exact: Option<ArcArray2<BigRational>>,
    pub distance: Option<[f64; 2]>,
    pub changes: Vec<Change>,
    pub request: Repair,
    pub has_fixed: bool,
    pub names: Names,
}

fields!(Repaired, |report| {
    holds: report.holds(),
    matrix: match &report.exact {
        Some(exact) => Some(Table::Exact(exact.clone().into_dyn())),
        None => report.doubles.clone().map(|doubles| Table::Doubles(doubles.into_dyn())),
    },
    distance,
    changes,
    witness,
    labels: &report.names,
});

pub(crate) fn repaired(a: &Input, options: &Options) -> Result<Outcome> {
    Ok(with_dense_reals!(a, &options.control, a => repair_with(a, options))?)
}

fn mask(n: usize, places: &[(usize, usize)], control: &Control) -> Result<Array2<bool>> {
    control.afford("the mask", n as u128 * n as u128)?;
    let mut mask = Array2::default((n, n));
    places.iter().for_each(|&place| mask[place] = true);
    Ok(mask)
}

impl Repair {
    pub(crate) fn ask(
        self,
        a: &Input,
        fixed: Option<&Input>,
        control: &Control,
    ) -> Result<Answer<Repaired>> {
        let names = a.vertex_names();
        let mut options = self.options(a, fixed, control)?;
        let mut outcome = repaired(a, &options);
        if let Err(Error { cause: Cause::Mathematics(NotSymmetric { .. }), .. }) = outcome
            && is_symmetric_to_last_digit(a, control)?
        {
            options.asymmetry = f64::INFINITY;
            outcome = repaired(a, &options);
        }
        let outcome = outcome.map_err(|error| advised(error, &options, &names))?;

        let base =
            Repaired { has_fixed: fixed.is_some(), request: self, names, ..Repaired::default() };
        let found = match outcome {
            Outcome::Repaired(found) => found,
            Outcome::Impossible(witness) => {
                let (factor, indices) = (witness.factor().to_shared(), witness.indices().into());
                let witness = Some(Witness { factor, value: witness.value(), indices });
                return Ok(Answer::new(Repaired { witness, ..base }));
            }
        };
        let mut notes =
            Vec::from_iter(found.asymmetry().map(|pair| asymmetry_note(pair, &base.names)));
        if let Some(missing) = &options.missing
            && a.missing.iter().any(|&(i, j)| !missing[[j, i]])
        {
            notes.push(Note::new(
                Level::Reading,
                "an entry that is missing on one side only was taken from the other",
            ));
        }
        let wants_svg = base.request.pictures.svg.wants(a.shape().0 <= MOST_DRAWN);
        let svg =
            wants_svg.then(|| heat_map(a, found.matrix(), &options, &base.names)).transpose()?;
        let (distance, changes) =
            (Some(found.distance()), found.changes().iter().copied().map(Change).collect());
        let (doubles, exact) = found.into_matrices();
        let report = Repaired {
            doubles: Some(doubles.into()),
            exact: exact.map(Into::into),
            distance,
            changes,
            ..base
        };
        Ok(Answer { notes, svg, ..Answer::new(report) })
    }

    fn options(&self, a: &Input, fixed: Option<&Input>, control: &Control) -> Result<Options> {
        let is_set = |mask: &Input| {
            Ok::<_, Error>(
                with_dense_reals!(mask, control, a => a.map(|x| x.to_small() != Some(0))),
            )
        };
        let missing = (!a.missing.is_empty()).then(|| mask(a.shape().0, &a.missing, control));
        let mut options = Options::new()
            .with_floor(self.floor)
            .with_fixed(fixed.map(is_set).transpose()?)
            .with_missing(missing.transpose()?)
            .with_decimals(
                self.decimals.map(|decimals| u32::try_from(decimals).unwrap_or(u32::MAX)),
            )
            .with_within(self.within.as_ref().map(|within| within.value().into()))
            .with_free_diagonal(self.free_diagonal)
            .with_control(control.clone());
        if a.is_rounded() {
            options.asymmetry = options.asymmetry.max(16.0 * a.rounding);
        }
        Ok(options)
    }
}

fn heat_map(a: &Input, result: &Array2<f64>, options: &Options, names: &Names) -> Result<String> {
    let given =
        with_dense_reals!(a, &options.control, a => a.map(|x| x.to_double().unwrap_or_default()));
    let change = |i: usize, j: usize| {
        let is_known =
            |&place: &[usize; 2]| options.missing.as_ref().is_none_or(|missing| !missing[place]);
        let scale =
            if options.free_diagonal { 1.0 } else { given[[i, i]].sqrt() * given[[j, j]].sqrt() };
        [[i, j], [j, i]]
            .into_iter()
            .find(is_known)
            .map(|place| (result[place] - given[place]) / scale)
    };
    Ok(posmat_draw::changes::heat_map(result.nrows(), &change, names))
}

fn advised(error: Error, options: &Options, names: &Names) -> Error {
    match error.cause {
        Cause::Mathematics(Entry { row, expected: expected @ ("a positive variance" | "known"), .. }) => {
            let name = names.name(row);
            match expected {
                "known" => Error::request(say!("the variance of variable {} is missing", name)),
                _ => Error::request(say!("variable {} has no positive variance", name))
                    .advising(say!("Leave it out, or let the diagonal move with {--free-diagonal}")),
            }
        }
        Cause::Mathematics(NotSymmetric { row, col }) if names.are_labels() => {
            error.about(format!("{} and {}", names.one(row), names.one(col)))
        }
        Cause::Mathematics(NotConverged { .. }) if options.fixed.is_some() || options.within.is_some() => error.advising(say!(
            "It is undecided: the limits may allow only matrices below the floor, or miss by very little. Loosen them, or lower {--floor ...}"
        )),
        _ => error,
    }
}

impl Report for Repaired {
    fn holds(&self) -> bool {
        self.witness.is_none()
    }

    fn matrix_names(&self, _: &[Names; 2]) -> [Names; 2] {
        [self.names.clone(), self.names.clone()]
    }

    /// A file spells exact numbers as fractions, so decimals go as the doubles that print as them.
    fn take_matrix(&mut self) -> Result<Option<Matrix>> {
        let Some(doubles) = self.doubles.clone() else { return Ok(None) };
        Ok(Some(match &self.exact {
            Some(exact) if !exact.iter().zip(&doubles).all(|(x, &double)| prints_as(double, x)) => {
                Matrix::from_exact(exact)?
            }
            _ => Matrix::from_floats(doubles.into_owned())?,
        }))
    }
}

/// Whether the shortest decimal of the double that is nearest to x is x itself.
fn prints_as(double: f64, x: &BigRational) -> bool {
    // Every decimal of at most 15 digits comes back from its double.
    let is_short = || {
        let power = 10u64.pow(8);
        u64::try_from(x.denom()).is_ok_and(|below| power.is_multiple_of(below))
            && double.abs() < 1e7
    };
    is_short() || exact_decimal(&format!("{double:e}")) == x.to_exact()
}
