//! CSV as people save and type it.

use crate::build::DEGREE;
use crate::run::{Folder, Run};

const CLEAN: &str = "id,lon,lat\nbär,10.5,50.25\nwolf,-1.5,2.5\nbär,11,49.875\nwolf,3.5,4.25\n";

fn measure(text: impl AsRef<[u8]>, options: &str) -> Run {
    Folder::with("a.txt", text).run(&format!("a.txt {options}"))
}

#[test]
fn every_way_to_save_a_table_gives_the_result_of_the_clean_one() {
    let expected = measure(CLEAN, "--group-by id").clean().has("id", &["bär", "wolf"]);
    let with_header = |header: &str| CLEAN.replace("id,lon,lat", header);
    let quoted = |padding: &str| -> String {
        CLEAN
            .lines()
            .map(|line| format!("\"{}\"\n", line.replace(',', &format!("\",{padding}\""))))
            .collect()
    };
    let german = CLEAN.replace(',', ";").replace('.', ",");
    let texts: [String; 22] = [
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        CLEAN.trim_end().into(),
        format!("\u{feff}{CLEAN}\x1a"),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', "|"),
        CLEAN.replace(',', " , "),
        german.replace(';', "\t"),
        quoted(" ").replace('.', ","),
        format!("sep=:\n{}", CLEAN.replace(',', ":")),
        german,
        quoted(""),
        format!(
            "Bears, wolves, and the 5\" collar\n\"unclosed\n\n# columns: id, lon, lat\n{CLEAN}"
        ),
        with_header("# id,lon,lat"),
        with_header("id,\"Longitude\n(deg)\",LATITUDE [°]"),
        with_header("[id],[lng],[lat]").replace("[id]", "id"),
        CLEAN.replace('\n', ",,\n,,,,\n\n"),
        CLEAN.replace("wolf,3.5", "# lost, then found\nwolf,3.5"),
        CLEAN.replace("wolf,3.5", "\u{feff}id,lon,lat\nwolf,3.5"),
        CLEAN.replace("wolf,3.5", "wolf,NA,NA\nbär,,\nbär,NaN,null\nwolf,3.5"),
        CLEAN.replace("-1.5", "−1.5"),
        CLEAN.replace("11,", "1.1E+01,"),
    ];
    for text in texts {
        assert_eq!(measure(&text, "--group-by id"), expected, "{text}");
    }
    let utf16 = |order: fn(u16) -> [u8; 2], mark: &str| {
        (mark.to_owned() + CLEAN).encode_utf16().flat_map(order).collect::<Vec<_>>()
    };
    for bytes in [
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
    ] {
        assert_eq!(measure(bytes, "--group-by id"), expected);
    }
    let legacy = encoding_rs::WINDOWS_1252.encode(CLEAN).0;
    assert_eq!(measure(&legacy, "--group-by id").says(0, "--encoding").stdout, expected.stdout);
    assert_eq!(measure(&legacy, "--group-by id --encoding latin1"), expected);
}

#[test]
fn names_decide_the_columns_and_the_crs() {
    for (text, options, unit, distance) in [
        ("Lat,Long\n0,0\n0,1", "", "m", DEGREE),
        ("x,y,location-long,location-lat\n5,5,0,0\n9,9,1,0", "", "m", DEGREE),
        ("x,y,lon,lat\n500,500,0,0\n503,504,1,0", "--xy x,y", "unknown", 5.0),
        ("Easting (m),Northing (m)\n500,500\n503,504", "--crs 27700", "m", 5.0),
        ("x,y,z\n500,0,0\n503,4,12", "--3d", "unknown", 13.0),
        ("a,b,c\n500,0,0\n503,4,12", "--3d --xy A,B,C", "unknown", 13.0),
        ("shape,lon,lat\nround,0,0\nflat,1,0", "", "m", DEGREE),
        ("lon,lat,geometry\n0,0,POINT(500 0)\n1,0,POINT(503 4)", "", "unknown", 5.0),
        ("route\nLINESTRING(500 0, 503 4)", "--wkt route", "unknown", 5.0),
    ] {
        measure(text, &format!("--all {options}"))
            .clean()
            .has("unit", &[unit])
            .near("distance", &[distance]);
    }
}

