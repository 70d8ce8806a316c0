//! Given containers and the rules of loading, from the flags to the stored result.

use serde_json::{Value, json};

use crate::pictures::delivery;
use crate::support::{Folder, SHORT};

const CRATES: &str = "name,length (cm),width (cm),height (cm),qty,weight (kg)\ncrate,60,40,90,20,100\n";

fn solve(folder: &Folder, flags: &str) -> Value {
    folder.run(&format!("solve list.csv {flags} {SHORT} -o best.json")).exits(0);
    folder.run(&format!("verify list.csv best.json {flags}")).exits(0);
    folder.json("best.json")
}

#[test]
fn a_usual_container_is_known_by_name_in_the_tables_unit() {
    let result = solve(&Folder::with("list.csv", CRATES), "--container eur-pallet --support");
    assert_eq!((&result["format"], &result["status"]), (&json!(2), &json!("optimal")));
    assert_eq!((&result["score"], &result["bound"], &result["weight"]), (&json!(3.0), &json!(3.0), &json!(2000.0)));
    assert_eq!(result["containers"][0]["sides"], json!([120.0, 80.0, 180.0]));
}

#[test]
fn counts_costs_and_payloads_decide_the_choice() {
    let folder = Folder::with("list.csv", CRATES);
    let cost = |flags: &str| solve(&folder, flags)["score"].as_f64().unwrap();
    assert_eq!(cost("--container eur-pallet,payload=0.5t"), 4.0);
    assert_eq!(cost("--container eur-pallet,cost=10 --container 60x40x90,cost=2"), 28.0);
    assert_eq!(cost("--container eur-pallet,cost=10,count=1 --container 60x40x90,cost=2"), 34.0);
}

#[test]
fn the_summary_lists_each_load_and_what_is_left_out() {
    let run =
        Folder::with("list.csv", CRATES).run(&format!("solve list.csv --container eur --objective value {SHORT}"));
    let run = run.exits(0).prints("fill 100.0%, weight 800 of 1500 kg").prints("centre of gravity");
    run.prints("8 boxes: 8 of \"crate\"").prints("left out           12 boxes");
}

#[test]
fn boxes_that_cannot_fit_are_named_with_the_way_out() {
    let folder = Folder::with("list.csv", CRATES);
    folder.run("solve list.csv --container 100x100x70").exits(1).prints("none exists").prints("crate").prints("turn");
    folder.run("solve list.csv --container eur,count=2").exits(1).prints("none exists");
}

#[test]
fn flags_that_make_no_sense_are_refused_by_name() {
    let folder = Folder::with("list.csv", CRATES);
    for (flags, words) in [
        ("--objective value", "needs a container"),
        ("--container eur,cost=-1", "cost must be"),
        ("--container 30ft", "20ft"),
        ("--container 100x100", "2 sides"),
        ("--container eur --objective clearance --support", "clearance"),
        ("--container 20ft --method paper", "objective containers"),
        ("--at 0:0,0,0 --at 1:10,10,10", "crate"),
    ] {
        folder.run(&format!("solve list.csv {flags}")).refuses(words);
    }
}

#[test]
fn both_formats_resume_without_losing_ground() {
    let folder = Folder::with_hard_problem();
    let run = format!("solve boxes.csv --container 25x25x20,count=2 --objective value --support --balance 2 {SHORT}");
    for name in ["first.json", "first.csv"] {
        folder.run(&format!("{run} -o {name}")).exits(0);
        folder.run(&format!("{run} --resume {name} -o second.json")).exits(0);
        let [first, second] = ["first.json", "second.json"].map(|name| folder.json(name));
        assert!(second["score"].as_f64() >= first["score"].as_f64());
        assert_eq!(second["starts"], 16);
    }
    folder.run(&format!("{run} --container 9x9x9 --resume first.json")).exits(2).tells("another problem");
}

#[test]
fn a_supported_result_gives_each_box_its_step_share_and_load() {
    let result = solve(&Folder::with("list.csv", CRATES.replace(",20,", ",3,")), "--sides 60,40,free --support 1");
    let mut boxes: Vec<[f64; 3]> = (result["boxes"].as_array().unwrap().iter())
        .map(|placed| ["step", "support", "load"].map(|key| placed[key].as_f64().unwrap()))
        .collect();
    boxes.sort_by(|a, b| a[0].total_cmp(&b[0]));
    assert_eq!(boxes, [[0.0, 1.0, 200.0], [1.0, 1.0, 100.0], [2.0, 1.0, 0.0]]);
}

