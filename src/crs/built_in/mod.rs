//! Projection without a C library, by `proj4rs`. It does all that needs no change of datum.

mod terms;
#[cfg(all(test, feature = "proj"))]
mod tests;

use std::sync::LazyLock;

use proj4rs::Proj;

use super::back_end::{BackEnd, Way};
use super::code;
use super::datum::{Datum, Shift};
use super::error::{CrsError, CrsErrorKind};
use super::system::Crs;

/// In metres.
const NUDGES: [[f64; 2]; 5] = [[0.0, 0.0], [-1e-4, 0.0], [1e-4, 0.0], [0.0, -1e-4], [0.0, 1e-4]];

/// The two systems, which meet in longitude and latitude.
#[derive(Debug)]
pub(super) struct BuiltIn([Side; 2]);

#[derive(Debug)]
struct Side {
    /// The projection and the same ellipsoid without one. `None` for lon/lat.
    map: Option<[Proj; 2]>,
    /// The metres or radians that a step along `x` and along `y` goes east and north.
    steps: [[f64; 2]; 2],
    /// In radians east of Greenwich.
    meridian: f64,
}

fn needs_proj(what: String) -> CrsError {
    let advice = "needs a build with PROJ: install cmake, g++, sqlite3 and libsqlite3-dev, \
        then run `cargo install geo-max-distance --features proj` \
        (in a checkout, `cargo install --path . --features proj`)";
    CrsError::new(CrsErrorKind::NeedsProj, format!("{what} {advice}"))
}

impl BuiltIn {
    /// Whether it has the system's method, though it may yet refuse the parameters.
    pub fn has_method_of(crs: &Crs) -> bool {
        let mapped = crs.description.method.as_ref().zip(crs.shape());
        mapped.is_none_or(|(method, shape)| terms::lists(method, shape))
    }

    pub fn between(from: &Crs, to: &Crs) -> Result<Self, CrsError> {
        let [own, other] = [from.datum()?, to.datum()?];
        if !are_one(own, other) {
            let [from, to] = [own, other].map(|datum| &datum.base.0);
            return Err(needs_proj(format!("the change of datum from {from} to {to}")));
        }
        Ok(Self([Side::of(from, own)?, Side::of(to, other)?]))
    }
}

impl BackEnd for BuiltIn {
    fn round_trip(&self) -> f64 {
        0.01
    }

    fn convert(&self, way: Way, points: &mut [[f64; 3]]) {
        let [from, to] =
            if way == Way::Forward { [&self.0[0], &self.0[1]] } else { [&self.0[1], &self.0[0]] };
        for [x, y, _] in points {
            [*x, *y] =
                from.to_lon_lat([*x, *y]).and_then(|at| to.of_lon_lat(at)).unwrap_or([f64::NAN; 2]);
        }
    }
}

/// Whether a place has the same longitude and latitude on both.
fn are_one(own: &Datum, other: &Datum) -> bool {
    let is_unknown = |datum: &Datum| datum.is_unnamed() && datum.shift.is_none();
    let [a, b] = [own.ellipsoid, other.ellipsoid];
    // This takes GRS 80 and WGS 84 for one ellipsoid. They differ by a tenth of a millimetre.
    let is_one_shape =
        (a.radius - b.radius).abs() < 1e-3 && (a.flattening - b.flattening).abs() < 1e-10;
    is_one_shape
        && (is_unknown(own)
            || is_unknown(other)
            || own.is_same_as(other)
            || is_on_wgs84(own) && is_on_wgs84(other))
}

fn is_on_wgs84(datum: &Datum) -> bool {
    static TIED: LazyLock<Vec<Datum>> = LazyLock::new(|| {
        let codes = include_str!("null_shifts.txt").lines().skip(1).flat_map(str::split_whitespace);
        codes.filter_map(|code| code::described(code.parse().ok()?).ok()?.datum).collect()
    });
    match &datum.shift {
        Some(shift) => *shift == Shift::Helmert([0.0; 7]),
        None => TIED.iter().any(|tied| tied.is_same_as(datum)),
    }
}

impl Side {
    fn of(crs: &Crs, datum: &Datum) -> Result<Self, CrsError> {
        let system = &crs.description;
        if system.is_planetocentric {
            return Err(needs_proj(format!("the planetocentric latitude of {}", crs.name())));
        }
        // The crate gets no datum, for which it might look for a grid, and no unit or axes, which are ours to know.
        let map = system.method.as_ref().map(|method| {
            let made = |terms: String| Proj::from_proj_string(&terms).ok();
            let map = terms::of(method, datum.ellipsoid, system.axes).and_then(made);
            let unknown = || format!("the projection {:.60} of {:.60}", method.name(), crs.name());
            let both = map.zip(made("+proj=longlat +R=1".into()));
            both.map(<[_; 2]>::from).ok_or_else(|| needs_proj(unknown()))
        });
        let steps = system.axes.steps().map(|step| step.map(|part| part * system.unit.size()));
        // Definitions round the meridian of Paris by up to 2 mm.
        const PARIS: f64 = 2.0 + 20.0 / 60.0 + 14.025 / 3600.0;
        let meridian =
            if (datum.meridian.1 - PARIS).abs() < 1e-7 { PARIS } else { datum.meridian.1 };
        Ok(Self { map: map.transpose()?, steps, meridian: meridian.to_radians() })
    }

    #[inline]
    fn to_lon_lat(&self, [x, y]: [f64; 2]) -> Option<[f64; 2]> {
        let [east, north] = [0, 1].map(|axis| x * self.steps[0][axis] + y * self.steps[1][axis]);
        let (longitude, latitude) = match &self.map {
            _ if !(east + north).is_finite() => return None,
            // The crate takes the very edge of some maps of the world for their outside.
            Some([map, globe]) => NUDGES.into_iter().find_map(|[dx, dy]| {
                proj4rs::adaptors::transform_xy(map, globe, east + dx, north + dy).ok()
            })?,
            None => (east, north),
        };
        Some([longitude + self.meridian, latitude])
    }

    #[inline]
    fn of_lon_lat(&self, [longitude, latitude]: [f64; 2]) -> Option<[f64; 2]> {
        use std::f64::consts::FRAC_PI_2;

        // Rounding may have put a pole just past itself.
        (latitude.abs() < FRAC_PI_2 + 1e-9 && longitude.is_finite()).then_some(())?;
        let at = (longitude - self.meridian, latitude.clamp(-FRAC_PI_2, FRAC_PI_2));
        let (east, north) = match &self.map {
            Some([map, globe]) => proj4rs::adaptors::transform_xy(globe, map, at.0, at.1).ok()?,
            None => at,
        };
        // Each step is along one of the two directions.
        let along = |[x, y]: [f64; 2]| if y == 0.0 { east / x } else { north / y };
        Some(self.steps.map(along))
    }
}
