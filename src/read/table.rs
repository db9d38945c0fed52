//! Finds the geometry in a table that does not declare it: by the options, or by the columns' names.

use super::error::{Problem, ReadErrorKind};
use super::options::ReadOptions;

// The names are in lower case, without punctuation, and the likeliest first.
const GEOMETRY: &str = "geometry geom wkt thegeom wkbgeometry wkb ewkt ewkb wktgeom wktgeometry \
    geometrywkt geomwkt geography geog shape";
const LONGITUDE: &str = "longitude lon long lng locationlong locationlon locationlongitude \
    decimallongitude gpslongitude gpslon longitudedeg londeg longitudedd londd longdd";
const LATITUDE: &str = "latitude lat locationlat locationlatitude decimallatitude gpslatitude \
    gpslat latitudedeg latdeg latitudedd latdd";
const X: &str = "x easting east pointx xcoord xcoordinate coordx utmeasting utmx";
const Y: &str = "y northing north pointy ycoord ycoordinate coordy utmnorthing utmy";
const Z: &str = "z pointz zcoord zcoordinate coordz elevation elev ele altitude alt heightabovemsl \
    heightaboveellipsoid";
/// What may stand in brackets after a longitude or latitude. Radians or degrees west may not.
const DEGREES: &str = "d dd deg degree degrees decimal decimaldegrees decdeg wgs84 epsg4326 e n x y \
    dege degn degreeseast degreesnorth";

/// Columns by their positions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum GeometryColumns {
    Points {
        x: usize,
        y: usize,
        z: Option<usize>,
        is_lon_lat: bool,
    },
    /// As WKT or WKB.
    Encoded(usize),
}

struct Name {
    word: String,
    /// What stands in brackets after it.
    unit: String,
}

impl Name {
    fn new(text: &str) -> Self {
        let simplified = |text: &str| {
            text.chars().filter(|c| c.is_alphanumeric()).collect::<String>().to_lowercase()
        };
        let text = text.trim_start_matches(['(', '[']);
        let (word, unit) = text.split_once(['(', '[']).unwrap_or((text, ""));
        Self { word: simplified(word), unit: simplified(unit) }
    }

    fn rank(&self, list: &str) -> Option<usize> {
        let is_angle = list == LONGITUDE || list == LATITUDE;
        let fits =
            !is_angle || self.unit.is_empty() || DEGREES.split(' ').any(|unit| unit == self.unit);
        list.split(' ').position(|word| word == self.word).filter(|_| fits)
    }
}

impl GeometryColumns {
    /// `holds_geometry` tells whether a column's content bears its name out.
    pub fn find(
        texts: &[String],
        options: &ReadOptions,
        holds_geometry: impl Fn(usize) -> bool,
    ) -> Result<Self, Problem> {
        let names: Vec<_> = texts.iter().map(|text| Name::new(text)).collect();
        let usual = |list: &str| {
            let best = (0..names.len()).filter_map(|at| Some((names[at].rank(list)?, at))).min();
            best.map(|(_, at)| at)
        };
        let points = |x: usize, y: usize| {
            if names[x].rank(LATITUDE).and(names[y].rank(LONGITUDE)).is_some() {
                let cause =
                    format!("x is the longitude, so {} must come before {}", texts[y], texts[x]);
                return Err(Problem::new(cause).of_kind(ReadErrorKind::Usage));
            }
            let is_lon_lat = names[x].rank(LONGITUDE).and(names[y].rank(LATITUDE)).is_some();
            // A height in another unit than that of the plane would give a wrong distance.
            let is_in_step = |&z: &usize| {
                ["", "m", &names[x].unit].contains(&&*names[z].unit) && z != x && z != y
            };
            let z = options.z.as_ref().map(|name| named(texts, name)).transpose()?;
            Ok(Self::Points { x, y, z: z.or(usual(Z).filter(is_in_step)), is_lon_lat })
        };
        if let Some(name) = &options.wkt {
            return named(texts, name).map(Self::Encoded);
        } else if let Some([x, y]) = &options.xy {
            return points(named(texts, x)?, named(texts, y)?);
        }

        let mut encoded: Vec<_> =
            (0..names.len()).filter(|&at| names[at].rank(GEOMETRY).is_some()).collect();
        encoded.sort_by_key(|&at| names[at].rank(GEOMETRY));
        if let Some(&column) = encoded.iter().find(|&&column| holds_geometry(column)) {
            return Ok(Self::Encoded(column));
        }
        let pair =
            [[LONGITUDE, LATITUDE], [X, Y]].into_iter().find_map(|[x, y]| usual(x).zip(usual(y)));
        let has_twin =
            |at: usize| names.iter().filter(|other| other.word == names[at].word).count() > 1;
        match (pair, encoded.iter().find(|&&at| names[at].word != "shape")) {
            (Some((x, y)), _) if has_twin(x) || has_twin(y) => {
                Err(not_found("several columns could be its coordinates", texts))
            }
            (Some((x, y)), _) => points(x, y),
            (None, Some(&column)) => Ok(Self::Encoded(column)),
            (None, None) => {
                Err(not_found("no column has a usual name for coordinates or geometry", texts))
            }
        }
    }

    /// Whether these could be the names of a table with geometry.
    pub fn may_be_in(texts: &[String], options: &ReadOptions) -> bool {
        let names: Vec<_> = texts.iter().map(|text| Name::new(text)).collect();
        let has = |list| names.iter().any(|name| name.rank(list).is_some());
        match (&options.wkt, &options.xy) {
            (Some(name), _) => named(texts, name).is_ok(),
            (None, Some(pair)) => pair.iter().all(|name| named(texts, name).is_ok()),
            (None, None) => has(GEOMETRY) || has(LONGITUDE) && has(LATITUDE) || has(X) && has(Y),
        }
    }

    /// The one that is encoded, or else those of x, y and perhaps z.
    pub fn columns(self) -> impl Iterator<Item = usize> {
        let columns = match self {
            Self::Points { x, y, z, .. } => [Some(x), Some(y), z],
            Self::Encoded(column) => [Some(column), None, None],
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
            Self::Points { is_lon_lat, .. } => is_lon_lat.then(|| "EPSG:4326".into()),
            Self::Encoded(_) => srid.map(|code| format!("EPSG:{code}")),
        }
    }
}

/// The column of exactly this name, else of this name in another case, else without its unit.
fn named(texts: &[String], wanted: &str) -> Result<usize, Problem> {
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
    Problem::new(format!("{cause}; it has {}{more}", shown.join(", ")))
        .of_kind(ReadErrorKind::Columns)
}

/// Whether a cell says that it has no value, as R, pandas, spreadsheets and databases do.
pub(super) fn is_missing(cell: &[u8]) -> bool {
    const WORDS: [&str; 9] = ["", "NA", "N/A", "#N/A", "<NA>", "NaN", "null", "None", "\\N"];
    WORDS.iter().any(|word| word.as_bytes().eq_ignore_ascii_case(cell))
}
