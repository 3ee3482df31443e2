//! Every question: its name, and what it takes its arguments to be.

use matrix_kit::Control;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::schema::Request;
use crate::{
    Answer, Arguments, Error, Fields, InputSchema, OptionSchema, Report, Result, Schema, dynkin,
    generate, leontief, markov, minors, perron, psd, repair, show, tn, verify,
};

/// A request, which can be asked about its arguments.
pub trait Question {
    type Report: Report;

    fn answer(self, given: &mut Arguments, control: &Control) -> Result<Answer<Self::Report>>;
}

/// Each question has its help, its name, its request and report, and then its inputs, each with the guard
/// of [`Arguments`] that takes it. A question without help is a step that only a front end asks.
macro_rules! questions {
    (|$request:ident, $control:ident| $(
        $(#[doc = $help:literal])?
        $name:literal $($proves:ident)?: $type:ty => $report:ty {
            $($(#[$optional:ident])? let $input:ident = $guard:ident($($with:expr),*);)*
            => $answer:expr
        }
    )*) => {
        $(impl Question for $type {
            type Report = $report;

            fn answer(self, _given: &mut Arguments, $control: &Control) -> Result<Answer<$report>> {
                let $request = self;
                $(let $input = questions!(@take $($optional)?, _given, $guard($($with),*))?;)*
                let mut answer: Answer<$report> = $answer?;
                answer.proof = _given.proof(questions!(@provable answer $($proves)?), $name);
                Ok(answer)
            }
        })*

        /// Asks the question with this name. The request is a JSON object with any of its options.
        pub fn ask_by_name(
            question: &str,
            request: &str,
            given: &mut Arguments,
            control: &Control,
        ) -> Result<Answer<Box<dyn Report>>> {
            match question {
                $($name => Ok(read::<$type>(request)?.answer(given, control)?.boxed()),)*
                _ => Err(Error::request(format!("there is no question {question:?}"))),
            }
        }

        /// Every question that a user can ask.
        pub fn schema() -> Vec<Schema> {
            let all = [$(Schema {
                name: $name,
                help: concat!($($help)?).trim_ascii(),
                inputs: vec![$(InputSchema {
                    name: stringify!($input),
                    kind: stringify!($guard),
                    optional: stringify!($($optional)?) == "optional",
                }),*],
                options: <$type>::options(),
                fields: <$report>::layout(),
                draws: <$type>::FRONT_END.contains(&"pictures"),
                proves: stringify!($($proves)?) == "with_proof",
            }),*];
            all.into_iter().filter(|question| !question.help.is_empty()).collect()
        }
    };
    (@provable $answer:ident) => { None };
    (@provable $answer:ident with_proof) => { Some(&$answer.report) };
    (@take, $given:ident, $guard:ident($($with:expr),*)) => { $given.$guard($($with),*) };
    (@take optional, $given:ident, $guard:ident($($with:expr),*)) => {
        $given.optional(|given| given.$guard($($with),*))
    };
}

/// Requests that have the options of another.
macro_rules! sharing_options {
    ($($name:ident($shared:ty)),*) => {$(
        #[derive(Deserialize)]
        pub struct $name(pub $shared);

        impl Request for $name {
            fn options() -> Vec<OptionSchema> {
                <$shared>::options()
            }
        }
    )*};
}
sharing_options!(
    Svd(tn::Accurate),
    Inverse(tn::Accurate),
    Solve(tn::Accurate),
    Screen(minors::Check)
);

type Accurately<Q> = tn::Outcome<tn::Accurately<Q>>;

questions! { |request, control|
    /// Print a matrix as it was read
    "show": show::Show => show::Shown { let a = as_read(); => request.ask(a, control) }
    /// Print a matrix from a known family
    "gen": generate::Generate => generate::Generated { => request.ask(control) }
    /// Prove that all minors are >= 0, or find one that is not
    "tn check" with_proof: tn::Check => tn::Checked {
        let a = matrix_or_terms(request.hankel, request.toeplitz);
        => request.ask(&a, control)
    }
    /// Find the rank, and whether it is totally positive, oscillatory or almost totally positive
    "tn classify": tn::Classify => tn::Classes {
        let a = matrix_or_terms(request.hankel, request.toeplitz);
        => request.ask(&a, control)
    }
    /// Are these terms the first moments of a measure on [0, infinity)?
    "tn moments": tn::Moments => tn::MomentsFound { let a = terms(); => request.ask(&a, control) }
    /// Are these terms a Polya frequency sequence: nonnegative, with a real-rooted polynomial?
    "tn polya": tn::Polya => tn::PolyaFound { let a = terms(); => request.ask(&a, control) }
    /// Does every minor of a matrix of polynomials have nonnegative coefficients?
    "tn coefficientwise": tn::Coefficientwise => tn::CoefficientsChecked {
        let a = polynomials(request.shape()?);
        => request.ask(a, control)
    }
    /// Do all maximal minors have one sign? Then find the cell of the nonnegative Grassmannian
    "tn grassmannian": tn::Grassmannian => tn::Point { let a = matrix(); => request.ask(&a, control) }
    /// Compute the Cauchon reduction and its diagram
    "tn cauchon": tn::Cauchon => tn::Reduction { let a = matrix(); => request.ask(&a, control) }
    /// Find the matrix that has this Cauchon reduction
    "tn restore": tn::Restore => tn::Restored { let a = matrix(); => request.ask(&a, control) }
    /// Factor a nonsingular TN matrix into bidiagonal matrices
    "tn bidiagonal": tn::Bidiagonal => tn::Outcome<tn::BidiagonalFactors> {
        let a = matrix();
        => request.ask(&a, control)
    }
    /// Compute the unique LU decomposition of a TN matrix
    "tn lu": tn::Lu => tn::Outcome<tn::LuFactors> { let a = matrix(); => request.ask(&a, control) }
    /// Compute the eigenvalues of a TN matrix, each to full relative accuracy
    "tn eig": tn::Eig => Accurately<tn::Eigenvalues> { let a = matrix(); => request.ask(&a, control) }
    /// Compute the singular values of a TN matrix of any shape, as accurately
    "tn svd": Svd => Accurately<tn::SingularValues> {
        let a = matrix();
        => request.0.singular_values(&a, control)
    }
    /// Compute the inverse of a nonsingular TN matrix, each entry to full relative accuracy
    "tn inverse": Inverse => Accurately<tn::Inverse> { let a = matrix(); => request.0.inverse(&a, control) }
    /// Solve A x = b for a TN matrix, or fit x by least squares, each entry to full relative accuracy
    "tn solve": Solve => Accurately<tn::Solution> {
        let a = matrix();
        let b = right_side_for(&a, request.0.nodes.is_some());
        => request.0.solve(&a, &b, control)
    }
    /// List every principal minor
    "minors all": minors::All => minors::Listing { let a = square(); => request.ask(&a, control) }
    /// Prove that all principal minors are > 0, or find one that is not
    "minors check" with_proof: minors::Check => minors::Checked { let a = square(); => request.ask(&a, control) }
    "minors screen": Screen => minors::Screened { let a = square(); => request.0.screen(&a, control) }
    "minors conclude" with_proof: minors::Conclude => minors::Checked { let a = square(); => request.ask(&a, control) }
    /// Give the count, sum, least and greatest minor of each order, without a table
    "minors summary": minors::Summary => minors::Orders { let a = square(); => request.ask(&a, control) }
    /// Find a matrix with given principal minors
    "minors solve": minors::Solve => minors::Assignment { let a = matrix(); => request.ask(&a, control) }
    /// Decide whether two matrices have the same principal minors
    "minors same": minors::Same => minors::Comparison {
        let a = square();
        let b = square_like(&a);
        => request.ask(&a, &b, control)
    }
    /// The Perron root, classes and nonnegative eigenvectors of a nonnegative matrix
    "perron" with_proof: perron::Perron => perron::Structure {
        let a = square();
        #[optional] let start = vector_for(&a);
        #[optional] let epsilon = number();
        => request.ask(a, start.as_ref(), epsilon, control)
    }
    /// A Markov chain: its stationary distributions, where it ends, and how long that takes
    "markov": markov::Markov => markov::LongRun {
        let a = chain(request.normalize);
        #[optional] let reward = vector_for(&a);
        => request.ask(a, reward.as_ref(), control)
    }
    /// Does b + A b + A^2 b + ... converge? Then its sum, or the inverse of I - A
    "leontief" with_proof: leontief::Leontief => leontief::Summed {
        let a = square();
        #[optional] let b = columns_for(&a);
        => request.ask(&a, b.as_ref(), control)
    }
    /// Is a symmetric or Hermitian matrix positive semidefinite, and if not, why not?
    "psd" with_proof: psd::Psd => psd::Found { let a = form(); => request.ask(&a, control) }
    /// The nearest valid covariance or correlation matrix, with proof
    "repair" with_proof: repair::Repair => repair::Repaired {
        let a = form_with_gaps();
        #[optional] let fixed = square_like(&a);
        => request.ask(&a, fixed.as_ref(), control)
    }
    /// Is a unit form or quasi-Cartan matrix positive, and of which Dynkin type?
    "dynkin" with_proof: dynkin::Dynkin => dynkin::Form { let a = form(); => request.ask(&a, control) }
    /// Check a proof file, with code that shares nothing with the prover
    "verify": verify::Verify => verify::Verified {
        let proof = checked_proof();
        #[optional] let a = subject_of(&proof);
        => request.ask(proof, a.as_ref(), control)
    }
}

/// A request, from its JSON.
pub fn read<T: DeserializeOwned>(request: &str) -> Result<T> {
    // By way of a value, so that an error does not name a place in text that the user never saw.
    let value = serde_json::from_str(request)
        .map_err(|_| Error::request("every option must be a finite number"))?;
    serde_json::from_value(value).map_err(|error| Error::request(error.to_string()))
}
