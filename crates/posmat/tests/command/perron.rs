//! `posmat perron`.

use std::fmt::Write;

use serde_json::{Value, json};

use crate::{posmat, transcript};

const JOINED: &str = "[0 1 0 0; 1 0 1 0; 0 0 0 1; 0 0 1 0]";

#[test]
fn the_fields_in_json() {
    let found = posmat("perron - --json --left", JOINED).json();
    let fields = [
        "exact",
        "root",
        "root_bounds",
        "root_exact",
        "index",
        "height_characteristic",
        "eigenvectors",
    ];
    let expected = json!([true, 1.0, [1.0, 1.0], "1", 2, [1, 1], [["0", "0", "1/2", "1/2"]]]);
    assert_eq!(json!(fields.map(|name| &found[name])), expected);
    assert!(posmat("perron - --json --brief", JOINED).json().get("classes").is_none());
    let path: String = (1..400).map(|i| format!("{i} {}\n", i + 1)).collect();
    let acyclic = posmat("perron - --edges --json", path).json();
    assert_eq!([&acyclic["index"], &acyclic["chains"]], [&json!(400), &json!(null)]);
}

#[test]
fn a_rounded_markov_chain_keeps_its_stationary_distributions() {
    let row = "0.333333333333333 0.333333333333333 0.333333333333333 0\n".repeat(3);
    let found = posmat("perron - --json --left", row + "0 0 0 1").json();
    assert_eq!([&found["exact"], &found["tie_tolerance"]], [&json!(false), &json!(1e-10)]);
    assert_eq!(found["eigenvectors"].as_array().unwrap().len(), 2);
}

#[test]
fn names_stay_text_in_pictures() {
    let folder = tempfile::tempdir().unwrap();
    let [svg, dot] = ["g.svg", "g.dot"].map(|name| folder.path().join(name));
    let run = posmat(
        &format!("perron - --edges --svg {} --dot {}", svg.display(), dot.display()),
        "<b> a\"\u{1b}[0m\n",
    );
    let [svg, dot] = [svg, dot].map(|path| std::fs::read_to_string(path).unwrap());
    assert!(svg.contains("&lt;b&gt;") && dot.contains("a\\\"") && !run.out.contains('\u{1b}'));
}

#[test]
fn answers_for_a_person() {
    let page = transcript(&[
        ("perron -", JOINED),
        ("perron - --edges --start [1,0,0]", "egg adult 1\nadult egg 1\nold adult 2"),
        ("perron -", "[1 -1; 0 1]"),
        ("perron - --epsilon 0", JOINED),
        ("perron - --sensitivity --scale first", "[0 1 5; 0.3 0 0; 0 0.5 0]"),
        ("perron - --sensitivity", JOINED),
        ("perron - --left --float", "[0.9999999999 1e-10; 2e-10 0.9999999998]"),
        ("perron - --float", "[1 1e200 0 0; 0 1 1e200 0; 0 0 1 1e200; 0 0 0 1]"),
    ]);
    insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!(page) });
}

/// The answer, and the doubles of its eigenvectors, which must have a bound.
fn vectors(args: &str, input: impl AsRef<[u8]>) -> (Value, Vec<Vec<f64>>) {
    let found = posmat(&format!("perron - --json {args}"), input).json();
    assert!(found["vector_error"].as_f64().unwrap() < 1e-6);
    let number = |x: &Value| match x.as_str() {
        Some(text) => {
            matrix_kit::Exact::to_double(&text.parse::<matrix_kit::BigRational>().unwrap())
        }
        None => x.as_f64(),
    };
    let vector = |x: &Value| x.as_array().unwrap().iter().filter_map(number).collect();
    let vectors = found["eigenvectors"].as_array().unwrap().iter().map(vector).collect();
    (found, vectors)
}

fn assert_close(found: &[f64], expected: &[f64]) {
    let close = |(x, y): (&f64, &f64)| (x - y).abs() <= 1e-12 * y;
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(close), "{found:?}");
}

fn ends(x: &[f64]) -> [f64; 2] {
    [x[0], x[x.len() - 1]]
}

#[test]
fn exact_matrices_with_a_tiny_gap() {
    let x = vectors("--exact", "[10000 1 0 0 0; 2 0 1 0 0; 0 2 2 1 0; 0 0 2 0 1; 0 0 0 2 10000]").1;
    assert_close(&ends(&x[0]), &[0.1999759996793023, 0.7999039987172092]);
    let x = vectors("--exact", "[-1e14 1e14 1 0; 1e14 -1e14 0 0; 0 0 0 1; 0 0 2 0]").1;
    assert_close(&x[0][..1], &[0.11327045983049401]);
    let found =
        vectors("--exact", "[1000 1 0 0 0; 2 2 1 0 0; 0 2 2 1 0; 0 0 2 2 2; 0 0 0 1 1000]").0;
    assert_close(&[found["root"].as_f64().unwrap()], &[1000.00200401204]);
    let (found, x) = vectors("--edges --undirected", include_bytes!("cases/barbell.txt"));
    assert_eq!(found["labels"][0], "0");
    assert_close(&x[0][..1], &[4.46473377320121e-14]);
}

