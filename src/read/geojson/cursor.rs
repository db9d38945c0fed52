//! JSON, one token at a time, with the NaN and Infinity that Python and JavaScript writers emit.

use crate::read::error::Problem;
use std::borrow::Cow;

use memchr::{memchr, memchr2, memchr3};

pub(super) const MAX_DEPTH: usize = 128;

/// Why a cursor stopped.
#[derive(Clone, Copy)]
pub(super) enum Stop {
    /// The bytes ran out.
    End,
    /// Something else was at this offset.
    Expected(&'static str, usize),
    TooDeep(usize),
    /// It is sound JSON so far, but cannot be a layer.
    Refused(fn() -> Problem),
}

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    pub bytes: &'a [u8],
    pub at: usize,
}

impl<'a> Cursor<'a> {
    pub fn unexpected(&self, expected: &'static str) -> Stop {
        Stop::Expected(expected, self.at)
    }

    /// The next byte that is not white space.
    #[inline(always)]
    pub fn peek(&mut self) -> Result<u8, Stop> {
        loop {
            match self.bytes.get(self.at) {
                Some(b' ' | b'\n' | b'\r' | b'\t') => self.at += 1,
                Some(&byte) => return Ok(byte),
                None => return Err(Stop::End),
            }
        }
    }

    #[inline(always)]
    pub fn eat(&mut self, byte: u8) -> Result<bool, Stop> {
        let is_next = self.peek()? == byte;
        if is_next {
            self.at += 1;
        }
        Ok(is_next)
    }

    #[inline(always)]
    pub fn expect(&mut self, byte: u8, name: &'static str) -> Result<(), Stop> {
        if self.eat(byte)? { Ok(()) } else { Err(self.unexpected(name)) }
    }

    /// Inside an array: moves to the next element, or past the end and returns false.
    #[inline(always)]
    pub fn next_element(&mut self, is_first: bool) -> Result<bool, Stop> {
        if self.eat(b']')? {
            return Ok(false);
        }
        if !is_first {
            self.expect(b',', "',' or ']'")?;
        }
        Ok(true)
    }

