//! A survey beside the same measurement on the `shapefile` and `geojson` crates' own readers.

mod support;

use std::fs::File;
use std::io::BufReader;

use geo_max_distance::MaxDistance;
use geo_max_distance::read::Layer;
use geo_max_distance::survey::{Error, MetricChoice, Row, Survey, Update};
use support::{header, pool, race};

fn main() {
    header("File | ms | stock crate, ms | times the crate");
    compare("data/countries.shp", stock_shapefile);
    compare("data/coasts.geojson", stock_geojson);
}

fn compare(path: &str, stock: fn(&str) -> f64) {
    let [ours, stock] = pool(1).install(|| race(101, [&mut || survey(path), &mut || stock(path)]));
    println!("| {path} | {:.2} | {:.2} | {:.1} |", ours.ms(), stock.ms(), ours.speed_up(stock));
}

fn survey(path: &str) -> f64 {
    let (mut survey, mut total) = (Survey::default(), 0.0);
    survey.metric = MetricChoice::Planar;
    let sum = |rows| Vec::from(rows).into_iter().map(|row: Row| row.line.unwrap().distance).sum();
    let add = |update: Update<f64>| {
        if let Update::Rows(sum) = update {
            total += sum;
        }
        Ok::<_, Error>(())
    };
    survey.start(Layer::open(path).unwrap()).unwrap().measure(sum, add).unwrap();
    total
}

fn stock_shapefile(path: &str) -> f64 {
    let mut reader = shapefile::Reader::from_path(path).unwrap();
    reader
        .iter_shapes_and_records_as::<shapefile::Polygon, shapefile::dbase::Record>()
        .map(|record| record.unwrap().0.max_distance().unwrap())
        .sum()
}

fn stock_geojson(path: &str) -> f64 {
    let features =
        geojson::FeatureReader::from_reader(BufReader::new(File::open(path).unwrap())).features();
    features.map(|feature| feature.unwrap().max_distance().unwrap()).sum()
}
