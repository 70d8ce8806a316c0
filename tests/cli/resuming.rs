//! `--resume`.

use crate::support::{Folder, QUICK};

#[test]
fn a_result_of_another_problem_is_refused_even_where_it_would_be_valid() {
    let folder = Folder::with("boxes.csv", "a,b,weight\n1,2,1\n3,4,1\n");
    folder.write("heavier.csv", "a,b,weight\n1,2,1\n3,4,2\n");
    folder.run(&format!("solve boxes.csv --gap 1 {QUICK} -o r.json")).exits(0);
    let saved = folder.read("r.json");
    for problem in [
        "heavier.csv --gap 1",
        "boxes.csv",
        "boxes.csv --gap 1 --pair-gap 0,1,0.5",
        "boxes.csv --gap 1 --wall-gap 1e-12",
        "boxes.csv --gap 1 --rotate any",
        "boxes.csv --gap 1 --balance 100",
        "boxes.csv --gap 1 --min-sides 1",
        "boxes.csv --gap 1 --max-sides 100",
    ] {
        folder.run(&format!("solve {problem} --resume r.json -o r.json")).refuses("a result of another problem");
    }
    assert_eq!(folder.read("r.json"), saved);
    folder.write("renamed.csv", "name;x;y;mass\npump;1;2;1\nvalve;3;4;1\n");
    folder.run(&format!("solve renamed.csv --gap 1 {QUICK} --resume r.json")).exits(0);
}

#[test]
fn a_damaged_result_is_refused() {
    let boxes = [("a", vec![0.0, 0.0], vec![2.0, 1.0]), ("b", vec![1.0, 0.0], vec![1.0, 1.0])];
    let folder = Folder::with_packing(&[3.0, 1.0], &boxes);
    folder
        .run("solve problem.json --resume packing.json")
        .refuses("not a valid packing of this problem: boxes 0 and 1");
    folder.write("packing.json", &folder.read("packing.json")[..40]);
    folder.run("solve problem.json --resume packing.json").refuses("cannot read the result packing.json");
}

#[test]
fn resuming_makes_new_starts_and_never_loses_ground() {
    let folder = Folder::with_hard_problem();
    folder.run("solve boxes.csv --method paper --starts 1 -o r.json").exits(0);
    let first = folder.volume("r.json");
    let improves = |_| {
        let before = folder.volume("r.json");
        folder.run("solve boxes.csv --method paper --starts 1 --resume r.json -o r.json").exits(0);
        assert!(folder.volume("r.json") <= before);
        folder.volume("r.json") < first
    };
    assert!((0..100).any(improves), "every run repeated the first start");
}