    /// Inside an object: moves to the next member's value and returns its key, or past the end.
    #[inline]
    pub fn next_key(&mut self, is_first: &mut bool) -> Result<Option<&'a [u8]>, Stop> {
        if self.eat(b'}')? {
            return Ok(None);
        }
        if !std::mem::take(is_first) {
            self.expect(b',', "',' or '}'")?;
        }
        let key = self.string()?;
        self.expect(b':', "':'")?;
        Ok(Some(key))
    }

    /// The bytes between the quotes, still escaped.
    #[inline(always)]
    pub fn string(&mut self) -> Result<&'a [u8], Stop> {
        self.expect(b'"', "text in double quotes")?;
        let start = self.at;
        loop {
            let rest = self.bytes.get(self.at..).ok_or(Stop::End)?;
            // Most texts are so short that a search would cost more to start than to run.
            let near = rest.iter().take(16).position(|&byte| byte == b'"' || byte == b'\\');
            let found = near.or_else(|| memchr2(b'"', b'\\', rest)).ok_or(Stop::End)?;
            self.at += found + 1;
            if rest[found] == b'"' {
                return Ok(&self.bytes[start..self.at - 1]);
            }
            self.at += 1;
        }
    }

    #[inline(always)]
    pub fn number(&mut self) -> Result<f64, Stop> {
        self.peek()?;
        let (number, len) = fast_float2::parse_partial(&self.bytes[self.at..])
            .map_err(|_| self.unexpected("a number"))?;
        self.at += len;
        Ok(number)
    }

    /// A number, `true`, `false` or `null`.
    pub fn word(&mut self) -> Result<&'a [u8], Stop> {
        self.peek()?;
        let rest = &self.bytes[self.at..];
        let is_part = |byte: &u8| byte.is_ascii_alphanumeric() || b"+-.".contains(byte);
        let word = &rest[..rest.iter().position(|byte| !is_part(byte)).ok_or(Stop::End)?];
        if !matches!(word, b"true" | b"false" | b"null")
            && fast_float2::parse::<f64, _>(word).is_err()
        {
            return Err(self.unexpected("a value"));
        }
        self.at += word.len();
        Ok(word)
    }

    /// Passes a value and checks its syntax.
    pub fn skip(&mut self, depth: usize) -> Result<(), Stop> {
        if depth > MAX_DEPTH {
            return Err(Stop::TooDeep(self.at));
        }
        let mut is_first = true;
        if self.eat(b'{')? {
            while self.next_key(&mut is_first)?.is_some() {
                self.skip(depth + 1)?;
            }
        } else if self.eat(b'[')? {
            while self.next_element(std::mem::take(&mut is_first))? {
                self.skip(depth + 1)?;
            }
        } else {
            self.skim()?;
        }
        Ok(())
    }

    /// Passes a value by its own kind of bracket alone, so that an object's coordinates fly by.
    pub fn skim(&mut self) -> Result<(), Stop> {
        let (open, close) = match self.peek()? {
            b'{' => (b'{', b'}'),
            b'[' => (b'[', b']'),
            b'"' => return self.string().map(drop),
            _ => return self.word().map(drop),
        };
        let mut depth = 0;
        loop {
            let rest = &self.bytes[self.at..];
            let is_mark = |&byte: &u8| byte == b'"' || byte == open || byte == close;
            let near = rest.iter().take(4).position(is_mark);
            self.at += near.or_else(|| memchr3(b'"', open, close, rest)).ok_or(Stop::End)?;
            if self.bytes[self.at] == b'"' {
                self.string()?;
                continue;
            }
            depth = if self.bytes[self.at] == open { depth + 1 } else { depth - 1 };
            if depth > MAX_DEPTH {
                return Err(Stop::TooDeep(self.at));
            }
            self.at += 1;
            if depth == 0 {
                return Ok(());
            }
        }
    }

    /// A cursor on the value of this object's member `name`. This one stays where it is.
    pub fn member(mut self, name: &[u8]) -> Result<Option<Self>, Stop> {
        let mut is_first = true;
        if self.eat(b'{')? {
            while let Some(key) = self.next_key(&mut is_first)? {
                if is_key(key, name) {
                    return Ok(Some(self));
                }
                self.skim()?;
            }
        }
        Ok(None)
    }
}

/// Resolves escapes. A broken one stays as it is written, and half a surrogate pair becomes U+FFFD.
pub(super) fn unescape(text: Cow<'_, str>) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text;
    }
    let (mut units, mut rest) = (Vec::with_capacity(text.len()), &*text);
    while let Some((plain, escape)) = rest.split_once('\\') {
        units.extend(plain.encode_utf16());
        let hex =
            escape.strip_prefix('u').and_then(|it| it.get(..4)).filter(|it| !it.starts_with('+'));
        let short = escape.bytes().next().and_then(|letter| memchr(letter, b"\"\\/bfnrt"));
        let (unit, len) = match (hex.and_then(|it| u16::from_str_radix(it, 16).ok()), short) {
            (Some(unit), _) => (unit, 5),
            (_, Some(position)) => (b"\"\\/\x08\x0c\n\r\t"[position].into(), 1),
            _ => (b'\\'.into(), 0),
        };
        units.push(unit);
        rest = &escape[len..];
    }
    units.extend(rest.encode_utf16());
    String::from_utf16_lossy(&units).into()
}

/// Whether `key`, as it is written, spells the ASCII `name`.
#[inline]
pub(super) fn is_key(key: &[u8], name: &[u8]) -> bool {
    key == name
        || key.len() > name.len()
            && key.contains(&b'\\')
            && unescape(String::from_utf8_lossy(key)).as_bytes() == name
}
