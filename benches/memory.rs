//! The most heap that the planar kernel holds at once, as a share of its input.

mod support;

use geo_max_distance::MaxDistance;
use support::clouds::{CIRCLE, DISC, PAPER, REAL, STRIP};

fn main() {
    support::header("10⁷ points | extra kB | share of input");
    for cloud in [&PAPER[..], &[DISC, STRIP], &REAL, &[CIRCLE]].concat() {
        let line = geo::LineString::new(cloud.coords(10_000_000, 1));
        let mut answer = 0.0;
        // The counter sees one thread.
        let heap = support::pool(1)
            .install(|| allocation_counter::measure(|| answer = line.max_distance().unwrap()));
        assert!((answer - support::geo_diameter(&line)).abs() < 1e-12 * answer);
        let share = 100.0 * heap.bytes_max as f64 / size_of_val(&line.0[..]) as f64;
        println!("| {} | {} | {share:.2}% |", cloud.name, heap.bytes_max / 1000);
    }
}
