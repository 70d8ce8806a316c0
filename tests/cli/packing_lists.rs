//! Packing lists as people type them. Each test is a kind of table, and all hold the same twelve boxes.

use serde_json::Value;

use crate::support::{Folder, QUICK, Run};
use crate::tables::{reads_as, solve};

const HEADER: &str = "Item;Length (cm);Width (cm);Height (cm);Qty;Weight (kg)";
const ROW: &str = "{name};{l};{w};{h};{count};{kg}";
const BOXES: [(&str, [u32; 3], u32, f64); 3] =
    [("lamp", [60, 40, 30], 4, 12.5), ("desk", [120, 80, 50], 2, 85.0), ("mug", [35, 25, 20], 6, 4.25)];
const JSON: &str = r#"{"boxes": [{"name": "lamp", "size": [60, 40, 30], "count": 4, "weight": 12.5},
                                 {"name": "desk", "size": [120, 80, 50], "count": 2, "weight": 85},
                                 {"name": "mug", "size": [35, 25, 20], "count": 6, "weight": 4.25}]}"#;

/// The header, and `row` filled in for each box.
fn table(header: &str, row: &str) -> String {
    let rows = BOXES.map(|(name, [l, w, h], count, kg)| {
        let whole = [("{l}", l), ("{w}", w), ("{h}", h), ("{count}", count), ("{pieces}", 10 * count)];
        let weights = [("{kg}", kg), ("{net}", kg - 1.0), ("{total}", kg * f64::from(count))];
        let numbers = whole.map(|(key, value)| (key, f64::from(value))).into_iter().chain(weights);
        numbers.fold(row.replace("{name}", name), |row, (key, value)| row.replace(key, &value.to_string()))
    });
    format!("{header}\n{}\n", rows.join("\n"))
}

#[track_caller]
fn is_certain(table: &str, flags: &str) -> Run {
    let run = reads_as(table, flags, JSON);
    assert!(!run.stderr.contains("warning"), "{table}{}", run.stderr);
    run
}

#[track_caller]
pub fn warns(run: Run, words: &str) {
    let mut warnings = run.stderr.lines().filter(|line| line.contains("warning:"));
    assert!(warnings.any(|line| line.contains(words)), "no warning has {words:?}:\n{}", run.stderr);
    run.exits(0);
}

#[test]
fn the_reading_is_always_told() {
    let run = is_certain(&table(&format!("{HEADER};Colour;Origin"), &format!("{ROW};red;UA")), "");
    let result: Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!((&result["weight"], &result["weight_unit"]), (&245.5.into(), &"kg".into()));
    assert_eq!(run.stderr.matches("note:").count(), 1);
    run.tells("12 in 3D").tells("245.5 kg in all").tells("ignored columns 7 (\"Colour\"), 8 (\"Origin\")").tells(
        "name = \"Item\", size = \"Length (cm)\" x \"Width (cm)\" x \"Height (cm)\", count = \"Qty\", \
         weight = \"Weight (kg)\"",
    );
}

#[test]
fn headings_with_extra_words_or_in_other_languages() {
    for header in [
        "Description;Length;Breadth;Height;Q'ty;Gross Wt (Kgs)",
        "SKU;LengthCm;WidthCm;HeightCm;Copies;WeightKg",
        "Item;Carton length;Carton width;Carton height;No. of cartons;Weight per carton",
        "Item;W;D;H;Units;kg",
        "Pos;L [cm];B [cm];H [cm];Stück;Bruttogewicht [kg]",
        "Désignation;L;l;H;Nombre de colis;Poids brut",
        "Nombre;Largo;Ancho;Alto;Cantidad;Peso",
        "Назва;Д, см;Ш, см;В, см;К-сть;Вага, кг",
        "品名;长(cm);宽(cm);高(cm);箱数;毛重(kg)",
    ] {
        is_certain(&table(header, ROW), "");
    }
}

#[test]
fn sizes_in_one_cell() {
    for sizes in ["{l} x {w} x {h}", "{l}*{w}*{h} cm", "{l}cm×{w}cm×{h}cm", "H{h} x L{l} x W{w}", "{l}/{w}/{h}"] {
        is_certain(&table("Item;Dimensions;Qty;Weight", &format!("{{name}};{sizes};{{count}};{{kg}}")), "");
    }
    is_certain(&table("Item;H x L x W (cm);Qty;Weight", "{name};{h}x{l}x{w};{count};{kg}"), "");
}

#[test]
fn units_in_cells_or_in_a_column_of_their_own() {
    is_certain(&table("Item;L;W;H;Qty;Weight", "{name};{l} cm;{w} cm;{h}cm;{count} pcs;{kg} kg"), "");
    let table = "L;W;H;Unit;Weight;UoM\n1;2;3;cm;2;lb\n1;2;3;in;3;kg\n1;2;3;mm;500;g\n";
    let json = r#"{"boxes": [{"size": [10, 20, 30], "weight": 0.90718474}, {"size": [25.4, 50.8, 76.2], "weight": 3},
                             {"size": [1, 2, 3], "weight": 0.5}]}"#;
    reads_as(table, "", json).tells("are in mm").tells("are in kg");
}

