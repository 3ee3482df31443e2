//! Files that could be taken for another matrix than the one that they hold.

use serde_json::json;

use crate::{Run, posmat};

/// `@name` stands for a file of `cases/input/`.
fn run(args: &str, input: &str) -> Run {
    posmat(&args.replace('@', "tests/command/cases/input/"), input)
}

/// Each case is the arguments, standard input, the exit status, and words that are printed.
#[track_caller]
fn check(cases: &[(&str, &str, i32, &[&str])]) {
    let mut wrong = String::new();
    for &(args, input, expected, words) in cases {
        let Run { status, out, err } = run(args, input);
        let said = out + &err;
        if status != expected || !words.iter().all(|word| said.contains(word)) {
            wrong += &format!("$ posmat {args} <<< {input:?}\n{said}[exit {status}]\n");
        }
    }
    assert!(wrong.is_empty(), "{wrong}");
}

#[test]
fn polynomials_are_read_as_numbers_are() {
    let (matrix, sequence) = ("tn coefficientwise -", "tn coefficientwise --hankel -");
    let rows = "tn coefficientwise --hankel --row-polynomials -";
    check(&[
        ("tn coefficientwise @poly_complex.csv", "", 2, &["line 2", "complex"]),
        ("tn coefficientwise @poly_semicolons_numbers.csv", "", 1, &["2 x 2", "-5"]),
        ("tn coefficientwise --hankel @poly_header.csv", "", 0, &["3 terms", "line 1"]),
        ("tn coefficientwise --hankel @poly_pd_series.csv", "", 1, &["line 1", "--header"]),
        ("tn coefficientwise --hankel --header @poly_pd_series.csv", "", 0, &["3 terms"]),
        ("tn coefficientwise --hankel @poly_wrapped.txt", "", 2, &["line 4"]),
        ("tn coefficientwise --hankel @poly_na.csv", "", 2, &["line 2", "missing"]),
        (
            "tn coefficientwise --hankel --row-polynomials @poly_semicolon_rows.csv",
            "",
            0,
            &["3 terms"],
        ),
        ("tn coefficientwise --hankel --row-polynomials @poly_padded.csv", "", 0, &["3 terms"]),
        (matrix, "1;x+1\n1;x", 1, &["2 x 2", "constant term -1"]),
        (matrix, ",p,q\nr,1,x+1\ns,1,x", 1, &["(r, s)", "(p, q)"]),
        (matrix, "1 1 + x\n1 x", 1, &["2 x 2"]),
        (matrix, "a[1,1], a[1,2]\na[2,1], a[2,2]", 1, &["-1 a[1,2]*a[2,1]"]),
        (matrix, "alpha,1\nbeta,2", 1, &["2 x 2", "-1 beta"]),
        (matrix, "1, x; x, 1", 1, &["2 x 2"]),
        (matrix, "[[1, None], [0, 1]]", 2, &["None"]),
        (matrix, "1,NA\nx,1", 2, &["missing"]),
        (sequence, "p\n1\n1 + x", 1, &["line 1", "--header"]),
        (sequence, "1\nx +\n 1\nx^2 + 3 x + 1", 0, &["3 terms"]),
        (sequence, "1\n1 + x\n           2\n1 + 4 x + x\n", 2, &["line 3 holds exponents"]),
        (sequence, "# A000108\n0 1\n1 1\n2 2", 0, &["3 terms", "b-file"]),
        (rows, "1, 1, 1, 1,\n4, 1", 0, &["3 terms"]),
        (rows, "0,1,2\n1,0,0\n1,1,0\n1,4,1", 2, &["--header"]),
        (rows, "1;\n1, 1;\n1, 4, 1;", 0, &["3 terms"]),
        (rows, "0 1\n1 1\n2 1\n3 1\n4 4\n5 1", 0, &["3 terms"]),
    ]);
}

