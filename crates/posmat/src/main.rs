//! The `posmat` command.

mod answer;
mod arguments;
mod choice;
mod completions;
mod dynkin;
mod generate;
mod input;
mod leontief;
mod markov;
mod minors;
mod perron;
mod print;
mod psd;
mod repair;
mod run;
mod save;
mod show;
mod tn;
mod verify;

use std::process::ExitCode;

use answer::Task;
use arguments::{Cli, Command};
use clap::FromArgMatches;

fn main() -> ExitCode {
    let parsed = Cli::from_arg_matches(&arguments::parser().get_matches());
    let Cli { command, global } = parsed.unwrap_or_else(|error| error.exit());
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
        Command::Repair(task) => Box::new(task),
        Command::Leontief(task) => Box::new(task),
        Command::Markov(task) => Box::new(task),
        Command::Verify(task) => Box::new(task),
        Command::Tn(command) => Box::new(command),
        Command::Minors(command) => Box::new(command),
    };
    run::run(task, &global)
}
