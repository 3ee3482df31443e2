//! The fixtures of the paper on inflations.

use anyhow::{Result, ensure};
use bigraph_inflation::{
    Algorithm, Bigraph, Inflation, Options, Strategy, analyse_with, gaussian_test, nakayama,
    triangularisation,
};
use matrix_kit::BigRational;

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
