//! Files that are written whole or not at all.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::Result;

/// Gives a file the content that `fill` writes, whole or not at all: the content goes to a new
/// file, which then takes the name. A symbolic link is followed, and permissions are kept.
///
/// # Errors
/// Those of `fill`, or [`Error::Io`](crate::Error::Io). The old file is then untouched.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// let path = folder.path().join("result.txt");
/// matrix_io::replace_file(&path, |out| Ok(out.write_all(b"old")?))?;
/// let failed = matrix_io::replace_file(&path, |_| Err(std::io::Error::other("full").into()));
/// assert!(failed.is_err() && std::fs::read(path)? == b"old");
/// # Ok::<(), matrix_io::Error>(())
/// ```
pub fn replace_file(
    path: impl AsRef<Path>,
    fill: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<()> {
    let path = fs::canonicalize(&path).unwrap_or_else(|_| path.as_ref().to_owned());
    let create = |name: &Path| fs::File::create_new(name);
    let folder = path.parent().unwrap_or(Path::new(""));
    let mut file = tempfile::Builder::new().prefix(".posmat").make_in(folder, create)?;
    if let Ok(old) = fs::metadata(&path) {
        if old.permissions().readonly() || !old.is_file() {
            return Err(io::Error::other("it is not a file that can be written").into());
        }
        file.as_file().set_permissions(old.permissions())?;
    }
    let mut out = BufWriter::with_capacity(1 << 16, file.as_file_mut());
    fill(&mut out)?;
    out.into_inner().map_err(io::Error::from)?.sync_all()?;
    file.persist(path).map_err(io::Error::from)?;
    Ok(())
}