#[test]
fn a_table_whose_geometry_is_not_clear_is_refused_with_its_columns() {
    for (text, options, cause) in [
        (
            "Survey\nid;p;q\n1;2;3",
            "",
            "it has id, p, q; name the right ones with --xy X,Y or --wkt NAME",
        ),
        ("lon (rad),lat (rad)\n1,1", "", "no column has a usual name"),
        ("lon,lat,lon,lat\n1,2,3,4", "", "several columns"),
        ("lon,lat\n1,2", "--xy lon,q", "there is no column \"q\""),
        ("lon,lat\n1,2", "--xy lat,lon", "lon must come before lat"),
        ("just some words", "", "not in a format that this build reads"),
    ] {
        measure(text, options).says(2, cause);
    }
    measure("x,y,altitude (ft)\n500,0,0\n503,4,12", "--3d").says(1, "has no Z");
}

#[test]
fn a_bad_row_fails_alone_and_names_its_line() {
    for (row, cause) in [
        ("b,500,4o", "line 5: \"4o\" in the column y is not a number"),
        ("b,500", "line 5: the header has 3 cells, and this row 2"),
        (
            "b,500,5,25",
            "line 5: the header has 3 cells, and this row 4; a cell that holds ',' needs quotes",
        ),
        ("b,\"500,000\",5", "line 5: \"500,000\" in the column x could have decimals or thousands"),
    ] {
        let run = measure(
            format!("id,x,y\r\n\"a\r\n\"\"a\"\"\",500,0.5\r\n\r\n{row}\r\nc,501,1"),
            "--fields id",
        );
        run.says(1, &format!("a.txt: feature 1: {cause}"))
            .has("distance", &["0", "", "0"])
            .has("id", &["a\r\n\"a\"", "b", "c"]);
    }
    measure("id,x,y\na,500,0\nTotal,500,0\n", "").says(0, "line 3 looks like a row of totals");
    measure("x;y\n500.000;0,5", "").says(1, "could have decimals or thousands");
    measure("x;y\n500,125;0\n503,125;4", "--all").clean().has("distance", &["5"]);
    measure("x,y\n500,\n503,4", "")
        .says(0, "only one of their two coordinates")
        .has("distance", &["", "0"]);
}

#[test]
fn numbers_are_typed_only_where_no_identifier_changes() {
    let text = "wkt,count,zip,version,price,share,country,,a,a\n\
        POINT(0 0),9007199254740993,007,1.10,1.50,0.5,NA,x,1,2\n\
        POINT(0 0),NA,123,1.1,2.25,2,,y,1,2\n";
    let rows = measure(text, "--crs none --fields all --format json -q").clean().json();
    let values = |name: &str| format!("{} {}", rows[0][name], rows[1][name]);
    assert_eq!(
        ["count", "zip", "version", "price", "share", "country", "field_8", "a_1"].map(values),
        [
            "9007199254740993 null",
            r#""007" "123""#,
            r#""1.10" "1.1""#,
            "1.5 2.25",
            "0.5 2.0",
            r#""NA" null"#,
            r#""x" "y""#,
            "2 2"
        ]
    );
}

#[test]
fn rows_stay_whole_and_in_their_groups_across_chunks() {
    let row = |number: usize| {
        format!("\"{}\n,\",{},{}\r\n", number % 5000, number / 5000 * 3, number / 5000 * 4)
    };
    let text = format!("id,x,y\r\n{}", (0..60_000).map(row).collect::<String>());
    measure(&text, "--group-by id --crs none")
        .clean()
        .has("distance", &["55"; 5000])
        .has("x1", &["0"; 5000]);
    measure(text + "last,0,?", "-q").says(1, "feature 60000: line 120002: ");
}
