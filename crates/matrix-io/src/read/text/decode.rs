//! From bytes to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::lines;
use crate::error::quoted;
use crate::{Error, Options, Result};

/// The text, and a note if its encoding was a guess.
pub(super) fn decode<'a>(
    bytes: &'a [u8],
    options: &Options,
) -> Result<(Cow<'a, str>, Option<String>)> {
    let (marked, bytes) =
        Encoding::for_bom(bytes).map_or((None, bytes), |(found, len)| (Some(found), &bytes[len..]));
    let named = options.encoding.as_ref().map(|name| {
        let unknown = || Error::Content(format!("--encoding does not know {}", quoted(name)));
        Encoding::for_label_no_replacement(name.as_bytes()).ok_or_else(unknown)
    });
    // Most characters of a table are ASCII, which in UTF-16 has a zero in every other byte.
    let start = &bytes[..bytes.len().min(1000)];
    let zeros =
        |first: usize| start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let wide = [UTF_16BE, UTF_16LE]
        .into_iter()
        .zip(0..)
        .find(|&(_, first)| zeros(first) > start.len() / 4);
    let known = marked.or(named.transpose()?).or(wide.map(|found| found.0));
    let (text, note) =
        match (known, UTF_8.decode_without_bom_handling_and_without_replacement(bytes)) {
            (None, Some(text)) => (text, None),
            (Some(encoding), _) => (encoding.decode_without_bom_handling(bytes).0, None),
            (None, None) => {
                let note =
                    "the text is not UTF-8, and was read as Windows-1252: --encoding names another";
                (WINDOWS_1252.decode_without_bom_handling(bytes).0, Some(note.into()))
            }
        };
    if text.contains('\0') {
        return Err(Error::Content(
            "expected text in UTF-8 or UTF-16, or a .npy, .mat or .xlsx file, found other bytes"
                .into(),
        ));
    }
    Ok((text, note))
}

/// The text without a Markdown fence around it, or DOS's mark at its end. Lines keep their numbers.
pub(super) fn unfenced(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    let fence = lines(text.trim_start()).next().filter(|line| line.starts_with("```"));
    match (fence, text.trim_end().strip_suffix("```")) {
        (Some(fence), Some(rest)) => rest.replacen(fence, "", 1).into(),
        _ => text.into(),
    }
}
