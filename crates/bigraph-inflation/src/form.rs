//! A symmetrizable quasi-Cartan matrix, in two bits for each entry.

use matrix_kit::engine::memory::in_huge_pages;
use matrix_kit::engine::parallel::prelude::*;
use matrix_kit::{Control, Error, Exact, Integer, Rational, Result};
use ndarray::{ArrayRef2, ArrayView1, s};

use crate::signs::{Signs, symmetrizer};
use crate::source::{Kind, Source};

/// 64 entries of a row: the positive ones, and the negative ones.
pub(crate) type Word = [u64; 2];

/// A smaller matrix is read on one thread.
const PARALLEL_ROWS: usize = 512;

/// The places of the set bits.
pub(crate) fn ones(words: impl IntoIterator<Item = u64>) -> impl Iterator<Item = usize> {
    words.into_iter().enumerate().flat_map(|(k, word)| {
        let rest = |&word: &u64| Some(word & (word - 1)).filter(|&rest| rest != 0);
        std::iter::successors((word != 0).then_some(word), rest)
            .map(move |word| 64 * k + word.trailing_zeros() as usize)
    })
}

pub(crate) fn flip(bits: &mut [u64], k: usize) {
    bits[k / 64] ^= 1 << (k % 64);
}

/// The sign of one entry of a row.
pub(crate) fn sign_in(row: &[Word], j: usize) -> i8 {
    let [positive, negative] = row[j / 64].map(|bits| (bits >> (j % 64) & 1) as i8);
    positive - negative
}

#[derive(Debug, Default)]
pub(crate) struct Form {
    pub(crate) n: usize,
    /// The words in a row.
    pub(crate) words: usize,
    signs: Vec<Word>,
    /// The pairs with `a_ij a_ji = 4`, whose roots are parallel. It is empty if there are none.
    parallel: Vec<u64>,
    pub(crate) wild: Vec<[usize; 2]>,
    pub(crate) norms: Vec<Rational>,
}

impl Form {
    pub(crate) fn row(&self, i: usize) -> &[Word] {
        &self.signs[i * self.words..][..self.words]
    }

    pub(crate) fn neighbours(&self, i: usize) -> impl Iterator<Item = u64> {
        self.row(i).iter().map(|[positive, negative]| positive | negative)
    }

    /// The vertices that are parallel to one.
    pub(crate) fn parallel(&self, i: usize) -> &[u64] {
        self.parallel.get(i * self.words..(i + 1) * self.words).unwrap_or_default()
    }

    /// Reads a matrix, and tells whether it is integral.
    pub(crate) fn read<T: Exact>(
        &mut self,
        source: &Source<ArrayRef2<T>>,
        control: &Control,
    ) -> Result<bool> {
        let (n, words) = (source.n(), source.n().div_ceil(64));
        // This form, its parallel pairs and an embedding.
        control.afford("the form", 40 * n as u128 * words as u128)?;
        (self.n, self.words) = (n, words);
        self.parallel.clear();
        self.wild.clear();
        self.norms.clear();
        if self.signs.capacity() < n * words {
            self.signs = in_huge_pages(vec![[0; 2]; n * words]);
        }
        self.signs.resize(n * words, [0; 2]);
        // The next step treats a matrix and its transpose alike.
        let a = if source.a.row(0).is_standard_layout() { source.a.view() } else { source.a.t() };
        let fill = |(i, row): (usize, &mut [Word])| {
            pack(a.row(i), row);
            row[i / 64] = row[i / 64].map(|bits| bits & !(1 << (i % 64)));
        };
        if n < PARALLEL_ROWS {
            self.signs.chunks_mut(words).enumerate().for_each(fill);
        } else {
            self.signs.par_chunks_mut(words).enumerate().shared().for_each(fill);
        }
        control.check()?;
        if self.symmetrize(source.kind == Kind::Unit) {
            self.settle(source, control)
        } else {
            Ok(true)
        }
    }

    /// Joins each entry with its mirror image. Tells whether any pair is left with both bits set,
    /// because it is not plainly -1, 0 or 1.
    fn symmetrize(&mut self, add: bool) -> bool {
        let (n, words, mut any_open) = (self.n, self.words, 0);
        let (side, mut block) = (n.next_power_of_two().min(64), [[0; 2]; 64]);
        let rows = |band: usize| 64 * band..n.min(64 * band + 64);
        for (upper, lower) in
            (0..words).flat_map(|upper| (upper..words).map(move |lower| (upper, lower)))
        {
            block[..side].fill([0; 2]);
            rows(lower).zip(&mut block).for_each(|(i, word)| *word = self.signs[i * words + upper]);
            transpose(&mut block[..side]);
            for (i, mirror) in rows(upper).zip(&mut block) {
                let ([p, m], [q, w]) = (self.signs[i * words + lower], *mirror);
                let clash = if add { p & q | m & w } else { (p ^ q) | (m ^ w) };
                let open = p & m | q & w | clash;
                *mirror = [p & !w | q & !m | open, m & !q | w & !p | open];
                self.signs[i * words + lower] = *mirror;
                any_open |= open;
            }
            if upper != lower {
                transpose(&mut block);
                rows(lower).zip(&block).for_each(|(i, word)| self.signs[i * words + upper] = *word);
            }
        }
        any_open != 0
    }

