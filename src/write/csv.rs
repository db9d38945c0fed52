//! RFC 4180 rows, whose text no spreadsheet will run.

use std::sync::Arc;

use csv_core::{Terminator, WriterBuilder};

use super::cell::{Cell, Digits};
use super::encoding::{Body, Encoding, Output, Text};
use super::error::Result;
use super::sheet::Sheet;
use crate::survey::Row;

struct Csv {
    quoting: csv_core::Writer,
    raw_text: bool,
}

pub(super) fn encoding(sheet: &Sheet) -> Arc<dyn Encoding> {
    let quoting = WriterBuilder::new().terminator(Terminator::CRLF).build();
    Arc::new(Csv { quoting, raw_text: sheet.raw_text })
}

impl Encoding for Csv {
    fn encode(&self, sheet: &Sheet, rows: &[Row], out: &mut Vec<u8>) {
        rows.iter().for_each(|row| self.encode_cells(sheet.columns.cells(row), out));
    }

    fn open(&self, sheet: &Sheet, output: &mut Output) -> Result<Box<dyn Body>> {
        let mut head = Vec::new();
        self.encode_cells(sheet.columns.all.iter().map(|it| Cell::Text(&it.name)), &mut head);
        Text::open(&head, 0, "", output)
    }
}

impl Csv {
    #[inline]
    fn encode_cells<'a>(&self, cells: impl Iterator<Item = Cell<'a>>, out: &mut Vec<u8>) {
        let mut digits = Digits::default();
        for cell in cells {
            match cell {
                Cell::Text(text) | Cell::Json(text) => self.encode_text(text, out),
                // Only the sign of -inf could start a formula.
                Cell::Real(f64::NEG_INFINITY) => self.encode_text("-inf", out),
                _ => out.extend_from_slice(cell.text(&mut digits).as_bytes()),
            }
            out.push(b',');
        }
        out.pop();
        out.push(b'\n');
    }

    fn encode_text(&self, text: &str, out: &mut Vec<u8>) {
        let guard: &[u8] = if !self.raw_text && is_formula(text) { b"'" } else { b"" };
        if self.quoting.should_quote(text.as_bytes()) {
            let doubled = text.replace('"', "\"\"");
            out.extend([b"\"", guard, doubled.as_bytes(), b"\""].into_iter().flatten());
        } else {
            out.extend(guard.iter().chain(text.as_bytes()));
        }
    }
}

fn is_formula(text: &str) -> bool {
    text.starts_with(['=', '+', '-', '@', '\t', '\r'])
        && !text.parse::<f64>().is_ok_and(f64::is_finite)
}
