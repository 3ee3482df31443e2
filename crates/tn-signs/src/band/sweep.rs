//! The Cauchon algorithm on a staircase. Each row is a line, which is made when the sweep reaches its
//! run, and dropped at the end of that.

use std::cmp::Ordering;

use matrix_kit::engine::linalg::{BallLine, DoubleLine, ExactLine, Line};
use matrix_kit::{Control, Rational, Result};
use tn_core::Proof;

use super::diagram::Diagram;
use super::staircase::Staircase;
use crate::balls::doubled;

/// The precision that follows that of doubles.
const SECOND_PRECISION: u32 = 126;

/// The signs, up to the first fault.
///
/// Some bands lose bits in every row while their exact numbers stay small, and others do the opposite.
/// So both take turns, with twice the bits each time. A turn ends as soon as its bits do not suffice.
pub(super) fn prove_signs(stairs: &Staircase, control: &Control) -> Result<(Diagram, Proof)> {
    if let Some(diagram) = in_doubles(stairs, control)? {
        return Ok((diagram, Proof::CauchonBalls));
    }
    let exact = |numbers: &[usize]| -> Vec<Rational> {
        numbers.iter().map(|&k| stairs.p.exact(k)).collect()
    };
    let mut bits = SECOND_PRECISION;
    loop {
        let sign = |line: &ExactLine| (line.bits() <= bits as usize).then(|| line.sign());
        if let Some(diagram) =
            sweep(stairs, |numbers| ExactLine::new(&exact(numbers)), sign, control)?
        {
            return Ok((diagram, Proof::CauchonExact));
        }
        let enclose = |numbers: &[usize]| BallLine::new(&exact(numbers), bits);
        if let Some(diagram) = sweep(stairs, enclose, |line| line.pivot().sign(), control)? {
            return Ok((diagram, Proof::CauchonBalls));
        }
        bits = doubled(bits)?;
    }
}

pub(super) fn in_doubles(stairs: &Staircase, control: &Control) -> Result<Option<Diagram>> {
    let enclose = |numbers: &[usize]| DoubleLine::new(numbers.iter().map(|&k| stairs.p.weights[k]));
    sweep(stairs, enclose, DoubleLine::sign, control)
}

/// It gives `None` at the first sign that is not known.
fn sweep<L: Line>(
    stairs: &Staircase,
    make: impl Fn(&[usize]) -> L,
    sign: impl Fn(&L) -> Option<Ordering>,
    control: &Control,
) -> Result<Option<Diagram>> {
    /// The nanoseconds between two reports.
    const PATIENCE: usize = 100_000;
    let mut diagram = Diagram::new(stairs.rows.len());
    // The lines under way are those of the rows from `first` on.
    let (mut lines, mut first, mut numbers, mut spent) = (Vec::new(), 0, Vec::new(), 0);
    for col in 0..stairs.cols.len() {
        let starting =
            stairs.rows[first + lines.len()..].iter().take_while(|row| row.places.start == col);
        for row in starting {
            stairs.line(row, &mut numbers);
            lines.push(make(&numbers));
        }
        diagram.start_column();
        for (row, line) in (first..).zip(&lines) {
            let Some(sign) = sign(line) else { return Ok(None) };
            if !diagram.record(row, sign, first) {
                return Ok(Some(diagram));
            }
        }

        // From the last line back, so that each is still old when it serves as a neighbour.
        let mut live = diagram.live(col).iter().rev().map(|&row| row as usize - first).peekable();
        for k in (0..lines.len()).rev() {
            let (before, own) = lines.split_at_mut(k);
            match live.next_if_eq(&k).and_then(|_| live.peek()) {
                Some(&neighbour) => own[0].eliminate(&before[neighbour]),
                None => own[0].pop(),
            }
            spent += own[0].cost();
            if spent > PATIENCE {
                control.report("reducing a band", col as f64 / stairs.cols.len() as f64)?;
                spent = 0;
            }
        }
        let ended = stairs.rows[first..].iter().take_while(|row| row.places.end == col + 1).count();
        lines.drain(..ended);
        first += ended;
    }
    Ok(Some(diagram))
}
