//! Finds the geometry in a table that does not declare it: by the options, or by the columns' names.

use super::error::{Problem, Result};
use super::options::ReadOptions;

// The names are in lower case, without punctuation, and the likeliest first.
const GEOMETRY: &str = "geometry geom wkt thegeom wkbgeometry wkb ewkt ewkb wktgeom wktgeometry \
    geometrywkt geomwkt geography geog shape";
/// These count only where nothing else does.
const GEOJSON: &str = "geojson geomgeojson stasgeojson geoshape";
const LON_LAT: &str = "longitude/latitude lon/lat long/lat lng/lat locationlong/locationlat \
    locationlon/locationlat locationlongitude/locationlatitude decimallongitude/decimallatitude \
    gpslongitude/gpslatitude gpslon/gpslat longitudedeg/latitudedeg londeg/latdeg \
    longitudedd/latitudedd londd/latdd longdd/latdd";
const X_Y: &str = "x/y easting/northing east/north pointx/pointy xcoord/ycoord \
    xcoordinate/ycoordinate coordx/coordy utmeasting/utmnorthing utmx/utmy";
/// Those that say on which side of the meridian and of the equator a point lies.
const SIDES: &str = "ew/ns eorw/nors ewindicator/nsindicator londir/latdir lonhemisphere/lathemisphere \
    longituderef/latituderef gpslongituderef/gpslatituderef";
const Z: &str = "z pointz zcoord zcoordinate coordz elevation elev ele altitude alt heightabovemsl \
    heightaboveellipsoid";
/// What may stand in brackets after a longitude or latitude. Radians or degrees west may not.
const DEGREES: &str = "d dd deg degree degrees decimal decimaldegrees decdeg wgs84 epsg4326 e n x y \
    dege degn degreee degreen degreese degreesn degreeeast degreenorth degreeseast degreesnorth dms";
const OTHER_ANGLES: &str = "rad radian radians degreeswest degreessouth";
/// With the metres in each.
const LENGTHS: [(&str, f64); 6] = [
    ("m metre metres meter meters masl", 1.0),
    ("ft foot feet", 0.3048),
    ("usft ftus", 1200.0 / 3937.0),
    ("km", 1e3),
    ("cm", 1e-2),
    ("mm", 1e-3),
];

