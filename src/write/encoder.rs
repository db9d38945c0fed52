//! The part of writing that runs on the pool.

use std::borrow::Cow;
use std::fmt;

use super::cell::Cell;
use super::columns::Columns;
use super::csv::Csv;
use super::json::{self, CrsMember};
use super::plot::Outline;
use super::report::{Format, Report};
use super::warning::Warning;
use super::{line, staging};
use crate::read::{Shape, Value};
use crate::survey::{Layout, Row, Rows};

/// About a cell of CSV, so that a batch's text is seldom moved as it grows.
const USUAL_CELL_LEN: usize = 16;

/// Formats batches of rows for a [`Writer`](super::Writer), on any thread. The [module](super) has
/// an example.
#[derive(Clone)]
pub struct Encoder {
    pub(super) report: Report,
    pub(super) layout: Layout,
    pub(super) columns: Columns,
    csv: Csv,
    crs: Option<CrsMember>,
    /// As RFC 8142 has them, whose extension is `.geojsons`.
    has_record_separators: bool,
}

/// A batch of rows that an [`Encoder`] has formatted.
#[derive(Debug)]
pub struct Encoded {
    /// The rows as they go to the output, or as they wait for it.
    pub(super) text: Vec<u8>,
    /// For a table, and for ranking and plotting.
    pub(super) rows: Vec<Row>,
    pub(super) outlines: Vec<Outline>,
    pub(super) are_from_pipe: bool,
    /// What the format does not keep of them.
    pub(super) warnings: Vec<Warning>,
}

impl Encoder {
    pub(super) fn new(report: &Report, layout: &Layout) -> Self {
        let crs = layout.inputs[0]
            .crs
            .as_ref()
            .filter(|_| report.format.is_layer() && !report.format.is_staged());
        let extension = report.output.as_ref().and_then(|path| path.extension());
        Self {
            report: report.clone(),
            layout: layout.clone(),
            columns: Columns::new(layout),
            csv: Csv::new(report.raw_text),
            crs: crs.and_then(CrsMember::new),
            has_record_separators: extension.is_some_and(|it| it.eq_ignore_ascii_case("geojsons")),
        }
    }

    /// Does all the work on a batch that does not depend on the other batches.
    pub fn encode(&self, batch: Rows) -> Encoded {
        let (report, Rows { rows, shapes, are_from_pipe }) = (&self.report, batch);
        let needs_rows =
            report.is_ranked() || report.plot.is_some() || report.format == Format::Table;
        Encoded {
            warnings: self.losses(&rows),
            text: if report.is_ranked() { Vec::new() } else { self.text(&rows) },
            rows: if needs_rows { rows } else { Vec::new() },
            outlines: shapes.iter().flat_map(Outline::of).collect(),
            are_from_pipe,
        }
    }

    fn losses(&self, rows: &[Row]) -> Vec<Warning> {
        let file = || self.report.output.clone().unwrap_or("the output".into());
        let is_geojson = matches!(self.report.format, Format::GeoJson | Format::GeoJsonSeq);
        let is_lost = |row: &Row, slot: usize| matches!(row.attributes[slot], Some(Value::Real(it)) if !it.is_finite());
        let fields = self.layout.fields.iter().enumerate();
        let not_finite =
            fields.filter(|&(slot, _)| is_geojson && rows.iter().any(|row| is_lost(row, slot)));
        let any_shape = |test: fn(&Shape) -> bool| {
            self.layout.keeps_geometry && rows.iter().flat_map(|row| &row.shape).any(|it| test(it))
        };
        (not_finite.map(|(_, field)| Warning::NotFinite(file(), field.name.clone())))
            .chain(any_shape(|it| it.had_measures).then(|| Warning::MeasuresLost(file())))
            .chain(
                any_shape(|it| !it.heights().is_empty() && !it.is_3d())
                    .then(|| Warning::HeightsLost(file())),
            )
            .collect()
    }

    /// The geometry that a layer has for a row.
    fn shape<'a>(&self, row: &'a Row) -> Cow<'a, Shape> {
        match (&row.shape, &row.line) {
            (Some(own), _) => Cow::Borrowed(own),
            (None, Some(longest)) => {
                Cow::Owned(line::shape(longest, &self.layout.inputs[row.input]))
            }
            (None, None) => Cow::default(),
        }
    }

    /// In a JSON array each row starts with a comma, which the first has to lose.
    pub(super) fn text(&self, rows: &[Row]) -> Vec<u8> {
        let mut out = Vec::with_capacity(rows.len() * self.columns.all.len() * USUAL_CELL_LEN);
        for row in rows {
            match self.report.format {
                Format::Csv => self.csv.encode(self.columns.cells(row), &mut out),
                Format::Json => {
                    out.extend_from_slice(b",\n");
                    json::encode_object(&self.columns, row, &mut out);
                }
                Format::GeoJson => {
                    out.extend_from_slice(b",\n");
                    json::encode_feature(&self.columns, &self.shape(row), None, row, &mut out);
                }
                Format::GeoJsonSeq => {
                    out.extend(self.has_record_separators.then_some(0x1e));
                    json::encode_feature(
                        &self.columns,
                        &self.shape(row),
                        self.crs.as_ref(),
                        row,
                        &mut out,
                    );
                    out.push(b'\n');
                }
                Format::Shapefile | Format::GeoPackage | Format::Parquet => {
                    staging::encode(self.columns.cells(row), &self.shape(row), &mut out);
                }
                Format::Table => {}
            }
        }
        out
    }

    /// What goes before the first row, and what after the last.
    pub(super) fn head_and_tail(&self) -> (Vec<u8>, &'static str) {
        match self.report.format {
            Format::Csv => {
                let mut head = Vec::new();
                self.csv.encode(
                    self.columns.all.iter().map(|column| Cell::Text(&column.name)),
                    &mut head,
                );
                (head, "")
            }
            Format::Json => (b"[".into(), "\n]\n"),
            Format::GeoJson => (json::collection_head(self.crs.as_ref()).into(), "\n]}\n"),
            _ => (Vec::new(), ""),
        }
    }
}

impl fmt::Debug for Encoder {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Encoder").field("report", &self.report).finish_non_exhaustive()
    }
}
