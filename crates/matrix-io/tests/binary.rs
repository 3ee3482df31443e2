//! MATLAB files, workbooks and `.npy`. `data/make.py` wrote the files with SciPy and openpyxl.

use std::io::Write;

use matrix_io::*;

const BOOK: &[u8] = include_bytes!("data/book.xlsx");
const MATLAB: [&[u8]; 2] = [include_bytes!("data/v6.mat"), include_bytes!("data/v7.mat")];

fn shown(matrix: Result<Matrix>) -> String {
    let mut out = Vec::new();
    match matrix.and_then(|matrix| write(&matrix, Format::Csv, &mut out)) {
        Ok(()) => String::from_utf8(out).unwrap().trim().replace('\n', ";"),
        Err(error) => error.to_string(),
    }
}

#[test]
fn matlab_variables_of_every_kind() {
    for bytes in MATLAB {
        let read = |name: &str| {
            shown(parse_with(bytes, &Options::new().with_variable(name).with_snap(true)))
        };
        for name in ["dense", "sparse"] {
            assert_eq!(read(name), "1,0,-5/2;0,4,300");
        }
        for name in ["complex", "sparse_complex"] {
            assert_eq!(read(name), "1+1i,0+0i,-5/2-5/2i;0+0i,4+4i,300+300i");
        }
        assert_eq!(
            ["logical", "wide", "single"].map(read),
            ["1,0,0;0,1,1", "9223372036854775809", "1/3"]
        );
        assert!(read("cube").contains("[2, 2, 2]") && read("text").contains("choose from"));
        assert!(shown(parse(bytes)).ends_with("with --variable"));
    }
    assert!(shown(parse(include_bytes!("data/v4.mat"))).contains("version 4: save it again"));
    assert!(shown(parse(&[&[b' '; 124][..], b"\0\x02IM"].concat())).contains("version 7.3"));
}

#[test]
fn a_cut_file_is_never_another_matrix() {
    let options = Options::new().with_variable("sparse");
    for bytes in MATLAB {
        for len in 0..bytes.len() {
            let result = parse_with(&bytes[..len], &options);
            assert!(result.is_err() || shown(result) == "1,0,-2.5;0,4,300");
        }
    }
}

#[test]
fn sheets_and_their_bad_cells() {
    let read = |name: &str| shown(parse_with(BOOK, &Options::new().with_sheet(name)));
    assert_eq!(read("labelled"), r#""","a","b";"a",1/10,1/3;"b",9/8,2"#);
    assert_eq!(read("2"), read("labelled"));
    assert!(read("date").starts_with("sheet \"date\", cell B2: found a date"));
    assert!(read("formula").contains("cell A2: the formula has no value"));
    assert!(shown(parse(BOOK)).ends_with("with --sheet"));
}

#[test]
fn what_would_unpack_too_far_is_refused() {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    archive.start_file("_rels/.rels", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(&vec![0; 30 << 20]).unwrap();
    assert!(shown(parse(archive.finish().unwrap().get_ref())).contains("unpacks to more than"));
}

#[test]
fn npy_in_either_order_of_bytes_and_entries() {
    let npy = |descr: &str, fortran: &str, shape: &str, data: &[u8]| {
        let header =
            format!("{{'descr': '{descr}', 'fortran_order': {fortran}, 'shape': {shape}}}");
        shown(parse(
            &[b"\x93NUMPY\x01\0", &[header.len() as u8, 0][..], header.as_bytes(), data].concat(),
        ))
    };
    assert_eq!(npy(">i2", "True", "(2, 2)", &[0, 1, 1, 0, 255, 254, 0, 4]), "1,-2;256,4");
    assert_eq!(npy("<f2", "False", "(2,)", &[0, 0x3e, 0, 0xc0]), "1.5;-2");
    assert!(npy("<f8", "False", "(1000000, 1000000)", &[0; 8]).contains("damaged"));
}
