//! What people save and paste: it is the clean matrix, or a message that says why not.

use matrix_io::*;

fn read(text: &str, options: Options) -> String {
    match parse_with(text.as_bytes(), &options) {
        Ok(matrix) => {
            let mut out = Vec::new();
            write(&matrix, Format::Text, &mut out).unwrap();
            String::from_utf8(out).unwrap().trim().replace('\n', "; ")
        }
        Err(error) => error.to_string(),
    }
}

const CLEAN: &str = "1 -1/2; 3 1200";

#[test]
fn every_spelling_gives_the_clean_matrix() {
    for text in [
        "  New York     b\n7        1  -0.5\n2        3  1200",
        "  1    2\n1 1 -0.5\n2 3 1200",
        "\"1\" 1 -0.5\n\"2\" 3 1200",
        "\"1\",\"2\"\n1,-0.5\n3,1200",
        ">>> a\narray([[True, -0.5], [3, 1200]])",
        "% first\n%%MatrixMarket matrix array real general\n2 2\n1\n3\n-0.5\n1200",
        r#""","\begin{array}",b
"(0, 0)",1,-0.5
c,3,1200"#,
        "sage: A = matrix(QQ, 2, 2, [1, -1/2, 3, 1200])",
        "matrix(2, [1, -1/2,\n 3, 1200])",
        "Matrix(2, 2, [[1, -1/2], [3, 1200]])",
        "A <- matrix(c(1, 3, -0.5, 1200), ncol = 2)",
        "matrix(c(1, -0.5,\n 3, 1200), 2, 2, byrow = TRUE)",
        "1;-0,5\r\n3;1200\r\n",
        "1;-0,5\n3;1.200,0",
        "sep=;\n1;-0.5\n3;1200",
        "1\t\u{2212}0,5\n3\t1200",
        "1\u{a0}-0.5\n\u{ff13}\u{a0}1.2D+03",
        "\"1\",\"-1/2\",,\n,,,\n3,\"1,200.0\",,",
        "Results of 2026\n\n,1,-0.5\n,3,1200",
        "```csv\n1,-.5\n3,1200\n```",
        "| a | b |\n|---|--:|\n| 1 | -0.5 |\n| 3 | 1200 |",
        "a,b\nkg,kg\n1,-0.5\n3,1200",
        ",0,1\n0,1.0,-0.5\n1,3.0,1200.0",
        "   0     1\n0  1  -0.5\n1  3  1200",
        "\"V1\" \"V2\"\n\"1\" 1 -0.5\n\"2\" 3 1200",
        "     [,1] [,2]\n[1,]    1 -0.5\n[2,]    3 1200",
        "     [,1]\n[1,] 1\n[2,] 3\n     [,2]\n[1,] -0.5\n[2,] 1200",
        "A =\n\n   1.0000  -0.5000\n   3.0000   1.2e+03\n",
        "1 -0.5;\n3 1200; # the last row",
        ">> A = [1, ...\n -1/2; % first\n 3 1200];",
        "[[ 1.0e+00 -5.0e-01]\n [ 3.0e+00  1.2e+03]]",
        "a = np.array([[1., -0.5],\n  [3., 1200.]], dtype=float32)",
        "[[np.int64(1), Fraction(-1, 2)], [3, 1200]]",
        "((1, -0.5), (3, 1200))",
        "[   1 -1/2]\n[   3 1200]",
        "sage: matrix(QQ, [[1, -1/2], [3, 1200]])",
        "Matrix([\n[1, -1/2],\n[3, 1200]])",
        "⎡1  -1/2⎤\n⎢       ⎥\n⎣3  1200⎦",
        "Out[3]= {{1, -1/2}, {3, 1.2*^3}} // MatrixForm",
        "%1 =\n[1 -1/2]\n\n[3 1200]\n",
        "Mat([1,-1/2;3,1200])",
        r"\[ A = \begin{bmatrix} 1 & -\frac12 \\[2pt] 3 & 1.2 \times 10^{3} \\ \end{bmatrix}. \]",
        r"\left(\begin{array}{r|r} 1 & \dfrac{-1}{2} \\ \hline \phantom{-}3 & 1200 \end{array}\right)",
        r#"{"columns":["a","b"],"index":[0,1],"data":[[1,-0.5],[3,1200]]}"#,
        "# name: a\n# type: matrix\n# rows: 2\n# columns: 2\n 1 -0.5\n 3 1200",
        "# name: a\n# type: float matrix\n# ndims: 2\n 2 2\n 1\n 3\n -0.5\n 1200",
    ] {
        assert_eq!(read(text, Options::new()), CLEAN, "{text}");
    }
    for text in [
        "[[1. +2.j 3.5-1.j]]",
        "[1 + 2i, 3.5 - 1i]",
        " 1.0 + 2.0i  3.5 - 1.0i",
        "{{1 + 2 I, 7/2 - I}}",
        "(1+2j),(3.5-1j)",
    ] {
        assert_eq!(read(text, Options::new()), "1+2i 7/2-1i", "{text}");
    }
    let cycle = "# name: p\n# type: permutation matrix\n# size: 3\n# orient: c\n2\n3\n1";
    assert_eq!(read(cycle, Options::new()), "0 0 1; 1 0 0; 0 1 0");
}

