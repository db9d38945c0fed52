//! The attribute table. Cells wait in a temporary file until each column's type and width are known.

use std::collections::HashSet;
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Read, Seek, Write};
use std::path::Path;

use crate::read::Kind;
use crate::survey::Row;
use crate::write::cell::Cell;
use crate::write::columns::Columns;
use crate::write::error::{Error, Refusal};
use crate::write::files::Draft;
use crate::write::warning::{
    MAX_DBF_CELL as MAX_CELL, MAX_DBF_FIELDS, MAX_DBF_NAME as MAX_NAME, Warning,
};

/// Longer numbers are written with an exponent.
const MAX_PLAIN_NUMBER: usize = 24;
/// GDAL and ArcGIS read a wider column of whole numbers as reals, and round them.
const MAX_INTEGER_WIDTH: usize = 18;

pub(super) struct DbfWriter {
    draft: Draft,
    columns: Columns,
    seen: Vec<Seen>,
    /// Each cell as a length byte and its text.
    spool: BufWriter<File>,
}

/// What one column's cells have been.
#[derive(Clone, Default)]
struct Seen {
    kind: Option<Kind>,
    width: usize,
    decimals: usize,
    was_cut: bool,
    had_non_finite: bool,
    had_outer_spaces: bool,
    had_other_than_text: bool,
    /// One that a real cannot hold.
    had_long_integer: bool,
}

impl DbfWriter {
    pub fn create(path: &Path, columns: Columns) -> Result<Self, Error> {
        let draft = Draft::create(path)?;
        let folder = std::path::absolute(path).map(|path| path.with_file_name(""));
        let spool = folder.and_then(tempfile::tempfile_in).map_err(|error| draft.failed(error))?;
        let seen = vec![Seen::default(); columns.all.len()];
        Ok(Self { draft, columns, seen, spool: BufWriter::new(spool) })
    }

    pub fn add(&mut self, row: &Row) -> Result<(), Error> {
        for (cell, seen) in self.columns.cells(row).zip(&mut self.seen) {
            let text = seen.note(cell);
            let written = self
                .spool
                .write_all(&[text.len() as u8])
                .and_then(|()| self.spool.write_all(text.as_bytes()));
            written.map_err(|error| self.draft.failed(error))?;
        }
        Ok(())
    }

    pub fn finish(mut self, rows: u32, warnings: &mut Vec<Warning>) -> Result<Draft, Error> {
        let path = || self.draft.name.clone();
        let (mut fields, mut taken) = (Vec::new(), HashSet::new());
        // A name that fits is kept, whichever column comes first.
        let fits: Vec<_> = (self.columns.all.iter())
            .map(|column| {
                (1..=MAX_NAME).contains(&column.name.len())
                    && !column.name.contains('\0')
                    && taken.insert(column.name.to_lowercase())
            })
            .collect();
        for ((column, seen), fits) in self.columns.all.iter().zip(&self.seen).zip(fits) {
            let name =
                if fits { column.name.clone() } else { short_name(&column.name, &mut taken) };
            if !fits {
                warnings.push(Warning::FieldRenamed(path(), column.name.clone(), name.clone()));
            }
            warnings.extend(seen.was_cut.then(|| Warning::ValuesCut(path(), name.clone())));
            warnings.extend(seen.had_non_finite.then(|| Warning::NotFinite(path(), name.clone())));
            warnings
                .extend(seen.had_outer_spaces.then(|| Warning::SpacesLost(path(), name.clone())));
            let field = Field::new(name, seen, column.kind);
            let is_retyped = field.kind == Kind::Text && seen.had_other_than_text;
            warnings.extend(is_retyped.then(|| Warning::WrittenAsText(path(), field.name.clone())));
            fields.push(field);
        }
        warnings.extend(
            (fields.len() > MAX_DBF_FIELDS).then(|| Warning::ManyFields(path(), fields.len())),
        );
        let lengths =
            [33 + 32 * fields.len(), 1 + fields.iter().map(|field| field.width).sum::<usize>()];
        let [Ok(header_len), Ok(row_len)] = lengths.map(u16::try_from) else {
            return Err(Refusal::TooManyFields(path()).into());
        };
        write_table(&fields, [header_len, row_len], rows, self.spool, &mut self.draft.out)
            .map_err(|error| self.draft.failed(error))?;
        Ok(self.draft)
    }
}

