//! Sends formatted rows to the stream or the output file.

use std::fs::File;
use std::io::{ErrorKind, Write};

use super::encoder::Encoder;
use super::error::Error;
use super::files::Draft;
use super::layer::Layer;
use super::report::Format;
use super::staging::Staged;
use super::summary::Summary;
use super::table::Table;
use super::text::harmless;
use super::warning::Warning;
use super::{geopackage, parquet, shapefile};
use crate::survey::Row;

pub(super) struct Output<'a> {
    body: Body,
    destination: Destination<'a>,
}

enum Body {
    Text {
        has_rows: bool,
        tail: &'static str,
    },
    Table(Box<Table>),
    /// The rows wait in this file until the last has come.
    Staged(File),
}

enum Destination<'a> {
    Stream {
        stream: &'a mut dyn Write,
        escapes_controls: bool,
        /// A picture is still wanted after the rows' reader has left.
        may_close: bool,
    },
    File(Draft),
}

impl Destination<'_> {
    fn write(&mut self, text: &[u8]) -> Result<(), Error> {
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

impl<'a> Output<'a> {
    pub fn new(encoder: &Encoder, stream: &'a mut dyn Write) -> Result<Self, Error> {
        let Encoder { report, layout, .. } = encoder;
        let ((head, tail), columns) = (encoder.head_and_tail(), encoder.columns.clone());
        let mut destination = match &report.output {
            Some(path) => Destination::File(Draft::create(path)?),
            None => Destination::Stream {
                stream,
                escapes_controls: report.terminal_width.is_some() && report.format != Format::Table,
                may_close: report.plot.is_some(),
            },
        };
        let body = match (report.format, &destination) {
            (Format::Table, _) => Body::Table(Box::new(Table::new(report, layout, columns))),
            (format, Destination::File(draft)) if format.is_staged() => {
                Body::Staged(draft.scratch_file()?)
            }
            _ => Body::Text { has_rows: false, tail },
        };
        destination.write(&head)?;
        Ok(Self { body, destination })
    }

    /// Takes rows into the table's summary, whether or not they will be shown.
    pub fn count(&mut self, rows: &[Row]) {
        if let Body::Table(table) = &mut self.body {
            rows.iter().for_each(|row| table.count(row));
        }
    }

    /// Each format takes either the encoded `text` or the `rows`.
    pub fn add(&mut self, text: &[u8], rows: Vec<Row>) -> Result<(), Error> {
        match &mut self.body {
            Body::Text { has_rows, tail } => {
                let is_first_of_array =
                    !text.is_empty() && !std::mem::replace(has_rows, true) && !tail.is_empty();
                self.destination.write(&text[usize::from(is_first_of_array)..])
            }
            Body::Table(table) => {
                let mut text = String::new();
                rows.into_iter().for_each(|row| table.add(row, &mut text));
                self.destination.write(text.as_bytes())
            }
            Body::Staged(file) => file.write_all(text).map_err(|error| match &self.destination {
                Destination::File(draft) => draft.failed(error),
                Destination::Stream { .. } => Error::Stream(error),
            }),
        }
    }

    /// Shows a table's rows without waiting for a full page. The other formats never wait.
    pub fn flush(&mut self) -> Result<(), Error> {
        let mut text = String::new();
        if let Body::Table(table) = &mut self.body {
            table.write_page(&mut text);
        }
        self.destination.write(text.as_bytes())
    }

    pub fn finish(
        self,
        encoder: &Encoder,
        warnings: &mut Vec<Warning>,
    ) -> Result<Vec<Draft>, Error> {
        let (mut text, Self { body, mut destination }) = (String::new(), self);
        let mut staged = None;
        match body {
            Body::Text { tail, .. } => text.push_str(tail),
            Body::Table(table) => table.finish(&mut text),
            Body::Staged(file) => staged = Some(file),
        }
        destination.write(text.as_bytes())?;
        match (destination, staged) {
            (Destination::File(draft), Some(file)) => write_layer(file, draft, encoder, warnings),
            (Destination::File(draft), None) => Ok(vec![draft]),
            (Destination::Stream { .. }, _) => Ok(Vec::new()),
        }
    }
}

fn write_layer(
    file: File,
    mut draft: Draft,
    encoder: &Encoder,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<Draft>, Error> {
    let (columns, layout) = (&encoder.columns.all[..], &encoder.layout);
    let rows = Staged { file, columns: columns.len() };
    let layer = Layer {
        summary: Summary::of(&rows).map_err(|error| draft.failed(error))?,
        layout,
        columns,
        rows,
    };
    let outcome = match encoder.report.format {
        Format::GeoPackage => geopackage::write(&layer, &draft, warnings),
        Format::Parquet => parquet::write(&layer, &draft.name, &mut draft.out, warnings),
        _ => return shapefile::write(&layer, draft, warnings),
    };
    outcome.map_err(|error| draft.failed(error))?;
    Ok(vec![draft])
}
