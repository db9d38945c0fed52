//! The rows of a layer whose file declares its types, once they have all come.

use std::collections::HashSet;

use super::columns::Column;
use super::staging::Staged;
use super::summary::Summary;
use crate::survey::Layout;

pub(super) struct Layer<'a> {
    pub layout: &'a Layout,
    pub columns: &'a [Column],
    pub rows: Staged,
    pub summary: Summary,
}

/// `name`, with a suffix if that is `taken` in any letter case.
pub(super) fn free_name(name: &str, taken: &mut HashSet<String>) -> String {
    let mut names =
        [name.to_owned()].into_iter().chain((1..).map(|suffix| format!("{name}_{suffix}")));
    names.find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
}
