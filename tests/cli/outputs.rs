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
        ("--picture p.png", "a picture is .svg or .html"),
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
fn a_log_that_is_open_is_written_on_and_never_replaced() {
    let folder = Folder::with("boxes.csv", "a,b\n5,5\n");
    symlink("/dev/stderr", folder.path("link.json")).unwrap();
    let paths = [(1, "/dev/stdout"), (1, "/dev/fd/1"), (1, "/proc/self/fd/1"), (1, "log"), (2, "/dev/stderr")];
    for (number, path) in paths.into_iter().chain([(2, "link.json"), (2, "log"), (7, "/dev/fd/7")]) {
        let job = format!("echo before >&{number}; \"$0\" solve boxes.csv -o {path} && echo after >&{number}");
        let run = folder.shell(&format!("{{ {job}; }} {number}>log")).exits(0);
        let log = folder.read("log");
        let result = log.strip_prefix("before\n").and_then(|rest| rest.strip_suffix("after\n"));
        let result: Value = serde_json::from_str(result.unwrap_or_else(|| panic!("{path}: {log}"))).unwrap();
        assert_eq!(result["volume"], 25.0);
        if number == 1 {
            run.tells("proved optimal")
        } else {
            run.prints("proved optimal")
        };
    }
    folder.shell("exec 7>log; echo before >&7; \"$0\" solve boxes.csv -o /proc/$$/fd/7; true").prints("optimal");
    assert!(folder.read("log").starts_with("before\n{"));
    folder.shell("\"$0\" solve boxes.csv -o /dev/fd/7 7<log").refuses("cannot write /dev/fd/7");
    folder.shell("\"$0\" solve boxes.csv -o /dev/fd/7 7>>boxes.csv").refuses("it is the input");
    folder.shell("\"$0\" solve boxes.csv -o - --picture p.svg >p.svg").refuses("written by another flag");
    assert_eq!(folder.shell("\"$0\" solve boxes.csv -o /dev/null >/dev/null").exits(0).stderr, "");
}

#[test]
fn json_under_the_name_of_another_format_is_warned_of() {
    let folder = Folder::with("boxes.csv", "a,b\n5,5\n");
    for name in ["r.stl", "r.csv.gz", "r.txt"] {
        folder.run(&format!("solve boxes.csv -o {name}")).exits(0).tells(&format!("warning: {name} will hold JSON"));
        assert_eq!(folder.volume(name), 25.0);
    }
    for name in ["r", "r.JSON", "r.csv"] {
        assert_eq!(folder.run(&format!("solve boxes.csv -o {name}")).exits(0).stderr, "");
    }
}

#[test]
fn words_that_cannot_be_printed_are_a_failure_unless_the_reader_has_gone() {
    let folder = Folder::with("boxes.csv", "a,b\n5,5\n");
    let commands = ["solve boxes.csv -o r.json --picture p.svg", "verify boxes.csv r.json", "--version", "solve -h"];
    for command in commands.into_iter().chain(["verify boxes.csv r.json --wall-gap 1"]) {
        folder.shell(&format!("\"$0\" {command} >/dev/full")).refuses("cannot write to standard output");
    }
    assert_eq!(folder.files(), ["boxes.csv", "p.svg", "r.json"]);
    folder.shell("\"$0\" solve boxes.csv -o - 2>/dev/full").exits(2).prints("\"volume\"");
    for command in commands {
        let (_, unread) = std::io::pipe().unwrap();
        Run::from(folder.command(command).stdout(unread).output().unwrap()).exits(0);
    }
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
