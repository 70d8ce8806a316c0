//! Problem files, the samples, the summary and the exit status.

use crate::support::{Folder, QUICK};

#[test]
fn the_papers_first_table_gives_its_known_volumes() {
    let folder = Folder::new();
    for (sample, volume) in [("table1.txt", 4368.0), ("table1.json", 4452.0)] {
        folder.copy(&format!("samples/{sample}"));
        for method in ["auto", "paper"] {
            folder
                .run(&format!("solve {sample} --method {method} --target {volume} --starts 100000 -o r.json"))
                .exits(0);
            assert!((folder.volume("r.json") / volume - 1.0).abs() < 1e-6);
            folder.run(&format!("verify {sample} r.json")).exits(0).prints("valid: sides 28 x 26");
        }
    }
}

#[test]
fn the_other_samples_are_read_without_a_note() {
    let folder = Folder::new();
    let tables = [("table2.txt", "10 in 3D"), ("equipment.csv", "26 in 3D"), ("drums.csv", "66 in 3D")];
    for (sample, boxes) in tables.into_iter().chain([("table2.json", "10 in 3D")]) {
        folder.copy(&format!("samples/{sample}"));
        assert_eq!(folder.run(&format!("solve {sample} {QUICK}")).exits(0).prints(boxes).stderr, "");
    }
}

#[test]
fn the_summary_gives_the_figures_of_the_run() {
    let folder = Folder::with("boxes.csv", "a (cm),b (cm),h (cm)\n2,3,4\n");
    let run = folder.run(&format!("solve boxes.csv --wall-gap 0.5 --balance 0,0.25,free {QUICK}")).exits(0);
    let lines: Vec<String> =
        run.stdout.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    let expected = [
        "boxes 1 in 3D",
        "sides 3 x 4 x 5 cm",
        "volume 60 cm³",
        "fill 40.0%",
        "lower bound 60 (reached: the packing is optimal)",
        "centre of gravity 0, 0, 0 cm from the middle",
        "balance on, within 0 on x, 0.25 on y; each box weighs its volume",
    ];
    assert_eq!(lines[..7], expected);
    assert!(lines[7].starts_with("stopped proved optimal"));
    let folder = Folder::with_hard_problem();
    folder.run("solve boxes.csv --starts 1").prints("% above it").prints("off").prints("all starts made");
    folder.run("solve boxes.csv --time-limit 0.2").prints("time limit");
}

#[test]
fn a_problem_without_a_packing_exits_with_one_and_a_valid_file() {
    let folder = Folder::with("boxes.csv", "a,b\n5,5\n");
    folder.run("solve boxes.csv --max-sides 4 -o r.json --picture p.svg").exits(1).prints("none exists");
    let result = folder.json("r.json");
    assert_eq!(result["status"], "infeasible");
    assert!(result["lower_bound"].is_null() && result["volume"].is_null());
    folder.run("solve boxes.csv --max-sides 4 -o r.csv").exits(1);
    for result in ["r.json", "r.csv"] {
        folder.run(&format!("verify boxes.csv {result} --max-sides 4")).exits(1).prints("holds no packing");
    }
    assert_eq!(folder.files(), ["boxes.csv", "r.csv", "r.json"]);
}

