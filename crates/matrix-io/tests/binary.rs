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

fn npy_file(descr: &str, fortran: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{descr}', 'fortran_order': {fortran}, 'shape': {shape}}}");
    [b"\x93NUMPY\x01\0", &[header.len() as u8, 0][..], header.as_bytes(), data].concat()
}

#[test]
fn npy_in_either_order_of_bytes_and_entries() {
    let npy =
        |descr, fortran, shape, data: &[u8]| shown(parse(&npy_file(descr, fortran, shape, data)));
    assert_eq!(npy(">i2", "True", "(2, 2)", &[0, 1, 1, 0, 255, 254, 0, 4]), "1,-2;256,4");
    assert_eq!(npy("<f2", "False", "(2,)", &[0, 0x3e, 0, 0xc0]), "1.5;-2");
    assert!(npy("<f8", "False", "(1000000, 1000000)", &[0; 8]).contains("damaged"));
}

/// 1/3 and -2, by the definition of each format.
const X87: [u128; 2] = [0x3ffd_aaaa_aaaa_aaaa_aaab, 0xc000_8000_0000_0000_0000];
const QUAD: [u128; 2] = [0x3ffd_5555_5555_5555_5555_5555_5555_5555, 0xc000 << 112];
const PAIR: [u128; 2] = [0x3c75_5555_5555_5555_3fd5_5555_5555_5555, 0xc000 << 48];

fn long_doubles(numbers: &[u128]) -> Vec<u8> {
    let data = Vec::from_iter(numbers.iter().flat_map(|x| x.to_le_bytes()));
    npy_file("<f16", "False", &format!("(1, {})", numbers.len()), &data)
}

#[test]
fn long_doubles_of_each_machine() {
    let snap = Options::new().with_snap(true);
    let thirds = [
        (X87, "x87", "12297829382473034411/36893488147419103232"),
        (
            QUAD,
            "binary128",
            "6923062478046436838040661772293461/20769187434139310514121985316880384",
        ),
        (
            PAIR,
            "double-double",
            "108172851219475575594385340192085/324518553658426726783156020576256",
        ),
    ];
    for (numbers, name, third) in thirds {
        let file = long_doubles(&[numbers[0], numbers[1], numbers[0]]);
        let matrix = parse_with(&file, &Options::new().with_encoding(name)).unwrap();
        assert!(matrix.is_rounded());
        assert_eq!(shown(Ok(matrix)), format!("{third},-2,{third}"));
        assert_eq!(shown(parse_with(&file, &snap.clone().with_encoding(name))), "1/3,-2,1/3");
        // A pair of doubles is also a number in binary128.
        let found = parse(&file).map(|matrix| matrix.notes()[0].ends_with(name));
        assert_eq!(found.ok(), (numbers != PAIR).then_some(true));
    }
    let snapped = |descr, fortran, shape, data: Vec<u8>| {
        shown(parse_with(&npy_file(descr, fortran, shape, &data), &snap))
    };
    assert_eq!(snapped(">c32", "False", "()", QUAD.map(u128::to_be_bytes).concat()), "1/3-2i");
    let pairs =
        npy_file(">f16", "False", "(2,)", &PAIR.map(|x| x.rotate_left(64).to_be_bytes()).concat());
    assert_eq!(shown(parse_with(&pairs, &snap.clone().with_encoding("double-double"))), "1/3;-2");
    let short = [X87[0], 0, X87[1], 0].map(|x| x.to_le_bytes()[..12].to_vec()).concat();
    assert_eq!(snapped("<f12", "True", "(2, 2)", short), "1/3,-2;0,0");
    // The double nearest to 1/3, widened.
    assert_eq!(shown(parse_with(&long_doubles(&[0x3ffd_aaaa_aaaa_aaaa_a800]), &snap)), "1/3");
}

#[test]
fn long_doubles_that_could_be_others_need_their_encoding() {
    let named = |numbers: &[u128], name| {
        shown(parse_with(&long_doubles(numbers), &Options::new().with_encoding(name)))
    };
    // Two zeros of x86 with this padding, or 1 and 2 of ARM.
    let either = [0x3fff << 112, 0x4000 << 112];
    assert!(named(&either, None).contains("say --encoding x87 or binary128"));
    assert_eq!([named(&either, Some("x87")), named(&either, Some("binary128"))], ["0,0", "1,2"]);
    assert!(named(&either, Some("utf-8")).contains("--encoding must be"));
    assert_eq!(named(&[0, 0], None), "0,0");
    // One tiny number does not rule out the format that it is in.
    let pair = |high: f64, low: f64| u128::from(low.to_bits()) << 64 | u128::from(high.to_bits());
    for numbers in
        [[pair(1.0, 0.0), pair(1e-310, 0.0)], [PAIR[0], pair(1e-292, 1e-310)], [either[0], 1]]
    {
        assert!(named(&numbers, None).contains("say --encoding"));
    }
    let padded = [0x3fff, 0x4000, 0x4001].map(|exponent| either[0] | exponent << 64 | 1 << 63);
    assert_eq!(named(&padded, None), "1,2,4");

    let infinity = 0x7fff_8000_0000_0000_0000;
    assert!(named(&[X87[0], infinity], None).contains("finite"));
    assert!(named(&QUAD, Some("x87")).contains("finite"));
    let least = matrix_kit::Rational::from(2).pow(16_445);
    assert_eq!(named(&[1], Some("x87")), format!("1/{least}"));
}
