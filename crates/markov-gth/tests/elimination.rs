//! The elimination, entry by entry against exact arithmetic and against its own plain loops.

use std::sync::Arc;

use markov_gth::engine::{Diagonal, Factors, Plan};
use matrix_kit::engine::linalg::solve;
use matrix_kit::engine::num::{FromRational, Long, Random, Real, Wide};
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::{Control, Exact, Rational};
use ndarray::Array2;

struct Chain {
    starts: Vec<usize>,
    cols: Vec<u32>,
    weights: Vec<f64>,
    slacks: Vec<f64>,
}

impl Chain {
    /// Rates over `decades` powers of ten on the arcs of a graph, and a slack at the first vertex.
    fn new(n: usize, decades: f64, seed: u64, has_arc: impl Fn(usize, usize) -> bool) -> Self {
        let mut random = Random::new(seed);
        let mut chain =
            Self { starts: vec![0], cols: Vec::new(), weights: Vec::new(), slacks: vec![0.0; n] };
        for i in 0..n {
            for j in (0..n).filter(|&j| j != i && has_arc(i, j)) {
                chain.cols.push(j as u32);
                chain.weights.push(10f64.powf(decades * (random.unit() - 0.5)));
            }
            chain.starts.push(chain.cols.len());
        }
        chain.slacks[0] = 10f64.powf(-decades / 2.0);
        chain
    }

    fn grid(side: usize, decades: f64, seed: u64) -> Self {
        Self::new(side * side, decades, seed, |i, j| {
            (i / side).abs_diff(j / side) + (i % side).abs_diff(j % side) == 1 || j == i + side + 1
        })
    }

    fn pattern(&self) -> SparseMatrix {
        let n = self.slacks.len();
        let row = |i: usize| {
            (self.starts[i]..self.starts[i + 1]).map(move |k| (i, self.cols[k] as usize, 1))
        };
        SparseMatrix::new(n, (0..n).flat_map(row), &Control::new()).unwrap()
    }

    fn factors<R: Real>(&self, transposed: bool) -> (Factors<R>, f64) {
        let number = |x: f64| R::of_wide(x.into(), 192);
        let plan = Arc::new(Plan::new(&self.pattern(), transposed, &Control::new()).unwrap());
        let slacks: Vec<R> = self.slacks.iter().map(|&x| number(x)).collect();
        let weight = |k: usize| number(self.weights[k]);
        let factors = Factors::new(
            &plan,
            &self.pattern(),
            &weight,
            Diagonal::Slack(&slacks),
            &Control::new(),
        );
        (factors.unwrap().unwrap(), plan.error_bound(0.0))
    }

    fn exact(&self, transposed: bool) -> Array2<Rational> {
        let mut m =
            Array2::from_diag(&self.slacks.iter().map(exact).collect::<ndarray::Array1<_>>());
        for i in 0..self.slacks.len() {
            for k in self.starts[i]..self.starts[i + 1] {
                let j = self.cols[k] as usize;
                let (from, to) = if transposed { (j, i) } else { (i, j) };
                m[[from, to]] -= &exact(&self.weights[k]);
                m[[from, from]] += &exact(&self.weights[k]);
            }
        }
        m
    }
}

fn exact(x: &impl Exact) -> Rational {
    x.to_exact().unwrap()
}

fn right_side(n: usize) -> Vec<Wide> {
    (0..n).map(|i| Wide::from((i % 3) as f64)).collect()
}

fn assert_close(found: &[Wide], expected: impl IntoIterator<Item = Wide>, bound: f64) {
    for (i, (&x, y)) in found.iter().zip(expected).enumerate() {
        let error = ((x - y) / y).abs().to_f64();
        assert!(
            error <= bound.min(1e-12),
            "entry {i} is off by {error:e}, with a bound of {bound:e}"
        );
    }
}

#[test]
fn solutions_agree_with_exact_arithmetic() {
    for seed in 0..6 {
        let transposed = seed % 2 == 1;
        for chain in
            [Chain::new(3 + 5 * seed as usize, 24.0, seed, |_, _| true), Chain::grid(6, 24.0, seed)]
        {
            let (m, b) = (chain.exact(transposed), right_side(chain.slacks.len()));
            let column = Array2::from_shape_fn((b.len(), 1), |(i, _)| exact(&b[i]));
            let (factors, bound) = chain.factors::<Wide>(transposed);
            for (m, found) in [(m.view(), factors.solve(&b)), (m.t(), factors.solve_transposed(&b))]
            {
                let expected = solve(&m, &column, &Control::new()).unwrap();
                assert_close(&found, expected.iter().map(|x| Wide::of_rational(x, 53)), bound);
            }
        }
    }
}

#[test]
fn blocks_in_doubles_agree_with_plain_loops_in_high_precision() {
    let chains = [
        Chain::new(211, 24.0, 1, |_, _| true),
        Chain::new(150, 3.0, 2, |i, j| (i * 7 + j * 3) % 4 != 0),
        Chain::grid(45, 12.0, 3),
        // These leave the range of a double.
        Chain::new(40, 600.0, 4, |_, _| true),
        Chain::grid(20, 500.0, 5),
        Chain::new(3000, 40.0, 6, |i, j| i.abs_diff(j) == 1),
    ];
    for chain in chains {
        let b = right_side(chain.slacks.len());
        let long: Vec<Long> = b.iter().map(|&x| Long::of_wide(x, 192)).collect();
        let (fast, bound) = chain.factors::<Wide>(false);
        let plain = chain.factors::<Long>(false).0;
        assert_close(&fast.solve(&b), plain.solve(&long).iter().map(Long::to_wide), bound);
        let expected = plain.solve_transposed(&long);
        assert_close(&fast.solve_transposed(&b), expected.iter().map(Long::to_wide), bound);
    }
}

#[test]
fn a_given_diagonal_is_refused_just_below_the_root() {
    // The path on n vertices has the root 2 cos(π / (n + 1)).
    for n in [5, 400] {
        let path = Chain::new(n, 0.0, 0, |i, j| i.abs_diff(j) == 1);
        let plan = Arc::new(Plan::new(&path.pattern(), false, &Control::new()).unwrap());
        let root = 2.0 * (std::f64::consts::PI / (n + 1) as f64).cos();
        for (shift, regular) in [(root + 1e-9, true), (root - 1e-9, false)] {
            let diagonal = vec![Wide::from(shift); n];
            let diagonal = Diagonal::Entries(&diagonal);
            let factors =
                Factors::new(&plan, &path.pattern(), &|_| Wide::ONE, diagonal, &Control::new());
            assert_eq!(factors.unwrap().is_some(), regular);
        }
    }
}

#[test]
fn the_number_of_threads_changes_no_digit() {
    let chain = Chain::new(400, 6.0, 7, |_, _| true);
    let with = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| chain.factors::<Wide>(false).0.solve(&right_side(400)))
    };
    assert!(with(1) == with(3));
}
