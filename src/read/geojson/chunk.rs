//! Decodes the features of one chunk in turn.

use super::cursor::Cursor;
use super::feature::Decoder;
use super::split::Chunk;
use crate::read::charset::{Charset, TextDecoder};
use crate::read::error::{Problem, other_format};
use crate::read::source::{Record, Selection};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wanted {
    /// Only the names of the attributes.
    Names,
    Geometry,
    /// JSON-FG's `place`, where a feature has one.
    Place,
}

pub(super) fn decode(
    chunk: &Chunk,
    charset: Charset,
    selection: &mut Selection,
    wanted: Wanted,
    each: &mut dyn FnMut(&mut Decoder),
) -> Result<Vec<Problem>, Problem> {
    let text = TextDecoder::new(charset);
    let (record, crs_names) = (Record::default(), Vec::new());
    let mut decoder = Decoder {
        text: &text,
        selection,
        record,
        crs_names,
        skips_geometry: wanted == Wanted::Names,
        prefers_place: wanted == Wanted::Place,
        is_place: false,
        has_seen_esri_json: false,
    };
    for (range, fid) in chunk.features.iter().zip(chunk.first_fid..) {
        let mut cursor = Cursor { bytes: &chunk.text[..range.end], at: range.start };
        decoder.read(fid, &mut cursor).map_err(|stop| {
            // Looking ahead for the type skims, and so can stop later than the fault is.
            let fault = Cursor { at: range.start, ..cursor }.skip(0).err().unwrap_or(stop);
            chunk.start.explain(fault, cursor.bytes).within(format!("feature {fid}"))
        })?;
        if decoder.has_seen_esri_json {
            return Err(other_format("Esri JSON"));
        }
        each(&mut decoder);
    }
    Ok(text.warning().into_iter().collect())
}
