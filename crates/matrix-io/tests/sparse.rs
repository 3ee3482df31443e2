//! Matrix Market files and edge lists.

use matrix_io::*;

fn market(kind: &str, body: &str) -> Result<Matrix> {
    parse(
        format!("%%MatrixMarket matrix {kind}\n% a comment\n{}", body.replace(';', "\n"))
            .as_bytes(),
    )
}

fn shown(matrix: Result<Matrix>) -> String {
    matrix.unwrap().to_complex().unwrap().to_string().replace("+0i", "").replace('\n', "")
}

#[test]
fn every_layout_and_symmetry() {
    assert_eq!(shown(market("array real general", "2 2;1;2;3;4.5")), "[[1, 3], [2, 4.5]]");
    assert_eq!(shown(market("array integer skew-symmetric", "2 2;7")), "[[0, -7], [7, 0]]");
    assert_eq!(
        shown(market("array complex hermitian", "2 2;1 0;2 3;4 0")),
        "[[1, 2-3i], [2+3i, 4]]"
    );
    assert_eq!(shown(market("coordinate pattern symmetric", "2 2 2;2 1;;2 2")), "[[0, 1], [1, 1]]");
    let repeated = market("coordinate real general", "1 2 3;1 2 0.1;1 1 5;1 2 0.2").unwrap();
    assert_eq!(
        (repeated.to_array().unwrap().to_string(), repeated.notes().len()),
        ("[[5, 3/10]]".into(), 1)
    );
}

#[test]
fn a_huge_declared_size_allocates_nothing() {
    let huge = market("coordinate real general", "1000000 1000000 1;7 9 2").unwrap();
    assert_eq!(huge.entries().unwrap().collect::<Vec<_>>(), [(6, 8, 2.into())]);
    assert!(huge.to_array().is_err() && huge.to_floats().is_err());
    for (kind, body) in [
        ("array real general", "1000000 1000000;1"),
        ("coordinate real general", "2 2 1000000000000;1 1 1"),
        ("coordinate real general", "2 2 1;0 1 1"),
        ("coordinate real general", "2 2 1;1 1"),
        ("coordinate pattern general", "2 2 1;1 1 1"),
        ("coordinate real symmetric", "2 3 0"),
        ("coordinate real general", ""),
    ] {
        assert!(matches!(market(kind, body), Err(Error::Text { .. })), "{body}");
    }
}

#[test]
fn edge_lists_keep_their_names() {
    let named = parse_edges(b"source,target,weight\nb c,a,0.5\na,a,2", true).unwrap();
    assert_eq!(named.labels().unwrap(), ["b c", "a"]);
    assert_eq!(shown(Ok(named)), "[[0, 0.5], [0.5, 2]]");
    assert_eq!(shown(parse_edges(b"# arcs\n10 9\n", false)), "[[0, 0], [1, 0]]");
    assert!(parse_edges(b"a b c d", false).is_err());
}

fn parse_edges(text: &[u8], undirected: bool) -> matrix_io::Result<matrix_io::Matrix> {
    use matrix_io::{Edges, Options};
    matrix_io::parse_with(
        text,
        &Options::new().with_edges(if undirected { Edges::Undirected } else { Edges::Directed }),
    )
}
