//! The tests against one another, and against planted answers.

use bigraph_inflation::ndarray::{Array2, Array3, Axis, array, s};
use bigraph_inflation::*;
use matrix_kit::engine::num::Random;
use matrix_kit::engine::sparse::SparseMatrix;

fn diagrams(most: usize) -> Vec<Diagram> {
    let letters = [Letter::A, Letter::B, Letter::C, Letter::D, Letter::E, Letter::F, Letter::G];
    letters
        .iter()
        .flat_map(|&letter| (1..=most).filter_map(move |n| Diagram::new(letter, n)))
        .collect()
}

/// Replaces vertex b by its reflection in a, or negates it if they are the same.
fn reflect(c: &mut Array2<i64>, a: usize, b: usize) {
    let (down, across) = (c[[a, b]], c[[b, a]]);
    let column = &c.column(b) - &(&c.column(a) * down);
    c.column_mut(b).assign(&column);
    let row = &c.row(b) - &(&c.row(a) * across);
    c.row_mut(b).assign(&row);
}

/// A form of this type and corank, in a random basis of roots.
fn planted(diagram: Diagram, corank: usize, random: &mut Random) -> Array2<i64> {
    let mut vertices = Vec::from_iter(0..diagram.rank());
    vertices.extend((0..corank).map(|_| random.below(diagram.rank())));
    let (n, cartan) = (vertices.len(), diagram.cartan_matrix().unwrap());
    let mut c = cartan.select(Axis(0), &vertices).select(Axis(1), &vertices);
    (0..random.below(4 * n * n)).for_each(|_| reflect(&mut c, random.below(n), random.below(n)));
    shuffled(&c, random)
}

fn shuffled(c: &Array2<i64>, random: &mut Random) -> Array2<i64> {
    let order = random.permutation(c.nrows());
    c.select(Axis(0), &order).select(Axis(1), &order)
}

/// The same matrix by its edges must get the same answer, with evidence of its own.
fn assert_same_when_sparse(a: &Array2<i64>, dense: &Analysis) {
    let entries = a.indexed_iter().map(|((i, j), &x)| (i, j, x));
    let edges = SparseMatrix::new(a.nrows(), entries, &Control::new()).unwrap();
    let sparse = analyse_matrix(&edges, &Options::new()).unwrap();
    let summary = |form: &Analysis| {
        let parts = form
            .components()
            .iter()
            .map(|part| (part.vertices().to_vec(), part.diagram(), part.corank()));
        (form.kind(), form.euclidean_type(), Vec::from_iter(parts))
    };
    assert_eq!(summary(&sparse), summary(dense), "{a}");
    assert!(sparse.verify(a).unwrap(), "{a}");
}

#[test]
fn general_forms_agree_with_gauss() {
    let mut random = Random::new(20);
    for round in 0..600 {
        let (n, rank) = (1 + random.below(9), random.below(10));
        let b = Array2::from_shape_simple_fn((n, rank), || random.between(-3, 3) / 2);
        let mut a = b.dot(&b.t()) * 3;
        a[[random.below(n), random.below(n)]] += [0, 0, 1, -1][round % 4] * 6;
        let (form, reference) = (analyse(&a).unwrap(), gaussian_test(&a).unwrap());
        assert_eq!(form.corank(), reference.corank(), "{a}");
        assert!(form.verify(&a).unwrap(), "{a}");
        if let Some(radical) = form.radical().unwrap() {
            let radical = radical.map(|x| i64::try_from(x).unwrap());
            assert!((&a + &a.t()).dot(&radical).iter().all(|&x| x == 0), "{a}");
        }
        assert_same_when_sparse(&a, &form);
    }
}

