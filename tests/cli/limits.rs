//! Input past a limit is refused before any large allocation.

use std::fs::File;

use crate::support::{Folder, Run};
use crate::workbooks::zipped;

/// With 400 MB of address space, which includes the MPI libraries, and 20 s of processor time.
fn capped(folder: &Folder, script: &str) -> Run {
    folder.shell(&format!("ulimit -v 400000; ulimit -t 20; {script}"))
}

#[track_caller]
fn refused(content: impl AsRef<[u8]>, words: &str) {
    capped(&Folder::with("input", content), "\"$0\" solve input").refuses(words);
}

#[test]
fn a_huge_count_is_never_expanded() {
    for count in ["100001", "4000000000", "18446744073709551616", "1e300"] {
        refused(format!(r#"{{"boxes": [{{"size": [1, 1], "count": {count}}}]}}"#), "limit of 100000 boxes");
        refused(format!("a,b,count\n1,1,{count}\n"), "row 2: its count takes the problem over the limit");
    }
    refused("a,b,count\n1,1,60000\n1,1,40001\n", "row 3: its count takes the problem over the limit");
}

#[test]
fn a_huge_or_endless_file_is_not_read_whole() {
    let folder = Folder::with("boxes.csv", "a,b\n1,1\n");
    File::create(folder.path("huge")).unwrap().set_len(1 << 32).unwrap();
    capped(&folder, "\"$0\" solve huge").refuses("larger than the limit of 64 MiB");
    capped(&folder, "yes 1,1 | \"$0\" solve -").refuses("larger than the limit of 64 MiB");
    capped(&folder, "\"$0\" verify boxes.csv huge").refuses("larger than the limit of 256 MiB");
}

#[test]
fn long_lists_are_cut_short() {
    let many = |entry: &str| entry.repeat(40_000_000 / entry.len());
    refused(format!(r#"{{"boxes": [{}"#, many(r#"{"size":[1]},"#)), "boxes: the list is over the limit of 100000");
    refused(format!(r#"{{"boxes": [{{"size": [{}"#, many("1,")), "boxes[0].size: the list is over the limit of 8");
    refused(format!(r#"{{"pair_gaps": [{}"#, many("[0,1,1],")), "pair_gaps: the list is over the limit of 1000000");
    refused(format!("a b\n{}", many("1 1\n")), "over the limit of");
    refused(format!("a,b\n{}", many(",")), "over the limit of 8000000 cells");
    refused(format!("a,b\n{}", "1,1\n".repeat(200_000)), "over the limit of 100000 boxes");
    refused(format!("a,b\n1,1{}", ",".repeat(20_000)), "row 2 is over the limit of 16384 columns");
    refused(format!("a,b,name,count\n1,1,{},100000", "n".repeat(1 << 20)), "the limit is 256");
}

#[test]
fn too_little_memory_is_an_error_at_every_step() {
    let folder = Folder::with("rows.csv", format!("a,b\n{}", "1,1\n".repeat(100_000)));
    folder.write("listed.json", format!(r#"{{"boxes":[{}]}}"#, [r#"{"size":[1]}"#; 100_000].join(",")));
    folder.write("counted.csv", format!("name,a,b,count\n{},1,1,20000", "&".repeat(200)));
    let sheet = r#"<table:table table:name="a"><table:table-row table:number-rows-repeated="100000">
        <table:table-cell table:number-columns-repeated="2" office:value="1"/></table:table-row></table:table>"#;
    let kind = ("mimetype", "application/vnd.oasis.opendocument.spreadsheet");
    folder.write("repeated.ods", zipped(&[kind, ("META-INF/manifest.xml", ""), ("content.xml", sheet)]));
    folder.write("none.json", r#"{"boxes": []}"#);
    let with = |megabytes, command| folder.shell(&format!("ulimit -v {megabytes}000; \"$0\" {command}"));
    let least = (8..).step_by(8).find(|&megabytes| with(megabytes, "--version").status == Some(0)).unwrap();
    for (command, status) in [
        ("verify rows.csv none.json", 1),
        ("verify repeated.ods none.json --columns length,width", 1),
        ("verify listed.json none.json", 1),
        ("solve counted.csv --target inf --threads 1 -o r.csv", 0),
        ("verify counted.csv r.csv --picture p.svg --picture p.html", 0),
    ] {
        let mut runs = (least..1000).step_by(8).map(|megabytes| with(megabytes, command));
        runs.find(|run| run.status != Some(2) || !run.stderr.contains("out of memory")).unwrap().exits(status);
    }
}

#[test]
fn the_most_boxes_are_read_verified_and_drawn() {
    let cube = |i: u32| ("cube", [i % 50, i / 50 % 50, i / 2500].map(f64::from).to_vec(), vec![1.0; 3]);
    let folder = Folder::with_packing(&[50.0, 50.0, 40.0], &(0..100_000).map(cube).collect::<Vec<_>>());
    folder.write("boxes.csv", format!("a,b,h\n{}", "1,1,1\n".repeat(100_000)));
    folder.run("verify problem.json packing.json").exits(0);
    folder.run("verify boxes.csv packing.json --picture p.svg").exits(0).prints("volume 100000");
    assert_eq!(folder.read("p.svg").matches("<g><title>box ").count(), 100_000);
}
