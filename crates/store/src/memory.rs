//! What the processor and the kernel can do for large arrays that are read at random.
#![allow(unsafe_code)]

use crate::Element;

/// Asks the processor to start loading `slice[index]`. An index out of range is harmless.
///
/// The load stops at the second-level cache, which tracks more misses at once than the first:
/// batched range counts measured twice as fast that way. It does nothing on targets but x86-64
/// and AArch64.
#[inline(always)]
pub fn prefetch<T>(slice: &[T], index: usize) {
    let address = slice.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch never faults and has no visible effect; SSE is part of x86-64.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T1>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch never faults and has no visible effect; PRFM is part of the base set.
    unsafe {
        std::arch::asm!(
            "prfm pldl2keep, [{address}]",
            address = in(reg) address.cast::<u8>(),
            options(nostack, readonly, preserves_flags),
        );
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    let _ = address;
}

/// An empty vector, on huge pages where the system has them.
///
/// Huge pages save a page walk on nearly every random read, and most page faults while building.
pub fn vec_with_capacity<T>(capacity: usize) -> Vec<T> {
    let vector = Vec::with_capacity(capacity);
    advise_huge_pages(&vector);
    vector
}

/// `len` copies of `value`, on huge pages where the system has them.
pub fn filled_vec<T: Clone>(len: usize, value: T) -> Vec<T> {
    let mut vector = vec_with_capacity(len);
    vector.resize(len, value);
    vector
}

/// `len` zeros, on huge pages where the system has them. Pages are not touched until they are used.
pub fn zeroed_vec<T: Element>(len: usize) -> Vec<T> {
    // Only for primitive types and arrays of them does `vec!` leave the pages untouched.
    if align_of::<T>() > align_of::<u64>() {
        return filled_vec(len, T::new_zeroed());
    }
    let vector = vec![T::new_zeroed(); len];
    advise_huge_pages(&vector);
    vector
}

#[cfg(target_os = "linux")]
fn advise_huge_pages<T>(vector: &Vec<T>) {
    const HUGE_PAGE: usize = 2 << 20;
    let start = vector.as_ptr().cast::<u8>();
    let skipped = start.align_offset(HUGE_PAGE);
    let bytes = vector.capacity() * size_of::<T>();
    let covered = bytes.saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if covered > 0 {
        let start = start.wrapping_add(skipped).cast_mut().cast();
        // SAFETY: the range lies inside the vector's allocation, and this advice changes how the
        // pages are backed, never what they hold. A refusal only costs speed.
        unsafe { libc::madvise(start, covered, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
fn advise_huge_pages<T>(_vector: &Vec<T>) {}

/// Has the allocator give the memory that it keeps for later back to the system.
///
/// glibc keeps freed blocks of up to 32 MiB for the thread that allocated them. Between two large
/// stages that run on different threads, that adds the first one's peak to the second's. It does nothing
/// with another allocator.
pub fn return_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it takes no pointer, locks each arena itself, and touches only blocks that are free.
    unsafe {
        libc::malloc_trim(0);
    }
}

/// Has the allocator give every freed block of at least so many `bytes` back to the system at once,
/// for the rest of the process. So it is for programs, and not for libraries.
///
/// That bounds what glibc [keeps](return_freed_memory), at the price of fresh pages for each such
/// block. It does nothing with another allocator, or for 32 MiB and more, which glibc never keeps.
pub fn return_blocks_from(bytes: u64) {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    if let Ok(bytes @ ..0x200_0000) = libc::c_int::try_from(bytes) {
        // SAFETY: it takes no pointer, and changes two thresholds under the allocator's own lock.
        unsafe {
            libc::mallopt(libc::M_MMAP_THRESHOLD, bytes);
            libc::mallopt(libc::M_TRIM_THRESHOLD, 2 * bytes);
        }
    }
    #[cfg(not(all(target_os = "linux", target_env = "gnu")))]
    let _ = bytes;
}

/// The machine's memory in bytes, where the system tells.
pub fn physical_memory() -> Option<u64> {
    #[cfg(any(target_os = "linux", target_os = "macos"))]
    {
        // SAFETY: `sysconf` takes no pointer and only reads system settings.
        let read = |name| u64::try_from(unsafe { libc::sysconf(name) }).ok();
        read(libc::_SC_PHYS_PAGES)?.checked_mul(read(libc::_SC_PAGESIZE)?)
    }
    #[cfg(not(any(target_os = "linux", target_os = "macos")))]
    None
}

#[cfg(feature = "files")]
pub(crate) fn map(file: &std::fs::File) -> std::io::Result<memmap2::Mmap> {
    // SAFETY: sound while nobody writes to the file in place. This crate replaces files by
    // renaming, and `Archive::open` states the same requirement for other programs.
    unsafe { memmap2::Mmap::map(file) }
}
