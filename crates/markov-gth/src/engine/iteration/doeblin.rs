//! A bound on every entry of a result of the power method, from Doeblin's condition.
//!
//! The iteration starts from the unit vector of one vertex k, so its result x is column k of a
//! product Π of T nonnegative matrices `P + σ I`. Write the true vector as `x_i w_i` with `w_k = 1`.
//! Then `w = K w`, where K is Π in the coordinates of x, over its root. Column k of K is one
//! constant m, and the ratios `(P x)_i / x_i` put each row sum of K within a factor `1 + η` of 1.
//! At the greatest and the least w, that gives `|w_i - 1| ≤ η / (m - η)`.

use matrix_kit::engine::num::Wide;
use matrix_kit::engine::sparse::SparseMatrix;
use matrix_kit::engine::verified::ULP;

/// The root and the vector, once the ratios agree.
pub struct Converged {
    /// They are proved to enclose the root.
    pub bounds: [Wide; 2],
    pub vector: Vec<Wide>,
    /// The vertex that the iteration started from.
    pub pin: usize,
    /// Doeblin's bound, if it is below 1.
    pub error: Option<Wide>,
    /// The size of the most negative diagonal entry.
    pub stiffness: Wide,
}

/// One step replaced x by `scale (P + lift + shift) x`.
pub(super) struct Step {
    pub(super) shift: f64,
    pub(super) scale: f64,
}

/// `P + lift I`, where the lift is twice the size of any negative entry.
pub(super) struct Lifted<'a> {
    pub(super) p: &'a SparseMatrix,
    pub(super) lift: f64,
    /// A bound on the relative error of a ratio, or of an entry in a step.
    pub(super) noise: f64,
}

impl<'a> Lifted<'a> {
    pub(super) fn new(p: &'a SparseMatrix) -> Self {
        let lift = 2.0 * p.weights.iter().fold(0f64, |size, &weight| size.max(-weight));
        let degree = (0..p.n()).map(|i| p.row(i).len()).max().unwrap_or(0);
        // A term has five roundings, the sum one for each term, and what follows it three. A lifted
        // diagonal entry is at least a third of the sizes of its two terms.
        let cancellation = if lift > 0.0 { 3.0 } else { 1.0 };
        Self { p, lift, noise: cancellation * (degree + 8) as f64 * 0.501 * ULP }
    }

    /// What is proved of the x that `history` made of the unit vector at `pin`, from its least and greatest ratio.
    pub(super) fn certify(
        &self,
        x: &[f64],
        pin: usize,
        ratios: [f64; 2],
        history: &[Step],
    ) -> Converged {
        let [low, high] = [ratios[0] * (1.0 - self.noise), ratios[1] * (1.0 + self.noise)];
        // The mass is a lower bound on m, and the spread an upper bound on `ln(1 + η)`.
        let (mut mass, mut spread) = (Wide::from(x[pin]), 0.0);
        for Step { shift, scale } in history {
            mass = mass / Wide::from(scale * (high + shift) * (1.0 + 2.0 * self.noise));
            spread += (high - low) / (low + shift);
        }
        // The factors leave room for the roundings of these few lines.
        let (mass, spread) = (0.999 * mass.to_f64(), 1.001 * spread.exp_m1());
        let error = (mass > 2.0 * spread).then(|| (spread / (mass - spread)).into());
        Converged {
            bounds: [(low - self.lift).next_down().into(), (high - self.lift).next_up().into()],
            vector: x.iter().map(|&x| x.into()).collect(),
            pin,
            error,
            stiffness: (self.lift / 2.0).into(),
        }
    }
}
