//! The geometry API, as a dependent crate sees it.

mod accumulator;
mod cartesian;
#[path = "../support/clouds.rs"]
mod clouds;
mod geodesic;
mod geometries;
mod inputs;
#[path = "../support/oracle.rs"]
mod oracle;
mod prepared;

fn indices<T, V>(pair: &geo_max_distance::FarthestPair<T, V>) -> oracle::Indices {
    (pair.start_index, pair.end_index)
}
