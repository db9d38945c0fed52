//! The kernels' use of the caller's rayon pool, and its stand-in without `multithreading`.

#[cfg(feature = "multithreading")]
use rayon::prelude::*;

/// Runs `work` on up to `most` threads at once. With one, it stays on the calling thread.
pub(crate) fn on_each(most: usize, work: impl Fn() + Sync) {
    #[cfg(feature = "multithreading")]
    if most > 1 && rayon::current_num_threads() > 1 {
        let threads = most.min(rayon::current_num_threads());
        return (0..threads).into_par_iter().with_max_len(1).for_each(|_| work());
    }
    let _ = most;
    work();
}

/// Maps `items` in order, on several threads if each would get `min_share` of them.
pub(crate) fn map<T: Sync, R: Send>(
    items: &[T],
    min_share: usize,
    work: impl Fn(&T) -> R + Sync + Send,
) -> Vec<R> {
    if items.len() >= 2 * min_share {
        #[cfg(feature = "multithreading")]
        return items.par_iter().with_min_len(min_share).map(work).collect();
    }
    items.iter().map(work).collect()
}
