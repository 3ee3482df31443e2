//! Matrices with zeros come back from their minors up to order 3.

use matrix_kit::engine::num::Random;
use ndarray::Array2;
use pmap::*;

fn up_to_three() -> TableOptions {
    TableOptions::new().with_max_order(3)
}

/// Each pair is joined with the first chance in a hundred, and then leads one way with the second.
fn sparse(n: usize, [joined, one_way]: [usize; 2], random: &mut Random) -> Array2<i64> {
    let mut a =
        Array2::from_shape_simple_fn((n, n), || random.between(1, 9) * [1, -1][random.below(2)]);
    for (i, j) in (0..n).flat_map(|j| (0..j).map(move |i| (i, j))) {
        if random.below(100) >= joined {
            (a[[i, j]], a[[j, i]]) = (0, 0);
        } else if random.below(100) < one_way {
            a[[[i, j], [j, i]][random.below(2)]] = 0;
        }
    }
    a
}

fn patterns() -> impl Iterator<Item = Array2<i64>> {
    let mut random = Random::new(24);
    (0..300).map(move |round| {
        let chances = [[20, 35, 50, 70, 90][round % 5], [0, 30, 100][round % 3]];
        sparse(4 + round % 13, chances, &mut random)
    })
}

#[test]
fn order_three_is_enough_for_a_path() {
    let table = pmap::Table::new(vec![2, 2, 3, 2, 4, 3, 4, 2, 4, 4, 6, 3, 6, 4], Some(3)).unwrap();
    let solution = pmap::solve(&table).unwrap().ok().unwrap();
    // The determinant of the matrix with the rows 1, 2, 1 is its order plus 1.
    let determinant = matrix_kit::determinant(solution.exact().unwrap()).unwrap();
    assert_eq!(determinant.to_string(), "5");
}

/// Each new index is joined to both ends of an earlier pair, so triangles make up every cycle.
#[test]
fn order_three_is_enough_where_triangles_span_the_cycles() {
    let mut random = matrix_kit::engine::num::Random::new(22);
    for round in 0..200 {
        let (n, mut pairs) = (4 + round % 7, vec![(0, 1)]);
        for k in 2..n {
            let (i, j) = pairs[random.below(pairs.len())];
            pairs.extend([(i, k), (j, k)].into_iter().take(1 + random.below(4).min(1)));
        }
        let mut a = Array2::<i64>::eye(n);
        for (i, j) in pairs {
            (a[[i, j]], a[[j, i]]) = (random.between(1, 9), -random.between(1, 9));
        }
        let order = random.permutation(n);
        let a = Array2::from_shape_fn((n, n), |(i, j)| a[[order[i], order[j]]]);
        let options = pmap::TableOptions::new().with_max_order(3);
        let table = pmap::minors_with(&a, &options).unwrap();
        let solution = pmap::solve(&table).unwrap().ok().unwrap_or_else(|| panic!("{a}"));
        assert_eq!(pmap::minors_with(solution.exact().unwrap(), &options).unwrap(), table, "{a}");
    }
}

/// A few patterns fix only a power of some cycle, whose root is taken in doubles.
#[test]
fn any_pattern_is_solved_from_exact_minors() {
    let mut rational = 0;
    for a in patterns() {
        let table = minors_with(&a, &up_to_three()).unwrap();
        let solution = solve(&table).unwrap().ok().unwrap_or_else(|| panic!("{a}"));
        if let Some(found) = solution.exact() {
            assert_eq!(minors_with(found, &up_to_three()).unwrap(), table, "{a}");
            rational += 1;
        }
    }
    assert!(rational > 295, "{rational}");
}

