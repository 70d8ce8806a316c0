//! Cylinders in packing lists.

use boxpack::files::{notes, parse_problem};
use boxpack_files::problem::fingerprint;
use serde_json::{Value, json};

/// The boxes as in `2 of Ø5x8; 6x4x3`, and the warnings.
fn read(table: &str, reading: &Value) -> Result<(String, String), String> {
    let problem = parse_problem(table, Some(&reading.to_string())).map_err(|error| error.to_string())?;
    let boxes = problem.0.items.iter().map(|item| {
        let edges = Vec::from_iter(item.size.iter().skip(item.shape.is_round().into()).map(f64::to_string)).join("x");
        let count = if item.count > 1 { format!("{} of ", item.count) } else { String::new() };
        format!("{count}{}{edges}", if item.shape.is_round() { "Ø" } else { "" })
    });
    let warnings = notes(&problem).into_iter().filter(|line| line.starts_with("warning"));
    Ok((Vec::from_iter(boxes).join("; "), warnings.collect()))
}

fn columns(roles: &str) -> Value {
    if roles.is_empty() { json!({}) } else { json!({"columns": roles}) }
}

#[track_caller]
fn gives(table: &str, roles: &str, boxes: &str) {
    assert_eq!(read(table, &columns(roles)), Ok((boxes.into(), String::new())), "{table}");
}

#[track_caller]
fn warns(table: &str, roles: &str, boxes: &str, words: &str) {
    let (found, warnings) = read(table, &columns(roles)).unwrap();
    assert!(found == boxes && warnings.contains(words), "{table}{found}\n{warnings}");
}

#[track_caller]
fn refuses(table: &str, roles: &str, words: &str) {
    let error = read(table, &columns(roles)).unwrap_err();
    assert!(error.contains(words), "{table}{error}");
}

#[test]
fn a_diameter_is_known_by_many_headings() {
    let headings = "Diameter|Dia|Dia.|Ø|ø mm|⌀|⌀ (mm)|OD|O.D. [mm]|Outer diameter|Drum diameter (mm)|Diameter (D)|Durchmesser|\
        Außendurchmesser|Diamètre|Diámetro|Średnica|Průměr|Átmérő|Çap|Діаметр, мм|Диаметр|直径|外径(mm)|지름";
    for heading in headings.split('|') {
        gives(
            &format!("Name;{heading};Height (mm);Qty\ndrum;595;880;4\nkeg;380;620;1\n"),
            "",
            "4 of Ø595x880; Ø380x620",
        );
        let mixed = format!("Name;L;W;H (mm);{heading};Qty\ndrum;;;880;595;4\nkit;600;400;440;;2\n");
        gives(&mixed, "", "4 of Ø595x880; 2 of 600x400x440");
    }
    for heading in ["Inner diameter", "Core Ø", "Ø Preis", "Día"] {
        refuses(&format!("Name;L;W;H;{heading}\ndrum;;;880;595\nkit;600;400;440;\n"), "", "row 2");
    }
    gives("Inner diameter,Outer diameter,Height\n76,1250,2000\n", "", "Ø1250x2000");
    warns("Top diameter,Base diameter,Height\n30,25,40\n", "", "Ø30x40", "--columns diameter=2 changes that");
}

#[test]
fn cylinders_are_read_in_any_layout() {
    gives("diameter\n4\n6\n", "", "Ø4; Ø6");
    gives("Diameter, mm\n4,5\n", "", "Ø4.5");
    gives("dia h\n595 880\n", "", "Ø595x880");
    gives("Diameter,Lorem\n12,20\n", "ignore=2", "Ø12");
    gives("Packing list\n\nname dia h\ndrum 595 880\n", "", "Ø595x880");
    gives("Item;Dimensions (cm);\n;Diameter;Height\ndrum;59,5;88\n", "", "Ø59.5x88");
    gives("Item;Ø;H;Qty\n;cm;mm;pcs\ndrum;59,5;880;2\nkeg;38;620;3\nTotal;;;5\n", "", "2 of Ø595x880; 3 of Ø380x620");
    gives("Name,L,W,H,Dia\nkit,6,4,3,\ndrum,,,8,5\nTotal,6,4,11,5\n", "", "6x4x3; Ø5x8");
    gives("Name,L,W,H,Dia\nkit,6,4,3,\nTotal,,,3,5\n", "", "6x4x3");
    gives("L,W,Diameter\n6,4,\n,,5\n", "", "6x4; Ø5");
    gives("L,W,H,Dia\n6,4,3,0\n0,0,8,5\n-,n/a,9,5\n5,,7,5\n", "", "6x4x3; Ø5x8; Ø5x9; Ø5x7");
    gives("Length / Ø,Width,Height\n6,4,3\n5,,8\n", "length=1", "6x4x3; Ø5x8");
    gives("L,W,H\n6,4,3\nØ5,,8\n", "", "6x4x3; Ø5x8");
    gives("Name,Dimensions,Diameter,Height\nkit,6x4x3,,\ndrum,,5,8\n", "", "6x4x3; Ø5x8");
    gives("drum,5,8,2\nkeg,3,6,1\n", "name,diameter,height,count", "2 of Ø5x8; Ø3x6");
    gives("Lorem,Ipsum\n5,8\n", "diameter=Lorem,height=Ipsum", "Ø5x8");
    gives("Name,D,H\ndrum,5,8\n", "diameter=D", "Ø5x8");
    gives("Diameter,Height\n5,8\n", "height=none", "Ø5");
}

