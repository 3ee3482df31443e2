//! `posmat completions`.

use anyhow::Result;
use posmat_query::{Answer, Describe, Field, Fields, Page, Record, Report};

use crate::answer::{Output, Setup, Task};
use crate::arguments::{Completions, parser};

struct Script(String);

impl Task for Completions {
    fn run(&self, _: &Setup) -> Result<Output> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut parser(), "posmat", &mut script);
        Ok(Answer::new(Script(String::from_utf8(script)?)).boxed())
    }

    fn gives_matrix(&self) -> bool {
        false
    }
}

impl Describe for Script {
    fn describe(&self, page: &mut Page) {
        page.say(self.0.strip_suffix('\n').unwrap_or(&self.0));
    }
}

impl Fields for Script {
    fn fields(&self) -> Record {
        Record::default().with("script", &self.0)
    }

    fn layout() -> Vec<Field> {
        vec![Field::plain("script")]
    }
}

impl Report for Script {}
