//! Nothing is lost to an output.

use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};

use serde_json::{Value, json};

use crate::support::{BOXPACK, Folder, QUICK, Run, Running};

#[test]
fn a_path_that_cannot_be_written_is_reported_before_an_endless_search() {
    let folder = Folder::with_hard_problem();
    fs::create_dir(folder.path("folder")).unwrap();
    symlink("boxes.csv", folder.path("link.csv")).unwrap();
    let input = folder.read("boxes.csv");
    for (flags, words) in [
        ("--output missing/r.json", "cannot write missing/r.json"),
        ("--picture missing/p.svg", "cannot write missing/p.svg"),
        ("--output folder", "Is a directory"),
        ("--output new/", "names a folder"),
        ("--output ./boxes.csv", "it is the input"),
        ("--output link.csv", "it is the input"),
        ("--picture p.svg --picture ./p.svg", "written by another flag"),
        ("--output r.xlsx", "--output writes .json or .csv"),
        ("--picture p.png", "--picture draws .svg or .html"),
    ] {
        Running::start(folder.command(&format!("solve boxes.csv --time-limit inf {flags}"))).finish().refuses(words);
    }
    folder.shell("\"$0\" solve - --output boxes.csv < boxes.csv").refuses("it is the input");
    assert_eq!(folder.read("boxes.csv"), input);
    assert_eq!(folder.files(), ["boxes.csv", "folder", "link.csv"]);
}

#[test]
fn a_run_without_a_packing_leaves_a_good_result_alone() {
    let folder = Folder::with("boxes.csv", "a,b\n5,5\n");
    folder.run("solve boxes.csv -o r.json").exits(0);
    let good = folder.read("r.json");
    folder.run("solve boxes.csv -o r.json --max-sides 4").exits(1).tells("r.json is left as it was");
    folder.run("solve boxes.csv -o r.json --pair-gap 0,1,1").exits(2);
    assert_eq!(folder.read("r.json"), good);
}

#[test]
fn a_link_is_written_through_and_permissions_are_kept() {
    let folder = Folder::with("boxes.csv", "a,b\n5,5\n");
    let mode = |name| fs::metadata(folder.path(name)).unwrap().permissions().mode() & 0o777;
    symlink("real.json", folder.path("link.json")).unwrap();
    folder.run("solve boxes.csv -o link.json").exits(0);
    assert_eq!(mode("real.json"), mode("boxes.csv"));
    fs::set_permissions(folder.path("real.json"), Permissions::from_mode(0o640)).unwrap();
    folder.run("solve boxes.csv -o link.json --wall-gap 1").exits(0);
    assert_eq!((folder.volume("real.json"), mode("real.json")), (49.0, 0o640));
    assert!(folder.path("link.json").is_symlink());
}

#[test]
fn a_pipe_gets_the_final_result_once() {
    let folder = Folder::with_hard_problem();
    let run = folder.shell("mkfifo pipe; cat pipe > got.json & \"$0\" solve boxes.csv --starts 3 -o pipe; wait");
    run.prints("all starts made");
    assert_eq!(folder.json("got.json")["starts"], 3);
}

#[test]
fn a_result_that_cannot_be_saved_in_the_end_is_printed() {
    let folder = Folder::with_hard_problem();
    fs::create_dir(folder.path("out")).unwrap();
    symlink("out/r.json", folder.path("best.json")).unwrap();
    let running =
        folder.start_and_await_save(folder.command("solve boxes.csv --time-limit inf --threads 1 -o best.json"));
    fs::rename(folder.path("out"), folder.path("moved")).unwrap();
    running.signal("TERM");
    folder.write("rescued.json", running.finish().exits(2).tells("went to standard output").stdout);
    folder.run("verify boxes.csv rescued.json").exits(0);
}

#[test]
fn a_name_stays_text_in_csv_and_exact_in_json() {
    let names = ["=1+1", "+1+1", "-A1", "@SUM(A1)", " =A1", "\t=A1", "a;=A1", "say \"hi\", twice", "насос"];
    let boxes = names.map(|name| json!({"name": name, "size": [1, 1]}));
    let folder = Folder::with("p.json", json!({"boxes": boxes}).to_string());
    let run = folder.run(&format!("solve p.json {QUICK} -o -")).exits(0);
    let result: Value = serde_json::from_str(&run.stdout).unwrap();
    assert!(names.iter().enumerate().all(|(at, name)| result["boxes"][at]["name"] == *name));
    folder.run(&format!("solve p.json {QUICK} -o r.csv")).exits(0);
    let text = folder.read("r.csv");
    let cells = ["'=1+1", "'+1+1", "'-A1", "'@SUM(A1)", "' =A1", "' =A1", "a;=A1", "say \"\"hi\"\", twice", "насос"];
    for (at, (line, cell)) in text.lines().skip(1).zip(cells).enumerate() {
        assert!(line.starts_with(&format!("\"{cell}\",{at},")), "{line}");
    }
    assert!(text.starts_with('\u{feff}'));
    folder.run("verify p.json r.csv").exits(0);
}

#[test]
fn a_terminal_shows_the_best_volume_so_far() {
    // `script` gives the command a terminal, and copies what is written to it.
    let session = "stty cols 100; \"$BOXPACK\" solve boxes.csv --starts 3 --threads 1 >summary.txt";
    let folder = Folder::with_hard_problem();
    let mut script = folder.program("script");
    script.args(["--quiet", "--return", "--command", session, "/dev/null"]);
    script.env("BOXPACK", BOXPACK).env("TERM", "xterm").env("SHELL", "/bin/sh");
    Run::from(script.output().unwrap()).exits(0).prints("best volume ").prints(", fill ");
    assert!(!folder.read("summary.txt").contains("best volume"));
}
