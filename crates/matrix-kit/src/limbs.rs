//! Digits in base 2^64, lowest first. They are `dashu`'s words, except on a 32-bit target such as
//! WebAssembly, where they are copies.

use std::borrow::Cow;

use dashu_int::Word;

#[cfg(target_pointer_width = "64")]
#[inline(always)]
pub(crate) fn limbs_of(words: &[Word]) -> Cow<'_, [u64]> {
    Cow::Borrowed(words)
}

#[cfg(target_pointer_width = "64")]
#[inline(always)]
pub(crate) fn words_of(limbs: &[u64]) -> Cow<'_, [Word]> {
    Cow::Borrowed(limbs)
}

#[cfg(not(target_pointer_width = "64"))]
pub(crate) fn limbs_of(words: &[Word]) -> Cow<'_, [u64]> {
    let limb = |pair: &[u32]| pair.iter().rfold(0, |high, &word| high << 32 | u64::from(word));
    words.chunks(2).map(limb).collect()
}

#[cfg(not(target_pointer_width = "64"))]
pub(crate) fn words_of(limbs: &[u64]) -> Cow<'_, [Word]> {
    limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect()
}

/// The bits of a number whose last word is not zero.
#[inline]
pub(crate) fn bit_length(words: &[Word]) -> usize {
    words.last().map_or(0, |top| Word::BITS as usize * words.len() - top.leading_zeros() as usize)
}
