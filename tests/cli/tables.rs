//! Each form of table is the same problem as its plain statement in JSON, or is refused with the cause.

use encoding_rs::{WINDOWS_1251, WINDOWS_1252};
use serde_json::Value;

use crate::support::{Folder, QUICK, Run};

const CLEAN: &str = "name,a,b,h,count,weight\npump,8.5,25,6,2,1.5\nvalve,1200,10,5,1,3\n";
const PLAIN: &str = r#"{"boxes": [{"name": "pump", "size": [8.5, 25, 6], "count": 2, "weight": 1.5},
                                  {"name": "valve", "size": [1200, 10, 5], "weight": 3}]}"#;

pub fn solve(content: &[u8], flags: &str) -> Run {
    Folder::with("boxes", content).run(&format!("solve boxes {QUICK} --output - {flags}"))
}

/// The fingerprint, which covers every number of the problem, and the names.
#[track_caller]
fn as_read(run: &Run) -> (Value, Vec<Value>) {
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    let result: Value = serde_json::from_str(&run.stdout).unwrap();
    (result["problem"].clone(), result["boxes"].as_array().unwrap().iter().map(|b| b["name"].clone()).collect())
}

#[track_caller]
pub fn reads_as(table: impl AsRef<[u8]>, flags: &str, json: &str) -> Run {
    let run = solve(table.as_ref(), flags);
    assert_eq!(as_read(&run), as_read(&solve(json.as_bytes(), "")), "{}", String::from_utf8_lossy(table.as_ref()));
    run
}

#[track_caller]
fn refused(table: &str, words: &str) {
    solve(table.as_bytes(), "").refuses(words);
}

#[test]
fn separators_and_line_ends() {
    for separator in [",", ";", "\t", "|", " ", "   ", " , "] {
        reads_as(CLEAN.replace(',', separator), "", PLAIN);
    }
    for end in ["\r\n", "\r", "\r\r\n", "\n\n", "\n,,,,,\n", ",\n", " \n"] {
        reads_as(CLEAN.replace('\n', end), "", PLAIN);
    }
    reads_as(CLEAN.trim_end(), "", PLAIN);
    reads_as(CLEAN.replace("pump", "\"pump\"").replace(",25,", ", \"25\","), "", PLAIN);
}

#[test]
fn unicode_with_and_without_byte_order_marks() {
    for mark in ["\u{feff}", ""] {
        let (text, json) = (format!("{mark}{}", CLEAN.replace("pump", "насос")), PLAIN.replace("pump", "насос"));
        reads_as(&text, "", &json);
        reads_as(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), "", &json);
        reads_as(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>(), "", &json);
    }
}

#[test]
fn code_pages_are_detected_or_named() {
    for (encoding, name) in [(WINDOWS_1251, "насос відцентровий"), (WINDOWS_1251, "насос"), (WINDOWS_1252, "Kühlgerät")]
    {
        let (table, json) = (CLEAN.replace("pump", name), PLAIN.replace("pump", name));
        reads_as(encoding.encode(&table).0, "", &json).tells(encoding.name());
    }
    let (table, json) = (CLEAN.replace("pump", "Я"), PLAIN.replace("pump", "Я"));
    reads_as(WINDOWS_1251.encode(&table).0, "--encoding cp1251", &json);
    solve(&WINDOWS_1251.encode(&table).0, "--encoding utf-8").refuses("line 2 is not valid UTF-8");
    solve(&["a,b,name\n1,2,насос\n3,4,".as_bytes(), b"\xff"].concat(), "").refuses("line 3 is not valid UTF-8");
}

#[test]
fn headings_in_any_case_order_and_language_with_units() {
    for header in [
        "NAME;Length (mm);Width [mm];HEIGHT, mm;Qty;Weight (kg)",
        "Item;x_mm;y/mm;z in mm;Quantity (pcs);Mass",
        "Назва;Довжина, мм;Ширина, мм;Висота, мм;Кількість;Вага, кг",
        "name;width;depth;height;count;weight",
        "name;a;b;h;count;weight\n;mm;mm;mm;;kg",
        "name;a (mm);b (mm);h (mm);count;weight\n;mm;mm;mm;;kg",
    ] {
        reads_as(format!("{header}\npump;8,5;25;6;2;1,5\nvalve;1200;10;5;1;3\n"), "", PLAIN);
    }
    reads_as("weight,h,qty,a,name,b\n1.5,6,2,8.5,pump,25\n3,5,1,1200,valve,10\n", "", PLAIN);
    reads_as("name a (mm) b (mm) h (mm) qty weight\npump 8.5 25 6 2 1.5\nvalve 1200 10 5 1 3\n", "", PLAIN);
}

