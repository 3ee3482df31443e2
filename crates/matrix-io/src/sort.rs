//! Puts the entries of a sparse matrix in order, in two passes that each stay in the cache.

use std::mem::{swap, take};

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

/// Puts in each position the item from where `order` says.
fn permute<T: Default>(items: &mut [T], order: &[u32]) {
    let mut old = Vec::from_iter(items.iter_mut().map(take));
    items.iter_mut().zip(order).for_each(|(item, &k)| swap(item, &mut old[k as usize]));
}

fn key([i, j]: Place) -> u64 {
    u64::from(i) << 32 | u64::from(j)
}

/// The order of the places of a band of `2^shift` rows. Counting by the high bits of the column and
/// then by row leaves few of them to be compared.
fn order_in_band(places: &[Place], shift: u32) -> Vec<u32> {
    let bits = places.len().max(1).ilog2();
    let widest = places.iter().map(|place| place[1]).max().unwrap_or(0);
    let dropped = widest.max(1).ilog2().saturating_sub(bits.min(10));
    let by_column = counted(
        places.iter().map(|place| (place[1] >> dropped) as usize),
        (widest >> dropped) as usize + 1,
    )
    .0;
    let coarse = shift.saturating_sub(bits + 1);
    let group = |k: u32| (places[k as usize][0] as usize & ((1 << shift) - 1)) >> coarse;
    let (mut order, starts) = counted(by_column.iter().map(|&k| group(k)), 1 << (shift - coarse));
    order.iter_mut().for_each(|k| *k = by_column[*k as usize]);
    let key = |&k: &u32| key(places[k as usize]);
    for next in 1..order.len() {
        if key(&order[next - 1]) > key(&order[next]) {
            let group = group(order[next]);
            order[starts[group]..starts[group + 1]].sort_unstable_by_key(key);
        }
    }
    order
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
        if !order.is_sorted() {
            permute(places, &order);
            permute(values, &order);
        }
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
        let mut at = 0;
        for (part, held) in band {
            places[at..][..part.len()].copy_from_slice(part);
            values[at..][..part.len()].swap_with_slice(held);
            at += part.len();
        }
        if !places.is_sorted() {
            let order = order_in_band(places, shift);
            permute(places, &order);
            permute(values, &order);
        }
    });
    pieces.into_par_iter().for_each(drop);
    (places, values)
}
