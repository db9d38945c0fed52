//! Holds the counts that pages state to what their bytes can bear, before the `parquet` crate allocates for them.

use std::sync::atomic::AtomicI64;
use std::sync::atomic::Ordering::Relaxed;

use parquet::basic::Encoding::{DELTA_BYTE_ARRAY, DELTA_LENGTH_BYTE_ARRAY};
use parquet::column::page::Page;
use parquet::errors::{ParquetError, Result};

use super::thrift::Thrift;

/// Run-length encoding lets a few bytes stand for any number of values.
const FREE_VALUES: i64 = 10_000_000;
const VALUES_PER_BYTE: i64 = 8;

/// How many more values the pages may hold that one batch of rows takes in whole, in all its columns.
#[derive(Default)]
pub(super) struct Allowance(AtomicI64);

impl Allowance {
    pub fn renew(&self) {
        self.0.store(FREE_VALUES, Relaxed);
    }

    pub fn add_stored(&self, bytes: usize) {
        self.0.fetch_add(VALUES_PER_BYTE * bytes as i64, Relaxed);
    }

    pub fn spend(&self, values: u32) -> Result<()> {
        if self.0.fetch_sub(values.into(), Relaxed) >= values.into() {
            return Ok(());
        }
        Err(ParquetError::NYI(format!(
            "a few rows with over {FREE_VALUES} values in almost no bytes, which is past the limit; \
             leave out the fields that hold lists"
        )))
    }
}

/// The greatest count that a page of texts states again among its values, or 0. `None` if it is cut short.
///
/// So many `level_lists` stand before those values.
pub(super) fn restated(page: &Page, level_lists: usize) -> Option<u64> {
    let mut bytes = &page.buffer()[..];
    if ![DELTA_LENGTH_BYTE_ARRAY, DELTA_BYTE_ARRAY].contains(&page.encoding()) {
        return Some(0);
    } else if let Page::DataPageV2 { def_levels_byte_len, rep_levels_byte_len, .. } = page {
        bytes = bytes.get(*def_levels_byte_len as usize..)?.get(*rep_levels_byte_len as usize..)?;
    } else {
        for _ in 0..level_lists {
            let (&len, rest) = bytes.split_first_chunk()?;
            bytes = rest.get(u32::from_le_bytes(len) as usize..)?;
        }
    }
    // The lengths of the shared beginnings come first, and then those of the rests.
    let mut lengths = Thrift(bytes);
    let Some(first @ [.., count]) = header(&mut lengths) else { return Some(0) };
    if page.encoding() != DELTA_BYTE_ARRAY || count > page.num_values().into() {
        return Some(count);
    }
    skip_blocks(&mut lengths, first)?;
    Some(header(&mut lengths).map_or(count, |[.., second]| second.max(count)))
}

/// Of numbers stored as differences: how many a block holds, in how many parts, and how many there are.
fn header(numbers: &mut Thrift) -> Option<[u64; 3]> {
    Some([numbers.varint()?, numbers.varint()?, numbers.varint()?])
}

fn skip_blocks(numbers: &mut Thrift, [block_len, parts, count]: [u64; 3]) -> Option<()> {
    let (part_len, mut left) = (block_len.checked_div(parts)?, count.saturating_sub(1));
    // The first number, and in each block the least difference and the bits that each part has for the others.
    numbers.varint()?;
    while left > 0 {
        numbers.varint()?;
        for &bits in numbers.0.split_off(..parts.try_into().ok()?)? {
            if left > 0 {
                numbers.0.split_off(..(part_len.checked_mul(bits.into())? / 8).try_into().ok()?)?;
            }
            left = left.saturating_sub(part_len);
        }
    }
    Some(())
}
