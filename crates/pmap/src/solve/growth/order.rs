//! The order in which the pairs are placed: always the one that is best checked by those before it.

use ndarray::Array2;

use crate::solve::cycles::Cycles;

/// A pair, and the indices that make a triangle with it whose other sides come earlier.
pub(super) struct Step {
    pub(super) ends: [usize; 2],
    pub(super) corners: Vec<usize>,
}

struct Placed<'a> {
    cycles: &'a Cycles<'a, f64>,
    noise: f64,
    /// For each index, those with which its pair is placed.
    partners: Vec<Vec<usize>>,
    /// For each pair, the second largest and the largest size of a triangle whose other sides are placed.
    evidence: Array2<[f64; 2]>,
}

/// All pairs. A product or a sum of cycles below `noise` counts as zero.
pub(super) fn steps(cycles: &Cycles<f64>, noise: f64) -> Vec<Step> {
    let n = cycles.diagonal().len();
    let evidence = Array2::from_elem((n, n), [0.0; 2]);
    let mut placed = Placed { cycles, noise, partners: vec![Vec::new(); n], evidence };
    let mut waiting = Vec::from_iter((0..n).flat_map(|k| (0..k).map(move |j| [j, k])));
    let mut steps = Vec::new();
    while let Some(place) =
        best(&waiting, |ends| Some(placed.evidence[ends]).filter(|sizes| sizes[1] > 0.0))
            .or_else(|| best(&waiting, |ends| placed.as_opening(ends)))
            .or_else(|| best(&waiting, |ends| Some(placed.strength(ends))))
    {
        steps.push(placed.add(waiting.swap_remove(place)));
    }
    steps
}

/// The place of the first pair with the highest merit, if any has one.
fn best<M: PartialOrd>(
    pairs: &[[usize; 2]],
    merit: impl Fn([usize; 2]) -> Option<M>,
) -> Option<usize> {
    let merits = pairs.iter().enumerate().filter_map(|(place, &ends)| Some((place, merit(ends)?)));
    merits.reduce(|best, next| if next.1 > best.1 { next } else { best }).map(|(place, _)| place)
}

impl Placed<'_> {
    fn strength(&self, [j, k]: [usize; 2]) -> f64 {
        self.cycles.pair(j, k).0.abs()
    }

    fn size(&self, triangle: [usize; 3]) -> f64 {
        Some(self.cycles.triangle(triangle).0.abs())
            .filter(|&size| size > self.noise)
            .unwrap_or(0.0)
    }

    /// A pair that brings in a new index is free, by a diagonal similarity. It is best if it joins the earlier
    /// ones, and opens many triangles.
    fn as_opening(&self, ends @ [j, k]: [usize; 2]) -> Option<(bool, f64)> {
        let [old, new] = if self.partners[k].is_empty() { [j, k] } else { [k, j] };
        (self.partners[new].is_empty() && self.strength(ends) > self.noise).then(|| {
            let opened: f64 = self.partners[old].iter().map(|&h| self.size([h, j, k]).sqrt()).sum();
            (!self.partners[old].is_empty(), self.strength(ends) + opened)
        })
    }

    fn add(&mut self, ends @ [j, k]: [usize; 2]) -> Step {
        let corners =
            self.partners[j].iter().copied().filter(|h| self.partners[k].contains(h)).collect();
        for (near, far) in [(j, k), (k, j)] {
            for &h in &self.partners[near] {
                let size = self.size([h, j, k]);
                let [second, largest] = &mut self.evidence[[h.min(far), h.max(far)]];
                *second = size.clamp(*second, *largest);
                *largest = size.max(*largest);
            }
            self.partners[near].push(far);
        }
        Step { ends, corners }
    }
}
