//! A Markov chain, in fractions and in doubles.

use anyhow::{Context, Result, bail};
use markov_gth::Vector;
use perron_scanbas::{Arithmetic, Options, analyse_with};

use super::fixture::Fixture;
use super::outputs::{Outputs, words};

fn decimals(values: &[f64]) -> String {
    words(values.iter().map(|x| format!("{x:.10e}")))
}

/// Records the decimals under the name, and the fractions beside them if there are any.
fn put(name: &str, vector: &Vector, out: &mut Outputs) -> Result<()> {
    let values = vector.to_doubles()?;
    let fractions: Option<Vec<_>> = (0..values.len()).map(|state| vector.exact(state)).collect();
    if let Some(fractions) = fractions {
        out.put(&format!("exact-{name}"), words(fractions))?;
    }
    out.put(name, decimals(&values))
}

pub(super) fn long_run(fixture: &Fixture, out: &mut Outputs) -> Result<()> {
    let p = fixture.matrix("p")?;
    let targets = Vec::from_iter(fixture.get::<Vec<usize>>("hit")?.iter().map(|state| state - 1));
    for (exact, arithmetic) in [(true, Arithmetic::Exact), (false, Arithmetic::Float)] {
        let chain = markov_gth::analyse_with(&p, &markov_gth::Options::new().with_exact(exact))?;
        out.put("periods", words(chain.classes().filter_map(|class| class.period())))?;
        put("stationary", &chain.stationary()?, out)?;
        put("absorption", chain.absorption()?.last().context("no closed class")?, out)?;
        put("hitting-time", chain.hitting(&targets)?.time(), out)?;

        let mut weights = vec![0.0; chain.n()];
        let options = Options::new().with_left(true).with_arithmetic(arithmetic);
        for vector in analyse_with(&p, &options)?.eigenvectors()? {
            weights.iter_mut().zip(vector.to_dense()).for_each(|(weight, x)| *weight += x);
        }
        out.put("stationary", decimals(&weights))?;
    }
    Ok(())
}

pub(super) fn rates(fixture: &Fixture, out: &mut Outputs) -> Result<()> {
    let (rates, rewards) = (fixture.matrix("rates")?, Vec::from_iter(fixture.matrix("reward")?));
    let time = &fixture.matrix("time")?[[0, 0]];
    for exact in [true, false] {
        let chain = markov_gth::analyse_with(
            &rates,
            &markov_gth::Options::new().with_rates(true).with_exact(exact),
        )?;
        put("mean-reward", &chain.mean_reward(&chain.stationary()?, &rewards)?, out)?;
        out.put("distribution", decimals(chain.distribution_at(0, time)?.values()))?;
    }
    Ok(())
}

pub(super) fn economy(fixture: &Fixture, out: &mut Outputs) -> Result<()> {
    for exact in [true, false] {
        let options = m_matrix::Options::new().with_exact(exact);
        let m_matrix::Outcome::Converges(series) =
            m_matrix::analyse_with(&fixture.matrix("a")?, &options)?
        else {
            bail!("the series diverges");
        };
        let multipliers = series.inverse()?.column_sums()?;
        if let Some(fractions) = multipliers.exact() {
            out.put("exact-multipliers", words(fractions))?;
        }
        out.put("multipliers", decimals(&Vec::from_iter(multipliers.values().iter().copied())))?;
    }
    Ok(())
}
