//! Turns the stored columns of some rows into records.

use std::sync::Arc;

use super::leaf::{Cursor, Leaf, Stored};
use super::schema::Schema;
use super::values;
use crate::read::angle;
use crate::read::decoder::{Decoder, Srids};
use crate::read::error::{Problem, Result};
use crate::read::geometry::{read_text, wkb};
use crate::read::source::{Batch, EachRecord, Selection};
use crate::read::table::{GeometryColumns, Points, is_missing};

pub(super) struct Rows {
    pub schema: Arc<Schema>,
    pub srids: Srids,
    /// By their numbers. Only those that are needed have been read.
    pub leaves: Vec<Option<Leaf>>,
    pub first_fid: u64,
    pub count: usize,
}

impl Batch for Rows {
    fn len(&self) -> usize {
        self.count
    }

    fn decode(&self, selection: &mut Selection, each: EachRecord) -> Result<Vec<Problem>> {
        let Schema { columns, fields, field_columns, .. } = &*self.schema;
        let cursors = |column: usize| -> Option<Vec<_>> {
            let leaves = &self.leaves[columns[column].leaves.clone()];
            leaves.iter().map(|leaf| leaf.as_ref().map(Leaf::cursor)).collect()
        };
        let slots = selection.slots(fields).into_iter().zip(field_columns);
        let mut attributes: Vec<_> = slots
            .filter_map(|(slot, &column)| Some((slot?, &columns[column], cursors(column)?)))
            .collect();
        let mut geometry: Vec<_> =
            self.schema.geometry.columns().filter_map(cursors).flatten().collect();

        let mut decoder = Decoder::new(self.schema.charset, each);
        let z_factor = self.schema.geometry.z_factor(selection.z_metres);
        for fid in (self.first_fid..).take(self.count) {
            decoder.record.start(fid, selection);
            let outcome = self.read_geometry(&mut geometry, z_factor, &mut decoder);
            let mut is_in_step = geometry.iter_mut().all(Cursor::end_row);
            for (slot, column, cursors) in &mut attributes {
                decoder.record.set(*slot, column.value(cursors, &decoder.text));
                is_in_step &= cursors.iter_mut().all(Cursor::end_row);
            }
            if !is_in_step {
                bail!("feature {fid}: the file is damaged, and its lists do not add up");
            }
            decoder.deliver(outcome);
        }
        Ok(decoder.warnings())
    }
}

impl Rows {
    #[inline]
    fn read_geometry(
        &self,
        cursors: &mut [Cursor],
        z_factor: Option<f64>,
        decoder: &mut Decoder,
    ) -> Result<()> {
        if let Some(native) = &self.schema.native {
            return native.read(cursors, &mut decoder.record.shape);
        } else if let GeometryColumns::Points(points) = &self.schema.geometry {
            return read_point(points, cursors, z_factor, decoder);
        }
        let shape = &mut decoder.record.shape;
        match cursors[0].take() {
            Some(Stored::Bytes(bytes @ [0 | 1, ..])) => wkb::read(bytes, shape)?,
            Some(Stored::Bytes(text)) if text.is_ascii() && is_missing(text.trim_ascii()) => {}
            Some(Stored::Bytes(text)) if text.is_ascii() => read_text(text.trim_ascii(), shape)?,
            Some(_) => bail!("its geometry is neither WKB nor WKT"),
            None => {}
        }
        decoder.check_srid(self.srids)
    }
}

/// The cursors are in the order of [`GeometryColumns::columns`], and each gives one value.
#[inline]
fn read_point(
    points: &Points,
    cursors: &mut [Cursor],
    z_factor: Option<f64>,
    decoder: &mut Decoder,
) -> Result<()> {
    let (numbers, sides) = cursors.split_at_mut(2 + usize::from(points.z.is_some()));
    let mut sides = sides.iter_mut();
    let [x, y, z] = [0, 1, 2].map(|axis| {
        let Some(cursor) = numbers.get_mut(axis) else { return Ok(None) };
        let side = points.sides.get(axis).and_then(|&side| side.and_then(|_| sides.next()?.take()));
        let is_angle = points.is_lon_lat && axis < 2;
        let (stored, column) = (cursor.take(), cursor.column());
        let text = || values::value(stored, column, &decoder.text).to_string();
        let number = match stored {
            Some(Stored::Real(number)) => Ok(number),
            _ => match text().trim() {
                text if is_missing(text.as_bytes()) => Ok(f64::NAN),
                text => text.parse().or_else(|_| {
                    if is_angle { angle::degrees(text, axis) } else { Err("is not a number") }
                }),
            },
        };
        let number = match side {
            Some(Stored::Bytes(side)) => {
                number.and_then(|it| angle::on_side(it, side.trim_ascii(), axis))
            }
            _ => number,
        };
        let failed = |cause| problem!("\"{:.40}\" in the column {} {cause}", text(), column.name());
        number.map(|number| Some(number).filter(|it| !it.is_nan())).map_err(failed)
    });
    decoder.set_point(x?, y?, z.ok().flatten().zip(z_factor).map(|(z, factor)| z * factor));
    Ok(())
}
