//! Hints to the compiler and the processor. None changes a result.

/// Marks the branch that calls it as seldom taken.
#[cold]
#[inline(always)]
pub(crate) fn cold_path() {}

/// Asks for the memory that follows `block` at some distance, which the CPU would not do in time.
#[inline(always)]
pub(crate) fn prefetch_after<P>(_block: &[P]) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse) = pulp::core_arch::x86::Sse::try_new() {
        const DISTANCE: usize = 4096;
        const CACHE_LINE: usize = 64;
        let ahead = _block.as_ptr().cast::<i8>().wrapping_add(DISTANCE);
        for offset in (0..size_of_val(_block)).step_by(CACHE_LINE) {
            sse._mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(ahead.wrapping_add(offset));
        }
    }
}
