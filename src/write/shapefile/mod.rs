//! The longest lines as a polyline shapefile, with a null shape for each row that has none.
//!
//! The `shapefile` crate encodes each line. Its writer is not used, because it cannot put a null
//! shape among lines.

mod dbf;

use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use shapefile::record::WritableShape;
use shapefile::{NO_DATA, Point, PointZ, Polyline, PolylineZ, ShapeType};

use super::columns::Columns;
use super::error::Error;
use super::files::Draft;
use super::line;
use super::warning::Warning;
use crate::numeric::bounds::Bounds;
use crate::read::sidecars;
use crate::survey::{Input, Layout, Row};
use dbf::DbfWriter;

const HEADER_LEN: u64 = 100;
/// Offsets are signed 32-bit counts of 16-bit words.
const MAX_LEN: u64 = 2 * i32::MAX as u64;
const WRITTEN: [&str; 4] = ["shx", "dbf", "cpg", "prj"];
/// Spatial indexes, and an old CRS or encoding, which would describe the shapes that were there before.
const OUTDATED: [&str; 5] = ["qix", "sbn", "sbx", "qpj", "cst"];

/// In the case of the `.shp` file's own extension.
fn sidecar(shp: &Path, extension: &str) -> PathBuf {
    let is_upper = shp.extension().is_some_and(|own| own == "SHP");
    shp.with_extension(if is_upper { extension.to_uppercase() } else { extension.to_owned() })
}

/// Every file that writing may replace or remove.
pub(super) fn all_files(shp: &Path) -> Vec<PathBuf> {
    let written = WRITTEN.iter().map(|extension| sidecar(shp, extension));
    [shp.to_owned()].into_iter().chain(written).chain(existing_sidecars(shp)).collect()
}

/// The old sidecars that no new one replaces. In any letter case, a reader would take them for ours.
pub(super) fn stale_files(shp: &Path, drafts: &[Draft]) -> Vec<PathBuf> {
    existing_sidecars(shp).filter(|old| drafts.iter().all(|draft| draft.name != *old)).collect()
}

fn existing_sidecars(shp: &Path) -> impl Iterator<Item = PathBuf> {
    WRITTEN.iter().chain(&OUTDATED).flat_map(|extension| sidecars(shp, extension))
}

/// A part of a shapefile whose name differs from `path` only in the letter case of its extension.
pub(super) fn shadowed_by(path: &Path) -> Option<PathBuf> {
    let extension = path.extension()?.to_str()?.to_ascii_lowercase();
    let is_twin = |other: &PathBuf| {
        other.file_stem() == path.file_stem()
            && !same_file::is_same_file(other, path).unwrap_or(false)
    };
    let is_part = extension == "shp" || WRITTEN.contains(&&*extension);
    is_part.then(|| sidecars(path, &extension).into_iter().find(is_twin))?
}

pub(super) struct ShapefileWriter {
    shp: Draft,
    shx: Draft,
    dbf: DbfWriter,
    texts: Vec<Draft>,
    shape_type: ShapeType,
    bounds: Bounds<3>,
    records: u32,
    len: u64,
}

impl ShapefileWriter {
    pub fn create(path: &Path, layout: &Layout, columns: Columns) -> Result<Self, Error> {
        let start = |path: &Path, bytes: &[u8]| {
            let mut draft = Draft::create(path)?;
            draft.write(bytes).map(|()| draft)
        };
        let mut texts = vec![start(&sidecar(path, "cpg"), b"UTF-8")?];
        if let Some(crs) = &layout.inputs[0].crs {
            texts.push(start(&sidecar(path, "prj"), crs.wkt1().as_bytes())?);
        }
        Ok(Self {
            shp: start(path, &[0; HEADER_LEN as usize])?,
            shx: start(&sidecar(path, "shx"), &[0; HEADER_LEN as usize])?,
            dbf: DbfWriter::create(&sidecar(path, "dbf"), columns)?,
            texts,
            shape_type: if layout.is_3d { ShapeType::PolylineZ } else { ShapeType::Polyline },
            bounds: Bounds::EMPTY,
            records: 0,
            len: HEADER_LEN,
        })
    }

    pub fn add(&mut self, row: &Row, input: &Input) -> Result<(), Error> {
        let content =
            self.content(row, input).map_err(|error| self.shp.failed(io::Error::other(error)))?;
        let offset = self.len;
        self.len += 8 + content.len() as u64;
        if self.len > MAX_LEN {
            return Err(self
                .shp
                .failed(io::Error::other("a shapefile holds at most 4 GiB; write .geojsonl")));
        }
        self.records += 1;
        self.shp.write([self.records.to_be_bytes(), words(content.len() as u64)].as_flattened())?;
        self.shp.write(&content)?;
        self.shx.write([words(offset), words(content.len() as u64)].as_flattened())?;
        self.dbf.add(row)
    }

    fn content(&mut self, row: &Row, input: &Input) -> Result<Vec<u8>, shapefile::Error> {
        let Some(longest) = &row.line else {
            return Ok((ShapeType::NullShape as i32).to_le_bytes().into());
        };
        let (pieces, z) = (line::pieces(longest, input, 1), longest.z.unwrap_or_default());
        let vertices =
            pieces.iter().map(|piece| piece.iter().zip(z).map(|(at, z)| [at.x, at.y, z]));
        vertices.clone().flatten().for_each(|vertex| self.bounds.include(vertex));

        let mut content = Vec::from((self.shape_type as i32).to_le_bytes());
        if longest.z.is_some() {
            let points = vertices.flatten().map(|[x, y, z]| PointZ::new(x, y, z, NO_DATA));
            PolylineZ::new(points.collect()).write_to(&mut content)?;
            // The range of the measures and their two values are optional, and there are none.
            content.truncate(content.len() - 4 * size_of::<f64>());
        } else {
            let parts = vertices.map(|piece| piece.map(|[x, y, _]| Point::new(x, y)).collect());
            Polyline::with_parts(parts.collect()).write_to(&mut content)?;
        }
        Ok(content)
    }

    pub fn finish(mut self, warnings: &mut Vec<Warning>) -> Result<Vec<Draft>, Error> {
        let Bounds { min, max } = self.bounds;
        let extent = [min[0], min[1], max[0], max[1], min[2], max[2], 0.0, 0.0];
        for (draft, len) in
            [(&mut self.shp, self.len), (&mut self.shx, HEADER_LEN + 8 * u64::from(self.records))]
        {
            let mut header = Vec::from(9994_i32.to_be_bytes());
            header.resize(24, 0);
            header.extend(
                [words(len), 1000_i32.to_le_bytes(), (self.shape_type as i32).to_le_bytes()]
                    .as_flattened(),
            );
            header.extend(
                extent
                    .map(|side| if side.is_finite() { side } else { 0.0 }.to_le_bytes())
                    .as_flattened(),
            );
            draft.out.rewind().map_err(|error| draft.failed(error))?;
            draft.write(&header)?;
        }
        // The `.shp` file is named last, so a new shapefile is never seen without its parts.
        self.texts.extend([self.dbf.finish(self.records, warnings)?, self.shx, self.shp]);
        Ok(self.texts)
    }
}

fn words(bytes: u64) -> [u8; 4] {
    ((bytes / 2) as u32).to_be_bytes()
}
