use crate::algorithm::candidate::Candidate;

pub(crate) type Point = Candidate<2>;

/// `Vec::retain` without a branch on the outcome, which on a cloud is a coin toss.
#[inline(always)]
pub(super) fn retain(points: &mut Vec<Point>, mut keep: impl FnMut([f64; 2]) -> bool) {
    let mut kept = 0;
    for position in 0..points.len() {
        let point = points[position];
        points[kept] = point;
        kept += usize::from(keep(point.at));
    }
    points.truncate(kept);
}
