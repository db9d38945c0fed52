//! Cuts the text into chunks of whole features without decoding them.
//!
//! A text is any number of collections, arrays, features and geometries. Each step either completes within
//! the bytes at hand or is tried again with more, so the steps themselves never wait.

use std::io::Read;
use std::ops::Range;

use super::crs_member::{self, Stated};
use super::cursor::{Cursor, Stop, is_key};
use super::geometry;
use super::position::Position;
use crate::read::error::{Problem, Result, other_format, unknown_format};
use crate::read::file::{Input, MAX_FEATURE_LEN, grow, too_long};

const CHUNK_LEN: usize = 1 << 18;
const PIPE_LEN: usize = 1 << 16;

#[derive(Default)]
pub(super) struct Chunk {
    pub text: Vec<u8>,
    pub start: Position,
    pub first_fid: u64,
    pub features: Vec<Range<usize>>,
    /// What the collections that start or end here say of their CRS.
    pub crs_names: Vec<Stated>,
    /// Whether one of them enables JSON-FG's measures.
    pub has_measures: bool,
    pub precedes_wait: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Place {
    #[default]
    BeforeFirstValue,
    BetweenValues,
    BeforeFirstFeature,
    AfterFeature,
}

#[derive(Clone, Default)]
pub(super) struct Splitter {
    /// What was read and not yet handed out.
    pub rest: Vec<u8>,
    start: Position,
    place: Place,
    next_fid: u64,
    chunk_len: usize,
    open_collection_has_crs: bool,
    /// Whether the features are in an array that is no member of a collection.
    is_in_bare_array: bool,
    /// Whether a collection has ended without a `crs` member, and whether one has with it.
    seen_crs: [bool; 2],
}

impl Splitter {
    pub fn next_chunk(&mut self, input: &mut Input) -> Result<Option<Chunk>> {
        let (text, start, first_fid) = (std::mem::take(&mut self.rest), self.start, self.next_fid);
        let mut chunk = Chunk { text, start, first_fid, ..Chunk::default() };
        let mut done = 0;
        loop {
            let arrived = self.fill(&mut chunk.text, input)?;
            chunk.precedes_wait = matches!(input, Input::Stream(..)) && arrived < PIPE_LEN;
            let text = std::mem::take(&mut chunk.text);
            let stop = loop {
                let mut cursor = Cursor { bytes: &text, at: done };
                match self.step(&mut cursor, &mut chunk) {
                    Ok(place) => (self.place, done) = (place, cursor.at),
                    Err(stop) => break stop,
                }
            };
            chunk.text = text;

            // What is whole goes first. A fault after it is met again by the next call.
            if !chunk.features.is_empty() || !chunk.crs_names.is_empty() || chunk.has_measures {
                self.rest = chunk.text.split_off(done);
                self.start = self.start.after(&chunk.text);
                self.next_fid += chunk.features.len() as u64;
                return Ok(Some(chunk));
            }
            let is_done = self.place == Place::BetweenValues && is_blank(&chunk.text[done..]);
            match stop {
                Stop::Refused(problem) => return Err(problem()),
                Stop::End if arrived > 0 => {}
                Stop::End if is_done => return Ok(None),
                stop => return Err(self.explain(stop, &chunk.text, done)),
            }
            self.start = self.start.after(&chunk.text[..done]);
            chunk.text.drain(..std::mem::take(&mut done));
            if chunk.text.len() > 16 * CHUNK_LEN
                && let Some(stop) = self.hidden_fault(&chunk.text)
            {
                return Err(self.start.explain(stop, &chunk.text));
            }
        }
    }