#[test]
fn labels_are_matched() {
    let chain = run("markov --normalize --exact --json @crosstab_seq.csv", "").json();
    assert_eq!(chain["labels"], json!(["a", "b", "c", "s", "e"]));
    assert_eq!(chain["stationary"], json!([["0", "0", "0", "0", "1"]]));
    let by_label = run("markov --exact --json @markov_perm.csv", "").json();
    let in_order = run("markov --exact --json -", "0.8 0.1 0.1\n0.2 0.7 0.1\n0.3 0.3 0.4").json();
    assert_eq!(by_label["stationary"], in_order["stationary"]);
    check(&[
        ("psd @psd_perm.csv", "", 0, &["matched"]),
        ("markov @crosstab_seq.csv", "", 2, &["s only in the rows", "e only in the columns"]),
        ("markov --normalize -", "row_0,2.0,3.0\n1,1,0\n2,0,1\n3,1,1", 0, &["order 3"]),
        ("psd -", ",x,y\na,1,2\nb,2,1", 1, &[]),
        ("psd -", ",a.b,X1,c\na b,1,0,0\n1,0,1,0\nc,0,0,1", 0, &[]),
        ("psd -", ",b,a,a\na,1,0,0\na,0,1,0\nb,0,0,1", 2, &["repeated"]),
        ("markov --exact -", ",X2,X1\n1,0.1,0.9\n2,0.5,0.5", 0, &["1:  5/6"]),
        ("markov --exact -", ",2,1\n1,0.1,0.9\n2,0.5,0.5", 0, &["1:  5/6"]),
        ("markov --normalize -", ",Home,New.York\nNew York,1,1\nOslo,1,1", 0, &["order 3"]),
        ("psd -", ",age,Income\nAge,1,.5\nIncome,.5,1", 0, &[]),
        ("tn check @psd_perm.csv", "", 1, &["different orders"]),
        ("tn solve @num_labels.csv -", ",y\n3,1\n1,2\n4,1", 2, &["only in part"]),
        ("psd --labels @collinear.csv", "", 0, &["5 x 5"]),
        ("psd @collinear.csv", "", 0, &["5 x 5"]),
        ("markov --normalize -", ",a,b,Total\na,1,2,3\nb,3,4,7\nTotal,4,6,10", 2, &["Total"]),
    ]);
    // With b = (1, 1, 0), x = (2, 0, 0) + t (1, -1, 1), whose least norm is at t = -2/3.
    let solved = run("tn solve @num_labels.csv - --json", ",y\n3,0\n1,1\n2,0.5").json();
    let x =
        Vec::from_iter(solved["solution"].as_array().unwrap().iter().map(|x| x.as_f64().unwrap()));
    assert!(x.iter().zip([4.0, 2.0, -2.0]).all(|(x, y)| (3.0 * x - y).abs() < 1e-14), "{x:?}");
}

#[test]
fn output_keeps_labels() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("s.csv").display().to_string();
    for question in ["markov --normalize", "perron"] {
        assert_eq!(run(&format!("{question} --edges @wx.csv -o {path}"), "").status, 0);
        let saved = run(&format!("show {path} --json"), "").json();
        assert_eq!(saved["row_labels"], json!(["sun", "rain", "fog"]));
    }
    run(&format!("tn inverse - -o {path}"), ",x,y\na,1,1\nb,1,2");
    let saved = run(&format!("show {path} --json"), "").json();
    assert_eq!(
        [&saved["row_labels"], &saved["col_labels"]],
        [&json!(["x", "y"]), &json!(["a", "b"])]
    );
}

#[test]
fn a_missing_value_is_never_dropped() {
    check(&[
        ("tn moments @pd_gap_seq.csv", "", 2, &["line 5", "entry 4 is missing"]),
        ("tn solve --nodes vandermonde --cols 2 @gx.csv @gy.csv", "", 2, &["gx.csv: line 3"]),
        ("tn solve --nodes vandermonde [1,2,3] @gy.csv", "", 2, &["right-hand", "gy.csv: line 4"]),
        ("psd @pd_corr_nan_nolabel.csv", "", 2, &["(1, 2), (2, 1)", "missing"]),
        ("psd @pd_corr_nan_pair.csv", "", 2, &["(a, c) and (c, a) are missing"]),
        ("psd -", "a,b,c\n1,0.5,\n0.5,1,\n,,", 2, &["missing"]),
        ("psd -", "a,b,c\n,,\n,1,0.5\n,0.5,1", 2, &["missing"]),
        ("psd -", ",a,b,c\na,,,\nb,,1,0.5\nc,,0.5,1", 2, &["(a, a)", "missing"]),
        ("tn check -", ",x,y\na,NA,NA\nb,1,1\nc,1,2", 2, &["(a, x) and (a, y)"]),
        ("psd -", "1,,\n0.5,1,\n0.2,0.1,1", 2, &["--mirror"]),
        ("tn moments -", "1\n1\n2\n\n14", 2, &["line 5", "missing"]),
        ("tn moments -", "1\n\n1\n\n2\n\n5\n", 0, &["4 terms"]),
        ("tn moments -", ",m\n0,1\n1,\n2,2", 2, &["line 3", "missing"]),
        ("tn moments -", "[1, 1, None, 5]", 2, &["entry 3 is missing"]),
        ("perron --edges -", "from,to,weight\na,b,\nb,a,3", 2, &["line 2", "missing"]),
        ("tn moments -", "1\n1\n---\n5\n14", 2, &["line 3"]),
        ("tn moments -", ",1,2,5", 2, &["entry 1 is missing"]),
        ("psd -", "1,.5,\n.5,1,\n,,", 2, &["line 3"]),
        ("psd --mirror -", "Variable,1,2\n2. Income,.45**,\n3. Edu,.12,.30*", 2, &["diagonal"]),
        ("psd @cell_and_scalar.mat", "", 2, &["cannot be read"]),
        ("psd @starr_scalar.mat", "", 2, &["cannot be read"]),
        ("psd --mirror @strict_lower_padded.csv", "", 2, &["diagonal"]),
    ]);
}