#[test]
fn any_pattern_is_solved_in_doubles() {
    let (mut random, mut real) = (Random::new(25), 0);
    for (round, a) in patterns().enumerate() {
        let noise = [0.0, 1e-8][round % 2];
        let a = a.mapv(|x| x as f64 / 9.0 * (1.0 + 0.1 * random.unit()));
        let table = float::minors_with(&a, &up_to_three()).unwrap();
        let noisy = table.values().iter().map(|x| x * (1.0 + noise * (2.0 * random.unit() - 1.0)));
        let options = SolveOptions::new().with_tolerance(1e-9 + 10.0 * noise);
        let solution = float::solve_with(&Table::new(noisy.collect(), Some(3)).unwrap(), &options);
        let solution = solution.unwrap().ok().unwrap_or_else(|| panic!("{round} {a}"));
        let found = float::minors_with(solution.complex(), &up_to_three()).unwrap();
        for (x, y) in found.values().iter().zip(table.values()) {
            assert!((x - y).norm() < 10.0 * options.tolerance, "{a}");
        }
        real += usize::from(solution.real().is_some());
    }
    assert!(real > 295, "{real}");
}

/// Entry (1, 2) is a root of `x² - 3 x + 1`, and entry (2, 1) is the other.
#[test]
fn an_irrational_band_is_solved_and_a_broken_one_is_not() {
    let root = (3.0 + 5f64.sqrt()) / 2.0;
    let mut a = Array2::from_shape_fn((7, 7), |(i, j)| f64::from(i.abs_diff(j) <= 3));
    (a[[1, 2]], a[[2, 1]]) = (root, root.recip());
    let whole = |x: &f64| BigRational::from_integer((x.round() as i64).into());
    let table = float::minors_with(&a, &up_to_three()).unwrap().map(whole);
    let found = solve(&table).unwrap().ok().unwrap().real().unwrap();
    let [found, expected] = [&found, &a].map(|a| float::minors(a).unwrap());
    assert!(found.values().iter().zip(expected.values()).all(|(x, y)| (x - y).abs() < 1e-9));

    let mut values = table.values().to_vec();
    values[6] += whole(&10.0).pow(-60);
    assert_eq!(solve(&Table::new(values, Some(3)).unwrap()).unwrap().ok(), None);
}

/// The cycles round the square add up to 60 + 10^-20, which is not twice the root of their product.
#[test]
fn a_nearly_symmetric_table_has_no_symmetric_solution() {
    let whole = |x: i64| BigRational::from_integer(x.into());
    let mut a = ndarray::array![
        [1, 1, 0, 1, 0],
        [2, 1, 1, 0, 0],
        [0, 3, 1, 1, 0],
        [30, 0, 5, 1, 1],
        [0, 0, 0, 1, 1]
    ]
    .mapv(whole);
    a[[3, 0]] += whole(10).pow(-20);
    let table = minors_with(&a, &TableOptions::new().with_max_order(4)).unwrap();
    assert!(solve(&table).unwrap().ok().is_some());
    assert_eq!(solve_with(&table, &SolveOptions::new().with_symmetric(true)).unwrap().ok(), None);
}

/// A closed surface of `2 n - 4` triangles, from an octahedron by splitting edges, with its indices shuffled.
fn sphere(n: usize, random: &mut Random) -> Array2<bool> {
    let mut faces = Vec::from_iter((0..8).map(|k| [k % 4, (k + 1) % 4, 4 + k / 4]));
    for new in 6..n {
        let (face, side) = (faces[random.below(faces.len())], random.below(3));
        let (a, b) = (face[side], face[(side + 1) % 3]);
        for k in 0..faces.len() {
            if faces[k].contains(&a) && faces[k].contains(&b) {
                let c = faces[k].iter().sum::<usize>() - a - b;
                faces[k] = [a, new, c];
                faces.push([b, new, c]);
            }
        }
    }
    let order = random.permutation(n);
    Array2::from_shape_fn((n, n), |(i, j)| {
        faces.iter().any(|face| face.contains(&order[i]) && face.contains(&order[j]))
    })
}

fn filled(pattern: &Array2<bool>, most: i64, random: &mut Random) -> Array2<i64> {
    pattern.map(|&is_set| i64::from(is_set) * random.between(1, most) * [1, -1][random.below(2)])
}

