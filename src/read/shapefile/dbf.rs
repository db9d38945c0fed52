//! The dBASE table: rows by number, and only the cells that were asked for.

use std::collections::HashSet;

use super::header::bytes_at;
use crate::read::charset::{Charset, TextDecoder};
use crate::read::error::Problem;
use crate::read::file::{SharedFile, Window};
use crate::read::source::{Field, Record, Selection, distinct_name};
use crate::read::value::{Kind, Value};

const DESCRIPTOR_LEN: usize = 32;

pub(super) struct Table {
    file: SharedFile,
    charset: Charset,
    columns: Vec<Column>,
    first_row_at: u64,
    pub row_len: usize,
    /// How many the file holds.
    pub rows: u64,
    /// How many its header claims.
    pub stated_rows: u64,
}

struct Column {
    name: String,
    type_code: u8,
    has_decimals: bool,
    offset: usize,
    len: usize,
}

impl Table {
    pub fn open(file: SharedFile, charset: Option<Charset>) -> Result<Self, Problem> {
        let head = file.head(u16::MAX.into())?;
        let cut_short = || Problem::new("it ends inside its header");
        let fixed: [u8; 32] = bytes_at(&head, 0).ok_or_else(cut_short)?;
        let stated_rows = u32::from_le_bytes([fixed[4], fixed[5], fixed[6], fixed[7]]).into();
        let [header_len, row_len] =
            [8, 10].map(|at| usize::from(u16::from_le_bytes([fixed[at], fixed[at + 1]])));
        let charset =
            charset.or(Charset::from_language_byte(fixed[29])).unwrap_or(Charset::Undeclared);

        let descriptors =
            head.get(32..header_len).ok_or_else(cut_short)?.as_chunks::<DESCRIPTOR_LEN>().0;
        let descriptors =
            descriptors.split(|descriptor| descriptor[0] == b'\r').next().unwrap_or_default();
        // Clipper keeps the high byte of a long text's width where the decimals would be.
        let width = |descriptor: &[u8; DESCRIPTOR_LEN], has_long_text: bool| {
            let high = if has_long_text && descriptor[11] == b'C' { descriptor[17] } else { 0 };
            usize::from(u16::from_le_bytes([descriptor[16], high]))
        };
        let has_long_text =
            1 + descriptors.iter().map(|descriptor| width(descriptor, true)).sum::<usize>()
                == row_len;

        let (text, mut columns, mut offset) = (TextDecoder::new(charset), Vec::<Column>::new(), 1);
        let mut taken = HashSet::new();
        for descriptor in descriptors {
            // Cutting names to ten bytes can make two alike.
            let name = distinct_name(&text.decode_cut(trimmed(&descriptor[..11])), &mut taken);
            let (type_code, len) =
                (descriptor[11].to_ascii_uppercase(), width(descriptor, has_long_text));
            columns.push(Column { name, type_code, has_decimals: descriptor[17] > 0, offset, len });
            offset += len;
        }
        if offset > row_len {
            return Err(Problem::new(format!(
                "its columns take {offset} bytes, and its rows {row_len}"
            )));
        }
        let first_row_at = header_len as u64;
        let rows = (file.len - first_row_at) / row_len as u64;
        Ok(Self { file, charset, columns, first_row_at, row_len, rows, stated_rows })
    }

    pub fn fields(&self) -> impl Iterator<Item = Field> {
        self.columns
            .iter()
            .map(|column| Field { name: column.name.clone(), kind: Some(column.kind()) })
    }

    pub fn reader(&self, selection: &mut Selection) -> Rows<'_> {
        let wanted =
            self.columns.iter().filter_map(|column| Some((selection.slot(&column.name)?, column)));
        Rows {
            table: self,
            window: Window::new(&self.file),
            wanted: wanted.collect(),
            text: TextDecoder::new(self.charset),
        }
    }
}

