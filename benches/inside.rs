//! The longest line inside: beside trying every pair of vertices, and as the input grows tenfold.
//!
//! `cargo bench --bench inside -- [coasts] [growth] [worst]`

#[path = "../tests/support/polygons.rs"]
mod polygons;
mod support;

use geo::{Coord, Geodesic, Polygon, Winding};
use geo_max_distance::{LongestInteriorLine, LongestInteriorLineMeasure, MaxDistance};
use support::{clouds, header, pool, race, squared, wants};

fn main() {
    pool(1).install(|| {
        if wants("coasts") {
            coasts();
        }
        if wants("growth") {
            growth();
        }
        if wants("worst") {
            worst_case();
        }
    });
}

fn ours(polygon: &Polygon) -> f64 {
    polygon.longest_interior_line().unwrap().distance
}

fn cross(p: Coord, q: Coord) -> f64 {
    p.x * q.y - p.y * q.x
}

/// The peer, for a ring without three vertices on one line. It gives up on a pair as early as it can: if
/// the line starts out of the polygon at either vertex, or at the first edge between them.
fn every_pair(polygon: &Polygon) -> f64 {
    let mut ring = polygon.exterior().clone();
    ring.make_ccw_winding();
    let (ring, count) = (&ring.0, ring.0.len() - 1);
    let leads_in = |vertex: usize, way: Coord| {
        let (back, forth) =
            (ring[(vertex + count - 1) % count] - ring[vertex], ring[vertex + 1] - ring[vertex]);
        let sides = [cross(forth, way) >= 0.0, cross(way, back) >= 0.0];
        if cross(forth, back) > 0.0 { sides == [true; 2] } else { sides.contains(&true) }
    };
    let length = |i: usize, j: usize| {
        let (start, way) = (ring[i], ring[j] - ring[i]);
        (leads_in(i, way) && leads_in(j, -way)).then_some(())?;
        let mut from = if leads_in(i, -way) { f64::NEG_INFINITY } else { 0.0 };
        let mut to = if leads_in(j, way) { f64::INFINITY } else { 1.0 };
        // What is in the way is often next to the start.
        for edge in ring[i..].windows(2).chain(ring[..=i].windows(2)) {
            if cross(way, edge[0] - start) * cross(way, edge[1] - start) < 0.0 {
                match cross(edge[0] - start, edge[1] - edge[0]) / cross(way, edge[1] - edge[0]) {
                    share @ ..0.0 => from = from.max(share),
                    share @ 1.0.. => to = to.min(share),
                    _ => return None,
                }
            }
        }
        Some((to - from) * squared(start, ring[j]).sqrt())
    };
    (0..count).flat_map(|i| (i + 1..count).filter_map(move |j| length(i, j))).fold(0.0, f64::max)
}

fn coasts() {
    header("Main island | vertices | ms | in lon/lat, ms | every pair, ms | times every pair");
    for (name, country) in support::coasts() {
        let island = country.into_iter().max_by_key(|part| part.exterior().0.len()).unwrap();
        let count = island.exterior().0.len();
        // Rounding has made the ring of Iceland cross itself.
        if (1500..4000).contains(&count) && name != "Iceland" {
            let geodesic = &mut || Geodesic.longest_interior_line(&island).unwrap().distance;
            let [own, lon_lat, peer] =
                race(5, [&mut || ours(&island), geodesic, &mut || every_pair(&island)]);
            let (ms, times) = (own.ms(), own.speed_up(peer));
            println!(
                "| {name} | {count} | {ms:.2} | {:.2} | {:.0} | {times:.0} |",
                lon_lat.ms(),
                peer.ms()
            );
        }
    }
}

fn growth() {
    header("Shape | 10⁴, ms | 10⁵, ms | growth | memory growth | times its diameter, 10⁵");
    let ring =
        |cloud: clouds::Cloud, count| Polygon::new(cloud.coords(count, 0).into(), Vec::new());
    let shapes: [(&str, &dyn Fn(usize) -> Polygon); 5] = [
        ("fractal coast, first seed", &|count| polygons::fractal_coast(&mut clouds::rng(0), count)),
        ("fractal coast, second seed", &|count| {
            polygons::fractal_coast(&mut clouds::rng(1), count)
        }),
        ("circle", &|count| ring(clouds::CIRCLE, count)),
        ("round pond with a round island", &|count| {
            let shore = clouds::CIRCLE.coords(count / 2, 0);
            Polygon::new(shore.clone().into(), vec![shore.iter().map(|&at| at / 2.0).collect()])
        }),
        ("comb", &|count| {
            polygons::comb(&mut clouds::rng(0), count as u32 / 4, count as i32..=2 * count as i32)
                .0
                .remove(0)
        }),
    ];
    for (name, make) in shapes {
        let [small, large] = [10_000, 100_000].map(make);
        let [short, long, diameter] = race(
            3,
            [&mut || ours(&small), &mut || ours(&large), &mut || large.max_distance().unwrap()],
        );
        let [little, much] = [&small, &large]
            .map(|it| allocation_counter::measure(|| _ = ours(it)).bytes_max as f64);
        let (growth, times) = (long.seconds / short.seconds, long.seconds / diameter.seconds);
        println!(
            "| {name} | {:.1} | {:.1} | {growth:.1} | {:.1} | {times:.1} |",
            short.ms(),
            long.ms(),
            much / little
        );
    }
}

/// A square with small holes that are scattered evenly, so that no one hole blocks a wide corridor.
fn worst_case() {
    header("Orchard | vertices | ms");
    for side in [25, 50] {
        let square = |corner: Coord, size: f64| {
            geo::Rect::new(corner, corner + Coord::from([size; 2])).to_polygon().into_inner().0
        };
        let hole = |(number, shift): (usize, Coord)| {
            square(
                Coord::from([number % side, number / side].map(|it| it as f64 + 0.4))
                    + shift * 0.39,
                0.2,
            )
        };
        let holes = clouds::DISC.coords(side * side, 0).into_iter().enumerate().map(hole).collect();
        let orchard = Polygon::new(square(Coord::zero(), side as f64), holes);
        let [own] = race(1, [&mut || ours(&orchard)]);
        println!("| {} holes | {} | {:.0} |", side * side, 4 * side * side, own.ms());
    }
}
