//! What a subcommand gives back.

use std::io;
use std::path::Path;

use anyhow::Result;
use matrix_io::Matrix;
use posmat_query::{Answer, Draw, Level, Names, Pictures, Report};
use serde_json::{Value, json};

use crate::page::Page;
use crate::run::note;
use crate::{json, save};

/// A report that can be written for a person.
pub(crate) trait Text: Report {
    /// The answer in a sentence, and then its evidence.
    fn text(&self, page: &mut Page) -> io::Result<()>;
}

/// Any report, with the names of the rows and columns that it refers to.
pub(crate) struct Output {
    report: Box<dyn Text>,
    names: [Names; 2],
}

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
}

impl Output {
    /// Prints the notes of an answer.
    pub(crate) fn new(answer: Answer<impl Text + 'static>) -> Self {
        // The text and the fields state a caveat already.
        for remark in answer.notes.iter().filter(|remark| remark.level != Level::Caveat) {
            note(&format!("note: {}", remark.text));
        }
        Self { report: Box::new(answer.report), names: answer.names }
    }

    /// The same, after writing its pictures.
    pub(crate) fn with_pictures(
        answer: Answer<impl Text + 'static>,
        paths: PicturePaths,
    ) -> Result<Self> {
        for (path, picture) in [(paths.svg, &answer.svg), (paths.dot, &answer.dot)] {
            if let (Some(path), Some(picture)) = (path, picture) {
                save::picture(path, picture)?;
            }
        }
        Ok(Self::new(answer))
    }

    pub(crate) fn holds(&self) -> bool {
        self.report.holds()
    }

    pub(crate) fn text(&self, page: &mut Page) -> io::Result<()> {
        page.names = self.names.clone();
        self.report.text(page)
    }

    /// The object that `--json` prints.
    pub(crate) fn json(&self) -> Value {
        let mut object = json::object(&self.report.fields());
        if self.names.iter().any(Names::are_labels) {
            [object["row_labels"], object["col_labels"]] =
                self.names.each_ref().map(|names| json!(names.labels()));
        }
        object
    }

    /// The main result, if that is a matrix. Its JSON must be taken before.
    pub(crate) fn take_matrix(&mut self) -> Result<Option<Matrix>> {
        let [rows, cols] = self.report.matrix_names(&self.names);
        Ok(self
            .report
            .take_matrix()?
            .map(|matrix| matrix.with_labels(rows.labels(), cols.labels())))
    }
}
