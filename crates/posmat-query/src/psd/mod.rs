//! `psd`.

mod words;

use matrix_io::Matrix;
use matrix_kit::Error::NotSymmetric;
use matrix_kit::{BigInt, BigRational, Control, Exact, Rational};
use ndarray::{ArcArray2, Array2};
use psd_cholesky::{Analysis, Options, analyse_hermitian, analyse_matrix, analyse_with};

use crate::document::{Naming, say};
use crate::input::with_reals;
use crate::schema::request;
use crate::value::fields;
use crate::{
    Answer, Cause, Error, Indices, Input, Level, Mark, Names, Note, Numbers, Report, Result,
    approximate,
};

/// The relative error of a rounded number that was written in decimals.
const DECIMAL_ROUNDING: f64 = 1e-15;

/// The rounding under a longer witness is bounded by that of the largest entry.
const MOST_WEIGHED: usize = 300;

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
        let mut notes = Vec::new();
        if let Some((row, col)) = found.asymmetry() {
            let (row, col) = (names.name(row), names.name(col));
            let text = say!(
                "entries ({}, {}) and ({}, {}) differ within rounding, so the answer is about the mean of the matrix and its mirror image",
                row,
                col,
                col,
                row
            );
            notes.push(Note::new(Level::Remark, text));
        }
        if let Some(tolerance) = found.passing_tolerance()
            && !outlasts_last_digits(&found, a, control)?
        {
            let option = Mark::option("tolerance", format!("{tolerance:e}"));
            let text =
                say!("the entries are rounded, and that could be why: it passes with {}", option);
            notes.push(Note::new(Level::Warning, text));
        }
        Ok(Answer { notes, ..Answer::new(self.report(&found, a.shape().0, names)) })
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
            request: self,
            n,
            names,
        }
    }
}

/// Whether it has short decimals, and each differs from its mirror image only in the last digit.
fn is_symmetric_to_last_digit(a: &Input, control: &Control) -> Result<bool> {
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

/// Whether the witness stays one however the short decimals were rounded.
fn outlasts_last_digits(found: &Analysis, a: &Input, control: &Control) -> Result<bool> {
    let (Some(written), Some(witness)) = (a.written.filter(|_| !a.is_complex()), found.witness())
    else {
        return Ok(false);
    };
    let (x, indices) = (witness.vector(), witness.indices());
    let sizes = Vec::from_iter(indices.iter().map(|&i| x[i].to_exact().unwrap_or_default().abs()));
    let length: Rational = sizes.iter().cloned().sum();
    let shares = Vec::from_iter(sizes.iter().map(|size| (size / &length).to_f64()));
    let change = match indices.len() {
        ..=MOST_WEIGHED => {
            let entries = a.submatrix(indices, indices, control)?;
            entries
                .indexed_iter()
                .map(|((i, j), x)| shares[i] * shares[j] * written.error(x.to_f64()))
                .sum()
        }
        _ => written.error(a.largest(control)?),
    };
    Ok((witness.value().to_exact().unwrap_or_default() / length.pow(2)).to_f64() < -change)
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
});

impl Report for Found {
    fn holds(&self) -> bool {
        self.holds
    }
}
