//! A long text in pieces that threads read side by side.

use std::io::Read;

use rayon::prelude::*;

/// A piece of a large file has about this many bytes.
pub(super) const SIZE: usize = 1 << 20;

/// The first piece has about this many. They grow slowly, so that a file of any size keeps all
/// threads busy.
pub(super) const FIRST_SIZE: usize = 1 << 16;

/// Applies `read` to runs of whole lines, and gives its results in order, unless one is `None`.
pub(super) fn map<T: Send>(
    mut source: impl Read + Send,
    read: impl Fn(&[u8]) -> Option<T> + Sync,
) -> Option<Vec<T>> {
    let (mut carried, mut ended, mut taken) = (Vec::new(), false, 0);
    let next = || {
        let mut piece = std::mem::take(&mut carried);
        while !ended {
            let (old, size) = (piece.len(), (taken / 16).clamp(FIRST_SIZE, SIZE));
            piece.reserve(size);
            let Ok(len) = (&mut source).take(size as u64).read_to_end(&mut piece) else {
                return Some(None);
            };
            (ended, taken) = (len < size, taken + len);
            if let Some(last) =
                piece[old..].iter().rposition(|&byte| byte == b'\n').filter(|_| !ended)
            {
                carried = piece.split_off(old + last + 1);
                break;
            }
        }
        (!piece.is_empty()).then_some(Some(piece))
    };
    let mut pieces = std::iter::from_fn(next).enumerate().peekable();
    let read = |(k, piece): (usize, Option<Vec<u8>>)| Some((k, read(&piece?)?));
    // A small file, or one of another kind, needs no threads.
    let mut results =
        Vec::from_iter(pieces.next().map(read).map_or(Some(None), |first| first.map(Some))?);
    if pieces.peek().is_some() {
        results.extend(pieces.par_bridge().map(read).collect::<Option<Vec<_>>>()?);
    }
    results.sort_unstable_by_key(|result| result.0);
    Some(results.into_iter().map(|result| result.1).collect())
}
