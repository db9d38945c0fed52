//! Brings a polygon's rings into the form that the search needs, or finds that they enclose no polygon.

use super::boundary::Boundary;
use super::capsule::Axis;
use super::surface::Surface;
use super::touches;
use crate::algorithm::planar::point::Point;
use crate::error::Error;
use crate::numeric::exact::{cross, turn};

/// Whether a ring turns one way and goes round once. Repeated and straight vertices do no harm.
pub(super) fn is_convex(ring: &[[f64; 2]]) -> bool {
    let Some(&last) = ring.last() else { return false };
    let Some(&before) = ring.iter().rfind(|&&at| at != last) else { return true };
    let (mut p, mut q, mut turns, mut reversals) = (before, last, [false; 3], 0);
    for &r in ring {
        if r != q {
            turns[(turn(p, q, q, r) as i8 + 1) as usize] = true;
            reversals += usize::from((p < q) != (q < r));
            if turns[0] && turns[2] {
                return false;
            }
            (p, q) = (q, r);
        }
    }
    reversals <= 2
}

/// The shell is first. `None` if the rings enclose no area.
pub(super) fn checked(rings: Vec<Vec<Point>>, surface: Surface) -> Result<Option<Boundary>, Error> {
    let (mut kept, mut hole_tips) = (Vec::new(), Vec::new());
    for (number, mut ring) in
        rings.into_iter().map(corners).enumerate().filter(|(_, ring)| ring.len() >= 3)
    {
        let twice_area: f64 =
            ring.windows(2).map(|edge| cross(ring[0].at, edge[0].at, ring[0].at, edge[1].at)).sum();
        if (twice_area > 0.0) != (number == 0) {
            ring.reverse();
        }
        let leftmost =
            ring.iter().copied().reduce(|least, it| if it.at < least.at { it } else { least });
        hole_tips.extend(leftmost.filter(|_| number > 0));
        kept.push(ring);
    }
    if kept.is_empty() {
        return Ok(None);
    }
    let boundary = Boundary::new(&kept, surface);
    let touches = touches::find(&boundary)?;
    if let Some(tip) = hole_tips.iter().find(|tip| lies_outside(&boundary, tip.at)) {
        return Err(Error::StrayHole { index: tip.index });
    } else if touches.is_empty() {
        return Ok(Some(boundary));
    }
    let joined = touches::rejoined(&boundary, touches)?;
    Ok((!joined.is_empty()).then(|| Boundary::new(&joined, surface)))
}

/// Without repeated vertices, without those on a straight stretch, and without spikes of no width.
fn corners(ring: Vec<Point>) -> Vec<Point> {
    let is_straight = |[p, q, r]: [Point; 3]| turn(p.at, q.at, q.at, r.at).is_eq();
    let mut kept: Vec<Point> = Vec::with_capacity(ring.len());
    for vertex in ring {
        while kept.last().is_some_and(|last| last.at != vertex.at)
            && kept.last_chunk().is_some_and(|&[p, q]| is_straight([p, q, vertex]))
        {
            kept.pop();
        }
        kept.extend(kept.last().is_none_or(|last| last.at != vertex.at).then_some(vertex));
    }
    // The same where the ring closes.
    let mut start = 0;
    while let [first, second, .., before, last] = kept[start..] {
        match (is_straight([before, last, first]), is_straight([last, first, second])) {
            (true, _) => drop(kept.pop()),
            (_, true) => start += 1,
            _ => break,
        }
    }
    kept.drain(..start);
    if kept[..].try_into().is_ok_and(is_straight) { Vec::new() } else { kept }
}

/// Whether what is just left of a hole's leftmost vertex is outside the polygon.
///
/// Where another ring touches that vertex, it is the order of the edges around it that tells.
fn lies_outside(boundary: &Boundary, tip: [f64; 2]) -> bool {
    let (ray, mut crossings, mut edges_at_tip) =
        (Axis::new(boundary.local(tip), [-1.0, 0.0]), 0, 0);
    boundary.visit(
        |capsule| ray.passage(capsule).is_some_and(|[_, to]| to >= 0.0),
        |edge| {
            let [p, q] = [edge, edge + 1].map(|end| boundary.vertices[end].at);
            let side = turn(p, q, p, tip);
            if side.is_eq() {
                edges_at_tip += usize::from((p <= tip && tip <= q) || (q <= tip && tip <= p));
            } else if (p[1] > tip[1]) != (q[1] > tip[1]) {
                crossings += usize::from(side.is_lt() == (q[1] > p[1]));
            }
            true
        },
    );
    edges_at_tip == 2 && crossings % 2 == 0
}