/// A path is A_n, and a cycle is ~A_(n-1). A chord makes that wild.
#[test]
fn long_sparse_forms_need_no_square_array() {
    let n = 200_000;
    let with_edges = |more: &[(usize, usize, i64)]| {
        let entries = (0..n)
            .map(|i| (i, i, 1))
            .chain((1..n).map(|i| (i - 1, i, -1)))
            .chain(more.iter().copied());
        let control = Control::new().with_memory_limit(200 << 20);
        analyse_matrix(
            &SparseMatrix::new(n, entries, &control).unwrap(),
            &Options::new().with_control(control),
        )
        .unwrap()
    };
    assert_eq!(with_edges(&[]).dynkin_type().unwrap().to_string(), "A200000");
    assert_eq!(with_edges(&[(0, n - 1, -1)]).euclidean_type().unwrap().to_string(), "A199999");
    assert_eq!(with_edges(&[(0, n - 1, 1)]).dynkin_type().unwrap().to_string(), "D200000");
    let wild = with_edges(&[(0, n - 1, -1), (0, n / 2, -1)]);
    let x = wild.witness().unwrap();
    let along: BigInt = (0..n).map(|i| &x[i] * (&x[i] - &x[(i + 1) % n])).sum();
    assert!(along < &x[0] * &x[n / 2]);
}

fn paper_options(seed: u64) -> impl Iterator<Item = Options> {
    let strategies = [Strategy::First, Strategy::Last, Strategy::FirstOrLast, Strategy::Random];
    [(Algorithm::Inflations, false), (Algorithm::Root, false), (Algorithm::Root, true)]
        .into_iter()
        .flat_map(move |(algorithm, shortcut)| {
            strategies.map(|strategy| {
                Options::new()
                    .with_algorithm(algorithm)
                    .with_strategy(strategy)
                    .with_seed(seed)
                    .with_shortcut(shortcut)
            })
        })
}

#[test]
fn every_signed_graph_on_five_vertices_agrees_with_gauss() {
    let mut workspace = Workspace::new();
    for n in 1..=5usize {
        let pairs = Vec::from_iter((0..n).flat_map(|i| (i + 1..n).map(move |j| [i, j])));
        for code in 0..3usize.pow(pairs.len() as u32) {
            let mut a = Array2::<i8>::eye(n);
            pairs.iter().zip(0..).for_each(|(&at, k)| a[at] = (code / 3usize.pow(k) % 3) as i8 - 1);
            let (expected, form) = (gaussian_test(&a).unwrap(), analyse(&a).unwrap());
            assert_eq!(form.corank(), expected.corank(), "{a}");
            assert_eq!(workspace.classify(&a).unwrap().dynkin_type(), form.dynkin_type().as_ref());
            assert!(
                code % 7 != 0 || form.verify(&a).unwrap() && expected.verify(&a).unwrap(),
                "{a}"
            );
            // The paper's own verdict is whether its inflations end in Dynkin graphs.
            let options = paper_options(code as u64).nth(code % 12).unwrap();
            let (paper, mut bigraph) =
                (analyse_with(&a, &options).unwrap(), Bigraph::new(&a).unwrap());
            bigraph.replay(paper.trace()).unwrap();
            assert_eq!(paper.dynkin_type(), form.dynkin_type());
            assert!(
                !bigraph.is_connected() || bigraph.dynkin_diagram().is_some() == expected.holds(),
                "{a}"
            );
        }
    }
}

#[test]
fn planted_types_and_coranks_come_back_with_certificates() {
    let mut random = Random::new(1);
    for diagram in diagrams(12) {
        for corank in [0, 0, 0, 1, 1, 1, 2, 2, 3, 5, 9, 20] {
            let a = planted(diagram, corank, &mut random);
            let form = analyse(&a).unwrap();
            assert_eq!(form.dynkin_type().unwrap().diagrams(), [diagram], "{a}");
            assert_eq!(form.corank(), Some(corank));
            assert!(form.verify(&a).unwrap(), "{a}");
            assert_eq!(form.radical().unwrap().unwrap().ncols(), corank);
        }
    }
}

#[test]
fn forms_wider_than_a_word_are_read_in_any_layout() {
    let mut random = Random::new(2);
    for (letter, rank, corank) in [
        (Letter::A, 130, 0),
        (Letter::D, 64, 70),
        (Letter::B, 65, 3),
        (Letter::E, 8, 190),
        (Letter::F, 4, 60),
    ] {
        let diagram = Diagram::new(letter, rank).unwrap();
        let a = planted(diagram, corank, &mut random);
        let by_columns = a.t().as_standard_layout().into_owned().reversed_axes();
        for view in [a.view(), by_columns.view(), a.slice(s![..;-1, ..;-1])] {
            let form = analyse(&view).unwrap();
            assert_eq!(
                (form.dynkin_type().unwrap().diagrams(), form.corank()),
                (&[diagram][..], Some(corank))
            );
        }
        assert!(analyse(&a).unwrap().verify(&a).unwrap());
    }
    assert_eq!(
        analyse(&nakayama(700).unwrap()).unwrap().dynkin_type().unwrap().to_string(),
        "A700"
    );
}