#[test]
fn the_ends_of_an_edge_are_named() {
    let chain = "markov --edges --normalize --exact";
    check(&[
        (
            &format!("{chain} @id_from_state.csv"),
            "",
            0,
            &["from column \"from_state\" to column \"to_state\"", "2:  2/3"],
        ),
        (
            &format!("{chain} @year_origin.csv"),
            "",
            0,
            &["from column \"origin\" to column \"destination\"", "2:  2/3"],
        ),
        (
            &format!("{chain} @dest_origin.csv"),
            "",
            0,
            &["from column \"origin\"", "weighted by column \"flow\"", "b:  3/5"],
        ),
        (&format!("{chain} -"), "wave,p1,q1\n1,a,b\n2,b,a", 2, &["--ends"]),
        (&format!("{chain} -"), "region,seller,buyer\n1,1,2\n2,2,1", 2, &["--ends"]),
        (
            &format!("{chain} --ends seller,buyer --weight none -"),
            "region,seller,buyer\n1,1,2\n2,2,1",
            0,
            &["order 2"],
        ),
        ("perron --edges @np_edges.txt", "", 0, &["3 vertices", "exactly 1"]),
        ("perron --edges @json_edges2.json", "", 0, &["3 vertices", "exactly 1"]),
        (
            "perron --edges -",
            "[('a', 'b', {'weight': 2}), ('b', 'a', {'weight': 8})]",
            0,
            &["exactly 4"],
        ),
        ("show --edges @md.md", "", 0, &["2 vertices", "b  8  0"]),
        ("show --edges @g.graphml", "", 2, &["GraphML"]),
        ("show --edges -", "graph [\n  node [\n id 0\n ]\n]", 2, &["GML"]),
        ("show --edges -", "*Vertices 2\n*Arcs\n1 2", 2, &["Pajek"]),
    ]);
}

#[test]
fn printed_tables_are_read() {
    let entries = |args: &str, input: &str| {
        run(&format!("show --json {args}"), input).json()["entries"].clone()
    };
    assert_eq!(entries("@pct_corr.csv", "")[0], json!(["1", "9/10", "1/10"]));
    assert_eq!(entries("@pct_markov.csv", "")[0], json!(["9/10", "9/100", "1/100"]));
    assert_eq!(entries("-", "12,5 %;87,5 %\n0 %;100 %")[0], json!(["1/8", "7/8"]));
    let apa = json!(["1", "-47/100", "27/50"]);
    assert_eq!(entries("--mirror @apa_ones.csv", "")[0], apa);
    assert_eq!(
        entries(
            "--mirror -",
            "Variable,1,2,3\n1. Price,—,,\n2. Mpg,-.47**,—,\n3. Weight,.54*,-.81**,—\nNote. *p < .05.,,,"
        )[0],
        apa
    );
    assert_eq!(entries("--mirror -", ",a,b,c\na,1,NA,NA\nb,-.47,1,NA\nc,.54,-.81,1")[0], apa);
    assert_eq!(entries("--mirror @stata_corr.txt", "")[0], json!(["1", "-2343/5000", "2693/5000"]));
    let starred = "  |  a  b\n--+------\na |  1.00\nb | -0.47*  1.00";
    assert_eq!(entries("--mirror -", starred)[0], json!(["1", "-47/100"]));
    check(&[
        ("markov @pct_markov.csv", "", 0, &["on D"]),
        ("psd --mirror @stata_corr.txt", "", 0, &[]),
    ]);
}

#[test]
fn rounding_is_that_of_the_written_digits() {
    let hilbert = |digits: usize| {
        let row = |i: i32| {
            Vec::from_iter((1..=9).map(|j| format!("{:.digits$e}", 1.0 / f64::from(i + j))))
        };
        Vec::from_iter((0..9).map(|i| row(i).join(" "))).join("\n")
    };
    check(&[
        ("psd @last_digit_asymmetry.txt", "", 0, &["differ within rounding"]),
        ("psd -", "2.0409e-01 7.7434e-02\n7.7432e-02 1.6680e-01", 2, &["not symmetric"]),
        ("psd -", "1 0.51\n0.52 1", 2, &["not symmetric"]),
        ("tn check -", &hilbert(5), 1, &["rounded, and that could be why"]),
        ("psd -", &hilbert(5), 1, &["rounded, and that could be why"]),
        ("tn eig -", "1.00000 0.333333\n0.333333 0.111112", 0, &["may share"]),
        // These print doubles, and are no better than those.
        ("tn eig -", &hilbert(59), 0, &["may share"]),
    ]);
    assert_eq!(run("tn eig @hilbert14_60digits.csv", "").err, "");
    for a in ["123456.7 0 0\n0 1.234567 1.265432\n0 1.265432 1.234567", "1 1.0012\n1.0012 1"] {
        check(&[("psd -", a, 1, &["does not explain it"])]);
    }
}

