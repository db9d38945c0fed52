//! GeoParquet 1.1, with the geometry as WKB.

use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use bytes::Bytes;
use chrono::NaiveDate;
use parquet::basic::{Compression, LogicalType, Repetition, TimeUnit, Type as Physical};
use parquet::column::writer::ColumnWriter;
use parquet::data_type::ByteArray;
use parquet::errors::Result;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::types::Type;
use serde_json::json;

use super::cell::{Cell, Digits};
use super::encoding::Encoding;
use super::layer::{Layer, Typed, free_name};
use super::sheet::Sheet;
use super::summary::{Seen, parse_moment};
use super::warning::Warning;
use crate::read::Kind;

/// About how much of a row group is held in memory before it is written.
const GROUP_LEN: usize = 24 << 20;

/// One column of the row group that is being gathered.
struct Column {
    kind: Kind,
    has_nanoseconds: bool,
    /// For each row, whether it has a value.
    definitions: Vec<i16>,
    /// The bits of each number, or where each array ends among the bytes.
    words: Vec<u64>,
    bytes: Vec<u8>,
}

pub(super) fn encoding(_: &Sheet) -> Arc<dyn Encoding> {
    Arc::new(Typed::in_one_file(|layer, mut draft, warnings| {
        write(layer, &draft.name, &mut draft.out, warnings).map_err(|error| draft.failed(error))?;
        Ok(vec![draft])
    }))
}

fn write(
    layer: &Layer,
    name: &Path,
    out: &mut (dyn Write + Send),
    warnings: &mut Vec<Warning>,
) -> io::Result<()> {
    let (mut columns, mut types) = (Vec::new(), Vec::new());
    for (column, seen) in layer.columns.iter().zip(&layer.summary.columns) {
        let kind = Some(seen.binary_kind(column.kind))
            .filter(|_| seen.zones != [true; 2])
            .unwrap_or(Kind::Text);
        warnings.extend(
            (kind == Kind::Text && seen.had_other_than_text)
                .then(|| Warning::WrittenAsText(name.into(), column.name.clone())),
        );
        types.push(declared(&column.name, kind, seen)?.into());
        columns.push(Column::new(kind, seen));
    }
    let geometry =
        free_name("geometry", &mut layer.columns.iter().map(|it| it.name.to_lowercase()).collect());
    types.push(declared(&geometry, Kind::Bytes, &Seen::default())?.into());
    columns.push(Column::new(Kind::Bytes, &Seen::default()));

    let properties = WriterProperties::builder()
        .set_compression(Compression::SNAPPY)
        .set_dictionary_enabled(false)
        .set_column_statistics_enabled(geometry.clone().into(), EnabledStatistics::None)
        .set_key_value_metadata(Some(vec![KeyValue::new(
            "geo".into(),
            metadata(layer, &geometry),
        )]));
    let schema = Type::group_type_builder("schema").with_fields(types).build()?;
    let mut file = SerializedFileWriter::new(out, schema.into(), properties.build().into())?;
    let mut len = 0;
    layer.rows.replay(&mut |cells, wkb| {
        let cells = cells.iter().copied().chain([if wkb.is_empty() {
            Cell::Null
        } else {
            Cell::Bytes(wkb)
        }]);
        for (column, cell) in columns.iter_mut().zip(cells) {
            len += column
                .push(cell)
                .ok_or_else(|| io::Error::other("a time is out of Parquet's range"))?;
        }
        if len >= GROUP_LEN {
            len = write_group(&mut file, &mut columns).map(|()| 0)?;
        }
        Ok(())
    })?;
    if len > 0 {
        write_group(&mut file, &mut columns)?;
    }
    Ok(file.close().map(drop)?)
}

fn declared(name: &str, kind: Kind, seen: &Seen) -> Result<Type> {
    let unit = if seen.had_nanoseconds { TimeUnit::NANOS } else { TimeUnit::MICROS };
    let (physical, logical) = match kind {
        Kind::Boolean => (Physical::BOOLEAN, None),
        Kind::Integer => (Physical::INT64, None),
        Kind::Real => (Physical::DOUBLE, None),
        Kind::Date => (Physical::INT32, Some(LogicalType::Date)),
        Kind::DateTime => (Physical::INT64, Some(LogicalType::timestamp(seen.zones[1], unit))),
        Kind::Text => (Physical::BYTE_ARRAY, Some(LogicalType::String)),
        Kind::Json => (Physical::BYTE_ARRAY, Some(LogicalType::Json)),
        Kind::Bytes => (Physical::BYTE_ARRAY, None),
    };
    Type::primitive_type_builder(name, physical)
        .with_repetition(Repetition::OPTIONAL)
        .with_logical_type(logical)
        .build()
}

