//! `psd`.

mod refusal;
mod relations;
mod words;

use matrix_io::Matrix;
use matrix_kit::Error::NotSymmetric;
use matrix_kit::{BigInt, BigRational, Control};
use ndarray::{ArcArray2, Array2};
use psd_cholesky::{Analysis, Options, analyse_hermitian, analyse_matrix, analyse_with};

pub use self::relations::Dependency;
use crate::document::{Naming, say};
use crate::input::with_reals;
use crate::schema::request;
use crate::value::fields;
use crate::{
    Answer, Cause, Error, Indices, Input, Level, Names, Note, Numbers, Report, Result, approximate,
};

/// The relative error of a rounded number that was written in decimals.
const DECIMAL_ROUNDING: f64 = 1e-15;

request! {
    pub struct Psd {
        /// Ask whether it is positive definite
        strict: bool,
        /// Also count the positive, negative and zero eigenvalues
        inertia: bool,
        /// Also enclose the least eigenvalue
        bounds: bool,
        /// Also give what a checker needs for a yes
        certificate: bool,
        /// Also name the variables that are combinations of a few others
        dependencies: bool,
        /// Add T >= 0 to the diagonal. Every result is then about A + T I
        tolerance: crate::Tolerance,
    }
}

pub struct Witness {
    pub vector: Vec<BigInt>,
    pub imaginary: Option<Vec<BigInt>>,
    pub value: BigRational,
    pub indices: Indices,
}
fields!(Witness, |witness| { vector, #[optional] imaginary, value, approximate: approximate(&witness.value), indices });

pub struct Certificate {
    pub pivots: Indices,
    pub scales: Vec<BigInt>,
    pub factor: ArcArray2<BigInt>,
    pub kernel: ArcArray2<BigInt>,
}
fields!(Certificate, |x| { pivots, scales, factor, kernel });

/// Each extra is there if it was asked for.
pub struct Found {
    pub holds: bool,
    pub definiteness: &'static str,
    pub proved_by: &'static str,
    /// The same in words.
    pub proof: String,
    pub witness: Option<Witness>,
    pub inertia: Option<Vec<usize>>,
    pub least_eigenvalue: Option<[f64; 2]>,
    pub certificate: Option<Option<Certificate>>,
    pub dependencies: Option<Vec<Dependency>>,
    pub request: Psd,
    pub n: usize,
    pub names: Names,
}

impl Psd {
    pub(crate) fn ask(self, a: &Input, control: &Control) -> Result<Answer<Found>> {
        let names = a.vertex_names();
        let mut options = self.options(a, control)?;
        let mut found = analyse(a, &options);
        if let Err(Error { cause: Cause::Mathematics(NotSymmetric { .. }), .. }) = found
            && is_symmetric_to_last_digit(a, control)?
        {
            options.rounding_of_pairs = Some(1.0);
            found = analyse(a, &options);
        }
        let found = found.map_err(|error| advised(error, &names))?;
        let mut notes = Vec::from_iter(found.asymmetry().map(|pair| asymmetry_note(pair, &names)));
        let is_lucky = self.tolerance.value().sign().is_eq() && relations::may_be_luck(&found, a);
        let relations =
            (self.dependencies || is_lucky).then(|| relations::find(a, self.dependencies, control));
        let relations = relations.transpose()?;
        if !found.holds() {
            notes.extend(refusal::notes(&found, a, control)?);
        } else if is_lucky {
            notes.extend(relations::luck_note(
                &found,
                relations.as_deref().unwrap_or_default(),
                &names,
            ));
        }
        let dependencies = relations.filter(|_| self.dependencies);
        let report = Found { dependencies, ..self.report(&found, a.shape().0, names) };
        Ok(Answer { notes, ..Answer::new(report) })
    }

    fn options(&self, a: &Input, control: &Control) -> Result<Options> {
        let rounding = match &a.numbers {
            _ if !a.snapped && !a.is_rounded() => 0.0,
            Numbers::File(matrix) if matrix.as_floats().is_none() => {
                a.rounding.max(DECIMAL_ROUNDING)
            }
            _ => a.rounding,
        };
        let mut options = Options::new();
        // A computed matrix is only as symmetric as doubles make it, however long it is printed.
        options.rounding_of_pairs = Some(rounding);
        let rounding = match a.written {
            Some(written) => written.relative_error(),
            None if a.is_beyond_doubles() => a.rounding,
            None => rounding,
        };
        Ok(options
            .with_strict(self.strict)
            .with_inertia(self.inertia)
            .with_bounds(self.bounds)
            .with_certificate(self.certificate)
            .with_tolerance(self.tolerance.value().clone().into())
            .with_rounding(rounding)
            .with_control(control.clone()))
    }

    fn report(self, found: &Analysis, n: usize, names: Names) -> Found {
        let witness = |witness: &psd_cholesky::Witness| Witness {
            vector: witness.vector().to_vec(),
            imaginary: witness.imaginary().map(<[BigInt]>::to_vec),
            value: witness.value().clone(),
            indices: witness.indices().into(),
        };
        let certificate = |certificate: &psd_cholesky::Certificate| Certificate {
            pivots: certificate.pivots().into(),
            scales: certificate.scales().to_vec(),
            factor: certificate.factor().to_shared(),
            kernel: certificate.kernel().to_shared(),
        };
        Found {
            holds: found.holds(),
            definiteness: found.definiteness().name(),
            proved_by: found.proved_by().name(),
            proof: found.proved_by().to_string(),
            witness: found.witness().map(witness),
            inertia: found.inertia().map(Vec::from),
            least_eigenvalue: found.least_eigenvalue(),
            certificate: self.certificate.then(|| found.certificate().map(certificate)),
            dependencies: None,
            request: self,
            n,
            names,
        }
    }
}

/// Whether it has short decimals, and each differs from its mirror image only in the last digit.
pub(crate) fn is_symmetric_to_last_digit(a: &Input, control: &Control) -> Result<bool> {
    let Some(written) = a.written.filter(|_| !a.is_complex()) else { return Ok(false) };
    let Some(p) = a.unless_beyond_doubles(a.sparse(control), control)? else { return Ok(false) };
    let transposed = p.transposed();
    Ok((0..p.n()).all(|i| {
        p.arcs(i).all(|(j, entry)| {
            let image = transposed.find_sorted(i, j).map(|image| transposed.exact(image));
            written.could_be_equal(&p.exact(entry), &image.unwrap_or_default())
        })
    }))
}

pub(crate) fn asymmetry_note((row, col): (usize, usize), names: &Names) -> Note {
    let (row, col) = (names.name(row), names.name(col));
    let pair = say!("entries ({}, {}) and ({}, {})", row, col, col, row);
    let remedy = "so the answer is about the mean of the matrix and its mirror image";
    Note::new(Level::Remark, say!("{} differ within rounding, {}", pair, remedy))
}

fn advised(error: Error, names: &Names) -> Error {
    match error.cause {
        Cause::Mathematics(matrix_kit::Error::TooLarge { what: "the exact matrix", .. }) => {
            error.advising(say!("An eigenvalue is within rounding of zero, so doubles cannot decide. They can with a small {--tolerance T}"))
        }
        Cause::Mathematics(NotSymmetric { row, col }) if names.are_labels() => {
            error.about(format!("{} and {}", names.one(row), names.one(col)))
        }
        _ => error,
    }
}

/// Doubles stay doubles, and a real sparse matrix stays sparse.
fn analyse(a: &Input, options: &Options) -> Result<Analysis> {
    let control = &options.control;
    if let Some(entries) = a.sparse_if_possible(control)? {
        return Ok(analyse_matrix(entries, options)?);
    }
    Ok(match &a.numbers {
        Numbers::Complex(z) => {
            let parts = z.view().split_complex();
            analyse_hermitian(&parts.re, &parts.im, options)
        }
        Numbers::File(matrix) if matrix.is_complex() => return of_complex_file(matrix, options),
        _ => match a.stored_doubles() {
            Some(doubles) => analyse_with(&doubles, options),
            None => with_reals!(a, control, a => analyse_with(a, options)),
        },
    }?)
}

fn of_complex_file(matrix: &Matrix, options: &Options) -> Result<Analysis> {
    let (rows, cols) = matrix.shape();
    options.control.afford("the matrix", 64 * rows as u128 * cols as u128)?;
    if matrix.fits_doubles() {
        let z = matrix.to_complex()?;
        let parts = z.view().split_complex();
        return Ok(analyse_hermitian(&parts.re, &parts.im, options)?);
    }
    let [real, imaginary] = [Matrix::get, Matrix::get_imaginary].map(|part| {
        Array2::from_shape_fn((rows, cols), |(i, j)| part(matrix, i, j).expect("it is inside"))
    });
    Ok(analyse_hermitian(&real, &imaginary, options)?)
}

fields!(Found, |report| {
    holds,
    definiteness,
    proved_by,
    witness,
    labels: &report.names,
    #[optional] inertia,
    #[optional] least_eigenvalue,
    #[optional] certificate,
    #[optional] dependencies,
});

impl Report for Found {
    fn holds(&self) -> bool {
        self.holds
    }
}
