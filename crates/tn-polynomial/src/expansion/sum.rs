//! Sums of products of sparse polynomials.
//!
//! The exponents of a term are fields of one key. A coefficient is a few words in two's complement, as many as the
//! sum can need. Terms are added in an array over the box of their exponents, or in a map if that box is too empty.

use std::hash::Hash;
use std::ops::Add;

use matrix_kit::{Control, Integer, Result};
use rustc_hash::FxHashMap;

/// So many terms are multiplied at a time, so that the sums that they reach stay in the cache.
const CHUNK: usize = 256;

/// A box may have so many words, and so many places for each product of two terms.
const MOST_WORDS: usize = 1 << 24;
const PLACES_PER_PRODUCT: usize = 16;

pub(super) trait Key:
    Clone + Default + Eq + Hash + Add<Output = Self> + From<u64> + Into<Integer> + Send + Sync
{
    fn of(x: Integer) -> Self;

    /// Itself, if keys are words.
    fn word(&self) -> Option<u64>;
}

impl Key for u64 {
    fn of(x: Integer) -> Self {
        x.limbs().first().copied().unwrap_or(0)
    }

    #[inline]
    fn word(&self) -> Option<u64> {
        Some(*self)
    }
}

impl Key for Integer {
    fn of(x: Integer) -> Self {
        x
    }

    fn word(&self) -> Option<u64> {
        None
    }
}

/// The first bit and the number of bits of each exponent in a key.
pub(super) struct Fields(pub(super) Vec<(usize, usize)>);

/// The least and the greatest of each exponent. It is empty unless keys are words.
type Ranges = Vec<[u64; 2]>;

impl Fields {
    #[inline]
    fn exponents(&self, key: u64) -> impl Iterator<Item = u64> {
        self.0.iter().map(move |&(first, bits)| key >> first & ((1 << bits) - 1))
    }

    fn ranges<K: Key>(&self, keys: &[K]) -> Ranges {
        let range = |&(first, bits): &(usize, usize)| {
            let exponents =
                keys.iter().map(|key| key.word().unwrap_or(0) >> first & ((1 << bits) - 1));
            exponents.fold([u64::MAX, 0], |[low, high], x| [x.min(low), x.max(high)])
        };
        if K::default().word().is_some() { self.0.iter().map(range).collect() } else { Vec::new() }
    }
}

/// The terms of an entry that have one sign, cut into words.
pub(super) struct Factor<K> {
    /// Each has its key, the place of its word in the coefficient, and that word.
    words: Vec<(K, usize, u64)>,
    is_negative: bool,
    /// Those of the sum of the coefficients.
    bits: usize,
    ranges: Ranges,
}

impl<K: Key> Factor<K> {
    pub(super) fn new(terms: &[(K, &Integer)], is_negative: bool, fields: &Fields) -> Option<Self> {
        let (mut words, mut norm) = (Vec::new(), Integer::default());
        for (key, coefficient) in terms.iter().filter(|(_, x)| x.sign().is_lt() == is_negative) {
            words.extend(
                coefficient
                    .limbs()
                    .iter()
                    .enumerate()
                    .map(|(place, &word)| (key.clone(), place, word)),
            );
            norm += &coefficient.abs();
        }
        let ranges = fields.ranges(&Vec::from_iter(words.iter().map(|(key, ..)| key.clone())));
        (!words.is_empty()).then(|| Self { words, is_negative, bits: norm.bits(), ranges })
    }
}

/// A polynomial.
pub(super) struct Sparse<K> {
    keys: Vec<K>,
    /// `bits / 64 + 1` for each coefficient.
    words: Vec<u64>,
    /// No coefficient is larger than 2 to this power.
    bits: usize,
    ranges: Ranges,
}

fn is_negative(coefficient: &[u64]) -> bool {
    coefficient.last().is_some_and(|top| top >> 63 == 1)
}

fn negate(coefficient: &mut [u64]) {
    let mut carry = true;
    coefficient.iter_mut().for_each(|word| (*word, carry) = (!*word).overflowing_add(carry.into()));
}

impl<K: Key> Sparse<K> {
    pub(super) fn one(fields: &Fields) -> Self {
        let keys = vec![K::default()];
        Self { ranges: fields.ranges(&keys), keys, words: vec![1], bits: 0 }
    }

