//! `posmat completions`.

use std::io::{self, Write};

use anyhow::Result;
use clap::{Args, CommandFactory};
use clap_complete::Shell;
use matrix_kit::Control;
use serde_json::{Value, json};

use crate::answer::Answer;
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
    fn run(&self, _: &Control) -> Result<Box<dyn Answer>> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "posmat", &mut script);
        Ok(Box::new(Script(String::from_utf8(script)?)))
    }

    fn gives_matrix(&self) -> bool {
        false
    }
}

impl Answer for Script {
    fn text(&self, page: &mut Page) -> io::Result<()> {
        page.write_all(self.0.as_bytes())
    }

    fn json(&self) -> Value {
        json!({ "script": self.0 })
    }
}
