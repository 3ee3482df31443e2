//! Decompression under a limit.

use std::io::{ErrorKind, Read};

use crate::{Error, Result, limits};

/// All the bytes of a stream, in an empty buffer that may have room for them. `what` names it in an error.
pub(crate) fn unpacked(stream: impl Read, mut bytes: Vec<u8>, what: &str) -> Result<Vec<u8>> {
    let limit = limits::UNPACKED_BYTES;
    match stream.take(limit + 1).read_to_end(&mut bytes) {
        Ok(len) if len as u64 > limit => Err(Error::Content(format!(
            "{what} unpacks to more than {limit} bytes: save it without compression"
        ))),
        Ok(_) => Ok(bytes),
        Err(error) if error.kind() == ErrorKind::OutOfMemory => Err(out_of_memory(bytes.len())),
        Err(_) => Err(Error::Content(format!("{what} is damaged or cut short"))),
    }
}

/// The error of a buffer of this length that could not grow.
pub(super) fn out_of_memory(len: usize) -> Error {
    matrix_kit::Error::TooLarge { what: "the unpacked file", bytes: 2 * len as u128 }.into()
}
