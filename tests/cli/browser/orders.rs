//! Groups, notes and pallets in the plan.

use serde_json::json;

use super::{observe, stored};

#[test]
fn a_truck_shows_groups_notes_and_the_cartons_on_each_pallet() {
    let carton = |name: &str, x: u32| json!({"name": name, "at": [x, 0, 1], "size": [2, 4, 2]});
    let boxes = json!([
        {"name": "pallet 1", "size": [6, 4, 3], "weight": 30, "group": "Meyer", "center_of_mass": [-1, 0, 0],
         "contents": [carton("jam", 0), carton("tea", 2), carton("tea", 4)]},
        {"name": "pump", "size": [2, 4, 2], "weight": 5, "group": "Olsen", "notes": {"Item no.": "A-17"}},
    ]);
    let truck = json!({"size": [20, 4, 4], "door": [4, 4]});
    let problem =
        json!({"objective": "containers", "support": 1, "rotate": "upright", "containers": [truck], "boxes": boxes});
    let boxes = json!([
        {"container": 0, "center": [-7, 0, -0.5], "size": [6, 4, 3], "turn": [-1, -2, 3], "step": 0},
        {"container": 0, "center": [-3, 0, -1], "size": [2, 4, 2], "turn": [1, 2, 3], "step": 1},
    ]);
    let packing = json!({"format": 2, "containers": [{"type": 0, "sides": [20, 4, 4]}], "boxes": boxes});
    let folder = stored(&problem, &packing);
    let Some(seen) = observe(&folder, "order") else { return };
    assert_eq!(seen["title"], "problem", "without a name, the file names the order");
    let legend = [
        "pallet 1|1|6 × 4 × 3|30|1 × jam, 2 × tea|Meyer|",
        "pump|1|2 × 4 × 2|5||Olsen|A-17",
        "jam|1|2 × 4 × 2",
        "tea|2|2 × 4 × 2",
    ];
    assert_eq!(seen["legend"], json!(legend));
    let steps = [
        "1|1 × pallet 1, Meyer|upright, long side lengthwise, heavy side to the door; at x 0, y 0, z 0",
        "2|1 × pump, Olsen, Item no.: A-17|upright, long side across; at x 6, y 0, z 0",
    ];
    assert_eq!(seen["steps"], json!(steps));
    assert_eq!(seen["groups"], json!(["Meyer|1|30", "Olsen|1|5"]));
    let found = [["pump|1|container 1|Olsen|A-17"], ["jam|1|container 1|pallet 1"], ["pallet 1|1|container 1|Meyer"]];
    assert_eq!(seen["found"], json!(found));
    // The pallet is turned round, so its first carton lies from 4 to 6.
    assert_eq!((&seen["shown"], &seen["brightTenths"]), (&json!("jam: 1 box"), &json!([2])));
    assert_eq!((&seen["key"], &seen["filtered"]), (&json!(["Meyer", "Olsen"]), &json!("Shown: 1 box")));
    let svg = folder.read("p.svg");
    assert_eq!(["<title>jam on pallet 1", "<title>tea on pallet 1"].map(|title| svg.matches(title).count()), [1, 2]);
}

#[test]
fn a_pallet_shows_its_deck_tare_and_overhang_and_stops_give_it_no_door() {
    let pallet = json!({"size": [12, 8, 10], "deck": 1.5, "tare": 25, "overhang": 1});
    let boxes = json!([{"name": "sack", "size": [7, 6, 3], "count": 2, "weight": 20, "stop": 1}]);
    let problem = json!({"objective": "containers", "support": 0.75, "containers": [pallet], "boxes": boxes});
    let sack = |x: f64, step: u32| json!({"container": 0, "center": [x, 0, -3.5], "size": [7, 6, 3], "step": step});
    let containers = json!([{"type": 0, "sides": [12, 8, 10]}]);
    let folder =
        stored(&problem, &json!({"format": 2, "containers": containers, "boxes": [sack(-3.5, 0), sack(3.5, 1)]}));
    let Some(seen) = observe(&folder, "pallet") else { return };
    let facts = "12 × 8 × 10, on a deck of 1.5, overhang up to 1, 2 boxes, fill 26.3%, weight 40, 65 with the tare";
    assert_eq!((&seen["facts"], &seen["decks"]), (&json!(facts), &json!([true, true, true, true])));
    assert_eq!(seen["steps"], json!(["1|2 × sack, stop 1|2 along x; upright, long side along x; at x -1, y 1, z 0"]));
    let (text, svg) = (seen["text"].as_str().unwrap(), folder.read("p.svg"));
    assert!(text.contains("Height with the deck: 4.5") && !text.contains("door"), "{text}");
    assert!(svg.contains("<title>deck") && !svg.contains("door"));
}