    /// Reads the open pairs exactly, and tells whether they are integers.
    fn settle<T: Exact>(
        &mut self,
        source: &Source<ArrayRef2<T>>,
        control: &Control,
    ) -> Result<bool> {
        let (mut symmetric, mut fault, mut open) = (true, None, Vec::new());
        let (words, four) = (self.words, Integer::from(4));
        for i in 0..self.n {
            control.check()?;
            open.splice(.., ones(self.row(i).iter().map(|[p, m]| p & m)));
            for &j in &open {
                let Some([x, y]) = source.pair(i, j)? else { return Ok(false) };
                symmetric &= x == y;
                fault = fault
                    .or((x.sign() != y.sign())
                        .then_some(Error::NotSymmetrizable { row: i, col: j }));
                let size = (&x * y).cmp(&four);
                if size.is_eq() {
                    self.parallel.resize(self.n * words, 0);
                } else if size.is_gt() && self.wild.last().is_none_or(|last| last[0] != i) {
                    self.wild.push([i, j]);
                }
                for (i, j) in [(i, j), (j, i)] {
                    let [positive, negative] = &mut self.signs[i * words + j / 64];
                    *positive ^= u64::from(x.sign().is_le()) << (j % 64);
                    *negative ^= u64::from(x.sign().is_ge()) << (j % 64);
                    if size.is_eq() {
                        flip(&mut self.parallel[i * words..], j);
                    }
                }
            }
        }
        fault.map_or(Ok(()), Err)?;
        if !symmetric {
            self.norms = symmetrizer(self, source, control)?;
        }
        Ok(true)
    }
}

impl Signs for Form {
    fn n(&self) -> usize {
        self.n
    }

    #[inline]
    fn sign(&self, i: usize, j: usize) -> i8 {
        sign_in(self.row(i), j)
    }

    fn joined_to(&self, v: usize) -> impl Iterator<Item = usize> {
        ones(self.neighbours(v))
    }

    fn parallel_to(&self, v: usize) -> impl Iterator<Item = usize> {
        ones(self.parallel(v).iter().copied())
    }

    fn wild(&self) -> &[[usize; 2]] {
        &self.wild
    }

    fn norms(&self) -> &[Rational] {
        &self.norms
    }

    fn telling_apart(&self, u: usize, v: usize) -> Option<usize> {
        let sign = self.sign(v, u);
        let differences = (0..self.words).map(|k| {
            let ([p, m], [q, w]) = (self.row(v)[k], self.row(u)[k]);
            let signs = if sign > 0 { (p ^ q) | (m ^ w) } else { (p ^ w) | (m ^ q) };
            signs | (self.parallel(v)[k] ^ self.parallel(u)[k])
        });
        ones(differences).find(|&w| w != u && w != v)
    }

    #[inline]
    fn take_neighbours(&self, v: usize, unseen: &mut [u64], taken: &mut Vec<usize>) {
        for (k, (unseen, neighbours)) in unseen.iter_mut().zip(self.neighbours(v)).enumerate() {
            if *unseen & neighbours != 0 {
                taken.extend(ones([*unseen & neighbours]).map(|bit| 64 * k + bit));
                *unseen &= !neighbours;
            }
        }
    }
}

/// Writes the signs of a row. An entry other than -1, 0 and 1 gets both bits.
fn pack<T: Exact>(row: ArrayView1<T>, words: &mut [Word]) {
    /// The entries of a run. They become bytes in one plain loop and codes in another, which the
    /// compiler can vectorise at their own width.
    const RUN: usize = 256;
    let narrow = |(byte, x): (&mut u8, &T)| {
        *byte = x.to_small().and_then(|x| i8::try_from(x).ok()).unwrap_or(2) as u8
    };
    let encode = |x: &mut u8| *x = u8::from((*x != 0) & (*x != u8::MAX)) | u8::from(*x > 1) << 4;
    for (first, words) in (0..).step_by(RUN).zip(words.chunks_mut(RUN / 64)) {
        let mut codes = [0; RUN];
        match row.as_slice() {
            Some(entries) => codes.iter_mut().zip(&entries[first..]).for_each(narrow),
            None => codes.iter_mut().zip(row.slice(s![first..])).for_each(narrow),
        }
        codes[..64 * words.len()].iter_mut().for_each(encode);
        words.iter_mut().zip(codes.as_chunks().0).for_each(|(word, codes)| *word = gather(codes));
    }
}

/// Bit 0 of each byte, and bit 4 of each. Byte 8 g + k goes to bit g of byte k, and is then transposed.
#[inline]
fn gather(codes: &[u8; 64]) -> Word {
    const LOW: u64 = 0x0f0f_0f0f_0f0f_0f0f;
    let group = |g: usize| u64::from_le_bytes(codes.as_chunks().0[g]) << (g % 4);
    let [first, second] = [0, 4].map(|g| group(g) | group(g + 1) | group(g + 2) | group(g + 3));
    [first & LOW | (second & LOW) << 4, first >> 4 & LOW | second & !LOW].map(transpose_bytes)
}

/// Transposes the square of bits whose rows are the bytes.
#[inline(always)]
fn transpose_bytes(square: u64) -> u64 {
    let levels = [(7, 0x00aa_00aa_00aa_00aa), (14, 0x0000_cccc_0000_cccc), (28, 0xf0f0_f0f0)];
    levels.into_iter().fold(square, |square, (shift, mask)| {
        let swapped = (square >> shift ^ square) & mask;
        square ^ swapped ^ swapped << shift
    })
}

/// Transposes a square of bits whose side is a power of two, by swapping ever smaller quarters.
#[inline]
fn transpose(rows: &mut [Word]) {
    for level in 0..rows.len().ilog2() {
        let half = 1 << level;
        let mask = u64::MAX / ((1 << half) + 1);
        for (upper, lower) in rows.chunks_exact_mut(2 * half).map(|both| both.split_at_mut(half)) {
            for (x, y) in upper.as_flattened_mut().iter_mut().zip(lower.as_flattened_mut()) {
                let swapped = (*x >> half ^ *y) & mask;
                *x ^= swapped << half;
                *y ^= swapped;
            }
        }
    }
}
