//! Puts the entries of a sparse matrix in order, in two passes that each stay in the cache.

use std::mem::take;

use rayon::prelude::*;

type Place = [u32; 2];

/// About the entries of one band of rows.
const BAND: usize = 1 << 15;

/// A stable counting sort by keys below `count`: the source of each position, and where each key starts.
fn counted(keys: impl Iterator<Item = usize> + Clone, count: usize) -> (Vec<u32>, Vec<usize>) {
    let mut starts = vec![0; count + 2];
    keys.clone().for_each(|key| starts[key + 2] += 1);
    (2..count + 2).for_each(|key| starts[key] += starts[key - 1]);
    let mut order = vec![0; starts[count + 1]];
    for (key, k) in keys.zip(0..) {
        order[starts[key + 1]] = k;
        starts[key + 1] += 1;
    }
    (order, starts)
}

fn key([i, j]: Place) -> u64 {
    u64::from(i) << 32 | u64::from(j)
}

/// The entries of all pieces, row by row. A piece and a band each have fewer than 2^32 entries.
pub(crate) fn sorted<T: Default + Send + Sync>(
    mut pieces: Vec<(Vec<Place>, Vec<T>)>,
    rows: usize,
) -> (Vec<Place>, Vec<T>) {
    let len: usize = pieces.iter().map(|piece| piece.0.len()).sum();
    let shift = (rows / (len / BAND + 1)).max(1).ilog2();
    let mut bands = Vec::from_iter((0..=rows >> shift).map(|_| Vec::new()));
    let count = bands.len();
    let group = |(places, values): &mut (Vec<Place>, Vec<T>)| {
        let (order, starts) = counted(places.iter().map(|place| place[0] as usize >> shift), count);
        *places = order.iter().map(|&k| places[k as usize]).collect();
        *values = order.iter().map(|&k| take(&mut values[k as usize])).collect();
        starts
    };
    let starts: Vec<Vec<usize>> = pieces.par_iter_mut().map(group).collect();
    for ((places, values), starts) in pieces.iter_mut().zip(&starts) {
        let mut values = &mut values[..];
        for (band, range) in bands.iter_mut().zip(starts.windows(2)) {
            let part = values.split_off_mut(..range[1] - range[0]).unwrap_or_default();
            band.push((&places[range[0]..range[1]], part));
        }
    }

    let mut places = vec![[0; 2]; len];
    let mut values: Vec<T> = (0..len).into_par_iter().map(|_| T::default()).collect();
    let mut rest = (&mut places[..], &mut values[..]);
    let targets = Vec::from_iter(bands.iter().map(|band| {
        let len = band.iter().map(|part| part.0.len()).sum();
        rest.0.split_off_mut(..len).zip(rest.1.split_off_mut(..len)).unwrap_or_default()
    }));
    bands.into_par_iter().zip(targets).for_each(|(band, (places, values))| {
        let (mut found, mut held) =
            (Vec::with_capacity(places.len()), Vec::with_capacity(places.len()));
        for (places, values) in band {
            found.extend_from_slice(places);
            held.extend(values.iter_mut().map(take));
        }
        // Rows are counted in as many groups as there are entries, or so.
        let coarse = shift.saturating_sub(found.len().max(1).ilog2() + 1);
        let group = |place: &Place| (place[0] as usize & ((1 << shift) - 1)) >> coarse;
        let (mut order, starts) = counted(found.iter().map(group), 1 << (shift - coarse));
        for range in starts.windows(2).filter(|range| range[0] + 1 < range[1]) {
            order[range[0]..range[1]].sort_unstable_by_key(|&k| key(found[k as usize]));
        }
        for ((place, value), k) in places.iter_mut().zip(values).zip(order) {
            (*place, *value) = (found[k as usize], take(&mut held[k as usize]));
        }
    });
    (places, values)
}
