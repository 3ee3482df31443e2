//! Seeded verdicts go through the checker, and no damaged proof passes with a false claim.

use matrix_kit::Control;
use matrix_kit::engine::num::Random;
use posmat_check::verify;
use posmat_query::{Argument, Arguments, File, Source, ask_by_name};
use serde_json::{Value, json};

type Rows = Vec<Vec<i64>>;

/// The verdict and its proof file.
fn ask(
    question: &str,
    request: &Value,
    input: &str,
    wants_proof: bool,
) -> posmat_query::Result<(bool, Value, String)> {
    let source = Source::Bytes(input.into());
    let file = File { source, options: Default::default(), name: None, structure: None };
    let control = Control::new();
    let mut given = Arguments::new([Some(Argument::File(file))], &control);
    given.wants_proof = wants_proof;
    let answer = ask_by_name(question, &request.to_string(), &mut given, &control)?;
    Ok((answer.report.holds(), answer.json(), answer.proof.transpose()?.unwrap_or_default()))
}

fn proved(question: &str, request: &Value, input: &str) -> Value {
    let context = format!("{question} {request} {input}");
    let (holds, _, proof) = ask(question, request, input, true).expect(&context);
    assert_eq!(verify(proof.as_bytes()).expect(&context).holds(), holds, "{context}");
    serde_json::from_str(&proof).unwrap()
}

fn table(rows: usize, cols: usize, mut entry: impl FnMut(usize, usize) -> i64) -> Rows {
    (0..rows).map(|i| (0..cols).map(|j| entry(i, j)).collect()).collect()
}

fn text(a: &Rows, below: i64) -> String {
    json!(Vec::from_iter(
        a.iter().map(|row| Vec::from_iter(row.iter().map(|x| format!("{x}/{below}"))))
    ))
    .to_string()
}

fn sparse(a: &Rows) -> String {
    let entries = a
        .iter()
        .enumerate()
        .flat_map(|(i, row)| row.iter().enumerate().map(move |(j, x)| (i + 1, j + 1, *x)));
    let lines = Vec::from_iter(
        entries.filter(|entry| entry.2 != 0).map(|(i, j, x)| format!("{i} {j} {x}\n")),
    );
    format!(
        "%%MatrixMarket matrix coordinate integer general\n{0} {0} {1}\n{2}",
        a.len(),
        lines.len(),
        lines.concat()
    )
}

fn gram(n: usize, rank: usize, random: &mut Random) -> Rows {
    let b = table(n, rank, |_, _| random.between(-3, 3));
    table(n, n, |i, j| b[i].iter().zip(&b[j]).map(|(x, y)| x * y).sum())
}

fn totally_nonnegative(n: usize, random: &mut Random) -> Rows {
    let mut a = table(n, n, |i, j| if i == j { random.between(0, 5).min(1) } else { 0 });
    for _ in 0..4 * n {
        let k = random.below(n - 1);
        let (from, to) = if random.below(2) == 0 { (k, k + 1) } else { (k + 1, k) };
        a[to] = a[to].iter().zip(&a[from]).map(|(x, y)| x + y).collect();
    }
    a
}