impl Seen {
    /// The cell's text, at most `MAX_CELL` bytes.
    fn note(&mut self, cell: Cell) -> String {
        let (kind, mut text) = match cell {
            Cell::Absent | Cell::Null => return String::new(),
            Cell::Real(number) if !number.is_finite() => {
                self.had_non_finite = true;
                return String::new();
            }
            Cell::Real(number) => {
                let plain = number.to_string() + if number.fract() == 0.0 { ".0" } else { "" };
                self.decimals = self
                    .decimals
                    .max(plain.split_once('.').map_or(0, |(_, decimals)| decimals.len()));
                (
                    Kind::Real,
                    if plain.len() > MAX_PLAIN_NUMBER { format!("{number:e}") } else { plain },
                )
            }
            Cell::Boolean(_) => (Kind::Boolean, cell.to_text().into_owned()),
            Cell::Integer(number) => {
                self.had_long_integer |= number.unsigned_abs() > 1 << 53;
                (Kind::Integer, cell.to_text().into_owned())
            }
            Cell::Date(text) => (Kind::Date, text.to_owned()),
            Cell::Text(text) | Cell::Json(text) => (Kind::Text, text.to_owned()),
        };
        self.had_other_than_text |= !matches!(cell, Cell::Text(_));
        self.had_outer_spaces |= text.starts_with(' ') || text.ends_with(' ');
        // Readers take a zero byte for the end.
        self.was_cut |= text.len() > MAX_CELL || text.contains('\0');
        text.truncate(start_of(&text, MAX_CELL).len());
        self.width = self.width.max(text.len());
        self.kind = Some(match (self.kind.unwrap_or(kind), kind) {
            (Kind::Integer, Kind::Real) | (Kind::Real, Kind::Integer) => Kind::Real,
            (before, now) if before == now => now,
            _ => Kind::Text,
        });
        text
    }
}

/// As many whole characters as fit in `bytes`.
fn start_of(text: &str, bytes: usize) -> &str {
    (0..=bytes.min(text.len())).rev().find_map(|end| text.get(..end)).unwrap_or_default()
}

fn short_name(name: &str, taken: &mut HashSet<String>) -> String {
    let name = name.replace('\0', "");
    let suffixes = [String::new()].into_iter().chain((1..).map(|number| format!("_{number}")));
    let mut names =
        suffixes.map(|suffix| start_of(&name, MAX_NAME - suffix.len()).to_owned() + &suffix);
    names.find(|name| !name.is_empty() && taken.insert(name.to_lowercase())).unwrap_or_default()
}

struct Field {
    name: String,
    kind: Kind,
    width: usize,
    decimals: usize,
}

impl Field {
    fn new(name: String, seen: &Seen, declared: Option<Kind>) -> Self {
        let kind = match (seen.kind, declared) {
            (Some(Kind::Integer), Some(Kind::Real)) => Kind::Real,
            (found, declared) => found.or(declared).unwrap_or(Kind::Text),
        };
        let kind = match kind {
            Kind::Integer if seen.width > MAX_INTEGER_WIDTH => Kind::Text,
            Kind::Real if seen.had_long_integer => Kind::Text,
            kind => kind,
        };
        // It is the decimals that tell a reader a real from an integer.
        let decimals = if kind == Kind::Real { seen.decimals.clamp(1, 15) } else { 0 };
        let width = match kind {
            Kind::Boolean => 1,
            Kind::Date => 8,
            Kind::Real => seen.width.max(MAX_PLAIN_NUMBER),
            Kind::Integer => seen.width.max(9),
            Kind::Text => seen.width.max(1),
        };
        Self { name, kind, width, decimals }
    }

    fn descriptor(&self) -> [u8; 32] {
        let mut bytes = [0; 32];
        bytes[..self.name.len()].copy_from_slice(self.name.as_bytes());
        bytes[11] = match self.kind {
            Kind::Boolean => b'L',
            Kind::Date => b'D',
            Kind::Integer | Kind::Real => b'N',
            Kind::Text => b'C',
        };
        (bytes[16], bytes[17]) = (self.width as u8, self.decimals as u8);
        bytes
    }

    fn encode(&self, text: &[u8], row: &mut Vec<u8>) {
        let end = row.len() + self.width;
        match (self.kind, text.first()) {
            (Kind::Boolean, first) => row.push(first.map_or(b'?', u8::to_ascii_uppercase)),
            (Kind::Date, None) => row.resize(end, b'0'),
            (Kind::Date, _) => row.extend(text.iter().filter(|&&byte| byte != b'-')),
            (Kind::Integer | Kind::Real, _) => {
                row.resize(end - text.len(), b' ');
                row.extend(text);
            }
            (Kind::Text, _) => row.extend(text),
        }
        row.resize(end, b' ');
    }
}

fn write_table(
    fields: &[Field],
    [header_len, row_len]: [u16; 2],
    rows: u32,
    spool: BufWriter<File>,
    out: &mut impl Write,
) -> io::Result<()> {
    // dBASE III, with a fixed date so that the same input gives the same bytes.
    let mut header = vec![3, 100, 1, 1];
    header.extend(
        rows.to_le_bytes().into_iter().chain(header_len.to_le_bytes()).chain(row_len.to_le_bytes()),
    );
    header.resize(32, 0);
    header.extend(fields.iter().flat_map(Field::descriptor).chain([b'\r']));
    out.write_all(&header)?;

    let mut spool = BufReader::new(spool.into_inner()?);
    spool.rewind()?;
    let (mut row, mut cell) = (Vec::new(), [0; MAX_CELL]);
    for _ in 0..rows {
        row.clear();
        row.push(b' ');
        for field in fields {
            spool.read_exact(&mut cell[..1])?;
            let len = usize::from(cell[0]);
            spool.read_exact(&mut cell[..len])?;
            field.encode(&cell[..len], &mut row);
        }
        out.write_all(&row)?;
    }
    out.write_all(&[0x1a])
}
