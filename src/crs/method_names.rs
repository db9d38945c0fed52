//! The names that EPSG, GDAL and Esri give to projections and to their parameters.

use super::wkt::simplified;

const KNOWN: &str = include_str!("projection_names.txt");

/// Methods that have several names. Each row has GDAL's name and then others, simplified.
pub(super) const SYNONYMS: [(&str, &[&str]); 24] = [
    ("Transverse_Mercator", &["gausskruger", "transversemercatorcomplex", "transversemercator3d"]),
    ("Transverse_Mercator_South_Orientated", &[]),
    ("Lambert_Conformal_Conic_1SP", &["lambertconicconformal1sp"]),
    ("Lambert_Conformal_Conic_2SP", &["lambertconicconformal2sp", "lambertconformalconic"]),
    ("Lambert_Conformal_Conic_2SP_Belgium", &["lambertconicconformal2spbelgium"]),
    ("Albers_Conic_Equal_Area", &["albers", "albersequalarea", "albersconicalequalarea"]),
    ("Lambert_Azimuthal_Equal_Area", &[]),
    ("Azimuthal_Equidistant", &["modifiedazimuthalequidistant"]),
    ("Equidistant_Conic", &[]),
    ("Mercator_1SP", &["mercatorvarianta"]),
    ("Mercator_2SP", &["mercatorvariantb", "mercator"]),
    ("Popular_Visualisation_Pseudo_Mercator", &["mercatorauxiliarysphere"]),
    (
        "Polar_Stereographic",
        &[
            "polarstereographicvarianta",
            "polarstereographicvariantb",
            "stereographicnorthpole",
            "stereographicsouthpole",
        ],
    ),
    ("Oblique_Stereographic", &["doublestereographic"]),
    (
        "Hotine_Oblique_Mercator",
        &[
            "hotineobliquemercatorvarianta",
            "hotineobliquemercatorazimuthnaturalorigin",
            "rectifiedskeworthomorphicnaturalorigin",
        ],
    ),
    (
        "Hotine_Oblique_Mercator_Azimuth_Center",
        &["hotineobliquemercatorvariantb", "rectifiedskeworthomorphiccenter"],
    ),
    ("Laborde_Oblique_Mercator", &[]),
    ("Krovak", &["krovaknorthorientated"]),
    ("Cassini_Soldner", &["cassini"]),
    ("Polyconic", &["americanpolyconic"]),
    ("New_Zealand_Map_Grid", &[]),
    ("Cylindrical_Equal_Area", &["lambertcylindricalequalarea", "behrmann"]),
    (
        "Equirectangular",
        &["equidistantcylindrical", "equidistantcylindricalellipsoidal", "platecarree"],
    ),
    ("Colombia_Urban", &["igacplanocartesiano"]),
];

/// The same for parameters.
pub(super) const PARAMETERS: [(&str, &[&str]); 11] = [
    (
        LATITUDE,
        &[
            "latitudeofcenter",
            "latitudeofnaturalorigin",
            "latitudeoffalseorigin",
            "latitudeofprojectioncentre",
            "latitudeofstandardparallel",
        ],
    ),
    (
        LONGITUDE,
        &[
            "longitudeofcenter",
            "longitudeofnaturalorigin",
            "longitudeoffalseorigin",
            "longitudeofprojectioncentre",
            "longitudeoforigin",
        ],
    ),
    (PARALLELS[0], &["latitudeof1ststandardparallel"]),
    (PARALLELS[1], &["latitudeof2ndstandardparallel"]),
    ("pseudo_standard_parallel_1", &["latitudeofpseudostandardparallel"]),
    (
        SCALE,
        &[
            "scalefactoratnaturalorigin",
            "scalefactoroninitialline",
            "scalefactoratprojectioncentre",
            "scalefactoronpseudostandardparallel",
            "ellipsoidscalingfactor",
        ],
    ),
    ("azimuth", &["azimuthofinitialline", "azimuthatprojectioncentre", "colatitudeofconeaxis"]),
    (GRID_ANGLE, &["anglefromrectifiedtoskewgrid", "xyplanerotation"]),
    ("false_easting", &["eastingatfalseorigin", "eastingatprojectioncentre"]),
    ("false_northing", &["northingatfalseorigin", "northingatprojectioncentre"]),
    ("height", &["projectionplaneoriginheight"]),
];
pub(super) const LATITUDE: &str = "latitude_of_origin";
pub(super) const LONGITUDE: &str = "central_meridian";
pub(super) const PARALLELS: [&str; 2] = ["standard_parallel_1", "standard_parallel_2"];
pub(super) const SCALE: &str = "scale_factor";
pub(super) const GRID_ANGLE: &str = "rectified_grid_angle";

pub(super) fn is_known(method: &str) -> bool {
    let method = simplified(method);
    KNOWN.lines().skip(2).flat_map(|line| line.split(' ')).any(|known| known == method)
}

pub(super) fn gdal_name(table: &[(&'static str, &[&str])], name: &str) -> Option<&'static str> {
    let name = simplified(name);
    let row =
        table.iter().find(|(own, others)| simplified(own) == name || others.contains(&&*name));
    row.map(|&(own, _)| own)
}
