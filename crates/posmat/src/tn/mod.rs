//! `posmat tn`: its arguments.

mod polynomial;
mod text;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, Subcommand};
use matrix_kit::Control;
use posmat_query::questions::{Eig, Inverse, Solve, Svd};
use posmat_query::tn::{self, Family, Method};

use crate::Task;
use crate::answer::{Output, PicturePaths};
use crate::choice::{choice, tolerance};
use crate::input::{File, Input, ask, unread};
use crate::save::ending_in;

#[derive(Subcommand)]
pub(crate) enum Tn {
    /// Prove that all minors are >= 0, or find one that is not
    #[command(after_help = "\
Examples:
  posmat tn check \"[1 1 0; 1 1 1; 0 1 1]\"
  posmat gen hilbert 100 | posmat tn check --strict -
  posmat tn check --toeplitz --order 2 \"[1 3 4 2 0 0]\"")]
    Check {
        #[command(flatten)]
        input: Input,
        /// Ask whether all minors are > 0
        #[arg(long)]
        strict: bool,
        /// Ask only about the minors up to this order
        #[arg(long, value_name = "K")]
        order: Option<NonZeroUsize>,
        /// How to decide. Every method gives a proof
        #[arg(long, value_parser = choice::<Method>(), default_value = "cauchon")]
        method: Method,
        /// Also ask whether every matrix within this relative distance gets the same verdict
        #[arg(long, value_name = "E", value_parser = tolerance)]
        tolerance: Option<f64>,
    },
    /// Find the rank, and whether it is totally positive, oscillatory or almost totally positive
    #[command(after_help = "Example:\n  posmat tn classify \"[1 2 3; 1 3 5; 1 3 6]\"")]
    Classify(Input),
    /// Are these terms the first moments of a measure on [0, infinity)?
    #[command(after_help = "Example:\n  posmat tn moments \"[1 1 2 5 14 42]\"")]
    Moments(File),
    /// Are these terms a Polya frequency sequence: nonnegative, with a real-rooted polynomial?
    #[command(after_help = "Example:\n  posmat tn polya \"[1 11 11 1]\"")]
    Polya(File),
    /// Does every minor of a matrix of polynomials have nonnegative coefficients?
    #[command(after_help = "\
Examples:
  posmat tn coefficientwise \"[1 x; x 1+x^2]\"
  posmat tn coefficientwise --hankel --row-polynomials --shift 1 apery.txt")]
    Coefficientwise(polynomial::Polynomials),
    /// Compute the Cauchon reduction and its diagram
    #[command(
        after_help = "Example:\n  posmat tn cauchon \"[1 2 3; 1 3 5; 1 3 6]\" --svg diagram.svg"
    )]
    Cauchon {
        #[command(flatten)]
        input: Input,
        /// Draw the diagram
        #[arg(long, value_name = "PATH", value_parser = ending_in("svg"))]
        svg: Option<PathBuf>,
    },
    /// Factor a nonsingular TN matrix into bidiagonal matrices
    #[command(
        after_help = "Example:\n  posmat gen hilbert 4 | posmat tn bidiagonal - --svg network.svg"
    )]
    Bidiagonal {
        #[command(flatten)]
        input: Input,
        /// Draw the weighted planar network
        #[arg(long, value_name = "PATH", value_parser = ending_in("svg"))]
        svg: Option<PathBuf>,
    },
    /// Compute the unique LU decomposition of a TN matrix
    #[command(after_help = "Example:\n  posmat tn lu \"[0 1 2 1; 0 2 4 2; 0 1 2 3; 0 3 6 11]\"")]
    Lu(Input),
    /// Compute the eigenvalues of a TN matrix, each to full relative accuracy
    #[command(after_help = "\
Examples:
  posmat gen hilbert 20 | posmat tn eig -
  posmat tn eig --equivalent \"[2 -1 0; -1 2 -1; 0 -1 2]\"")]
    Eig(Factorable),
    /// Compute the singular values of a TN matrix of any shape, as accurately
    #[command(
        after_help = "Example:\n  posmat tn svd --nodes vandermonde --cols 3 \"[370 371 372 373]\""
    )]
    Svd(Factorable),
    /// Compute the inverse of a nonsingular TN matrix, each entry to full relative accuracy
    #[command(after_help = "Example:\n  posmat gen pascal 30 | posmat tn inverse - -o inverse.npy")]
    Inverse(Factorable),
    /// Solve A x = b for a TN matrix, or fit x by least squares, each entry to full relative accuracy
    #[command(after_help = "\
