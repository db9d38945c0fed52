//! Takes one row apart.

use memchr::memchr;

/// The cells of the last row that it was given, without quotes and without the space around them.
pub(super) struct Cells {
    delimiter: u8,
    unquoted: Vec<u8>,
    /// Where each cell starts and ends, in the row or else in `unquoted`.
    bounds: Vec<(usize, usize)>,
}

#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    text: &'a [u8],
    bounds: &'a [(usize, usize)],
}

impl Cells {
    pub fn new(delimiter: u8) -> Self {
        Self { delimiter, unquoted: Vec::new(), bounds: Vec::new() }
    }

    /// `row` comes without its line end.
    #[inline]
    pub fn split<'a>(&'a mut self, row: &'a [u8], has_quotes: bool) -> Row<'a> {
        self.bounds.clear();
        if has_quotes {
            self.unquote(row);
            return Row { text: &self.unquoted, bounds: &self.bounds };
        }
        let mut start = 0;
        for end in memchr::memchr_iter(self.delimiter, row) {
            self.bounds.push((std::mem::replace(&mut start, end + 1), end));
        }
        self.bounds.push((start, row.len()));
        Row { text: row, bounds: &self.bounds }
    }

    fn unquote(&mut self, mut row: &[u8]) {
        self.unquoted.clear();
        loop {
            let start = self.unquoted.len();
            // People type a space after the comma, and before the quote.
            row = &row[row.iter().take_while(|&&byte| byte == b' ').count()..];
            match row.strip_prefix(b"\"").and_then(|inside| self.add_quoted(inside)) {
                Some(rest) => row = rest,
                // A quote that does not close is text.
                None => self.unquoted.truncate(start),
            }
            let end = memchr(self.delimiter, row);
            self.unquoted.extend_from_slice(&row[..end.unwrap_or(row.len())]);
            self.bounds.push((start, self.unquoted.len()));
            let Some(end) = end else { return };
            row = &row[end + 1..];
        }
    }

    /// Adds what comes before the closing quote, and gives what follows that.
    fn add_quoted<'a>(&mut self, mut text: &'a [u8]) -> Option<&'a [u8]> {
        loop {
            let quote = memchr(b'"', text)?;
            let is_doubled = text.get(quote + 1) == Some(&b'"');
            self.unquoted.extend_from_slice(&text[..quote + usize::from(is_doubled)]);
            text = &text[quote + 1 + usize::from(is_doubled)..];
            if !is_doubled {
                return Some(text);
            }
        }
    }
}

impl<'a> Row<'a> {
    pub fn len(self) -> usize {
        self.bounds.len()
    }

    /// Empty past the row's end.
    #[inline]
    pub fn get(self, column: usize) -> &'a [u8] {
        self.bounds.get(column).map_or(&[], |&(start, end)| self.text[start..end].trim_ascii())
    }

    pub fn iter(self) -> impl Iterator<Item = &'a [u8]> {
        (0..self.len()).map(move |column| self.get(column))
    }
}
