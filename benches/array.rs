//! The Rust call that `files/from_python.py` compares the Python one with.
//!
//! For each line of standard input it measures the points in the file that `POINTS` names, and prints the
//! seconds and the distance.

use std::time::Instant;

use geo_max_distance::MaxDistance;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let Some(path) = std::env::var_os("POINTS") else { return Ok(()) };
    let numbers: Vec<_> =
        std::fs::read(path)?.as_chunks().0.iter().copied().map(f64::from_ne_bytes).collect();
    for _ in std::io::stdin().lines() {
        let start = Instant::now();
        let distance = numbers.as_chunks::<2>().0.max_distance()?;
        println!("{} {distance}", start.elapsed().as_secs_f64());
    }
    Ok(())
}
