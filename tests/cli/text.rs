//! Attributes: their encodings, their types, and that text stays text.

use crate::build::{Shapefile, collection, dbf, degree_feature, triangle};
use crate::run::Folder;

const LAKE_1251: &[u8] = b"\xce\xe7\xe5\xf0\xee";

fn named(name: &[u8], cpg: Option<&str>, language_byte: u8) -> Folder {
    let mut table = dbf(&[(b"name", b'C', 12)], &[&[name]]);
    table[29] = language_byte;
    Shapefile { dbf: Some(table), cpg: cpg.map(Into::into), ..Shapefile::new(&[triangle(1.0)]) }
        .saved()
}

#[test]
fn a_cpg_file_is_understood_in_its_many_spellings() {
    let cases: [(&[&str], &[u8], &str); 6] = [
        (
            &["1251", "ANSI 1251", "cp1251\r\n", "Windows-1251", "WIN1251", "LDID/201"],
            LAKE_1251,
            "Озеро",
        ),
        (&["UTF-8", "utf8", "65001", "\u{feff}UTF-8", "UTF 8"], "Озеро".as_bytes(), "Озеро"),
        (
            &["88592", "8859-2", "ISO 88592", "ISO-8859-2", "latin2", "28592"],
            b"\xb3\xf3d\xbc",
            "łódź",
        ),
        (&["850", "OEM 850", "IBM850"], b"L\x82man", "Léman"),
        (&["SJIS", "Shift_JIS", "932"], b"\x93\x8c\x8b\x9e", "東京"),
        (&["936", "GBK", "GB2312"], b"\xb1\xb1\xbe\xa9", "北京"),
    ];
    for (spellings, bytes, text) in cases {
        for spelling in spellings {
            named(bytes, Some(spelling), 0).run("a.shp --fields name").clean().has("name", &[text]);
        }
    }
}

#[test]
fn the_option_beats_the_cpg_file_which_beats_the_language_byte_which_beats_a_guess() {
    named(LAKE_1251, Some("1250"), 3)
        .run("a.shp --fields name --encoding cp1251")
        .clean()
        .has("name", &["Озеро"]);
    named(LAKE_1251, Some("1251"), 3).run("a.shp --fields name").clean().has("name", &["Озеро"]);
    named(LAKE_1251, None, 0xc9).run("a.shp --fields name").clean().has("name", &["Озеро"]);
    named(LAKE_1251, Some("klingon"), 0xc9)
        .run("a.shp --fields name")
        .says(0, "klingon")
        .has("name", &["Озеро"]);
    named("Léman".as_bytes(), None, 0x57)
        .run("a.shp --fields name")
        .clean()
        .has("name", &["Léman"]);
    named(b"Caf\xe9", None, 0)
        .run("a.shp --fields name")
        .says(0, "--encoding")
        .has("name", &["Café"]);
    named(b"a", None, 0).run("a.shp --encoding klingon").says(2, "klingon");
}

#[test]
fn a_character_cut_by_the_column_width_spoils_only_itself() {
    named("aОзероОзеро".as_bytes(), Some("UTF-8"), 0)
        .run("a.shp --fields name")
        .clean()
        .has("name", &["aОзеро\u{fffd}"]);
}

