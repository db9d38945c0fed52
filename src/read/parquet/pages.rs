//! The footer and the pages of a file, with each size checked before the `parquet` crate allocates it.

use std::io::{self, BufRead, BufReader, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use bytes::Bytes;
use parquet::basic::Compression;
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::errors::{ParquetError, Result};
use parquet::file::metadata::{ColumnChunkMetaData, ParquetMetaData, ParquetMetaDataReader};
use parquet::file::reader::{ChunkReader, Length, SerializedPageReader};

use super::counts::{Allowance, restated};
use super::thrift;
use super::unpack::{self, Codec};
use crate::read::file::{FileReader, MAX_FEATURE_LEN, SharedFile};

const MAX_FOOTER_LEN: u64 = 256 << 20;
const MAX_SCHEMA_DEPTH: usize = 64;

pub(super) fn damage(cause: impl Into<String>) -> ParquetError {
    ParquetError::General(cause.into())
}

fn bytes_at(file: &SharedFile, start: u64, len: usize) -> Result<Vec<u8>> {
    if start.saturating_add(len as u64) > file.len {
        return Err(damage("a page would reach past its end"));
    }
    let mut bytes = vec![0; len];
    file.reader(start).read_exact(&mut bytes)?;
    Ok(bytes)
}

pub(super) fn footer(file: &SharedFile) -> Result<ParquetMetaData> {
    let end = file.len.checked_sub(8).ok_or_else(|| damage("it has no footer"))?;
    let [a, b, c, d, b'P', b'A', b'R', b'1'] = bytes_at(file, end, 8)?[..] else {
        return Err(damage("it does not end with a footer"));
    };
    let len = u64::from(u32::from_le_bytes([a, b, c, d]));
    if len > end.min(MAX_FOOTER_LEN) {
        return Err(damage(format!("its footer would be {len} bytes long, past the limit")));
    }
    let bytes = bytes_at(file, end - len, len as usize)?;
    match thrift::schema_depth(&bytes) {
        Some(..=MAX_SCHEMA_DEPTH) => ParquetMetaDataReader::decode_metadata(&bytes),
        Some(_) => Err(damage(format!("its columns are nested more than {MAX_SCHEMA_DEPTH} deep"))),
        None => Err(damage("its footer has no list of columns")),
    }
}

/// The pages of one column in one row group.
pub(super) fn pages(
    file: &SharedFile,
    chunk: &ColumnChunkMetaData,
    rows: usize,
    allowance: &Arc<Allowance>,
) -> Result<Box<dyn PageReader>> {
    if chunk.file_path().is_some() {
        return Err(ParquetError::NYI("columns that lie in other files".into()));
    }
    let (most, codec) = (
        u64::try_from(chunk.uncompressed_size())?.min(MAX_FEATURE_LEN as u64),
        unpack::codec(chunk.compression()),
    );
    let (unpacked, as_stored) = (
        Arc::new(Unpacked { most, last: 0.into() }),
        codec.map_or(chunk.compression(), |_| Compression::UNCOMPRESSED),
    );
    let headers = Headers {
        file: file.clone(),
        unpacked: Arc::clone(&unpacked),
        allowance: Arc::clone(allowance),
    };
    let pages = SerializedPageReader::new(
        headers.into(),
        &chunk.clone().into_builder().set_compression(as_stored).build()?,
        rows,
        None,
    )?;
    let column = chunk.column_descr();
    let level_lists =
        usize::from(column.max_rep_level() > 0) + usize::from(column.max_def_level() > 0);
    Ok(Box::new(Pages {
        pages,
        codec,
        unpacked,
        most_values: chunk.num_values().try_into()?,
        level_lists,
        has_lists: column.max_rep_level() > 0,
        allowance: Arc::clone(allowance),
    }))
}

/// The length of a page once it is unpacked: the most allowed, and what the last header stated.
struct Unpacked {
    most: u64,
    last: AtomicUsize,
}

struct Headers {
    file: SharedFile,
    unpacked: Arc<Unpacked>,
    allowance: Arc<Allowance>,
}

impl Length for Headers {
    fn len(&self) -> u64 {
        self.file.len
    }
}

impl ChunkReader for Headers {
    type T = Header;

    fn get_read(&self, start: u64) -> Result<Header> {
        let bytes = BufReader::with_capacity(1024, self.file.reader(start));
        Ok(Header { bytes, unpacked: Some(Arc::clone(&self.unpacked)) })
    }

    fn get_bytes(&self, start: u64, len: usize) -> Result<Bytes> {
        bytes_at(&self.file, start, len)
            .map(Bytes::from)
            .inspect(|_| self.allowance.add_stored(len))
    }
}

/// The page reader reads nothing else as a stream, though it opens some that it does not read.
struct Header {
    bytes: BufReader<FileReader>,
    /// Until it has been checked.
    unpacked: Option<Arc<Unpacked>>,
}

impl Read for Header {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if let Some(unpacked) = self.unpacked.take() {
            let len = thrift::unpacked_page_len(self.bytes.fill_buf()?)
                .ok_or_else(|| io::Error::other("a page has no header"))?;
            if len > unpacked.most {
                return Err(io::Error::other(format!(
                    "a page would unpack to {len} bytes, past the limit"
                )));
            }
            unpacked.last.store(len as usize, Ordering::Relaxed);
        }
        self.bytes.read(buffer)
    }
}

struct Pages {
    pages: SerializedPageReader<Headers>,
    codec: Option<Codec>,
    unpacked: Arc<Unpacked>,
    most_values: u64,
    /// How many lists of levels stand before a page's values.
    level_lists: usize,
    has_lists: bool,
    allowance: Arc<Allowance>,
}

impl Pages {
    fn check(&self, page: &Page) -> Result<()> {
        let count = u64::from(page.num_values());
        let most =
            if page.is_data_page() { self.most_values } else { 8 * page.buffer().len() as u64 };
        match restated(page, self.level_lists).filter(|&again| again <= count && count <= most) {
            None => Err(damage("a page states more values than it can hold")),
            // Any other page is decoded a few rows at a time.
            Some(again) if again > 0 || self.has_lists => self.allowance.spend(page.num_values()),
            Some(_) => Ok(()),
        }
    }
}

impl Iterator for Pages {
    type Item = Result<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}

impl PageReader for Pages {
    fn get_next_page(&mut self) -> Result<Option<Page>> {
        let Some(mut page) = self.pages.get_next_page()? else { return Ok(None) };
        if let Some(codec) = self.codec {
            let len = self.unpacked.last.load(Ordering::Relaxed);
            unpack::unpack(&mut page, codec, len)
                .ok_or_else(|| damage("a page cannot be unpacked"))?;
        }
        self.check(&page).map(|()| Some(page))
    }

    fn peek_next_page(&mut self) -> Result<Option<PageMetadata>> {
        self.pages.peek_next_page()
    }

    fn skip_next_page(&mut self) -> Result<()> {
        self.pages.skip_next_page()
    }
}
