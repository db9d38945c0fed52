use crate::build::degree_feature;
use crate::run::{Folder, Run};

#[test]
fn the_readme_shows_what_its_first_command_prints() {
    let readme = include_str!("../../README.md");
    let arguments =
        readme.lines().find_map(|line| line.strip_prefix("cargo run --release -- data/")).unwrap();
    let table = Folder::new().run(&format!("@{arguments} --format table")).clean().stdout;
    assert!(table.contains(" km") && readme.contains(&table), "{table}");
}

#[test]
fn what_cannot_be_read_is_named_with_its_cause() {
    let folder = Folder::with("text.shp", "not at all".repeat(20));
    folder.write("empty.json", "");
    folder.write("a.dbf", "x");
    for (arguments, message) in [
        ("absent.shp", "maxdist: absent.shp: "),
        ("text.shp", "maxdist: text.shp: not a shapefile"),
        ("empty.json", "maxdist: empty.json: it is empty"),
        ("a.dbf", "name the .shp"),
        (".", "folder"),
        ("@countries.shp absent.shp", "absent.shp"),
        (
            "@countries.shp --fields nmae",
            "there is no field \"nmae\"; it has continent, name, iso_a3, pop_est",
        ),
        ("@countries.shp -o lines.kml", "lines.kml: its extension names no format"),
        ("@countries.shp -o no/such.csv", "no/such.csv: cannot write"),
        ("@countries.shp --plot a.png", ".svg"),
        ("@countries.shp --all --group-by name", "cannot be used with"),
        ("- --against -", "only once"),
    ] {
        assert_eq!(folder.run(arguments).says(2, message).stdout, "");
    }
}

#[test]
fn a_name_that_matches_two_fields_must_be_spelled_exactly() {
    let folder = Folder::with("a.json", degree_feature(r#""Name":1,"NAME":2"#));
    folder.run("a.json --fields NAME,Name,NAME").clean().has("NAME", &["2"]).has("Name", &["1"]);
    folder.run("a.json --fields name").says(2, "Name or NAME");
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::with("a.json", degree_feature("").repeat(30_000));
    for arguments in ["a.json", "a.json --format table", "--completions zsh", "a.json --plot a.svg"]
    {
        let mut child = folder.command(arguments).spawn().unwrap();
        drop(child.stdout.take());
        Run::from(child.wait_with_output().unwrap()).clean();
    }
    assert!(folder.read("a.svg").contains("of 30,000 lines"));
}

#[test]
fn help_completions_and_the_man_page_describe_the_options() {
    for (arguments, words) in
        [("--help", "Examples:"), ("--completions bash", "--group-by"), ("--man", ".TH maxdist")]
    {
        assert!(Folder::new().run(arguments).clean().stdout.contains(words), "{arguments}");
    }
}
