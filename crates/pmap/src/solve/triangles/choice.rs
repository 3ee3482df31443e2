//! Choices among a few values each that meet some conditions, by backtracking with backjumps.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use matrix_kit::{Control, Result};

/// A search with a budget ends once its failed conditions have read so many choices, beyond a few for each condition.
const BUDGET: usize = 3_000_000;

/// The solutions, one after the other.
pub(crate) struct Choices {
    /// For each condition, the variables that it reads.
    scopes: Vec<Vec<usize>>,
    /// The variables, in the order in which they are chosen.
    steps: Vec<Step>,
    /// For each variable, its place in that order.
    depths: Vec<usize>,
    chosen: Vec<usize>,
    /// The next step to take. It is past the last after a solution.
    depth: usize,
    has_solution: bool,
    spent: usize,
    budget: usize,
}

struct Step {
    variable: usize,
    /// The number of its values, and of those tried since the search last came down to it.
    count: usize,
    tried: usize,
    /// The conditions whose last variable it is.
    conditions: Vec<usize>,
    /// The earlier steps that had a part in the failures of those tried.
    culprits: BTreeSet<usize>,
}

impl Choices {
    /// For variables with so many values each. No scope may be empty.
    pub(crate) fn new(counts: Vec<usize>, scopes: Vec<Vec<usize>>, has_budget: bool) -> Self {
        let step = |variable: usize| {
            let (conditions, culprits) = (Vec::new(), BTreeSet::new());
            Step { variable, count: counts[variable], tried: 0, conditions, culprits }
        };
        let mut steps = Vec::from_iter(order(&counts, &scopes).into_iter().map(step));
        let mut depths = vec![0; counts.len()];
        steps.iter().enumerate().for_each(|(depth, step)| depths[step.variable] = depth);
        for (condition, scope) in scopes.iter().enumerate() {
            let last = scope.iter().map(|&variable| depths[variable]).max().unwrap_or(0);
            steps[last].conditions.push(condition);
        }
        let chosen = vec![0; counts.len()];
        let budget = if has_budget { BUDGET + 100 * scopes.len() } else { usize::MAX };
        Self { scopes, steps, depths, chosen, depth: 0, has_solution: false, spent: 0, budget }
    }

    /// The value of each variable, unless no solution is left or the budget is spent.
    pub(crate) fn next(
        &mut self,
        holds: impl Fn(usize, &[usize]) -> bool,
        control: &Control,
    ) -> Result<Option<&[usize]>> {
        if std::mem::take(&mut self.has_solution) && !self.jump_back((0..self.depth).collect()) {
            return Ok(None);
        }
        while self.depth < self.steps.len() {
            control.report("choosing the cycles", self.progress())?;
            let step = &mut self.steps[self.depth];
            if step.tried == step.count {
                let culprits = std::mem::take(&mut step.culprits);
                step.tried = 0;
                self.spent += culprits.len();
                if self.spent > self.budget || !self.jump_back(culprits) {
                    return Ok(None);
                }
                continue;
            }
            self.chosen[step.variable] = step.tried;
            step.tried += 1;
            self.spent += 1;
            let Some(&failed) = step.conditions.iter().find(|&&k| !holds(k, &self.chosen)) else {
                self.depth += 1;
                continue;
            };
            self.spent += self.scopes[failed].len();
            let depths = self.scopes[failed].iter().map(|&variable| self.depths[variable]);
            step.culprits.extend(depths.filter(|&depth| depth < self.depth));
        }
        self.has_solution = true;
        Ok(Some(&self.chosen))
    }

    /// The part of the tree that lies behind, or of the budget if that is more.
    fn progress(&self) -> f64 {
        let first_choice = self.steps.partition_point(|step| step.count < 2);
        let (mut behind, mut share) = (0.0, 1.0);
        for step in self.steps[first_choice..].iter().take(16) {
            share /= step.count as f64;
            behind += share * step.tried.saturating_sub(1) as f64;
        }
        behind.max(self.spent as f64 / self.budget as f64)
    }

    /// Returns to the last of these steps, if there is one. It inherits the others.
    fn jump_back(&mut self, mut culprits: BTreeSet<usize>) -> bool {
        let Some(target) = culprits.pop_last() else { return false };
        for step in &mut self.steps[target + 1..self.depth] {
            (step.tried, step.culprits) = (0, BTreeSet::new());
        }
        self.steps[target].culprits.extend(culprits);
        self.depth = target;
        true
    }
}

/// The variables with no choice, and then always those of the condition that lacks the fewest.
pub(crate) fn order(counts: &[usize], scopes: &[Vec<usize>]) -> Vec<usize> {
    let mut readers = vec![Vec::new(); counts.len()];
    for (condition, scope) in scopes.iter().enumerate() {
        scope.iter().for_each(|&variable| readers[variable].push(condition));
    }
    let mut lacking = Vec::from_iter(scopes.iter().map(Vec::len));
    let mut queue = BinaryHeap::from_iter(lacking.iter().copied().zip(0..).map(Reverse));
    let (mut order, mut is_placed) = (Vec::new(), vec![false; counts.len()]);
    let mut batch = Vec::from_iter((0..counts.len()).filter(|&variable| counts[variable] < 2));
    loop {
        for variable in batch.drain(..) {
            if !std::mem::replace(&mut is_placed[variable], true) {
                order.push(variable);
                for &condition in &readers[variable] {
                    lacking[condition] -= 1;
                    queue.push(Reverse((lacking[condition], condition)));
                }
            }
        }
        let Some(Reverse((lack, condition))) = queue.pop() else { break };
        if lack == lacking[condition] {
            batch.extend(&scopes[condition]);
        }
    }
    order.extend((0..counts.len()).filter(|&variable| !is_placed[variable]));
    order
}
