//! Finds the delimiter and the row of names, below any titles and comments.

use super::cells::Cells;
use super::spans::{Span, Spans};
use super::split::{BYTE_ORDER_MARK, Splitter};
use crate::read::charset::TextDecoder;
use crate::read::error::{Result, unknown_format};
use crate::read::file::Input;
use crate::read::options::ReadOptions;
use crate::read::source::BATCH_BYTES;
use crate::read::table::GeometryColumns;

/// Of those that give equally many cells, the last wins. So a lone column of WKT may hold commas.
const DELIMITERS: [u8; 4] = *b",;|\t";
/// How far down the names may stand.
const MAX_LINES: u64 = 1000;

/// A row that may be the header.
struct Candidate {
    names: Vec<String>,
    is_comment: bool,
    has_geometry: bool,
    delimiter: u8,
    range: std::ops::Range<usize>,
    /// The position and the line of the row after it.
    next: (usize, u64),
}

/// The names, and a splitter for the rows below them.
///
/// Where no row has the names of coordinates, it gives the first of the widest, so that the error
/// can list them.
pub(super) fn find(
    input: &mut Input,
    options: &ReadOptions,
    decoder: &TextDecoder,
) -> Result<(Vec<String>, Splitter)> {
    let mut bytes = Vec::new();
    let is_last = input.append(&mut bytes, BATCH_BYTES)? < BATCH_BYTES;
    let text = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&bytes);
    // Excel's way to name the delimiter.
    let delimiters = match text.strip_prefix(b"\"").unwrap_or(text) {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', stated, ..]
            if !b"\r\n\"".contains(stated) =>
        {
            &[*stated]
        }
        _ => &DELIMITERS[..],
    };

    let (mut best, mut start) = (None::<Candidate>, 0);
    for line in 1..=MAX_LINES {
        let read = |&delimiter: &u8| {
            let mut spans = Spans::new(text, delimiter, is_last, (start, line), &|_| false);
            let Span { range, has_quotes, .. } = spans.next()?;
            let (row, mut cells) = (&text[range.clone()], Cells::new(delimiter));
            let names = cells.split(row, has_quotes).iter();
            let names: Vec<_> = names.map(|name| decoder.decode(name).trim().into()).collect();
            let is_comment = row.starts_with(b"#");
            let has_geometry = GeometryColumns::may_be_in(&names, options);
            Some(Candidate { names, is_comment, has_geometry, delimiter, range, next: spans.place })
        };
        let own =
            delimiters.iter().filter_map(read).max_by_key(|it| (it.has_geometry, it.names.len()));
        // Of equals the last wins, which here is the earlier row.
        best = own.into_iter().chain(best).max_by_key(Candidate::rank);
        // A title may have a quote that never closes, so the next try starts on the next line.
        let end = memchr::memchr2(b'\n', b'\r', &text[start..]).map(|len| start + len);
        match end.filter(|_| !best.as_ref().is_some_and(|it| it.has_geometry && !it.is_comment)) {
            Some(end) => start = end + if text[end..].starts_with(b"\r\n") { 2 } else { 1 },
            None => break,
        }
    }

    let is_text = !text.iter().take(1024).any(|byte| matches!(byte, 0..=8 | 14..=25));
    let found = best.filter(|it| it.has_geometry || is_text && it.names.len() > 1);
    let Candidate { mut names, delimiter, range, next: (start, line), .. } =
        found.ok_or_else(unknown_format)?;
    // NumPy writes the header as a comment.
    if let Some(name) = names[0].strip_prefix('#').map(str::trim).filter(|name| !name.is_empty()) {
        names[0] = name.to_owned();
    }
    let (header, rest) = (text[range].to_vec(), text[start..].to_vec());
    Ok((names, Splitter { delimiter, header, rest, line, next_fid: 0 }))
}

impl Candidate {
    fn rank(&self) -> (bool, bool, usize) {
        let named = self.names.iter().filter(|name| !name.is_empty()).count();
        (self.has_geometry, !self.is_comment, named)
    }
}