#[test]
fn floating_boxes_are_counted_with_the_flag_that_grounds_them() {
    let folder = Folder::with("list.csv", "a,b,h\n1,1,1\n");
    let run = folder.run("solve list.csv --sides 1,1,5 --balance").exits(0);
    run.prints("1 box rests on nothing; --support");
    assert!(!folder.run("solve list.csv --sides 1,1,5 --balance --support").exits(0).stdout.contains("floating"));
}

#[test]
fn verify_names_the_box_that_breaks_a_rule_of_loading() {
    for (file, place, value, words) in [
        ("packing.json", "/boxes/3/center/2", json!(0.5), "lamp"),
        ("packing.json", "/boxes/3/step", json!(1), "step"),
        ("problem.json", "/boxes/1/stop", json!(3), "in the way"),
        ("problem.json", "/containers/0/payload", json!(99), "payload"),
    ] {
        let folder = delivery("van");
        let mut changed = folder.json(file);
        *changed.pointer_mut(place).unwrap() = value;
        folder.write(file, changed.to_string());
        folder.run("verify problem.json packing.json").exits(1).prints("invalid").prints(words);
    }
}

#[test]
fn a_tables_columns_carry_the_rules() {
    let table =
        "name,l,w,h,weight,value,fragile,this side up,stop\nglass,2,2,1,1,7,yes,yes,1\nsafe,2,2,2,9,5,no,yes,2\n";
    let folder = Folder::with("list.csv", table);
    let result = solve(&folder, "--container 2x2x3 --objective value --support --rotate any");
    assert_eq!((&result["score"], &result["boxes"][0]["step"]), (&json!(12.0), &json!(1)));
    assert_eq!(solve(&folder, "--container 2x2x2 --objective value --support")["score"], 7.0);
    folder.run(&format!("solve list.csv {SHORT}")).exits(0).tells("warning: what is fragile");
}

#[test]
fn the_summary_tells_what_is_left_out_and_what_turns_would_load() {
    let pallets = "name,length (mm),width (mm),height (mm),qty,weight (kg)\npallet,1200,800,1500,11,500\n";
    let folder = Folder::with("list.csv", pallets);
    let run = |flags: &str| folder.run(&format!("solve list.csv --container 20ft {SHORT} {flags}")).exits(0);
    run("--objective value")
        .prints("4000 kg loaded, and 1500 kg left out")
        .prints("off; with --rotate upright, 11 boxes go into 1 container");
    run("").prints("5500 kg in all").prints("11 boxes go into 1 container, for a cost of 1");
    assert!(!run("--rotate upright").stdout.contains("turns"));
    folder.write("list.csv", pallets.replace("800", "1200"));
    assert!(!run("--container 40ft").prints("cost proved optimal").stdout.contains("turns"));
}

#[test]
fn max_boxes_is_kept_proved_and_verified() {
    let cartons = |limit: &str| {
        let boxes = r#""boxes": [{"size": [2, 3, 4], "count": 2000}, {"size": [5, 1, 1], "count": 21}]"#;
        format!(r#"{{{boxes}, "objective": "containers", "containers": [{{"size": [90, 90, 90]{limit}}}]}}"#)
    };
    let folder = Folder::with("p.json", cartons(r#", "max_boxes": 100"#));
    folder.run("solve p.json --starts 50 -o r.json").exits(0).prints("optimal");
    assert_eq!(folder.json("r.json")["score"], 21.0);
    folder.write("tighter.json", cartons(r#", "max_boxes": 99"#));
    folder.run("verify tighter.json r.json").exits(1).prints("100 boxes, over the max_boxes of 99");
    folder.run("solve tighter.json --resume r.json").refuses("a result of another problem");
    folder.run("verify p.json r.json --container 90x90x90,max_boxes=7").exits(1).prints("max_boxes of 7");
    folder.write("one.json", cartons(r#", "max_boxes": 100, "count": 1"#));
    folder
        .run("solve one.json")
        .exits(1)
        .prints("none exists")
        .prints("the boxes count 2021, but there is a max_boxes of 100");
}

#[test]
fn people_count_containers_from_one_and_files_from_zero() {
    let folder =
        Folder::with("p.json", r#"{"objective": "containers", "containers": [[2, 1]], "boxes": [[2, 1], [2, 1]]}"#);
    let run = folder.run(&format!("solve p.json {SHORT} -o r.json")).exits(0).prints("containers 1-2 ");
    assert!(!run.stdout.contains("container 0"));
    let mut result = folder.json("r.json");
    let second = result["boxes"].as_array_mut().unwrap().iter_mut().find(|placed| placed["container"] == 1).unwrap();
    second["center"][0] = 1.into();
    folder.write("r.json", result.to_string());
    folder.run("verify p.json r.json").exits(1).prints("in container 2, ");
}
