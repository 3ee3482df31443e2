//! Every question: its name, and what it takes its arguments to be.

use matrix_kit::Control;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::{
    Answer, Arguments, Error, Record, Report, Result, dynkin, generate, markov, minors, perron,
    psd, tn,
};

/// A request, which can be asked about its arguments.
pub trait Question {
    type Report: Report;

    fn answer(self, given: &mut Arguments, control: &Control) -> Result<Answer<Self::Report>>;
}

macro_rules! questions {
    (|$request:ident, $given:ident, $control:ident| $($name:literal: $type:ty => $report:ty = $answer:expr;)*) => {
        $(impl Question for $type {
            type Report = $report;

            #[allow(unused_variables)]
            fn answer(self, $given: &mut Arguments, $control: &Control) -> Result<Answer<$report>> {
                let $request = self;
                $answer
            }
        })*

        /// Asks the question with this name, which is that of its subcommand. The request is a JSON
        /// object with any of its fields. The report is dropped, so the fields alone own its tables.
        pub fn ask_by_name(
            question: &str,
            request: &str,
            given: &mut Arguments,
            control: &Control,
        ) -> Result<Answer<Record>> {
            match question {
                $($name => Ok(read::<$type>(request)?.answer(given, control)?.map(|report| report.fields())),)*
                _ => Err(Error::request(format!("there is no question {question:?}"))),
            }
        }
    };
}

#[derive(Deserialize)]
pub struct Eig(pub tn::Accurate);
#[derive(Deserialize)]
pub struct Svd(pub tn::Accurate);
#[derive(Deserialize)]
pub struct Inverse(pub tn::Accurate);
#[derive(Deserialize)]
pub struct Solve(pub tn::Accurate);
#[derive(Deserialize)]
pub struct Screen(pub minors::Check);

type Accurately = tn::Outcome<tn::Accurately>;

questions! { |request, given, control|
    "gen": generate::Generate => generate::Generated = request.ask(control);
    "tn check": tn::Check => tn::Checked = request.ask(&given.matrix_or_terms(request.sequence)?, control);
    "tn classify": tn::Classify => tn::Classes = request.ask(&given.matrix_or_terms(request.sequence)?, control);
    "tn coefficientwise": tn::Coefficientwise => tn::CoefficientsChecked = {
        let a = given.polynomials(request.shape()?)?;
        request.ask(a, control)
    };
    "tn moments": tn::Moments => tn::MomentsFound = request.ask(&given.terms()?, control);
    "tn polya": tn::Polya => tn::PolyaFound = request.ask(&given.terms()?, control);
    "tn cauchon": tn::Cauchon => tn::Reduction = request.ask(&given.matrix()?, control);
    "tn bidiagonal": tn::Bidiagonal => tn::Outcome<tn::BidiagonalFactors> = request.ask(&given.matrix()?, control);
    "tn lu": tn::Lu => tn::Outcome<tn::LuFactors> = request.ask(&given.matrix()?, control);
    "tn eig": Eig => Accurately = request.0.eigenvalues(&given.matrix()?, control);
    "tn svd": Svd => Accurately = request.0.singular_values(&given.matrix()?, control);
    "tn inverse": Inverse => Accurately = request.0.inverse(&given.matrix()?, control);
    "tn solve": Solve => Accurately = {
        let a = given.matrix()?;
        request.0.solve(&a, &given.right_side_for(&a, request.0.nodes.is_some())?, control)
    };
    "minors all": minors::All => minors::Listing = request.ask(&given.square()?, control);
    "minors check": minors::Check => minors::Checked = request.ask(&given.square()?, control);
    "minors screen": Screen => minors::Screened = request.0.screen(&given.square()?, control);
    "minors conclude": minors::Conclude => minors::Checked = request.ask(&given.square()?, control);
    "minors summary": minors::Summary => minors::Orders = request.ask(&given.square()?, control);
    "minors solve": minors::Solve => minors::Assignment = request.ask(&given.matrix()?, control);
    "minors same": minors::Same => minors::Comparison = {
        let a = given.square()?;
        request.ask(&a, &given.square_like(&a)?, control)
    };
    "psd": psd::Psd => psd::Found = request.ask(&given.form()?, control);
    "dynkin": dynkin::Dynkin => dynkin::Form = request.ask(&given.form()?, control);
    "markov": markov::Markov => markov::LongRun = {
        request.ask(if request.normalize { given.counts()? } else { given.square()? }, control)
    };
    "perron": perron::Perron => perron::Structure = {
        let a = given.square()?;
        let start = given.optional(|given| given.vector_for(&a))?;
        let epsilon = given.optional(|given| given.terms()?.sequence(control))?;
        let epsilon = epsilon.and_then(|mut values| values.pop()).or(request.epsilon);
        perron::Perron { epsilon, ..request }.ask(a, start.as_ref(), control)
    };
}

fn read<T: DeserializeOwned>(request: &str) -> Result<T> {
    // By way of a value, so that an error does not name a place in text that the user never saw.
    let value = serde_json::from_str(request)
        .map_err(|_| Error::request("every option must be a finite number"))?;
    serde_json::from_value(value).map_err(|error| Error::request(error.to_string()))
}