#[test]
fn inch_marks_and_fractions() {
    let json = r#"{"boxes": [{"size": [12.5, 0.75, 66]}, {"size": [8.25, 24, 10]}]}"#;
    reads_as("L\tW\tH\n12 1/2\"\t3/4\"\t5' 6\"\n8¼″\t2'\t10''\n", "", json);
}

#[test]
fn headers_of_two_rows() {
    let row = "{name};{count};{l};{w};{h};{net};{kg}";
    is_certain(&table("Item;Qty;Dimensions (cm);;;Weight (kg);\n;;L;W;H;Net;Gross", row), "");
    is_certain(&table("Item;Qty;Dimensions (cm);;;Net weight;Gross weight", row), "");
}

#[test]
fn a_title_is_no_part_of_the_header() {
    for title in ["Packing list", "Packing list;;;;;;", "Dimensions (cm)", "Total weight", "Cartons"] {
        is_certain(&table(&format!("{title}\n{HEADER};Colour"), &format!("{ROW};red")), "").tells("count = \"Qty\"");
    }
}

#[test]
fn cartons_count_before_pieces() {
    let row = "{name};{l};{w};{h};{pieces};{count};{kg}";
    is_certain(&table("Item;L;W;H;Qty (pcs);Cartons;Weight", row), "");
    is_certain(&table("Item;L;W;H;Pcs/Ctn;Ctns;Weight", row), "");
    let header = "Item;Carton L;Carton W;Carton H;Qty;Pcs per carton;Carton weight";
    is_certain(&table(header, "{name};{l};{w};{h};{pieces};10;{kg}"), "");
}

#[test]
fn gross_weight_counts_before_net() {
    for weights in ["Net weight;Gross weight", "N.W. (kg);G.W. (kg)"] {
        is_certain(&table(&format!("Item;L;W;H;Qty;{weights}"), "{name};{l};{w};{h};{count};{net};{kg}"), "");
    }
}

#[test]
fn a_lines_total_weight_is_shared_among_its_boxes() {
    let row = "{name};{l};{w};{h};{count};{total}";
    is_certain(&table("Item;L;W;H;Qty;Total weight", row), "").tells("total_weight = ");
    let summed = table(HEADER, row) + "Total;;;;12;245.5\n";
    warns(solve(summed.as_bytes(), ""), "row 5 adds it up without the counts; --columns weight=6 or total_weight=6");
    is_certain(&summed, "--columns total_weight=6");
}

#[test]
fn short_rows_sections_and_footers() {
    let rows = table(&format!("{HEADER};Remark"), ROW).replace("12.5", "12.5;glass").replace("mug", "Pallet 2\nmug");
    is_certain(&format!("{rows};;;;;\nPacked by: warehouse 2;;;;;\nPage 1 of 1\n"), "").tells("\"Pallet 2\"");
}

#[test]
fn sums_under_any_label_or_none() {
    for sums in ["Sub-total;215;145;100;12;101.75", "Total shipment;215;145;100;12;101.75", ";;;;12;245.5"] {
        is_certain(&format!("{}{sums}\n", table(HEADER, ROW)), "").tells("skipped the totals in row 5");
    }
    let unknown_label = table(HEADER, ROW) + "Everything;215;145;100;12;101.75\n";
    warns(reads_as(&unknown_label, "", JSON), "--totals 5 skips it, and --totals none packs it");
    is_certain(&unknown_label, "--totals 5");
    solve(unknown_label.as_bytes(), "--totals none").exits(0).tells("24 in 3D");
}

#[test]
fn aligned_columns_may_have_spaces_in_their_names() {
    let json = r#"{"boxes": [{"name": "desk lamp", "size": [6, 4]}, {"name": "mug", "size": [3, 2]}]}"#;
    reads_as("Name       Length  Width\ndesk lamp       6      4\nmug             3      2\n", "", json);
}

