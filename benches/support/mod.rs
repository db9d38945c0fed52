//! Timing and peers for the benchmarks, which print Markdown tables of ratios within one run.
#![allow(dead_code, reason = "each benchmark takes a different few")]

#[path = "../../tests/support/clouds.rs"]
pub mod clouds;

use std::hint::black_box;
use std::time::Instant;

use geo::{ConvexHull, Coord, CoordsIter};
use rayon::prelude::*;

/// The median seconds of each task. They take turns, so that a noisy moment hits all alike.
pub fn race<const N: usize>(rounds: usize, mut tasks: [&mut dyn FnMut() -> f64; N]) -> [Timed; N] {
    let mut runs = [const { Vec::new() }; N];
    for _ in 0..rounds {
        for (task, runs) in tasks.iter_mut().zip(&mut runs) {
            let start = Instant::now();
            let answer = black_box(task());
            runs.push(Timed { seconds: start.elapsed().as_secs_f64(), answer });
        }
    }
    runs.map(|mut runs| {
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        runs[rounds / 2]
    })
}

#[derive(Clone, Copy)]
pub struct Timed {
    pub seconds: f64,
    pub answer: f64,
}

impl Timed {
    pub fn ms(self) -> f64 {
        self.seconds * 1e3
    }

    /// How many times faster than `peer`, whose answer must agree.
    #[track_caller]
    pub fn speed_up(self, peer: Self) -> f64 {
        let (ours, theirs) = (self.answer, peer.answer);
        assert!((ours - theirs).abs() <= 1e-12 * theirs, "answers differ: {ours} and {theirs}");
        peer.seconds / self.seconds
    }
}

/// The time of a task, and how many times one vectorised pass over `values` that is, on the same threads.
pub fn reads(values: &[f64], rounds: usize, task: &mut dyn FnMut() -> f64) -> (Timed, f64) {
    let [own, plain, prefetched] =
        race(rounds, [task, &mut || read::<false>(values), &mut || read::<true>(values)]);
    (own, own.seconds / plain.seconds.min(prefetched.seconds))
}

fn read<const PREFETCH: bool>(values: &[f64]) -> f64 {
    let share = values.len().div_ceil(rayon::current_num_threads());
    let sum = |share| pulp::Arch::new().dispatch(Read::<PREFETCH>(share));
    black_box(values).par_chunks(share).map(sum).reduce(|| 0, u64::wrapping_add) as f64
}

struct Read<'a, const PREFETCH: bool>(&'a [f64]);

impl<const PREFETCH: bool> pulp::WithSimd for Read<'_, PREFETCH> {
    type Output = u64;

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) -> u64 {
        // Whole numbers in eight lanes, one cache line at a time.
        let mut sums = [0_u64; 8];
        for line in self.0.as_chunks::<8>().0 {
            #[cfg(target_arch = "x86_64")]
            if let Some(sse) = pulp::core_arch::x86::Sse::try_new().filter(|_| PREFETCH) {
                let ahead = line.as_ptr().cast::<i8>().wrapping_add(4096);
                sse._mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(ahead);
            }
            for (sum, value) in sums.iter_mut().zip(line) {
                *sum = sum.wrapping_add(value.to_bits());
            }
        }
        sums.into_iter().fold(0, u64::wrapping_add)
    }
}

pub fn pool(threads: usize) -> rayon::ThreadPool {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("threads can be started")
}

/// Whether the command line asks for `section`; naming none asks for all.
pub fn wants(section: &str) -> bool {
    let names: Vec<_> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    names.is_empty() || names.iter().any(|name| name == section)
}

pub fn header(columns: &str) {
    println!("\n| {columns} |\n|---|{}", "--:|".repeat(columns.matches('|').count()));
}

pub fn squared(p: Coord, q: Coord) -> f64 {
    (p.x - q.x).powi(2) + (p.y - q.y).powi(2)
}

/// The peer: `geo::ConvexHull`, then rotating calipers in plain floating point.
pub fn geo_diameter(geometry: &impl CoordsIter<Scalar = f64>) -> f64 {
    let hull = geometry.convex_hull();
    let ring = &hull.exterior().0;
    let n = ring.len() - 1;
    let (mut longest, mut far) = (0.0_f64, 1 % n);
    for near in ring.windows(2) {
        let edge = near[1] - near[0];
        loop {
            let opposite = ring[far + 1] - ring[far];
            longest = longest.max(squared(near[0], ring[far])).max(squared(near[1], ring[far]));
            if edge.x * opposite.y - edge.y * opposite.x <= 0.0 {
                break;
            }
            far = if far + 1 == n { 0 } else { far + 1 };
        }
    }
    longest.sqrt()
}

/// The countries of `data/coasts.geojson`, by name.
#[cfg(feature = "geojson")]
pub fn coasts() -> Vec<(String, geo::MultiPolygon)> {
    let layer =
        geo_max_distance::read::Layer::open("data/coasts.geojson").expect("the sample is there");
    let named = |feature: geo_max_distance::read::Feature| {
        Some((feature.attribute("name")?.to_string(), feature.geometry?.try_into().ok()?))
    };
    layer.map(|feature| feature.ok().and_then(named).expect("the sample is sound")).collect()
}
