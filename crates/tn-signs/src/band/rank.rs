//! The rank of any sparse matrix, by an elimination that stays inside the runs of its rows.

use matrix_kit::engine::linalg::{ExactLine, Line, ResidueLine};
use matrix_kit::engine::num::primes;
use matrix_kit::{Control, Rational, Result};

use super::Band;

impl Band<'_> {
    pub(crate) fn rank(self, control: &Control) -> Result<usize> {
        let p = self.entries;
        let mut is_used = vec![false; p.n()];
        p.cols.iter().for_each(|&col| is_used[col as usize] = true);
        let rows = (0..p.n()).filter(|&i| !p.row(i).is_empty()).count();
        let most = rows.min(is_used.into_iter().filter(|&used| used).count());

        // A minor that is nonzero modulo a prime is nonzero. A row that has no residues may be left out.
        let prime = primes().next().expect("there is a prime");
        let residues = |entries: &[Rational]| ResidueLine::new(entries, prime);
        if self.eliminate(residues, ResidueLine::pivot_is_zero, ResidueLine::is_zero, control)?
            == most
        {
            return Ok(most);
        }
        let exact = |entries: &[Rational]| Some(ExactLine::new(entries));
        self.eliminate(exact, |line| line.sign().is_eq(), ExactLine::is_zero, control)
    }

    /// The number of pivots.
    fn eliminate<L: Line>(
        self,
        make: impl Fn(&[Rational]) -> Option<L>,
        pivot_is_zero: impl Fn(&L) -> bool,
        is_zero: impl Fn(&L) -> bool,
        control: &Control,
    ) -> Result<usize> {
        let p = self.entries;
        let mut starts =
            Vec::from_iter((0..p.n()).filter_map(|i| Some((p.successors(i).min()?, i))));
        starts.sort_unstable_by(|a, b| b.cmp(a));
        let (mut lines, mut rank) = (Vec::new(), 0);
        for col in 0..self.shape.1 {
            control.report("finding the rank", col as f64 / self.shape.1 as f64)?;
            while let Some((_, row)) = starts.pop_if(|(start, _)| *start == col) {
                let last = p.successors(row).max().unwrap_or(col);
                let bytes = (lines.len() + 1) * (last + 1 - col) * size_of::<Rational>();
                control.afford("the elimination", bytes as u128)?;
                let mut entries = vec![Rational::default(); last + 1 - col];
                p.arcs(row).for_each(|(j, entry)| entries[last - j] = p.exact(entry));
                lines.extend(make(&entries));
            }
            let top = lines.iter().position(|line| !pivot_is_zero(line)).map(|k| lines.remove(k));
            rank += usize::from(top.is_some());
            for line in &mut lines {
                match top.as_ref().filter(|_| !pivot_is_zero(line)) {
                    Some(top) => line.eliminate(top),
                    None => line.pop(),
                }
            }
            lines.retain(|line| !is_zero(line));
        }
        Ok(rank)
    }
}
