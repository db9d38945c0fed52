//! The files that make up a shapefile.

use std::fs::File;
use std::path::{Path, PathBuf};

use crate::read::error::Problem;
use crate::read::file::SharedFile;
use crate::read::sidecar::sidecars;
use crate::read::source::Notes;

pub(in crate::read) struct Parts {
    pub shp: SharedFile,
    pub shx: Option<SharedFile>,
    pub dbf: Option<SharedFile>,
    pub prj: Option<SharedFile>,
    /// Or GeoServer's `.cst` file, which also names the encoding.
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
            cpg: sidecar("cpg")?.map_or_else(|| sidecar("cst"), |cpg| Ok(Some(cpg)))?,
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
            let file =
                open_sidecar(&sidecar).map_err(|problem| problem.within(sidecar.display()))?;
            notes.files.push(sidecar);
            Ok(Some(file))
        })
    }
}

fn find_sidecar(shp: &Path, extension: &str) -> Option<PathBuf> {
    let existing =
        |extension: &str| Some(shp.with_extension(extension)).filter(|path| path.is_file());
    // Gzip packs each part on its own.
    let packed = || existing(&format!("{extension}.gz")).filter(|_| cfg!(feature = "gzip"));
    existing(extension).or_else(|| sidecars(shp, extension).into_iter().next()).or_else(packed)
}

fn open_sidecar(path: &Path) -> Result<SharedFile, Problem> {
    let file = SharedFile::new(File::open(path)?)?;
    #[cfg(feature = "gzip")]
    if path.extension().is_some_and(|extension| extension == "gz") {
        return SharedFile::spool(crate::read::gzip::unpack(crate::read::file::Input::File(
            file.reader(0),
        )));
    }
    Ok(file)
}
