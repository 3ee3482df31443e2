//! The manual and the answers hold to the schema.

use matrix_kit::Control;
use posmat_query::*;

const PROOF: &[u8] = include_bytes!("../../../fixtures/proofs/tn-yes.json");

fn names(fields: &[Field]) -> Vec<&'static str> {
    fields.iter().flat_map(|field| [vec![field.name], names(&field.fields)].concat()).collect()
}

#[test]
fn the_manual_names_every_field() {
    let manual = include_str!("../../../docs/command.md");
    for question in schema().iter().filter(|question| question.name != "gen") {
        let name = question.name;
        let section = manual.split("\n### ").find(|part| part.starts_with(&format!("`{name}`")));
        let is_its_row = |line: &&str| {
            line.starts_with("| `")
                && line.split(" | ").next().unwrap().contains(&format!("`{name} "))
        };
        let text = section.or(manual.lines().find(is_its_row)).expect(name);
        // The manual describes that witness once.
        let is_told = |field: &&Field| {
            field.name != "witness" || !name.starts_with("tn ") || name == "tn check"
        };
        for field in names(&Vec::from_iter(question.fields.iter().filter(is_told).cloned())) {
            assert!(text.contains(&format!("`{field}`")), "{name}: {field}");
        }
    }
}

#[test]
fn an_answer_has_the_fields_of_its_schema() {
    let control = Control::new();
    for question in schema() {
        let held = |input: &InputSchema| {
            (!input.optional).then(|| Argument::Held(matrix_io::parse(b"[1]").unwrap().into()))
        };
        let file = File {
            source: Source::Bytes(if question.name == "verify" {
                PROOF.into()
            } else {
                b"[1]".into()
            }),
            options: matrix_io::Options::new(),
            name: None,
            structure: None,
        };
        let inputs = question.inputs.iter().skip(1).map(held);
        let mut given =
            Arguments::new([Some(Argument::File(file))].into_iter().chain(inputs), &control);
        let request = if question.name == "gen" { r#"{"n": 1}"# } else { "{}" };
        let answer = ask_by_name(question.name, request, &mut given, &control).unwrap();
        let json = answer.json();
        let object = json.as_object().unwrap();
        assert_eq!(answer.report.holds(), question.name != "leontief", "{}", question.name);
        assert!(object.keys().all(|key| question.fields.iter().any(|field| field.name == key)));
        assert!(
            question.fields.iter().all(|field| field.optional || object.contains_key(field.name))
        );
        assert!(!answer.document(View::default()).text(&Spelling::COMMAND).is_empty());
    }
}
