//! FlatGeobuf, read from start to end, so that it needs no index and may come from a pipe.
//!
//! The `flatgeobuf` crate checks and decodes the header and each feature. Its reader is not used to
//! find them, because it trusts their sizes and takes a file that is cut in its index for empty.

mod feature;

use std::io::{self, Read};
use std::sync::Arc;

use flatgeobuf::packed_r_tree::PackedRTree;
use flatgeobuf::{Header, size_prefixed_root_as_header};

use super::error::Problem;
use super::file::{Input, MAX_FEATURE_LEN, too_long};
use super::source::{
    BATCH_BYTES, Batch, Field, FieldSearch, Opened, Opening, Selection, Source, first_understood,
};
use crate::read::error::Result;
use feature::{Features, Schema};

const MAGIC_LEN: usize = 8;
const PREFIX_LEN: usize = 4;
const MAX_HEADER_LEN: usize = 10 << 20;
/// An index over more features would be longer than a file can be.
const MAX_COUNT: u64 = 1 << 56;

struct FlatGeobuf<'a> {
    input: Input<'a>,
    schema: Arc<Schema>,
    /// How many features the header states, if it does.
    count: Option<u64>,
    next_fid: u64,
    /// What has been read of the next features.
    rest: Vec<u8>,
}

pub(super) fn open<'a>(mut input: Input<'a>, opening: &mut Opening) -> Opened<'a> {
    let cut_short =
        |part| problem!("this FlatGeobuf file was cut short in its {part}").needing_new_copy();
    let mut bytes = Vec::new();
    input.append(&mut bytes, MAGIC_LEN + PREFIX_LEN)?;
    let len = bytes.get(MAGIC_LEN..).and_then(stated_len).ok_or_else(|| cut_short("header"))?;
    if bytes[3] > flatgeobuf::VERSION {
        bail!("FlatGeobuf's version {} is not known", bytes[3]);
    } else if len > MAX_HEADER_LEN {
        bail!("its header would be {len} bytes long, past the limit");
    } else if input.append(&mut bytes, len)? < len {
        return Err(cut_short("header"));
    }
    let header = size_prefixed_root_as_header(&bytes[MAGIC_LEN..])
        .map_err(|error| feature::damaged(error).within("its header").needing_new_copy())?;
    let index_len = index_len(&header)?;
    if skip(&mut input, index_len)? < index_len {
        return Err(cut_short("index"));
    }
    opening.crs_text = crs_text(&header);
    let schema = Schema::new(&header, &opening.options)?.into();
    let count = Some(header.features_count()).filter(|&count| count > 0);
    Ok(Box::new(FlatGeobuf { input, schema, count, next_fid: 0, rest: Vec::new() }))
}

fn stated_len(bytes: &[u8]) -> Option<usize> {
    bytes.first_chunk().map(|&prefix| u32::from_le_bytes(prefix) as usize)
}

fn index_len(header: &Header) -> Result<u64> {
    match (header.features_count(), header.index_node_size()) {
        (0, _) | (_, 0) => Ok(0),
        (count @ ..MAX_COUNT, node_size @ 2..) if count < usize::MAX as u64 / 128 => {
            Ok(PackedRTree::index_size(count as usize, node_size) as u64)
        }
        (count, node_size) => Err(problem!(
            "its header states an impossible index, of {count} features in nodes of {node_size}"
        )),
    }
}

/// Returns how many bytes there were to skip.
fn skip(input: &mut Input, len: u64) -> io::Result<u64> {
    let Input::File(reader) = input else { return io::copy(&mut input.take(len), &mut io::sink()) };
    let len = len.min(reader.file.len.saturating_sub(reader.position));
    reader.position += len;
    Ok(len)
}

fn crs_text(header: &Header) -> Option<String> {
    let crs = header.crs()?;
    let code =
        (crs.code() > 0).then(|| crs.code().to_string()).or(crs.code_string().map(String::from));
    let authority = crs.org().filter(|name| !name.is_empty()).unwrap_or("EPSG");
    // GDAL puts the epoch of the coordinates around their system.
    let wkt = crs.wkt().map(|wkt| {
        let inner = wkt.strip_prefix("COORDINATEMETADATA[").and_then(|it| it.rsplit_once("EPOCH["));
        inner.map_or(wkt, |(system, _)| system).to_owned()
    });
    first_understood([code.map(|code| format!("{authority}:{code}")), wkt])
}

impl Source for FlatGeobuf<'_> {
    fn fields(&mut self, _: FieldSearch) -> Result<Vec<Field>> {
        Ok(self.schema.fields.clone())
    }

    fn next_batch(&mut self, _: &Selection) -> Result<Option<Box<dyn Batch>>> {
        let first_fid = self.next_fid;
        let fatal = |problem: Problem| problem.within(format!("feature {first_fid}"));
        let (mut bytes, mut ends) = (std::mem::take(&mut self.rest), Vec::new());
        while ends.is_empty() {
            let due = stated_len(&bytes).map_or(0, |len| len + PREFIX_LEN);
            if due > MAX_FEATURE_LEN {
                return Err(fatal(too_long()));
            }
            let wanted = due.max(BATCH_BYTES).saturating_sub(bytes.len());
            let arrived =
                self.input.append(&mut bytes, wanted).map_err(|error| fatal(error.into()))?;
            let (mut end, most) = (0, self.count.map_or(u64::MAX, |count| count - first_fid));
            // No feature is empty, and so zeros must not pass for many.
            while let Some(len @ 1..) = stated_len(&bytes[end..])
                && len <= bytes.len() - end - PREFIX_LEN
                && (ends.len() as u64) < most
            {
                end += PREFIX_LEN + len;
                ends.push(end);
            }
            let cause = match (self.count, stated_len(&bytes)) {
                _ if !ends.is_empty() => break,
                _ if bytes.is_empty() && self.count.is_none_or(|_| most == 0) => return Ok(None),
                (Some(count), _) if most == 0 => format!("the header states only {count} features"),
                (_, Some(0)) => "the file has zeros in its place".into(),
                _ if arrived > 0 => continue,
                _ => "the file ends before this feature does; it was cut short".into(),
            };
            return Err(fatal(Problem::new(cause)));
        }
        self.rest = bytes.split_off(ends[ends.len() - 1]);
        self.next_fid += ends.len() as u64;
        Ok(Some(Box::new(Features { schema: Arc::clone(&self.schema), bytes, ends, first_fid })))
    }

    fn progress(&self) -> Option<f64> {
        self.input.progress()
    }
}
