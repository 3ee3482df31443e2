//! The subcommands, and the options that they share. The help of a question is that of its schema.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use clap::{Args, CommandFactory, Parser, Subcommand};
use matrix_kit::engine::linalg::Kernel;
use posmat_query::Schema;

use crate::{dynkin, generate, leontief, markov, minors, perron, psd, repair, show, tn, verify};

const AFTER_HELP: &str = "\
Examples:
  posmat tn check \"[1 1 0; 1 1 1; 0 1 1]\"
  posmat gen eulerian 128 | posmat tn check -

Exit status: 0 for yes or done, 1 for no, 2 for an error, 3 for undecided within --timeout.";

/// Answers positivity questions about a matrix, with proof.
#[derive(Parser)]
#[command(name = "posmat", version, after_help = AFTER_HELP)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) global: Global,
}

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub(crate) struct Global {
    /// Print one JSON object
    #[arg(long, global = true)]
    pub(crate) json: bool,
    /// Write the main result to a file, in the format of its extension
    #[arg(short, long, global = true, value_name = "PATH")]
    pub(crate) output: Option<PathBuf>,
    /// Also write a proof of the verdict, which `posmat verify` checks
    #[arg(long, global = true, value_name = "PATH")]
    pub(crate) proof: Option<PathBuf>,
    /// Print large results and long witnesses in full
    #[arg(long, global = true)]
    pub(crate) full: bool,
    /// Use at most this many threads [default: all cores]
    #[arg(long, global = true, value_name = "N")]
    pub(crate) threads: Option<NonZeroUsize>,
    /// Give up after this long, with exit status 3
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) timeout: Option<Duration>,
    /// The code for balls, for benchmarks: ifma, fused or scalar
    #[arg(long, global = true, hide = true, value_parser = kernel)]
    pub(crate) kernel: Option<Kernel>,
}

fn kernel(name: &str) -> Result<Kernel> {
    let is_named = |kernel: &Kernel| format!("{kernel:?}").eq_ignore_ascii_case(name);
    Kernel::ALL.into_iter().find(is_named).context("expected ifma, fused or scalar")
}

fn seconds(text: &str) -> Result<Duration> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}

#[derive(Subcommand)]
pub(crate) enum Command {
    Show(show::Show),
    Gen(generate::Gen),
    /// Total nonnegativity: are all minors >= 0?
    #[command(subcommand)]
    Tn(tn::Tn),
    /// Principal minors: all of them, and are they all > 0?
    #[command(subcommand)]
    Minors(minors::Minors),
    Perron(perron::Perron),
    Markov(markov::Markov),
    Leontief(leontief::Leontief),
    Psd(psd::Psd),
    Repair(repair::Repair),
    Dynkin(dynkin::Dynkin),
    Verify(verify::Verify),
    /// Print a script that completes these commands in a shell
    Completions(Completions),
}

#[derive(Args)]
#[command(after_help = "Example:\n  source <(posmat completions bash)")]
pub(crate) struct Completions {
    /// The shell that is to read the script
    pub(crate) shell: clap_complete::Shell,
}

/// Gives the subcommand at this path the help of its question, and of each option that has none.
fn with_help(command: clap::Command, path: &[&str], question: &Schema) -> clap::Command {
    let [first, rest @ ..] = path else {
        return command.about(question.help).long_about(None).mut_args(|argument| {
            match question.options.iter().find(|option| argument.get_id() == option.name) {
                Some(option) if argument.get_help().is_none() => argument.help(option.help),
                _ => argument,
            }
        });
    };
    command.mut_subcommands(|own| {
        if own.get_name() == *first { with_help(own, rest, question) } else { own }
    })
}

pub(crate) fn parser() -> clap::Command {
    posmat_query::schema().iter().fold(Cli::command(), |command, question| {
        with_help(command, &Vec::from_iter(question.name.split(' ')), question)
    })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn the_flags_are_those_of_the_schema() {
        let (parser, schema) = (parser(), posmat_query::schema());
        for question in &schema {
            let path = question.name.split(' ');
            let command =
                path.fold(&parser, |command, name| command.find_subcommand(name).unwrap());
            let options = BTreeSet::from_iter(question.options.iter().map(|option| option.name));
            let mut flags = BTreeSet::new();
            for argument in command.get_arguments() {
                let name = argument.get_id().as_str();
                let is_input = argument.is_positional()
                    || argument.get_help_heading() == Some("Reading")
                    || question.inputs.iter().any(|input| input.name == name);
                if options.contains(name) || !is_input && name != "svg" && name != "dot" {
                    flags.insert(name);
                }
                assert!(argument.get_help().is_some(), "{} {name}", question.name);
            }
            assert_eq!(flags, options, "{}", question.name);
        }
        let leaves =
            parser.get_subcommands().map(|command| command.get_subcommands().count().max(1));
        assert_eq!(leaves.sum::<usize>(), schema.len() + 1, "all but `completions` are questions");
    }
}
