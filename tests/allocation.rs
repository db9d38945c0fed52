//! In a program of its own, because the counter replaces the allocator.

#[path = "support/clouds.rs"]
mod clouds;
#[path = "support/oracle.rs"]
mod oracle;

use geo::{LineString, Polygon, Rect};
use geo_max_distance::MaxDistance;

#[test]
fn small_features_are_measured_without_allocating() {
    let rings = clouds::AWKWARD
        .iter()
        .flat_map(|cloud| [3, 12, 50, 127].map(|n| LineString::new(cloud.coords(n, 0))));
    // Past that, only shapes on which the stages leave few vertices.
    let ordinary = [clouds::COAST, clouds::STAR, clouds::TRACK, clouds::DISC];
    let rings = rings.chain(
        ordinary
            .iter()
            .flat_map(|cloud| [200, 500, 1000].map(|n| LineString::new(cloud.coords(n, 0)))),
    );
    let mut polygons: Vec<_> = rings.map(|ring| Polygon::new(ring, Vec::new())).collect();
    polygons.push(Rect::new((0.1, 0.2), (3.3, 4.4)).to_polygon());
    for polygon in polygons {
        let mut pair = None;
        let heap = allocation_counter::measure(|| pair = polygon.farthest_pair().ok());
        let points: Vec<[f64; 2]> = polygon.exterior().coords().map(|&at| at.into()).collect();
        let indices = pair.map(|pair| (pair.start_index, pair.end_index));
        assert_eq!((heap.count_total, indices), (0, Some(oracle::exact(&points, None))));
    }
}