#[test]
fn a_doubt_is_a_warning_that_names_its_flag() {
    for (header, words, flags) in [
        ("Item;L;W;H;Lorem;Weight", "--columns count=5", "--columns count=Lorem"),
        ("Item;L;W;H;Amount;Weight", "--columns count=5", "--columns count=5"),
        ("Item;L;W;H;Qty;Lorem", "--columns weight=6", "--columns weight=6"),
        ("Item;L;W;Lorem;Qty;Weight", "--columns height=4", "--columns height=4"),
    ] {
        warns(solve(table(header, ROW).as_bytes(), ""), words);
        is_certain(&table(header, ROW), flags);
    }
    warns(solve(b"L (mm),W (mm)\n1.200,800\n", ""), "row 2, column 1 (\"L (mm)\"): \"1.200\" stands among whole");
    reads_as("L (mm),W (mm)\n1.200,800\n", "--decimal comma", r#"{"boxes": [{"size": [1200, 800]}]}"#);
}

#[test]
fn flags_settle_a_table_without_a_header_or_units() {
    let bare = table("", ROW);
    solve(bare.as_bytes(), "").refuses("--columns");
    is_certain(&bare, "--columns name,length,width,height,count,weight --unit cm,lb").tells("245.5 lb").tells(" cm");
    solve(table(HEADER, ROW).as_bytes(), "--columns count=Cartons").refuses("there is no column \"Cartons\"");
}

#[test]
fn flags_take_amounts_as_people_type_them() {
    let folder = Folder::with("list.csv", table(HEADER, ROW));
    folder.run(&format!("solve --balance list.csv {QUICK}")).exits(0).prints("within 0 on every axis");
    let flags = "--sides 3x2x2m --gap 5mm --time-limit 1m30s --target 12m3 -o r.json";
    folder.run(&format!("solve list.csv {flags}")).exits(0).prints("300 x 200 x 200 cm").prints(" 12 m³");
    assert_eq!(folder.run("verify list.csv r.json --sides 300,200,200 --gap 0.5").exits(0).stderr.find("note"), None);
    Folder::with("list.csv", "a,b\n1,2\n").run("solve list.csv --gap 5mm").refuses("--unit mm");
}

#[test]
fn a_message_names_a_box_by_its_name_and_row() {
    solve(table(HEADER, ROW).as_bytes(), "--max-sides 100").exits(1).tells("box 4 (\"desk\", row 3)");
    solve(table(HEADER, ROW).replace("80", "8O").as_bytes(), "").refuses("box \"desk\": row 3, column 3");
}

#[test]
fn an_item_code_names_the_boxes_before_an_order_number() {
    for first in ["Order No", "Order ID", "Customer name", "Delivery number"] {
        let header = format!("{first};Item code;L;W;H;Qty;Weight");
        reads_as(table(&header, &format!("SO-17;{ROW}")), "", JSON);
    }
    solve(b"Order No,Item code,L,W\nSO-17,4711,3,2\n", "").exits(0).tells("name = \"Item code\"");
    solve(b"Order No,L,W\nSO-17,3,2\n", "").exits(0).tells("name = \"Order No\"");
}

#[test]
fn one_stated_size_brings_its_whole_set() {
    for (header, row, flags) in [
        ("length;width;height;Length (cm);Width (cm);Height (cm)", "1;2;3;{l};{w};{h}", "length=5"),
        ("Length;Width;Height;Length;Width;Height", "1;2;3;{l};{w};{h}", "height=7"),
        ("L (in);L (cm);W (in);W (cm);H (in);H (cm)", "1;{l};2;{w};3;{h}", "width=5"),
        ("Length;Box length;Width;Box width;Height;Box height", "1;{l};2;{w};3;{h}", "length=3"),
        ("length;width;height;x;y;z", "1;2;3;{l};{w};{h}", "length=x"),
    ] {
        let list = table(&format!("Item;{header};Qty;Weight"), &format!("{{name}};{row};{{count}};{{kg}}"));
        is_certain(&list, &format!("--columns {flags}"));
    }
    let mixed = "Carton L;Carton W;Item L;Item W;Item H;Cartons\n6;4;3;2;1;1\n";
    warns(solve(mixed.as_bytes(), ""), "seem to be of two sets of sizes");
}

#[test]
fn rows_without_a_size_are_named_at_once_and_one_flag_leaves_them_out() {
    let faulty = "a;ND;ND;ND;1;2\nb;0;0;0;1;2\nc;;;;1;2\nmug";
    let list = table(HEADER, ROW).replace("mug", faulty) + "d;5;#N/A;5;1;2\n";
    let run = solve(list.as_bytes(), "").refuses("row 4, column 2 (\"Length (cm)\"): \"ND\" is not a number");
    run.tells("rows 4-6, 8 lack a size, 4 in all; --skip incomplete leaves them out");
    is_certain(&list, "--skip incomplete").tells("left out the incomplete rows 4, 5, 6, 8");

    let unweighed = table(HEADER, ROW) + "a;1;2;3;1;\nb;1;2;3;1;ND\n";
    solve(unweighed.as_bytes(), "").refuses("row 5, column 6 (\"Weight (kg)\"): the weight is missing").tells("row 6");
    is_certain(&unweighed, "--skip incomplete");

    let mostly_unknown = table("Item;Box L;Box W;Box H;Qty;Weight", ROW) + &"a;1;2;ND;1;2\n".repeat(3000);
    solve(mostly_unknown.as_bytes(), "").refuses("rows 5-3004 lack a size");
    is_certain(&mostly_unknown, "--skip incomplete");
}

#[test]
fn only_what_lacks_a_size_is_skipped_as_incomplete() {
    for (row, words) in [("a;1;2;3;4;5;6", "it has 7 cells"), ("Item;L (in);W (in);H (in);Qty;Weight", "row 5")] {
        solve(format!("{}{row}\n", table(HEADER, ROW)).as_bytes(), "--skip incomplete").refuses(words);
    }
    solve(b"a;b\n1,234;5\n1;1\n", "--skip incomplete").refuses("ambiguous");
}

#[test]
fn a_row_of_units_may_have_dashes() {
    for units in [";-;-;-;-;kg", "-;cm;cm;cm;-;kg", ";[-];[-];[-];pcs;[kg]"] {
        is_certain(&table(&format!("{HEADER}\n{units}"), ROW), "");
    }
}
