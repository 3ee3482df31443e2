//! The `console` examples of the manual print what it says they do.

use std::fs;
use std::path::Path;

/// Runs a pipeline of `posmat` commands, in which quotes keep a literal together.
fn run(line: &str) -> [String; 2] {
    line.split(" | ").fold(Default::default(), |[input, _], command| {
        let pieces = command.split('"').enumerate();
        let words = pieces.flat_map(|(k, piece)| {
            if k % 2 == 1 { vec![piece] } else { piece.split_whitespace().collect() }
        });
        // The manual names its files from the top of the workspace.
        let placed = |word: &str| match word.split_once('/') {
            Some(("docs" | "fixtures", _)) => format!("../../{word}"),
            _ => word.into(),
        };
        let words = Vec::from_iter(words.skip(1).map(placed));
        let run = crate::with_args(words.iter().map(String::as_str), input);
        [run.out, run.err]
    })
}

#[test]
fn examples_print_what_is_shown() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let pages = root.join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let mut count = 0;
    for page in pages
        .filter(|path| path.extension().is_some_and(|end| end == "md"))
        .chain([root.join("README.md")])
    {
        for block in fs::read_to_string(&page).unwrap().split("```console\n$ ").skip(1) {
            let (line, shown) = block.split("```").next().unwrap().split_once('\n').unwrap();
            let [answer, notes] = run(line);
            let printed = if shown.contains("\nnote: ") { answer + &notes } else { answer };
            assert_eq!(printed, shown, "{}", page.display());
            count += 1;
        }
    }
    assert!(count > 0);
}
