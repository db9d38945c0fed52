//! Which feature of a group comes first.

use crate::read::Value;

/// A value as it sorts. The kinds sort in this order too.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub(super) enum Rank {
    /// With what rounding took from a whole number.
    Number(f64, i64),
    /// Seconds in UTC, and their fraction.
    Time(i64, f64),
    Text(Box<str>),
    Missing,
}

impl Rank {
    #[inline]
    pub fn of(value: Option<&Value>) -> Self {
        let whole =
            |number: i128| Self::Number(number as f64, (number - number as f64 as i128) as i64);
        let text = match value {
            None | Some(Value::Null) => return Self::Missing,
            Some(Value::Integer(number)) => return whole(*number),
            Some(Value::Real(number)) if number.is_nan() => return Self::Missing,
            Some(Value::Real(number)) => return Self::Number(*number, 0),
            Some(Value::Text(it) | Value::Date(it) | Value::DateTime(it) | Value::Json(it)) => it,
            Some(other) => return Self::Text(other.to_string().into()),
        };
        let real = || text.replace(',', ".").parse().ok().filter(|it: &f64| it.is_finite());
        let number = || text.parse().ok().map(whole).or_else(|| Some(Self::Number(real()?, 0)));
        let as_text = || if text.is_empty() { Self::Missing } else { Self::Text(text[..].into()) };
        time(text.as_bytes()).or_else(number).unwrap_or_else(as_text)
    }
}

/// An ISO 8601 date, perhaps with a time and an offset. Without an offset it counts as UTC.
///
/// `chrono` would try its formats in turn, at several times the cost of reading the row.
#[inline]
fn time(mut text: &[u8]) -> Option<Rank> {
    #[inline(always)]
    fn eat(text: &mut &[u8], marks: &[u8]) -> bool {
        marks.iter().any(|mark| text.first() == Some(mark)) && text.split_off_first().is_some()
    }
    /// Two digits, perhaps after a mark.
    #[inline(always)]
    fn pair(text: &mut &[u8], mark: &[u8]) -> Option<i64> {
        let mut rest = *text;
        eat(&mut rest, mark);
        let [tens @ b'0'..=b'9', ones @ b'0'..=b'9', rest @ ..] = rest else { return None };
        *text = rest;
        Some(i64::from(10 * (tens - b'0') + (ones - b'0')))
    }

    // Digits alone are a number.
    (text.get(4) == Some(&b'-') || text.get(8) == Some(&b'T')).then_some(())?;
    let text = &mut text;
    let (year, month, day) =
        (100 * pair(text, b"")? + pair(text, b"")?, pair(text, b"-")?, pair(text, b"-")?);
    // Counted from March, the leap day is the last of its year.
    let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    let days = 365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day;
    let (mut seconds, mut fraction) = (86_400 * days, 0.0);
    if eat(text, b"Tt ") {
        seconds += 3600 * pair(text, b"")?;
        for mut unit in [60.0, 1.0] {
            let Some(count) = pair(text, b":") else { break };
            seconds += unit as i64 * count;
            if eat(text, b".,") {
                while let [digit @ b'0'..=b'9', rest @ ..] = *text {
                    (unit, *text) = (unit / 10.0, rest);
                    fraction += unit * f64::from(digit - b'0');
                }
            }
        }
    }
    *text = text.trim_ascii_start();
    let zones = [&b"Z"[..], b"z", b"UTC", b"GMT"];
    *text = zones.iter().find_map(|zone| text.strip_prefix(*zone)).unwrap_or(text);
    if let Some(&sign @ (b'+' | b'-')) = text.first() {
        let offset = 3600 * pair(text, b"+-")? + 60 * pair(text, b":").unwrap_or(0);
        seconds += if sign == b'+' { -offset } else { offset };
    }
    let whole = fraction as i64;
    text.is_empty().then_some(Rank::Time(seconds + whole, fraction - whole as f64))
}

/// The first vertex of the feature with the least rank so far. Of equal ones, the earlier stays.
#[derive(Clone, Default)]
pub(super) struct Start<V>(pub Option<(Rank, V)>);

impl<V> Start<V> {
    #[inline]
    pub fn offer(&mut self, later: Option<(Rank, V)>) {
        if later.as_ref().is_some_and(|(rank, _)| self.0.as_ref().is_none_or(|(own, _)| rank < own))
        {
            self.0 = later;
        }
    }
}
