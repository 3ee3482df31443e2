//! Diagonal dominance, in time linear in the entries.
//!
//! The form of such a matrix is a sum of terms `|a_ij| (x_i ± x_j)²`, and of each row's surplus times
//! `x_i²`. So a connected part is singular just if no row has a surplus, and its signs agree on a vector of ±1.

use std::cmp::Ordering;

use matrix_kit::engine::verified::{ULP, UNDERFLOW};
use matrix_kit::{Integer, Rational};

use super::outcome::Null;
use super::part::Part;

/// How a diagonal entry compares with the sizes of the rest of its row.
fn surplus(part: &Part, i: usize) -> Ordering {
    let diagonal = part.diagonal(i);
    let (own, rest) = (diagonal.to_f64(), part.weight_beside(i));
    let doubt = (part.n() + 8) as f64 * ULP * rest + UNDERFLOW;
    if (own - rest).abs() > doubt && own.is_finite() {
        return own.total_cmp(&rest);
    }
    diagonal.cmp(&part.neighbours(i).map(|j| part.exact(i, j).abs()).sum::<Rational>())
}

/// The kernel, if the matrix is dominant.
pub(super) fn kernel<'a>(part: &Part<'a>) -> Option<Vec<Null<'a>>> {
    let surpluses: Vec<Ordering> = (0..part.n())
        .map(|i| Some(surplus(part, i)).filter(|sign| sign.is_ge()))
        .collect::<Option<_>>()?;
    let (mut signs, mut nulls) = (vec![0i8; part.n()], Vec::new());
    for start in (0..part.n()).filter(|&i| surpluses[i].is_eq()) {
        if signs[start] != 0 {
            continue;
        }
        // A search through the rows without a surplus. To meet any other row rules out a kernel.
        signs[start] = 1;
        let (mut members, mut next, mut is_singular) = (vec![start], 0, true);
        while let Some(&i) = members.get(next) {
            for j in part.neighbours(i) {
                let wanted = -signs[i] * part.exact(i, j).sign() as i8;
                if wanted != 0 && signs[j] == 0 && surpluses[j].is_eq() {
                    signs[j] = wanted;
                    members.push(j);
                }
                is_singular &= wanted == 0 || signs[j] == wanted;
            }
            next += 1;
        }
        if is_singular {
            members.sort_unstable();
            nulls.push(Null::Listed(
                members.iter().map(|&i| (part.indices[i], Integer::from(signs[i]))).collect(),
            ));
        }
    }
    Some(nulls)
}
