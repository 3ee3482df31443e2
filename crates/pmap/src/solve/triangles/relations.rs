//! Equations between products of powers, solved by elimination on their whole exponents.

use std::collections::BTreeMap;

use matrix_kit::{Control, Result};
use num_traits::One;
use principal_minors::engine::scalar::Scalar;

/// An elimination whose exponents pass this is given up.
const MOST_POWER: i64 = 1 << 10;

/// Numbers by their places, each with an exponent that is not zero.
pub(crate) type Powers = Vec<(usize, i64)>;

/// The same while they change.
type Row = BTreeMap<usize, i64>;

/// Products that equal 1. The places of the faces come first, and those of the edges follow.
pub(crate) struct Relations {
    /// Those with no edge. The values of the faces fit together just if these hold.
    pub(crate) among_faces: Vec<Powers>,
    /// For each edge, the one in which it comes last, unless it is free.
    of_edges: Vec<Option<Powers>>,
}

impl Relations {
    /// For faces whose values are each the product of two sides over the third.
    pub(crate) fn of(
        faces: impl ExactSizeIterator<Item = [usize; 3]>,
        edges: usize,
        control: &Control,
    ) -> Result<Option<Self>> {
        let (count, mut among_faces) = (faces.len(), Vec::new());
        let mut of_edges: Vec<Option<Powers>> = vec![None; edges];
        for (face, [first, second, third]) in faces.enumerate() {
            control.report("relating the triangles", face as f64 / count as f64)?;
            let mut row = BTreeMap::from([(face, -1), (count + third, -1)]);
            row.extend([(count + first, 1), (count + second, 1)]);
            // Euclid's algorithm, on the exponents of the last edge.
            while let Some((&last, &power)) = row.last_key_value() {
                let Some(edge) = last.checked_sub(count) else {
                    among_faces.push(row.into_iter().collect());
                    break;
                };
                let Some(pivot_row) = &mut of_edges[edge] else {
                    of_edges[edge] = Some(row.into_iter().collect());
                    break;
                };
                let quotient = power / pivot_row[pivot_row.len() - 1].1;
                if subtract(&mut row, quotient, pivot_row.iter().copied()).is_none() {
                    return Ok(None);
                }
                if row.contains_key(&last) {
                    row = std::mem::replace(pivot_row, row.into_iter().collect())
                        .into_iter()
                        .collect();
                }
            }
        }
        Ok(Some(Self { among_faces, of_edges }))
    }

    /// The edges for faces with these values, unless one needs a root that is not at hand. None does
    /// if each cycle is made of triangles. An edge that stays free is 1.
    pub(crate) fn solve<F: Scalar>(&self, mut values: Vec<F>) -> Option<Vec<F>> {
        // The edges so far can be multiplied by these powers of any number, and keep their relations.
        let (faces, mut freedoms) = (values.len(), Vec::new());
        for (edge, relation) in self.of_edges.iter().enumerate() {
            values.push(F::one());
            freedoms.push(BTreeMap::from([(faces + edge, 1)]));
            let Some(relation) = relation else { continue };
            let (freedom, slope) = take_freedom(&mut freedoms, relation)?;
            let [above, below] = fraction(relation, |place| &values[place]);
            let raised = if slope > 0 { below / above } else { above / below };
            let factor = raised.root_of_degree(slope.unsigned_abs())?;
            for (place, power) in freedom {
                let [above, below] = fraction(&[(place, power)], |_| &factor);
                values[place] = values[place].clone() * above / below;
            }
        }
        Some(values.split_off(faces))
    }
}

/// Takes a multiple of some exponents from a row, unless one grows too large.
fn subtract(row: &mut Row, times: i64, other: impl Iterator<Item = (usize, i64)>) -> Option<()> {
    for (place, power) in other {
        let left = row.remove(&place).unwrap_or(0) - times * power;
        (left.abs() <= MOST_POWER).then_some(())?;
        row.extend((left != 0).then_some((place, left)));
    }
    Some(())
}

/// Combines the freedoms until just one changes a relation, and takes that out, with the exponent of the change.
fn take_freedom(freedoms: &mut Vec<Row>, relation: &Powers) -> Option<(Row, i64)> {
    let slope = |freedom: &Row| -> i64 {
        relation.iter().filter_map(|(place, power)| Some(power * freedom.get(place)?)).sum()
    };
    loop {
        let changing = (0..freedoms.len()).rev().filter(|&k| slope(&freedoms[k]) != 0);
        let least = freedoms.remove(changing.min_by_key(|&k| slope(&freedoms[k]).abs())?);
        let (step, mut is_alone) = (slope(&least), true);
        for other in freedoms.iter_mut() {
            let own = slope(other);
            subtract(other, own / step, least.iter().map(|(&place, &power)| (place, power)))?;
            is_alone &= own % step == 0;
        }
        if is_alone {
            return Some((least, step));
        }
        freedoms.push(least);
    }
}

/// Makes a product of doubles that is nearly 1 equal to that, to first order, by the least changes of its factors.
pub(crate) fn spread_miss<F: Scalar>(powers: &Powers, values: &mut [F]) {
    let [above, below] = fraction(powers, |place| &values[place]);
    let miss = above / below - F::one();
    let squares: i64 = powers.iter().map(|(_, power)| power * power).sum();
    for &(place, power) in powers {
        let factor = F::one() - miss.clone().scaled(power as f64 / squares as f64);
        values[place] = values[place].clone() * factor;
    }
}

/// The numerator and the denominator of a product.
pub(crate) fn fraction<'a, F: Clone + One + 'a>(
    powers: &[(usize, i64)],
    value: impl Fn(usize) -> &'a F,
) -> [F; 2] {
    [1, -1].map(|sign| {
        let factors =
            powers.iter().flat_map(|&(place, power)| (0..sign * power).map(move |_| place));
        factors.fold(F::one(), |product, place| product * value(place).clone())
    })
}
