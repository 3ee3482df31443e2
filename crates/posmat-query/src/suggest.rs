//! The questions that a matrix invites. These are guesses from doubles, and no verdict rests on them.

use matrix_io::Matrix;

use crate::value::fields;

/// A question in plain words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Suggestion {
    pub words: &'static str,
    pub question: &'static str,
    /// The flag that it needs.
    pub flag: Option<&'static str>,
}
fields!(Suggestion, |x| { words, question, flag });

const fn ask(question: &'static str, words: &'static str) -> Suggestion {
    Suggestion { words, question, flag: None }
}

const CHAIN: Suggestion = ask("markov", "Where does this Markov chain go in the long run?");
const BY_COLUMNS: Suggestion = Suggestion { flag: Some("columns"), ..CHAIN };
const OF_COUNTS: Suggestion = Suggestion {
    flag: Some("normalize"),
    ..ask("markov", "If these count transitions, what is the long run?")
};
const COVARIANCE: Suggestion = ask("psd", "Is it a valid covariance matrix?");
const FILL: Suggestion = ask("repair", "Fill in the missing covariances");
const REPAIR: Suggestion = ask("repair", "Repair it");
const DYNKIN: Suggestion = ask("dynkin", "Is its form positive, and of which Dynkin type?");
const GROWTH: Suggestion = ask("perron", "What are its growth rate and stable vector?");
const ECONOMY: Suggestion = ask("leontief", "Is this economy productive?");
const TN: Suggestion = ask("tn check", "Are all its minors nonnegative?");
const GRASSMANNIAN: Suggestion = ask("tn grassmannian", "Do its maximal minors have one sign?");
const P_MATRIX: Suggestion = ask("minors check", "Are all its principal minors positive?");
const MOMENTS: Suggestion = ask("tn moments", "Are these the moments of a measure?");
const POLYA: Suggestion = ask("tn polya", "Is this a Polya frequency sequence?");
const ASSIGNMENT: Suggestion = ask("minors solve", "Which matrix has these principal minors?");

/// How far rounding may have moved a sum, relatively, or an entry from its mirror image.
const SLACK: f64 = 0.002;

/// The questions that fit, the likeliest first.
pub fn suggestions(a: &Matrix) -> Vec<Suggestion> {
    const MOST: usize = 3;
    /// A sparse file may declare more rows than are worth a pass.
    const MOST_ROWS: usize = 1 << 24;
    let (rows, cols) = a.shape();
    let candidates = match (rows, cols) {
        (1, len @ 2..) | (len @ 2.., 1) => {
            vec![(true, MOMENTS), (true, POLYA), (len & (len + 1) == 0, ASSIGNMENT)]
        }
        _ if rows < cols => vec![(true, TN), (true, GRASSMANNIAN)],
        _ if rows != cols || rows > MOST_ROWS => vec![(true, TN)],
        _ if !a.missing().0.is_empty() => vec![(true, FILL)],
        _ if a.is_complex() => vec![(true, COVARIANCE)],
        _ => for_square(a),
    };
    candidates.into_iter().filter_map(|(fits, ask)| fits.then_some(ask)).take(MOST).collect()
}

fn for_square(a: &Matrix) -> Vec<(bool, Suggestion)> {
    let n = a.shape().0;
    let at = |i: usize, j: usize| a.get(i, j).map_or(0.0, |x| x.to_f64());
    let stored = a.entries().into_iter().flatten().map(|(i, j, x)| (i, j, x.to_f64()));
    let entries = Vec::from_iter(stored.filter(|&(.., x)| x != 0.0));
    let all =
        |test: &dyn Fn(usize, usize, f64) -> bool| entries.iter().all(|&(i, j, x)| test(i, j, x));
    let (mut row_sums, mut col_sums) = (vec![0.0; n], vec![0.0; n]);
    for &(i, j, x) in &entries {
        row_sums[i] += x;
        col_sums[j] += x;
    }
    let are_ones = |sums: &[f64]| sums.iter().all(|sum| (sum - 1.0).abs() <= SLACK);
    let has_diagonal = |value: f64| (0..n).all(|i| at(i, i) == value);

    let nonnegative = all(&|_, _, x| x >= 0.0);
    let integral = all(&|_, _, x| x.fract() == 0.0);
    let symmetric = all(&|i, j, x| (x - at(j, i)).abs() <= SLACK * x.abs());
    let (lower, upper) = (all(&|i, j, _| i >= j), all(&|i, j, _| i <= j));
    let rates =
        all(&|i, j, x| i == j || x > 0.0) && (0..n).all(|i| row_sums[i].abs() <= -SLACK * at(i, i));
    let stochastic = nonnegative && are_ones(&row_sums);
    vec![
        (stochastic || rates, CHAIN),
        (nonnegative && !stochastic && are_ones(&col_sums), BY_COLUMNS),
        (integral && (has_diagonal(2.0) || upper && !lower && has_diagonal(1.0)), DYNKIN),
        (symmetric && !rates, COVARIANCE),
        (nonnegative && (lower || upper), TN),
        (nonnegative && col_sums.iter().all(|&sum| sum < 1.0 - SLACK), ECONOMY),
        (nonnegative && integral && !(stochastic || symmetric || lower || upper), OF_COUNTS),
        (nonnegative, GROWTH),
        (nonnegative && !(lower || upper), TN),
        (!symmetric && !rates, P_MATRIX),
    ]
}

/// What to ask next, after this verdict.
pub fn next_step(question: &str, holds: bool) -> Option<Suggestion> {
    (question == "psd" && !holds).then_some(REPAIR)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_likeliest_question_comes_first() {
        let options = matrix_io::Options::new();
        for (text, first) in [
            ("[1 0.9; 0.9 1]", COVARIANCE),
            ("[0.9 0.1; 0.333 0.666]", CHAIN),
            ("[-2 2; 1 -1]", CHAIN),
            ("[0.9 0.5; 0.1 0.5]", BY_COLUMNS),
            ("[40 3; 7 12]", OF_COUNTS),
            ("[0.2 0.3; 0.4 0.1]", ECONOMY),
            ("[0 1.5; 0.4 0.8]", GROWTH),
            ("[2 -1; -3 2]", DYNKIN),
            ("[1 0 0; 1 1 0; 1 2 1]", TN),
            ("[1 -2; 3 4]", P_MATRIX),
            ("[1 1 2 5 14]", MOMENTS),
        ] {
            let a = matrix_io::parse_with(text.as_bytes(), &options).unwrap();
            assert_eq!(suggestions(&a)[0], first, "{text}");
        }
    }
}