#[test]
fn a_wrong_problem_file_is_refused_with_the_key_and_the_cause() {
    for (rest, words) in [
        (r#"], "gaps": 1"#, "unknown field `gaps`"),
        (r#", {"size": [1, 2], "wieght": 1}]"#, "boxes[1].wieght: unknown field `wieght`"),
        (r#"], "container": {"maxi": [1, 1]}"#, "container.maxi: unknown field"),
        (r#"], "balance": {"tolerance": [1, 1], "axis": 0}"#, "balance.axis: unknown field"),
        (r#"], "gap": 1, "gap": 2"#, "duplicate field `gap`"),
        (r#", {"name": "pump", "size": [1, 0]}]"#, "boxes[1] (\"pump\"): a size must be positive"),
        (r#", {"size": [0, 0]}]"#, "boxes[1]: a size must be positive"),
        (r#", {"size": [1, 2, 3]}]"#, "boxes[1]: the size has 3 numbers, but the first box has 2"),
        (r#", {"size": [1, "2"]}]"#, "boxes[1].size[1]: invalid type: string \"2\", expected a number"),
        (r#", {"size": [1, 2], "count": -1}]"#, "boxes[1].count: a count must be a whole number"),
        (r#", {"count": 1}]"#, "boxes[1]: missing field `size`"),
        (", 3]", "boxes[1]: invalid type: integer `3`, expected an object with keys in { }, or a size"),
        (r#"], "balance": [[1, 1]]"#, "balance: invalid type: sequence, expected an object"),
        (r#"], "container": {"size": [1, 1]}"#, "container: size, count and cost belong to an entry of `containers`"),
        (r#"], "rotate": "yes""#, "rotate: unknown variant `yes`"),
        (r#"], "wall_gap": -1"#, "wall_gap: a gap must be from 0"),
        (r#"], "pair_gaps": [[0, 2, 1]]"#, "a pair gap names boxes 0 and 2"),
        (r#"], "balance": {"tolerance": [1]}"#, "balance: tolerance has 1 entries; it needs 2"),
        (r#"], "container": {"min": [5, 5], "max": [4, null]}"#, "container: the greatest side on axis 0"),
        ("],", "line 1 column"),
    ] {
        let folder = Folder::with("p.json", format!(r#"{{"boxes": [{{"size": [1, 2], "count": 2}}{rest}}}"#));
        folder.run("solve p.json").refuses(words);
    }
    Folder::with("p.json", r#"{"boxes": []}"#).run("solve p.json").refuses("there are no boxes");
    Folder::with("p.json", "// mine\n{\"boxes\": []}").run("solve p.json").refuses("must start with {");
}

#[test]
fn a_wrong_flag_is_refused_by_name() {
    let folder = Folder::with("boxes.csv", "a,b\n5,5\n");
    for flag in ["--time-limit 0", "--time-limit nan", "--starts -1", "--threads 99999999", "--target nan", "--gap -1"]
    {
        folder.run(&format!("solve boxes.csv {flag}")).refuses(flag.split(' ').next().unwrap());
    }
}

#[test]
fn verify_names_what_is_broken() {
    let boxes = [("a", vec![0.0, 0.0], vec![2.0, 1.0]), ("b", vec![2.0, 0.0], vec![1.0, 1.0])];
    let folder = Folder::with_packing(&[3.0, 1.0], &boxes);
    folder.run("verify problem.json packing.json").exits(0).prints("valid: sides 3 x 1, area 3");
    folder.run("verify problem.json packing.json --gap 1").exits(1).prints("invalid: boxes 0 and 1");
    folder.run("verify problem.json packing.json --wall-gap 1").exits(1).prints("too near a wall");
    for (key, value, words) in [("volume", 2.0, "states the volume 2"), ("lower_bound", 4.0, "lower bound 4 is above")]
    {
        let mut result = folder.json("packing.json");
        result[key] = value.into();
        folder.write("false.json", result.to_string());
        folder.run("verify problem.json false.json").exits(1).prints(words);
    }
    folder.write("other.csv", "a,b\n2,1\n");
    folder.run("verify other.csv packing.json").exits(1).prints("it has 2 boxes in 2D, but the problem has 1");
    folder.run("verify problem.json problem.json").refuses("box 0 has no `center`");
}

#[test]
fn every_example_of_the_help_has_valid_flags() {
    let folder = Folder::new();
    let help = folder.run("--help").exits(0).stdout;
    let examples = help.lines().filter(|line| line.starts_with("  ")).filter_map(|line| line.split_once("boxpack "));
    assert_eq!(examples.clone().count(), 10);
    // The input is missing, which is noticed only after the flags are accepted.
    for (_, args) in examples {
        folder.run(args).refuses("No such file");
    }
}
