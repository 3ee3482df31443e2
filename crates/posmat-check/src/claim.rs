//! Which evidence proves which claim. Each claim is returned in words, once it is proved.

use num_bigint::BigInt;
use num_traits::{One, Signed};
use serde_json::Value;

use crate::error::{Error, Result, fail, require};
use crate::evidence::{basis, bounds, distance, factor, minor, reduction, tree, vector};
use crate::json::Fields;
use crate::matrix::Matrix;
use crate::proved::number;
use crate::work::Work;

pub(crate) fn check(
    file: &Value,
    question: &str,
    holds: bool,
    a: &Matrix,
    work: &Work,
) -> Result<String> {
    let evidence = file.field("evidence")?;
    // It returns what a strict claim says, or else what the weak one does.
    let strictness = |strict: &'static str, weak: &'static str| {
        let is_strict = file.flag("strict").map_err(Error::in_header)?;
        Ok((is_strict, if is_strict { strict } else { weak }))
    };
    let definite = || strictness("positive definite", "positive semidefinite");
    let totally = || {
        strictness(
            "totally positive: all its minors are > 0",
            "totally nonnegative: all its minors are >= 0",
        )
    };
    let principal = || strictness("> 0", ">= 0");

    Ok(match (question, holds, evidence.text("kind")?) {
        ("psd", false, "vector") => {
            let (is_strict, class) = definite()?;
            a.symmetric_order()?;
            vector::check(a, evidence, is_strict, work)?;
            format!("the matrix is not {class}")
        }
        ("psd", true, "factor") => {
            let (is_strict, class) = definite()?;
            format!(
                "the matrix is {class}, of rank {}",
                factor::check(a, evidence, is_strict, work)?
            )
        }
        ("repair", true, "distance") => {
            let result = evidence.matrix("result", work)?;
            let rank = factor::check(&result, evidence.field("factor")?, false, work)?;
            let class = if rank == result.cols { "definite" } else { "semidefinite" };
            let nearness = distance::check(a, &result, evidence, work)?;
            format!("the `result` in the file is positive {class}. It {nearness}")
        }
        ("tn check", false, "minor") => {
            let (is_strict, sign) = strictness(
                "is not > 0, so it is not totally positive",
                "is negative, so it is not totally nonnegative",
            )?;
            let (rows, cols) =
                (evidence.indices("rows", a.rows.len())?, evidence.indices("cols", a.cols)?);
            minor::check(a, &rows, &cols, is_strict, work)?;
            format!("a minor of order {} of the matrix {sign}", rows.len())
        }
        ("tn check", true, "reduction") => {
            let (is_strict, class) = totally()?;
            reduction::check(a.table(work)?, is_strict, work)?;
            format!("the matrix is {class}")
        }
        ("minors check", false, "minor") => {
            let (is_strict, sign) = principal()?;
            let indices = evidence.indices("indices", a.order()?)?;
            minor::check(a, &indices, &indices, is_strict, work)?;
            format!("a principal minor of order {} of the matrix is not {sign}", indices.len())
        }
        ("minors check", true, "tree") => {
            let (is_strict, sign) = principal()?;
            tree::check(a, evidence.field("root")?, is_strict, work)?;
            format!("all principal minors of the matrix are {sign}")
        }
        ("dynkin", false, "vector") => {
            let (form, name) = form(a, evidence, work)?;
            vector::check(&form, evidence, true, work)?;
            format!("{name} is not positive definite")
        }
        ("dynkin", true, "factor") => {
            let (form, name) = form(a, evidence, work)?;
            factor::check(&form, evidence, true, work)?;
            format!("{name} is positive definite")
        }
        ("dynkin", true, "basis") => {
            let (form, name) = form(a, evidence, work)?;
            format!(
                "{name} is positive definite, of Dynkin type {}",
                basis::check(&form, evidence, work)?
            )
        }
        ("leontief", _, "series") => {
            bounds::series(a, evidence, holds, work)?;
            let root = if holds {
                "below 1, so I + A + A^2 + ... converges"
            } else {
                "at least 1, so I + A + A^2 + ... diverges"
            };
            format!("the spectral radius of the matrix A is {root}")
        }
        ("perron", true, "bounds") => {
            let [low, high] = bounds::root(a, evidence, work)?.map(|bound| number(&bound));
            format!("the Perron root of the matrix is at least {low} and at most {high}")
        }
        _ => return fail("this kind of evidence does not prove this answer to this question"),
    })
}

/// The symmetric matrix `D A + Aᵀ D` of a form, and the form's name. D is the identity, unless A has integers and
/// the diagonal 2. Then `D A` must be symmetric. That fixes D but for a factor on each connected part, which changes no
/// claim.
fn form(a: &Matrix, evidence: &Value, work: &Work) -> Result<(Matrix, &'static str)> {
    let d = evidence.vector("symmetrizer", a.order()?, work)?;
    let is_integer = |x: &BigInt| Ok::<_, Error>(work.gcd(x, &a.denominator)? == a.denominator);
    let mut is_cartan = (0..a.cols).all(|i| *a.at(i, i) == 2 * &a.denominator);
    for (.., x) in a.entries() {
        is_cartan = is_cartan && is_integer(x)?;
    }
    if !is_cartan {
        require(d.iter().all(BigInt::is_one), "only a quasi-Cartan matrix has a symmetrizer")?;
        return Ok((a.plus_transpose(), "the form x'Ax of the matrix A"));
    }
    require(d.iter().all(Signed::is_positive), "the symmetrizer is not positive")?;
    let scaled = a.with_rows_times(&d, work)?;
    require(scaled.is_symmetric(), "the symmetrizer does not make the matrix symmetric")?;
    Ok((
        scaled.plus_transpose(),
        "the form x'DAx of the matrix A, where a positive diagonal D makes DA symmetric,",
    ))
}
