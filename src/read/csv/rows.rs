//! Turns rows of cells into records.

use std::sync::Arc;

use super::cells::{Cells, Row};
use super::numbers::{Notation, Style};
use super::split::Chunk;
use crate::read::charset::Charset;
use crate::read::decoder::{Decoder, Srids};
use crate::read::error::Problem;
use crate::read::geometry::wkt;
use crate::read::source::{Batch, Field, Record, Selection};
use crate::read::table::{GeometryColumns, is_missing};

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
    fn decode(
        &self,
        selection: &mut Selection,
        each: &mut dyn FnMut(&mut Record),
    ) -> Result<Vec<Problem>, Problem> {
        let Self { schema, chunk } = self;
        let attributes =
            schema.columns.iter().enumerate().filter(|&(column, _)| schema.geometry.leaves(column));
        let slots: Vec<_> = attributes
            .filter_map(|(column, field)| Some((column, selection.slot(&field.name)?)))
            .collect();
        let (mut decoder, mut cells) =
            (Decoder::new(schema.charset, each), Cells::new(schema.delimiter));
        for (span, fid) in chunk.rows.iter().zip(chunk.first_fid..) {
            let row = cells.split(&chunk.text[span.range.clone()], span.has_quotes);
            decoder.record.start(fid, selection);
            for &(column, slot) in &slots {
                let value = schema.styles[column].value(
                    row.get(column),
                    schema.notation.mark,
                    &decoder.text,
                );
                decoder.record.set(slot, value);
            }
            let outcome = schema.read_geometry(row, &mut decoder);
            decoder.deliver(outcome.map_err(|fault| fault.within(format!("line {}", span.line))));
        }
        let total = chunk.rows.last().filter(|span| {
            chunk.is_last && is_total(cells.split(&chunk.text[span.range.clone()], span.has_quotes))
        });
        let total = total.map(|span| {
            Problem::new(format!(
                "line {} looks like a row of totals, but counts as a feature",
                span.line
            ))
        });
        Ok(decoder.warnings().into_iter().chain(total).collect())
    }
}

fn is_total(row: Row) -> bool {
    const LABELS: [&str; 8] =
        ["total", "totals", "grand total", "sum", "summe", "gesamt", "average", "mean"];
    let label = row.iter().find(|cell| !cell.is_empty()).unwrap_or_default();
    LABELS.iter().any(|known| {
        known.as_bytes().eq_ignore_ascii_case(label.strip_suffix(b":").unwrap_or(label))
    })
}

impl Schema {
    #[inline]
    fn read_geometry(&self, row: Row, decoder: &mut Decoder) -> Result<(), Problem> {
        // With a cell too many or too few, the others may have slid into the wrong columns.
        if row.len() < self.least_cells
            || (self.columns.len()..row.len()).any(|extra| !row.get(extra).is_empty())
        {
            let (found, due, delimiter) = (row.len(), self.least_cells, char::from(self.delimiter));
            let advice = if found > due {
                format!("; a cell that holds {delimiter:?} needs quotes")
            } else {
                String::new()
            };
            return Err(Problem::new(format!(
                "the header has {due} cells, and this row {found}{advice}"
            )));
        }
        match self.geometry {
            GeometryColumns::Points { x, y, z, .. } => {
                let coordinate = |column: usize| {
                    self.notation.coordinate(row.get(column)).map_err(|cause| {
                        let cell = String::from_utf8_lossy(row.get(column));
                        Problem::new(format!(
                            "\"{cell:.40}\" in the column {} {cause}",
                            self.columns[column].name
                        ))
                    })
                };
                // A bad height matters only in 3D, where the vertex then fails for having none.
                let z = z.and_then(|z| self.notation.coordinate(row.get(z)).ok().flatten());
                decoder.set_point(coordinate(x)?, coordinate(y)?, z);
                Ok(())
            }
            GeometryColumns::Encoded(column) if is_missing(row.get(column)) => Ok(()),
            GeometryColumns::Encoded(column) => {
                wkt::read(row.get(column), &mut decoder.record.shape)?;
                decoder.check_srid(self.srids)
            }
        }
    }
}
