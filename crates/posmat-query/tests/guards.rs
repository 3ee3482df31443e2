//! What the questions make of their arguments, with no front end.

use matrix_kit::Control;
use ndarray::array;
use posmat_query::*;

fn file(text: &str) -> Option<Argument<'static>> {
    let (source, options) = (Source::Bytes(text.into()), matrix_io::Options::new());
    Some(Argument::File(File { source, options, name: None, structure: None }))
}

fn ask<Q: Question>(
    request: Q,
    given: Vec<Option<Argument>>,
) -> (Result<Answer<Q::Report>>, Vec<Note>) {
    let control = Control::new();
    let mut given = Arguments::new(given, &control);
    (request.answer(&mut given, &control), given.notes)
}

#[test]
fn held_numbers_are_aligned_as_a_file_is() {
    let names = |labels: [&str; 2]| Names::new(Some(&labels.map(String::from)));
    let held = Input {
        names: [names(["a", "b"]), names(["b", "a"])],
        ..matrix_io::Matrix::from_floats(array![[0.5, 1.0], [1.0, 0.5]]).unwrap().into()
    };
    for given in [Some(Argument::Held(held)), file(",b,a\na,0.5,1\nb,1,0.5")] {
        let (answer, notes) = ask(psd::Psd::default(), vec![given]);
        assert_eq!(answer.unwrap().report.definiteness, "positive-definite");
        assert!(notes.iter().any(|note| note.level == Level::Reading));
    }
}

#[test]
fn notes_on_reading_outlast_an_error() {
    let (answer, notes) = ask(psd::Psd::default(), vec![file("a,b\n1,2\n3,4")]);
    assert!(matches!(answer.err().unwrap().cause, Cause::Mathematics(_)));
    assert_eq!(notes.len(), 1);
}

#[test]
fn a_lacking_input_and_an_unknown_option_are_errors() {
    assert!(ask(minors::Same {}, vec![file("1")]).0.is_err());
    let control = Control::new();
    for (question, request) in [("psd", r#"{"strikt": true}"#), ("pds", "{}"), ("psd", "{")] {
        let mut given = Arguments::new([file("1")], &control);
        assert!(ask_by_name(question, request, &mut given, &control).is_err());
    }
}

#[test]
fn only_rounded_data_makes_a_no_doubtful() {
    for (text, level) in [
        ("[1/3 1; 1 299/100]", None),
        ("[0.333333 1; 1 3]", Some(Level::Warning)),
        ("[0.333333 1; 1 2]", Some(Level::Remark)),
    ] {
        let answer = ask(tn::Check::default(), vec![file(text)]).0.unwrap();
        assert!(!answer.report.holds);
        assert_eq!(answer.notes.first().map(|note| note.level), level, "{text}");
    }
}
