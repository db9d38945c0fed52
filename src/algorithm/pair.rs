use super::candidate::Candidate;

/// A search's answer, before it is narrowed to the caller's types.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MeasuredPair<const D: usize> {
    pub start: Candidate<D>,
    pub end: Candidate<D>,
    pub distance: f64,
}

impl<const D: usize> MeasuredPair<D> {
    pub(crate) fn ends(&self) -> [[f64; D]; 2] {
        [self.start.at, self.end.at]
    }

    /// For one that was found among these `points`: the same with their own indices.
    pub(crate) fn among(self, points: &[Candidate<D>]) -> Self {
        Self { start: points[self.start.index], end: points[self.end.index], ..self }
    }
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
    pub(crate) fn orient<const D: usize>(self, [p, q]: [Candidate<D>; 2]) -> [Candidate<D>; 2] {
        if self == Self::Within && q.index < p.index { [q, p] } else { [p, q] }
    }
}
