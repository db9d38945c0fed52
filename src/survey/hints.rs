//! Notices numbers that are right as asked for, but probably not what was meant.

use geo_types::Coord;

use super::placement::is_lon_lat;
use super::settings::{Grouping, MetricChoice, Survey, Target};
use super::warning::Hint;
use crate::crs::Crs;

pub(super) fn before_reading(survey: &Survey, crs: Option<&Crs>) -> Option<Hint> {
    let plane = match &survey.to_crs {
        Some(Target::Crs(target)) => Some(&**target),
        Some(Target::Auto) => None,
        None => crs.filter(|_| survey.metric != MetricChoice::Geodesic),
    };
    plane.is_some_and(Crs::is_mercator).then_some(Hint::Mercator)
}

/// What the vertices of one input have shown.
#[derive(Clone, Copy, Default)]
pub(super) struct Evidence {
    most_vertices: usize,
    has_left_lon_lat: bool,
}

impl Evidence {
    #[inline]
    pub fn note(&mut self, coords: &[Coord]) {
        self.most_vertices = self.most_vertices.max(coords.len());
        // One vertex of each feature is evidence enough.
        self.has_left_lon_lat |= coords.first().is_some_and(|&coord| !is_lon_lat(coord));
    }

    pub fn merge(&mut self, other: Self) {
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