    /// Reads more, and returns how much. A long feature doubles the text, to bound the retries.
    fn fill(&mut self, text: &mut Vec<u8>, input: &mut Input) -> Result<usize> {
        let old_len = text.len();
        if old_len > MAX_FEATURE_LEN {
            return Err(too_long().within(format!("feature {}", self.next_fid)));
        }
        self.chunk_len = self.chunk_len.max(2 * old_len).clamp(CHUNK_LEN, MAX_FEATURE_LEN + 1);
        let must_not_wait = matches!(input, Input::Stream(..)) && old_len < PIPE_LEN;
        grow(text, if must_not_wait { old_len + CHUNK_LEN } else { self.chunk_len })?;
        let mut len = old_len;
        while len < text.len() && (len == old_len || !must_not_wait) {
            match input.read(&mut text[len..]) {
                Ok(0) => break,
                Ok(count) => len += count,
                Err(error) if error.kind() == std::io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
        text.truncate(len);
        // One long feature must not make every later chunk long.
        self.chunk_len = self.chunk_len / 8 * 7;
        Ok(len - old_len)
    }

    /// A lost quote or brace makes a feature seem endless. A strict reading finds the place.
    fn hidden_fault(&self, text: &[u8]) -> Option<Stop> {
        let mut cursor = Cursor { bytes: text, at: separators_len(text) };
        if self.place == Place::AfterFeature && !cursor.eat(b',').unwrap_or(false) {
            return None;
        }
        cursor.skip(0).err().filter(|stop| !matches!(stop, Stop::End))
    }

    fn explain(&self, stop: Stop, text: &[u8], done: usize) -> Problem {
        if self.place == Place::BeforeFirstValue && is_blank(text) {
            return problem!("it is empty");
        }
        let rest = &text[done..];
        match self.hidden_fault(rest) {
            Some(fault) => self.start.after(&text[..done]).explain(fault, rest),
            None => self.start.explain(stop, text),
        }
    }

    fn step(&mut self, cursor: &mut Cursor, chunk: &mut Chunk) -> Result<Place, Stop> {
        if matches!(self.place, Place::BeforeFirstValue | Place::BetweenValues) {
            return self.open_value(cursor, chunk);
        }
        if cursor.next_element(self.place == Place::BeforeFirstFeature)? {
            cursor.peek()?;
            let start = cursor.at;
            cursor.skim()?;
            chunk.features.push(start..cursor.at);
            return Ok(Place::AfterFeature);
        }
        let mut members = Members::default();
        if !self.is_in_bare_array && members.read(cursor, false)? {
            return Err(Stop::Refused(|| problem!("a collection has two \"features\" members")));
        }
        self.seen_crs[usize::from(self.open_collection_has_crs || members.crs_name.is_some())] =
            true;
        chunk.crs_names.extend(members.crs_name);
        chunk.has_measures |= members.has_measures;
        // Among collections that name a CRS, one that does not is in the default.
        if self.seen_crs == [true; 2] {
            chunk.crs_names.push(Stated::by_default());
        }
        Ok(Place::BetweenValues)
    }

    fn open_value(&mut self, cursor: &mut Cursor, chunk: &mut Chunk) -> Result<Place, Stop> {
        cursor.at += separators_len(&cursor.bytes[cursor.at..]);
        let (start, is_first) = (cursor.at, self.place == Place::BeforeFirstValue);
        match cursor.peek()? {
            b'{' => cursor.at += 1,
            b'[' if is_first || self.is_in_bare_array => {
                cursor.at += 1;
                let (mut first, mut members) = (*cursor, Members::default());
                let is_of_features = first.eat(b']')?
                    || first.eat(b'{')? && !members.read(&mut first, true)? && members.is_record();
                if !is_of_features {
                    const CAUSE: &str =
                        "this is a JSON array, but not of GeoJSON features or geometries";
                    return Err(Stop::Refused(|| problem!(Format, "{CAUSE}")));
                }
                (self.is_in_bare_array, self.open_collection_has_crs) = (true, false);
                return Ok(Place::BeforeFirstFeature);
            }
            // The start of a byte-order mark, whose rest has not arrived.
            0xef if cursor.bytes.len() < cursor.at + 3 => return Err(Stop::End),
            _ if is_first => return Err(Stop::Refused(unknown_format)),
            _ => return Err(cursor.unexpected("'{' or the end of the file")),
        }
        let mut members = Members::default();
        if members.read(cursor, true)? {
            (self.is_in_bare_array, self.open_collection_has_crs) =
                (false, members.crs_name.is_some());
            chunk.crs_names.extend(members.crs_name);
            chunk.has_measures |= members.has_measures;
            return Ok(Place::BeforeFirstFeature);
        }
        if members.type_name.eq_ignore_ascii_case(b"FeatureCollection") {
            return Err(Stop::Refused(|| {
                problem!("a FeatureCollection has no \"features\" array")
            }));
        }
        if is_first && !members.is_record() {
            return Err(Stop::Refused(unknown_format));
        }
        chunk.features.push(start..cursor.at);
        Ok(Place::BetweenValues)
    }
}

/// What a top-level object says besides its features.
#[derive(Default)]
struct Members<'a> {
    type_name: &'a [u8],
    has_geometry: bool,
    has_measures: bool,
    crs_name: Option<Stated>,
}

impl<'a> Members<'a> {
    /// Reads to the object's end, or returns true from inside its array of features.
    fn read(&mut self, cursor: &mut Cursor<'a>, mut is_first: bool) -> Result<bool, Stop> {
        while let Some(key) = cursor.next_key(&mut is_first)? {
            if is_key(key, b"features") && !self.is_record() && cursor.eat(b'[')? {
                return Ok(true);
            }
            if is_key(key, b"type") && cursor.peek()? == b'"' {
                self.type_name = { *cursor }.string()?;
            } else if let Some(stated) = crs_member::read(key, *cursor)? {
                self.crs_name = Some(stated);
            }
            self.has_measures |= crs_member::measures(key, *cursor)? == Some(true);
            self.has_geometry |= key == b"geometry";
            let is_esri_type =
                |mut value: Cursor| value.string().is_ok_and(|it| it.starts_with(b"esri"));
            if self.type_name == b"Topology" {
                return Err(Stop::Refused(|| other_format("TopoJSON")));
            } else if self.type_name.is_empty() && key == b"geometryType" && is_esri_type(*cursor) {
                return Err(Stop::Refused(|| other_format("Esri JSON")));
            }
            cursor.skim()?;
        }
        Ok(false)
    }

    fn is_record(&self) -> bool {
        self.type_name.eq_ignore_ascii_case(b"Feature")
            || geometry::part_named(self.type_name).is_some()
            || self.type_name.is_empty() && self.has_geometry
    }
}

/// Between values: white space, record separators, byte-order marks and DOS's end-of-file mark.
fn separators_len(text: &[u8]) -> usize {
    let mut rest = text;
    while let [b' ' | b'\t' | b'\r' | b'\n' | 0x1e | 0x1a, after @ ..]
    | [0xef, 0xbb, 0xbf, after @ ..] = rest
    {
        rest = after;
    }
    text.len() - rest.len()
}

fn is_blank(text: &[u8]) -> bool {
    separators_len(text) == text.len()
}