#[test]
fn the_papers_table_with_numbers_or_as_a_comment() {
    let json = r#"{"boxes": [{"name": "1", "size": [8, 25, 6]}, {"name": "2", "size": [20, 10, 5]}]}"#;
    reads_as("# a b h\n1 8 25 6\n2 20 10 5\n", "", json);
    reads_as("# a b h\n8 25 6\n# spare\n20 10 5\n", "", r#"{"boxes": [{"size": [8, 25, 6]}, {"size": [20, 10, 5]}]}"#);
    refused("# a b h\n1 8 25 6\n2 20 10\n", "row 3: it has 3 cell(s), but the header has 4");
    refused("# a b h\n1 8 25\n2 20 10 5\n", "row 3: it has 4 cells");
}

#[test]
fn two_size_columns_make_a_flat_problem() {
    for header in ["a,b", "length,width", "width,height", "x,y"] {
        reads_as(format!("{header}\n3,1\n"), "", r#"{"boxes": [{"size": [3, 1]}]}"#);
    }
}

#[test]
fn a_third_size_is_never_dropped() {
    for third in ["height (outer)", "box height", "h"] {
        reads_as(format!("length,width,{third}\n3,1,2\n"), "", r#"{"boxes": [{"size": [3, 1, 2]}]}"#);
    }
    refused("length,width,hieght\n3,1,2\n", "row 1, column 3");
    refused("a,b,h,x,y,z\n1,2,3,4,5,6\n", "could be the sizes");
    refused("a,b,h,A\n1,2,3,4\n", "row 1, column 4 (\"A\"): column 1 gives the length too");
    refused("a,b,wieght\n1,2,3\n", "column 3 (\"wieght\"): this may be the weight");
}

#[test]
fn titles_totals_and_other_columns_are_skipped_and_named() {
    reads_as(format!("Shipment 7: length, width and height\n\n{CLEAN}"), "", PLAIN).tells("above the header in row 3");
    reads_as(format!("```csv\n{CLEAN}-----\n```\n"), "", PLAIN);
    reads_as(format!("sep=,\n{CLEAN}Total,,,,3,6\n"), "", PLAIN).tells("skipped the totals in row 5");
    reads_as(format!("{CLEAN}TOTAL:,1208.5,35,11,3,4.5\n"), "", PLAIN).tells("skipped the totals in row 4");
    reads_as(format!("{CLEAN},1208.5,35,11,3,4.5\n"), "", PLAIN).tells("skipped the totals in row 4");
    refused(&format!("{CLEAN}Total,1,2,3,1,1\n"), "row 4: it is labelled as a total");
    let table = ",name,a,b,h,count,weight,Price\n0,pump,8.5,25,6,2,1.5,9\n1,valve,1200,10,5,1,3,n/a\n";
    reads_as(table, "", PLAIN).tells("value = \"Price\"").tells("ignored column 1 (no heading)");
}

#[test]
fn mixed_units_are_converted_or_refused() {
    let json = r#"{"boxes": [{"size": [1100, 50.8, 30], "wall_gap": 5}]}"#;
    reads_as("a (m),b (in),h (mm),wall gap (cm)\n1.1,2,30 mm,0.5\n", "", json).tells("are in mm");
    refused("a (m),b (mm),h\n1,2,3\n", "row 2, column 3 (\"h\"): it has no unit");
    reads_as("a (mm),b (mm)\n1,2 cm\n", "", r#"{"boxes": [{"size": [1, 20]}]}"#);
}

#[test]
fn a_mark_before_three_digits_needs_evidence_or_a_flag() {
    let sized = |size: &str| format!(r#"{{"boxes": [{{"size": [{size}]}}]}}"#);
    for table in ["a;b\n1,234;5\n", "a;b\n1.234;5\n", "a,b\n\"1,234\",5\n", "a\tb\n1.234\t5\n"] {
        refused(table, "row 2, column 1 (\"a\")");
        refused(table, "--decimal");
    }
    refused("a;b;h\n1,234;5.5;6,5\n", "ambiguous");
    reads_as("a;b\n1,234;5\n", "--decimal comma", &sized("1.234, 5"));
    reads_as("a;b\n1,234;5\n", "--decimal point", &sized("1234, 5"));
    reads_as("a;b\n1,234;5,5\n", "", &sized("1.234, 5.5"));
    reads_as("a;b\n1.234;5,5\n", "", &sized("1234, 5.5")).tells("read \"1.234\" as 1234");
    reads_as("a;b\n1 234,5;5\n", "", &sized("1234.5, 5"));
    reads_as("a,b\n1.234,5\n", "", &sized("1.234, 5"));
    solve(b"a;b\n1,5;5\n", "--decimal point").refuses("another decimal mark");
}

#[test]
fn flags_and_optional_columns_state_what_json_does() {
    let json = r#"{"boxes": [{"size": [1, 2, 3], "wall_gap": 2, "rotate": "none"}, {"size": [4, 5, 6], "count": 2}],
        "gap": 0.5, "wall_gap": 1, "pair_gaps": [[0, 2, 3]], "rotate": "upright", "balance": {"tolerance": [1, 1, null]},
        "container": {"min": [9, 9, 9], "max": [null, 900, null]}}"#;
    let flags = "--gap 0.5 --wall-gap 1 --pair-gap 2,0,3 --rotate upright --balance 1,1,free \
                 --min-sides 9 --max-sides free,900,free";
    reads_as("x,y,z,wall_gap,rotate,qty\n1,2,3,2,No,1\n7,7,7,,,0\n4,5,6,,,2\n", flags, json);
    solve(CLEAN.as_bytes(), "--sides 1200,800").refuses("--sides has 2 entries");
}

#[test]
fn a_wrong_cell_is_named_by_row_column_and_cause() {
    for (row, words) in [
        ("x,1,,3,1,1", "row 5, column 3 (\"b\"): the size is missing"),
        ("x,1,two,3,1,1", "row 5, column 3 (\"b\"): \"two\" is not a number"),
        ("x,1,NaN,3,1,1", "\"NaN\" is not a number"),
        ("x,1,2,-3,1,1", "row 5, column 4 (\"h\"): a size must be positive"),
        ("x,1,2,1e999,1,1", "but this is inf"),
        ("x,1,2,3,1.5,1", "row 5, column 5 (\"count\"): a count must be a whole number"),
        ("x,1,2,3,1,", "row 5, column 6 (\"weight\"): the weight is missing"),
        ("x,1,5,2,3,1,1", "row 5: it has 7 cells, but the header has 6"),
        ("x,1,5,2,3,1,", "row 5: it has 7 cells"),
        ("x,1,2,3,1", "row 5: it has 5 cell(s), but the header has 6, so column 6 (\"weight\") has none"),
    ] {
        refused(&format!("{CLEAN}\n{row}\n").replace('\n', "\r\n"), words);
    }
    refused("a,b,rotate\n1,2,maybe\n", "row 2, column 3 (\"rotate\"): \"maybe\" is not one of");
    refused("a,b,name\n1,2,\"pipe\n3,4,pump\n", "row 2: the quote that opens column 3 is not closed");
}

#[test]
fn what_is_no_table_is_refused() {
    refused("", "it is empty");
    refused("a,b,h\n", "no boxes under the header");
    refused("8,25,6\n20,10,5\n", "no header names the size columns");
    refused("PK\x03\x04", "save the sheet as CSV");
    Folder::new().run("solve missing.csv").refuses("missing.csv: No such file");
}

#[test]
fn standard_input_is_read_like_a_file() {
    let run = Folder::with("boxes", CLEAN).shell(&format!("cat boxes | \"$0\" solve - {QUICK} --output -"));
    assert_eq!(as_read(&run), as_read(&solve(PLAIN.as_bytes(), "")));
}

#[test]
fn full_width_signs_are_read_like_the_usual_ones() {
    let json = r#"{"boxes": [{"size": [700, 4.5], "rotate": "any"}]}"#;
    reads_as("Ｌ（ｍｍ）,Ｗ（ｍｍ）,rotate\n７００,４．５,ａｎｙ\n", "", json);
    reads_as("Size,rotate\n７００ｘ４．５ｍｍ,Any.\n", "", json);
}