Examples:
  posmat gen hilbert 3 | posmat tn solve - \"[1 1 1]\"
  posmat tn solve --nodes vandermonde --cols 2 \"[0 1 2]\" \"[1 2 4]\"")]
    Solve {
        #[command(flatten)]
        a: Factorable,
        /// The right-hand side: a list, or a matrix with one in each column
        rhs: PathBuf,
    },
}

#[derive(Args)]
pub(crate) struct Factorable {
    /// The input is the table of factors, as `posmat tn bidiagonal` gives it
    #[arg(long)]
    bd: bool,
    /// The input is the nodes of a matrix of this family, in any order
    #[arg(long, value_name = "FAMILY", value_parser = choice::<Family>(), conflicts_with_all = ["bd", "hankel", "toeplitz"])]
    nodes: Option<Family>,
    /// With --nodes, the number of columns: a fit of degree d has d + 1. The default is a square matrix
    #[arg(long, value_name = "N", requires = "nodes")]
    cols: Option<NonZeroUsize>,
    /// Also take a matrix that is TN once rows or columns are reversed or change sign
    #[arg(long)]
    equivalent: bool,
    #[command(flatten)]
    input: Input,
}

impl Factorable {
    fn request(&self) -> tn::Accurate {
        let &Self { bd, nodes, cols, equivalent, .. } = self;
        tn::Accurate { bd, nodes, cols, equivalent, keep_columns: false }
    }
}

impl Task for Tn {
    fn run(&self, control: &Control) -> Result<Output> {
        Ok(match self {
            &Self::Check { ref input, strict, order, method, tolerance } => {
                let request =
                    tn::Check { strict, order, method, tolerance, sequence: input.sequence() };
                Output::new(ask(request, [input.file.unread()?], control)?)
            }
            Self::Classify(input) => {
                let request = tn::Classify { sequence: input.sequence() };
                Output::new(ask(request, [input.file.unread()?], control)?)
            }
            Self::Moments(file) => Output::new(ask(tn::Moments {}, [file.unread()?], control)?),
            Self::Polya(file) => Output::new(ask(tn::Polya {}, [file.unread()?], control)?),
            Self::Coefficientwise(polynomials) => polynomials.run(control)?,
            Self::Cauchon { input, svg } => {
                let paths = PicturePaths { svg: svg.as_deref(), dot: None };
                let request = tn::Cauchon { pictures: paths.wanted() };
                Output::with_pictures(ask(request, [input.unread()?], control)?, paths)?
            }
            Self::Bidiagonal { input, svg } => {
                let paths = PicturePaths { svg: svg.as_deref(), dot: None };
                let request = tn::Bidiagonal { pictures: paths.wanted() };
                Output::with_pictures(ask(request, [input.unread()?], control)?, paths)?
            }
            Self::Lu(input) => Output::new(ask(tn::Lu {}, [input.unread()?], control)?),
            Self::Eig(a) => Output::new(ask(Eig(a.request()), [a.input.unread()?], control)?),
            Self::Svd(a) => Output::new(ask(Svd(a.request()), [a.input.unread()?], control)?),
            Self::Inverse(a) => {
                Output::new(ask(Inverse(a.request()), [a.input.unread()?], control)?)
            }
            Self::Solve { a, rhs } => {
                let options = a.input.file.reading.number_options();
                Output::new(ask(
                    Solve(a.request()),
                    [a.input.unread()?, unread(rhs, options)?],
                    control,
                )?)
            }
        })
    }

    fn gives_matrix(&self) -> bool {
        !matches!(
            self,
            Self::Check { .. }
                | Self::Classify(_)
                | Self::Polya(_)
                | Self::Coefficientwise(_)
                | Self::Lu(_)
        )
    }
}
