//! From a breakdown to a vector that a person can use: few rows, and small integers.

use matrix_kit::engine::linalg::clear_denominators;
use matrix_kit::{Control, Integer, Rational, Result};
use num_traits::{One, Zero};

use super::ladder::decide;
use super::outcome::{Outcome, Refutation};
use super::part::{Part, Scaled, Vector};
use super::shift::Shift;

/// Up to this many variables, a witness is cut down until none can go.
const MINIMAL_ORDER: usize = 300;

/// So few rows are cut down one by one from the start.
const FEW_ROWS: usize = 12;

/// A spareness below this is negative beyond its rounding.
const NEEDED: f64 = -1e-3;

impl Refutation<'_> {
    /// The indices of a principal minor that is negative.
    pub fn negative_minor(&self, control: &Control) -> Result<Vec<usize>> {
        let mut indices = self.minimal(control)?.part.indices;
        indices.sort_unstable();
        Ok(indices)
    }

    /// A vector and its negative value. Each variable has so many `parts`, which are neighbours.
    pub fn witness(&self, parts: usize, control: &Control) -> Result<(Vector, Rational)> {
        if let Some(thinner) = self.on_heavy_rows(control)? {
            return thinner.witness(parts, control);
        }
        let is_small = self.part.n() <= parts * MINIMAL_ORDER;
        let cut = is_small.then(|| self.minimal(control)).transpose()?;
        let own = cut.as_ref().unwrap_or(self);
        let paired = (is_small && parts > 1)
            .then(|| own.minimal_in_variables(parts, control))
            .transpose()?;
        paired.flatten().as_ref().unwrap_or(own).vector(control)
    }

    /// The same on at most half of many dense rows, if those on which its direction is largest will do.
    fn on_heavy_rows(&self, control: &Control) -> Result<Option<Self>> {
        let is_worth_it = self.part.pattern.is_none() && self.part.n() > FEW_ROWS;
        let Some(precision) = self.precision.filter(|_| is_worth_it) else { return Ok(None) };
        let breaks_down =
            |part: &Part| precision.factor(&Scaled::new(part), Shift::Up, &control.silent());
        let Some(breakdown) = breaks_down(&self.part)? else { return Ok(None) };
        let Some(direction) = breakdown.direction()? else { return Ok(None) };
        let mut rows = Vec::from_iter(breakdown.rows().into_iter().zip(direction));
        rows.sort_by_cached_key(|(_, x)| std::cmp::Reverse(x.abs()));
        let counts = (2..).map(|power| 1 << power).take_while(|&count| 2 * count <= rows.len());
        for count in counts {
            let heavy =
                self.part.select(&Vec::from_iter(rows[..count].iter().map(|&(row, _)| row)));
            if let Some(breakdown) = breaks_down(&heavy)? {
                return Ok(Some(Self::by_breakdown(heavy.select(&breakdown.rows()), precision)));
            }
        }
        Ok(None)
    }

    /// The same on rows of which none can be left out.
    fn minimal(&self, control: &Control) -> Result<Self> {
        let mut current = Self {
            part: self.part.on(self.part.indices.clone()),
            precision: self.precision,
            direction: self.direction.clone(),
        };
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
        if let Some(direction) = &self.direction {
            let found = round(&self.part, direction, &Scaled::new(&self.part).halves, control)?;
            return Ok(found.expect("the last rounding is the direction itself"));
        }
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
    let (least, most) =
        (halves.iter().copied().min().unwrap_or(0), halves.iter().copied().max().unwrap_or(0));
    let differ_widely = most - least > 8;
    let mut found = Vec::new();
    if !differ_widely || part.n() <= MINIMAL_ORDER {
        let unscaled = direction.iter().zip(halves).map(|(x, half)| x.times_power_of_two(-half));
        found.extend(shortest(part, &Vec::from_iter(unscaled), &vec![0; part.n()], control)?);
    }
    // A scale for each row saves digits of the direction, but is itself long.
    if differ_widely {
        let shifts = Vec::from_iter(halves.iter().map(|half| (most - half) as usize));
        found.extend(shortest(part, direction, &shifts, control)?);
    }
    Ok(found.into_iter().min_by_key(|(x, _)| x.iter().map(|(_, x)| x.bits()).sum::<usize>()))
}

/// Rounds a direction ever more finely until its value is negative. Each entry is then multiplied by
/// 2 to the power of its shift.
fn shortest(
    part: &Part,
    direction: &[Rational],
    shifts: &[usize],
    control: &Control,
) -> Result<Option<(Vector, Rational)>> {
    let (exact, _) = clear_denominators(direction);
    let largest = exact.iter().map(Integer::abs).max().unwrap_or_default();
    let sign = |x: &Integer| Integer::from(x.sign() as i8);
    let is_small = part.n() <= MINIMAL_ORDER;

    let mut size = Integer::from(if is_small { 1 } else { 1 << 20 });
    loop {
        let is_last = size >= largest;
        let nearest = |x: &Integer| match is_last {
            true => x.clone(),
            false => ((&(x * &size) << 1) + &largest * sign(x)) / (&largest << 1),
        };
        let rounded = Vec::from_iter(exact.iter().map(nearest));
        // Where no row is spare, a zero cannot do, however small the entry is that it stands for.
        let nonzero = |(x, exact): (&Integer, _)| if x.is_zero() { sign(exact) } else { x.clone() };
        let on_all_rows = Vec::from_iter(rounded.iter().zip(&exact).map(nonzero));
        let on_all_rows = (is_small && on_all_rows != rounded).then_some(on_all_rows);

        for candidate in std::iter::once(rounded).chain(on_all_rows) {
            let x = Vec::from_iter(candidate.iter().zip(shifts).map(|(x, &shift)| x << shift));
            let value = part.value_at(&x, control)?;
            if value.sign().is_lt() {
                let common = x.iter().fold(Integer::zero(), |common, x| common.gcd(x));
                return Ok(Some((part.vector(&x), value / Rational::from(common).pow(2))));
            }
        }
        if is_last {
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
