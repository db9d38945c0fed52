//! What each format provides: batches that are cheap to cut and can be decoded on any thread.

use std::path::PathBuf;

use indexmap::IndexSet;

use super::error::Problem;
use super::shape::Shape;
use super::value::{Kind, Value};

/// What opening finds out besides the source.
#[derive(Default)]
pub(super) struct Notes {
    pub files: Vec<PathBuf>,
    pub warnings: Vec<Problem>,
}

pub(super) trait Source: Send {
    fn crs_text(&self) -> Option<&str>;
    fn fields(&mut self, search: FieldSearch) -> Result<Vec<Field>, Problem>;
    fn next_batch(&mut self) -> Result<Option<Box<dyn Batch>>, Problem>;
    fn progress(&self) -> Option<f64>;
    /// Whether it has no records. Valid before the first batch is taken.
    fn is_empty(&self) -> bool;
}

pub(crate) trait Batch: Send {
    /// Shows `each` the records in order, and returns warnings. An error ends the file.
    fn decode(
        &self,
        selection: &mut Selection,
        each: &mut dyn FnMut(&mut Record),
    ) -> Result<Vec<Problem>, Problem>;

    /// Whether the next batch may be long in coming, as from a pipe that has run dry.
    fn precedes_wait(&self) -> bool {
        false
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub name: String,
    /// Known only where the format declares it.
    pub kind: Option<Kind>,
}

/// How far to look for attribute names in a format that does not declare them.
#[derive(Clone, Copy)]
pub(crate) enum FieldSearch<'a> {
    FirstBatch,
    UntilFound(&'a [String]),
    Everywhere,
}

/// One decoded record. Its buffers are reused for the next.
#[derive(Default)]
pub(crate) struct Record {
    pub fid: u64,
    pub shape: Shape,
    /// Why the shape cannot be trusted.
    pub fault: Option<Problem>,
    /// By the selection's slots. `None` where the record lacks the attribute.
    pub values: Vec<Option<Value>>,
}

impl Record {
    pub(super) fn start(&mut self, fid: u64, selection: &Selection) {
        self.fid = fid;
        self.shape.clear();
        self.fault = None;
        self.values.clear();
        self.values.resize(selection.names.len(), None);
    }

    pub(super) fn set(&mut self, slot: usize, value: Value) {
        if slot >= self.values.len() {
            self.values.resize(slot + 1, None);
        }
        self.values[slot] = Some(value);
    }
}

/// The attributes to decode, each with a slot. The others are skipped.
#[derive(Clone, Debug)]
pub(crate) struct Selection {
    names: IndexSet<String>,
    /// Whether a new name gets a new slot.
    is_open: bool,
}

impl Selection {
    pub fn everything() -> Self {
        Self { names: IndexSet::new(), is_open: true }
    }

    /// A slot for each entry, which for `None` stays empty. Names must be distinct.
    pub fn of(names: impl IntoIterator<Item = Option<String>>) -> Self {
        let names = names
            .into_iter()
            .enumerate()
            .map(|(slot, name)| name.unwrap_or_else(|| format!("\0unused {slot}")));
        Self { names: names.collect(), is_open: false }
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }

    pub(super) fn wants_nothing(&self) -> bool {
        self.names.is_empty() && !self.is_open
    }

    pub(super) fn slot(&mut self, name: &str) -> Option<usize> {
        self.names
            .get_index_of(name)
            .or_else(|| self.is_open.then(|| self.names.insert_full(name.to_owned()).0))
    }
}
