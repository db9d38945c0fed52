//! GeoPackage, which is an SQLite database with a table for each layer.

mod budget;
mod catalogue;
mod database;
mod rows;

use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::thread;

use super::charset::Charset;
use super::file::{Input, SharedFile};
use super::source::{Batch, Field, FieldSearch, Opened, Opening, Selection, Source};
use crate::read::error::Result;
use catalogue::Table;
pub(crate) use catalogue::quoted;
use database::Database;
pub(crate) use database::journals;
use rows::Rows;

struct GeoPackage {
    /// Until the first batch is asked for.
    unread: Option<(Database, Table, Charset)>,
    /// From then on. `None` says that the rows have ended as they should.
    batches: Option<Receiver<Result<Option<Rows>>>>,
    fields: Vec<Field>,
    /// The least and the greatest key of a table, which tell how far the reading has come.
    keys: Option<(i64, i64)>,
    last_fid: i64,
}

pub(super) fn open<'a>(input: Input<'a>, opening: &mut Opening) -> Opened<'a> {
    let Opening { options, files, crs_text, .. } = opening;
    let path = opening.path.as_deref().filter(|_| !opening.was_gzipped);
    files.extend(path.into_iter().flat_map(journals).filter(|journal| journal.exists()));
    let database = Database::open(input, path)?;
    let table = Table::choose(&database.connection, options.layer.as_deref())?;
    let keys = table.key.as_deref().filter(|_| !table.is_view).and_then(|key| {
        let [key, name] = [key, &table.name].map(quoted);
        let query =
            format!("SELECT (SELECT min({key}) FROM {name}), (SELECT max({key}) FROM {name})");
        database.connection.query_row(&query, [], |row| row.try_into()).ok()
    });
    *crs_text = if options.ignore_crs { None } else { table.crs_text(&database.connection)? };
    let fields = table.fields.clone();
    let unread = Some((database, table, options.charset()?.unwrap_or(Charset::Undeclared)));
    Ok(Box::new(GeoPackage { unread, batches: None, fields, keys, last_fid: 0 }))
}

/// The names of all layers in the file at `path`, if it is a GeoPackage.
pub(crate) fn layer_names(path: &Path) -> Option<Vec<String>> {
    let file = std::fs::File::open(path).and_then(SharedFile::new).ok()?;
    catalogue::contents(&Database::open(Input::File(file.reader(0)), Some(path)).ok()?.connection)
}

impl Source for GeoPackage {
    fn fields(&mut self, _: FieldSearch) -> Result<Vec<Field>> {
        Ok(self.fields.clone())
    }

    fn next_batch(&mut self, wanted: &Selection) -> Result<Option<Box<dyn Batch>>> {
        // A running query borrows its connection, so it cannot wait here between calls. It gets a thread.
        if let Some((database, table, charset)) = self.unread.take() {
            let fields =
                self.fields.iter().filter(|field| wanted.wants(&field.name)).cloned().collect();
            let (sender, receiver) = mpsc::sync_channel(1);
            thread::Builder::new().spawn(move || {
                let send = |rows| sender.send(Ok(Some(rows))).is_ok();
                let outcome = rows::scan(&database, &table, fields, charset, send);
                drop(database);
                sender.send(outcome.map(|()| None)).is_ok()
            })?;
            self.batches = Some(receiver);
        }
        let Some(batches) = self.batches.take() else { return Ok(None) };
        let next = batches.recv().map_err(|_| problem!("its rows ended without a reason"))?;
        let Some(rows) = next? else { return Ok(None) };
        (self.batches, self.last_fid) = (Some(batches), rows.fids.last().copied().unwrap_or(0));
        Ok(Some(Box::new(rows)))
    }

    fn progress(&self) -> Option<f64> {
        let (least, greatest) = self.keys?;
        Some((self.last_fid as f64 - least as f64 + 1.0) / (greatest as f64 - least as f64 + 1.0))
    }
}
