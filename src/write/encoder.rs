//! The part of writing that runs on the pool.

use std::fmt;

use super::cell::Cell;
use super::columns::Columns;
use super::csv::Csv;
use super::json::{self, CrsMember};
use super::plot::Outline;
use super::report::{Format, Report};
use crate::read::Value;
use crate::survey::{Layout, Row, Rows};

/// About a row of CSV, so that a batch's text is seldom moved as it grows.
const USUAL_ROW_LEN: usize = 128;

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
    /// For the formats in which a row stands alone.
    pub(super) text: Vec<u8>,
    /// For the other formats, and for ranking and plotting.
    pub(super) rows: Vec<Row>,
    pub(super) outlines: Vec<Outline>,
    pub(super) are_from_pipe: bool,
    /// The attributes in which GeoJSON has `null` for a number that JSON cannot say.
    pub(super) not_finite: Vec<usize>,
}

impl Encoder {
    pub(super) fn new(report: &Report, layout: &Layout) -> Self {
        let crs = layout.inputs[0].crs.as_ref().filter(|_| report.format.is_layer());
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
        let needs_rows = report.is_ranked()
            || report.plot.is_some()
            || matches!(report.format, Format::Table | Format::Shapefile);
        let is_geojson = matches!(report.format, Format::GeoJson | Format::GeoJsonSeq);
        let is_lost = |row: &Row, slot: usize| matches!(row.attributes[slot], Some(Value::Real(it)) if !it.is_finite());
        let slots = (0..self.layout.fields.len())
            .filter(|&slot| is_geojson && rows.iter().any(|row| is_lost(row, slot)));
        Encoded {
            not_finite: slots.collect(),
            text: if report.is_ranked() { Vec::new() } else { self.text(&rows) },
            rows: if needs_rows { rows } else { Vec::new() },
            outlines: shapes.iter().flat_map(Outline::of).collect(),
            are_from_pipe,
        }
    }

    /// In a JSON array each row starts with a comma, which the first has to lose.
    pub(super) fn text(&self, rows: &[Row]) -> Vec<u8> {
        let mut out = Vec::with_capacity(rows.len() * USUAL_ROW_LEN);
        for row in rows {
            let input = &self.layout.inputs[row.input];
            match self.report.format {
                Format::Csv => self.csv.encode(self.columns.cells(row), &mut out),
                Format::Json => {
                    out.extend_from_slice(b",\n");
                    json::encode_object(&self.columns, row, &mut out);
                }
                Format::GeoJson => {
                    out.extend_from_slice(b",\n");
                    json::encode_feature(&self.columns, input, None, row, &mut out);
                }
                Format::GeoJsonSeq => {
                    out.extend(self.has_record_separators.then_some(0x1e));
                    json::encode_feature(&self.columns, input, self.crs.as_ref(), row, &mut out);
                    out.push(b'\n');
                }
                Format::Table | Format::Shapefile => {}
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
