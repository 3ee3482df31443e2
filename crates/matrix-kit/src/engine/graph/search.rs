//! Strongly connected components.

use crate::engine::memory::room_for;

/// A search has room at once for a path this long.
const LIKELY_DEPTH: usize = 1 << 20;

/// The strongly connected components of a directed graph: the number of each vertex's component,
/// and how many there are. An arc never leads to a component with a higher number.
///
/// It is Pearce's form of Tarjan's algorithm, with its own stack, so depth is no limit. There must
/// be fewer than 2^32 - 1 vertices.
pub fn components<I: Iterator<Item = usize>>(
    vertices: usize,
    successors: impl Fn(usize) -> I,
) -> (Vec<u32>, usize) {
    // Zero if unseen; the least visit number that it reaches while open; and once closed, its
    // component counted down from the top, which exceeds every visit number.
    let mut mark = vec![0u32; vertices];
    let (mut visits, mut count) = (0, 0);
    let (mut path, mut waiting) = (room_for(vertices.min(LIKELY_DEPTH)), Vec::new());
    for start in 0..vertices {
        let mut entered = (mark[start] == 0).then_some(start);
        loop {
            if let Some(v) = entered.take() {
                visits += 1;
                mark[v] = visits;
                path.push((v, visits, successors(v)));
            }
            let Some((v, visit, arcs)) = path.last_mut() else { break };
            let (v, visit) = (*v, *visit);
            entered = arcs.find(|&w| {
                mark[v] = if mark[w] == 0 { mark[v] } else { mark[v].min(mark[w]) };
                mark[w] == 0
            });
            if entered.is_some() {
                continue;
            }
            path.pop();
            waiting.push(v);
            if mark[v] == visit {
                while let Some(w) = waiting.pop_if(|w| mark[*w] >= visit) {
                    mark[w] = u32::MAX - count;
                    visits -= 1;
                }
                count += 1;
            } else if let Some(&(parent, ..)) = path.last() {
                mark[parent] = mark[parent].min(mark[v]);
            }
        }
    }
    mark.iter_mut().for_each(|mark| *mark = u32::MAX - *mark);
    (mark, count as usize)
}

/// The members of each of the [`components`] of a dense graph, in the order of their least members.
pub fn blocks(vertices: usize, has_arc: impl Fn(usize, usize) -> bool + Copy) -> Vec<Vec<usize>> {
    let (of, count) = components(vertices, |i| (0..vertices).filter(move |&j| has_arc(i, j)));
    let mut blocks = vec![Vec::new(); count];
    (0..vertices).for_each(|v| blocks[of[v] as usize].push(v));
    blocks.sort_unstable();
    blocks
}
