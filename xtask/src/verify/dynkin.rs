//! The fixtures of the paper on inflations.

use anyhow::{Context, Result, ensure};
use bigraph_inflation::{
    Algorithm, Bigraph, Inflation, Options, Strategy, analyse_with, cartan_type, coxeter,
    gaussian_test, nakayama, triangularisation,
};
use matrix_kit::BigRational;
use ndarray::{Array2, Axis};

use super::fixture::Fixture;
use super::outputs::{Outputs, rows};

/// A unidiagonal triangle-integral matrix, or N_n.
pub(super) fn form(fixture: &Fixture, out: &mut Outputs) -> Result<()> {
    let a = match fixture.has("n") {
        true => nakayama(fixture.get("n")?)?.mapv(|x| BigRational::from_integer(x.into())),
        false => fixture.matrix("a")?,
    };
    let tolerance = if fixture.has("tolerance") { fixture.get("tolerance")? } else { 0.0 };
    let gram = Bigraph::with_tolerance(&a, tolerance)?.gram_matrix();
    if a.nrows() < 10 {
        out.put("gram", rows(&gram))?;
        out.put("gram", rows(&triangularisation(&a)?.map(BigRational::round)))?;
        out.put("definiteness", gaussian_test(&gram)?.definiteness())?;
    }
    let runs = [
        ("default", Algorithm::Auto, Strategy::First),
        ("algorithm-5-1-first", Algorithm::Inflations, Strategy::First),
        ("algorithm-5-1-last", Algorithm::Inflations, Strategy::Last),
        ("algorithm-5-2", Algorithm::Root, Strategy::First),
        ("algorithm-5-2", Algorithm::Root, Strategy::Last),
        ("algorithm-5-2", Algorithm::Root, Strategy::FirstOrLast),
        ("algorithm-5-2", Algorithm::Root, Strategy::Random),
    ];
    for (name, algorithm, strategy) in runs {
        let form = analyse_with(
            &a,
            &Options::new()
                .with_tolerance(tolerance)
                .with_algorithm(algorithm)
                .with_strategy(strategy),
        )?;
        ensure!(a.nrows() >= 10 || form.verify(&a)?, "the evidence of {name} is wrong");
        out.put("definiteness", form.definiteness())?;
        out.put("positive", form.holds())?;
        out.put("type", form.dynkin_type().map_or("none".into(), |dynkin| dynkin.to_string()))?;
        out.put(name, form.inflations())?;
        if algorithm == Algorithm::Root {
            out.put(
                "at-a-vertex",
                form.trace().iter().filter(|step| matches!(step, Inflation::Vertex(_))).count(),
            )?;
        }
    }
    Ok(())
}

/// Several forms, each by its name: as a matrix, as a Nakayama algebra, or as the Tits form of a poset.
pub(super) fn family(fixture: &Fixture, out: &mut Outputs) -> Result<()> {
    let mut lines = Vec::new();
    if fixture.has("cartan") {
        for text in fixture.get::<Vec<String>>("cartan")? {
            let found = cartan_type(&matrix_io::parse(text.as_bytes())?.to_array()?)?;
            lines
                .push(found.context("it is no Cartan matrix")?.name().unwrap_or("none").to_owned());
        }
        out.put("kac", lines.join(" "))
    } else if fixture.has("nakayama") {
        for [n, r] in fixture.get::<Vec<[usize; 2]>>("nakayama")? {
            let c = Array2::from_shape_fn((n, n), |(i, j)| u8::from((i..i + r).contains(&j)));
            lines.push(coxeter(&c)?.number().map_or("none".into(), ToString::to_string));
        }
        out.put("coxeter-numbers", lines.join(" "))
    } else {
        for (n, below) in fixture.get::<Vec<(usize, Vec<[usize; 2]>)>>("posets")? {
            lines.push(critical_vector(n, &below)?);
        }
        out.put("critical-vectors", lines.join("\n"))
    }
}

/// That of the Tits form of a poset with these covers, from 1. Each smaller poset must be weakly positive.
fn critical_vector(n: usize, covers: &[[usize; 2]]) -> Result<String> {
    let mut a = Array2::<i64>::eye(n + 1);
    covers.iter().for_each(|&cover| a[cover] = 1);
    for (k, i, j) in ndarray::indices((n + 1, n + 1, n + 1)) {
        a[[i, j]] |= a[[i, k]] & a[[k, j]];
    }
    (1..=n).for_each(|j| a[[0, j]] = -1);
    for left_out in 0..=n {
        let others = Vec::from_iter((0..=n).filter(|&k| k != left_out));
        let part = a.select(Axis(0), &others).select(Axis(1), &others);
        ensure!(
            tits_form::analyse(&part)?.weakly_positive(),
            "a smaller poset is not weakly positive"
        );
    }
    let found = tits_form::analyse(&a)?;
    let vector =
        found.witness().filter(|_| found.weakly_nonnegative()).context("it is not critical")?;
    Ok(Vec::from_iter(vector.iter().map(i64::to_string)).join(" "))
}
