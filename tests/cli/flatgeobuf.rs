use crate::encode::{flatgeobuf, three_lines};
use crate::run::{Folder, Run};

fn measure(bytes: &[u8]) -> [Run; 2] {
    [
        Folder::with("a.fgb", bytes).run("a.fgb --fields all"),
        Folder::new().pipe(bytes, "- --fields all"),
    ]
}

#[test]
fn it_is_read_with_or_without_index_and_count() {
    for (count, node_size) in [(3, 16), (3, 2), (3, 0), (0, 16), (0, 0)] {
        for run in measure(&flatgeobuf(&three_lines(), count, node_size)) {
            run.clean().has("distance", &["5", "10", "15"]).has("number", &["-1", "-2", "-3"]);
        }
    }
}

#[test]
fn sizes_and_counts_that_cannot_be_true_are_refused() {
    let stated = |count, node_size| flatgeobuf(&three_lines(), count, node_size);
    for (bytes, cause) in [
        (stated(4, 0), "feature 3: the file ends before this feature does"),
        (stated(2, 0), "feature 2: the header states only 2 features"),
        (stated(3, 1), "an impossible index"),
        (stated(u64::MAX, 16), "an impossible index"),
        (stated(1 << 40, 16), "cut short in its index"),
        ([stated(0, 0), vec![0xff; 8]].concat(), "feature 3: it is longer than the limit"),
        ([stated(0, 0), vec![0; 4096]].concat(), "feature 3: the file has zeros"),
        (b"fgb\x03fgb\0\xff\xff\xff\xff".into(), "past the limit"),
    ] {
        for run in measure(&bytes) {
            run.says(2, cause);
        }
    }
}
