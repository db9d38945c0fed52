//! Projection by PROJ, which also changes the datum.

use super::back_end::{BackEnd, Way};
use super::error::{CrsError, CrsErrorKind};
use super::proj_library::Recipe;
use super::system::Crs;

impl BackEnd for Recipe {
    /// Its ways back from some maps of the world are that coarse.
    const ROUND_TRIP: f64 = 100.0;

    fn between(from: &Crs, to: &Crs) -> Result<Self, CrsError> {
        let recipe = Self::Systems([from, to].map(|crs| crs.definition.clone()));
        recipe.check().map(|()| recipe).map_err(|cause| {
            let cause = format!("cannot project from {} to {}: {cause}", from.name(), to.name());
            CrsError::new(CrsErrorKind::NoTransformation, cause)
        })
    }

    fn convert(&self, way: Way, points: &mut [[f64; 3]]) {
        self.apply(way == Way::Back, points);
    }

    fn has_way_back(&self) -> bool {
        self.has_inverse()
    }

    fn has_choice(&self) -> bool {
        self.is_choice()
    }

    fn chosen_at(&self, at: [f64; 3]) -> Option<Self> {
        self.operation_at(at)
    }
}