/// Requests of order n, on or beside the boundaries of their classes.
fn requests(n: usize, random: &mut Random) -> Vec<(&'static str, Value, String)> {
    let strict = random.below(2) == 0;
    let (mut symmetric, mut tn) =
        (gram(n, n + random.below(3) - 1, random), totally_nonnegative(n, random));
    let k = random.below(n);
    symmetric[k][k] += random.between(-1, 1);
    tn[k][random.below(n)] += random.between(-1, 1);
    let skewed = table(n, n, |i, j| if i == j { n as i64 } else { random.between(-3, 3) });
    let banded = table(n, n, |i, j| {
        if i == j {
            4
        } else if i <= j + 1 {
            random.between(-1, 2)
        } else {
            0
        }
    });
    let mut weights = table(n, n, |_, _| random.between(-4, 4).max(0));
    let total = 4 * n as i64 + 1;
    for (i, row) in weights.iter_mut().enumerate() {
        row[i] += total - row.iter().sum::<i64>() + random.between(-1, 1).min(random.between(0, 1));
    }
    // A tree, whose form is that of a quasi-Cartan matrix.
    let mut cartan = table(n, n, |i, j| 2 * i64::from(i == j));
    let parents = Vec::from_iter((0..n - 1).map(|i| i - random.below(4).saturating_sub(2).min(i)));
    for (i, j) in (1..).zip(parents) {
        let sign = (2 * random.between(0, 1) - 1) * random.between(0, 9).min(1);
        (cartan[i][j], cartan[j][i]) = (sign, sign * random.between(-6, 3).max(1));
    }
    let unit = table(n, n, |i, j| if i < j { cartan[j][i] } else { i64::from(i == j) });
    let noise = table(n, n, |_, _| random.between(-9, 9));
    let correlations =
        table(n, n, |i, j| if i == j { 10 + 3 * i as i64 } else { noise[i.min(j)][i.max(j)] });
    let repair = [json!({}), json!({ "decimals": 3 }), json!({ "free_diagonal": true })];
    vec![
        ("psd", json!({ "strict": strict }), text(&symmetric, 3)),
        ("psd", json!({ "tolerance": "1/2" }), sparse(&symmetric)),
        ("tn check", json!({ "strict": strict && n < 4 }), text(&tn, 2)),
        ("minors check", json!({ "p0": !strict }), text(&symmetric, 1)),
        ("minors check", json!({ "p0": !strict }), text(&tn, 1)),
        ("minors check", json!({ "p0": !strict }), text(&skewed, 7)),
        ("minors check", json!({ "p0": !strict }), text(&banded, 1)),
        ("leontief", json!({ "left": strict }), text(&weights, total)),
        ("perron", json!({}), sparse(&weights)),
        (
            "perron",
            json!({}),
            text(&table(n, n, |i, j| if i == j { noise[i][j] } else { noise[i][j].max(5) - 5 }), 3),
        ),
        ("dynkin", json!({}), text(&cartan, 1)),
        ("dynkin", json!({}), sparse(&unit)),
        ("dynkin", json!({}), text(&skewed, 7)),
        ("repair", repair[random.below(3)].clone(), text(&correlations, 10)),
    ]
}

#[test]
fn every_verdict_passes_the_checker() {
    let (mut random, mut seen) = (Random::new(38), std::collections::BTreeSet::new());
    for n in (2..10).cycle().take(48).chain([12, 15, 16, 17, 18]) {
        for (question, request, input) in requests(n, &mut random) {
            let proof = proved(question, &request, &input);
            seen.insert(format!("{question} {} {}", proof["holds"], proof["evidence"]["kind"]));
        }
    }
    assert_eq!(seen.len(), 13, "each kind of claim and evidence: {seen:?}");
}

#[test]
fn sparse_and_adjusted_input_is_proved() {
    let path = table(300, 300, |i, j| match i.abs_diff(j) {
        0 => 2 - i64::from(i == 0 || i == 299),
        distance => -i64::from(distance == 1),
    });
    let laplacian = proved("psd", &json!({}), &sparse(&path));
    assert!(laplacian["evidence"]["factor"]["entries"].as_array().unwrap().len() < 3000);

    for (question, request, input, adjustments) in [
        ("psd", json!({}), "[2 1+1i; 1-1i 1]", json!(["real"])),
        ("psd", json!({}), "[1 2i; -2i 1]", json!(["real"])),
        (
            "psd",
            json!({ "tolerance": 0.5 }),
            "[1 0.3333333333333333; 0.3333333333333334 1]",
            json!(["averaged", "shifted"]),
        ),
        ("psd", json!({}), ",b,a\na,1,2\nb,3,1", json!(["reordered"])),
        ("repair", json!({}), "[1 NA 0.9; NA 1 0.9; 0.9 NA 1]", json!(["filled"])),
        ("tn check", json!({ "hankel": true }), "[1 1 2 5 14]", json!(["hankel"])),
        ("tn check", json!({ "toeplitz": true }), "[1 1 1 0]", json!(["toeplitz"])),
        ("dynkin", json!({}), "[2 -0.99999999999999989; -1 2]", json!(["rounded"])),
        ("dynkin", json!({}), "[1 -0.49999999999999989; -0.5 1]", json!(["rounded"])),
        ("perron", json!({}), "[0 1; 0 0]", json!([])),
        ("perron", json!({}), "[0.333333333333333 0.666666666666666; 0.25 0.75]", json!([])),
    ] {
        assert_eq!(proved(question, &request, input)["adjustments"], adjustments, "{input}");
    }
    for (question, request) in [("markov", json!({})), ("tn check", json!({ "order": 1 }))] {
        let refusal = ask(question, &request, "[0 1; 1 0]", true).unwrap_err();
        assert!(refusal.to_string().starts_with("there is no proof file"));
    }
}

