//! Doors, reach and axles, and what the summary tells a load planner.

use serde_json::json;

use crate::support::{Folder, SHORT};

fn list(rows: &str) -> Folder {
    Folder::with("list.csv", format!("name,length (mm),width (mm),height (mm),qty,weight (kg),stop\n{rows}"))
}

#[test]
fn a_crate_that_fits_a_container_but_not_its_door_is_named() {
    let folder = list("press,2000,1500,2350,1,2000,1\n");
    folder.run("solve list.csv --container 20ft").exits(1).prints("press").prints("does not pass the door");
    folder
        .run("solve list.csv --container 20ft --container 40ft-hc,cost=2")
        .exits(0)
        .prints("1 of \"40 ft high cube\"");
    folder.run("solve list.csv --container 20ft,door=2.34x2.36m").exits(0);
    folder.run("solve list.csv --container 20ft,door=none -o r.json").exits(0);
    let run =
        folder.run("verify list.csv r.json --container 20ft --picture r.svg").exits(1).prints("does not pass the door");
    assert!(!run.stderr.contains("another problem") && folder.read("r.svg").contains("press"));
    folder.run("solve list.csv --container 20ft --resume r.json").exits(1).tells("the packing of r.json is dropped");
}

#[test]
fn a_usual_door_that_every_box_passes_leaves_the_fingerprint_as_it_was() {
    let folder = list("crate,1000,800,600,3,20,1\n");
    let fingerprint = |container: &str| {
        folder.run(&format!("solve list.csv --support --container {container} -o r.json")).exits(0);
        folder.json("r.json")["problem"].clone()
    };
    assert_eq!(fingerprint("40ft"), fingerprint("40ft,door=none"));
    assert_ne!(fingerprint("40ft"), fingerprint("40ft,door=2000x2000"));
    assert_ne!(fingerprint("40ft"), fingerprint("40ft,reach=1m"));
}

#[test]
fn the_summary_and_the_result_tell_the_axle_loads_after_each_stop() {
    let folder = list("steel,2000,2480,500,1,6000,2\nfoam,4000,2480,1000,1,400,1\n");
    let run =
        folder.run(&format!("solve list.csv --support --container trailer,axle=1m:4t,axle=9m:20t {SHORT} -o r.json"));
    let run = run.exits(0).prints("axles with all aboard: 3999.6 of 4000, and 2400.4 of 20000 kg");
    run.prints("axles after stop 1: 3890.25 of 4000")
        .prints("8.81 loading metres, heaviest metre 3000 kg, longest reach 0 mm");
    let survey = &folder.json("r.json")["surveys"][0];
    assert_eq!((&survey["heaviest_metre"], &survey["axles"][1]["after_stop"]), (&json!(3000.0), &json!(1)));
    assert_eq!(survey["free_size"], json!([13620.0, 2480.0, 1700.0]));
    let lower = "verify list.csv r.json --support --container trailer,axle=1m:3.9t,axle=9m:20t";
    folder.run(lower).exits(1).prints("the axle at 1000 carries");
}

#[test]
fn a_long_reach_is_warned_of_unless_it_is_limited() {
    let folder = list("beam,5800,2300,500,1,900,1\ncrate,2000,2300,500,2,90,1\n");
    let solve = |keys: &str| folder.run(&format!("solve list.csv --support --container 20ft{keys} {SHORT}")).exits(0);
    solve("").prints("a box is set down 3800 mm behind the cargo's face").prints("`reach`");
    assert!(!solve(",reach=2m").stdout.contains("warning"));
}

#[test]
fn keys_of_a_vehicle_that_make_no_sense_are_refused_by_name() {
    for (container, words) in [
        ("20ft,reach=1m", "a reach needs support"),
        ("eur,reach=1m --support", "a reach needs a door"),
        ("20ft,door=2000", "the door has 1 entries"),
        ("20ft,door=0x2000", "the opening of the door"),
        ("trailer,axle=1m:4t", "there must be two"),
        ("trailer,axle=1m:4t,axle=1m:5t", "at different places"),
        ("trailer,axle=4t", "axle must be"),
    ] {
        list("crate,1000,800,600,3,20,1\n").run(&format!("solve list.csv --container {container}")).refuses(words);
    }
}

#[test]
fn a_stored_load_that_falls_is_named_drawn_and_resumed_without_it() {
    let problem = json!({"support": 0.5, "boxes": [{"name": "plank", "size": [10, 1], "count": 3}]});
    let placed = Vec::from_iter((0..3).map(|i| json!({"center": [4 * i - 4, i - 1], "size": [10, 1], "step": i})));
    let folder = Folder::with("p.json", problem.to_string());
    folder.write("r.json", json!({"sides": [18, 3], "boxes": placed}).to_string());
    folder
        .run("verify p.json r.json --picture r.svg")
        .exits(1)
        .prints(r#"box 2 ("plank"), at step 2, tips the load over"#);
    assert!(folder.read("r.svg").contains("plank"));
    folder.run(&format!("solve p.json {SHORT} --resume r.json")).exits(0).tells("the packing of r.json is dropped");
}
