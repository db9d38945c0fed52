//! The plain methods in lon/lat. Most try every line through two vertices on a map.

use geo::{
    Bearing, Coord, CoordsIter, Distance, Geodesic, InterpolatePoint, LinesIter, MapCoords, Point,
    Polygon, coord,
};

use crate::oracle::exhaustive;

fn cross(p: Coord, q: Coord) -> f64 {
    p.x * q.y - p.y * q.x
}

/// Each line through two of the vertices, as a start and a direction of length 1.
fn lines(vertices: &[Coord]) -> impl Iterator<Item = (Coord, Coord)> {
    let pairs = vertices.iter().flat_map(|&p| vertices.iter().map(move |&q| (p, q)));
    pairs
        .filter(|(p, q)| p.x_y() < q.x_y())
        .map(|(p, q)| (p, (q - p) / (q.x - p.x).hypot(q.y - p.y)))
}

/// The map that is true in distance and direction from the middle of the longest line.
pub struct LocalMap {
    points: Vec<Coord>,
    pub uncertainty: f64,
}

impl LocalMap {
    /// `None` for a set that is wider than a region.
    pub fn around(set: &[Coord]) -> Option<Self> {
        let ((i, j), length) = exhaustive(set, None, |p, q| Geodesic.distance(p.into(), q.into()));
        (length <= 1.3 * 6_378_137.0).then_some(())?;
        let centre = Geodesic.point_at_ratio_between(set[i].into(), set[j].into(), 0.5);
        let on_map = |&at: &Coord| {
            let (sin, cos) = Geodesic.bearing(centre, at.into()).to_radians().sin_cos();
            Coord { x: sin, y: cos } * Geodesic.distance(centre, at.into())
        };
        Some(Self {
            points: set.iter().map(on_map).collect(),
            uncertainty: (length / 2.0 / 6.37e6).powi(2) / 3.0,
        })
    }

    pub fn least_width_and_area(&self) -> (f64, f64) {
        let gap = |start: Coord, way: Coord| {
            let offsets = self.points.iter().map(|&at| cross(way, at - start));
            offsets.clone().fold(0.0, f64::max) - offsets.fold(0.0, f64::min)
        };
        let both = |(start, way): (_, Coord)| {
            let width = gap(start, way);
            (width, width * gap(start, coord! { x: -way.y, y: way.x }))
        };
        lines(&self.points)
            .map(both)
            .reduce(|a, b| (a.0.min(b.0), a.1.min(b.1)))
            .unwrap_or_default()
    }
}

/// A circle is the least if it holds all vertices, and no half of its rim is free of them.
#[track_caller]
pub fn assert_is_least_circle(set: &[Coord], centre: Point, radius: f64, name: &str) {
    let mut azimuths = Vec::new();
    for &at in set {
        let distance = Geodesic.distance(centre, at.into());
        assert!(distance <= radius, "{name}: {at:?} is {distance} from {centre:?}, past {radius}");
        azimuths.extend((distance >= radius - 1e-6).then(|| Geodesic.bearing(centre, at.into())));
    }
    azimuths.sort_by(f64::total_cmp);
    azimuths.push(azimuths[0] + 360.0);
    let free = azimuths.windows(2).map(|it| it[1] - it[0]).fold(0.0, f64::max);
    assert!(free <= 180.0 + 1e-5 || radius == 0.0, "{name}: {free}° of the rim are free");
}

/// On the map where the sections of the globe through its centre are straight. On a sphere those are
/// its geodesics. A vertex within 10 nm of a line is on it.
pub fn longest_inside(
    polygon: &Polygon,
    flattening: f64,
    distance: impl Fn(Point, Point) -> f64,
) -> f64 {
    const TOLERANCE: f64 = 1.5e-15;
    let (origin, squeeze) = (polygon.exterior()[0], (1.0 - flattening).powi(2));
    let map = polygon.map_coords(|at| {
        let east = (at.x - origin.x).to_radians();
        coord! { x: east.tan(), y: squeeze * at.y.to_radians().tan() / east.cos() }
    });
    let lon_lat = |at: Coord| {
        Point::new(
            origin.x + at.x.atan().to_degrees(),
            (at.y / at.x.hypot(1.0) / squeeze).atan().to_degrees(),
        )
    };
    let mut longest = 0.0_f64;
    for (start, way) in lines(&map.coords_iter().collect::<Vec<_>>()) {
        let seen = |at: Coord| {
            let (along, left) =
                (way.x * (at.x - start.x) + way.y * (at.y - start.y), cross(way, at - start));
            (along, if left.abs() <= TOLERANCE * (1.0 + at.y.abs()) { 0.0 } else { left })
        };
        // Where each edge meets the line, and whether it reaches to its right and to its left.
        let mut crossings: Vec<_> = (map.lines_iter().map(|edge| [edge.start, edge.end].map(seen)))
            .filter(|[(_, a), (_, b)]| a.partial_cmp(&0.0) != b.partial_cmp(&0.0))
            .map(|[(p, a), (q, b)]| (p + (q - p) * a / (a - b), [a.min(b) < 0.0, a.max(b) > 0.0]))
            .collect();
        crossings.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut is_inside, mut entry) = ([false; 2], None);
        for together in crossings.chunk_by(|a, b| b.0 - a.0 <= TOLERANCE) {
            together
                .iter()
                .for_each(|(_, sides)| is_inside = [0, 1].map(|it| is_inside[it] != sides[it]));
            let ends = [*entry.get_or_insert(together[0].0), together[0].0];
            if entry.take_if(|_| is_inside == [false; 2]).is_some() {
                let [from, to] = ends.map(|along| lon_lat(start + way * along));
                // Only a line that may win is worth a geodesic.
                if 1.01 * geo::Haversine.distance(from, to) > longest {
                    longest = longest.max(distance(from, to));
                }
            }
        }
    }
    longest
}
