//! Notices numbers that are right as asked for, but probably not what was meant.

use geo_types::Coord;

use super::coordinates::is_lon_lat;
use super::row::LongestLine;
use super::settings::{Grouping, MetricChoice, Survey, Target};
use super::warning::{Hint, MAX_UNCERTAINTY, Warning};
use crate::crs::Crs;

pub(super) fn before_reading(survey: &Survey, crs: Option<&Crs>) -> Option<Hint> {
    let plane = match &survey.to_crs {
        Some(Target::Crs(target)) => Some(&**target),
        Some(Target::Auto) => None,
        None => crs.filter(|_| survey.metric != MetricChoice::Geodesic),
    };
    plane.is_some_and(Crs::is_mercator).then_some(Hint::Mercator)
}

/// What the vertices and rows of one input have shown.
#[derive(Default)]
pub(super) struct Evidence {
    most_vertices: usize,
    has_left_lon_lat: bool,
    repaired: u64,
    /// The greatest uncertainty that calls for a warning, and what its row is called.
    worst: Option<(f64, String)>,
}

impl Evidence {
    #[inline]
    pub fn note(&mut self, coords: &[Coord]) {
        self.most_vertices = self.most_vertices.max(coords.len());
        // One vertex of each feature is evidence enough.
        self.has_left_lon_lat |= coords.first().is_some_and(|&coord| !is_lon_lat(coord));
    }

    #[inline]
    pub fn note_line(&mut self, line: Option<&LongestLine>, name: impl FnOnce() -> String) {
        let Some(line) = line else { return };
        self.repaired += u64::from(line.was_repaired);
        self.note_uncertainty(line.uncertainty, name);
    }

    #[inline]
    fn note_uncertainty(&mut self, share: f64, name: impl FnOnce() -> String) {
        if share > self.worst.as_ref().map_or(MAX_UNCERTAINTY, |worst| worst.0) {
            self.worst = Some((share, name()));
        }
    }

    /// Those about the rows of the layer with this name.
    pub fn warnings(&self, file: &str) -> Vec<Warning> {
        let mut warnings = Vec::new();
        if let Some((share, row)) = self.worst.clone() {
            warnings.push(Warning::Hint(file.into(), Hint::Approximate));
            warnings.push(Warning::Worst {
                file: file.into(),
                hint: Hint::Approximate,
                row,
                share,
            });
        }
        warnings.extend((self.repaired > 0).then(|| Warning::Repaired(file.into(), self.repaired)));
        warnings
    }

    pub fn merge(&mut self, other: Self) {
        self.repaired += other.repaired;
        if let Some((share, name)) = other.worst {
            self.note_uncertainty(share, || name);
        }
        self.most_vertices = self.most_vertices.max(other.most_vertices);
        self.has_left_lon_lat |= other.has_left_lon_lat;
    }

    pub fn hints(
        self,
        survey: &Survey,
        crs: Option<&Crs>,
        has_second_layer: bool,
    ) -> impl Iterator<Item = Hint> {
        let is_in_degrees = crs.is_some_and(|crs| crs.unit().degrees() == Some(1.0));
        [
            (
                crs.is_none()
                    && !survey.plain_numbers
                    && self.most_vertices > 0
                    && !self.has_left_lon_lat,
                Hint::LooksLikeLonLat,
            ),
            (
                is_in_degrees
                    && self.has_left_lon_lat
                    && survey.metric == MetricChoice::Planar
                    && survey.to_crs.is_none(),
                Hint::CannotBeLonLat,
            ),
            (
                self.most_vertices == 1
                    && survey.grouping == Grouping::ByFeature
                    && !has_second_layer,
                Hint::SinglePoints,
            ),
        ]
        .into_iter()
        .filter_map(|(applies, hint)| applies.then_some(hint))
    }
}