    fn coefficients(&self) -> std::slice::ChunksExact<'_, u64> {
        self.words.chunks_exact(self.bits / 64 + 1)
    }

    pub(super) fn is_zero(&self) -> bool {
        self.keys.is_empty()
    }

    pub(super) fn has_negative_term(&self) -> bool {
        self.coefficients().any(is_negative)
    }

    pub(super) fn terms(&self) -> impl Iterator<Item = (Integer, Integer)> {
        self.keys.iter().zip(self.coefficients()).map(|(key, coefficient)| {
            let mut size = coefficient.to_vec();
            if is_negative(coefficient) {
                negate(&mut size);
            }
            (key.clone().into(), Integer::from_limbs(is_negative(coefficient), &size))
        })
    }

    /// Takes the sums that are not zero, and leaves zeros.
    fn take(sums: &mut [u64], width: usize, key_at: impl Fn(usize) -> K, fields: &Fields) -> Self {
        let (mut keys, mut words, mut spread) = (Vec::new(), Vec::new(), vec![0; width]);
        // Most of a box is empty, so it is passed over by lines of the cache.
        const LINE: usize = 8;
        for (line, sums) in sums.chunks_mut(LINE * width).enumerate() {
            if sums.iter().fold(0, |any, word| any | word) == 0 {
                continue;
            }
            for (k, sum) in sums.chunks_exact_mut(width).enumerate() {
                if sum.iter().any(|&word| word != 0) {
                    let sign = if is_negative(sum) { u64::MAX } else { 0 };
                    keys.push(key_at(LINE * line + k));
                    for (all, word) in spread.iter_mut().zip(sum) {
                        *all |= *word ^ sign;
                        words.push(std::mem::take(word));
                    }
                }
            }
        }
        let bits = Integer::from_limbs(false, &spread).bits();
        let words = words.chunks_exact(width).flat_map(|sum| &sum[..bits / 64 + 1]).copied();
        let mut trimmed = Vec::with_capacity(keys.len() * (bits / 64 + 1));
        trimmed.extend(words);
        keys.shrink_to_fit();
        Self { ranges: fields.ranges(&keys), keys, words: trimmed, bits }
    }
}

/// A factor, a polynomial that is not zero, and whether their product is subtracted.
pub(super) type Product<'a, K> = (&'a Factor<K>, &'a Sparse<K>, bool);

/// The box of exponents that holds a sum. The last exponent runs slowest.
struct Frame {
    ranges: Ranges,
    strides: Vec<u64>,
    places: usize,
}

impl Frame {
    fn new<K: Key>(products: &[Product<K>], width: usize) -> Option<Self> {
        let range = |k: usize| {
            let ends = |end: usize| {
                products.iter().map(move |(x, y, _)| x.ranges[k][end] + y.ranges[k][end])
            };
            Some([ends(0).min()?, ends(1).max()?])
        };
        let first = products.first().filter(|(_, y, _)| y.keys[0].word().is_some())?;
        let ranges: Ranges = (0..first.1.ranges.len()).map(range).collect::<Option<_>>()?;
        let (mut strides, mut places) = (Vec::new(), 1u64);
        for [low, high] in &ranges {
            strides.push(places);
            places = places.checked_mul(high - low + 1)?;
        }
        let work: u64 =
            products.iter().map(|(x, y, _)| x.words.len() as u64 * y.keys.len() as u64).sum();
        let fits =
            places <= (MOST_WORDS / width) as u64 && places <= PLACES_PER_PRODUCT as u64 * work;
        fits.then_some(Self { ranges, strides, places: places as usize })
    }

    /// How far a key is from the least corner of these ranges.
    #[inline]
    fn offset(
        &self,
        exponents: impl Iterator<Item = u64>,
        corner: impl Iterator<Item = u64>,
    ) -> usize {
        exponents
            .zip(corner)
            .zip(&self.strides)
            .map(|((x, low), stride)| (x - low) * stride)
            .sum::<u64>() as usize
    }

    fn key_at(&self, place: usize, fields: &Fields) -> u64 {
        let (mut rest, mut key) = (place as u32, 0);
        for ([low, high], (first, _)) in self.ranges.iter().zip(&fields.0) {
            let len = (high - low + 1) as u32;
            key |= (low + u64::from(rest % len)) << first;
            rest /= len;
        }
        key
    }
}

/// Adds `word` times each value, moved up by `shift` words, to the sum in its place.
#[inline(always)]
fn add_multiples(
    sums: &mut [u64],
    places: &[usize],
    values: &[u64],
    word: u64,
    shift: usize,
    width: usize,
) {
    for (&place, value) in places.iter().zip(values.chunks_exact(width)) {
        let mut carry = 0;
        for (sum, &x) in sums[place * width..][shift..width].iter_mut().zip(value) {
            let total = u128::from(x) * u128::from(word) + u128::from(*sum) + carry;
            (*sum, carry) = (total as u64, total >> 64);
        }
    }
}

/// The same, unrolled for the usual widths.
fn add_quickly(
    sums: &mut [u64],
    places: &[usize],
    values: &[u64],
    word: u64,
    shift: usize,
    width: usize,
) {
    match (shift, width) {
        (0, 1) => add_multiples(sums, places, values, word, 0, 1),
        (0, 2) => add_multiples(sums, places, values, word, 0, 2),
        (0, 3) => add_multiples(sums, places, values, word, 0, 3),
        (0, 4) => add_multiples(sums, places, values, word, 0, 4),
        _ => add_multiples(sums, places, values, word, shift, width),
    }
}

