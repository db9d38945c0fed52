//! PROJJSON, which is WKT2 as JSON, and the spelling that Parquet files have.

pub(super) mod read;
pub(super) mod write;
