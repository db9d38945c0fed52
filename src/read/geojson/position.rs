//! Lines and columns, for messages.

use super::cursor::{MAX_DEPTH, Stop};
use crate::read::error::Problem;

const CUT_SHORT: &str =
    "the JSON ends too early; the file was cut short, so download or export it again";

/// Both count from 0.
#[derive(Clone, Copy, Default)]
pub(super) struct Position {
    line: u64,
    column: u64,
}

impl Position {
    /// The position after `text`, which starts at this one. Columns count bytes.
    pub fn after(self, text: &[u8]) -> Self {
        match memchr::memrchr(b'\n', text) {
            Some(last) => Self {
                line: self.line + memchr::memchr_iter(b'\n', text).count() as u64,
                column: (text.len() - last - 1) as u64,
            },
            None => Self { column: self.column + text.len() as u64, ..self },
        }
    }

    /// Words for where a cursor stopped in `text`, which starts at this position.
    pub fn explain(self, stop: Stop, text: &[u8]) -> Problem {
        let (cause, offset) = match stop {
            Stop::Refused(problem) => return problem(),
            Stop::End => (CUT_SHORT.to_owned(), text.len()),
            Stop::TooDeep(at) => (format!("the JSON is nested more than {MAX_DEPTH} deep"), at),
            Stop::Expected(expected, at) => {
                let rest = String::from_utf8_lossy(&text[at..text.len().min(at + 4)]);
                (format!("expected {expected}, found {:?}", rest.chars().next().unwrap_or(' ')), at)
            }
        };
        let Self { line, column } = self.after(&text[..offset]);
        Problem::new(cause).within(format!("line {}, column {}", line + 1, column + 1))
    }
}