/// One changed pair usually makes a form indefinite, and often only just.
#[test]
fn spoiled_forms_get_witnesses() {
    let (mut random, mut indefinite) = (Random::new(3), 0);
    for diagram in diagrams(16).into_iter().filter(|diagram| diagram.rank() > 1) {
        for round in 0..40 {
            let mut a = planted(diagram, [0, 0, 1, 3][round % 4], &mut random);
            let (i, j) = (random.below(a.nrows()), random.below(a.nrows()));
            let factor = if a[[i, j]] == 0 { 0 } else { random.between(-1, 1) };
            if i != j {
                (a[[i, j]], a[[j, i]]) = match a == a.t() && factor == 0 {
                    true => [random.between(-1, 1); 2].into(),
                    false => (a[[i, j]] * factor, a[[j, i]] * factor),
                };
            }
            let form = analyse(&a).unwrap();
            assert!(form.verify(&a).unwrap(), "{a}");
            assert_same_when_sparse(&a, &form);
            indefinite += usize::from(form.definiteness() == Definiteness::Indefinite);
        }
    }
    assert!(indefinite > 500);
}

#[test]
fn random_symmetrizable_trees_and_graphs_have_evidence() {
    let mut random = Random::new(4);
    for _ in 0..6000 {
        let n = 2 + random.below(13);
        let (mut a, mut norms) = (Array2::<i64>::eye(n) * 2, vec![1i64 << 30; n]);
        for j in 1..n {
            let i = if random.below(4) == 0 { random.below(j) } else { j - 1 };
            let rare = [(1, 2), (2, 1), (1, 2), (2, 1), (2, 2), (1, 4), (4, 1)];
            let ((x, y), sign) = (
                rare.get(random.below(40)).copied().unwrap_or((1, 1)),
                2 * random.between(0, 1) - 1,
            );
            (a[[i, j]], a[[j, i]], norms[j]) = (sign * x, sign * y, norms[i] * x / y);
        }
        let (i, j) = (random.below(n), random.below(n));
        if i != j && norms[i] == norms[j] && random.below(2) == 0 {
            (a[[i, j]], a[[j, i]]) = (-1, -1);
        }
        let gram = Array2::from_shape_fn((n, n), |(i, j)| norms[i] * a[[i, j]]);
        let form = analyse(&shuffled(&a, &mut Random::new(0))).unwrap();
        assert_eq!(form.corank(), gaussian_test(&gram).unwrap().corank(), "{a}");
        assert!(form.verify(&shuffled(&a, &mut Random::new(0))).unwrap(), "{a}");
        assert_same_when_sparse(&shuffled(&a, &mut Random::new(0)), &form);
    }
}

#[test]
fn no_execution_passes_the_bounds() {
    let mut random = Random::new(5);
    for diagram in
        diagrams(11).into_iter().filter(|d| matches!(d.letter(), Letter::A | Letter::D | Letter::E))
    {
        for options in (0..4).flat_map(paper_options) {
            let (a, n) = (planted(diagram, 0, &mut random), diagram.rank());
            let mut execution = Execution::new(Bigraph::new(&a).unwrap(), &options);
            let mut bound = beta(n);
            if options.algorithm == Algorithm::Root {
                execution.inflate_to_sincere_root().unwrap();
                assert!(execution.steps().len() <= 2 * n - 2);
                bound = execution.steps().len() + gamma(n);
            }
            assert!(
                execution.inflate_pairs(usize::MAX).unwrap() && execution.steps().len() <= bound
            );
            assert_eq!(execution.bigraph().dynkin_diagram(), Some(diagram));
            let form = analyse_with(&a, &options).unwrap();
            assert!(form.trace() == execution.steps() && form.verify(&a).unwrap());
            let determinant = match diagram.letter() {
                Letter::A => n + 1,
                Letter::D => 4,
                _ => 9 - n,
            };
            assert_eq!(matrix_kit::determinant(&a).unwrap().to_string(), determinant.to_string());
        }
    }
}