fn metadata(layer: &Layer, geometry: &str) -> String {
    let name = |&(part, has_z, _): &_| {
        format!("{}{}", crate::read::Type::of(part).1, if has_z { " Z" } else { "" })
    };
    let mut types: Vec<_> = layer.summary.types.iter().map(name).collect();
    types.sort();
    types.dedup();
    // A null CRS is unknown, where a missing one would be WGS 84.
    let crs = layer.layout.inputs[0].crs.as_ref().map(|crs| crs.projjson());
    let mut column = json!({"encoding": "WKB", "geometry_types": types, "crs": crs});
    if let Some(extent) = layer.summary.extent() {
        column["bbox"] = json!(extent);
    }
    json!({"version": "1.1.0", "primary_column": geometry, "columns": {geometry: column}})
        .to_string()
}

fn write_group(
    file: &mut SerializedFileWriter<&mut (dyn Write + Send)>,
    columns: &mut [Column],
) -> Result<()> {
    let (mut group, mut columns) = (file.next_row_group()?, columns.iter_mut());
    while let (Some(mut writer), Some(column)) = (group.next_column()?, columns.next()) {
        column.write(writer.untyped())?;
        writer.close()?;
    }
    group.close().map(drop)
}

impl Column {
    fn new(kind: Kind, seen: &Seen) -> Self {
        Self {
            kind,
            has_nanoseconds: seen.had_nanoseconds,
            definitions: Vec::new(),
            words: Vec::new(),
            bytes: Vec::new(),
        }
    }

    /// Returns about how many bytes it took.
    fn push(&mut self, cell: Cell) -> Option<usize> {
        let (is_null, old_len) = (matches!(cell, Cell::Absent | Cell::Null), self.bytes.len());
        self.definitions.push((!is_null).into());
        self.words.push(match (cell, self.kind) {
            _ if is_null => return Some(2),
            (Cell::Bytes(bytes), Kind::Bytes) => {
                self.bytes.extend_from_slice(bytes);
                self.bytes.len() as u64
            }
            (Cell::Boolean(value), Kind::Boolean) => value.into(),
            (Cell::Integer(number), Kind::Integer) => number as u64,
            (Cell::Integer(number), Kind::Real) => (number as f64).to_bits(),
            (Cell::Real(number), Kind::Real) => number.to_bits(),
            (Cell::Date(text), Kind::Date) => {
                text.parse::<NaiveDate>().ok()?.to_epoch_days() as u64
            }
            (Cell::DateTime(text), Kind::DateTime) => {
                let moment = parse_moment(text)?.0.and_utc();
                (if self.has_nanoseconds {
                    moment.timestamp_nanos_opt()?
                } else {
                    moment.timestamp_micros()
                }) as u64
            }
            _ => {
                self.bytes.extend_from_slice(cell.text(&mut Digits::default()).as_bytes());
                self.bytes.len() as u64
            }
        });
        Some(16 + self.bytes.len() - old_len)
    }

    fn write(&mut self, writer: &mut ColumnWriter) -> Result<usize> {
        let (definitions, words) =
            (std::mem::take(&mut self.definitions), std::mem::take(&mut self.words));
        let (levels, words) = (Some(&definitions[..]), words.into_iter());
        match writer {
            ColumnWriter::BoolColumnWriter(it) => {
                it.write_batch(&words.map(|word| word != 0).collect::<Vec<_>>(), levels, None)
            }
            ColumnWriter::Int32ColumnWriter(it) => {
                it.write_batch(&words.map(|word| word as i32).collect::<Vec<_>>(), levels, None)
            }
            ColumnWriter::Int64ColumnWriter(it) => {
                it.write_batch(&words.map(u64::cast_signed).collect::<Vec<_>>(), levels, None)
            }
            ColumnWriter::DoubleColumnWriter(it) => {
                it.write_batch(&words.map(f64::from_bits).collect::<Vec<_>>(), levels, None)
            }
            ColumnWriter::ByteArrayColumnWriter(it) => {
                let (bytes, mut start) = (Bytes::from(std::mem::take(&mut self.bytes)), 0);
                let array = |end: u64| {
                    ByteArray::from(
                        bytes.slice(std::mem::replace(&mut start, end as usize)..end as usize),
                    )
                };
                it.write_batch(&words.map(array).collect::<Vec<_>>(), levels, None)
            }
            _ => unreachable!("no column is declared with another type"),
        }
    }
}
