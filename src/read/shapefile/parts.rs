//! The files that make up a shapefile.

use std::fs::File;
use std::path::{Path, PathBuf};

use crate::read::error::Problem;
use crate::read::file::SharedFile;
use crate::read::source::Notes;

pub(in crate::read) struct Parts {
    pub shp: SharedFile,
    pub shx: Option<SharedFile>,
    pub dbf: Option<SharedFile>,
    pub prj: Option<SharedFile>,
    pub cpg: Option<SharedFile>,
}

impl Parts {
    pub fn gather(
        shp: SharedFile,
        mut sidecar: impl FnMut(&str) -> Result<Option<SharedFile>, Problem>,
    ) -> Result<Self, Problem> {
        Ok(Self {
            shp,
            shx: sidecar("shx")?,
            dbf: sidecar("dbf")?,
            prj: sidecar("prj")?,
            cpg: sidecar("cpg")?,
        })
    }

    /// With the sidecars that lie beside `path`, in any letter case.
    pub fn beside(
        shp: SharedFile,
        path: Option<&Path>,
        notes: &mut Notes,
    ) -> Result<Self, Problem> {
        Self::gather(shp, |extension| {
            let Some(sidecar) = path.and_then(|path| find_sidecar(path, extension)) else {
                return Ok(None);
            };
            let file = File::open(&sidecar).and_then(SharedFile::new);
            let file = file.map_err(|error| Problem::from(error).within(sidecar.display()))?;
            notes.files.push(sidecar);
            Ok(Some(file))
        })
    }
}

fn find_sidecar(shp: &Path, extension: &str) -> Option<PathBuf> {
    let expected = shp.with_extension(extension);
    if expected.is_file() {
        return Some(expected);
    }
    let folded = |path: &Path| path.file_name().map(|name| name.to_string_lossy().to_lowercase());
    let folder =
        shp.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // A sidecar of `ROADS.shp` is none of `roads.shp`, where a folder has both.
    let is_anothers = |path: &Path| {
        path.file_stem() != shp.file_stem()
            && ["shp", "SHP"].iter().any(|own| {
                let other = path.with_extension(own);
                other.exists() && other.canonicalize().ok() != shp.canonicalize().ok()
            })
    };
    let wanted = folded(&expected);
    let siblings = folder.read_dir().ok()?.flatten().map(|entry| entry.path());
    siblings
        .filter(|path| folded(path) == wanted && path.is_file() && !is_anothers(path))
        .min_by_key(|path| (path.file_stem() != shp.file_stem(), path.clone()))
}