/// Columns by their positions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum GeometryColumns {
    Points(Points),
    /// As WKT, WKB or GeoJSON.
    Encoded(usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Points {
    pub xy: [usize; 2],
    pub z: Option<usize>,
    /// Those with `E` or `W`, and with `N` or `S`.
    pub sides: [Option<usize>; 2],
    pub is_lon_lat: bool,
    /// The metres in a unit of the heights and in one of the plane, as far as the names say.
    metres: [Option<f64>; 2],
    is_z_named: bool,
}

struct Name {
    word: String,
    /// What stands in brackets after it.
    unit: String,
}

fn simplified(text: &str) -> String {
    text.replace(|c: char| !c.is_alphanumeric(), "").to_lowercase()
}

fn is_in(list: &str, word: &str) -> bool {
    list.split(' ').any(|own| own == word)
}

fn metres_in(unit: &str) -> Option<f64> {
    LENGTHS.iter().find(|(names, _)| is_in(names, unit)).map(|&(_, metres)| metres)
}

/// Whether a cell names a unit that a coordinate can have.
pub(super) fn is_unit(cell: &str) -> bool {
    let unit = simplified(cell);
    cell.contains('°') && unit.is_empty()
        || is_in(DEGREES, &unit)
        || is_in(OTHER_ANGLES, &unit)
        || metres_in(&unit).is_some()
}

fn pairs(list: &str) -> impl Iterator<Item = [&str; 2]> {
    list.split(' ').filter_map(|pair| pair.split_once('/').map(<[_; 2]>::from))
}

impl Name {
    fn new(text: &str) -> Self {
        let text = text.trim_start_matches(['(', '[']);
        let is_height = |(word, unit): &(&str, &str)| {
            is_in(Z, &simplified(word)) && metres_in(&simplified(unit)).is_some()
        };
        let suffixed = || text.rsplit_once(['_', ' ', '.']).filter(is_height);
        let (word, unit) = text.split_once(['(', '[']).or_else(suffixed).unwrap_or((text, ""));
        Self { word: simplified(word), unit: simplified(unit) }
    }

    fn rank(&self, list: &str) -> Option<usize> {
        list.split(' ').position(|word| word == self.word)
    }

    /// Whether it is the first or the second name of one of the pairs.
    fn is_axis(&self, list: &str, axis: usize) -> bool {
        let fits = list != LON_LAT || self.unit.is_empty() || is_in(DEGREES, &self.unit);
        fits && pairs(list).any(|pair| pair[axis] == self.word)
    }
}

/// The two columns that belong together, if each axis has a candidate. `Some(None)` if it is unclear which.
fn pair_in(list: &str, names: &[Name], texts: &[String]) -> Option<Option<[usize; 2]>> {
    let [xs, ys] = [0, 1].map(|axis| {
        (0..names.len()).filter(|&at| names[at].is_axis(list, axis)).take(64).collect::<Vec<_>>()
    });
    let all: Vec<_> = xs.iter().flat_map(|&x| ys.iter().map(move |&y| [x, y])).collect();
    let spelled = |pair: [&str; 2]| -> Vec<_> {
        all.iter().copied().filter(|both| both.map(|at| &*names[at].word) == pair).collect()
    };
    let mut found = pairs(list).map(spelled).find(|it| !it.is_empty()).unwrap_or(all.clone());
    if found.len() > 1 {
        // R calls its row numbers X, also beside x and y.
        let is_capital = |at: usize| texts[at].starts_with(char::is_uppercase);
        let is_number_of_rows = |x: usize| x == 0 && texts[x] == "X";
        found.retain(|&[x, y]| !is_number_of_rows(x) || is_capital(y));
    }
    (!all.is_empty()).then(|| found.pop().filter(|_| found.is_empty()))
}

impl GeometryColumns {
    /// `holds_geometry` tells whether a column's content bears its name out.
    pub fn find(
        texts: &[String],
        options: &ReadOptions,
        holds_geometry: impl Fn(usize) -> bool,
    ) -> Result<Self> {
        let names: Vec<_> = texts.iter().map(|text| Name::new(text)).collect();
        if let Some(name) = &options.wkt {
            return named(texts, name).map(Self::Encoded);
        } else if let Some([x, y]) = &options.xy {
            return Self::points([named(texts, x)?, named(texts, y)?], &names, texts, options);
        }

        let mut encoded: Vec<_> =
            (0..names.len()).filter(|&at| names[at].rank(GEOMETRY).is_some()).collect();
        encoded.sort_by_key(|&at| names[at].rank(GEOMETRY));
        if let Some(&column) = encoded.iter().find(|&&column| holds_geometry(column)) {
            return Ok(Self::Encoded(column));
        }
        match [LON_LAT, X_Y].into_iter().find_map(|list| pair_in(list, &names, texts)) {
            Some(Some(xy)) => Self::points(xy, &names, texts, options),
            Some(None) => Err(not_found("several columns could be its coordinates", texts)),
            None => (encoded.into_iter().find(|&at| names[at].word != "shape"))
                .or(texts.iter().position(|text| is_for_geojson(text)))
                .map(Self::Encoded)
                .ok_or_else(|| {
                    not_found("no column has a usual name for coordinates or geometry", texts)
                }),
        }
    }

    fn points(
        [x, y]: [usize; 2],
        names: &[Name],
        texts: &[String],
        options: &ReadOptions,
    ) -> Result<Self> {
        if names[x].is_axis(LON_LAT, 1) && names[y].is_axis(LON_LAT, 0) {
            bail!(Usage, "x is the longitude, so {} must come before {}", texts[y], texts[x]);
        }
        let sides = [0, 1].map(|axis| names.iter().position(|name| name.is_axis(SIDES, axis)));
        let is_lon_lat = names[x].is_axis(LON_LAT, 0) && names[y].is_axis(LON_LAT, 1);
        // Beside a grid, a lone `N/S` is its hemisphere.
        let sides = sides.map(|side| side.filter(|_| is_lon_lat || !sides.contains(&None)));

        // A height in a unit that is not known would give a wrong distance.
        let is_usable =
            |unit: &str| unit.is_empty() || unit == names[x].unit || metres_in(unit).is_some();
        let others =
            (0..names.len()).filter(|&at| at != x && at != y && is_usable(&names[at].unit));
        let usual = others.filter_map(|at| Some((names[at].rank(Z)?, at))).min();
        let z = options.z.as_ref().map(|name| named(texts, name)).transpose()?;
        let (is_z_named, z) = (z.is_some(), z.or(usual.map(|(_, at)| at)));
        let of_plane = metres_in(&names[x].unit).or(is_lon_lat.then_some(1.0));
        let metres = [z.and_then(|z| metres_in(&names[z].unit)), of_plane];
        Ok(Self::Points(Points { xy: [x, y], z, sides, is_lon_lat, metres, is_z_named }))
    }

    /// Whether these could be the names of a table with geometry.
    pub fn may_be_in(texts: &[String], options: &ReadOptions) -> bool {
        let names: Vec<_> = texts.iter().map(|text| Name::new(text)).collect();
        let has_pair = |list| (0..2).all(|axis| names.iter().any(|name| name.is_axis(list, axis)));
        let is_encoded =
            |at: usize| names[at].rank(GEOMETRY).is_some() || is_for_geojson(&texts[at]);
        match (&options.wkt, &options.xy) {
            (Some(name), _) => named(texts, name).is_ok(),
            (None, Some(pair)) => pair.iter().all(|name| named(texts, name).is_ok()),
            (None, None) => (0..names.len()).any(is_encoded) || has_pair(LON_LAT) || has_pair(X_Y),
        }
    }

    /// The one that is encoded, or else those of x, y and perhaps of z and the sides.
    pub fn columns(self) -> impl Iterator<Item = usize> {
        let columns = match self {
            Self::Points(Points { xy: [x, y], z, sides, .. }) => {
                [Some(x), Some(y), z, sides[0], sides[1]]
            }
            Self::Encoded(column) => [Some(column), None, None, None, None],
        };
        columns.into_iter().flatten()
    }

    /// Whether the column is one of the feature's attributes. Coordinates are, as in GDAL.
    pub fn leaves(self, column: usize) -> bool {
        self != Self::Encoded(column)
    }

    /// The CRS of the layer, given the code that its first geometries state.
    pub fn crs_text(self, srid: Option<i32>) -> Option<String> {
        match self {
            Self::Points(points) => points.is_lon_lat.then(|| "EPSG:4326".into()),
            Self::Encoded(_) => srid.map(|code| format!("EPSG:{code}")),
        }
    }

    /// What turns a height into the unit with this many `metres`, or else into that of the plane.
    /// `None` if the heights may be in another unit than the plane, and so cannot be used.
    pub fn z_factor(self, metres: Option<f64>) -> Option<f64> {
        let Self::Points(points) = self else { return None };
        match (points.metres[0], metres.or(points.metres[1])) {
            // A column that just says feet has those of its grid.
            (Some(own), Some(due)) if (own / due - 1.0).abs() > 1e-5 => Some(own / due),
            (Some(own), None) if own != 1.0 && !points.is_z_named => None,
            _ => Some(1.0),
        }
    }
}

/// Earth Engine calls it `.geo`, where a plain `geo` is the code of a region.
fn is_for_geojson(text: &str) -> bool {
    text == ".geo" || is_in(GEOJSON, &simplified(text))
}

/// The column of exactly this name, else of this name in another case, else without its unit.
fn named(texts: &[String], wanted: &str) -> Result<usize> {
    let own = Name::new(wanted);
    let tests: [&dyn Fn(&String) -> bool; 3] =
        [&|text| text == wanted, &|text| text.to_lowercase() == wanted.to_lowercase(), &|text| {
            !own.word.is_empty() && own.unit.is_empty() && Name::new(text).word == own.word
        }];
    let matches = tests
        .iter()
        .map(|test| (0..texts.len()).filter(|&at| test(&texts[at])).collect::<Vec<_>>());
    match { matches }.find(|found| !found.is_empty()).as_deref() {
        Some(&[only]) => Ok(only),
        Some(_) => Err(not_found(&format!("several columns could be \"{wanted}\""), texts)),
        None => Err(not_found(&format!("there is no column \"{wanted}\""), texts)),
    }
}

fn not_found(cause: &str, texts: &[String]) -> Problem {
    const MOST_SHOWN: usize = 40;
    let shown: Vec<_> = texts.iter().take(MOST_SHOWN).map(|text| format!("{text:.40}")).collect();
    let more = if texts.len() > MOST_SHOWN { " and more" } else { "" };
    problem!(Columns, "{cause}; it has {}{more}", shown.join(", "))
}

/// Whether a cell says that it has no value, as R, pandas, spreadsheets and databases do.
pub(super) fn is_missing(cell: &[u8]) -> bool {
    const WORDS: [&str; 9] = ["", "NA", "N/A", "#N/A", "<NA>", "NaN", "null", "None", "\\N"];
    WORDS.iter().any(|word| word.as_bytes().eq_ignore_ascii_case(cell))
}
