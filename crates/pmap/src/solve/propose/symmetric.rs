//! A symmetric matrix from the minors up to order 3.

use ndarray::Array2;
use num_complex::Complex64;

use crate::Table;
use crate::solve::table_entry::Double;
use crate::solve::tidy;

/// In a balanced table, a product `a_ij a_ji` below this is rounding.
const NOISE: f64 = 2e-15;

/// A path from the new vertex to an earlier one, through an anchor to which its sign is fixed already.
struct Link {
    /// The size of the product of its two entries.
    strength: f64,
    anchor: usize,
    vertex: usize,
}

/// The symmetric matrix in which each sign comes from the heaviest triangle that fixes it. It needs
/// no weak entry to be accurate, so it finds kernels that decay below the noise.
pub(crate) fn symmetric_guess<T: Double>(table: &Table<T>) -> Array2<Complex64> {
    let minor = |set: &mut [usize]| {
        set.sort_unstable();
        table.get(set).expect("the set is in the table").complex()
    };
    // The minors of orders 1 and 2 give each entry up to its sign.
    let mut a = Array2::from_shape_fn((table.n(), table.n()), |(i, j)| {
        if i == j {
            return minor(&mut [i]);
        }
        let square = minor(&mut [i]) * minor(&mut [j]) - minor(&mut [i, j]);
        if square.norm() > NOISE { square.sqrt() } else { Complex64::ZERO }
    });

    // The signs along a heaviest forest are free. Each new vertex k then gets those to all earlier ones.
    let mut placed: Vec<usize> = Vec::new();
    for (parent, k) in tidy::forest(table.n(), |i, j| a[[i, j]].norm()) {
        let link_through = |a: &Array2<Complex64>, anchor: usize, vertex: usize| Link {
            strength: (a[[k, anchor]] * a[[anchor, vertex]]).norm(),
            anchor,
            vertex,
        };
        let others = placed.iter().filter(|&&j| j != parent && parent != k);
        let mut open = Vec::from_iter(others.map(|&j| link_through(&a, parent, j)));
        while let Some(strongest) =
            (0..open.len()).max_by(|&x, &y| open[x].strength.total_cmp(&open[y].strength))
        {
            // What the other terms leave of the minor of this triangle is twice its cycle.
            let Link { anchor: h, vertex: j, .. } = open.swap_remove(strongest);
            let pairs: Complex64 = [(h, j, k), (j, h, k), (k, h, j)]
                .iter()
                .map(|&(x, y, z)| a[[x, x]] * a[[y, z]].powi(2))
                .sum();
            let cycles = minor(&mut [h, j, k]) - a[[h, h]] * a[[j, j]] * a[[k, k]] + pairs;
            if (cycles * (a[[h, j]] * a[[j, k]] * a[[k, h]]).conj()).re < 0.0 {
                (a[[j, k]], a[[k, j]]) = (-a[[j, k]], -a[[j, k]]);
            }

            // Now j can be an anchor too.
            for best in &mut open {
                let candidate = link_through(&a, j, best.vertex);
                if candidate.strength > best.strength {
                    *best = candidate;
                }
            }
        }
        placed.push(k);
    }
    a
}
