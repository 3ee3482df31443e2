//! From a breakdown to a vector that a person can use: few rows, and small integers.

use matrix_kit::engine::linalg::clear_denominators;
use matrix_kit::{Control, Integer, Rational, Result};
use num_traits::{One, Zero};

use super::ladder::{Precision, Shift};
use super::part::Scaled;
use super::{Outcome, Part, Vector, decide};

/// Up to this many variables, a witness is cut down until none can go.
const MINIMAL_ORDER: usize = 300;

/// A spareness below this is negative beyond its rounding.
const NEEDED: f64 = -1e-3;

/// Rows that have a negative eigenvalue.
pub struct Refutation<'a> {
    part: Part<'a>,
    /// The precision that showed it. There is none for a diagonal entry that is negative, or is zero
    /// beside an entry that is not.
    precision: Option<Precision>,
}

impl<'a> Refutation<'a> {
    pub(super) fn by_entries(part: Part<'a>) -> Self {
        Self { part, precision: None }
    }

    pub(super) fn by_breakdown(part: Part<'a>, precision: Precision) -> Self {
        Self { part, precision: Some(precision) }
    }

    /// The indices of a principal minor that is negative.
    pub fn negative_minor(&self, control: &Control) -> Result<Vec<usize>> {
        let mut indices = self.minimal(control)?.part.indices;
        indices.sort_unstable();
        Ok(indices)
    }

    /// A vector and its negative value. Each variable has so many `parts`, which are neighbours.
    pub fn witness(&self, parts: usize, control: &Control) -> Result<(Vector, Rational)> {
        let is_small = self.part.n() <= parts * MINIMAL_ORDER;
        let cut = is_small.then(|| self.minimal(control)).transpose()?;
        let own = cut.as_ref().unwrap_or(self);
        let paired = (is_small && parts > 1)
            .then(|| own.minimal_in_variables(parts, control))
            .transpose()?;
        paired.flatten().as_ref().unwrap_or(own).vector(control)
    }

    /// The same on rows of which none can be left out.
    fn minimal(&self, control: &Control) -> Result<Self> {
        let mut current =
            Self { part: self.part.on(self.part.indices.clone()), precision: self.precision };
        'cutting: while current.precision.is_some() {
            for spare in current.spare_rows(control)? {
                let rest = Vec::from_iter((0..current.part.n()).filter(|&row| row != spare));
                if let Outcome::Refuted(smaller) =
                    decide(&current.part.select(&rest), &control.silent())?
                {
                    current = smaller;
                    continue 'cutting;
                }
            }
            break;
        }
        Ok(current)
    }

    /// The rows that may be spare, the likeliest first. Without any other row, even a lowered matrix is
    /// positive definite.
    fn spare_rows(&self, control: &Control) -> Result<Vec<usize>> {
        let (scaled, n) = (Scaled::new(&self.part), self.part.n());
        for precision in
            std::iter::successors(self.precision, |precision| Some(precision.next())).take(3)
        {
            let lowered = precision.factor(&scaled, Shift::Down, &control.silent())?;
            if let Some(spareness) =
                lowered.filter(|found| found.rows().len() == n).and_then(|found| found.spareness())
            {
                let mut rows = Vec::from_iter(
                    (0..n - 1).filter(|&row| spareness[row].is_nan() || spareness[row] >= NEEDED),
                );
                rows.sort_by(|&i, &j| spareness[j].total_cmp(&spareness[i]));
                return Ok(rows);
            }
        }
        Ok((0..n).rev().collect())
    }

    /// The same on fewer variables, if all parts of the others can stand in for one.
    fn minimal_in_variables(&self, parts: usize, control: &Control) -> Result<Option<Self>> {
        let mut variables = Vec::from_iter(self.part.indices.iter().map(|index| index / parts));
        variables.sort_unstable();
        variables.dedup();
        let mut best = None;
        for spare in variables.clone() {
            let rest =
                Vec::from_iter(variables.iter().copied().filter(|&variable| variable != spare));
            let indices =
                rest.iter().flat_map(|variable| variable * parts..(variable + 1) * parts).collect();
            if let Outcome::Refuted(smaller) = decide(&self.part.on(indices), &control.silent())? {
                (variables, best) = (rest, Some(smaller));
            }
        }
        Ok(best)
    }

    fn vector(&self, control: &Control) -> Result<(Vector, Rational)> {
        let Some(mut precision) = self.precision else { return self.vector_of_entries(control) };
        let scaled = Scaled::new(&self.part);
        loop {
            if let Some(breakdown) = precision.factor(&scaled, Shift::Up, control)?
                && let Some(direction) = breakdown.direction()?
            {
                let rows = breakdown.rows();
                let halves = Vec::from_iter(rows.iter().map(|&row| scaled.halves[row]));
                if let Some(found) = round(&self.part.select(&rows), &direction, &halves, control)?
                {
                    return Ok(found);
                }
            }
            precision = precision.next();
        }
    }

    /// With 0, b and c in a block, the vector (t, 1) has the value `2 b t + c`.
    fn vector_of_entries(&self, control: &Control) -> Result<(Vector, Rational)> {
        let mut x = vec![Integer::one(); self.part.n()];
        if x.len() == 2 {
            let (beside, corner) = (self.part.exact(0, 1), self.part.diagonal(1));
            x[0] = -((corner / beside.abs()).to_fixed(-1) + Integer::one())
                * Integer::from(beside.sign() as i8);
        }
        Ok((self.part.vector(&x), self.part.value_at(&x, control)?))
    }
}

/// The direction with as few bits as leave its value negative, if any do.
fn round(
    part: &Part,
    direction: &[Rational],
    halves: &[i64],
    control: &Control,
) -> Result<Option<(Vector, Rational)>> {
    // A row gets its own scale only where the rows differ widely, since that makes the integers long.
    let (least, most) =
        (halves.iter().copied().min().unwrap_or(0), halves.iter().copied().max().unwrap_or(0));
    let keeps_scales = most - least > 8;
    let unscaled = |(x, half): (&Rational, &i64)| {
        if keeps_scales { x.clone() } else { x.times_power_of_two(-half) }
    };
    let (exact, _) =
        clear_denominators(&Vec::from_iter(direction.iter().zip(halves).map(unscaled)));
    let largest = exact.iter().map(Integer::abs).max().unwrap_or_default();

    let mut size = Integer::from(if part.n() > MINIMAL_ORDER { 1 << 20 } else { 1 });
    loop {
        let is_last = size >= largest;
        let nearest = |(x, half): (&Integer, &i64)| {
            let rounded = (&(x * &size) << 1) + &largest * Integer::from(x.sign() as i8);
            let rounded = if is_last { x.clone() } else { rounded / (&largest << 1) };
            if keeps_scales { &rounded << (most - half) as usize } else { rounded }
        };
        let x = Vec::from_iter(exact.iter().zip(halves).map(nearest));
        let value = part.value_at(&x, control)?;
        if value.sign().is_lt() {
            let common = Rational::from(x.iter().fold(Integer::zero(), |common, x| common.gcd(x)));
            return Ok(Some((part.vector(&x), value / common.pow(2))));
        } else if is_last {
            return Ok(None);
        }
        // 1, 2, 3, 4, 5, 10, 100, 10^4, and so on.
        size = match size.to_i64() {
            Some(small @ ..5) => (small + 1).into(),
            Some(5) => 10.into(),
            _ => size.pow(2),
        };
    }
}
