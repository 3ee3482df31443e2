//! How a simple root changes with the entries.

use markov_gth::engine::{ACCEPTED_ERROR, Scalar};
use matrix_kit::engine::num::{Real, Wide};
use matrix_kit::engine::verified::ULP;
use matrix_kit::{Error, Result};
use ndarray::Array2;

use crate::Perron;
use crate::precision::Task;
use crate::system::{Entries, Method, System};
use crate::vector::relative_error;

/// The derivatives of the root by the entries of the matrix as it was given, with or without
/// [`Options::left`](crate::Options::left).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sensitivity {
    /// `∂ρ/∂p_ij`, which is `y_i x_j / yᵀx` for the left and right eigenvectors y and x.
    pub sensitivities: Array2<f64>,
    /// `(p_ij / ρ) ∂ρ/∂p_ij`, which sum to 1. There are none if the root may be zero.
    pub elasticities: Option<Array2<f64>>,
    /// A proved bound on the relative error of every sensitivity from 2.3e-308 on, as for
    /// [`Vector::error`](crate::Vector::error). An elasticity also has that of the root.
    pub error: Option<f64>,
}

/// The right vector x, and the left one y with `yᵀx = 1`.
struct Dual {
    right: Vec<Wide>,
    left: Vec<Wide>,
    bound: f64,
}

struct BothVectors;

impl Task for BothVectors {
    type Output = Dual;

    fn run<F: Method>(&self, perron: &Perron, system: &System<F>) -> Result<Dual> {
        let (right, left) = (only_vector(system)?, only_vector(&system.transposed())?);
        let mut dense = vec![F::zero(); perron.n()];
        right.iter().for_each(|(j, x)| dense[*j] = x.clone());
        let products: Entries<F> =
            left.iter().map(|(i, y)| (*i, y.clone() * dense[*i].clone())).collect();
        let product = system.sum(&products)?;

        let left = left.into_iter().map(|(i, y)| (i, y / product.clone()));
        let (left, left_bound) = rounded(perron.n(), left);
        let (right, right_bound) = rounded(perron.n(), right.into_iter());
        Ok(Dual { right, left, bound: 1.001 * (left_bound + right_bound + ULP) })
    }

    fn bound(dual: &Dual) -> f64 {
        dual.bound
    }
}

fn only_vector<F: Method>(system: &System<F>) -> Result<Entries<F>> {
    let class = system.form.basic.iter().position(|&basic| basic);
    let mut vector = Vec::new();
    system.eigenvectors(class.as_slice(), |entries| {
        vector = entries;
        Ok(())
    })?;
    Ok(vector)
}

/// The dense vector in 53 bits, and a bound on its relative error.
fn rounded<F: Scalar>(n: usize, entries: impl Iterator<Item = (usize, F)>) -> (Vec<Wide>, f64) {
    let (mut values, mut bound) = (vec![Wide::ZERO; n], 0f64);
    for (i, x) in entries {
        let rounded = x.rounded();
        bound = bound.max(relative_error(&rounded));
        values[i] = rounded.value;
    }
    (values, bound)
}

impl Perron {
    /// The sensitivities and elasticities of the root, as dense matrices.
    ///
    /// ```
    /// let leslie = perron_scanbas::ndarray::array![[1.0, 4.0], [0.5, 0.0]];
    /// let found = perron_scanbas::analyse(&leslie)?.sensitivity()?;
    /// assert!((found.sensitivities[[1, 0]] - 4.0 / 3.0).abs() < 1e-15);
    /// # Ok::<(), perron_scanbas::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Argument`] unless the root is simple, which means that just one class is basic.
    /// Otherwise as [`eigenvectors`](Self::eigenvectors).
    pub fn sensitivity(&self) -> Result<Sensitivity> {
        if self.form.basic.iter().filter(|&&basic| basic).count() > 1 {
            let expected = "simple, with just one basic class, to have sensitivities";
            return Err(Error::Argument { name: "the root", expected });
        }
        let (n, p) = (self.n(), &self.form.p);
        self.options.control.afford("the sensitivities", 16 * (n as u128).pow(2))?;
        let Dual { right, left, bound } = self.run(&BothVectors)?;
        let mut sensitivities =
            Array2::from_shape_fn((n, n), |(i, j)| (left[i] * right[j]).to_f64());

        let [low, high] = self.root_bounds();
        let mut elasticities = (low > 0.0 || high < 0.0).then(|| Array2::zeros((n, n)));
        if let Some(elasticities) = &mut elasticities {
            let root = Wide::from(self.root());
            for i in (0..n).filter(|&i| !left[i].is_zero()) {
                for (j, k) in p.arcs(i) {
                    elasticities[[i, j]] = (left[i] * right[j] * p.weights[k] / root).to_f64();
                }
            }
        }
        if !elasticities.iter().chain([&sensitivities]).flatten().all(|x| x.is_finite()) {
            return Err(Error::Range { what: "a sensitivity" });
        } else if self.options.left {
            sensitivities = sensitivities.reversed_axes();
            elasticities = elasticities.map(Array2::reversed_axes);
        }
        Ok(Sensitivity {
            sensitivities,
            elasticities,
            error: (bound < ACCEPTED_ERROR).then_some(bound),
        })
    }
}
