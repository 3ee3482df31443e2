//! The fit of two entries `a_jk` and `a_kj` to their product and their triangles.

const NEWTON_STEPS: usize = 6;

/// Keeps an entry that no triangle can see from growing.
const DAMPING: f64 = 1e-12;

/// The equation `forth * a_jk + back * a_kj = sum`.
pub(super) struct Triangle {
    pub(super) forth: f64,
    pub(super) back: f64,
    pub(super) sum: f64,
}

/// The sum of the squares of the errors.
pub(super) fn cost(triangles: &[Triangle], product: f64, [x, y]: [f64; 2]) -> f64 {
    let errors = triangles.iter().map(|t| (t.forth * x + t.back * y - t.sum).powi(2));
    errors.sum::<f64>() + (x * y - product).powi(2)
}

/// The pairs with the least costs nearby, from the two roots that the strongest triangle leaves.
pub(super) fn fits(triangles: &[Triangle], product: f64, noise: f64) -> Vec<[f64; 2]> {
    let size = |t: &Triangle| t.sum.abs() + (t.forth * t.back * product).abs().sqrt();
    let Some(strongest) =
        triangles.iter().max_by(|s, t| size(s).total_cmp(&size(t))).filter(|t| size(t) > noise)
    else {
        let root = product.abs().sqrt();
        return vec![if product.abs() > noise { [root, product / root] } else { [0.0; 2] }];
    };
    let Triangle { forth, back, sum } = *strongest;
    let spread = (sum * sum / 4.0 - forth * back * product).abs().sqrt();
    let [first, second] = [spread, -spread].map(|spread| {
        let entry = |cycle: f64, rest: f64| cycle * rest / (rest * rest + noise * noise);
        let start = [entry(sum / 2.0 + spread, forth), entry(sum / 2.0 - spread, back)];
        (0..NEWTON_STEPS).fold(start, |pair, _| improved(triangles, product, pair))
    });
    let is_same =
        (first[0] - second[0]).hypot(first[1] - second[1]) <= 1e-2 * first[0].hypot(first[1]);
    if is_same { vec![first] } else { vec![first, second] }
}

/// One step of Gauss and Newton, halved until it lowers the cost.
fn improved(triangles: &[Triangle], product: f64, [x, y]: [f64; 2]) -> [f64; 2] {
    let linearized = Triangle { forth: y, back: x, sum: product + x * y };
    let (mut xx, mut xy, mut yy, mut slope_x, mut slope_y) = (DAMPING, 0.0, DAMPING, 0.0, 0.0);
    for t in triangles.iter().chain([&linearized]) {
        let error = t.forth * x + t.back * y - t.sum;
        (xx, xy, yy) = (xx + t.forth * t.forth, xy + t.forth * t.back, yy + t.back * t.back);
        (slope_x, slope_y) = (slope_x + t.forth * error, slope_y + t.back * error);
    }
    let moved = |halvings: i32| {
        let length = 0.5f64.powi(halvings) / (xx * yy - xy * xy);
        [x - length * (yy * slope_x - xy * slope_y), y - length * (xx * slope_y - xy * slope_x)]
    };
    let before = cost(triangles, product, [x, y]);
    (0..8).map(moved).find(|&pair| cost(triangles, product, pair) < before).unwrap_or([x, y])
}
