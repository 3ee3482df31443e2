//! The name of each output in words.

const TITLES: &[(&str, &str)] = &[
    ("tn", "Totally nonnegative"),
    ("tp", "Totally positive"),
    ("witness", "Rows | columns of a negative minor"),
    ("witness-value", "Its value"),
    ("rank", "Rank"),
    ("reduced", "Cauchon reduction"),
    ("neville-pivots", "Pivots of Neville elimination"),
    ("neville-multipliers", "Multipliers of Neville elimination"),
    ("oscillatory", "Oscillatory"),
    ("almost-tp", "Almost totally positive"),
    ("theorem-5-5", "Oscillatory by its band (Theorem 5.5)"),
    ("theorem-5-8", "TN by the pentadiagonal criterion (Theorem 5.8)"),
    ("bd", "Table of the bidiagonal factors"),
    ("eigenvalues", "Eigenvalues"),
    ("singular-values", "Singular values"),
    ("in-a-class", "Has an LU decomposition in echelon form"),
    ("l", "Lower factor L"),
    ("u", "Upper factor U"),
    ("r", "Rows of the pivots"),
    ("c", "Columns of the pivots"),
    ("moves", "Moves of the modified Neville elimination"),
    ("diagrams", "Cauchon diagrams of each size"),
    ("tn-zero-one", "TN matrices of zeros and ones, of each size"),
    ("holds", "Every minor has nonnegative coefficients"),
    ("rows", "Rows of a minor that fails"),
    ("cols", "Its columns"),
    ("term", "Its first negative term"),
    ("minors", "Principal minors in binary order"),
    ("pmidx", "Positions of the minors up to order 3"),
    ("odf", "Off-diagonal full, or the condition that fails"),
    ("effectively-odf", "Off-diagonal full with pseudo-pivots"),
    ("is-table-of-complex", "The complex matrix has these minors"),
    ("pm2mat", "Result of PM2MAT"),
    ("solution", "Kind of matrix that the default solver finds"),
    ("matrix", "That matrix"),
    ("same-as-b", "The same minors as b"),
    ("similar-to-b", "Diagonally similar to b or its transpose"),
    ("index", "Index"),
    ("levels", "Level characteristic"),
    ("heights", "Height characteristic"),
    ("peaks", "Peak characteristic"),
    ("diagram", "Peak (+) and Jordan (+ and *) diagrams"),
    ("mu", "Bound μ on ε"),
    ("columns", "Columns that SCANBAS chooses"),
    ("chains", "Nonnegative chains, as columns"),
    ("nonnegative-jordan-basis", "Has a nonnegative Jordan basis"),
    ("jordan-lengths", "Lengths of the Jordan chains"),
    ("jordan-basis", "Jordan basis, as columns"),
    ("z0", "Eigenprojection Z(0)"),
    ("periods", "Periods of the classes"),
    ("stationary", "Stationary weights"),
    ("absorption", "Probability of ending in the last closed class"),
    ("hitting-time", "Mean time to the target"),
    ("gram", "Gram matrix"),
    ("definiteness", "Definiteness"),
    ("positive", "Positive definite"),
    ("type", "Dynkin type"),
    ("default", "Inflations of the default test"),
    ("algorithm-5-1-first", "Inflations of Algorithm 5.1, at the first dotted edge"),
    ("algorithm-5-1-last", "Inflations of Algorithm 5.1, at the last dotted edge"),
    ("algorithm-5-2", "Inflations of Algorithm 5.2"),
    ("at-a-vertex", "Those of them at a vertex"),
];

pub(super) fn title(name: &str) -> Option<String> {
    if let Some((_, title)) = TITLES.iter().find(|(known, _)| *known == name) {
        return Some((*title).into());
    } else if let Some(rounded) = name.strip_prefix("exact-") {
        return title(rounded).map(|title| title + ", exactly");
    } else if let Some(level) = name.strip_prefix("level-") {
        return Some(format!("Matrices of PM2MAT at level {}", level.replace('-', " ")));
    }
    name.strip_prefix('j').map(|k| format!("Transform component J({k})"))
}
