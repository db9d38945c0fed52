use super::candidate::Candidate;

/// A search's answer, before it is narrowed to the caller's types.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MeasuredPair<const D: usize> {
    pub start: Candidate<D>,
    pub end: Candidate<D>,
    pub distance: f64,
}

/// Whether pairs are drawn from one geometry or from two.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Pairing {
    Within,
    Between,
}

impl Pairing {
    /// The pair as it would be reported: within one geometry, the lower index first.
    #[inline]
    pub(crate) fn orient<const D: usize>(
        self,
        p: Candidate<D>,
        q: Candidate<D>,
    ) -> (Candidate<D>, Candidate<D>) {
        if self == Self::Within && q.index < p.index { (q, p) } else { (p, q) }
    }
}
