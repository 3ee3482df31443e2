//! `tn grassmannian`.

use matrix_kit::Control;
use tn_positroid::{Cell, Outcome};

use crate::answer::MOST_DRAWN;
use crate::document::{Naming, say};
use crate::schema::request;
use crate::value::fields;
use crate::{
    Answer, Describe, Draw, Error, Indices, Input, Level, Note, Page, Phrase, Pictures, Report,
    Result,
};

request! {
    pub struct Grassmannian {}
    front_end {
        pictures: Pictures,
    }
}

pub struct Signs(tn_positroid::Witness);
fields!(Signs, |x| { positive: Indices::from(x.0.positive()), negative: Indices::from(x.0.negative()) });

pub struct Point {
    cell: Option<Cell>,
    witness: Option<Signs>,
    shape: (usize, usize),
}

fn diagram(cell: &Cell) -> Vec<String> {
    cell.diagram()
        .iter()
        .map(|row| row.iter().map(|&is_set| if is_set { '.' } else { '#' }).collect())
        .collect()
}

fields!(Point, |point| {
    holds: point.holds(),
    witness,
    necklace: point.cell.as_ref().map(|cell| Vec::from_iter(cell.necklace().into_iter().map(Indices))),
    permutation: point.cell.as_ref().map(|cell| Indices(cell.permutation())),
    loops: point.cell.as_ref().map(|cell| Indices(cell.loops())),
    coloops: point.cell.as_ref().map(|cell| Indices(cell.coloops())),
    diagram: point.cell.as_ref().map(diagram),
    dimension: point.cell.as_ref().map(Cell::dimension),
});

impl Grassmannian {
    pub(crate) fn ask(self, a: &Input, control: &Control) -> Result<Answer<Point>> {
        let shape = a.shape();
        if shape.0 > shape.1 {
            let message =
                say!("expected at most as many rows as columns, found {} x {}", shape.0, shape.1);
            return Err(Error::request(message)
                .advising("A point is the span of the rows, so transpose it"));
        }
        control.afford("the necklace", 64 * shape.0 as u128 * shape.1 as u128)?;
        let (cell, witness) = match tn_positroid::check_with(&a.exact(control)?, control)? {
            Outcome::Nonnegative(cell) => (Some(cell), None),
            Outcome::Mixed(witness) => (None, Some(Signs(witness))),
        };
        let drawn = cell.as_ref().filter(|_| self.pictures.svg.wants(shape.1 <= MOST_DRAWN));
        let svg = drawn.map(|cell| posmat_draw::tn::cell(cell.diagram(), &cell.permutation()));
        let mut notes = Vec::new();
        if cell.is_none() && self.pictures.svg == Draw::Yes {
            notes.push(Note::new(Level::Remark, "there is no cell to draw"));
        }
        let is_open_cell =
            cell.as_ref().is_some_and(|cell| cell.dimension() == shape.0 * (shape.1 - shape.0));
        if a.is_rounded() && !is_open_cell {
            let text = say!(
                "the entries are rounded, which can change a minor that is near zero: {--snap} takes the simplest fractions nearby"
            );
            notes.push(Note::new(Level::Warning, text));
        }
        Ok(Answer {
            notes,
            svg,
            names: a.names.clone(),
            ..Answer::new(Point { cell, witness, shape })
        })
    }
}

impl Describe for Point {
    fn describe(&self, page: &mut Page) {
        let ((k, n), columns) = (self.shape, page.names[1].clone());
        if let Some(Signs(witness)) = &self.witness {
            page.say(say!("No: the {} x {} matrix has maximal minors of both signs.", k, n));
            let [positive, negative] =
                [witness.positive(), witness.negative()].map(|set| columns.numbered(set));
            page.say(say!(
                "The columns of a positive one: {}. Those of a negative one: {}.",
                positive,
                negative
            ));
        }
        let Some(cell) = &self.cell else { return };
        page.say(say!(
            "Yes: all maximal minors of the {} x {} matrix have one sign, or vanish.",
            k,
            n
        ));
        page.say(say!("Its cell in Gr({}, {}) has dimension {}.", k, n, cell.dimension()));
        let images = cell.permutation();
        let images = page.listing(n, |_, j| columns.name(images[j]));
        page.say(say!("Its permutation is {}.", images));
        for (words, set) in [
            ("Loops, which are zero", cell.loops()),
            ("Coloops, which are in every basis", cell.coloops()),
        ] {
            if !set.is_empty() {
                page.say(say!("{}: {}.", words, columns.numbered(&set)));
            }
        }
        let rows = Vec::from_iter(diagram(cell).into_iter().filter(|row| !row.is_empty()));
        if !rows.is_empty() {
            page.heading("Its diagram, with # for zero:");
            page.items(rows.len(), 24, |_, i| rows[i].as_str().into());
        }
        let necklace = cell.necklace();
        page.heading("Its Grassmann necklace:");
        page.items(n, 24, |_, j| say!("{}: {}", columns.name(j), Phrase::indices(&necklace[j])));
    }
}

impl Report for Point {
    fn holds(&self) -> bool {
        self.cell.is_some()
    }
}
