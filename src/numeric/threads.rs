//! The kernels' use of the caller's rayon pool, and its stand-in without `multithreading`.

use std::sync::{Mutex, PoisonError};

/// Runs `work` on up to `most` threads at once. With one, it stays on the calling thread.
pub(crate) fn on_each(most: usize, work: &(dyn Fn() + Sync)) {
    #[cfg(feature = "multithreading")]
    if most > 1 && rayon::current_num_threads() > 1 {
        use rayon::prelude::*;

        let threads = most.min(rayon::current_num_threads());
        return (0..threads).into_par_iter().with_max_len(1).for_each(|_| work());
    }
    let _ = most;
    work();
}

/// Maps `items` in order, on several threads if each would get `share` of them.
pub(crate) fn map<T: Sync, R: Clone + Send>(
    items: &[T],
    share: usize,
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    if items.len() < 2 * share {
        return items.iter().map(work).collect();
    }
    let mut results = vec![work(&items[0]); items.len()];
    let shares = Mutex::new(items.chunks(share).zip(results.chunks_mut(share)));
    let next = || shares.lock().unwrap_or_else(PoisonError::into_inner).next();
    on_each(items.len() / share, &|| {
        while let Some((items, results)) = next() {
            items.iter().zip(results).for_each(|(item, result)| *result = work(item));
        }
    });
    results
}
