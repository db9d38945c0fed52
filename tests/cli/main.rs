//! The real binary, on files that the tests build.

mod build;
#[path = "../support/clouds.rs"]
mod clouds;
mod crs;
mod crs_spellings;
mod damage;
mod geojson;
mod grouping;
mod json_fg;
mod loaders;
mod output_files;
mod output_formats;
mod reprojection;
mod round_trip;
mod run;
mod shapefile;
mod stock_crates;
mod text;
mod usage;
mod zip;
