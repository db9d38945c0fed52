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

/// What is left of a geometry after thinning, by index and in any order.
#[derive(Debug)]
pub enum Contenders {
    /// These stand for all its vertices.
    Kept(Vec<usize>),
    /// It was to be thinned within a region, and is wider than one. These two show that, and stand
    /// for nothing else.
    PastRegion([usize; 2]),
}

impl Contenders {
    /// Ascending. `None` if they do not stand for the geometry.
    pub(crate) fn kept(self) -> Option<Vec<usize>> {
        matches!(self, Self::Kept(_)).then(|| self.into_indices())
    }

    /// Ascending, and of either kind.
    pub(crate) fn into_indices(self) -> Vec<usize> {
        let mut indices = match self {
            Self::Kept(indices) => indices,
            Self::PastRegion(far_apart) => far_apart.into(),
        };
        indices.sort_unstable();
        indices
    }
}
