//! Where each shape is: by the `.shx` file as far as that goes, and by a walk of the `.shp` beyond.

use std::io;
use std::sync::OnceLock;

use super::header::{ENTRY_LEN, Entry, HEADER_LEN, bytes_at, read_header, stated_len, words_at};
use super::recover::Contents;
use super::{recover, shp};
use crate::read::error::{Problem, Result};
use crate::read::file::{SharedFile, Window};

pub(super) struct Index {
    pub contents: Contents,
    /// It and the next two have the layout of a `.shx` file.
    shx: Option<SharedFile>,
    recovered: Option<SharedFile>,
    /// A second opinion on the `.shx`, made when an entry of that first proves wrong.
    walked: OnceLock<Option<SharedFile>>,
}

fn entries_in(file: Option<&SharedFile>) -> u64 {
    file.map_or(0, |file| (file.len - HEADER_LEN) / ENTRY_LEN)
}

impl Index {
    pub fn open(
        contents: Contents,
        shx: Option<SharedFile>,
        warnings: &mut Vec<Problem>,
    ) -> Result<Self> {
        let has_shx_file = shx.is_some();
        let shx = shx.and_then(|file| Some((read_header(&file).ok()?, file)));
        let entries_by = |header| stated_len(header).saturating_sub(HEADER_LEN) / ENTRY_LEN;
        let stated_entries = shx.as_ref().map(|(header, _)| entries_by(header));
        let shx = shx.map(|(_, file)| file);
        let mut index = Self { contents, shx, recovered: None, walked: OnceLock::new() };
        index.drop_padding(stated_entries.unwrap_or(0))?;
        let Contents { shp, table, .. } = &index.contents;
        let (indexed, stated_rows) = (index.len(), table.as_ref().map(|table| table.stated_rows));

        let is_whole = match (&index.shx, stated_rows) {
            (None, _) => false,
            (Some(_), Some(rows)) if rows == indexed => true,
            // Without a table to count by, only bytes after the last record can hide another.
            (Some(_), _) => {
                stated_rows <= Some(indexed)
                    && stated_entries <= Some(indexed)
                    && index.last_end()? + shp::MIN_RECORD_LEN > shp.len
            }
        };
        if !is_whole {
            index.recovered = Some(recover::index(&index.contents, warnings)?);
            let found = index.len();
            if has_shx_file && found > indexed {
                let listed = format!("the .shx file lists {indexed} of {found} shapes");
                warnings.push(problem!("{listed}; the rest were looked for in the .shp"));
            }
        }
        Ok(index)
    }

    /// Zeros past the stated end are no entries.
    fn drop_padding(&mut self, stated: u64) -> io::Result<()> {
        let is_padded = self.entry(stated)?.is_some_and(|entry| entry.offset < HEADER_LEN);
        if let (true, Some(shx)) = (is_padded, &mut self.shx) {
            shx.len = HEADER_LEN + stated * ENTRY_LEN;
        }
        Ok(())
    }

    fn last_end(&self) -> io::Result<u64> {
        let last = self.entry(self.len().saturating_sub(1))?;
        Ok(last.map_or(HEADER_LEN, |entry| entry.offset + shp::RECORD_HEADER_LEN + entry.len))
    }

    pub fn len(&self) -> u64 {
        entries_in(self.shx.as_ref()).max(entries_in(self.recovered.as_ref()))
    }

    /// Up to `most` entries from `first` on, and at least one unless that is the end.
    pub fn entries(&self, first: u64, most: u64) -> io::Result<Vec<Entry>> {
        let mut files = [&self.shx, &self.recovered].into_iter().flatten();
        entries_of(files.find(|file| first < entries_in(Some(file))), first, most)
    }

    pub fn entry(&self, fid: u64) -> io::Result<Option<Entry>> {
        Ok(self.entries(fid, 1)?.pop())
    }

    /// Where a walk of the `.shp` file finds the record of feature `fid`, if `entry` is not its place.
    pub fn elsewhere(&self, fid: u64, entry: Entry, shapes: &mut Window) -> Result<Option<Entry>> {
        let mut is_own = |entry: Entry| -> Result<bool> {
            let number = bytes_at(shapes.get(entry.offset, 4)?, 0).map(u32::from_be_bytes);
            Ok(entry.offset > 0 && number.map(u64::from) == Some(fid + 1))
        };
        // An editor leaves the old record where it was. That must not stand in for a new one that is
        // damaged, or lost with the end of the file.
        let Contents { shp, header, .. } = &self.contents;
        let is_cut_off = (shp.len.saturating_sub(3)..stated_len(header)).contains(&entry.offset);
        if is_cut_off || is_own(entry)? {
            return Ok(None);
        }
        let walk = || recover::index(&self.contents, &mut Vec::new()).ok();
        let walked = self.recovered.as_ref().or_else(|| self.walked.get_or_init(walk).as_ref());
        match entries_of(walked, fid, 1)?.pop() {
            Some(found) if is_own(found)? => Ok(Some(found)),
            _ => Ok(None),
        }
    }
}

fn entries_of(file: Option<&SharedFile>, first: u64, most: u64) -> io::Result<Vec<Entry>> {
    let Some(file) = file else { return Ok(Vec::new()) };
    let mut window = Window::new(file);
    let bytes = window.get(HEADER_LEN + first * ENTRY_LEN, (most * ENTRY_LEN) as usize)?;
    let entry = |bytes| Some(Entry { offset: words_at(bytes, 0)?, len: words_at(bytes, 4)? });
    Ok(bytes.chunks_exact(ENTRY_LEN as usize).filter_map(entry).collect())
}
