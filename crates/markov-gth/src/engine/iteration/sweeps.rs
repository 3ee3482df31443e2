//! The sweeps of Gauss and Seidel, and a Krylov method that they precondition, in doubles.
//!
//! Plain sweeps find the size of each unknown, by which it is then scaled. BiCGSTAB finds its digits, and then a
//! vector y for the check in `checked/scaled.rs`. A closed class is solved as the singular system that it is: to
//! fix one unknown would add an eigenvalue near zero.

use matrix_kit::Result;
use matrix_kit::engine::num::{Wide, binary_exponent, times_power_of_two};
use matrix_kit::engine::sparse::SparseMatrix;

use crate::engine::checked::Scaled;
use crate::engine::{Budget, CLASS_ERROR};

/// A sweep keeps each unknown within this range, and one that meets its ends is scaled again.
const RANGE: [f64; 2] = [1e-120, 1e120];

/// The sizes are known once a sweep changes none by this factor.
const SETTLED: f64 = 3.0;

/// The relative residual at which the digits are found, and the most that one round aims to gain.
const RESIDUAL: f64 = 2e-14;
const GAIN: f64 = 1e-13;

/// A round shrinks no unknown by more than this, since it leaves no digits below that.
const MOST_SHRINKING: f64 = 1e-10;

const MOST_ROUNDS: usize = 40;
const MOST_STEPS: usize = 400;

/// The nanoseconds of a sweep up and down.
pub fn cost(p: &SparseMatrix) -> u64 {
    2 * (p.cols.len() + 4 * p.n()) as u64
}

fn dot(x: &[f64], y: &[f64]) -> f64 {
    let ((xs, x_rest), (ys, y_rest), mut sums) = (x.as_chunks::<8>(), y.as_chunks::<8>(), [0.0; 8]);
    for (x, y) in xs.iter().zip(ys) {
        (0..8).for_each(|k| sums[k] += x[k] * y[k]);
    }
    sums.iter().sum::<f64>() + x_rest.iter().zip(y_rest).map(|(x, y)| x * y).sum::<f64>()
}

fn add(x: &mut [f64], factor: f64, y: &[f64]) {
    x.iter_mut().zip(y).for_each(|(x, y)| *x += factor * y);
}

fn largest(x: &[f64]) -> f64 {
    x.iter().fold(0.0, |most, x| if x.abs() > most { x.abs() } else { most })
}

fn is_within(x: &[f64], goal: f64) -> bool {
    x.iter().all(|x| x.abs() <= goal)
}

struct Iteration<'a> {
    system: Scaled<'a>,
    z: Vec<f64>,
    budget: &'a Budget<'a>,
}