pub(super) struct Rows<'a> {
    table: &'a Table,
    window: Window<'a>,
    wanted: Vec<(usize, &'a Column)>,
    pub text: TextDecoder,
}

impl Rows<'_> {
    /// Fills in the record's values. Returns false if its row is marked as deleted.
    pub fn read(&mut self, record: &mut Record) -> Result<bool, Problem> {
        let Table { first_row_at, row_len, rows, .. } = *self.table;
        if record.fid >= rows {
            self.wanted.iter().for_each(|&(slot, _)| record.set(slot, Value::Null));
            return Ok(true);
        }
        let row = self.window.get(first_row_at + record.fid * row_len as u64, row_len)?;
        if row[0] == b'*' {
            return Ok(false);
        }
        for &(slot, column) in &self.wanted {
            record.set(slot, column.value(&row[column.offset..][..column.len], &self.text));
        }
        Ok(true)
    }
}

impl Column {
    fn kind(&self) -> Kind {
        match self.type_code {
            b'L' => Kind::Boolean,
            b'D' => Kind::Date,
            b'I' => Kind::Integer,
            b'N' | b'F' if !self.has_decimals => Kind::Integer,
            b'N' | b'F' => Kind::Real,
            b'B' | b'O' if self.len == 8 => Kind::Real,
            _ => Kind::Text,
        }
    }

    fn value(&self, cell: &[u8], text: &TextDecoder) -> Value {
        match (self.type_code, bytes_at(cell, 0), bytes_at(cell, 0)) {
            (b'I', Some(bytes), _) if self.len == 4 => {
                return Value::Integer(i32::from_le_bytes(bytes).into());
            }
            (b'B' | b'O', _, Some(bytes)) if self.len == 8 => {
                return Value::Real(f64::from_le_bytes(bytes));
            }
            _ => {}
        }
        let content = trimmed(cell);
        let typed = match (self.kind(), content) {
            (_, []) => Some(Value::Null),
            (Kind::Boolean, b"?") | (Kind::Date, b"00000000" | b"0") => Some(Value::Null),
            (Kind::Boolean, [b'T' | b't' | b'Y' | b'y']) => Some(Value::Boolean(true)),
            (Kind::Boolean, [b'F' | b'f' | b'N' | b'n']) => Some(Value::Boolean(false)),
            (Kind::Integer | Kind::Real, _) if content.iter().all(|&byte| byte == b'*') => {
                Some(Value::Null)
            }
            (kind @ (Kind::Integer | Kind::Real), _) => {
                match str::from_utf8(content).ok().and_then(Value::number) {
                    // It is the column that makes a number real, not its decimal point.
                    Some(Value::Integer(whole))
                        if kind == Kind::Real && whole.unsigned_abs() <= 1 << 53 =>
                    {
                        Some(Value::Real(whole as f64))
                    }
                    other => other,
                }
            }
            (Kind::Date, _) => date(content),
            _ => None,
        };
        typed.unwrap_or_else(|| {
            let decoded = if content.len() == cell.len() {
                text.decode_cut(content)
            } else {
                text.decode(content)
            };
            Value::Text(decoded.into_owned())
        })
    }
}

/// Without the padding, which is spaces or starts with a zero byte.
fn trimmed(cell: &[u8]) -> &[u8] {
    let mut content = cell.split(|&byte| byte == 0).next().unwrap_or_default();
    while let [b' ', rest @ ..] | [rest @ .., b' '] = content {
        content = rest;
    }
    content
}

fn date(content: &[u8]) -> Option<Value> {
    let digits = str::from_utf8(content)
        .ok()
        .filter(|text| text.len() == 8 && text.bytes().all(|byte| byte.is_ascii_digit()))?;
    let (year, month, day) = (&digits[..4], &digits[4..6], &digits[6..]);
    (("01"..="12").contains(&month) && ("01"..="31").contains(&day))
        .then(|| Value::Date(format!("{year}-{month}-{day}")))
}
