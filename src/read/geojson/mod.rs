//! GeoJSON and GeoJSON sequences, read in chunks without building a JSON tree.

mod crs_member;
mod cursor;
mod feature;
mod geometry;
mod position;
mod property;
mod split;

use std::io::Read;
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::charset::{Charset, TextDecoder};
use super::error::{Problem, ReadErrorKind, other_format};
use super::file::Input;
use super::options::ReadOptions;
use super::source::{Batch, Field, FieldSearch, Record, Selection, Source};
use crs_member::DEFAULT_CRS;
use cursor::Cursor;
use feature::Decoder;
use split::{Chunk, Splitter};

const CRS_KEY: &[u8] = b"\"crs\"";

struct GeoJson<'a> {
    input: Input<'a>,
    splitter: Splitter,
    /// Read ahead to learn the CRS and the usual attributes.
    first: Option<Chunk>,
    charset: Charset,
    /// `None` if the caller pays it no heed.
    crs_name: Option<Arc<str>>,
}

pub(super) fn open<'a>(
    input: Input<'a>,
    options: &ReadOptions,
) -> Result<Box<dyn Source + 'a>, Problem> {
    let (mut input, charset) = to_ascii_compatible(input, options.charset()?)?;
    let mut splitter = Splitter::new();
    let mut first = splitter.next_chunk(&mut input)?;
    // A long preamble may fill a chunk before any feature.
    while let Some(preamble) = first.take_if(|chunk| chunk.features.is_empty()) {
        let Some(mut next) = splitter.next_chunk(&mut input)? else {
            first = Some(preamble);
            break;
        };
        next.crs_names.splice(..0, preamble.crs_names);
        first = Some(next);
    }
    let mut source = GeoJson { input, splitter, first, charset, crs_name: None };
    if !options.ignore_crs {
        source.crs_name = Some(source.find_crs()?.as_deref().unwrap_or(DEFAULT_CRS).into());
    }
    Ok(Box::new(source))
}

/// The parser needs each ASCII byte to be that character, which UTF-16 and Shift JIS do not give.
fn to_ascii_compatible(
    mut input: Input<'_>,
    chosen: Option<Charset>,
) -> Result<(Input<'_>, Charset), Problem> {
    let head = input.peek(4)?;
    let marked = match head[..] {
        [0xff, 0xfe, 0, 0] | [0, 0, ..] | [_, 0, 0, 0]
            if head.contains(&b'{') || head.contains(&0xff) =>
        {
            return Err(Problem::new(
                "this is UTF-32; convert it with `iconv -f UTF-32 -t UTF-8 FILE`",
            )
            .of_kind(ReadErrorKind::Format));
        }
        [0, 1..0x80, 0, _] => Some(UTF_16BE),
        [1..0x80, 0, _, 0] => Some(UTF_16LE),
        _ => Encoding::for_bom(&head).map(|(encoding, _)| encoding),
    };
    match marked.map(Charset::Standard).or(chosen).unwrap_or(Charset::Undeclared) {
        Charset::Standard(encoding) if encoding != UTF_8 && !encoding.is_single_byte() => {
            let was_file = matches!(input, Input::File(_));
            let decoded: Box<dyn Read + Send> =
                Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(input));
            let mut input = Input::Stream(decoded);
            if was_file {
                input.fork()?;
            }
            Ok((input, Charset::Standard(UTF_8)))
        }
        charset => Ok((input, charset)),
    }
}

impl GeoJson<'_> {
    /// From the collection, else from its first features, else from after them all.
    fn find_crs(&mut self) -> Result<Option<String>, Problem> {
        let Some(first) = &self.first else { return Ok(None) };
        let mut name = first.crs_names.first().cloned();
        // Without the key, plain or escaped, a long first feature need not be decoded twice.
        let holds = |piece: &[u8]| memchr::memmem::find(&first.text, piece).is_some();
        if name.is_none() && (holds(CRS_KEY) || holds(b"\\u")) {
            // A fault is reported when its turn comes, after the features before it.
            let _ = decode(first, self.charset, &mut Selection::of([]), false, &mut |decoder| {
                name = name.take().or_else(|| decoder.crs_names.pop());
            });
        }
        if let (None, Input::File(reader)) = (&name, &self.input)
            && mentions_crs(&self.splitter.rest, reader.clone())?
        {
            let (mut splitter, mut input) = (self.splitter.clone(), Input::File(reader.clone()));
            while let (None, Ok(Some(mut chunk))) = (&name, splitter.next_chunk(&mut input)) {
                name = chunk.crs_names.pop();
            }
        }
        Ok(name)
    }
}