#[test]
fn components_are_sorted_by_letter_and_rank() {
    let mut random = Random::new(6);
    let parts = [
        (Letter::E, 8, 0),
        (Letter::A, 10, 1),
        (Letter::G, 2, 0),
        (Letter::D, 4, 0),
        (Letter::A, 2, 2),
    ];
    let (mut a, mut start) = (Array2::zeros((29, 29)), 0);
    for (letter, rank, corank) in parts {
        let end = start + rank + corank;
        a.slice_mut(s![start..end, start..end]).assign(&planted(
            Diagram::new(letter, rank).unwrap(),
            corank,
            &mut random,
        ));
        start = end;
    }
    let a = shuffled(&a, &mut random);
    let form = analyse(&a).unwrap();
    assert_eq!(form.dynkin_type().unwrap().to_string(), "A2+A10+D4+E8+G2");
    assert!(form.corank() == Some(3) && form.verify(&a).unwrap());
    assert!(!form.verify(&shuffled(&a, &mut random)).unwrap());
}

#[test]
fn affine_matrices_have_the_types_of_kacs_tables() {
    for (a, expected) in [
        (array![[2, -4], [-1, 2]], "A1"),
        (array![[2, -2, 0], [-1, 2, -2], [0, -1, 2]], "B2"),
        (array![[2, -1, 0], [-1, 2, -3], [0, -1, 2]], "G2"),
        (array![[2, -1, 0], [-1, 2, -1], [0, -3, 2]], "G2"),
        (array![[2, 0, -1, 0], [0, 2, -1, 0], [-1, -1, 2, -2], [0, 0, -1, 2]], "C3"),
        (array![[2, -2, 0, 0], [-1, 2, -1, 0], [0, -1, 2, -1], [0, 0, -2, 2]], "B3"),
        (
            array![
                [2, -1, 0, 0, 0],
                [-1, 2, -1, 0, 0],
                [0, -1, 2, -2, 0],
                [0, 0, -1, 2, -1],
                [0, 0, 0, -1, 2]
            ],
            "F4",
        ),
    ] {
        let form = analyse(&a).unwrap();
        assert_eq!(
            (form.dynkin_type().unwrap().to_string(), form.corank()),
            (expected.into(), Some(1))
        );
        assert!(form.verify(&a).unwrap());
        assert_eq!(coxeter(&a).unwrap().number(), None);
    }
}

#[test]
fn roots_and_coxeter_numbers_are_the_classical_ones() {
    let mut random = Random::new(7);
    for diagram in diagrams(9) {
        let n = diagram.rank();
        let h = match diagram.letter() {
            Letter::A => n + 1,
            Letter::B | Letter::C => 2 * n,
            Letter::D => 2 * n - 2,
            Letter::E => [12, 18, 30][n - 6],
            Letter::F => 12,
            Letter::G => 6,
        };
        assert_eq!(coxeter(&diagram.cartan_matrix().unwrap()).unwrap().number(), Some(&h.into()));
        let a = planted(diagram, 0, &mut random);
        let roots = analyse(&a).unwrap().roots().unwrap().unwrap();
        assert_eq!(roots.nrows(), n * h / 2);
        assert!(a != a.t() || roots.rows().into_iter().all(|x| x.dot(&a.dot(&x)) == 2));
    }
    let e8 = coxeter(&Diagram::new(Letter::E, 8).unwrap().cartan_matrix().unwrap()).unwrap();
    assert_eq!(e8.polynomial(), [1, 1, 0, -1, -1, -1, 0, 1, 1].map(BigInt::from));
    let gram = nakayama(5).unwrap().mapv(BigInt::from);
    let product = matrix_kit::product(&gram, coxeter(&gram).unwrap().matrix()).unwrap();
    assert_eq!(product.mapv(|x| -x.to_integer()), gram.t());
}

