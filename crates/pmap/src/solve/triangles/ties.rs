//! Classes of faces in which the choice of one fixes those of all.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

/// A face takes the choice of its class, or the other one if it is flipped.
#[derive(Clone, Copy)]
pub(crate) struct Tie {
    pub(crate) class: usize,
    pub(crate) is_flipped: bool,
}

/// A class has the number of one of its faces, which is not flipped.
#[derive(Clone)]
pub(crate) struct Ties {
    of_faces: Vec<Tie>,
    members: Vec<Vec<usize>>,
}

impl Ties {
    /// Each face on its own.
    pub(crate) fn new(faces: usize) -> Self {
        Self {
            of_faces: (0..faces).map(|class| Tie { class, is_flipped: false }).collect(),
            members: (0..faces).map(|face| vec![face]).collect(),
        }
    }

    pub(crate) fn of(&self, face: usize) -> Tie {
        self.of_faces[face]
    }

    /// Ties the faces whose labels are equal, so that their choices differ just if their flags do.
    /// Returns whether any tie is new.
    pub(crate) fn join_alike<L: Ord>(
        &mut self,
        labelled: impl IntoIterator<Item = (usize, L, bool)>,
    ) -> bool {
        let (mut firsts, mut is_new) = (BTreeMap::new(), false);
        for (face, label, flag) in labelled {
            match firsts.entry(label) {
                Entry::Vacant(entry) => {
                    entry.insert((face, flag));
                }
                Entry::Occupied(entry) => {
                    let &(first, first_flag) = entry.get();
                    is_new |= self.join([first, face], flag != first_flag);
                }
            }
        }
        is_new
    }

    /// Ties any two of these classes that agree in all the choices, or differ in all. There must be a choice.
    pub(crate) fn join_as_in(&mut self, classes: &[usize], choices: &[Vec<bool>]) -> bool {
        self.join_alike(classes.iter().enumerate().map(|(k, &class)| {
            let first = choices[0][k];
            (class, Vec::from_iter(choices.iter().map(|choice| choice[k] != first)), first)
        }))
    }

    /// Returns whether they were not tied yet.
    pub(crate) fn join(&mut self, faces: [usize; 2], differ: bool) -> bool {
        let mut ties = faces.map(|face| self.of(face));
        ties.sort_by_key(|tie| self.members[tie.class].len());
        let [smaller, larger] = ties;
        if smaller.class == larger.class {
            return false;
        }
        for face in std::mem::take(&mut self.members[smaller.class]) {
            let tie = &mut self.of_faces[face];
            tie.class = larger.class;
            tie.is_flipped ^= differ ^ smaller.is_flipped ^ larger.is_flipped;
            self.members[larger.class].push(face);
        }
        true
    }
}
