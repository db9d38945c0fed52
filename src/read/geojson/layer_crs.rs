//! The one CRS of a layer, which its collections, features and geometries may each name.

use std::collections::HashMap;
use std::io::Read;

use super::chunk::decode;
use super::crs_member::{self, DEFAULT_CRS, Stated, has_y_first};
use super::feature::{Decoder, Said, Wanted};
use super::split::{Chunk, Splitter};
use crate::read::charset::Charset;
use crate::read::error::Result;
use crate::read::file::Input;
use crate::read::source::Selection;

const CRS_KEY: &[u8] = b"\"crs\"";
const PLACE_CRS_KEY: &[u8] = b"\"coordRefSys\"";

pub(super) struct LayerCrs {
    pub name: String,
    /// Whether the caller cares what the file says, and so about its contradictions.
    pub is_heeded: bool,
    /// Whether it is that of JSON-FG's places. A `geometry` is then in the default.
    pub is_of_place: bool,
    /// Whether the last value of a place's positions is a measure.
    pub has_measures: bool,
    /// What a place is in that does not say.
    of_places: String,
}

/// For a name, and whether it is a place's: if it agrees with the layer's, and if it has `y` first.
pub(super) type Known = HashMap<(String, bool), [bool; 2]>;

/// What follows the first chunk.
type Rest<'a> = (&'a Splitter, &'a Input<'a>);

impl LayerCrs {
    /// From the collection, else from its first features, else from after them all.
    pub fn find(
        first: Option<&Chunk>,
        charset: Charset,
        rest: Rest,
        is_heeded: bool,
    ) -> Result<Self> {
        let mut stated = first.and_then(|first| first.crs_names.first().cloned());
        let (mut has_place, mut has_geometry) = (false, false);
        // Without a key, plain or escaped, a long first feature need not be decoded twice.
        let is_worth_decoding = |first: &&Chunk| {
            let holds = |piece: &[u8]| memchr::memmem::find(&first.text, piece).is_some();
            let may_say = || [CRS_KEY, b"\\u", b"\"place\"", PLACE_CRS_KEY].into_iter().any(holds);
            stated.as_ref().map_or_else(may_say, |it| it.is_of_place)
        };
        if let Some(first) = first.filter(is_worth_decoding) {
            let wanted = Wanted::Geometry { prefers_place: true, has_measures: false };
            // A fault is reported when its turn comes, after the features before it.
            let _ = decode(first, charset, &mut Selection::of([]), wanted, &mut |decoder| {
                has_place |= decoder.said.is_place;
                has_geometry |= !decoder.record.shape.coords.is_empty();
                stated = stated.take().or_else(|| decoder.said.crs_names.pop());
            });
        }
        if stated.is_none() && (is_heeded || has_place) {
            let key = if has_place { PLACE_CRS_KEY } else { CRS_KEY };
            stated = look_ahead(key, rest, |mut chunk| chunk.crs_names.pop())?;
        }
        let enables = |chunk: Chunk| chunk.has_measures.then_some(());
        let has_measures = first.is_some_and(|first| first.has_measures)
            || has_place && look_ahead(b"\"measures\"", rest, enables)?.is_some();
        let Stated { name, is_of_place } = stated.unwrap_or(Stated::by_default());
        let of_places = if is_of_place { name.clone() } else { "OGC:CRS84".into() };
        let is_all_in_default = is_of_place && has_geometry && !has_place;
        let name = if is_all_in_default { DEFAULT_CRS.into() } else { name };
        let is_of_place = is_of_place && !is_all_in_default;
        Ok(Self { name, is_heeded, is_of_place, has_measures, of_places })
    }

    pub fn check_collections(&self, names: &[Stated]) -> Result<()> {
        let own = |stated: &Stated| if stated.is_of_place { &self.of_places } else { &self.name };
        let is_relevant =
            |stated: &&Stated| self.is_heeded && (stated.is_of_place || !self.is_of_place);
        // The order of a place's axes goes by the name, so there even the same system is not enough.
        let agrees = |it: &&Stated| {
            crs_member::agree(&it.name, own(it))
                && (!it.is_of_place || has_y_first(&it.name) == has_y_first(own(it)))
        };
        let Some(other) = names.iter().filter(is_relevant).find(|stated| !agrees(stated)) else {
            return Ok(());
        };
        let (key, name, own) =
            (if other.is_of_place { "coordRefSys" } else { "crs" }, &other.name, own(other));
        let late = format!("a late \"{key}\" member says {name:.60}");
        bail!(Crs, "{late}, but the features before it were read as {own:.60}")
    }

    /// Fails a record that is in another system, and puts `x` first in a place that has it second.
    #[inline]
    pub fn apply(&self, decoder: &mut Decoder, known: &mut Known) {
        let Decoder { record, said: Said { crs_names, is_place, .. }, .. } = decoder;
        if crs_names.is_empty() && !*is_place && !self.is_of_place {
            return;
        }
        let mut look_up = |name: &str| {
            let facts = || [crs_member::agree(name, &self.name), *is_place && has_y_first(name)];
            *known.entry((name.into(), *is_place)).or_insert_with(facts)
        };
        let own = crs_names.iter().filter(|it| it.is_of_place == *is_place);
        let mut names: Vec<_> = own.map(|it| &it.name[..]).collect();
        if names.is_empty() && !record.shape.coords.is_empty() && (*is_place || self.is_of_place) {
            names.push(if *is_place { &self.of_places } else { DEFAULT_CRS });
        }
        if let Some(name) = names.iter().find(|name| self.is_heeded && !look_up(name)[0]) {
            record.fault =
                Some(problem!("it is in {name:.60}, and its layer in {:.60}", self.name));
        } else if names.last().is_some_and(|name| look_up(name)[1]) {
            record.shape.coords.iter_mut().for_each(|at| (at.x, at.y) = (at.y, at.x));
        }
    }
}

/// What the first chunk to come has of a member with this `key`, if the input is a file.
fn look_ahead<T>(key: &[u8], rest: Rest, find: fn(Chunk) -> Option<T>) -> Result<Option<T>> {
    match rest {
        (splitter, Input::File(reader)) if mentions(key, &splitter.rest, reader.clone())? => {
            let (mut splitter, mut input) = (splitter.clone(), Input::File(reader.clone()));
            Ok(std::iter::from_fn(|| splitter.next_chunk(&mut input).ok()?).find_map(find))
        }
        _ => Ok(None),
    }
}

/// A plain search, many times faster than splitting, that spares most files a second reading.
fn mentions(key: &[u8], unread: &[u8], file: impl Read) -> std::io::Result<bool> {
    let (finder, mut text) = (memchr::memmem::Finder::new(key), unread.chain(file));
    let mut buffer = vec![0; 1 << 17];
    loop {
        // The last bytes of each read stay in front of the next.
        let count = text.read(&mut buffer[key.len()..])?;
        if count == 0 || finder.find(&buffer[..key.len() + count]).is_some() {
            return Ok(count > 0);
        }
        buffer.copy_within(count..count + key.len(), 0);
    }
}
