//! Whole orders: pallets, pallets into trucks, replanning, and what the summary says of them.

use serde_json::{Value, json};

use crate::support::{Folder, SHORT};

fn numbers(list: &Value) -> Vec<f64> {
    list.as_array().unwrap().iter().map(|own| own.as_f64().unwrap()).collect()
}

fn list<'a>(result: &'a Value, key: &str) -> &'a [Value] {
    result[key].as_array().unwrap()
}

#[test]
fn the_sample_order_goes_from_a_spreadsheet_to_pallets_to_a_trailer() {
    let folder = Folder::new();
    folder.copy("samples/order.csv");
    let to_pallets = "order.csv --container eur-pallet --support --rotate upright --apart food,chemicals";
    folder.run(&format!("solve {to_pallets} {SHORT} -o pallets.json")).exits(0).prints("gross");
    let to_trailer = "pallets.json --container trailer --support --apart food,chemicals,1m";
    folder.run(&format!("solve {to_trailer} {SHORT} -o truck.json --picture plan.html")).exits(0);
    folder.run(&format!("verify {to_trailer} truck.json")).exits(0);

    let (pallets, truck) = (folder.json("pallets.json"), folder.json("truck.json"));
    let count = list(&pallets, "containers").len();
    assert_eq!((list(&truck, "boxes").len(), list(&truck, "containers").len()), (count, 1));
    assert_eq!(truck["weight"].as_f64(), Some(pallets["weight"].as_f64().unwrap() + 25.0 * count as f64));
    for (load, placed) in list(&pallets, "loads").iter().zip(list(&truck, "boxes")) {
        assert_eq!(load["size"][2], placed["size"][2]);
        assert!(!load["class"].is_array(), "food and chemicals share {load}");
    }
}

/// Two cartons on a pallet: a heavy one with its mass low, and a light one that stands out by 10.
const PALLET: &str = r#"{"objective": "containers", "support": 0.5, "unit": "cm", "weight_unit": "kg",
    "containers": [{"size": [100, 80, 200], "count": 1, "overhang": 10, "deck": 20, "tare": 10}],
    "boxes": [{"name": "motor", "size": [60, 80, 40], "weight": 60, "at": [0, 0, 0], "center_of_mass": [0, 0, -10],
               "class": "oil", "stop": 3, "max_load": 70, "notes": {"Customer": "Ada", "Item": "7"}},
              {"name": "cover", "size": [50, 80, 40], "weight": 30, "at": [60, 0, 0], "class": "glass", "stop": 2,
               "notes": {"Customer": "Ada", "Item": "8"}}]}"#;

