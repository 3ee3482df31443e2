//! Signs that solve linear equations, by a beam search.
//!
//! The variables are chosen in an order that ends one equation after the other. Only the likeliest partial sums go
//! on at each step: those that are small beside the terms which are still to come.

use std::collections::HashSet;

use matrix_kit::engine::num::Random;
use matrix_kit::{Control, Result};

use crate::solve::triangles::choice::order;
use crate::solve::triangles::factor::Turn;
use crate::solve::triangles::linear::{Circuit, Linear};

/// The beam is widened until it would take this much memory.
const MOST_BYTES: usize = 1 << 28;

/// The low bits of a turn that rounding may have changed.
const BLURRED_BITS: u32 = 34;

/// What is left of a turn without those. It is zero for one that closes its circuit.
fn rounded(turn: Turn) -> u64 {
    turn.wrapping_add(1 << (BLURRED_BITS - 1)) >> BLURRED_BITS
}

/// The part of a variable in a circuit.
struct Bend {
    circuit: usize,
    turn: Turn,
    is_last: bool,
    /// The weight of the circuit in a hash.
    hash: u64,
}

/// The part of a variable in an equation.
struct Term {
    equation: usize,
    weight: i64,
    /// The sum of the sizes of the terms that come later.
    reach: i64,
    /// What the square of the partial sum costs, before and after this term.
    costs: [f64; 2],
}

/// The choices so far.
#[derive(Clone)]
struct Partial {
    choices: Vec<bool>,
    sums: Vec<i64>,
    /// That of each circuit.
    turns: Vec<Turn>,
}

/// One more choice for a partial solution.
#[derive(Clone, Copy)]
struct Move {
    parent: usize,
    choice: bool,
    cost: f64,
    /// Of the sums, and of the turns.
    hash: [u64; 2],
}

/// All that the choice of one variable changes.
#[derive(Default)]
struct Step {
    variable: usize,
    terms: Vec<Term>,
    bends: Vec<Bend>,
    /// What the second choice does to the hash of the sums.
    hash: u64,
}

pub(crate) enum Outcome {
    /// Whether each variable takes its second choice.
    Solved(Vec<bool>),
    Unsolvable,
    /// Even the widest beam had to drop some sums.
    Undecided,
}

pub(crate) fn solve(linear: &Linear, control: &Control) -> Result<Outcome> {
    let (Linear { equations, circuits, .. }, variables) = (linear, linear.classes.len());
    if circuits.iter().any(|circuit| rounded(circuit.start) != 0 && circuit.terms.is_empty()) {
        return Ok(Outcome::Unsolvable);
    }
    let steps = steps(linear);
    let start = Partial {
        choices: vec![false; variables],
        sums: vec![0; equations.len()],
        turns: circuits.iter().map(|circuit| circuit.start).collect(),
    };
    let bytes = 2 * (256 + variables + 8 * (equations.len() + circuits.len()));
    let mut width = 16;
    while width * bytes <= MOST_BYTES {
        control.afford("the choices of the cycles", (width * bytes) as u128)?;
        let mut beam =
            vec![(start.clone(), Move { parent: 0, choice: false, cost: 0.0, hash: [0; 2] })];
        let mut is_complete = true;
        for (count, step) in steps.iter().enumerate() {
            control.report("choosing the cycles", count as f64 / steps.len() as f64)?;
            let mut moves = Vec::new();
            for (parent, (partial, last)) in beam.iter().enumerate() {
                moves.extend(
                    [false, true]
                        .into_iter()
                        .filter_map(|choice| step.weigh(partial, Move { parent, choice, ..*last })),
                );
            }
            moves.sort_by(|x, y| x.cost.total_cmp(&y.cost));
            let mut seen = HashSet::new();
            moves.retain(|next| seen.insert(next.hash));
            is_complete &= moves.len() <= width;
            moves.truncate(width);
            beam = moves
                .into_iter()
                .map(|next| (step.take(&beam[next.parent].0, next.choice), next))
                .collect();
        }
        if let Some((solution, _)) = beam.into_iter().next() {
            return Ok(Outcome::Solved(solution.choices));
        } else if is_complete {
            return Ok(Outcome::Unsolvable);
        }
        width *= 4;
    }
    Ok(Outcome::Undecided)
}