#[test]
fn metastable_chains() {
    let x = vectors("--left", include_bytes!("cases/kmr27.npy")).1;
    assert_close(&ends(&x[0]), &[1.784618917993346e-21, 0.8734200960253871]);
    let x = vectors("--left --float", "[0.9999999999 1e-10; 2e-10 0.9999999998]").1;
    assert_close(&x[0], &[2.0 / 3.0, 1.0 / 3.0]);
    let (found, x) = vectors("--float", "[1 0 0; 1e-11 0.99999999997 2e-11; 0 0 1]");
    assert_eq!([&found["index"], &found["equal_sums"]], [&json!(1), &json!("rows")]);
    assert_close(&x.concat(), &[0.75, 0.25, 0.0, 0.0, 0.4, 0.6]);
    assert_eq!(vectors("--left", include_bytes!("cases/f32.npy")).1.len(), 2);
}

#[test]
fn weak_arcs_are_judged_by_the_sums_that_agree_best() {
    let columns = "[0.999999999999999 0.000000000000003; 0.000000000000001 0.999999999999997]";
    let (found, x) = vectors("--float", columns);
    assert_eq!(found["equal_sums"], "columns");
    assert_close(&x[0], &[0.75, 0.25]);
    // Exact entries have no rounding that could excuse their sums.
    assert_eq!(vectors("--float", "[1 1e-20; 0 1]").0["index"], 2);
    // The rounding of a fast row does not excuse the sum of a slow one.
    let stiff = vectors("--float", "[-1e17 1e17 0; 1e17 -1e17 0; 0 1 -3.000000000000001]").0;
    assert!(stiff["equal_sums"].is_null());
}

/// The Matrix Market file of a matrix with these entries off the diagonal, and this row sum. All
/// are in millionths.
fn chain_file(n: usize, sum: i64, steps: impl IntoIterator<Item = (usize, usize, i64)>) -> String {
    let (mut diagonal, mut entries) = (vec![sum; n], Vec::from_iter(steps));
    entries.iter().for_each(|&(i, _, rate)| diagonal[i] -= rate);
    entries.extend(diagonal.into_iter().enumerate().map(|(i, rest)| (i, i, rest)));
    let mut file =
        format!("%%MatrixMarket matrix coordinate real general\n{n} {n} {}\n", entries.len());
    for (i, j, value) in entries {
        writeln!(file, "{} {} {value}e-6", i + 1, j + 1).unwrap();
    }
    file
}

#[test]
fn two_wells_of_any_width() {
    let steps = (0..3000).flat_map(|i| {
        let (up, down) = if i < 1500 { (125_000, 500_000) } else { (500_000, 125_000) };
        [(i, i + 1, up), (i + 1, i, if i == 2999 { 15_625 } else { down })]
    });
    let wide = chain_file(3001, 1_000_000, steps);
    for file in [wide.as_bytes(), include_bytes!("cases/twowell61.mtx")] {
        for args in ["--left", "--left --float"] {
            assert_close(&ends(&vectors(args, file).1[0]), &[3.0 / 29.0, 24.0 / 29.0]);
        }
    }
}

/// Customers go round three stations, so the stationary weights are a product (Gordon and Newell).
/// An exact elimination would take hours, and is skipped.
#[test]
fn a_network_of_queues_with_ten_thousand_states() {
    let total = 140;
    let states = Vec::from_iter((0..=total).flat_map(|a| (0..=total - a).map(move |b| (a, b))));
    let place = |state: (i32, i32)| states.binary_search(&state).ok();
    let steps = states.iter().enumerate().flat_map(|(i, &(a, b))| {
        let moves = [((a + 1, b), 900_000), ((a - 1, b + 1), 1_000_000), ((a, b - 1), 1_100_000)];
        moves.into_iter().filter_map(move |(to, rate)| Some((i, place(to)?, rate)))
    });
    let x = vectors("--left --scale first", chain_file(states.len(), 0, steps)).1;
    let weight = |&(a, b): &(i32, i32)| 0.9f64.powi(a) * (9f64 / 11.0).powi(b);
    assert_close(&x[0], &Vec::from_iter(states.iter().map(weight)));
}

/// With symmetric flows, the stationary weights are those by which each row was divided.
#[test]
fn dense_chains_with_many_digits() {
    for (n, args) in [(200, "--left --scale first"), (500, "--left --scale first --float")] {
        let flow =
            |i: usize, j: usize| if i / 100 == j / 100 { (i * j % 97 + 1) as i64 } else { 1 };
        let speed = |i: usize| (i % 19 + 1) as i64;
        let places = (0..n).flat_map(|i| (0..n).map(move |j| (i, j))).filter(|(i, j)| i != j);
        let file = chain_file(n, 1_000_000, places.map(|(i, j)| (i, j, flow(i, j) * speed(i))));
        assert_close(
            &vectors(args, file).1[0],
            &Vec::from_iter((0..n).map(|i| 1.0 / speed(i) as f64)),
        );
    }
}

#[test]
fn a_brief_answer_keeps_the_bound() {
    assert_eq!(posmat("perron - --json --brief", JOINED).json()["vector_error"], 0.0);
    let golden = posmat("perron - --json --brief", "[1 1; 1 0]").json();
    assert!(golden["vector_error"].as_f64().is_some_and(|error| 0.0 < error && error < 1e-12));
}

#[test]
fn the_text_says_what_its_bound_leaves_out() {
    let says = |matrix: &str, words: &str| posmat("perron - --float", matrix).out.contains(words);
    assert!(says("[-1e17 1e17 0; 1e17 -1e17 0; 0 1 -3]", "tied roots are made equal"));
    assert!(says("[1 0 0; 1e-200 0 0; 0 1e-200 0]", "eigenvector above 2.3e-308 has"));
    assert!(!says("[2 0; 1 0.5]", "tied") && !says("[2 0; 1 0.5]", "e-308"));
}
