//! Cuts the text into chunks of whole rows, and leaves out the rows that hold no feature.

use std::ops::Range;

use crate::read::error::Problem;
use crate::read::file::{Input, MAX_FEATURE_LEN, too_long};
use crate::read::source::BATCH_BYTES;

pub(super) const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
/// Short rows swell many times as they are measured, so a chunk has at most this many.
const MAX_ROWS: usize = 8192;

/// Where a row lies in its text, without its line end. It can span several lines.
#[derive(Clone)]
pub(super) struct Span {
    pub range: Range<usize>,
    /// The line that it starts on, from 1.
    pub line: u64,
    pub has_quotes: bool,
}

/// The rows of a text. It stops before one that may go on past the text's end.
pub(super) struct Spans<'a> {
    pub text: &'a [u8],
    pub delimiter: u8,
    /// Whether nothing follows the text.
    pub is_last: bool,
    /// Of the next row.
    pub start: usize,
    pub line: u64,
}

impl Iterator for Spans<'_> {
    type Item = Span;

    #[inline]
    fn next(&mut self) -> Option<Span> {
        let rest = &self.text[self.start..];
        let (mut is_quoted, mut after_quote, mut lines) = (false, None, 1);
        let mut span =
            Span { range: self.start..self.text.len(), line: self.line, has_quotes: false };
        for at in memchr::memchr3_iter(b'\n', b'\r', b'"', rest) {
            let len = match &rest[at..] {
                [b'"', ..] => {
                    // A quote opens a cell or is the second of a pair. Elsewhere it is text, as in 5" pipe.
                    let starts_cell = || {
                        rest[..at]
                            .iter()
                            .rfind(|&&byte| byte != b' ')
                            .is_none_or(|&byte| byte == self.delimiter)
                    };
                    (is_quoted, after_quote) = (
                        !is_quoted && (after_quote == Some(at) || starts_cell()),
                        is_quoted.then_some(at + 1),
                    );
                    span.has_quotes = true;
                    continue;
                }
                [b'\r'] if !self.is_last => return None,
                [b'\r', b'\n', ..] => 2,
                _ => 1,
            };
            if !is_quoted {
                span.range.end = self.start + at;
                (self.start, self.line) = (span.range.end + len, self.line + lines);
                return Some(span);
            }
            lines += u64::from(len == 1);
        }
        (self.is_last && !is_quoted && !rest.is_empty()).then(|| {
            self.start = self.text.len();
            span
        })
    }
}

pub(super) struct Chunk {
    pub text: Vec<u8>,
    pub rows: Vec<Span>,
    pub first_fid: u64,
    /// Whether the file ends with it.
    pub is_last: bool,
}

pub(super) struct Splitter {
    pub delimiter: u8,
    /// As it stands in the file. Files that were joined repeat it.
    pub header: Vec<u8>,
    /// What has been read of the next rows, and the line that it starts on.
    pub rest: Vec<u8>,
    pub line: u64,
    pub next_fid: u64,
}

impl Splitter {
    pub fn next_chunk(&mut self, input: &mut Input) -> Result<Option<Chunk>, Problem> {
        let mut text = std::mem::take(&mut self.rest);
        let mut wanted = BATCH_BYTES.saturating_sub(text.len());
        loop {
            let fatal = |problem: Problem, line| problem.within(format!("line {line}"));
            let arrived =
                input.append(&mut text, wanted).map_err(|error| fatal(error.into(), self.line))?;
            let is_last = arrived < wanted;
            let mut spans = Spans {
                text: &text,
                delimiter: self.delimiter,
                is_last,
                start: 0,
                line: self.line,
            };
            let is_feature = |span: &Span| self.is_feature(&text[span.range.clone()]);
            let rows: Vec<_> = spans.by_ref().filter(is_feature).take(MAX_ROWS).collect();
            let Spans { start: done, line, .. } = spans;
            self.line = line;
            if !rows.is_empty() {
                self.rest = text.split_off(done);
                let first_fid = self.next_fid;
                self.next_fid += rows.len() as u64;
                return Ok(Some(Chunk {
                    text,
                    rows,
                    first_fid,
                    is_last: is_last && self.rest.is_empty(),
                }));
            }
            text.drain(..done);
            match text.len() {
                0 if is_last => return Ok(None),
                _ if is_last => {
                    return Err(fatal(Problem::new("a quote opens here and never closes"), line));
                }
                len if len > MAX_FEATURE_LEN => return Err(fatal(too_long(), line)),
                // A long row doubles the text, to bound the retries.
                len => wanted = len.max(BATCH_BYTES).min(MAX_FEATURE_LEN + 1 - len),
            }
        }
    }

    #[inline]
    fn is_feature(&self, row: &[u8]) -> bool {
        // DOS ends a file with Ctrl-Z, and some loggers with zeros.
        let is_filler =
            |byte: &u8| *byte == self.delimiter || matches!(byte, b' ' | b'\t' | b'"' | 0 | 0x1a);
        let is_comment = || match row {
            // These may be an identifier or a spreadsheet's error.
            [b'#', b'0'..=b'9' | b'A'..=b'Z', ..] => false,
            [b'#', ..] => {
                !row.iter().skip_while(|&&byte| byte != self.delimiter).any(u8::is_ascii_digit)
            }
            _ => false,
        };
        !row.iter().all(is_filler)
            && !is_comment()
            && row.strip_prefix(BYTE_ORDER_MARK).unwrap_or(row) != self.header
    }
}
