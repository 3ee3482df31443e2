//! Large buffers in huge pages.
//!
//! The first touch of each 4 KiB page costs about as much as filling it ten times, and many Linux
//! systems give huge pages only to memory that asks for them.
#![allow(unsafe_code)]

/// Asks for huge pages under the whole capacity of a vector that will be filled. It is only a hint,
/// and helps only where the memory has not been touched.
#[must_use]
pub fn in_huge_pages<T>(vector: Vec<T>) -> Vec<T> {
    #[cfg(target_os = "linux")]
    {
        const HUGE: usize = 1 << 21;
        let start = vector.as_ptr().cast::<u8>();
        let skipped = start.addr().wrapping_neg() % HUGE;
        let len = (vector.capacity() * size_of::<T>()).saturating_sub(skipped) / HUGE * HUGE;
        if len > 0 {
            let start = start.wrapping_add(skipped).cast_mut().cast();
            // SAFETY: the range lies in the vector's allocation, and this advice changes neither
            // its contents nor its validity, whether or not it is taken.
            unsafe { libc::madvise(start, len, libc::MADV_HUGEPAGE) };
        }
    }
    vector
}

/// An empty vector with room for `len` items, in huge pages.
#[must_use]
pub fn room_for<T>(len: usize) -> Vec<T> {
    in_huge_pages(Vec::with_capacity(len))
}

/// As `vec![value; len]`, which would touch the memory before it could be asked for in huge pages.
#[must_use]
pub fn filled<T: Clone>(value: T, len: usize) -> Vec<T> {
    let mut vector = room_for(len);
    vector.resize(len, value);
    vector
}
