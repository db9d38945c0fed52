//! Quotes in tables, whether or not their writers meant any.

use geo_max_distance::read::{Layer, ReadOptions};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::clouds::rng;
use crate::run::Folder;

#[test]
fn a_stray_quote_is_text_with_a_warning() {
    for notes in [
        ["\"open", "a", "b"],
        ["\"ford", "a", "snow 12\""],
        ["\"ford", "12\"", "b"],
        ["a", "b", "\"last"],
    ] {
        let rows: String =
            notes.iter().zip(1..).map(|(note, x)| format!("{note}\t{x}\t0\n")).collect();
        let run =
            Folder::with("a.tsv", format!("note\tlon\tlat\n{rows}")).run("a.tsv --fields note");
        run.says(0, "read as text, first on line").has("note", &notes).has("x1", &["1", "2", "3"]);
    }
    let on_one_line = Folder::with("a.tsv", "a\tb\tlon\tlat\n\"ford\t12\"\t1\t2\n");
    on_one_line.run("a.tsv --fields a,b").says(0, "first on line 2").has("b", &["12\""]);
    let in_a_coordinate = Folder::with("a.csv", "lon,lat\n1,2\n\"3,4\n5,6\n").run("a.csv");
    in_a_coordinate.says(1, "line 3: \"\"3\" in the column lon").has("x1", &["1", "", "5"]);
}

#[test]
fn a_quoted_cell_keeps_its_lines_where_they_only_resemble_rows() {
    for (text, note) in [
        ("note,x,y\n\"two\nlines\",1,2\n", "two\nlines"),
        ("x,y,note\n1,2,\"Flat 3\n12 High St, Leeds, UK\"\n", "Flat 3\n12 High St, Leeds, UK"),
        ("note,x,y\n\"Smith, John, Jr.\nLondon\",1,2\n", "Smith, John, Jr.\nLondon"),
    ] {
        Folder::with("a.csv", text)
            .run("a.csv --all --crs none --fields note")
            .clean()
            .has("note", &[note]);
    }
}

/// Each row's x is its number. A writer that quotes may have any text, and one that does not has no line ends.
#[test]
fn no_row_of_a_random_table_is_lost_or_changed_without_a_message() {
    for seed in 0..600 {
        let (rng, is_quoted) = (&mut rng(seed), seed % 2 == 0);
        let (delimiter, end) =
            (*[",", "\t", ";"].choose(rng).unwrap(), *["\n", "\r\n"].choose(rng).unwrap());
        let pieces = ["\"", "\"", "a", "5 b", "'", delimiter, end];
        let (turn, count) =
            (rng.random_range(0..4), if seed < 4 { 30_000 } else { rng.random_range(1..12) });
        let line = |mut cells: [String; 4]| {
            cells.rotate_left(turn);
            cells.join(delimiter) + end
        };
        let mut note = || -> String {
            let choices = &pieces[..if is_quoted { 7 } else { 5 }];
            (0..rng.random_range(0..4)).map(|_| *choices.choose(rng).unwrap()).collect()
        };
        let notes: Vec<_> = (0..count).map(|_| [note(), note()]).collect();
        let written = |note: &String| {
            if is_quoted { format!("\"{}\"", note.replace('"', "\"\"")) } else { note.clone() }
        };
        let rows = notes
            .iter()
            .zip(0..)
            .map(|([a, b], x)| line([written(a), format!("{x}"), written(b), "0".into()]));
        let text = line(["a", "x", "b", "y"].map(String::from)) + &rows.collect::<String>();

        let mut layer = Layer::from_reader("a", text.as_bytes(), &ReadOptions::default()).unwrap();
        let found: Vec<_> = layer.by_ref().collect();
        let shown = format!("seed {seed}: {text:.400}");
        let has_message = found.iter().any(Result::is_err) || !layer.warnings().is_empty();
        assert!(found.len() == count || has_message && !is_quoted, "{shown}");
        for (x, (feature, notes)) in
            found.iter().zip(&notes).enumerate().filter(|_| found.len() == count)
        {
            match feature {
                Ok(feature) => {
                    assert_eq!(
                        feature.geometry,
                        Some(geo::Point::new(x as f64, 0.0).into()),
                        "{shown}"
                    );
                    assert!(
                        !is_quoted
                            || feature.attribute("a").unwrap().to_string() == notes[0].trim(),
                        "{shown}"
                    );
                }
                Err(_) => assert!(!is_quoted, "{shown}"),
            }
        }
    }
}
