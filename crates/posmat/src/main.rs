//! The `posmat` command.

mod answer;
mod choice;
mod completions;
mod dynkin;
mod generate;
mod input;
mod json;
mod markov;
mod minors;
mod page;
mod perron;
mod psd;
mod run;
mod save;
mod show;
mod tn;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::{Args, Parser, Subcommand};
use matrix_kit::Control;
use matrix_kit::engine::linalg::Kernel;

use answer::Output;

const AFTER_HELP: &str = "\
Examples:
  posmat tn check \"[1 1 0; 1 1 1; 0 1 1]\"
  posmat gen eulerian 128 | posmat tn check -

Exit status: 0 for yes or done, 1 for no, 2 for an error, 3 for undecided within --timeout.";

/// Answers positivity questions about a matrix, with proof.
#[derive(Parser)]
#[command(name = "posmat", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    global: Global,
}

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
struct Global {
    /// Print one JSON object
    #[arg(long, global = true)]
    json: bool,
    /// Write the main result to a file, in the format of its extension
    #[arg(short, long, global = true, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Print large results and long witnesses in full
    #[arg(long, global = true)]
    full: bool,
    /// Use at most this many threads [default: all cores]
    #[arg(long, global = true, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Give up after this long, with exit status 3
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// The code for balls, for benchmarks: ifma, fused or scalar
    #[arg(long, global = true, hide = true, value_parser = kernel)]
    kernel: Option<Kernel>,
}

fn kernel(name: &str) -> Result<Kernel> {
    let is_named = |kernel: &Kernel| format!("{kernel:?}").eq_ignore_ascii_case(name);
    Kernel::ALL.into_iter().find(is_named).context("expected ifma, fused or scalar")
}

fn seconds(text: &str) -> Result<Duration> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}

#[derive(Subcommand)]
enum Command {
    /// Print a matrix as it was read
    Show(show::Show),
    /// Print a matrix from a known family
    Gen(generate::Gen),
    /// Total nonnegativity: are all minors >= 0?
    #[command(subcommand)]
    Tn(tn::Tn),
    /// Principal minors: all of them, and are they all > 0?
    #[command(subcommand)]
    Minors(minors::Minors),
    /// The Perron root, classes and nonnegative eigenvectors of a nonnegative matrix
    Perron(perron::Perron),
    /// A Markov chain: its stationary distributions, where it ends, and how long that takes
    Markov(markov::Markov),
    /// Is a symmetric or Hermitian matrix positive semidefinite, and if not, why not?
    Psd(psd::Psd),
    /// Is a unit form or quasi-Cartan matrix positive, and of which Dynkin type?
    Dynkin(dynkin::Dynkin),
    /// Print a script that completes these commands in a shell
    Completions(completions::Completions),
}

/// A subcommand with its arguments.
trait Task: Send {
    /// Does the work.
    fn run(&self, control: &Control) -> Result<Output>;

    /// Whether its main result is a matrix, which `-o` can write in any format.
    fn gives_matrix(&self) -> bool {
        true
    }
}

fn main() -> ExitCode {
    let Cli { command, global } = Cli::parse();
    if let Some(kernel) = global.kernel {
        kernel.force();
    }
    let task: Box<dyn Task> = match command {
        Command::Show(task) => Box::new(task),
        Command::Completions(task) => Box::new(task),
        Command::Gen(task) => Box::new(task),
        Command::Dynkin(task) => Box::new(task),
        Command::Perron(task) => Box::new(task),
        Command::Psd(task) => Box::new(task),
        Command::Markov(task) => Box::new(task),
        Command::Tn(command) => Box::new(command),
        Command::Minors(command) => Box::new(command),
    };
    run::run(task, &global)
}
