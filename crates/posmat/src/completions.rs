//! `posmat completions`.

use std::io::{self, Write};

use anyhow::Result;
use clap::{Args, CommandFactory};
use clap_complete::Shell;
use matrix_kit::Control;
use posmat_query::{Answer, Record, Report};

use crate::answer::{Output, Text};
use crate::page::Page;
use crate::{Cli, Task};

#[derive(Args)]
#[command(after_help = "Example:\n  source <(posmat completions bash)")]
pub(crate) struct Completions {
    /// The shell that is to read the script
    shell: Shell,
}

struct Script(String);

impl Task for Completions {
    fn run(&self, _: &Control) -> Result<Output> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "posmat", &mut script);
        Ok(Output::new(Answer::new(Script(String::from_utf8(script)?))))
    }

    fn gives_matrix(&self) -> bool {
        false
    }
}

impl Text for Script {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        page.write_all(self.0.as_bytes())
    }
}

impl Report for Script {
    fn fields(&self) -> Record {
        Record::default().with("script", &self.0)
    }
}
