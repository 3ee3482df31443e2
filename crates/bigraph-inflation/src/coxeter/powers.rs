//! The characteristic polynomial of a sparse matrix from the traces of its powers, in checked integers.

use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Integer, Result};
use num_traits::One;

/// The entries of a row that are not zero, in any order.
pub(super) type Row<T> = Vec<(usize, T)>;

/// No entry of a power may pass this, so that no sum in a product overflows.
const LARGEST: i64 = 1 << 20;

/// The polynomial, and the order if a power was the identity. None if the powers grow, or if residues would be
/// quicker.
pub(super) fn polynomial(
    phi: &[Row<Integer>],
    control: &Control,
) -> Result<Option<(Vec<Integer>, Option<usize>)>> {
    let n = phi.len();
    let small = |(j, x): &(usize, Integer)| {
        Some((*j, x.to_i64().filter(|x| x.unsigned_abs() <= LARGEST as u64)?))
    };
    let rows: Option<Vec<Row<i64>>> =
        phi.iter().map(|row| row.iter().map(small).collect()).collect();
    let Some(phi) = rows.filter(|_| n < LARGEST as usize) else { return Ok(None) };

    let mut budget = (n as u64).pow(3).saturating_mul(n as u64 / 16 + 4);
    let (mut power, mut traces) = (phi.clone(), Vec::new());
    loop {
        control.report("multiplying Coxeter matrices", 0.0)?;
        let diagonal = |(i, row): (usize, &Row<i64>)| {
            row.iter().find(|entry| entry.0 == i).map_or(0, |entry| entry.1)
        };
        let trace: i64 = power.iter().enumerate().map(diagonal).sum();
        traces.push(trace);
        if power.iter().enumerate().all(|(i, row)| row[..] == [(i, 1)]) {
            let repeated = Vec::from_iter(traces.iter().copied().cycle().take(n));
            return Ok(Some((by_newton(&repeated, control)?, Some(traces.len()))));
        } else if traces.len() == n {
            return Ok(Some((by_newton(&traces, control)?, None)));
        }
        let work: u64 = phi.iter().flatten().map(|&(k, _)| power[k].len() as u64).sum();
        let is_large = power.iter().flatten().any(|(_, x)| x.abs() > LARGEST);
        // A larger trace means an eigenvalue outside the unit circle.
        if work > budget || is_large || trace.unsigned_abs() > n as u64 {
            return Ok(None);
        }
        budget -= work;
        power = product(&phi, &power);
    }
}

fn product(a: &[Row<i64>], b: &[Row<i64>]) -> Vec<Row<i64>> {
    let n = a.len();
    let row = |sums: &mut Vec<i64>, row: &Row<i64>| {
        for &(k, x) in row {
            b[k].iter().for_each(|&(j, y)| sums[j] += x * y);
        }
        let mut entries = Vec::new();
        let mut take = |j: usize| {
            entries.extend(Some((j, std::mem::take(&mut sums[j]))).filter(|entry| entry.1 != 0))
        };
        match row.iter().map(|&(k, _)| b[k].len()).sum::<usize>() < n {
            true => row.iter().flat_map(|&(k, _)| &b[k]).for_each(|&(j, _)| take(j)),
            false => (0..n).for_each(take),
        }
        entries
    };
    a.par_iter().with_min_len(64).shared().map_init(|| vec![0; n], row).collect()
}

/// From the constant term up. Newton's identity is `k c_k = -(p_1 c_(k-1) + ... + p_k c_0)`, for the coefficient
/// c_k of `t^(n-k)` and the trace p_k of the k-th power.
fn by_newton(traces: &[i64], control: &Control) -> Result<Vec<Integer>> {
    let mut coefficients = vec![Integer::one()];
    for k in 1..=traces.len() {
        control.check()?;
        let terms = traces.iter().zip(coefficients.iter().rev()).filter(|(trace, _)| **trace != 0);
        let sum: Integer =
            terms.map(|(&trace, coefficient)| Integer::from(trace) * coefficient).sum();
        coefficients.push(-sum / Integer::from(k));
    }
    coefficients.reverse();
    Ok(coefficients)
}
