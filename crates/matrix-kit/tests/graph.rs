//! Components against the transitive closure.

use matrix_kit::engine::graph::components;
use matrix_kit::engine::num::Random;
use ndarray::Array2;

#[test]
fn components_are_the_classes_of_mutual_access() {
    for seed in 0..2000 {
        let mut random = Random::new(seed);
        let n = random.below(12);
        let arcs = &Array2::from_shape_fn((n, n), |_| random.below(n + 1) < 2);
        let mut access = arcs | &Array2::from_shape_fn((n, n), |(i, j)| i == j);
        for (k, i, j) in ndarray::indices((n, n, n)) {
            access[[i, j]] |= access[[i, k]] && access[[k, j]];
        }
        let (of, count) = components(n, |i| (0..n).filter(move |&j| arcs[[i, j]]));
        for (i, j) in ndarray::indices((n, n)) {
            assert_eq!(of[i] == of[j], access[[i, j]] && access[[j, i]]);
            assert!((!access[[i, j]] || of[i] >= of[j]) && (of[i] as usize) < count);
        }
    }
    assert_eq!(components(1_000_000, |i| std::iter::once((i + 1) % 1_000_000)).1, 1);
}