#[test]
fn a_loaded_pallet_is_a_box_with_its_outer_size_and_its_true_centre_of_mass() {
    let folder = Folder::with("p.json", PALLET);
    folder.run(&format!("solve p.json {SHORT} -o pallets.json")).exits(0).prints("weight 90 kg, gross 100 kg");
    let problem = boxpack::files::read_problem(folder.path("pallets.json"), None).unwrap();
    assert!(boxpack::files::notes(&problem)[0].contains("several stops share pallet 1"));
    let mut supported = problem.clone();
    boxpack::files::apply(&mut supported, r#"{"support": 1}"#).unwrap();
    let stated: Value = serde_json::from_str(&boxpack::files::problem_json(&supported).unwrap()).unwrap();
    // Along x: (10 * 50 + 60 * 30 + 30 * 85) / 100 - 55. Upwards: (10 * 10 + 60 * 30 + 30 * 40) / 100 - 30.
    let expected = json!([{"name": "pallet 1", "size": [110, 80, 60], "weight": 100, "center_of_mass": [-6.5, 0, 1],
        "this_side_up": true, "max_load": 70, "stop": 2, "class": ["glass", "oil"], "notes": {"Customer": "Ada", "for stops": "2, 3"},
        "contents": [{"name": "motor", "at": [0, 0, 20], "size": [60, 80, 40]},
                     {"name": "cover", "at": [60, 0, 20], "size": [50, 80, 40]}]}]);
    assert_eq!((&stated["boxes"], &stated["unit"]), (&expected, &json!("cm")));
}

#[test]
fn a_closed_container_keeps_its_sides_and_an_uneven_pallet_bears_nothing() {
    let folder = Folder::with("b.csv", "L;W;H\n4;4;3\n");
    for (keys, size, max_load) in [("", [9.0, 5.0, 8.0], Value::Null), (",deck=1", [9.0, 5.0, 4.0], json!(0.0))] {
        folder.run(&format!("solve b.csv --container 9x5x8{keys} --support {SHORT} -o r.json")).exits(0);
        let load = &folder.json("r.json")["loads"][0];
        assert_eq!((numbers(&load["size"]), &load["max_load"]), (size.to_vec(), &max_load));
    }
    folder.write("old.json", folder.read("r.json").replace("\"loads\"", "\"other\""));
    folder.run("solve old.json").refuses("write it again");
}

#[test]
fn the_usual_pallets_have_a_deck_and_a_weight_and_equal_loads_are_listed_once() {
    let folder = Folder::with("b.csv", "name;L (cm);W (cm);H (cm);kg;qty\ntank;120;80;100;300;3\n");
    for (name, width, weight) in [("eur-pallet", 80.0, 325.0), ("industrial-pallet", 100.0, 330.0)] {
        let run = folder.run(&format!("solve b.csv --container {name} --support {SHORT} -o r.json")).exits(0);
        assert_eq!(run.stdout.matches("1 of \"tank\"").count(), 1);
        run.prints("containers 1-3     3 equal loads, each").prints("114.4 cm high with its deck");
        let load = &folder.json("r.json")["loads"][2];
        assert_eq!((numbers(&load["size"]), load["weight"].as_f64()), (vec![120.0, width, 114.4], Some(weight)));
    }
    folder.run(&format!("solve r.json --container trailer --support {SHORT}")).exits(0).prints("3 of \"pallets 1-3\"");
}

#[test]
fn each_oversize_box_is_listed_with_its_reason() {
    let rows = "pole;700;20;20;9\ncabinet;100;100;235;80\nanvil;50;50;50;30000\nbox;50;50;50;9\n";
    let folder = Folder::with("b.csv", format!("name;L (cm);W (cm);H (cm);kg\n{rows}"));
    folder.run(&format!("solve b.csv --container 20ft {SHORT}")).exits(1);
    (folder.run(&format!("solve b.csv --container 20ft --leave-oversize {SHORT}")).exits(0))
        .prints("3 oversize boxes")
        .prints("1 of \"pole\" (row 2): at 700 x 20 x 20 cm, it is too large")
        .prints("1 of \"cabinet\" (row 3): at 100 x 100 x 235 cm, it does not pass the door")
        .prints("1 of \"anvil\" (row 4): at 30000 kg, it is over the payload of 28200 kg");
}

const RULES: &str = "--container 120x80x60,count=5 --support --rotate upright";

fn order(rows: &str) -> String {
    format!("name;L;W;H;qty;stop\n{rows}")
}

/// The name, place and turned size of a container's boxes in their loading order.
fn loading(result: &Value, container: usize) -> Vec<[Value; 3]> {
    let mut boxes = Vec::from_iter(list(result, "boxes").iter().filter(|own| own["container"] == container));
    boxes.sort_by_key(|own| own["step"].as_u64());
    boxes.into_iter().map(|own| ["name", "center", "size"].map(|key| own[key].clone())).collect()
}

#[test]
fn a_changed_order_is_packed_round_what_is_loaded() {
    let folder = Folder::with("a.csv", order("crate;40;60;30;11;\ntin;30;20;30;12;\n"));
    folder.run(&format!("solve a.csv {RULES} {SHORT} -o a.json")).exits(0);
    folder.write("b.csv", order("drum;40;40;60;4;\ncrate;40;60;30;12;\ntin;30;20;30;12;\n"));
    let problem = format!("b.csv {RULES} --keep a.json --loaded 1,2:3");
    let run = folder.run(&format!("solve {problem} {SHORT} -o b.json")).exits(0).prints("; 3 kept in place");
    assert!(run.stdout.lines().all(|line| line.matches("\"crate\"").count() <= 1), "{}", run.stdout);
    folder.run(&format!("verify {problem} b.json")).exits(0).prints("28 of 28 boxes");
    let (before, after) = (folder.json("a.json"), folder.json("b.json"));
    for (container, steps) in [(0, usize::MAX), (1, 3)] {
        let kept = Vec::from_iter(loading(&before, container).into_iter().take(steps));
        let holds =
            |number| kept.iter().all(|own| loading(&after, number).iter().take(kept.len()).any(|first| first == own));
        assert!((0..list(&after, "containers").len()).any(holds), "container {container}");
    }
    folder.run(&format!("solve b.csv {RULES} --keep b.json {SHORT}")).exits(0);

    folder.write("c.csv", order("crate;40;60;30;1;\ntin;30;20;30;12;\n"));
    folder.run(&format!("solve c.csv {RULES} --keep a.json")).refuses("too few boxes \"crate\"");
    folder.run(&format!("solve b.csv {RULES} --keep a.json --loaded 9")).refuses("it has no container 9");
    folder.run(&format!("solve b.csv {RULES} --keep a.json --loaded 0:3")).refuses("containers from 1");
    folder.run(&format!("solve b.csv {RULES} --keep a.json -o a.json")).refuses("the result that is kept");
    folder.run("solve b.csv --container 200x80x60 --keep a.json").refuses("no container of 120 x 80 x 60");
}

#[test]
fn a_kept_box_is_told_from_its_like_for_another_stop() {
    let folder = Folder::with("a.csv", order("crate;60;80;60;1;1\ncrate;60;80;60;1;2\n"));
    folder.run(&format!("solve a.csv {RULES} {SHORT} -o a.json")).exits(0);
    folder.write("b.csv", order("crate;60;80;60;1;2\ncrate;60;80;60;1;1\n"));
    folder.run(&format!("solve b.csv {RULES} --keep a.json --loaded 1:1 {SHORT} -o b.json")).exits(0);
    let result = folder.json("b.json");
    assert_eq!((&result["boxes"][0]["center"][0], result["score"].as_f64()), (&json!(-30.0), Some(1.0)));
}

#[test]
fn a_kept_box_has_its_centre_of_mass_and_its_contents_as_they_are_turned() {
    let placed = r#"{"sides": [2, 4], "boxes": [{"center": [0, 0], "size": [2, 4], "turn": [-2, 1]}]}"#;
    let text = r#"{"rotate": "any", "boxes": [{"size": [4, 2], "center_of_mass": [1, 0.5],
                                               "contents": [{"at": [0, 0], "size": [3, 0.5]}]}]}"#;
    let (folder, mut problem) = (Folder::with("r.json", placed), boxpack::files::parse_problem(text, None).unwrap());
    boxpack::files::keep(&mut problem, folder.path("r.json"), None).unwrap();
    let stated: Value = serde_json::from_str(&boxpack::files::problem_json(&problem).unwrap()).unwrap();
    let expected = json!({"size": [2, 4], "rotate": "none", "at": [0, 0], "aboard": true, "center_of_mass": [-0.5, 1],
                          "contents": [{"at": [1.5, 0], "size": [0.5, 3]}]});
    assert_eq!(stated["boxes"][0], expected);
}