#[test]
fn a_covariance_leads_to_the_next_step() {
    check(&[
        ("psd --strict @collinear.csv", "", 0, &["total = rent + food, but for that rounding"]),
        ("psd --dependencies -", "1 0 1\n0 2 -2\n1 -2 3", 0, &["x3 = x1 - x2"]),
        (
            "psd @two_decimals.csv",
            "",
            1,
            &["rounding to 2 decimals can explain it", "posmat repair"],
        ),
        (
            "psd --dependencies -",
            "1 0 .707\n0 1 .707\n.707 .707 1",
            0,
            &["x3 = 0.707 x1 + 0.707 x2"],
        ),
        ("psd -", "0.00101 0.101\n0.101 10", 1, &["may explain"]),
        (
            "repair - --floor 0 --fixed [1,1;1,1]",
            "1 1.00000000000000000001\n1.00000000000000000001 1",
            2,
            &["undecided"],
        ),
        ("psd @missing.csv", "", 2, &["(a, b) and (b, a) are missing", "posmat repair"]),
        ("repair @missing.csv", "", 0, &["a, b:  missing  ->  0.031"]),
        ("repair -", ",a,b\na,1,0\nb,0,0", 2, &["variable b has no positive variance"]),
        ("repair - --within 0.5", "1 2\n2 1", 1, &["within 0.5 of every entry"]),
        ("repair - --fixed [0,1;1,0]", "1 1\n1 1", 2, &["undecided"]),
        ("repair - --decimals 2 --json", "1 2\n2 1", 0, &[r#"[["1","99/100"],["99/100","1"]]"#]),
    ]);
}

#[test]
fn chains_as_model_checkers_write_them() {
    let weights = &["16/21", "4/21", "1/21"];
    check(&[
        ("markov --edges --exact @storm_ctmc.tra", "", 0, weights),
        ("markov --edges --exact @prism_ctmc_actions.tra", "", 0, weights),
        ("markov --edges --exact --rates -", "0 1 1\n1 0 4\n1 2 1\n2 1 4", 0, weights),
        (
            "markov --edges -",
            "0 1 1\n1 0 4\n1 2 1\n2 1 4",
            2,
            &["each jump for one step", "--rates"],
        ),
        ("markov --edges @prism_dtmc.tra", "", 0, &["transition matrix of order 3"]),
        ("markov --edges -", "3 5\n0 1 1\n1 2 1\n2 2 1", 2, &["5 transitions, but 3 and 3 follow"]),
        ("markov --edges -", "mdp\n0 0 1 1", 2, &["decision process"]),
        ("markov --edges -", "3 2\n0 1 1\n1 0 1", 2, &["counts 3 states"]),
        ("markov --edges -", "ctmc\n0 0 1 0.5\n1 0 0 1", 2, &["fourth number"]),
        (
            "markov --edges --exact @storm_ctmc.tra --reward -",
            "state,r\n2,21\n1,0\n0,0",
            0,
            &["long run is 1."],
        ),
        (
            "markov --edges @storm_ctmc.tra --reward -",
            "state,r\n1,21\n2,0\n3,0",
            2,
            &["only in part"],
        ),
        ("leontief --exact @sector_codes.csv -", "code,demand\n1,0\n2,6", 0, &["2:  9\n  1:  4\n"]),
        ("leontief -", "0.4999 0.5\n0.5 0.4999", 0, &["could be why the series converges"]),
        ("leontief --left - [0,0.6]", "0 0\n0.5 0.8", 0, &["x = A^T x + b:\n  1:  1.5"]),
        ("leontief --left -", "1 0\n1 0", 1, &["A^T x >= x"]),
        ("markov @survival.csv", "", 2, &["posmat leontief"]),
        ("leontief --exact @survival.csv", "", 0, &["juv:  100"]),
        ("markov - --at 1.5 --start 1", "0 1\n1 0", 2, &["whole number of steps"]),
        ("markov - --reward [1,-1]", "0 1\n1 0", 2, &["not negative"]),
    ]);
}