/// A plain search, many times faster than splitting, that spares most files a second reading.
fn mentions_crs(unread: &[u8], file: impl Read) -> std::io::Result<bool> {
    let (finder, mut text) = (memchr::memmem::Finder::new(CRS_KEY), unread.chain(file));
    let mut buffer = vec![0; 1 << 17];
    loop {
        // The last bytes of each read stay in front of the next.
        let count = text.read(&mut buffer[CRS_KEY.len()..])?;
        if count == 0 || finder.find(&buffer[..CRS_KEY.len() + count]).is_some() {
            return Ok(count > 0);
        }
        buffer.copy_within(count..count + CRS_KEY.len(), 0);
    }
}

impl Source for GeoJson<'_> {
    fn crs_text(&self) -> Option<&str> {
        self.crs_name.as_deref()
    }

    fn fields(&mut self, search: FieldSearch) -> Result<Vec<Field>, Problem> {
        let mut seen = Selection::everything();
        let is_done = |seen: &Selection| match search {
            FieldSearch::FirstBatch => true,
            FieldSearch::UntilFound(names) => {
                names.iter().all(|name| seen.names().any(|seen| seen == name))
            }
            FieldSearch::Everywhere => false,
        };
        if let Some(first) = &self.first {
            decode(first, self.charset, &mut seen, true, &mut |_| ())?;
        }
        if !is_done(&seen) {
            let (mut splitter, mut input) =
                (self.splitter.clone(), Input::File(self.input.fork()?));
            while !is_done(&seen)
                && let Some(chunk) = splitter.next_chunk(&mut input)?
            {
                decode(&chunk, self.charset, &mut seen, true, &mut |_| ())?;
            }
        }
        Ok(seen.names().map(|name| Field { name: name.to_owned(), kind: None }).collect())
    }

    fn next_batch(&mut self) -> Result<Option<Box<dyn Batch>>, Problem> {
        let next = self
            .first
            .take()
            .map_or_else(|| self.splitter.next_chunk(&mut self.input), |first| Ok(Some(first)))?;
        let Some(chunk) = next else { return Ok(None) };
        if let Some(own) = &self.crs_name
            && let Some(other) = chunk.crs_names.iter().find(|name| !crs_member::agree(name, own))
        {
            let cause = format!(
                "a late \"crs\" member says {other:.60}, but the features before it were read as {own:.60}"
            );
            return Err(Problem::new(cause).of_kind(ReadErrorKind::Crs));
        }
        Ok(Some(Box::new(Features {
            chunk,
            charset: self.charset,
            crs_name: self.crs_name.clone(),
        })))
    }

    fn is_empty(&self) -> bool {
        self.first.as_ref().is_none_or(|first| first.features.is_empty())
    }

    fn progress(&self) -> Option<f64> {
        match &self.input {
            Input::File(reader) => Some(reader.position as f64 / reader.file.len.max(1) as f64),
            Input::Stream(_) => None,
        }
    }
}

struct Features {
    chunk: Chunk,
    charset: Charset,
    crs_name: Option<Arc<str>>,
}

impl Batch for Features {
    fn decode(
        &self,
        selection: &mut Selection,
        each: &mut dyn FnMut(&mut Record),
    ) -> Result<Vec<Problem>, Problem> {
        let mut last_agreed = String::new();
        decode(&self.chunk, self.charset, selection, false, &mut |decoder| {
            for name in decoder.crs_names.drain(..) {
                match &self.crs_name {
                    Some(own) if name != last_agreed && !crs_member::agree(&name, own) => {
                        let cause = format!("it is in {name:.60}, and its layer in {own:.60}");
                        decoder.record.fault = Some(Problem::new(cause));
                    }
                    _ => last_agreed = name,
                }
            }
            each(&mut decoder.record);
        })
    }

    fn precedes_wait(&self) -> bool {
        self.chunk.precedes_wait
    }
}

fn decode(
    chunk: &Chunk,
    charset: Charset,
    selection: &mut Selection,
    skips_geometry: bool,
    each: &mut dyn FnMut(&mut Decoder),
) -> Result<Vec<Problem>, Problem> {
    let text = TextDecoder::new(charset);
    let (record, crs_names) = (Record::default(), Vec::new());
    let mut decoder = Decoder {
        text: &text,
        selection,
        record,
        crs_names,
        skips_geometry,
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
