//! NumPy's `.npz` archives, and the sparse matrices that SciPy keeps in them.

use std::io::Cursor;

use matrix_kit::Control;
use matrix_kit::Error::NotFinite;
use matrix_kit::engine::memory::room_for;
use zip::ZipArchive;

use super::npy;
use super::unpack::unpacked;
use crate::read::choice::choose;
use crate::sparse::Triples;
use crate::values::Values;
use crate::{Error, Format, Matrix, Options, Result, limits};

/// An array gets at most so many bytes before it is read.
const MOST_ROOM: u64 = 1 << 27;

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

fn damaged(what: &str) -> Error {
    Error::Content(format!("the .npz file is damaged: {what}"))
}

/// The names of the arrays, if the archive holds nothing else.
fn array_names(archive: &mut Archive) -> Option<Vec<String>> {
    let count = archive.len();
    let name = |k: usize| {
        let path = archive.by_index_raw(k).ok()?.enclosed_name()?;
        Some(path.to_str()?.strip_suffix(".npy")?.to_owned())
    };
    (0..count).map(name).collect()
}

/// Whether a zip archive is NumPy's.
pub(super) fn recognises(bytes: &[u8]) -> Result<bool> {
    let unreadable =
        |_| Error::Content("this workbook or .npz file is damaged or cut short".into());
    Ok(array_names(&mut Archive::new(Cursor::new(bytes)).map_err(unreadable)?).is_some())
}

fn member(archive: &mut Archive, name: &str) -> Result<Vec<u8>> {
    let file = archive.by_name(&format!("{name}.npy"));
    let file = file.map_err(|_| damaged(&format!("{name:?} cannot be opened")))?;
    // A damaged file may declare any size.
    let room = file.size().min(MOST_ROOM) as usize;
    unpacked(file, room_for(room), "an array")
}

fn indices<T: TryFrom<u64>>(archive: &mut Archive, name: &str) -> Result<Vec<T>> {
    npy::indices(&member(archive, name)?)?
        .ok_or_else(|| damaged(&format!("{name:?} does not hold indices")))
}

/// The line of each of `count` entries, where `starts` has the first entry of each of `len` lines.
fn lines_of(starts: &[usize], len: usize, count: usize) -> Result<Vec<u32>> {
    if starts.len() != len + 1 || starts[0] != 0 || starts[len] != count || !starts.is_sorted() {
        return Err(damaged("its index pointers do not fit its entries"));
    }
    let mut lines = room_for(count);
    starts[1..].iter().zip(0..).for_each(|(&end, line)| lines.resize(end, line));
    Ok(lines)
}

/// The place of each stored entry.
fn places(archive: &mut Archive, shape: (usize, usize)) -> Result<Vec<[u32; 2]>> {
    let format = member(archive, "format")?;
    // It is three letters, as bytes or as Unicode.
    let letters = Vec::from_iter(npy::data(&format).iter().copied().filter(|&byte| byte != 0));
    if !matches!(&letters[..], b"csr" | b"csc" | b"coo") {
        let advice = "save a.tocsr() with scipy.sparse.save_npz";
        return Err(Error::Content(format!("cannot read this sparse format: {advice}")));
    }
    let given: Vec<u32> = indices(archive, if letters == b"coo" { "row" } else { "indices" })?;
    let count = given.len();
    Control::new().afford("the sparse matrix", 96 * count as u128)?;
    let (rows, cols) = match &letters[..] {
        b"coo" => (given, indices(archive, "col")?),
        b"csr" => (lines_of(&indices(archive, "indptr")?, shape.0, count)?, given),
        _ => (given, lines_of(&indices(archive, "indptr")?, shape.1, count)?),
    };
    let fit =
        |side: &[u32], len: usize| side.len() == count && side.iter().all(|&k| (k as usize) < len);
    if !fit(&rows, shape.0) || !fit(&cols, shape.1) {
        return Err(damaged("its indices do not fit its shape"));
    }
    let mut places = room_for(count);
    places.extend(rows.into_iter().zip(cols).map(<[u32; 2]>::from));
    Ok(places)
}

fn sparse(archive: &mut Archive, options: &Options) -> Result<Matrix> {
    let shape = match indices::<usize>(archive, "shape")?[..] {
        [rows, cols] if rows.max(cols) <= limits::SIDE => (rows, cols),
        ref sides => return Err(Error::not_a_matrix(sides)),
    };
    let (mut places, bytes) = (places(archive, shape)?, member(archive, "data")?);
    let npy::Array { shape: (len, width), kind, .. } = npy::array(&bytes)?;
    if (len, width) != (places.len(), 1) {
        return Err(damaged("its indices do not fit its entries"));
    }
    let placed = |error: Error| match error {
        Error::Matrix(NotFinite { row: k, .. }) => {
            let [row, col] = places[k].map(|index| index as usize);
            NotFinite { row, col }.into()
        }
        error => error,
    };
    let mut data = if len == 0 {
        Matrix::default()
    } else {
        npy::parse(bytes.into(), options).map_err(placed)?
    };
    if kind == 'b' {
        // Truth values in one place count once, as in SciPy.
        places = (0..len).filter(|&k| data.real.get(k) == 1.into()).map(|k| places[k]).collect();
        places.sort_unstable();
        places.dedup();
        data.real = Values::Small(vec![1; places.len()]);
    }
    let triples =
        Triples { places, real: data.real, imaginary: data.imaginary.unwrap_or_default() };
    let matrix = Triples::finish(vec![triples], shape, Format::Npz)?;
    Ok(Matrix { precision: data.precision, rounded: data.rounded, ..matrix })
}

pub(super) fn parse(bytes: &[u8], options: &Options) -> Result<Matrix> {
    let unreadable = || damaged("it is no archive of arrays");
    let mut archive = Archive::new(Cursor::new(bytes)).map_err(|_| unreadable())?;
    let names = array_names(&mut archive).ok_or_else(unreadable)?;
    let names = Vec::from_iter(names.iter().map(String::as_str));
    let is_sparse = ["format", "shape", "data"].iter().all(|name| names.contains(name));
    if is_sparse && options.variable.is_none() {
        return sparse(&mut archive, options);
    }
    let name = names[choose(&names, options.variable.as_deref(), "variable")?];
    let matrix = npy::parse(member(&mut archive, name)?.into(), options)?;
    Ok(Matrix { format: Some(Format::Npz), ..matrix })
}
