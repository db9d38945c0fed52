//! Takes one row apart.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder, Terminator};

/// The cells of the last row that it was given, without quotes and without the space around them.
pub(super) struct Cells {
    delimiter: u8,
    reader: Reader,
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
        let reader = ReaderBuilder::new().delimiter(delimiter).terminator(Terminator::CRLF).build();
        Self { delimiter, reader, unquoted: Vec::new(), bounds: Vec::new() }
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
        self.reader.reset();
        self.unquoted.resize(row.len() + 1, 0);
        let (mut start, mut end) = (0, 0);
        loop {
            // People type a space after the comma, and before the quote.
            row = &row[row.iter().take_while(|&&byte| byte == b' ').count()..];
            let (result, read, written) = self.reader.read_field(row, &mut self.unquoted[end..]);
            (row, end) = (&row[read..], end + written);
            match result {
                ReadFieldResult::InputEmpty => {}
                ReadFieldResult::Field { record_end: false } => {
                    self.bounds.push((std::mem::replace(&mut start, end), end))
                }
                _ => return self.bounds.push((start, end)),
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
