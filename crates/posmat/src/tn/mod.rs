//! `posmat tn`: its arguments.

mod polynomial;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, Subcommand};
use posmat_query::questions::{Inverse, Solve, Svd};
use posmat_query::tn::{self, Family, Method};

use crate::answer::{Output, PicturePaths, Setup, Task};
use crate::choice::{choice, tolerance};
use crate::input::{File, Input, ask, unread};
use crate::save::ending_in;

#[derive(Subcommand)]
pub(crate) enum Tn {
    #[command(after_help = "\
Examples:
  posmat tn check \"[1 1 0; 1 1 1; 0 1 1]\"
  posmat gen hilbert 100 | posmat tn check --strict -
  posmat tn check --toeplitz --order 2 \"[1 3 4 2 0 0]\"")]
    Check {
        #[command(flatten)]
        input: Input,
        #[arg(long)]
        strict: bool,
        #[arg(long, value_name = "K")]
        order: Option<NonZeroUsize>,
        #[arg(long, value_parser = choice::<Method>(), default_value = "cauchon")]
        method: Method,
        #[arg(long, value_name = "E", value_parser = tolerance)]
        tolerance: Option<f64>,
    },
    #[command(after_help = "Example:\n  posmat tn classify \"[1 2 3; 1 3 5; 1 3 6]\"")]
    Classify(Input),
    #[command(after_help = "Example:\n  posmat tn moments \"[1 1 2 5 14 42]\"")]
    Moments(File),
    #[command(after_help = "Example:\n  posmat tn polya \"[1 11 11 1]\"")]
    Polya(File),
    #[command(after_help = "\
Examples:
  posmat tn coefficientwise \"[1 x; x 1+x^2]\"
  posmat tn coefficientwise --hankel --row-polynomials --shift 1 apery.txt")]
    Coefficientwise(polynomial::Polynomials),
    #[command(
        after_help = "Example:\n  posmat tn grassmannian \"[1 0 -1 -2; 0 1 3 1]\" --svg cell.svg"
    )]
    Grassmannian {
        #[command(flatten)]
        file: File,
        /// Draw the diagram and the permutation
        #[arg(long, value_name = "PATH", value_parser = ending_in("svg"))]
        svg: Option<PathBuf>,
    },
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
    #[command(after_help = "Example:\n  posmat tn restore \"[1 1 1; 1 1 1; 1 1 1]\"")]
    Restore(File),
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
    #[command(after_help = "Example:\n  posmat tn lu \"[0 1 2 1; 0 2 4 2; 0 1 2 3; 0 3 6 11]\"")]
    Lu {
        #[command(flatten)]
        input: Input,
        #[arg(long)]
        any: bool,
    },
    #[command(after_help = "\
Examples:
  posmat gen hilbert 20 | posmat tn eig -
  posmat tn eig --equivalent \"[2 -1 0; -1 2 -1; 0 -1 2]\"")]
    Eig {
        #[command(flatten)]
        a: Factorable,
        #[arg(long)]
        vectors: bool,
    },
    #[command(
        after_help = "Example:\n  posmat tn svd --nodes vandermonde --cols 3 \"[370 371 372 373]\""
    )]
    Svd(Factorable),
    #[command(after_help = "Example:\n  posmat gen pascal 30 | posmat tn inverse - -o inverse.npy")]
    Inverse(Factorable),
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
    #[arg(long)]
    bd: bool,
    #[arg(long, value_name = "FAMILY", value_parser = choice::<Family>(), conflicts_with_all = ["bd", "hankel", "toeplitz"])]
    nodes: Option<Family>,
    #[arg(long, value_name = "N", requires = "nodes")]
    cols: Option<NonZeroUsize>,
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
    fn run(&self, setup: &Setup) -> Result<Output> {
        Ok(match self {
            &Self::Check { ref input, strict, order, method, tolerance } => {
                let Input { hankel, toeplitz, .. } = *input;
                let request = tn::Check { strict, order, method, tolerance, hankel, toeplitz };
                ask(request, [input.file.unread()?], setup)?.boxed()
            }
            Self::Classify(input) => {
                let request = tn::Classify { hankel: input.hankel, toeplitz: input.toeplitz };
                ask(request, [input.file.unread()?], setup)?.boxed()
            }
            Self::Moments(file) => ask(tn::Moments {}, [file.unread()?], setup)?.boxed(),
            Self::Polya(file) => ask(tn::Polya {}, [file.unread()?], setup)?.boxed(),
            Self::Coefficientwise(polynomials) => polynomials.run(setup)?,
            Self::Cauchon { input, svg } => {
                let paths = PicturePaths { svg: svg.as_deref(), dot: None };
                let request = tn::Cauchon { pictures: paths.wanted() };
                paths.write(ask(request, [input.unread()?], setup)?)?
            }
            Self::Restore(file) => ask(tn::Restore {}, [file.unread()?], setup)?.boxed(),
            Self::Bidiagonal { input, svg } => {
                let paths = PicturePaths { svg: svg.as_deref(), dot: None };
                let request = tn::Bidiagonal { pictures: paths.wanted() };
                paths.write(ask(request, [input.unread()?], setup)?)?
            }
            &Self::Lu { ref input, any } => ask(tn::Lu { any }, [input.unread()?], setup)?.boxed(),
            &Self::Eig { ref a, vectors } => {
                let &Factorable { bd, nodes, cols, equivalent, .. } = a;
                ask(tn::Eig { bd, nodes, cols, equivalent, vectors }, [a.input.unread()?], setup)?
                    .boxed()
            }
            Self::Grassmannian { file, svg } => {
                let paths = PicturePaths { svg: svg.as_deref(), dot: None };
                paths.write(ask(
                    tn::Grassmannian { pictures: paths.wanted() },
                    [file.unread()?],
                    setup,
                )?)?
            }
            Self::Svd(a) => ask(Svd(a.request()), [a.input.unread()?], setup)?.boxed(),
            Self::Inverse(a) => ask(Inverse(a.request()), [a.input.unread()?], setup)?.boxed(),
            Self::Solve { a, rhs } => {
                let options = a.input.file.reading.number_options();
                ask(Solve(a.request()), [a.input.unread()?, unread(rhs, options)?], setup)?.boxed()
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
                | Self::Grassmannian { .. }
                | Self::Lu { .. }
        )
    }
}
