//! The choices of the faces, as ties leave fewer and fewer of them.

use std::collections::BTreeSet;

use matrix_kit::{Control, Result};

use super::choice::Choices;
use super::complex::{Complex, Condition};
use super::factor::{Arithmetic, Factor};
use super::linear::Linear;
use super::middle;
use super::product::Product;
use super::ties::Ties;

/// The conditions are solved one by one, first those with up to so many classes, and then the next.
const REACHES: [usize; 7] = [4, 8, 12, 16, 22, 28, 34];

/// Fractions and surds multiply slowly, and their linear equations do better beyond this.
const ALGEBRAIC_REACH: usize = 8;

/// A condition with so many solutions, beside their opposites, is not asked for ties.
const MOST_SOLUTIONS: usize = 64;

#[derive(Clone)]
pub(crate) struct Narrowing<'a, F> {
    pub(crate) complex: &'a Complex<F>,
    pub(crate) control: &'a Control,
    pub(crate) ties: Ties,
    /// The conditions that the ties do not meet by themselves.
    pub(crate) open: Vec<Open<'a>>,
}

#[derive(Clone)]
pub(crate) struct Open<'a> {
    pub(crate) condition: &'a Condition,
    /// The number of its classes when it was last solved.
    solved_with: usize,
}

/// What some work on the conditions came to.
#[derive(PartialEq)]
enum Gain {
    NewTies,
    Nothing,
    Contradiction,
}

impl<'a, F: Factor> Narrowing<'a, F> {
    /// With ties that every solution has, unless there is none.
    pub(crate) fn forced(complex: &'a Complex<F>, control: &'a Control) -> Result<Option<Self>> {
        let open =
            complex.conditions.iter().map(|condition| Open { condition, solved_with: usize::MAX });
        let ties = Ties::new(complex.faces.len());
        let mut narrowing = Self { complex, control, ties, open: open.collect() };
        Ok(narrowing.deduce()?.then_some(narrowing))
    }

    /// Offers `visit` each solution, as the place of each face's value, until it returns something.
    /// Only with algebraic numbers does that go on to the last.
    pub(crate) fn search<T>(
        &self,
        mut visit: impl FnMut(&[usize]) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let faces = &self.complex.faces;
        let count = |face: usize| {
            if self.ties.of(face).class == face { faces[face].values.len() } else { 1 }
        };
        let scopes = self.open.iter().map(|open| self.classes(open.condition)).collect();
        let mut choices =
            Choices::new((0..faces.len()).map(count).collect(), scopes, !Self::is_algebraic());
        let holds = |k: usize, chosen: &[usize]| {
            self.complex
                .meets(self.open[k].condition, &|face| self.place(face, |class| chosen[class] == 1))
        };
        while let Some(chosen) = choices.next(holds, self.control)? {
            let places = (0..faces.len()).map(|face| self.place(face, |class| chosen[class] == 1));
            if let found @ Some(_) = visit(&Vec::from_iter(places))? {
                return Ok(found);
            }
        }
        Ok(None)
    }

    pub(crate) fn is_algebraic() -> bool {
        F::ARITHMETIC == Arithmetic::Algebraic
    }

    /// That of a face's value, from whether each class takes its second choice. A face with one value is never tied.
    fn place(&self, face: usize, choice: impl Fn(usize) -> bool) -> usize {
        let tie = self.ties.of(face);
        usize::from(choice(tie.class) != tie.is_flipped)
    }

    /// Those that a condition reads, and that have a choice.
    fn classes(&self, condition: &Condition) -> Vec<usize> {
        let faces = self
            .complex
            .scope(condition)
            .into_iter()
            .filter(|&face| self.complex.faces[face].values.len() > 1);
        BTreeSet::from_iter(faces.map(|face| self.ties.of(face).class)).into_iter().collect()
    }

    /// The open relations, with their places among the open conditions.
    pub(crate) fn products(&self) -> impl Iterator<Item = (usize, Product<F>)> {
        self.open.iter().enumerate().filter_map(|(place, open)| match open.condition {
            Condition::Closes(powers) => {
                Some((place, Product::new(powers, self.complex, &self.ties)))
            }
            _ => None,
        })
    }

    /// Adds the ties that follow from the others, the cheap ones first. Returns whether there may be a solution.
    pub(crate) fn deduce(&mut self) -> Result<bool> {
        loop {
            let mut gain = Gain::Nothing;
            for reach in REACHES {
                if gain == Gain::Nothing && (reach <= ALGEBRAIC_REACH || !Self::is_algebraic()) {
                    gain = self.solve_each(reach)?;
                }
            }
            if gain == Gain::Nothing && Self::is_algebraic() {
                gain = self.solve_linear()?;
            }
            if gain != Gain::NewTies {
                return Ok(gain == Gain::Nothing);
            }
        }
    }

    /// Solves the conditions with at most so many classes, and closes those that no choice can fail any more.
    fn solve_each(&mut self, reach: usize) -> Result<Gain> {
        let (mut gain, waiting) = (Gain::Nothing, std::mem::take(&mut self.open));
        let total = waiting.len();
        for (done, mut open) in waiting.into_iter().enumerate() {
            self.control.report("comparing the cycles", done as f64 / total as f64)?;
            let count = self.classes(open.condition).len();
            if count <= reach && count < open.solved_with {
                let (classes, solutions) = self.solutions(open.condition)?;
                if solutions.is_empty() {
                    return Ok(Gain::Contradiction);
                } else if solutions.len() < MOST_SOLUTIONS {
                    if self.ties.join_as_in(&classes, &solutions) {
                        gain = Gain::NewTies;
                    }
                    let left =
                        BTreeSet::from_iter(classes.iter().map(|&face| self.ties.of(face).class));
                    if solutions.len() == 1 << left.len().saturating_sub(1) {
                        continue;
                    }
                }
                open.solved_with = count;
            }
            self.open.push(open);
        }
        Ok(gain)
    }

    /// The classes that matter to a condition, and their choices that meet it, without the opposite ones.
    fn solutions(&self, condition: &Condition) -> Result<(Vec<usize>, Vec<Vec<bool>>)> {
        if let Condition::Closes(powers) = condition {
            let product = Product::new(powers, self.complex, &self.ties);
            let solutions = middle::solutions(&product, MOST_SOLUTIONS, self.control)?;
            return Ok((product.classes, solutions));
        }
        let classes = self.classes(condition);
        let choices = (0..1 << (classes.len() - 1))
            .map(|bits| Vec::from_iter((0..classes.len()).map(|k| bits >> k & 1 == 1)));
        let solutions = Vec::from_iter(choices.filter(|choice| {
            let of_class = |class: usize| classes.binary_search(&class).is_ok_and(|k| choice[k]);
            self.complex.meets(condition, &|face| self.place(face, of_class))
        }));
        Ok((classes, solutions))
    }

    /// Solves all relations together, as if a choice could be any number.
    fn solve_linear(&mut self) -> Result<Gain> {
        let Some(labelled) = self.linear()?.kernel(self.control)? else {
            return Ok(Gain::Contradiction);
        };
        Ok(if self.ties.join_alike(labelled) { Gain::NewTies } else { Gain::Nothing })
    }

    pub(crate) fn linear(&self) -> Result<Linear> {
        Linear::of(self.products().map(|(_, product)| product), self.control)
    }
}
