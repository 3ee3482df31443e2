//! Blocks as plain text.

use std::io::{self, Write};

use super::{Block, Document, Phrase, Spelling};

pub struct TextWriter<'a> {
    pub out: &'a mut dyn Write,
    pub spelling: &'a Spelling,
    /// Whether a "Yes" or a "No" gets a terminal's colour.
    pub is_coloured: bool,
}

impl TextWriter<'_> {
    pub fn write(&mut self, block: &Block) -> io::Result<()> {
        match block {
            Block::Verdict(phrase) => {
                let text = phrase.spelled(self.spelling);
                let colour = |(word, colour): (&str, u8)| {
                    Some(format!("\x1b[1;{colour}m{word}\x1b[0m{}", text.strip_prefix(word)?))
                };
                let coloured = [("Yes:", 32), ("No:", 31)]
                    .into_iter()
                    .filter(|_| self.is_coloured)
                    .find_map(colour);
                writeln!(self.out, "{}", coloured.unwrap_or(text))
            }
            Block::Sentence(phrase) => writeln!(self.out, "{}", phrase.spelled(self.spelling)),
            Block::Item(phrase) => writeln!(self.out, "  {}", phrase.spelled(self.spelling)),
            Block::Gap => writeln!(self.out),
            Block::Table(rows) => self.table(rows),
            Block::Csv(matrix) => matrix_io::write(matrix, matrix_io::Format::Csv, self.out)
                .map_err(|error| match error {
                    matrix_io::Error::Io(error) => error,
                    other => io::Error::other(other),
                }),
            Block::Abridged => writeln!(self.out, "\n{}", self.spelling.abridged),
        }
    }

    /// Columns are lined up on the right.
    fn table(&mut self, rows: &[Vec<Phrase>]) -> io::Result<()> {
        let mut widths = vec![0; rows.first().map_or(0, Vec::len)];
        for row in rows {
            for (width, cell) in widths.iter_mut().zip(row) {
                *width = cell.in_place(self.spelling).chars().count().max(*width);
            }
        }
        let mut line = String::new();
        for row in rows {
            line.clear();
            for (width, cell) in widths.iter().zip(row) {
                let cell = cell.in_place(self.spelling);
                line.extend(std::iter::repeat_n(' ', 2 + width - cell.chars().count()));
                line += &cell;
            }
            writeln!(self.out, "{line}")?;
        }
        Ok(())
    }
}

impl Document {
    /// The blocks, and then the notes.
    pub fn text(&self, spelling: &Spelling) -> String {
        let mut bytes = Vec::new();
        let mut writer = TextWriter { out: &mut bytes, spelling, is_coloured: false };
        self.blocks.iter().for_each(|block| _ = writer.write(block));
        let mut text = String::from_utf8(bytes).expect("only text was written");
        for note in &self.notes {
            text += &format!("note: {}\n", note.text.spelled(spelling));
        }
        text
    }
}
