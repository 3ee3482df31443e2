//! The closed surfaces among the triangles, modulo 2. Each tests the signs of its triangles once all are read.

use matrix_kit::engine::num::Random;

/// No smaller surface is sought than one with so many unread triangles.
const SMALL: u32 = 3;

/// The eliminations in the search for a smaller one, and the words that they may touch in all.
const MOST_TRIALS: usize = 40;
const MOST_WORK: usize = 1 << 22;

/// A set of small numbers.
#[derive(Clone)]
struct Bits(Vec<u64>);

impl Bits {
    fn of(members: impl IntoIterator<Item = usize>, bound: usize) -> Self {
        let mut words = vec![0; bound.div_ceil(64)];
        members.into_iter().for_each(|k| words[k / 64] |= 1 << (k % 64));
        Self(words)
    }

    fn len(&self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    fn contains(&self, k: usize) -> bool {
        self.0[k / 64] >> (k % 64) & 1 == 1
    }

    fn members(&self) -> impl Iterator<Item = usize> {
        (0..64 * self.0.len()).filter(|&k| self.contains(k))
    }

    fn last(&self) -> Option<usize> {
        let place = self.0.iter().rposition(|&word| word != 0)?;
        Some(64 * place + self.0[place].ilog2() as usize)
    }

    fn toggle(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(x, y)| *x ^= y);
    }
}

/// The unread triangles of some surfaces, of which every other is a sum.
pub(super) struct Surfaces(Vec<Bits>);

impl Surfaces {
    /// For each triangle its sides, unless it is to be left out.
    pub(super) fn among(faces: &[Option<[usize; 3]>], edges: usize) -> Self {
        // For each edge, a set of triangles whose boundary ends in it, with that boundary.
        let mut pivots: Vec<Option<[Bits; 2]>> = vec![None; edges];
        let mut surfaces = Vec::new();
        for (face, sides) in faces.iter().enumerate() {
            let Some(sides) = *sides else { continue };
            let (mut set, mut boundary) = (Bits::of([face], faces.len()), Bits::of(sides, edges));
            while let Some([other, other_boundary]) =
                boundary.last().and_then(|k| pivots[k].as_ref())
            {
                set.toggle(other);
                boundary.toggle(other_boundary);
            }
            match boundary.last() {
                Some(edge) => pivots[edge] = Some([set, boundary]),
                None => surfaces.push(set),
            }
        }
        Self(surfaces)
    }

    pub(super) fn mark_as_read(&mut self, face: usize) {
        self.0.iter_mut().for_each(|surface| surface.0[face / 64] &= !(1 << (face % 64)));
    }

    /// The unread triangles of a surface that has few, if any is left. Eliminations on random triangles look for it,
    /// as in Prange's search for light code words.
    pub(super) fn nearly_closed(&mut self, random: &mut Random) -> Option<Vec<usize>> {
        self.0.retain(|surface| surface.last().is_some());
        let mut best = self.0.iter().min_by_key(|surface| surface.len())?.clone();
        let trials = MOST_TRIALS.min(MOST_WORK / (self.0.len().pow(2) * best.0.len()));
        for _ in 0..trials {
            if best.len() <= SMALL {
                break;
            }
            self.eliminate(random);
            best = self.0.iter().chain([&best]).min_by_key(|surface| surface.len())?.clone();
        }
        Some(best.members().collect())
    }

    /// Leaves each surface a triangle that is in no other.
    fn eliminate(&mut self, random: &mut Random) {
        for place in random.permutation(self.0.len()) {
            let own = self.0[place].clone();
            let chosen = own.members().nth(random.below(own.len().max(1) as usize));
            let Some(face) = chosen else { continue };
            self.0
                .iter_mut()
                .filter(|other| other.contains(face))
                .for_each(|other| other.toggle(&own));
            self.0[place] = own;
        }
        self.0.retain(|surface| surface.last().is_some());
    }
}
