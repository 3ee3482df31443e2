//! `leontief`.

use m_matrix::{Options, Outcome, Solution, afford_inverse, analyse_matrix};
use matrix_io::Matrix;
use matrix_kit::{BigRational, Control};
use ndarray::Axis;

use crate::document::{Naming, bound_text, say};
use crate::schema::request;
use crate::value::fields;
use crate::{
    Answer, Describe, Error, Input, Level, Names, Note, Page, Report, Result, Table, decimal_within,
};

/// Rounded data gets a warning if its errors could change the result by about this share.
const DOUBTFUL_CHANGE: f64 = 0.1;

request! {
    pub struct Leontief {
        /// Take the transpose
        left: bool,
        /// Give fractions
        exact: bool,
    }
    front_end {
        /// Whether the solution for one column stays a matrix, and does not become a list.
        keep_columns: bool,
    }
}

pub struct Witness {
    pub vector: Vec<BigRational>,
}
fields!(Witness, |witness| { vector });

#[derive(Default)]
pub struct Summed {
    pub witness: Option<Witness>,
    pub solution: Option<Solution>,
    pub is_list: bool,
    pub is_left: bool,
    pub inverse: Option<Solution>,
    pub multipliers: Option<Solution>,
    pub names: Names,
}

/// With an axis, the list that is left without it.
fn table(found: &Solution, without: Option<usize>) -> Table {
    fn shaped<T: Clone>(
        a: &ndarray::Array2<T>,
        without: Option<usize>,
    ) -> ndarray::ArcArray<T, ndarray::IxDyn> {
        let a = a.to_shared().into_dyn();
        if let Some(axis) = without { a.remove_axis(Axis(axis)) } else { a }
    }
    match found.exact() {
        Some(exact) => Table::Exact(shaped(exact, without)),
        None => Table::Doubles(shaped(found.values(), without)),
    }
}

impl Summed {
    fn solution_table(&self) -> Option<Table> {
        self.solution.as_ref().map(|found| table(found, self.is_list.then_some(1)))
    }

    fn error(&self) -> Option<f64> {
        self.multipliers.as_ref().or(self.solution.as_ref()).map(Solution::error)
    }
}

fields!(Summed, |report| {
    holds: report.holds(),
    witness,
    vector_error: report.error(),
    labels: &report.names,
    #[optional] solution: report.solution_table(),
    #[optional] inverse: report.inverse.as_ref().map(|found| table(found, None)),
    #[optional] multipliers: report.multipliers.as_ref().map(|found| table(found, Some(0))),
});

impl Leontief {
    pub(crate) fn ask(
        self,
        a: &Input,
        b: Option<&Input>,
        control: &Control,
    ) -> Result<Answer<Summed>> {
        let mut report =
            Summed { names: a.vertex_names(), is_left: self.left, ..Summed::default() };
        let options = Options::new()
            .with_left(self.left)
            .with_exact(self.exact)
            .with_control(control.clone());
        let sparse = a.sparse(control)?;
        if b.is_none() {
            afford_inverse(sparse.n(), control).map_err(|error| {
                Error::from(error).advising("A right-hand side needs no inverse")
            })?;
        }
        let outcome = analyse_matrix(sparse, &options)
            .map_err(|error| Error::of_graph(error, &report.names))?;
        let largest_given = b.map_or(Ok(1.0), |b| b.largest(control))?;
        match (outcome, b) {
            (Outcome::Diverges(witness), _) => {
                report.witness = Some(Witness { vector: witness.vector().to_vec() })
            }
            (Outcome::Converges(series), Some(b)) => {
                let b = b.exact(control)?;
                let is_row = b.nrows() == 1 && a.shape().0 > 1;
                report.is_list = is_row || b.ncols() == 1 && !self.keep_columns;
                report.solution = Some(series.solve(&if is_row { b.t() } else { b.view() })?);
            }
            (Outcome::Converges(series), None) => {
                let inverse = series.inverse()?;
                (report.multipliers, report.inverse) =
                    (Some(inverse.column_sums()?), Some(inverse));
            }
        }
        let is_signed = report.solution.iter().chain(&report.inverse).any(Solution::is_signed);
        let text = "some entries are negative, so the error is relative to the result for their absolute values";
        let mut notes =
            Vec::from_iter((is_signed && !self.exact).then(|| Note::new(Level::Remark, text)));
        let values = report.solution.iter().chain(&report.inverse).flat_map(Solution::values);
        let growth = values.fold(0.0, |most: f64, x| most.max(x.abs())) / largest_given;
        if a.doubt().is_some_and(|error| growth * error >= DOUBTFUL_CHANGE) {
            let text = "the entries are rounded, and with a result this large, that could be why the series converges";
            notes.push(Note::new(Level::Warning, text));
        }
        Ok(Answer { notes, ..Answer::new(report) })
    }
}

fn entry_text(found: &Solution, place: [usize; 2]) -> String {
    match found.exact() {
        Some(exact) => exact[place].to_string(),
        None => decimal_within(found.values()[place], found.error()),
    }
}

impl Summed {
    /// Columns, with the name of each row before them.
    fn describe_columns(
        &self,
        heading: &str,
        (rows, cols): (usize, usize),
        entry: &dyn Fn(usize, usize) -> String,
        page: &mut Page,
    ) {
        page.heading(heading);
        page.table((rows, cols + 1), |i, j| match j.checked_sub(1) {
            Some(j) => entry(i, j).into(),
            None => say!("{}:", self.names.name(i)),
        });
    }
}

impl Describe for Summed {
    fn describe(&self, page: &mut Page) {
        let a = if self.is_left { "A^T" } else { "A" };
        if let Some(Witness { vector }) = &self.witness {
            page.say("No: the Perron root is at least 1, so the series does not converge.");
            return self.describe_columns(
                &format!("{a} x >= x at this x:"),
                (vector.len(), 1),
                &|i, _| vector[i].to_string(),
                page,
            );
        }
        page.say("Yes: the Perron root is proved to be below 1, so the series converges.");
        page.say(match self.error().unwrap_or_default() {
            0.0 => say!("The numbers below are exact."),
            error => {
                say!("Each number above 2.3e-308 has a relative error below {}.", bound_text(error))
            }
        });
        if let Some(sums) = self.multipliers.as_ref().filter(|_| !page.saved_all()) {
            let heading = "The multipliers, which are the column sums of the inverse:";
            self.describe_columns(
                heading,
                (sums.values().ncols(), 1),
                &|i, _| entry_text(sums, [0, i]),
                page,
            );
        }
        for (heading, found) in [
            (format!("The x with x = {a} x + b:"), &self.solution),
            (format!("The inverse of I - {a}:"), &self.inverse),
        ] {
            if let Some(found) = found.as_ref().filter(|_| !page.saved()) {
                self.describe_columns(
                    &heading,
                    found.values().dim(),
                    &|i, j| entry_text(found, [i, j]),
                    page,
                );
            }
        }
    }
}

impl Report for Summed {
    fn holds(&self) -> bool {
        self.witness.is_none()
    }

    fn matrix_names(&self, _: &[Names; 2]) -> [Names; 2] {
        [
            self.names.clone(),
            if self.inverse.is_some() { self.names.clone() } else { Names::default() },
        ]
    }

    fn take_matrix(&mut self) -> Result<Option<Matrix>> {
        self.solution_table()
            .or(self.inverse.as_ref().map(|found| table(found, None)))
            .map(Table::into_matrix)
            .transpose()
    }
}
