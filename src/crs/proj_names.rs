//! The words that a PROJ string can hold, as PROJ 9.6 knows them.

use super::axes::Axes;
use super::wkt::is_in;

const PROJECTIONS: &str = "\
    adams_hemi adams_ws1 adams_ws2 aea aeqd airy aitoff alsk apian august bacon bertin1953 bipc \
    boggs bonne calcofi cass cc ccon cea chamb collg col_urban comill crast denoy airocean eck1 \
    eck2 eck3 eck4 eck5 eck6 eqearth eqc eqdc euler etmerc fahey fouc fouc_s gall geos gins8 \
    gn_sinu gnom goode gs48 gs50 guyou hammer hatano healpix rhealpix igh igh_o imoll imoll_o \
    imw_p isea kav5 kav7 krovak labrd laea lagrng larr lask lcc lcca leac lee_os loxim lsat \
    mbt_s mbt_fps mbtfpp mbtfpq mbtfps merc mil_os mill misrsom mod_krovak moll murd1 murd2 \
    murd3 natearth natearth2 nell nell_h nicol nsper nzmg ob_tran ocea oea omerc ortel ortho \
    pconic patterson peirce_q poly putp1 putp2 putp3 putp3p putp4p putp5 putp5p putp6 putp6p \
    qua_aut qsc robin rouss rpoly s2 sch sinu som somerc spilhaus stere sterea gstmerc tcc tcea \
    times tissot tmerc tobmerc tpeqd tpers ups urm5 urmfps utm vandg vandg2 vandg3 vandg4 vitk1 \
    wag1 wag2 wag3 wag4 wag5 wag6 wag7 webmerc weren wink1 wink2 wintri";

const KEYS: &str = "\
    M R R_A R_C R_V R_a R_g R_h R_lat_a R_lat_g UVtoST W a algo alpha aperture approx asc_lon \
    axis azi b czech datum e ellps es f gamma geoc geoid_crs geoidgrids guam h h_0 hyperbolic \
    inc_angle k k_0 lat_0 lat_1 lat_2 lat_3 lat_b lat_ts lon_0 lon_1 lon_2 lon_3 lon_wrap lonc \
    lsat m mode n nadgrids no_cut no_defs no_off no_rot no_uoff north north_square ns o_alpha \
    o_lat_1 o_lat_2 o_lat_c o_lat_p o_lon_1 o_lon_2 o_lon_c o_lon_p o_proj orient over path \
    phdg_0 plat_0 plon_0 pm proj ps_rev q rescale resolution rf rot rot_xy scrollx scrolly shape \
    south south_square sweep theta tilt title to_meter towgs84 type units vto_meter vunits \
    wktext x_0 y_0 z_0 zone";

/// PROJ's name, the equatorial radius and the inverse flattening.
pub(super) const ELLIPSOIDS: [(&str, f64, f64); 17] = [
    ("WGS84", 6_378_137.0, 298.257_223_563),
    ("GRS80", 6_378_137.0, 298.257_222_101),
    ("WGS72", 6_378_135.0, 298.26),
    ("GRS67", 6_378_160.0, 298.247_167_427),
    ("airy", 6_377_563.396, 299.324_964_6),
    ("mod_airy", 6_377_340.189, 6_377_340.189 / (6_377_340.189 - 6_356_034.446)),
    ("aust_SA", 6_378_160.0, 298.25),
    ("bessel", 6_377_397.155, 299.152_812_8),
    ("bess_nam", 6_377_483.865, 299.152_812_8),
    ("clrk66", 6_378_206.4, 6_378_206.4 / (6_378_206.4 - 6_356_583.8)),
    ("clrk80", 6_378_249.145, 293.466_3),
    ("clrk80ign", 6_378_249.2, 293.466_021_293_626_9),
    ("evrstSS", 6_377_298.556, 300.801_7),
    ("helmert", 6_378_200.0, 298.3),
    ("intl", 6_378_388.0, 297.0),
    ("krass", 6_378_245.0, 298.3),
    ("sphere", 6_370_997.0, 0.0),
];

/// PROJ's name, the name in WKT and the ellipsoid.
pub(super) const DATUMS: [(&str, &str, &str); 9] = [
    ("WGS84", "WGS_1984", "WGS84"),
    ("NAD83", "North_American_Datum_1983", "GRS80"),
    ("NAD27", "North_American_Datum_1927", "clrk66"),
    ("GGRS87", "Greek_Geodetic_Reference_System_1987", "GRS80"),
    ("OSGB36", "OSGB_1936", "airy"),
    ("potsdam", "Deutsches_Hauptdreiecksnetz", "bessel"),
    ("carthage", "Carthage", "clrk80ign"),
    ("ire65", "TM65", "mod_airy"),
    ("nzgd49", "New_Zealand_Geodetic_Datum_1949", "intl"),
];

/// The name, and the degrees east of Greenwich.
pub(super) const MERIDIANS: [(&str, f64); 14] = [
    ("greenwich", 0.0),
    ("lisbon", -dms(9.0, 7.0, 54.862)),
    ("paris", dms(2.0, 20.0, 14.025)),
    ("bogota", -dms(74.0, 4.0, 51.3)),
    ("madrid", -dms(3.0, 41.0, 16.58)),
    ("rome", dms(12.0, 27.0, 8.4)),
    ("bern", dms(7.0, 26.0, 22.5)),
    ("jakarta", dms(106.0, 48.0, 27.79)),
    ("ferro", -dms(17.0, 40.0, 0.0)),
    ("brussels", dms(4.0, 22.0, 4.71)),
    ("stockholm", dms(18.0, 3.0, 29.8)),
    ("athens", dms(23.0, 42.0, 58.815)),
    ("oslo", dms(10.0, 43.0, 22.5)),
    ("copenhagen", dms(12.0, 34.0, 40.35)),
];

pub(super) const fn dms(degrees: f64, minutes: f64, seconds: f64) -> f64 {
    (degrees.abs() + minutes / 60.0 + seconds / 3600.0).copysign(degrees)
}

/// Each key with its value, which for a flag is empty.
pub(super) fn terms(text: &str) -> impl Iterator<Item = (&str, &str)> {
    let terms = text.split_whitespace().map(|term| term.trim_start_matches('+'));
    terms.map(|term| term.split_once('=').unwrap_or((term, "")))
}

/// Of two terms with one key, PROJ heeds the first.
pub(super) fn term<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    terms(text).find(|&(own, _)| own == key).map(|(_, value)| value)
}

pub(super) fn check_projection(name: &str) -> Result<(), String> {
    let is_known = is_in(PROJECTIONS, name);
    is_known.then_some(()).ok_or_else(|| format!("+proj={name:.40} is no projection that is known"))
}

/// PROJ passes over a word that it does not know, so a slip like `+unit=ft` would go unnoticed.
pub(super) fn check_keys(text: &str) -> Result<(), String> {
    let unknown = terms(text).find(|&(key, _)| !is_in(KEYS, key));
    unknown.map_or(Ok(()), |(key, _)| Err(format!("\"{key:.40}\" is left over")))
}

pub(super) fn axes(text: &str) -> Axes {
    let direction = |letter: u8| {
        ["north", "east", "south", "west"].into_iter().find(|it| it.as_bytes()[0] == letter)
    };
    let by_letters = term(text, "axis").and_then(|letters| {
        let &[x, y, _] = letters.as_bytes() else { return None };
        Axes::of_map([direction(x)?, direction(y)?])
    });
    by_letters.or(term(text, "czech").map(|_| Axes::WEST_SOUTH)).unwrap_or(Axes::USUAL)
}