#[test]
fn the_inertia_of_a_layout_counts_each_centre_of_mass() {
    // Masses of 12 kg at (0.5, 0.5, 0.5) m and (2.5, 1.5, 0.5) m, each a cube with 2 kg m² of its own.
    let problem = json!({"unit": "mm", "weight_unit": "kg", "boxes": [
        {"size": [1000, 1000, 1000], "weight": 12, "at": [0, 0, 0]},
        {"size": [1000, 1000, 1000], "weight": 12, "at": [1750, 1000, 0], "center_of_mass": [250, 0, 0]}]});
    let folder = Folder::with("p.json", problem.to_string());
    (folder.run(&format!("solve p.json {SHORT} -o r.json")).exits(0))
        .prints("moments xx 10, yy 28, zz 34 kg m²")
        .prints("products xy 12, xz 0, yz 0 kg m²");
    assert!((numbers(&folder.json("r.json")["inertia"]["products"])[0] - 12e6).abs() < 1e-3);
}

#[test]
fn a_long_thin_container_names_max_aspect() {
    let folder = Folder::with("b.csv", "L;W;H;qty\n1;1;1;7\n");
    folder.run(&format!("solve b.csv {SHORT}")).exits(0).prints("7.0 times the shortest; --max-aspect");
    let run = folder.run(&format!("solve b.csv --max-aspect 2 {SHORT}")).exits(0);
    assert!(!run.prints("2 x 2 x 2").stdout.contains("max_aspect"));
}