#[test]
fn a_size_cell_may_have_a_diameter() {
    for cell in
        ["Ø595 x 880", "⌀ 595×880 mm", "ø595*H880", "880 x Ø595", "595 dia x 880", "Dia. 59.5 x 88 cm", "OD595x880"]
    {
        gives(&format!("Name,Size (mm)\ndrum,{cell}\n"), "", "Ø595x880");
        gives(&format!("Name,Size (mm),Qty\nkit,600x400x440,1\ndrum,{cell},2\n"), "", "600x400x440; 2 of Ø595x880");
    }
    gives("Name,Size\nplate,Ø5\nsheet,6x4\n", "", "Ø5; 6x4");
    gives("Name,Footprint,Height\ndrum,Ø5,8\n", "", "Ø5x8");
    gives("Name,Lorem\ndrum,Ø5x8\n", "size=2", "Ø5x8");
}

#[test]
fn a_column_may_name_the_shape() {
    let rows = "6,4,3,box\n5,,8,Drum\n,5,9,round\n5,,7,Zylinder\n6,4,2,\n";
    gives(&format!("L,W,H,Shape\n{rows}"), "", "6x4x3; Ø5x8; Ø5x9; Ø5x7; 6x4x2");
    gives("Size,Shape\n6x4x3,carton\n5x8,roll\n", "", "6x4x3; Ø5x8");
    gives("Size,Shape\n5x8,roll\n", "shape=2", "Ø5x8");
    gives("L,W,H,Packaging\n5,5,8,steel drum\n6,6,9,drums on pallet\n", "shape=4", "Ø5x8; 6x6x9");
}

#[test]
fn a_row_with_a_length_and_a_width_stays_a_box_until_the_column_is_named() {
    let plain = parse_problem("L,W,H\n5,5,8\n6,4,3\n", None).unwrap();
    for (heading, key, cells) in [("Diameter", "diameter", ["5", ""]), ("Shape", "shape", ["drum", "box"])] {
        let table = format!("L,W,H,{heading}\n5,5,8,{}\n6,4,3,{}\n", cells[0], cells[1]);
        let problem = parse_problem(&table, None).unwrap();
        assert_eq!(fingerprint(&problem.0), fingerprint(&plain.0));
        assert_eq!(problem.0.items[0].notes[heading], cells[0]);
        warns(&table, "", "5x5x8; 6x4x3", &format!("as in row 2; --columns {key}=4 makes cylinders"));
        gives(&table, &format!("{key}=none"), "5x5x8; 6x4x3");
        gives(&table, &format!("{key}=4"), "Ø5x8; 6x4x3");
    }
    warns("L,W,H,Dia\n5,5,8,5\n,,9,4\n", "", "5x5x8; Ø4x9", "as in row 2;");
    gives("L,W,Size\n6,4,Ø5 x 8\n", "", "6x4");
    gives("L,W,H\nØ 200,,\n6,4,3\n", "", "6x4x3");
    gives("Drums\nDiameter,Height,Qty,Weight\n5,8,1,2\n\nL,W,H\n6,4,3\n", "", "6x4x3");
}

#[test]
fn a_roll_is_stood_on_its_end_with_a_warning() {
    warns("Diameter,Width\n12,20\n", "", "Ø12x20", "since cylinders stand upright; --columns height=2 confirms it");
    gives("Diameter,Width\n12,20\n", "height=2", "Ø12x20");
    warns("L,W,H,Dia\n6,4,3,\n20,,,12\n", "", "6x4x3; Ø12x20", "in row 3 was read as the height");
    warns("L,W,H,Shape\n20,12,12,roll\n", "shape=4", "Ø12x20", "in row 2 was read as the height");
}

#[test]
fn a_faulty_cylinder_is_refused_by_its_row() {
    let table = |row: &str| format!("Name,L,W,H,Dia,Shape,Qty\nkit,6,4,3,,,1\n{row},2\n");
    for (row, roles, words) in [
        ("drum,,,,5,", "", "row 3, column 4 (\"H\"): the height is missing"),
        ("drum,,,8,,drum", "", "row 3, column 5 (\"Dia\"): the diameter is missing"),
        ("drum,,,8,wide,", "", "row 3, column 5 (\"Dia\"): \"wide\" is not a number"),
        ("drum,,,8,-5,", "", "row 3, column 5"),
        ("drum,6,,8,5,", "", "row 3: a cylinder is as long and as wide as its diameter, 5, but the row has 6"),
        ("drum,6,4,8,,drum", "shape=6", "row 3: a cylinder is as long and as wide"),
        ("drum,,,8,5,box", "", "row 3, column 6 (\"Shape\"): it says \"box\", but the row has a diameter"),
        ("drum,5,5,8,,cone", "shape=6", "row 3, column 6 (\"Shape\"): \"cone\" is neither box nor cylinder"),
        ("drum,Ø6,,8,5,", "", "row 3, column 2 (\"L\"): the row has two diameters, 5 and 6"),
    ] {
        refuses(&table(row), roles, words);
    }
    refuses("L,W,Dia\n6,4,\n,,wide\n,,-5\n", "", "row 4");
    refuses("Size\n6x4\n5x3\nØ5x8\n", "", "row 4: the cylinder has a height");
    let skipped = read("Dia,H,Weight\n5,8,1\n5,,1\n4,7,\n", &json!({"skip": "incomplete"}));
    assert_eq!(skipped.unwrap().0, "Ø5x8");
}
