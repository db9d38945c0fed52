/// A vertex, widened to `f64`, that may belong to the farthest pair.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Candidate<const D: usize> {
    pub at: [f64; D],
    pub index: usize,
}

/// Keeps, of all items at one position, the one with the lowest index. Reorders them.
pub(crate) fn drop_duplicates<I, const D: usize>(
    items: &mut Vec<I>,
    candidate: impl Fn(&I) -> Candidate<D>,
) {
    let key = |item: &I| {
        let Candidate { at, index } = candidate(item);
        (at.map(f64::to_bits), index)
    };
    items.sort_unstable_by_key(key);
    items.dedup_by_key(|item| key(item).0);
}
