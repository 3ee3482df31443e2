//! `tn restore`.

use matrix_io::Matrix;
use matrix_kit::{BigRational, Control};
use ndarray::ArcArray2;

use crate::schema::request;
use crate::value::fields;
use crate::{Answer, Describe, Input, Names, Page, Report, Result};

request! {
    pub struct Restore {}
}

pub struct Restored {
    pub matrix: ArcArray2<BigRational>,
}
fields!(Restored, |report| { matrix });

impl Restore {
    pub(crate) fn ask(self, reduced: &Input, control: &Control) -> Result<Answer<Restored>> {
        let matrix = tn_cauchon::restore_with(&reduced.exact(control)?, control)?.into();
        Ok(Answer { names: reduced.names.clone(), ..Answer::new(Restored { matrix }) })
    }
}

impl Describe for Restored {
    fn describe(&self, page: &mut Page) {
        page.say("This matrix has the given Cauchon reduction.");
        if !page.saved() {
            page.labelled_table(self.matrix.dim(), |i, j| self.matrix[[i, j]].to_string());
        }
    }
}

impl Report for Restored {
    fn take_matrix(&mut self) -> Result<Option<Matrix>> {
        Ok(Some(Matrix::from_exact(&self.matrix)?))
    }

    fn matrix_names(&self, input: &[Names; 2]) -> [Names; 2] {
        input.clone()
    }
}