fn steps(linear: &Linear) -> Vec<Step> {
    let (Linear { equations, circuits, .. }, variables) = (linear, linear.classes.len());
    let scopes =
        Vec::from_iter(equations.iter().map(|terms| terms.iter().map(|&(k, _)| k).collect()));
    let mut steps = Vec::from_iter(
        order(&vec![2; variables], &scopes)
            .into_iter()
            .map(|variable| Step { variable, ..Step::default() }),
    );
    let mut depths = vec![0; variables];
    steps.iter().enumerate().for_each(|(depth, step)| depths[step.variable] = depth);

    let mut random = Random::new(0);
    for (equation, terms) in equations.iter().enumerate() {
        let mut terms = Vec::from_iter(terms.iter().map(|&(k, weight)| (depths[k], weight)));
        terms.sort_unstable();
        // The later terms cancel a sum about as often as a normal variable with their variance does.
        let cost = |variance: f64| if variance == 0.0 { 0.0 } else { variance.recip() };
        let (mut reach, mut variance, hash) = (0, 0.0, random.bits());
        for (depth, weight) in terms.into_iter().rev() {
            let before = variance + (weight as f64).powi(2);
            let step = &mut steps[depth];
            step.terms.push(Term {
                equation,
                weight,
                reach,
                costs: [cost(before), cost(variance)],
            });
            step.hash = step.hash.wrapping_add(hash.wrapping_mul(weight as u64));
            (reach, variance) = (reach + weight.abs(), before);
        }
    }
    for (circuit, Circuit { terms, .. }) in circuits.iter().enumerate() {
        let (last, hash) = (terms.iter().map(|&(k, _)| depths[k]).max(), random.bits() | 1);
        for &(k, turn) in terms {
            let is_last = Some(depths[k]) == last;
            steps[depths[k]].bends.push(Bend { circuit, turn, is_last, hash });
        }
    }
    steps
}

impl Step {
    /// Adds this step to the cost and the hash of a move, unless the later terms could not make up for it.
    fn weigh(&self, partial: &Partial, mut next: Move) -> Option<Move> {
        for term in &self.terms {
            let before = partial.sums[term.equation];
            let after = before + term.signed(next.choice);
            if after.abs() > term.reach {
                return None;
            }
            next.cost +=
                (after as f64).powi(2) * term.costs[1] - (before as f64).powi(2) * term.costs[0];
        }
        if next.choice {
            next.hash[0] = next.hash[0].wrapping_add(self.hash);
        }
        for bend in &self.bends {
            let before = partial.turns[bend.circuit];
            let after = rounded(bend.added_to(before, next.choice));
            if bend.is_last && after != 0 {
                return None;
            }
            let change = after.wrapping_sub(rounded(before));
            next.hash[1] = next.hash[1].wrapping_add(bend.hash.wrapping_mul(change));
        }
        Some(next)
    }

    fn take(&self, partial: &Partial, choice: bool) -> Partial {
        let mut partial = partial.clone();
        partial.choices[self.variable] = choice;
        self.terms.iter().for_each(|term| partial.sums[term.equation] += term.signed(choice));
        for bend in &self.bends {
            partial.turns[bend.circuit] = bend.added_to(partial.turns[bend.circuit], choice);
        }
        partial
    }
}

impl Bend {
    fn added_to(&self, turn: Turn, choice: bool) -> Turn {
        if choice { turn.wrapping_add(self.turn) } else { turn }
    }
}

impl Term {
    fn signed(&self, choice: bool) -> i64 {
        if choice { self.weight } else { -self.weight }
    }
}