fn assert_fits(solution: &Solution, expected: &Table<Complex64>, error: f64) {
    let found = float::minors_with(solution.complex(), &up_to_three()).unwrap();
    for (x, y) in found.values().iter().zip(expected.values()) {
        assert!((x - y).norm() <= error, "{x} against {y}");
    }
}

fn assert_solved_in_doubles(a: &Array2<Complex64>, error: f64) {
    let table = float::minors_with(a, &up_to_three()).unwrap();
    let solution = float::solve(&table).unwrap().ok().unwrap_or_else(|| panic!("{a}"));
    assert_fits(&solution, &table, error);
}

/// The sizes of the entries call for the beam, the bonds and the linear equations in turn.
#[test]
fn a_closed_surface_is_solved_from_exact_minors() {
    let mut random = Random::new(27);
    for (n, most) in [(14, 999), (18, 999), (40, 2), (40, 9), (70, 999), (40, 1_000_000)] {
        let a = filled(&sphere(n, &mut random), most, &mut random);
        let table = minors_with(&a, &up_to_three()).unwrap();
        let solution = solve(&table).unwrap().ok().unwrap_or_else(|| panic!("{n} {most}"));
        let found = solution.exact().unwrap();
        assert_eq!(minors_with(found, &up_to_three()).unwrap(), table);
        // Only large entries leave no other solution.
        if most > 9 {
            assert_eq!(matrix_kit::determinant(found), matrix_kit::determinant(&a));
        }
    }
}

/// All other cycles are positive, so no choice makes the product round the surface positive.
#[test]
fn a_wrong_sign_on_a_closed_surface_ends_the_search() {
    let mut random = Random::new(34);
    let mut a = filled(&sphere(40, &mut random), 9, &mut random).mapv(i64::abs);
    // Each minor of order 3 is then the sum of its two cycles.
    a.diag_mut().fill(0);
    let mut values = minors_with(&a, &up_to_three()).unwrap().values().to_vec();
    let triangle = values.iter_mut().find(|x| **x > BigRational::default()).unwrap();
    *triangle = -triangle.clone();
    assert_eq!(solve(&Table::new(values, Some(3)).unwrap()).unwrap().ok(), None);
}

#[test]
fn a_closed_surface_is_solved_in_doubles() {
    let mut random = Random::new(28);
    // The last four have more triangles than are met in the middle, and the very last is too large for the fit.
    for (n, imaginary) in [(14, 0.0), (18, 1.0), (30, 0.0), (25, 1.0), (40, 1.0), (160, 1.0)] {
        let a = sphere(n, &mut random).map(|&is_set| {
            Complex64::new(0.2 + random.unit(), imaginary * random.unit()) * f64::from(is_set)
        });
        assert_solved_in_doubles(&a, 1e-8);
    }
}

/// Entries `u + v √d` above the diagonal, and their conjugates below. Its minors are whole.
fn over_a_quadratic_field(parts: &Array2<i64>, d: f64) -> Array2<Complex64> {
    Array2::from_shape_fn(parts.dim(), |(i, j)| {
        let (u, v) = (parts[[i.min(j), i.max(j)]] as f64, parts[[i.max(j), i.min(j)]] as f64);
        u + v * Complex64::from(d).sqrt() * f64::from(i.cmp(&j) as i8)
    })
}

fn assert_solved_from_whole_minors(a: &Array2<Complex64>) -> Solution {
    let table = float::minors_with(a, &up_to_three()).unwrap();
    let solution = solve(&table.map(|z| z.re.round() as i64)).unwrap().ok().unwrap();
    let largest = table.values().iter().map(|z| z.norm()).fold(0.0, f64::max);
    assert_fits(&solution, &table, 1e-12 * largest);
    solution
}

