//! The kernels' use of the caller's rayon pool, and its stand-in without `multithreading`.

#[cfg(feature = "multithreading")]
use rayon::prelude::*;

fn count() -> usize {
    #[cfg(feature = "multithreading")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "multithreading"))]
    1
}

/// Gives each thread one contiguous share of `items` with its offset, and returns the results in
/// order. No share is smaller than `min_share`, so small inputs stay on the calling thread.
pub(crate) fn map_shares<T: Sync, R: Send>(
    items: &[T],
    min_share: usize,
    work: impl Fn(usize, &[T]) -> R + Sync,
) -> Vec<R> {
    let most = items.len() / min_share;
    if most < 2 || count() == 1 {
        return vec![work(0, items)];
    }
    let size = items.len().div_ceil(most.min(count()));
    #[cfg(feature = "multithreading")]
    let shares = items.par_chunks(size);
    #[cfg(not(feature = "multithreading"))]
    let shares = items.chunks(size);
    shares.enumerate().map(|(number, share)| work(number * size, share)).collect()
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