#[test]
fn encodings_and_labels() {
    let text = "x\té\tb\nü\t1\t2\n\"=c\nd\"\t3\t4";
    let wide = |order: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(order));
    let marked = [vec![0xff, 0xfe], wide(u16::to_le_bytes)].concat();
    for bytes in
        [text.into(), marked, wide(u16::to_be_bytes), text.chars().map(|c| c as u8).collect()]
    {
        let matrix = parse(&bytes).unwrap();
        assert_eq!(matrix.row_labels().unwrap(), ["ü", "=c\nd"]);
        assert_eq!(matrix.col_labels().unwrap(), ["é", "b"]);
        assert!(matrix.notes().iter().any(|note| note.contains("line 1 was taken as a header")));
        let mut out = Vec::new();
        write(&matrix, Format::Csv, &mut out).unwrap();
        assert!(String::from_utf8_lossy(&out).contains("\"'=c"));
        assert_eq!(parse(&out).unwrap().row_labels(), matrix.row_labels());
    }
}

#[test]
fn flags_settle_what_is_ambiguous() {
    let new = Options::new;
    for (text, flag, options, expected) in [
        ("1\n1 1\n1 2 1", "--triangle", new().with_triangle(true), "1 0 0; 1 1 0; 1 2 1"),
        ("1,234\t2", "--decimal", new().with_decimal_comma(false), "1234 2"),
        ("1.500;2\n3;4", "--decimal", new().with_decimal_comma(true), "1500 2; 3 4"),
        ("1,05\n2,50", "--decimal", new().with_decimal_comma(true), "21/20; 5/2"),
        ("1 234\t5\n6\t7", "--separator", new().with_separator('\t'), "1234 5; 6 7"),
        ("0,1\n1.0,2.0\n3.0,4.0", "--header", new().with_header(true), "1 2; 3 4"),
        ("id,a,b\n1,5,6\n2,7,8", "--labels", new().with_labels(true), "5 6; 7 8"),
        ("a,1\nTotal,1", "--labels", new().with_labels(true), "1; 1"),
    ] {
        assert!(read(text, new()).contains(flag), "{text}: {}", read(text, new()));
        assert_eq!(read(text, options), expected);
    }
    assert_eq!(read("# b-file\n0 1\n1 1\n2 2\n3 5", new().with_sequence(true)), "1; 1; 2; 5");
    assert_eq!(read("1,1,1,1,2,1", new().with_triangle(true)), "1 0 0; 1 1 0; 1 2 1");
    assert_eq!(read("Powers table\n1 1 1\n2 4 8\n3 9 27", new()), "1 1 1; 2 4 8; 3 9 27");
}

#[test]
fn what_could_be_misread_is_refused() {
    let cases = [
        "1,2O\n3,4",
        "O,1,2\n1,2,3\n2,3,4",
        "1O\n2\n3",
        ",1,2\n3,4,5\n6,7,8",
        "NaN,NaN\n1,2",
        "#N/A,1\n2,3\n4,5",
        "2-Jan,3-Jan\n1,2",
        "a,1\nb,2,3\nc,4,5",
        "1,(5)",
        "1,2;3,4",
        "1.5;2,5\n1;1",
        "1.0e+03 *\n1 2\n3 4",
        "[[1 2 ... 9]\n [1 2 ... 9]]",
        "array([[1, 2],\n ...,\n [3, 4]])",
        "[1 2; 3 4]'",
        "2*[1 2; 3 4]",
        "[1 - 2; 3 4]",
        "[1, 2,\n 3, 4]",
        "matrix(QQ, 2, 3, [1, 2, 3, 4])",
        "matrix(c(1, 2), 2, 2)",
        "matrix(3, 3, [[1, 2], [3, 4]])",
        "matrix(c(1, 2, 3, 4), 2, 2, TRUE)",
        r"\frac12\begin{pmatrix}1\end{pmatrix}",
        r"\begin{pmatrix}1\end{pmatrix}^{-1}",
        r"\begin{pmatrix}1\frac12 & \cdots\end{pmatrix}",
        "Pascal matrix\n1 1 1\n2 3 4",
        "from,to\n1,2\n2,1",
        "[[1 2] [3 4]; [5 6] [7 8]]",
        "  (0, 0)\t1\n  (0, 1)\t2",
        "1 1/2\t2\n3 1/2\t4",
        "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 2 5\n2 1 5",
        ",a,a\n,1,2\n0,1,2\n1,4,5",
        "Columns 1 through 3\n1 2 3",
        "np.array([[1.5]], dtype=int)",
        "1e99999/3",
    ];
    let line = |text: &str| format!("{text:?}\n    {}\n", parse(text.as_bytes()).expect_err(text));
    let page = cases.map(line).concat();
    insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!(page) });
}

#[test]
fn snapping_undoes_each_kind_of_rounding() {
    let snap = || Options::new().with_snap(true);
    for q in 1..200 {
        let x = 1.0 / f64::from(q);
        let fifteen = format!("{x:.14e}").parse::<f64>().unwrap();
        let text = format!("{x:?} {x:.16e} {x:.18e} {x:.40e} {fifteen:?} 0.3333333333333333");
        let fraction = if q == 1 { "1 ".into() } else { format!("1/{q} ") };
        assert_eq!(read(&text, snap()), fraction.repeat(5) + "1/3");
    }
    assert_eq!(
        read("0.333 0.3333333333333333 12345678901234567", snap()),
        "333/1000 1/3 12345678901234567"
    );
}

#[test]
fn a_list_fills_a_shape_as_its_language_says() {
    let read = |text| read(text, Options::new());
    assert_eq!(read("matrix(c(1, 2, 3, 4, 5, 6), 2)"), "1 3 5; 2 4 6");
    assert_eq!(read("matrix(c(1, 2, 3, 4, 5, 6), nrow = 3, 2)"), "1 4; 2 5; 3 6");
    assert_eq!(read("matrix(ZZ, 3, [1, 2, 3, 4, 5, 6])"), "1 2; 3 4; 5 6");
}