/// Copies coefficients to a width that is not smaller, and perhaps negates them.
fn widen(words: &[u64], own_width: usize, is_negated: bool, values: &mut [u64], width: usize) {
    #[inline(always)]
    fn plainly(
        words: &[u64],
        own_width: usize,
        is_negated: bool,
        values: &mut [u64],
        width: usize,
    ) {
        for (own, value) in words.chunks_exact(own_width).zip(values.chunks_exact_mut(width)) {
            value.fill(if is_negative(own) { u64::MAX } else { 0 });
            value[..own_width].copy_from_slice(own);
            if is_negated {
                negate(value);
            }
        }
    }
    match (own_width, width) {
        (1, 1) => plainly(words, 1, is_negated, values, 1),
        (1, 2) => plainly(words, 1, is_negated, values, 2),
        (2, 2) => plainly(words, 2, is_negated, values, 2),
        (2, 3) => plainly(words, 2, is_negated, values, 3),
        (3, 3) => plainly(words, 3, is_negated, values, 3),
        _ => plainly(words, own_width, is_negated, values, width),
    }
}

/// `sums` is all zeros, before and after.
pub(super) fn sum<K: Key>(
    products: &[Product<K>],
    fields: &Fields,
    sums: &mut Vec<u64>,
    control: &Control,
) -> Result<Sparse<K>> {
    let largest = products.iter().map(|(x, y, _)| x.bits + y.bits).max().unwrap_or(0);
    let width = (largest + products.len().max(1).ilog2() as usize + 1) / 64 + 1;
    let frame = Frame::new(products, width);
    let grow = |sums: &mut Vec<u64>, places: usize| {
        if sums.len() < places * width {
            control.afford("a minor", 2 * places as u128 * (8 * width + 48) as u128)?;
            sums.resize(places * width * if frame.is_some() { 1 } else { 2 }, 0);
        }
        Ok(())
    };
    grow(sums, frame.as_ref().map_or(0, |frame| frame.places))?;
    let (mut known, mut keys) = (FxHashMap::default(), Vec::new());
    let (mut places, mut values) = (Vec::new(), Vec::new());
    for &(x, y, is_subtracted) in products {
        let lows = || y.ranges.iter().map(|[low, _]| *low);
        let exponents = |key: &K| fields.exponents(key.word().unwrap_or(0));
        let start = |frame: &Frame, key: &K| {
            frame.offset(
                exponents(key).zip(lows()).map(|(x, y)| x + y),
                frame.ranges.iter().map(|[low, _]| *low),
            )
        };
        let starts = Vec::from_iter(
            frame.iter().flat_map(|frame| x.words.iter().map(|(key, ..)| start(frame, key))),
        );
        let own_width = y.bits / 64 + 1;
        for (chunk, words) in y.keys.chunks(CHUNK).zip(y.words.chunks(CHUNK * own_width)) {
            control.check()?;
            values.resize(chunk.len() * width, 0);
            widen(words, own_width, is_subtracted != x.is_negative, &mut values, width);
            if let Some(frame) = &frame {
                places.clear();
                places.resize(chunk.len(), 0);
                for ((&(first, bits), low), stride) in
                    fields.0.iter().zip(lows()).zip(&frame.strides)
                {
                    let step = |key: &K| {
                        ((key.word().unwrap_or(0) >> first & ((1 << bits) - 1)) - low) as u32
                            * *stride as u32
                    };
                    places
                        .iter_mut()
                        .zip(chunk)
                        .for_each(|(place, key)| *place += step(key) as usize);
                }
                for (&(_, shift, word), start) in x.words.iter().zip(&starts) {
                    add_quickly(&mut sums[start * width..], &places, &values, word, shift, width);
                }
                continue;
            }
            for (own, shift, word) in &x.words {
                let place = |key: &K| {
                    *known.entry(key.clone() + own.clone()).or_insert_with_key(|key: &K| {
                        keys.push(key.clone());
                        keys.len() - 1
                    })
                };
                places.clear();
                places.extend(chunk.iter().map(place));
                grow(sums, keys.len())?;
                add_quickly(sums, &places, &values, *word, *shift, width);
            }
        }
    }
    Ok(match &frame {
        Some(frame) => Sparse::take(
            &mut sums[..frame.places * width],
            width,
            |place| frame.key_at(place, fields).into(),
            fields,
        ),
        None => Sparse::take(
            &mut sums[..keys.len() * width],
            width,
            |place| keys[place].clone(),
            fields,
        ),
    })
}
