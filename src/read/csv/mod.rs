//! Delimited text as people save it, with points in two columns or a geometry in one.

mod cells;
mod header;
mod numbers;
mod rows;
mod spans;
mod split;

use std::sync::Arc;

use super::angle;
use super::charset::{Charset, TextDecoder};
use super::decoder::{Srids, first_srid};
use super::file::Input;
use super::geometry::wkt;
use super::options::ReadOptions;
use super::source::{
    Batch, Field, FieldSearch, Opened, Opening, Selection, Source, with_distinct_names,
};
use super::table::{GeometryColumns, Points, is_missing, is_unit};
use super::text::to_ascii_compatible;
use crate::read::error::Result;
use cells::Cells;
use numbers::{Notation, Style};
use rows::{Rows, Schema};
use split::{Chunk, Splitter};

/// How many rows are looked at to learn how the file is written.
const SAMPLE_ROWS: usize = 1000;

struct Csv<'a> {
    input: Input<'a>,
    splitter: Splitter,
    schema: Arc<Schema>,
    /// Read ahead to learn the schema.
    first: Option<Rows>,
}

pub(super) fn open<'a>(input: Input<'a>, opening: &mut Opening) -> Opened<'a> {
    let Opening { options, crs_text, warnings, .. } = opening;
    let (mut input, charset) = to_ascii_compatible(input, options.charset()?)?;
    let (mut names, mut splitter) = header::find(&mut input, options, &TextDecoder::new(charset))?;
    // Only the names count here, and not the titles that were tried before them.
    let decoder = TextDecoder::new(charset);
    decoder.decode(&splitter.header);
    warnings.extend(decoder.warning());

    // The names alone must tell whole rows in the first chunk, from which the rest is learned.
    let by_names = learn(names.clone(), None, splitter.delimiter, charset, options)?;
    let mut chunk = splitter.next_chunk(&mut input, &|line| by_names.is_whole(line))?;
    if let Some(chunk) = &mut chunk
        && add_units(&mut names, chunk, &by_names)
    {
        chunk.rows.remove(0);
        splitter.next_fid -= 1;
    }
    let mut schema = learn(names, chunk.as_ref(), splitter.delimiter, charset, options)?;
    for (field, plain) in schema.columns.iter_mut().zip(by_names.columns) {
        field.name = plain.name;
    }
    let mut first = chunk.map(|chunk| Rows { schema: schema.clone().into(), chunk });
    let is_encoded = matches!(schema.geometry, GeometryColumns::Encoded(_));
    let srid = first.as_ref().filter(|_| is_encoded).and_then(|first| first_srid(first));
    if !options.ignore_crs {
        schema.srids = Srids::Of(srid);
    }
    *crs_text = schema.geometry.crs_text(srid);
    let schema = Arc::new(schema);
    first.iter_mut().for_each(|first| first.schema = Arc::clone(&schema));
    Ok(Box::new(Csv { input, splitter, schema, first }))
}

/// Puts each unit in brackets after its name, if the first row holds the units.
fn add_units(names: &mut [String], chunk: &Chunk, schema: &Schema) -> bool {
    let (mut cells, text) = (Cells::new(schema.delimiter), TextDecoder::new(schema.charset));
    let row = cells.split(&chunk.text[chunk.rows[0].range.clone()], true);
    let unit = |column: usize| text.decode(row.get(column));
    let is_of_units = matches!(schema.geometry, GeometryColumns::Points(Points { xy, .. }) if xy.iter().all(|&at| is_unit(&unit(at))));
    for column in schema.geometry.columns().filter(|_| is_of_units) {
        if !names[column].contains(['(', '[']) {
            names[column] += &format!(" ({})", unit(column));
        }
    }
    is_of_units
}

fn learn(
    mut names: Vec<String>,
    first: Option<&Chunk>,
    delimiter: u8,
    charset: Charset,
    options: &ReadOptions,
) -> Result<Schema> {
    let (mut cells, mut sample) = (Cells::new(delimiter), Vec::<Vec<Vec<u8>>>::new());
    for Chunk { text, rows, .. } in first.iter() {
        for span in rows.iter().take(SAMPLE_ROWS) {
            let row = cells.split(&text[span.range.clone()], span.has_quotes);
            sample.push(row.iter().map(Vec::from).collect());
        }
    }
    let column =
        |column: usize| sample.iter().filter_map(move |row| row.get(column)).map(Vec::as_slice);

    // A spreadsheet pads every row to the width of the widest.
    while names.last().is_some_and(String::is_empty)
        && column(names.len() - 1).all(<[u8]>::is_empty)
    {
        names.pop();
    }
    let least_cells = names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
    // Before any row is seen, a column is taken at its word where there is no other choice.
    let is_only_choice =
        first.is_none() && GeometryColumns::find(&names, options, |_| false).is_err();
    let holds_geometry = |at| is_only_choice || column(at).any(wkt::is_likely);
    let mut geometry = GeometryColumns::find(&names, options, holds_geometry)?;
    let notation = match &mut geometry {
        GeometryColumns::Points(Points { xy: [x, y], is_lon_lat, sides, .. }) => {
            let text = TextDecoder::new(charset);
            let has_angles =
                |at, axis| column(at).any(|cell| angle::is_clearly_one(&text.decode(cell), axis));
            let is_side = |cell: &[u8]| angle::on_side(0.0, cell, 1).is_err();
            *is_lon_lat |= has_angles(*x, 0) && has_angles(*y, 1)
                || sides[0].is_some_and(|at| column(at).any(is_side));
            let coordinates: Vec<_> =
                column(*x).chain(column(*y)).filter(|cell| !is_missing(cell)).collect();
            Notation::of(&coordinates, delimiter, *is_lon_lat)
        }
        GeometryColumns::Encoded(_) => Notation::of(&[], delimiter, false),
    };
    let styles: Vec<_> = (0..names.len()).map(|at| Style::of(column(at), notation.mark)).collect();
    let field = |(at, name): (usize, String)| Field {
        name: if name.is_empty() { format!("field_{}", at + 1) } else { name },
        kind: Some(styles[at].kind()),
    };
    let columns = with_distinct_names(names.into_iter().enumerate().map(field).collect());
    let srids = Srids::Ignored;
    Ok(Schema { delimiter, charset, columns, styles, least_cells, geometry, notation, srids })
}

impl Source for Csv<'_> {
    fn fields(&mut self, _: FieldSearch) -> Result<Vec<Field>> {
        Ok(self.schema.attributes().map(|(_, field)| field.clone()).collect())
    }

    fn next_batch(&mut self, _: &Selection) -> Result<Option<Box<dyn Batch>>> {
        if let Some(first) = self.first.take() {
            return Ok(Some(Box::new(first)));
        }
        let schema = Arc::clone(&self.schema);
        let chunk = self.splitter.next_chunk(&mut self.input, &|line| schema.is_whole(line))?;
        Ok(chunk.map(|chunk| Box::new(Rows { schema, chunk }) as _))
    }

    fn progress(&self) -> Option<f64> {
        self.input.progress()
    }
}
