//! Turns the stored columns of some rows into records.

use std::sync::Arc;

use super::leaf::{Cursor, Leaf, Stored};
use super::schema::Schema;
use super::values;
use crate::read::decoder::{Decoder, Srids};
use crate::read::error::Problem;
use crate::read::geometry::{wkb, wkt};
use crate::read::source::{Batch, Record, Selection};
use crate::read::table::{GeometryColumns, is_missing};

pub(super) struct Rows {
    pub schema: Arc<Schema>,
    pub srids: Srids,
    /// By their numbers. Only those that are needed have been read.
    pub leaves: Vec<Option<Leaf>>,
    pub first_fid: u64,
    pub count: usize,
}

impl Batch for Rows {
    fn decode(
        &self,
        selection: &mut Selection,
        each: &mut dyn FnMut(&mut Record),
    ) -> Result<Vec<Problem>, Problem> {
        let Schema { columns, fields, field_columns, .. } = &*self.schema;
        let cursors = |column: usize| -> Option<Vec<_>> {
            self.leaves[columns[column].leaves.clone()]
                .iter()
                .map(|leaf| leaf.as_ref().map(Leaf::cursor))
                .collect()
        };
        let slots = selection.slots(fields).into_iter().zip(field_columns);
        let mut attributes: Vec<_> = slots
            .filter_map(|(slot, &column)| Some((slot?, &columns[column], cursors(column)?)))
            .collect();
        let mut geometry: Vec<_> =
            self.schema.geometry.columns().filter_map(cursors).flatten().collect();

        let mut decoder = Decoder::new(self.schema.charset, each);
        for fid in (self.first_fid..).take(self.count) {
            decoder.record.start(fid, selection);
            let outcome = self.read_geometry(&mut geometry, &mut decoder);
            let mut is_in_step = geometry.iter_mut().all(Cursor::end_row);
            for (slot, column, cursors) in &mut attributes {
                decoder.record.set(*slot, column.value(cursors, &decoder.text));
                is_in_step &= cursors.iter_mut().all(Cursor::end_row);
            }
            if !is_in_step {
                return Err(Problem::new(format!(
                    "feature {fid}: the file is damaged, and its lists do not add up"
                )));
            }
            decoder.deliver(outcome);
        }
        Ok(decoder.warnings())
    }
}

impl Rows {
    #[inline]
    fn read_geometry(&self, cursors: &mut [Cursor], decoder: &mut Decoder) -> Result<(), Problem> {
        if let Some(native) = &self.schema.native {
            return native.read(cursors, &mut decoder.record.shape);
        } else if let GeometryColumns::Points { .. } = self.schema.geometry {
            let [x, y, z] = [0, 1, 2]
                .map(|axis| cursors.get_mut(axis).map_or(Ok(None), |it| coordinate(it, decoder)));
            decoder.set_point(x?, y?, z.ok().flatten());
            return Ok(());
        }
        match cursors[0].take() {
            Some(Stored::Bytes(bytes @ [0 | 1, ..])) => {
                wkb::read(bytes, &mut decoder.record.shape)?
            }
            Some(Stored::Bytes(text)) if text.is_ascii() && is_missing(text.trim_ascii()) => {}
            Some(Stored::Bytes(text)) if text.is_ascii() => {
                wkt::read(text.trim_ascii(), &mut decoder.record.shape)?
            }
            Some(_) => return Err(Problem::new("its geometry is neither WKB nor WKT")),
            None => {}
        }
        decoder.check_srid(self.srids)
    }
}

#[inline]
fn coordinate(cursor: &mut Cursor, decoder: &Decoder) -> Result<Option<f64>, Problem> {
    let number = match cursor.take() {
        Some(Stored::Real(number)) => number,
        other => match values::value(other, cursor.column(), &decoder.text).to_string().trim() {
            text if is_missing(text.as_bytes()) => f64::NAN,
            text => text.parse().map_err(|_| {
                Problem::new(format!(
                    "\"{text:.40}\" in the column {} is not a number",
                    cursor.column().name()
                ))
            })?,
        },
    };
    Ok(Some(number).filter(|number| !number.is_nan()))
}
