//! What other systems print, and what must be refused.

use matrix_kit::engine::num::Random;
use tn_polynomial::*;

#[test]
fn each_system_gives_the_same_matrix() {
    let expected = "[[1, 1/2 - x],\n [3*x*y, -2*x^2 + y]]";
    for text in [
        "Matrix([\n[    1,     1/2 - x],\n[3*x*y, -2*x**2 + y]])",
        "[         1   -x + 1/2]\n[     3*x*y -2*x^2 + y]",
        "Out[3]= {{1, 1/2 - x}, {3 x y, -2 x^2 +\n  y}}",
        "%1 = [1, -x + 1/2; 3*y*x, -2*x^2 + y]",
        "%1 =\n[    1   -x + 1/2]\n\n[3*y*x -2*x^2 + y]\n",
        "\u{feff}1,\"0.5 − x\"\r\n3x*y,y - 2x^2 # a comment\r\n",
        "1\t(1 - 2 x)/2\n3 x y\ty + (-2)*x^2",
    ] {
        assert_eq!(parse_matrix(text), parse_matrix(expected), "{text}");
    }
    assert_eq!(parse_matrix(expected).unwrap()[[1, 1]].to_string(), "-2*x^2 + y");
    assert_eq!(
        parse_sequence("{a[1, 2] a[1,2], -2^2, 2^3^2}")
            .unwrap()
            .iter()
            .map(Polynomial::to_string)
            .collect::<Vec<_>>(),
        ["a[1,2]^2", "-4", "512"]
    );
}

#[test]
fn nothing_is_dropped_or_run_together() {
    let rows = |text: &str| parse_row_polynomials(text).unwrap();
    assert_eq!(rows("{{1}, {}, {0, 1}}"), parse_sequence("1, 0, x").unwrap());
    for text in [
        "1, 1, 4, 1,\n36, 36",
        "1,\n1, 4,\n1, 36, 36,",
        "# Apery, rows\n0 1\n1 1\n2 4\n3 1\n4 36\n5 36",
        "1\r1 4\r1 3\\\n6 36",
    ] {
        assert_eq!(rows(text), rows("1; 1 4; 1 36 36"), "{text}");
    }
    assert_eq!(parse_sequence("Out[1]//InputForm= {x - x'}").unwrap()[0].to_string(), "x - x'");
    assert_eq!(parse_sequence("['x', 'y']"), parse_sequence("x y"));
    assert_eq!(parse_matrix("\t[1 x]\n\t[x 1]"), parse_matrix("1, x; x, 1"));
}

#[test]
fn bad_text_gets_its_reason() {
    let deep = "(".repeat(100_000);
    for (text, reason) in [
        ("", "found none"),
        ("1, 2\n3", "differ in length"),
        ("1,\n2,, 3", "line 2, column 3"),
        ("[1, x", "not closed"),
        ("1/x", "divisor"),
        ("1/0", "divisor"),
        ("x^-1", "exponent"),
        ("x^(1/2)", "exponent"),
        ("x^99999999999999999999", "exponent"),
        ("(x^1000)^10000", "degree"),
        ("(1 + x + y + z)^1000", "too large"),
        ("(9^999999)^999999", "too large"),
        ("sqrt(2)*x", "function"),
        ("{Sqrt[2] x}", "function"),
        ("1 + I", "not a variable"),
        ("2e+1", "in full"),
        ("{1, 2 3}", "expected an operator"),
        ("1, 2, ...", "dots"),
        ("[[x y], [y x]]", "expected * or a comma"),
        ("x y\t\ny x", "blank"),
        ("1\t\t1\n1\t1\t1", "expected a number"),
        ("[[1], [], [1]]", "differ in length"),
        ("[1 x]'", "quote"),
        (&deep, "nested"),
    ] {
        let error = parse_matrix(text).unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
    }
    let raised = parse_sequence("1\n1 + x\n           2\n1 + 4 x + x\n");
    assert!(raised.unwrap_err().to_string().starts_with("line 3 holds exponents"));
    assert_eq!(parse_sequence("    1\n1 + x").unwrap().len(), 2);
    assert!(parse_sequence("0 1\n1 1 + x").is_err());
    assert!(parse_row_polynomials("1, 1, 4, 1").is_err());
}

#[test]
fn whatever_is_read_prints_as_itself() {
    let pieces = [
        "x", "y1", "2", "1/3", "0.5", " ", "+", "-", "*", "^", "(", ")", "[", "]", ",", ";", "\n",
        "é", "=", "'",
    ];
    let (mut random, mut count) = (Random::new(1), 0);
    for _ in 0..30_000 {
        let text =
            String::from_iter((0..random.below(9)).map(|_| pieces[random.below(pieces.len())]));
        for entry in parse_matrix(&text).into_iter().flatten() {
            assert_eq!(entry.to_string().parse(), Ok(entry), "{text}");
            count += 1;
        }
    }
    assert!(count > 1000);
}