#[test]
fn cells_keep_their_types_and_unparsable_ones_their_text() {
    let columns: [(&[u8], u8, u8); 5] =
        [(b"n", b'N', 20), (b"f", b'F', 8), (b"d", b'D', 8), (b"l", b'L', 1), (b"n", b'C', 4)];
    let table = dbf(
        &columns,
        &[
            &[b"9007199254740993", b"  1.5e3", b"20240229", b"y", b"007"],
            &[b"****", b"", b"00000000", b"?", b"\0\0\0\0"],
            &[b"12 m", b"1,5", b"1/2/2003", b"x", b"x\0y"],
        ],
    );
    let rows = Shapefile { dbf: Some(table), ..Shapefile::abc() }
        .saved()
        .run("a.shp --fields all --format json")
        .clean()
        .json();
    let cells =
        |row: usize| ["n", "f", "d", "l", "n_1"].map(|name| rows[row][name].to_string()).join(" ");
    assert_eq!(cells(0), r#"9007199254740993 1500.0 "2024-02-29" true "007""#);
    assert_eq!(cells(1), "null null null null null");
    assert_eq!(cells(2), r#""12 m" "1,5" "1/2/2003" "x" "x""#);
}

fn with_names(names: &[&str]) -> Folder {
    let features: Vec<_> = names
        .iter()
        .map(|name| degree_feature(&format!("\"name\":{}", serde_json::json!(name))))
        .collect();
    Folder::with("a.json", collection(&features))
}

#[test]
fn csv_text_cannot_become_a_formula() {
    let names = ["=1+2", "+x", "-x,\"y\"", "@x", "\tx", "\rx", "-1.5", "+7", "a=b\nc"];
    let folder = with_names(&names);
    folder
        .run("a.json --fields name")
        .clean()
        .has("name", &["'=1+2", "'+x", "'-x,\"y\"", "'@x", "'\tx", "'\rx", "-1.5", "+7", "a=b\nc"]);
    folder.run("a.json --fields name --raw-text").clean().has("name", &names);
    assert!(
        Folder::with("a.json", degree_feature(r#""=x":1"#))
            .run("a.json --fields all")
            .header()
            .ends_with(",'=x")
    );
}

#[test]
fn text_cannot_steer_a_terminal_or_enter_an_svg() {
    let folder = with_names(&["\x1b[2J<b>&\u{202e}"]);
    let table = folder.run("a.json --format table --plot a.svg").clean().stdout;
    assert!(table.contains(r"\u001b[2J<b>&\u202e") && !table.contains('\x1b'), "{table}");
    assert!(folder.read("a.svg").contains(r"\u001b[2J&lt;b&gt;&amp;"));
    Folder::with("a.json", degree_feature(r#""\u001b]0;x":1"#))
        .run("a.json --fields b")
        .says(2, r"it has \u001b]0;x");
}

#[test]
fn the_table_aligns_any_script() {
    let table =
        with_names(&["東京", "e\u{301}té", "Oslo"]).run("a.json --format table").clean().stdout;
    for start in
        ["  0  東京     111.3  km", "  1  e\u{301}té      111.3  km", "  2  Oslo     111.3  km"]
    {
        assert!(table.contains(start), "{table}");
    }
}

#[test]
fn a_repeated_field_name_takes_the_first_free_suffix() {
    let columns = ["name", "n", "n", "n"].map(|name| (name.as_bytes(), b'C', 1));
    let table = dbf(&columns, &[&[b"a", b"b", b"c", b"d"]]);
    let folder = Shapefile { dbf: Some(table), ..Shapefile::new(&[triangle(1.0)]) }.saved();
    assert!(folder.run("a.shp --fields all").clean().header().ends_with(",name,n,n_1,n_2"));
}

#[test]
fn a_cst_file_names_the_encoding_in_any_spelling() {
    for (label, bytes, name) in [
        ("ISO-8859-2", &b"Gy\xf5r"[..], "Győr"),
        ("EUCKR", b"\xbc\xad\xbf\xef", "서울"),
        ("KOI8R", b"\xed\xc9\xd2", "Мир"),
    ] {
        let table = crate::build::dbf(&[(b"name", b'C', 8)], &[&[bytes], &[b"b"], &[b"c"]]);
        let folder = Shapefile { dbf: Some(table), ..Shapefile::abc() }.saved();
        folder.write("a.cst", label);
        folder.run("a.shp --fields name").clean().has("name", &[name, "b", "c"]);
    }
}

#[test]
fn the_second_layer_takes_the_encoding_too() {
    // The second byte of this letter in Shift JIS is a backslash.
    let text = crate::build::degree_feature(r#""name":"@""#);
    let (before, after) = text.split_once('@').unwrap();
    let folder =
        Folder::with("a.json", [before.as_bytes(), b"\x95\x5c", after.as_bytes()].concat());
    let run = folder.run("a.json --against a.json --encoding shift_jis --fields name").clean();
    run.has("name", &["表"]).near("distance", &[crate::build::DEGREE]);
}

#[test]
fn a_bad_escape_spoils_only_itself() {
    let text =
        crate::build::degree_feature(r#""name":"caf\u00e9 \ud83d \ud83d\ude00 C:\x \u12 \"\/""#);
    let run = Folder::with("a.json", text).run("a.json --fields name").clean();
    run.has("name", &["café \u{fffd} 😀 C:\\x \\u12 \"/"]);
}
