//! A Markov chain, exactly and by the elimination of `markov-gth`.

use anyhow::Result;
use perron_scanbas::{Arithmetic, Options, Scale, analyse_with};

use super::fixture::Fixture;
use super::outputs::{Outputs, words};

pub(super) fn stationary(fixture: &Fixture, out: &mut Outputs) -> Result<()> {
    let p = fixture.matrix("p")?;
    for arithmetic in [Arithmetic::Exact, Arithmetic::Float] {
        let options =
            Options::new().with_left(true).with_scale(Scale::First).with_arithmetic(arithmetic);
        for vector in analyse_with(&p, &options)?.eigenvectors()? {
            out.put("stationary", words(vector.to_dense().iter().map(|x| format!("{x:.10e}"))))?;
        }
    }
    Ok(())
}
