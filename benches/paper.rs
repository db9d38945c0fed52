//! Skala and Majdisova's experiments (their section 3), on one thread. It needs 8 GB of memory.
//!
//! `cargo bench --bench paper -- [times] [stages] [grid] [brute]`

mod support;

use geo::{Coord, LineString};
use geo_max_distance::{MaxDistance, Stage, Tracer};
use support::clouds::{PAPER, SHUFFLED_CIRCLE};
use support::{geo_diameter, header, pool, race, squared, wants};

fn main() {
    let sections: [(_, fn()); 4] =
        [("times", times), ("stages", stages), ("grid", grid), ("brute", brute_force)];
    pool(1).install(|| {
        sections.iter().filter(|(name, _)| wants(name)).for_each(|(_, section)| section())
    });
}

fn names() -> String {
    PAPER.map(|cloud| cloud.name).join(" | ")
}

/// Table 1.
fn times() {
    header(&format!("Points, and ms for | {}", names()));
    for half_decades in 10..=16 {
        let n = 10_f64.powf(f64::from(half_decades) / 2.0).round() as usize;
        let cells = PAPER.map(|cloud| {
            let line = LineString::new(cloud.coords(n, 1));
            let [ours] = race(9, [&mut || line.max_distance().unwrap()]);
            ours.speed_up(race(1, [&mut || geo_diameter(&line)])[0]);
            format!("{:.2}", ours.ms())
        });
        println!("| {n:.1e} | {} |", cells.join(" | "));
    }
}

fn stages() {
    header(
        "Share of 10⁷ points left after | polygon | sectors | recheck | cell pairs | the single read alone",
    );
    for cloud in PAPER {
        let points = cloud.coords(10_000_000, 1);
        let [paper, tuned] = [Tracer::new().without_sieve(), Tracer::new()]
            .map(|tracer| tracer.trace(&points).unwrap());
        assert_eq!(paper.pair, tuned.pair);
        let kept = [Stage::ExtremePolygon, Stage::PolarSectors, Stage::Recheck, Stage::CellPairs]
            .map(|stage| paper.kept(stage));
        let share =
            |kept: &[usize]| format!("{:.5}", 100.0 * kept.len() as f64 / points.len() as f64);
        let cells = kept
            .into_iter()
            .chain([tuned.kept(Stage::Sieve)])
            .map(|kept| share(kept).trim_end_matches('0').to_owned() + "%");
        println!("| {} | {} |", cloud.name, cells.collect::<Vec<_>>().join(" | "));
    }
}

/// Section 3.2, on the recheck's survivors alone, since on all points the grid's share is lost.
fn grid() {
    const SIZES: [usize; 9] = [2, 4, 8, 16, 32, 64, 128, 256, 512];
    header(&format!(
        "Survivors, and time over the best for k = | {} | rule's k",
        SIZES.map(|size| size.to_string()).join(" | ")
    ));
    // The sectors leave a dozen points of the paper's clouds at most, and hundreds of an oval's rim.
    for n in [10_000, 100_000, 1_000_000] {
        let rim = SHUFFLED_CIRCLE.coords(n, 1).into_iter().map(|at| Coord { x: 1.05 * at.x, ..at });
        let (points, tracer) = (rim.collect::<Vec<_>>(), Tracer::new().without_sieve());
        let trace = tracer.trace(&points).unwrap();
        let survivors: Vec<_> =
            trace.kept(Stage::Recheck).iter().map(|&index| points[index]).collect();
        let seconds = SIZES.map(|size| {
            let tracer = tracer.clone().grid_size(size);
            let [timed] = race(
                5 + 300_000 / survivors.len().max(1000),
                [&mut || tracer.trace(&survivors).unwrap().pair.distance],
            );
            assert_eq!(timed.answer, trace.pair.distance);
            timed.seconds
        });
        let best = seconds.into_iter().fold(f64::INFINITY, f64::min);
        let cells = seconds.map(|seconds| format!("{:.1}", seconds / best));
        println!(
            "| {} of {n:.0e} | {} | {} |",
            survivors.len(),
            cells.join(" | "),
            trace.grid_size
        );
    }
}

/// Figure 13, as far as brute force can be waited for.
fn brute_force() {
    let all_pairs = |points: &[Coord]| {
        let farthest_before = |(count, &p): (usize, &Coord)| {
            points[..count].iter().map(move |&q| squared(p, q)).fold(0.0, f64::max)
        };
        points.iter().enumerate().map(farthest_before).fold(0.0, f64::max).sqrt()
    };
    header("Points in a rectangle | ms | brute force, ms | speed-up");
    for n in [1000, 10_000, 100_000] {
        let points = PAPER[1].coords(n, 1);
        let [ours] = race(21, [&mut || points.max_distance().unwrap()]);
        let [brute] = race(1, [&mut || all_pairs(&points)]);
        println!("| {n} | {:.3} | {:.1} | {:.0} |", ours.ms(), brute.ms(), ours.speed_up(brute));
    }
}