impl Iteration<'_> {
    /// What each unknown gets from the later ones.
    fn inflows_from_later(&self) -> Vec<f64> {
        (0..self.z.len()).map(|i| self.system.upper.row_times(i, &self.z)).collect()
    }

    /// A sweep up and down, which says whether the sizes are settled. Each way reads one triangle, and leaves its
    /// inflows for the other. They are those from the later unknowns before and after.
    fn sweep(&mut self, inflows: &mut [f64]) -> bool {
        let (Scaled { lower, upper, sources, .. }, z) = (&self.system, &mut self.z[..]);
        let before = z.to_vec();
        let mut update = |i: usize, own: f64| {
            (sources[i] + std::mem::replace(&mut inflows[i], own) + own).clamp(RANGE[0], RANGE[1])
        };
        for i in 0..z.len() {
            z[i] = update(i, lower.row_times(i, z));
        }
        for i in (0..z.len()).rev() {
            z[i] = update(i, upper.row_times(i, z));
        }
        z.iter().zip(before).all(|(&new, old)| new < SETTLED * old && old < SETTLED * new)
    }

    /// Moves the sizes of the unknowns into the system.
    fn rescale(&mut self) {
        for (z, exponent) in self.z.iter_mut().zip(&mut self.system.exponents) {
            let own = binary_exponent(*z);
            (*z, *exponent) = (times_power_of_two(*z, -own), *exponent + own);
        }
        self.system.scale();
    }

    fn find_sizes(&mut self) -> Result<()> {
        let mut inflows = None;
        loop {
            self.budget.pay(cost(self.system.p) / 2)?;
            let is_settled = self.sweep(inflows.get_or_insert_with(|| self.inflows_from_later()));
            let meets_end = self.z.iter().any(|z| RANGE.contains(z));
            if meets_end || is_settled && self.z.iter().any(|z| !(0.1..10.0).contains(z)) {
                self.budget.pay(2 * cost(self.system.p))?;
                self.rescale();
                inflows = None;
            }
            if is_settled && !meets_end {
                return Ok(());
            }
        }
    }

    /// Something like the x with `x - W x = rest`, by BiCGSTAB. It aims to leave no more than `goal`.
    ///
    /// With W = L + U, it solves for `(I - U) x`, and multiplies the equations by `(I - L)⁻¹`. A step then costs
    /// just one sweep through each part (Eisenstat).
    fn correction(&self, rest: &[f64], goal: f64) -> Result<Vec<f64>> {
        let Scaled { lower, upper, .. } = &self.system;
        let [mut x, mut v, mut t, mut partial] = [(); 4].map(|()| vec![0.0; rest.len()]);
        let mut apply = |v: &[f64], image: &mut [f64]| {
            partial.copy_from_slice(v);
            upper.solve(&mut partial);
            image
                .iter_mut()
                .zip(v)
                .zip(&partial)
                .for_each(|((image, v), partial)| *image = v - partial);
            lower.solve(image);
            add(image, 1.0, &partial);
            self.budget.pay(cost(self.system.p) / 2)
        };
        let mut r = rest.to_vec();
        lower.solve(&mut r);
        // A shadow with no zeros keeps a sparse right side from breaking the recurrence at once.
        let size = largest(&r);
        let shadow = Vec::from_iter(
            r.iter().zip(0..).map(|(r, i)| r / size + 0.01 * (f64::from(i) * 0.618).fract()),
        );
        let (mut direction, mut rho) = (r.clone(), dot(&shadow, &r));
        for _ in 0..MOST_STEPS {
            self.budget.control.report("solving a large class", 0.0)?;
            apply(&direction, &mut v)?;
            let alpha = rho / dot(&shadow, &v);
            if !alpha.is_normal() {
                break;
            }
            add(&mut x, alpha, &direction);
            add(&mut r, -alpha, &v);
            if is_within(&r, goal) {
                break;
            }
            apply(&r, &mut t)?;
            let omega = dot(&t, &r) / dot(&t, &t);
            if !omega.is_normal() {
                break;
            }
            add(&mut x, omega, &r);
            add(&mut r, -omega, &t);
            if is_within(&r, goal) {
                break;
            }
            let before = std::mem::replace(&mut rho, dot(&shadow, &r));
            let beta = rho / before * alpha / omega;
            for ((d, r), v) in direction.iter_mut().zip(&r).zip(&v) {
                *d = r + beta * (*d - omega * v);
            }
        }
        upper.solve(&mut x);
        Ok(x)
    }

    /// What `x - W x` lacks of a right side.
    fn lack(&self, side: &[f64], x: &[f64]) -> Vec<f64> {
        (0..x.len()).map(|i| side[i] + self.system.inflow(i, x) - x[i]).collect()
    }

    fn find_digits(&mut self) -> Result<()> {
        let mut before = f64::INFINITY;
        for _ in 0..MOST_ROUNDS {
            if before > 1e-6 {
                self.find_sizes()?;
            }
            let rest = self.lack(&self.system.sources, &self.z);
            let size = largest(&rest);
            if size <= RESIDUAL || size < 1e-11 && size > before / 2.0 {
                break;
            }
            let step = self.correction(&rest, (GAIN * size).max(RESIDUAL / 4.0))?;
            for (z, step) in self.z.iter_mut().zip(step).filter(|(_, step)| step.is_finite()) {
                *z = (*z + step).max(*z * MOST_SHRINKING).min(RANGE[1]);
            }
            before = size;
        }
        Ok(())
    }

    /// What leaves each state, up to a factor. In a closed class, `I - W` has this as its left null vector.
    fn flows(&self) -> Vec<f64> {
        let flow = |(&outflow, &exponent): (&f64, &i64)| {
            Wide::from(outflow) * Wide::power_of_two(exponent)
        };
        let flows =
            Vec::from_iter(self.system.outflows.iter().zip(&self.system.exponents).map(flow));
        let most = flows.iter().copied().fold(Wide::ZERO, Wide::max);
        flows.into_iter().map(|flow| (flow / most).to_f64()).collect()
    }

    /// The proved error of z.
    fn error(&self) -> Result<Option<f64>> {
        let residuals = self.system.residual_bounds(&self.z);
        let mut aim = Vec::from_iter(residuals.iter().map(|r| 1.5 * r + RESIDUAL));
        let mut pin = None;
        if self.system.b.is_empty() {
            // The busiest state takes up what makes the right side consistent.
            let flows = self.flows();
            let busiest = flows.iter().position(|&flow| flow == 1.0).unwrap_or(0);
            aim[busiest] -= dot(&flows, &aim);
            pin = Some(busiest);
        }
        let mut y = vec![0.0; aim.len()];
        for _ in 0..4 {
            let step = self.correction(&self.lack(&aim, &y), RESIDUAL / 4.0)?;
            add(&mut y, 1.0, &step);
            if let Some(pin) = pin {
                let multiple = y[pin] / self.z[pin];
                add(&mut y, -multiple, &self.z);
                y[pin] = 0.0;
            }
            if let Some(error) = self.system.error(&self.z, &residuals, &y, pin) {
                return Ok(Some(error));
            }
        }
        Ok(None)
    }
}

/// The x with `d_i x_i = b_i + Σ p_ij x_j`, and its relative error, unless no small one is proved.
///
/// The graph must be one class, and the diagonal of p is not read. If the class is closed, `b` is empty, and x is
/// found up to a factor.
pub fn solve(
    p: &SparseMatrix,
    outflows: &[f64],
    b: &[Wide],
    budget: &Budget,
) -> Result<Option<(Vec<Wide>, f64)>> {
    let most = b.iter().copied().fold(Wide::ZERO, Wide::max);
    let (size, start) = if b.is_empty() { (0, 1.0) } else { (most.to_parts().1, RANGE[0]) };
    let exponents = outflows.iter().map(|&outflow| size - binary_exponent(outflow)).collect();
    let Some(system) = Scaled::new(p, outflows, b, exponents) else {
        return Ok(None);
    };
    let mut iteration = Iteration { system, z: vec![start; p.n()], budget };
    iteration.find_digits()?;
    let error = iteration.error()?.filter(|&error| error <= CLASS_ERROR);
    let unscaled = |(&z, &exponent): (&f64, &i64)| Wide::from(z) * Wide::power_of_two(exponent);
    Ok(error.map(|error| {
        (iteration.z.iter().zip(&iteration.system.exponents).map(unscaled).collect(), error)
    }))
}