/// Small entries make many units: roots of unity for d = -1 and -3, and powers of 1 + √2 for d = 2.
#[test]
fn a_closed_surface_with_irrational_roots_is_solved() {
    let mut random = Random::new(29);
    for (n, most, d) in
        [(28, 999, -1.0), (40, 2, -1.0), (40, 3, -3.0), (40, 2, 2.0), (60, 999, 5.0)]
    {
        let a = over_a_quadratic_field(&filled(&sphere(n, &mut random), most, &mut random), d);
        let solution = assert_solved_from_whole_minors(&a);
        assert_eq!(solution.real().is_some(), d > 0.0);
        // Only large entries leave no other solution, so the minors of order 4 agree too, to about 11 digits.
        if most == 999 {
            let [found, expected] = [solution.complex(), &a]
                .map(|a| float::minors_with(a, &TableOptions::new().with_max_order(4)).unwrap());
            let largest = expected.values().iter().map(|z| z.norm()).fold(0.0, f64::max);
            for (x, y) in found.values().iter().zip(expected.values()) {
                assert!((x - y).norm() < 1e-11 * largest, "{x} against {y}");
            }
        }
    }
}

#[test]
fn overlapping_surfaces_with_irrational_roots_are_solved() {
    let mut random = Random::new(35);
    for (n, d) in [(30, -1.0), (40, -1.0), (40, 5.0)] {
        let parts = sparse(n, [30, 0], &mut random).mapv(|x| x.signum() * (1 + x.abs() % 4));
        assert_solved_from_whole_minors(&over_a_quadratic_field(&parts, d));
    }
}

/// One sum of cycles is off by 10^-60, which doubles cannot see.
#[test]
fn an_irrational_surface_that_nearly_closes_is_not_solved() {
    let mut random = Random::new(36);
    let mut parts = filled(&sphere(28, &mut random), 99, &mut random);
    parts.diag_mut().fill(0);
    let table = float::minors_with(&over_a_quadratic_field(&parts, -1.0), &up_to_three()).unwrap();
    let whole = |x: f64| BigRational::from_integer((x.round() as i64).into());
    let mut values = table.map(|z| whole(z.re)).into_values();
    let is_triangle =
        |&k: &usize| table.index_set(k).unwrap().len() == 3 && values[k] != whole(0.0);
    let place = (0..values.len()).find(is_triangle).unwrap();
    values[place] += whole(10.0).pow(-60);
    assert_eq!(solve(&Table::new(values, Some(3)).unwrap()).unwrap().ok(), None);
}

/// At these densities the triangles make dozens of long relations, which share their faces.
#[test]
fn many_overlapping_surfaces_are_solved() {
    let mut random = Random::new(30);
    for (n, chances) in [(30, [35, 0]), (40, [30, 0]), (40, [35, 30]), (60, [25, 0])] {
        let a = sparse(n, chances, &mut random);
        let table = minors_with(&a, &up_to_three()).unwrap();
        let solution = solve(&table).unwrap().ok().unwrap_or_else(|| panic!("{n}"));
        assert_eq!(minors_with(solution.exact().unwrap(), &up_to_three()).unwrap(), table);
        assert_solved_in_doubles(&a.mapv(|x| Complex64::from(x as f64)), 1e-5);
    }
}

/// The two blocks are solved apart, and doubles cannot see what is wrong with one.
#[test]
fn a_block_with_no_matrix_is_not_hidden_by_another() {
    let mut random = Random::new(32);
    let band = |i: usize, j: usize| i / 6 == j / 6 && i.abs_diff(j) <= 3;
    let a = filled(&Array2::from_shape_fn((12, 12), |(i, j)| band(i, j)), 9, &mut random);
    let table = minors_with(&a, &up_to_three()).unwrap();
    for set in [[0, 1, 2], [6, 7, 8]] {
        let mut values = table.values().to_vec();
        let place = (0..values.len()).find(|&k| table.index_set(k).unwrap() == set).unwrap();
        values[place] += BigRational::from_integer(10.into()).pow(-60);
        assert_eq!(solve(&Table::new(values, Some(3)).unwrap()).unwrap().ok(), None);
    }
}
