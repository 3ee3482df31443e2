//! Files as R, pandas, NetworkX, Octave and SciPy write them with their default settings.

use std::path::Path;

use matrix_io::*;

const NINE: &str = "5 1 4; 2 8 9; 7 3 6";
const CYCLE: &str = "0 1 0; 0 0 1; 1 0 0";
const PATH: &str = "0 1 0; 1 0 1; 0 1 0";

/// A file of `written/`, or a text if it has a line break.
fn open(source: &str, options: &Options) -> Result<Matrix> {
    if source.contains('\n') {
        return parse_with(source.as_bytes(), options);
    }
    read_with(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/written").join(source), options)
}

fn entries(matrix: &Matrix) -> String {
    let (rows, cols) = matrix.shape();
    let row =
        |i| Vec::from_iter((0..cols).map(|j| matrix.get(i, j).unwrap().to_string())).join(" ");
    Vec::from_iter((0..rows).map(row)).join("; ")
}

/// Each case is a source, its entries or else nothing, and words of its notes or its refusal.
#[track_caller]
fn check(options: &Options, cases: &[(&str, &str, &str)]) {
    let mut wrong = Vec::new();
    for &(source, expected, words) in cases {
        let (found, said) = match open(source, options) {
            Ok(matrix) => (entries(&matrix), matrix.notes().join("\n")),
            Err(error) => (String::new(), error.to_string()),
        };
        if found != expected || !said.contains(words) {
            wrong.push(format!("{source:?} gave [{found}] and said: {said}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

fn edges() -> Options {
    Options::new().with_edges(Edges::Directed)
}

#[test]
fn edge_lists() {
    check(
        &edges(),
        &[
            ("nx_two_attributes.txt", "0 2; 8 0", "weighted by the attribute \"weight\""),
            ("a b {'note': 'x, \\'weight\\': 9', 'weight': 2}\nb a {}", "0 2; 1 0", ""),
            ("a b {'cost': 2}\n", "0 1; 0 0", "--weight can name the attribute \"cost\""),
            ("cycle.mtx", "", "--edges does not apply"),
            ("r_edges_table.txt", CYCLE, "read 3 vertices and 3 directed arcs, from column"),
            ("from to\n1 1 2\n2 2 1", "", "--labels"),
            ("r_edges_v1v2.csv", CYCLE, "header"),
            ("V1 V2\nV2 V1", "0 1; 1 0", ""),
            ("parent,child\na,b\nb,a", "0 1 0 0; 0 0 0 0; 0 0 0 1; 0 0 1 0", "--header skips it"),
            ("konect_sym.txt", PATH, "2 undirected edges, as the file's comments say"),
            ("snap_undirected.txt", PATH, "undirected"),
            ("# Undirected graph: x\n1 2\n2 1", "0 1; 1 0", ""),
            ("konect_bip.txt", "0 0 1 1; 0 0 1 0; 1 1 0 0; 1 0 0 0", "4 vertices"),
            ("konect_timestamps.txt", "0 1 0; 0 0 1; 0 0 0", "weighted by column 3"),
            ("tab_and_space.txt", "0 5 0; 0 0 7; 0 0 0", ""),
            ("a\tb 5\nb\tc 7", "", "--separator"),
            ("New York\tOslo\nOslo\tNew York", "0 1; 1 0", ""),
            ("nx.adjlist", "", "neighbours"),
            ("#g.py\n# GMT today\n# \n0 1 2\n1 0 2\n2 0 1", "", "neighbours"),
            ("0,1,2\n1,2,5", "0 2 0; 0 0 5; 0 0 0", "--header skips it"),
            ("1 2.0\n2 1", "0 1 0; 0 0 0; 1 0 0", "two vertices"),
            ("New York Boston {}\n", "", "another delimiter"),
            ("pd_multigraph_key.csv", "0 2; 1 0", "--weight can name column \"key\""),
            ("pd_edges_index.csv", "0 1 1; 0 0 1; 1 0 0", ""),
            ("year,target,source,weight\n1999,a,b,3", "0 3; 0 0", "column \"weight\""),
            ("from,to,cost\na,b,3", "0 3; 0 0", "column \"cost\""),
            ("from,to,cost,flow\na,b,3,4", "", "\"cost\", \"flow\""),
            ("a,b\nb,a,3", "0 1; 3 0", "missing on 1 and taken as 1"),
            ("from,to,weight\na,b,\nb,a,3", "", "this weight is missing"),
            ("from,to\n#a,#b\nx,y", "0 1; 0 0", "line 2 was taken as a comment"),
            ("from,to\n\"#a\",#b\n", "0 1; 0 0", ""),
            ("My edges\nfrom,to\na,b\n,\nb,a\n,", "0 1; 1 0", "line 1 was taken as a title"),
            ("Trips by train\nfrom\tto\nNew York\tOslo", "0 1; 0 0", "title"),
            ("sep=;\na;b", "0 1; 0 0", ""),
            ("Source,Target,Type\n1,2,Undirected", "0 1; 0 0", "--undirected"),
            ("3 2\n1 2\n2 3", "0 1 0; 0 0 1; 0 1 0", "counts the vertices"),
            ("from;to;weight\na;b;0,5", "0 1/2; 0 0", ""),
        ],
    );
    let flow =
        [("from,to,cost,flow\na,b,3,4", "0 4; 0 0", ""), ("a b {'flow': 4}\n", "0 4; 0 0", "")];
    check(&edges().with_weight("flow"), &flow);
    check(&edges().with_weight("flow"), &[("a b 1\n", "", "flow"), ("a b {}\n", "", "flow")]);
    check(&edges().with_weight("4"), &[("a b 3 4\n", "0 4; 0 0", "column 4")]);
    check(&edges().with_weight("none"), &[("a b 3 4\n", "0 1; 0 0", "without weights")]);
}

#[test]
#[cfg(feature = "xlsx")]
fn workbooks() {
    check(&Options::new(), &[("xlsxwriter_formulas.xlsx", "", "formula")]);
    check(&edges(), &[("edges.xlsx", "0 1; 1 0", "row 1 was taken as a header")]);
}

#[test]
fn headers_and_labels() {
    check(
        &Options::new(),
        &[
            ("pd_series.csv", "0; 1; 1; 2; 5; 14", "--header"),
            ("pd_columns_from_1.csv", "1 2; 2 1; 1 2", "--header"),
            ("2010 2005\n1 2\n3 4\n", "2010 2005; 1 2; 3 4", "--header"),
            ("r_quoted_years.csv", NINE, "header"),
            ("r_print_age.txt", NINE, "header"),
            ("r_table_3x2.txt", "1 5; 2 8; 3 3", "header"),
            ("r_table_numbered.txt", NINE, "header"),
            ("pd_margins.csv", "", "\"All\" may be no part"),
            ("\\begin{tabular}{r}\n0 \\\\ \\midrule 1 \\\\ 3 \\end{tabular}", "1; 3", "header"),
            ("pd_bool.csv", "1 0; 1 1", ""),
            ("pd_latex.tex", NINE, "header"),
            ("pd_int_labels.csv", "1 2; 3 4", "header"),
        ],
    );
    let skipped = [
        ("pd_series.csv", "1; 1; 2; 5; 14", ""),
        ("pd_int_labels.csv", "1 2; 3 4", "header"),
        ("pd_columns_from_1.csv", "2 1; 1 2", ""),
    ];
    check(&Options::new().with_header(true), &skipped);
}

#[test]
fn variables() {
    const WIDE: &str = "5 0 4; 0 8 9";
    check(
        &Options::new(),
        &[
            ("struct_and_scalar.mat", "1 2; 3 4", "\"Problem.A\" was read"),
            ("suitesparse_problem.mat", "1 2; 3 4", ""),
            ("octave_range_and_scalar.txt", "", "choose one of \"s\", \"n\""),
            ("octave_sparse_logical.mat", "1 0 1; 0 1 1", ""),
            ("scipy_nested.mat", "5 0; 0 8; 4 9", "\"M\" was read"),
            ("np_one.npz", WIDE, ""),
            ("np_two.npz", "", "--variable"),
            ("scipy_csr.npz", WIDE, ""),
            ("scipy_csc.npz", WIDE, ""),
            ("scipy_coo.npz", WIDE, ""),
            ("scipy_zero.npz", "0 0; 0 0", ""),
            ("scipy_truths.npz", "0 1; 1 0", ""),
            ("scipy_nan.npz", "", "row 1, column 2"),
            ("scipy_negative_index.npz", "", "does not hold indices"),
            ("scipy_long_pointers.npz", "", "pointers do not fit"),
            ("scipy_dia.npz", "", "tocsr"),
            ("coo.json", "", "sparse"),
        ],
    );
    for (name, case) in [
        ("A", ("octave_shadowed.txt", "9 8; 7 6", "")),
        ("S.A", ("octave_shadowed.txt", "1 2; 3 4", "")),
        ("A", ("octave_appended.mat", "5 6; 7 8", "")),
        ("S.inner.B", ("scipy_nested.mat", WIDE, "")),
        ("a", ("np_two.npz", WIDE, "")),
    ] {
        check(&Options::new().with_variable(name), &[case]);
    }
}

#[test]
fn other_spellings() {
    check(
        &Options::new(),
        &[
            ("julia_columns.txt", "", "Julia"),
            ("skew_diagonal.mtx", "", "zero diagonal"),
            ("sympy_ascii.txt", NINE, ""),
            ("r_dput.txt", NINE, ""),
            ("structure(c(1L, 2L, 3L, 4L, 5L, 6L), dim = 2:3)\n", "1 3 5; 2 4 6", ""),
            ("scipy_unsigned.mtx", NINE, ""),
            ("a.mtx.gz", NINE, ""),
        ],
    );
    let small = open("pari_small_reals.txt", &Options::new().with_snap(true)).unwrap();
    assert_eq!(entries(&small), "1/10000000000 1/20000000000; 1/20000000000 1/30000000000");
}

#[test]
fn one_triangle_is_mirrored() {
    const WHOLE: &str = "1 2 4; 2 3 5; 4 5 6";
    check(
        &Options::new().with_mirror(true),
        &[
            ("1\n2 3\n4 5 6", WHOLE, ""),
            ("1 2 4\n3 5\n6", WHOLE, ""),
            ("1,,\n2,3,\n4,5,6", WHOLE, ""),
            ("1,2,4\n,3,5\n,,6", WHOLE, ""),
            ("1 0 0\n2 3 0\n4 5 6", WHOLE, ""),
            (",a,b,c\na,1\nb,2,3\nc,4,5,6", WHOLE, ""),
            ("1 2 4\n3 5", "", "square"),
            (",1,2\n,,3\n,,", "", "diagonal"),
            (",,\n1,,\n2,3,", "", "diagonal"),
            (",a,b\nb,1,\nc,2,3", "", "diagonal"),
            ("1 2\n3 4", "", "both sides"),
        ],
    );
    check(&Options::new(), &[("1\n2 3\n4 5 6", "", "--mirror")]);
}

#[test]
fn integers_that_doubles_could_not_hold_are_rounded_data() {
    // Pascal's matrix is totally positive, so only rounding makes these minors negative.
    for (name, first_row, first_col, order) in
        [("pascal32.csv", 4, 9, 23), ("pascal32.mat", 5, 6, 24)]
    {
        let matrix = open(name, &Options::new()).unwrap();
        let [rows, cols] = [first_row, first_col].map(|first| Vec::from_iter(first..first + order));
        assert!(matrix.rounding_could_explain(&rows, &cols), "{name}");
    }
}

#[test]
fn damage_to_an_archive_is_an_error() {
    for name in ["scipy_csr.npz", "a.mtx.gz", "suitesparse_problem.mat", "scipy_nested.mat"] {
        let bytes = std::fs::read(Path::new("tests/written").join(name)).unwrap();
        assert!(parse(&bytes[..bytes.len() - 9]).is_err(), "{name}");
    }
}
