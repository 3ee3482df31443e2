//! A document as a fragment of HTML.

use super::{Block, Document, Phrase, Spelling, TextWriter};

fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => safe += "&amp;",
            '<' => safe += "&lt;",
            '>' => safe += "&gt;",
            // A notebook takes what stands between two of these for a formula.
            '$' => safe += "<span>$</span>",
            _ => safe.push(c),
        }
    }
    safe
}

impl Document {
    /// The blocks, the notes and the picture. No text of a user's becomes markup.
    pub fn html(&self, spelling: &Spelling) -> String {
        let safe = |phrase: &Phrase| escaped(&phrase.spelled(spelling));
        let mut html = String::from("<div class=\"posmat\">");
        let are_items = |x: &Block, y: &Block| matches!((x, y), (Block::Item(_), Block::Item(_)));
        for run in self.blocks.chunk_by(are_items) {
            html += &match &run[0] {
                Block::Verdict(phrase) => format!("<p><strong>{}</strong></p>", safe(phrase)),
                Block::Sentence(phrase) => format!("<p>{}</p>", safe(phrase)),
                Block::Gap => String::new(),
                Block::Abridged => format!("<p><em>{}</em></p>", escaped(spelling.abridged)),
                Block::Table(rows) => {
                    let cell = |cell: &Phrase| {
                        format!("<td style=\"text-align:right\">{}</td>", safe(cell))
                    };
                    let row = |row: &Vec<Phrase>| {
                        format!("<tr>{}</tr>", String::from_iter(row.iter().map(cell)))
                    };
                    format!("<table>{}</table>", String::from_iter(rows.iter().map(row)))
                }
                Block::Item(_) | Block::Csv(_) => {
                    let mut bytes = Vec::new();
                    let mut writer = TextWriter { out: &mut bytes, spelling, is_coloured: false };
                    run.iter().for_each(|block| _ = writer.write(block));
                    format!("<pre>{}</pre>", escaped(&String::from_utf8_lossy(&bytes)))
                }
            };
        }
        for note in &self.notes {
            html += &format!("<p><em>Note: {}</em></p>", safe(&note.text));
        }
        if let Some(svg) = &self.svg {
            html += svg;
            html += if spelling.first_index == 1 {
                ""
            } else {
                "<p><em>The picture counts from 1.</em></p>"
            };
        }
        html + "</div>"
    }
}
