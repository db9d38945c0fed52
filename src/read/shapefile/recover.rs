//! Makes an index by walking the `.shp` file, over gaps, padding and wrong lengths.

use std::io::{self, BufWriter, Seek, SeekFrom, Write};

use shapefile::ShapeType;
use shapefile::header::Header;

use super::dbf::Table;
use super::header::{ENTRY_LEN, Entry, HEADER_LEN, stated_len};
use super::shp::{Layout, MIN_RECORD_LEN, PREFIX_LEN, RECORD_HEADER_LEN};
use crate::read::error::{Problem, Result};
use crate::read::file::{SharedFile, Window, temporary};

/// After damage, a record is believed only if its number is at most this far past the last.
const MAX_LOST_IN_A_ROW: u32 = 1000;

/// A shapefile's shapes and attributes, without the index that says where each shape is.
pub(super) struct Contents {
    pub shp: SharedFile,
    pub header: Header,
    pub table: Option<Table>,
}

/// A temporary file laid out like a `.shx`, so that memory does not grow with the count.
pub(super) fn index(contents: &Contents, warnings: &mut Vec<Problem>) -> Result<SharedFile> {
    let (Contents { shp, header, .. }, table) = (contents, contents.table.as_ref());
    let mut out = BufWriter::new(temporary()?);
    out.write_all(&[0; HEADER_LEN as usize])?;
    let (mut count, mut highest, mut is_in_order) = (0, 0, true);
    let records_end = walk(contents, |number, entry| {
        count += 1;
        highest = highest.max(u64::from(number));
        is_in_order &= u64::from(number) == count;
        out.write_all(entry.to_bytes().as_flattened())
    })?;

    // An editor moves a grown record to the end and leaves its number.
    if !is_in_order
        && highest == table.map_or(count, |table| table.stated_rows)
        && highest <= count
        && let Some(index) = index_by_number(contents, highest)?
    {
        let cause =
            "no .shx file lists the records, so they were put in the order of their numbers";
        warnings.push(Problem::new(cause));
        return Ok(index);
    }
    if !is_in_order && table.is_none() {
        let cause =
            "the record numbers are irregular, and no .shx or .dbf file tells if all are in use";
        warnings.push(Problem::new(cause));
    }

    // Records are missing from the end if there is, or was, room for them and a reason to think so.
    let stated_len = stated_len(header);
    let rest = Window::new(shp)
        .get(records_end, stated_len.saturating_sub(records_end).min(1 << 12) as usize)?
        .to_vec();
    let room = stated_len.max(shp.len).saturating_sub(records_end).div_ceil(MIN_RECORD_LEN);
    let expected = match table {
        // A header's count alone must not decide how many rows come out.
        Some(table) => table.stated_rows.min(table.rows.max(count + 1)).saturating_sub(count),
        None => u64::from(stated_len > shp.len || rest.iter().any(|&byte| byte != 0)),
    };
    let lost = expected.min(room);
    if table.is_none() && lost == 0 && rest.len() as u64 >= MIN_RECORD_LEN {
        warnings.push(problem!(
            "it ends in zeros, and no .shx or .dbf file tells whether records were there"
        ));
    }
    (0..lost).try_for_each(|_| out.write_all(Entry::LOST.to_bytes().as_flattened()))?;
    Ok(SharedFile::new(out.into_inner().map_err(io::Error::from)?)?)
}

/// `None` if some number up to `count` is missing, so that the numbers mean nothing.
fn index_by_number(contents: &Contents, count: u64) -> Result<Option<SharedFile>> {
    let mut out = temporary()?;
    out.set_len(HEADER_LEN + count * ENTRY_LEN)?;
    let mut is_seen = vec![false; count as usize + 1];
    walk(contents, |number, entry| {
        let Some(position) = number.checked_sub(1) else { return Ok(()) };
        is_seen[number as usize] = true;
        out.seek(SeekFrom::Start(HEADER_LEN + u64::from(position) * ENTRY_LEN))?;
        out.write_all(entry.to_bytes().as_flattened())
    })?;
    Ok(is_seen[1..].iter().all(|&seen| seen).then(|| SharedFile::new(out)).transpose()?)
}

/// Shows `each` the number and place of every record. Returns where the last one ends.
fn walk(contents: &Contents, mut each: impl FnMut(u32, Entry) -> io::Result<()>) -> Result<u64> {
    let Contents { shp, header, .. } = contents;
    let mut window = Window::new(shp);
    let record_at = |window: &mut Window, offset: u64| -> io::Result<Option<Layout>> {
        let is_plausible = |layout: &Layout| match layout.shape_type {
            ShapeType::NullShape => layout.stated_len == 4,
            other => other == header.shape_type,
        };
        Ok(Layout::parse(window.get(offset, PREFIX_LEN)?).ok().filter(is_plausible))
    };

    let (mut expected_at, mut last_end, mut last_number) = (HEADER_LEN, HEADER_LEN, 0_u32);
    let mut after_measures = HEADER_LEN;
    loop {
        // Padding can echo the start of a record. Where the lengths add up, no whole one fits in there.
        let is_echo = |offset: u64, layout: &Layout| {
            let end = offset + RECORD_HEADER_LEN + layout.len.min(layout.stated_len);
            offset < expected_at && expected_at < end && expected_at == shp.len
        };
        // The stated length leads to the next record, unless it leaps over one or leaves out the measures.
        let mut found = None;
        for offset in [expected_at, last_end, after_measures] {
            let is_next =
                |it: &Layout| it.number == last_number.wrapping_add(1) && !is_echo(offset, it);
            if let Some(layout) = record_at(&mut window, offset)?.filter(is_next) {
                found = Some((offset, layout));
                break;
            }
        }
        if found.is_none() {
            found = record_at(&mut window, expected_at)?.map(|layout| (expected_at, layout));
        }
        if found.is_none() && after_measures == shp.len && after_measures > expected_at {
            return Ok(after_measures);
        }
        let mut offset = last_end;
        while found.is_none() && offset < shp.len {
            let skipped = |layout: &Layout| layout.number.wrapping_sub(last_number).wrapping_sub(1);
            if let Some(layout) = record_at(&mut window, offset)?
                .filter(|layout| skipped(layout) <= MAX_LOST_IN_A_ROW && !is_echo(offset, layout))
            {
                let room = (offset - last_end) / MIN_RECORD_LEN;
                (1..=skipped(&layout).min(room.try_into().unwrap_or(u32::MAX)))
                    .try_for_each(|lost| each(last_number.wrapping_add(lost), Entry::LOST))?;
                found = Some((offset, layout));
            }
            offset += 2;
        }
        let Some((offset, layout)) = found else { return Ok(last_end.max(expected_at)) };
        each(layout.number, Entry { offset, len: layout.stated_len })?;
        let content = offset + RECORD_HEADER_LEN;
        // A count that runs past the file is wrong itself, and must not end the walk.
        last_end = if content + layout.len <= shp.len { content + layout.len } else { content };
        after_measures =
            if layout.has_measures() { content + layout.len_with_measures() } else { last_end };
        (expected_at, last_number) = (content + layout.stated_len, layout.number);
    }
}
