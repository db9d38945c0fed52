//! Geometries and layers in the binary formats, written without any of the product's code.

use std::io::Write;

use flatbuffers::{FlatBufferBuilder, WIPOffset};
use flatgeobuf as fgb;
use geo::{Coord, Geometry, LineString};
use rusqlite::Connection;

use crate::run::Folder;

/// A WKB header and then counts and coordinates, in little-endian order.
pub fn tagged(code: u32, counts: &[u32], values: &[f64]) -> Vec<u8> {
    let integers = [code].into_iter().chain(counts.iter().copied()).flat_map(u32::to_le_bytes);
    [1].into_iter().chain(integers).chain(values.iter().flat_map(|it| it.to_le_bytes())).collect()
}

/// A line of this length along x.
pub fn line(length: f64) -> Vec<u8> {
    tagged(2, &[2], &[0.0, 0.0, length, 0.0])
}

/// The members of a geometry, and the number of its type.
fn members(geometry: &Geometry) -> (u8, Vec<Geometry>) {
    fn all<T: Clone + Into<Geometry>>(items: &[T]) -> Vec<Geometry> {
        items.iter().cloned().map(Into::into).collect()
    }
    match geometry {
        Geometry::Point(_) => (1, Vec::new()),
        Geometry::LineString(_) => (2, Vec::new()),
        Geometry::Polygon(it) => {
            (3, all(&[std::slice::from_ref(it.exterior()), it.interiors()].concat()))
        }
        Geometry::MultiPoint(it) => (4, all(&it.0)),
        Geometry::MultiLineString(it) => (5, all(&it.0)),
        Geometry::MultiPolygon(it) => (6, all(&it.0)),
        Geometry::GeometryCollection(it) => (7, it.0.clone()),
        other => panic!("{other:?} has no standard type"),
    }
}

fn coords(geometry: &Geometry) -> Vec<Coord> {
    geo::CoordsIter::coords_iter(geometry).collect()
}

/// Each member is in the other byte order than its container.
pub fn wkb(geometry: &Geometry, is_little: bool) -> Vec<u8> {
    let ordered = |bytes: &[u8]| -> Vec<u8> {
        if is_little { bytes.into() } else { bytes.iter().rev().copied().collect() }
    };
    let count = |count: usize| ordered(&(count as u32).to_le_bytes());
    let values = |it: &Geometry| {
        coords(it)
            .iter()
            .flat_map(|at| [at.x, at.y])
            .flat_map(|it| ordered(&it.to_le_bytes()))
            .collect()
    };
    let run = |it: &Geometry| [count(coords(it).len()), values(it)].concat();
    let (code, members) = members(geometry);
    let body = match code {
        1 => values(geometry),
        2 => run(geometry),
        3 => [count(members.len()), members.iter().flat_map(run).collect()].concat(),
        _ => [count(members.len()), members.iter().flat_map(|it| wkb(it, !is_little)).collect()]
            .concat(),
    };
    [vec![u8::from(is_little)], count(code.into()), body].concat()
}

pub fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect()
}

pub fn gzipped(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes.as_ref()).unwrap();
    packer.finish().unwrap()
}

/// As an SQL literal.
pub fn blob(wkb: &[u8]) -> String {
    format!("x'4750000107000000{}'", hexadecimal(wkb))
}

/// `a.gpkg` with the table `lots`, whose rows are named by their positions. Its key 7 stands for UTM zone 33N.
pub fn geopackage(folder: &Folder, geometries: &[Vec<u8>]) -> Connection {
    let database = Connection::open(folder.path("a.gpkg")).unwrap();
    let rows: String = (geometries.iter().enumerate())
        .map(|(number, wkb)| {
            format!("INSERT INTO lots VALUES ({number}, {}, 'lot {number}');", blob(wkb))
        })
        .collect();
    let tables = "PRAGMA page_size = 512; PRAGMA synchronous = OFF; BEGIN;
        CREATE TABLE gpkg_spatial_ref_sys (srs_name, srs_id, organization, organization_coordsys_id, definition);
        CREATE TABLE gpkg_contents (table_name);
        CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
        CREATE TABLE lots (id INTEGER PRIMARY KEY, shape GEOMETRY, name TEXT);
        INSERT INTO gpkg_spatial_ref_sys VALUES ('UTM', 7, 'epsg', 32633, 'undefined');
        INSERT INTO gpkg_contents VALUES ('lots');
        INSERT INTO gpkg_geometry_columns VALUES ('lots', 'shape', 7);";
    database.execute_batch(&format!("{tables}{rows}COMMIT")).unwrap();
    database
}

fn flat_geometry<'a>(
    builder: &mut FlatBufferBuilder<'a>,
    geometry: &Geometry,
) -> WIPOffset<fgb::Geometry<'a>> {
    let (code, members) = members(geometry);
    let mut fields = fgb::GeometryArgs { type_: fgb::GeometryType(code), ..Default::default() };
    if code >= 6 {
        let parts: Vec<_> = members.iter().map(|member| flat_geometry(builder, member)).collect();
        fields.parts = Some(builder.create_vector(&parts));
    } else {
        let ends: Vec<_> = (1..=members.len())
            .map(|count| members[..count].iter().flat_map(coords).count() as u32)
            .collect();
        fields.ends = (code != 4).then(|| builder.create_vector(&ends));
        fields.xy = Some(builder.create_vector(
            &coords(geometry).iter().flat_map(|at| [at.x, at.y]).collect::<Vec<_>>(),
        ));
    }
    fgb::Geometry::create(builder, &fields)
}

/// In UTM zone 33N, with the count and the index's node size that the header is to state.
///
/// The attribute `number` counts down from -1.
pub fn flatgeobuf(geometries: &[Geometry], features_count: u64, index_node_size: u16) -> Vec<u8> {
    let mut builder = FlatBufferBuilder::new();
    let name = Some(builder.create_string("number"));
    let column = fgb::Column::create(
        &mut builder,
        &fgb::ColumnArgs { name, type_: fgb::ColumnType::Short, ..Default::default() },
    );
    let columns = Some(builder.create_vector(&[column]));
    let crs =
        Some(fgb::Crs::create(&mut builder, &fgb::CrsArgs { code: 32633, ..Default::default() }));
    let header = fgb::Header::create(
        &mut builder,
        &fgb::HeaderArgs { columns, crs, features_count, index_node_size, ..Default::default() },
    );
    builder.finish_size_prefixed(header, None);
    let mut bytes = [b"fgb\x03fgb\0", builder.finished_data()].concat();
    if features_count > 0 && index_node_size > 1 {
        let len = fgb::packed_r_tree::PackedRTree::index_size(geometries.len(), index_node_size);
        bytes.resize(bytes.len() + len, 1);
    }
    for (geometry, number) in geometries.iter().zip(1_i16..) {
        builder.reset();
        let geometry = Some(flat_geometry(&mut builder, geometry));
        let properties =
            Some(builder.create_vector([[0; 2], (-number).to_le_bytes()].as_flattened()));
        let feature = fgb::Feature::create(
            &mut builder,
            &fgb::FeatureArgs { geometry, properties, columns: None },
        );
        builder.finish_size_prefixed(feature, None);
        bytes.extend(builder.finished_data());
    }
    bytes
}

/// Lines of the lengths 5, 10 and 15.
pub fn three_lines() -> [Geometry; 3] {
    [1.0, 2.0, 3.0].map(|size| LineString::from(vec![(0.0, 0.0), (3.0 * size, 4.0 * size)]).into())
}