#[test]
fn other_matrices_are_tested_or_refused() {
    let error = |a: Array2<i32>| analyse(&a).unwrap_err();
    assert_eq!(error(array![[2, 0], [-1, 2]]), Error::NotSymmetrizable { row: 0, col: 1 });
    assert!(matches!(
        error(array![[2, -1, -1], [-2, 2, -1], [-1, -1, 2]]),
        Error::NotSymmetrizable { .. }
    ));
    assert_eq!(
        analyse(&array![[1.0, f64::NAN], [0.0, 1.0]]).unwrap_err(),
        Error::NotFinite { row: 0, col: 1 }
    );
    for (a, corank) in [
        (array![[3.0, 1.0], [1.0, 1.0]], Some(0)),
        (array![[1.0, 0.3], [0.3, 1.0]], Some(0)),
        (array![[0.0, 1.0], [1.0, 0.0]], None),
        (array![[0.0, 1.0], [-1.0, 0.0]], Some(2)),
        (array![[2.0, 1e300], [1e300, 2.0]], None),
    ] {
        let form = analyse(&a).unwrap();
        assert!(
            form.corank() == corank && form.dynkin_type().is_none() && form.verify(&a).unwrap()
        );
    }
    let a = array![[1.0, 1.0 + 3f64.sqrt() * 0.1], [-(3f64.sqrt()) * 0.1, 1.0]];
    assert_eq!(analyse(&a).unwrap().kind(), Kind::General);
    let form = analyse_with(&a, &Options::new().with_tolerance(1e-9)).unwrap();
    assert_eq!(
        (form.dynkin_type().unwrap().to_string(), form.tolerance()),
        ("A2".into(), Some(1e-9))
    );
}

#[test]
fn growing_coefficients_end_in_an_error() {
    let mut bigraph =
        Bigraph::new(&array![[1, 1 << 40, 1i64 << 40], [0, 1, 0], [0, 0, 1]]).unwrap();
    let before = bigraph.clone();
    assert!(bigraph.inflate(Inflation::Pair(0, 1)).is_err() && bigraph == before);
    assert!(
        bigraph.inflate(Inflation::Pair(1, 1)).is_err()
            && bigraph.inflate(Inflation::Vertex(3)).is_err()
    );
}

#[test]
fn a_batch_agrees_with_single_calls() {
    let mut random = Random::new(8);
    let forms = Array3::from_shape_fn((3000, 9, 9), |(_, i, j)| match i.cmp(&j) {
        std::cmp::Ordering::Less if random.below(4) == 0 => 2 * random.between(0, 1) - 1,
        order => order.is_eq().into(),
    });
    for (a, class) in forms.outer_iter().zip(classify_all(&forms)) {
        let (class, form) = (class.unwrap(), analyse(&a).unwrap());
        assert_eq!(class.corank(), gaussian_test(&a).unwrap().corank());
        assert_eq!(class.dynkin_type(), form.dynkin_type().as_ref());
    }
}

#[test]
fn triangular_and_symmetric_matrices_of_a_form() {
    let a = bigraph_inflation::ndarray::array![[1, 3], [-4, 1]];
    assert_eq!(triangularisation(&a).unwrap().to_string(), "[[1, -1],\n [0, 1]]");
    assert_eq!(symmetrization(&a).unwrap().to_string(), "[[1, -1/2],\n [-1/2, 1]]");
}

/// By definition Φ = -C⁻¹ Cᵀ, however the elements of the poset are numbered.
#[test]
fn the_coxeter_matrix_of_a_poset_in_any_order() {
    let mut random = Random::new(7);
    for n in (2..10).cycle().take(40) {
        let mut numbers = Vec::from_iter(1..=n);
        (1..n).for_each(|k| numbers.swap(k, random.below(k + 1)));
        let c = Array2::from_shape_fn((n, n), |(i, j)| i64::from(numbers[j] % numbers[i] == 0));
        let phi = coxeter(&c).unwrap().matrix().map(|x| i64::try_from(x).unwrap());
        assert_eq!(c.dot(&phi), -&c.t());
    }
    let diamond = coxeter(&array![[1, 1, 1, 1], [0, 1, 1, 0], [0, 0, 1, 0], [0, 0, 1, 1]]).unwrap();
    assert_eq!(diamond.polynomial(), [1, 1, 0, 1, 1].map(BigInt::from));
    assert_eq!(diamond.number(), Some(&6.into()));
}
