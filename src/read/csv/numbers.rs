//! Numbers as people write them, and which columns hold numbers at all.

use crate::read::angle;
use crate::read::charset::TextDecoder;
use crate::read::source::Record;
use crate::read::table::is_missing;
use crate::read::value::{Kind, Value, write_real};

type Coordinate = Result<Option<f64>, &'static str>;

/// How a file writes its coordinates.
#[derive(Clone, Copy)]
pub(super) struct Notation {
    /// The decimal mark: a point or a comma.
    pub mark: u8,
    /// Whether a coordinate can reach a thousand, so that `1,234` could be either.
    may_group: bool,
}

/// The mark in a number like `12,345` or `12.345`, which may be decimal or set thousands apart.
fn doubtful_mark(cell: &[u8]) -> Option<u8> {
    let (whole, [mark @ (b',' | b'.'), decimals @ ..]) = cell.split_last_chunk::<4>()? else {
        return None;
    };
    let whole = whole.strip_prefix(b"-").unwrap_or(whole);
    let is_grouped = matches!(whole, [b'1'..=b'9', rest @ ..] if rest.len() < 3);
    (is_grouped && whole.iter().chain(decimals).all(u8::is_ascii_digit)).then_some(*mark)
}

impl Notation {
    /// From the first coordinates of a file.
    pub fn of(cells: &[&[u8]], delimiter: u8, is_lon_lat: bool) -> Self {
        let count = |mark: u8, may_doubt: bool| {
            let is_clear = |cell: &[u8]| may_doubt || is_lon_lat || doubtful_mark(cell).is_none();
            let has_one = |cell: &[u8]| cell.iter().filter(|&&byte| byte == mark).count() == 1;
            cells.iter().filter(|cell| has_one(cell) && is_clear(cell)).count()
        };
        let (commas, points) = (count(b',', false), count(b'.', false));
        // A spreadsheet takes semicolons where the comma is the decimal mark.
        let has_commas =
            commas > points || points == 0 && delimiter == b';' && count(b',', true) > 0;
        Self { mark: if has_commas { b',' } else { b'.' }, may_group: !is_lon_lat }
    }

    #[inline]
    pub fn coordinate(self, cell: &[u8], axis: usize, decoder: &TextDecoder) -> Coordinate {
        match fast_float2::parse::<f64, _>(cell) {
            Ok(number) if self.mark == b'.' && !number.is_nan() => Ok(Some(number)),
            _ => self.unusual_coordinate(cell, axis, decoder),
        }
    }

    fn unusual_coordinate(self, cell: &[u8], axis: usize, decoder: &TextDecoder) -> Coordinate {
        if is_missing(cell) {
            return Ok(None);
        } else if self.may_group && doubtful_mark(cell).is_some_and(|mark| mark != self.mark) {
            return Err(
                "could have decimals or thousands; write it without separators of thousands",
            );
        }
        // Typeset text has a longer minus, and spaces that do not break.
        let text = decoder.decode(cell).trim().replace(',', ".").replace('−', "-");
        match fast_float2::parse(&text) {
            Ok(number) => Ok(Some(number)),
            Err(_) if axis < 2 && (!self.may_group || angle::is_clearly_one(&text, axis)) => {
                angle::degrees(&text, axis).map(Some)
            }
            Err(_) => Err("is not a number"),
        }
    }
}

/// What an attribute's cells are. A number is taken only where no other spelling in its column could
/// give the same value, so that identifiers such as `007` and `1.10` stay what they are.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    Integer,
    /// With no more decimals than it needs.
    Shortest,
    /// With just this many decimals.
    Fixed(usize),
    Text,
}

impl Style {
    /// From a column's first cells.
    pub fn of<'a>(cells: impl Iterator<Item = &'a [u8]> + Clone, mark: u8) -> Self {
        let present = cells.filter(|cell| !is_missing(cell));
        let Some(first) = present.clone().next() else { return Self::Text };
        let decimals = first.iter().rev().position(|&byte| byte == mark).unwrap_or(0);
        let fits = |style: &Self| present.clone().all(|cell| style.number(cell, mark).is_some());
        let styles = [Self::Integer, Self::Shortest, Self::Fixed(decimals)];
        styles.into_iter().find(fits).unwrap_or(Self::Text)
    }

    pub fn kind(self) -> Kind {
        match self {
            Self::Integer => Kind::Integer,
            Self::Shortest | Self::Fixed(_) => Kind::Real,
            Self::Text => Kind::Text,
        }
    }

    /// A cell that is not in the style of its column stays text.
    #[inline]
    pub fn value(self, cell: &[u8], mark: u8, decoder: &TextDecoder, record: &mut Record) -> Value {
        match self.number(cell, mark) {
            Some(number) => number,
            None if cell.is_empty() || self != Self::Text && is_missing(cell) => Value::Null,
            None => record.text(decoder.decode(cell).trim_end_matches('\0').trim()),
        }
    }

    #[inline]
    fn number(self, cell: &[u8], mark: u8) -> Option<Value> {
        if self == Self::Text {
            return None;
        }
        let digits = cell.strip_prefix(b"-").unwrap_or(cell);
        let (whole, rest) =
            digits.split_at(digits.iter().take_while(|byte| byte.is_ascii_digit()).count());
        let decimals = match rest {
            [] => rest,
            _ => rest.strip_prefix(&[mark]).filter(|it| !it.is_empty())?,
        };
        if matches!(whole, [] | [b'0', _, ..]) || !decimals.iter().all(u8::is_ascii_digit) {
            return None;
        }
        let text = str::from_utf8(cell).ok()?;
        let fits = match self {
            Self::Integer if text == "-0" => return None,
            Self::Integer => return text.parse().ok().map(|it: i64| Value::Integer(it.into())),
            Self::Fixed(count) => decimals.len() == count,
            _ => !decimals.ends_with(b"0") || decimals == b"0",
        };
        let text = if mark == b'.' { text } else { &text.replace(',', ".") };
        let number = fast_float2::parse(text).ok()?;
        // Any 15 digits survive as a real, and more only if they are its own shortest spelling.
        let survives = || {
            whole.len() + decimals.len() <= 15
                || write_real(number, &mut zmij::Buffer::new()) == text
        };
        (fits && survives()).then_some(Value::Real(number))
    }
}
