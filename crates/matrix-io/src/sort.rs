//! Puts the entries of a sparse matrix in order, in two passes that each stay in the cache.

use matrix_kit::engine::memory::{in_huge_pages, room_for};
use matrix_kit::engine::parallel::prelude::*;

type Place = [u32; 2];

/// Places, and a value for each.
type Piece<T> = (Vec<Place>, Vec<T>);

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

/// Puts in each position the item from where `order` says. The copy brings them into the cache.
fn permute<T: Copy>(items: &mut [T], order: &[u32], old: &mut Vec<T>) {
    items.clone_into(old);
    items.iter_mut().zip(order).for_each(|(item, &k)| *item = old[k as usize]);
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
pub(crate) fn sorted<T: Copy + Default + Send + Sync>(
    mut pieces: Vec<Piece<T>>,
    rows: usize,
) -> Piece<T> {
    let len: usize = pieces.iter().map(|piece| piece.0.len()).sum();
    let shift = (rows / (len / BAND + 1)).max(1).ilog2();
    let count = (rows >> shift) + 1;
    let group = |old: &mut Piece<T>, (places, values): &mut Piece<T>| {
        let (order, starts) = counted(places.iter().map(|place| place[0] as usize >> shift), count);
        if !order.is_sorted() {
            permute(places, &order, &mut old.0);
            permute(values, &order, &mut old.1);
        }
        starts
    };
    let starts: Vec<Vec<usize>> =
        pieces.par_iter_mut().shared().map_init(Piece::default, group).collect();

    let mut places = in_huge_pages(vec![[0; 2]; len]);
    let mut values = room_for(len);
    values.par_extend(rayon::iter::repeat_n(T::default(), len));
    let mut rest = (&mut places[..], &mut values[..]);
    let bands = Vec::from_iter((0..count).map(|band| {
        let len = starts.iter().map(|starts| starts[band + 1] - starts[band]).sum();
        (band, rest.0.split_off_mut(..len).zip(rest.1.split_off_mut(..len)).unwrap_or_default())
    }));
    bands.into_par_iter().shared().for_each_init(
        Piece::default,
        |found, (band, (places, values))| {
            found.0.clear();
            found.1.clear();
            for (piece, starts) in pieces.iter().zip(&starts) {
                found.0.extend_from_slice(&piece.0[starts[band]..starts[band + 1]]);
                found.1.extend_from_slice(&piece.1[starts[band]..starts[band + 1]]);
            }
            if found.0.is_sorted() {
                places.copy_from_slice(&found.0);
                values.copy_from_slice(&found.1);
            } else {
                for ((place, value), k) in
                    places.iter_mut().zip(values).zip(order_in_band(&found.0, shift))
                {
                    (*place, *value) = (found.0[k as usize], found.1[k as usize]);
                }
            }
        },
    );
    pieces.into_par_iter().shared().for_each(drop);
    (places, values)
}
