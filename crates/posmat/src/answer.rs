//! What a subcommand does, and what it gives back.

use std::path::Path;

use anyhow::Result;
use matrix_kit::Control;
use posmat_query::{Answer, Draw, Pictures, Report};

use crate::save;

/// What the global options mean for a question.
pub(crate) struct Setup {
    pub(crate) control: Control,
    pub(crate) wants_proof: bool,
}

/// A subcommand with its arguments.
pub(crate) trait Task: Send {
    /// Does the work.
    fn run(&self, setup: &Setup) -> Result<Output>;

    /// Whether its main result is a matrix, which `-o` can write in any format.
    fn gives_matrix(&self) -> bool {
        true
    }
}

pub(crate) type Output = Answer<Box<dyn Report>>;

/// Where pictures are to go.
#[derive(Clone, Copy, Default)]
pub(crate) struct PicturePaths<'a> {
    pub(crate) svg: Option<&'a Path>,
    pub(crate) dot: Option<&'a Path>,
}

impl PicturePaths<'_> {
    pub(crate) fn wanted(self) -> Pictures {
        Pictures {
            svg: if self.svg.is_some() { Draw::Yes } else { Draw::No },
            dot: self.dot.is_some(),
        }
    }

    /// Writes the pictures of an answer, and hands that on.
    pub(crate) fn write(self, answer: Answer<impl Report + 'static>) -> Result<Output> {
        for (path, picture) in [(self.svg, &answer.svg), (self.dot, &answer.dot)] {
            if let (Some(path), Some(picture)) = (path, picture) {
                save::text(path, picture)?;
            }
        }
        Ok(answer.boxed())
    }
}
