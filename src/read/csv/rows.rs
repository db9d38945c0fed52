//! Turns rows of cells into records.

use std::sync::Arc;

use super::cells::{Cells, Row};
use super::numbers::{Notation, Style};
use super::spans::Span;
use super::split::Chunk;
use crate::read::charset::{Charset, TextDecoder};
use crate::read::decoder::{Decoder, Srids};
use crate::read::error::{Problem, Result};
use crate::read::source::{Batch, EachRecord, Field, Selection};
use crate::read::table::{GeometryColumns, Points, is_missing};
use crate::read::{angle, geometry};

#[derive(Clone)]
pub(super) struct Schema {
    pub delimiter: u8,
    pub charset: Charset,
    /// One for each column, with those that hold the geometry.
    pub columns: Vec<Field>,
    pub styles: Vec<Style>,
    /// How many cells a row must have. Columns without a name may follow them.
    pub least_cells: usize,
    pub geometry: GeometryColumns,
    pub notation: Notation,
    pub srids: Srids,
}

pub(super) struct Rows {
    pub schema: Arc<Schema>,
    pub chunk: Chunk,
}

impl Batch for Rows {
    fn len(&self) -> usize {
        self.chunk.rows.len()
    }

    fn decode(&self, selection: &mut Selection, each: EachRecord) -> Result<Vec<Problem>> {
        let Self { schema, chunk } = self;
        let slot = |(column, field): (_, &Field)| Some((column, selection.slot(&field.name)?));
        let slots: Vec<_> = schema.attributes().filter_map(slot).collect();
        let mut decoder = Decoder::new(schema.charset, each);
        let mut cells = Cells::new(schema.delimiter);
        let (z_factor, mut stray) = (schema.geometry.z_factor(selection.z_metres), None);
        for (span, fid) in chunk.rows.iter().zip(chunk.first_fid..) {
            let text = &chunk.text[span.range.clone()];
            let mut row = cells.split(text, span.has_quotes);
            let mut has_stray_quote = span.has_stray_quote;
            // Two stray quotes on one line swallow the cells between them.
            if span.has_quotes && row.len() < schema.least_cells {
                let is_text = schema.fits(cells.split(text, false));
                (row, has_stray_quote) = (cells.split(text, !is_text), has_stray_quote || is_text);
            }
            stray = stray.or(has_stray_quote.then_some(span.line));
            decoder.record.start(fid, selection);
            for &(column, slot) in &slots {
                let (cell, mark) = (row.get(column), schema.notation.mark);
                let value =
                    schema.styles[column].value(cell, mark, &decoder.text, &mut decoder.record);
                decoder.record.set(slot, value);
            }
            let outcome = schema.read_geometry(row, z_factor, &mut decoder);
            decoder.deliver(outcome.map_err(|fault| fault.within(format!("line {}", span.line))));
        }
        let is_total =
            |span: &&Span| is_total(cells.split(&chunk.text[span.range.clone()], span.has_quotes));
        let total = chunk.rows.last().filter(|_| chunk.is_last).filter(is_total).map(|span| {
            problem!("line {} looks like a row of totals, but counts as a feature", span.line)
        });
        let stray = stray.map(|line| {
            let cause =
                "some quotes never close or would swallow whole rows, so they were read as text";
            Problem::new(cause).first_seen(format!("on line {line}"))
        });
        Ok(decoder.warnings().into_iter().chain(stray).chain(total).collect())
    }
}

fn is_total(row: Row) -> bool {
    const LABELS: [&str; 8] =
        ["total", "totals", "grand total", "sum", "summe", "gesamt", "average", "mean"];
    let label = row.iter().find(|cell| !cell.is_empty()).unwrap_or_default();
    let label = label.strip_suffix(b":").unwrap_or(label);
    LABELS.iter().any(|known| known.as_bytes().eq_ignore_ascii_case(label))
}

impl Schema {
    /// The columns that do not only hold the geometry, with their positions.
    pub fn attributes(&self) -> impl Iterator<Item = (usize, &Field)> {
        self.columns.iter().enumerate().filter(|&(column, _)| self.geometry.leaves(column))
    }

    /// Whether a line is a whole row by itself. A table without quoting has its cells at every delimiter,
    /// whatever quotes stand between them.
    pub fn is_whole(&self, line: &[u8]) -> bool {
        let mut cells = Cells::new(self.delimiter);
        self.fits(cells.split(line, true)) || self.fits(cells.split(line, false))
    }

    /// Whether it has all its cells, and something like a geometry in those that should.
    fn fits(&self, row: Row) -> bool {
        let text = TextDecoder::new(self.charset);
        let is_number =
            |column, axis| self.notation.coordinate(row.get(column), axis, &text).is_ok();
        self.has_all_cells(row)
            && match self.geometry {
                GeometryColumns::Points(Points { xy: [x, y], .. }) => {
                    is_number(x, 0) && is_number(y, 1)
                }
                GeometryColumns::Encoded(column) => {
                    let cell = row.get(column);
                    is_missing(cell) || cell.starts_with(b"{") || geometry::wkt::is_likely(cell)
                }
            }
    }

    /// With a cell too many or too few, the others may have slid into the wrong columns.
    #[inline]
    fn has_all_cells(&self, row: Row) -> bool {
        row.len() >= self.least_cells
            && (self.columns.len()..row.len()).all(|extra| row.get(extra).is_empty())
    }

    #[inline]
    fn read_geometry(&self, row: Row, z_factor: Option<f64>, decoder: &mut Decoder) -> Result<()> {
        if !self.has_all_cells(row) {
            decoder.record.has_doubtful_values = true;
            let (found, due, delimiter) = (row.len(), self.least_cells, char::from(self.delimiter));
            let advice = format!("; a cell that holds {delimiter:?} needs quotes");
            let advice = if found > due { &advice } else { "" };
            bail!("the header has {due} cells, and this row {found}{advice}");
        }
        match self.geometry {
            GeometryColumns::Points(Points { xy, z, sides, .. }) => {
                let number =
                    |column, axis| self.notation.coordinate(row.get(column), axis, &decoder.text);
                let signed = |axis: usize| match (number(xy[axis], axis)?, sides[axis]) {
                    (Some(size), Some(side)) => angle::on_side(size, row.get(side), axis).map(Some),
                    (found, _) => Ok(found),
                };
                let failed = |column: usize, cause| {
                    let cell = String::from_utf8_lossy(row.get(column));
                    problem!("\"{cell:.40}\" in the column {} {cause}", self.columns[column].name)
                };
                let coordinate =
                    |axis: usize| signed(axis).map_err(|cause| failed(xy[axis], cause));
                // A bad height matters only in 3D, where the vertex then fails for having none.
                let z = z.zip(z_factor).and_then(|(z, factor)| Some(factor * number(z, 2).ok()??));
                let (x, y) = (coordinate(0)?, coordinate(1)?);
                decoder.set_point(x, y, z);
                Ok(())
            }
            GeometryColumns::Encoded(column) if is_missing(row.get(column)) => Ok(()),
            GeometryColumns::Encoded(column) => {
                geometry::read_text(row.get(column), &mut decoder.record.shape)?;
                decoder.check_srid(self.srids)
            }
        }
    }
}
