//! The one interface behind which each output format is written.

use std::io::{ErrorKind, Write};
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};

use super::error::Error;
use super::files::Draft;
use super::sheet::Sheet;
use super::text::harmless;
use super::warning::Warning;
use crate::survey::Row;

/// The half of a format that threads share.
pub(super) trait Encoding: Send + Sync + RefUnwindSafe {
    /// Appends rows as they go to the output, or as they wait for it.
    fn encode(&self, sheet: &Sheet, rows: &[Row], out: &mut Vec<u8>);

    fn open(&self, sheet: &Sheet, destination: &mut Destination) -> Result<Box<dyn Body>, Error>;

    /// Whether it is laid out for a terminal. Its body then needs the rows themselves.
    fn is_for_people(&self) -> bool {
        false
    }

    /// What it cannot say of the layer as a whole, or of these rows.
    fn losses(&self, _: &Sheet, _rows: Option<&[Row]>) -> Vec<Warning> {
        Vec::new()
    }

    /// Every file that writing to `path` may replace.
    fn targets(&self, path: &Path) -> Vec<PathBuf> {
        vec![path.to_owned()]
    }

    /// The old files that must go when the `drafts` for `path` get their names.
    fn stale_files(&self, _path: &Path, _drafts: &[Draft]) -> Vec<PathBuf> {
        Vec::new()
    }
}

/// The half of a format that takes the rows in order.
pub(super) trait Body {
    /// Sees all rows, whether or not they will be added.
    fn count(&mut self, _: &[Row]) {}

    fn add(
        &mut self,
        encoded: &[u8],
        rows: Vec<Row>,
        destination: &mut Destination,
    ) -> Result<(), Error>;

    /// Shows the rows that it is holding back.
    fn flush(&mut self, _: &mut Destination) -> Result<(), Error> {
        Ok(())
    }

    /// Returns the files that are ready to get their names.
    fn finish(
        self: Box<Self>,
        sheet: &Sheet,
        destination: Destination,
        warnings: &mut Vec<Warning>,
    ) -> Result<Vec<Draft>, Error>;
}

/// The body of a format whose rows are text that goes out as it comes.
pub(super) struct Text {
    /// How many bytes the first row has to lose, as it loses its comma in a JSON array.
    lead: usize,
    tail: &'static str,
}

impl Text {
    pub fn open(
        head: &[u8],
        lead: usize,
        tail: &'static str,
        destination: &mut Destination,
    ) -> Result<Box<dyn Body>, Error> {
        destination.write(head).map(|()| Box::new(Self { lead, tail }) as _)
    }
}

impl Body for Text {
    fn add(
        &mut self,
        encoded: &[u8],
        _: Vec<Row>,
        destination: &mut Destination,
    ) -> Result<(), Error> {
        let lead = if encoded.is_empty() { 0 } else { std::mem::take(&mut self.lead) };
        destination.write(&encoded[lead..])
    }

    fn finish(
        self: Box<Self>,
        _: &Sheet,
        destination: Destination,
        _: &mut Vec<Warning>,
    ) -> Result<Vec<Draft>, Error> {
        destination.end_with(self.tail)
    }
}

pub(super) enum Destination<'a> {
    Stream {
        stream: &'a mut dyn Write,
        escapes_controls: bool,
        /// A picture is still wanted after the rows' reader has left.
        may_close: bool,
    },
    File(Draft),
}

impl Destination<'_> {
    pub fn end_with(mut self, text: &str) -> Result<Vec<Draft>, Error> {
        self.write(text.as_bytes())?;
        Ok(if let Self::File(draft) = self { vec![draft] } else { Vec::new() })
    }

    pub fn write(&mut self, text: &[u8]) -> Result<(), Error> {
        match self {
            _ if text.is_empty() => Ok(()),
            Self::File(draft) => draft.write(text),
            Self::Stream { stream, escapes_controls, may_close } => {
                let safe = escapes_controls.then(|| {
                    String::from_utf8_lossy(text)
                        .split('\n')
                        .map(harmless)
                        .collect::<Vec<_>>()
                        .join("\n")
                });
                let text = safe.as_ref().map_or(text, |safe| safe.as_bytes());
                match stream.write_all(text).and_then(|()| stream.flush()) {
                    Err(error) if *may_close && error.kind() == ErrorKind::BrokenPipe => Ok(()),
                    outcome => outcome.map_err(Error::Stream),
                }
            }
        }
    }
}
