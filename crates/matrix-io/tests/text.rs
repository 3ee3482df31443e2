//! Text files: what they mean, and what is said about bad ones.

use matrix_io::*;

fn entries(text: &str) -> String {
    parse(text.as_bytes()).unwrap().to_array().unwrap().to_string().replace('\n', "")
}

#[test]
fn every_layout_gives_the_same_matrix() {
    for text in [
        "1,2\n3,4",
        "\u{feff}# a comment\r\n 1 , 2\r\n\r\n3,4\r\n",
        "1\t2\r3  4\r",
        "[1 2; 3 4]",
        "[1, 2\n 3, 4;];",
        "[[1,2],\n [3,\n 4],]",
        "[[\"1\" \"2\"] [3 4]]",
    ] {
        assert_eq!(entries(text), "[[1, 2], [3, 4]]", "{text:?}");
    }
}

#[test]
fn numbers_mean_what_they_say() {
    assert_eq!(
        entries("0.1 -.5 +3. 1e3 25E-3 6/-4 -0.0"),
        "[[1/10, -1/2, 3, 1000, 1/40, -3/2, 0]]"
    );
    assert_eq!(
        entries("18446744073709551616 -9223372036854775808 0.00000000000000000000125 1e19"),
        "[[18446744073709551616, -9223372036854775808, 1/800000000000000000000, 10000000000000000000]]"
    );
}

#[test]
fn small_integers_take_a_byte_each() {
    assert_eq!(parse(b"1 -128\n2.0 1e2").unwrap().to_small().unwrap().unwrap()[[1, 1]], 100);
    assert!(parse(b"1 128").unwrap().to_small().unwrap().is_none());
    assert_eq!(size_of::<Number>(), 16);
}

#[test]
fn bad_text_is_refused_with_its_place() {
    let cases = [
        "",
        "1,2\n3",
        "1 2\r\n3 4 5",
        "1,2\n3,four",
        "1,,2",
        "1\t\t2\n3\t4\t",
        "NaN",
        "1 -inf",
        "2 1/0",
        "1e999999999",
        "1e",
        "--1",
        "1/2/3",
        "\u{1b}[31m",
        "[1 2; 3]",
        "[1 2",
        "[1,,2]",
        "[[1],[]]",
        "[[1] 2]",
        "[[[1]]]",
        "[1] [2]",
        "[]",
    ];
    let line = |text: &str| format!("{text:?}\n    {}\n", parse(text.as_bytes()).unwrap_err());
    let page = cases.map(line).concat();
    insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!(page) });
}

#[test]
fn what_is_saved_reads_back_and_a_failed_save_changes_nothing() {
    let (folder, text) = (tempfile::tempdir().unwrap(), "1/3 -2\n1e30 0.5");
    let matrix = parse(text.as_bytes()).unwrap();
    for name in ["a.csv", "a.txt", "a.JSON"] {
        let path = folder.path().join(name);
        save(&matrix, &path).unwrap();
        let fail = |out: &mut dyn std::io::Write| {
            out.write_all(b"half")?;
            Err(Error::Content("interrupted".into()))
        };
        assert!(replace_file(&path, fail).is_err());
        assert_eq!(read(&path).unwrap().to_array().unwrap(), matrix.to_array().unwrap());
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 3);
}

#[test]
fn complex_entries_and_doubles_read_back_from_each_format() {
    let complex =
        parse(b"1+2i, -j, 0.25\n(1e-3-2.5e+2j), 3/4i, -1/2-i").unwrap().to_complex().unwrap();
    assert_eq!(complex.row(1).to_string(), "[0.001-250i, 0+0.75i, -0.5-1i]");
    let real = complex.map(|z| z.re / 3e200);
    for format in [Format::Csv, Format::Text, Format::Literal, Format::Json, Format::Npy] {
        let again = |matrix: Matrix| {
            let mut bytes = Vec::new();
            write(&matrix, format, &mut bytes).unwrap();
            parse(&bytes).unwrap()
        };
        assert_eq!(again(Matrix::from_complex(&complex).unwrap()).to_complex().unwrap(), complex);
        let back = again(Matrix::from_floats(real.clone().reversed_axes()).unwrap());
        assert!(back.is_rounded() && back.to_floats().unwrap() == real.t());
    }
    assert!(
        parse(b"1 2i").unwrap().to_array().is_err()
            && parse(b"1e-400").unwrap().to_floats().is_err()
    );
}

#[test]
fn only_long_decimals_are_rounded_data() {
    let rounded = |text: &str| parse(text.as_bytes()).unwrap().is_rounded();
    assert!(
        ["0.333333333333333", "0.190476190476190", "1.234567890123456e30"].into_iter().all(rounded)
    );
    assert!(
        !["0.00033333333333333", "1234567890123456789", "1.000000000000000000e+00"]
            .into_iter()
            .any(rounded)
    );
}

/// Every table of six of these cells and line ends, under some choice of header and labels.
#[test]
fn no_small_table_panics() {
    let forced = Options::new().with_header(true);
    assert!(matches!(parse_with(b"4\n\"\" 200", &forced), Err(Error::Text { line: 2, .. })));
    let (pieces, choices, mut read) =
        (["0,", "1,", "a,", ",", "\"1\",", "\n"], [None, Some(false), Some(true)], 0);
    for mut code in 0..6usize.pow(6) {
        let options =
            Options::new().with_header(choices[code / 7 % 3]).with_labels(choices[code / 5 % 3]);
        let text = String::from_iter((0..6).map(|_| {
            let piece = pieces[code % 6];
            code /= 6;
            piece
        }));
        read += usize::from(
            parse_with(text.as_bytes(), &options).is_ok_and(|matrix| matrix.get(0, 0).is_some()),
        );
    }
    assert!(read > 1000, "{read}");
}