/// The JSON pointers of all its parts.
fn places(value: &Value, place: String, all: &mut Vec<String>) {
    match value {
        Value::Array(items) => {
            items.iter().zip(0..).for_each(|(x, k)| places(x, format!("{place}/{k}"), all))
        }
        Value::Object(fields) => {
            fields.iter().for_each(|(name, x)| places(x, format!("{place}/{name}"), all))
        }
        _ => {}
    }
    all.push(place);
}

fn damaged(value: &Value) -> Vec<Value> {
    let mut all = vec![Value::Null, json!("0"), json!([])];
    match value {
        Value::Bool(flag) => all.push(json!(!flag)),
        Value::Number(k) => all.extend([1, -1].map(|step| json!(k.as_i64().unwrap() + step))),
        Value::Array(items) if !items.is_empty() => all.push(items[1..].into()),
        Value::String(text) => {
            let (above, below) = text
                .split_once('/')
                .map_or((&**text, String::new()), |(x, y)| (x, format!("/{y}")));
            let near =
                above.parse::<i128>().into_iter().flat_map(|x| [x + 1, x - 1, -x, 3 * x, x / 2]);
            all.extend(near.map(|x| json!(format!("{x}{below}"))));
        }
        _ => {}
    }
    all
}

/// Asks the prover about the matrix that the file now holds.
fn assert_true(proof: &Value, statement: &str) {
    let (question, strict) = (proof["question"].as_str().unwrap(), proof["strict"] == true);
    let request = match question {
        "psd" | "tn check" => json!({ "strict": strict }),
        "minors check" => json!({ "p0": !strict }),
        "repair" => json!({ "floor": 0, "free_diagonal": proof["evidence"]["free_diagonal"] }),
        _ => json!({}),
    };
    let Ok((holds, fields, _)) = ask(question, &request, &proof["matrix"].to_string(), false)
    else {
        return;
    };
    assert_eq!(json!(holds), proof["holds"], "{proof}");
    let bound = |name: &str| {
        matrix_io::parse(format!("[{}]", proof["evidence"][name]).as_bytes())
            .unwrap()
            .get(0, 0)
            .unwrap()
            .to_f64()
    };
    let is_true = match question {
        "perron" => {
            bound("low") <= fields["root_bounds"][1].as_f64().unwrap()
                && fields["root_bounds"][0].as_f64().unwrap() <= bound("high")
        }
        "repair" => fields["distance"][0].as_f64().unwrap() <= bound("distance"),
        "dynkin" if statement.contains("type") => {
            fields["type"].as_str().is_none_or(|name| statement.contains(&format!("type {name}.")))
        }
        _ => true,
    };
    assert!(is_true, "{proof}");
}

#[test]
fn no_damaged_proof_passes_with_a_false_claim() {
    let (mut random, mut passed, mut failed) = (Random::new(83), 0, 0);
    for n in [2, 3, 3, 4] {
        for (question, request, input) in
            requests(n, &mut random).into_iter().filter(|x| x.2.starts_with('['))
        {
            let (proof, mut all) = (proved(question, &request, &input), Vec::new());
            places(&proof, String::new(), &mut all);
            for place in all {
                for value in damaged(proof.pointer(&place).unwrap()) {
                    let mut copy = proof.clone();
                    *copy.pointer_mut(&place).unwrap() = value;
                    match verify(copy.to_string().as_bytes()) {
                        Ok(proved) => {
                            assert_ne!(place, "/holds");
                            assert_true(&copy, &proved.to_string());
                            passed += 1;
                        }
                        Err(_) => failed += 1,
                    }
                }
            }
        }
    }
    assert!(passed > 500 && failed > 5000, "{passed} passed and {failed} failed");
}
