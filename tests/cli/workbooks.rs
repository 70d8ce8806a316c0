//! Workbooks. Those called `list` hold a cover, a packing list and a list of spares. Those called `markup` have a sheet
//! for each thing that a spreadsheet shows beside its values.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::packing_lists::warns;
use crate::support::{Folder, QUICK};
use crate::tables::{reads_as, solve};

const LIST: &str = r#"{"boxes": [{"name": "lamp", "size": [60, 40, 30], "count": 4, "weight": 12.5},
                                 {"name": "desk", "size": [120, 80, 50], "count": 2, "weight": 85.125},
                                 {"name": "кухоль", "size": [35, 25, 20], "count": 6, "weight": 4.2}]}"#;
const SPARES: &str = r#"{"boxes": [{"name": "fuse", "size": [30, 10, 10]}]}"#;
const WORKBOOKS: [&[u8]; 3] =
    [include_bytes!("workbooks/list.xlsx"), include_bytes!("workbooks/list.xls"), include_bytes!("workbooks/list.ods")];
const MARKED: [&[u8]; 3] = [
    include_bytes!("workbooks/markup.xlsx"),
    include_bytes!("workbooks/markup.xls"),
    include_bytes!("workbooks/markup.ods"),
];
const LAMP_AND_DESK: &str = r#"{"boxes": [{"name": "lamp", "size": [60, 40, 30], "count": 4, "weight": 12.5},
                                          {"name": "desk", "size": [120, 80, 50], "count": 2, "weight": 85}]}"#;

pub fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive.start_file(*name, SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn compound(name: &str, bytes: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream(name).unwrap().write_all(bytes).unwrap();
    file.into_inner().into_inner()
}

#[test]
fn the_first_sheet_with_boxes_is_read_and_the_others_are_named() {
    for workbook in WORKBOOKS {
        reads_as(workbook, "", LIST).tells("warning: only sheet \"Packing list\" was read, and sheet \"Spares\"");
    }
}

#[test]
fn a_sheet_is_chosen_by_name_or_number() {
    for workbook in WORKBOOKS {
        for sheet in ["spares", "3"] {
            assert!(!reads_as(workbook, &format!("--sheet {sheet}"), SPARES).stderr.contains("warning"));
        }
        solve(workbook, "--sheet Cover").refuses("sheet \"Cover\": no header names the size columns");
        solve(workbook, "--sheet 4").refuses("it has sheets \"Cover\", \"Packing list\", \"Spares\"");
    }
    solve(b"a,b\n1,2\n", "--sheet 1").refuses("--sheet is for workbooks");
}

#[test]
fn a_damaged_workbook_is_refused() {
    for workbook in WORKBOOKS {
        solve(&workbook[..workbook.len() / 2], "").refuses("save the sheet as CSV");
    }
    solve(&zipped(&[("letter.txt", "Dear all")]), "").refuses("save the sheet as CSV");
}

#[test]
fn the_limits_hold_after_unzipping() {
    let refused = |content: &str, words: &str| {
        let parts = [("mimetype", "application/vnd.oasis.opendocument.spreadsheet"), ("content.xml", content)];
        let script = format!("ulimit -v 400000; \"$0\" solve list.ods {QUICK}");
        Folder::with("list.ods", zipped(&parts)).shell(&script).refuses(words);
    };
    refused(&" ".repeat(65 << 20), "unzipped, it is larger than the limit of 64 MiB");
    let filled_down = r#"<table:table><table:table-row table:number-rows-repeated="1000000">
        <table:table-cell table:number-columns-repeated="1000" office:value="1"/></table:table-row></table:table>"#;
    refused(filled_down, "over the limit of 8000000 cells");
}

/// An `.xlsx` file with one box, whose `Qty` is the cell `count`.
fn with_count(count: &str, calculation: &str) -> Vec<u8> {
    let titles = ["L", "W", "Qty"].map(|title| format!(r#"<c t="inlineStr"><is><t>{title}</t></is></c>"#)).concat();
    let rows = format!("<row>{titles}</row><row><c><v>3</v></c><c><v>2</v></c>{count}</row>");
    let spare = "<row><c><v>1</v></c><c><v>1</v></c><c><v>1</v></c></row>";
    let relation = |kind: &str, target: &str| {
        let kind = format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!(r#"<Relationships><Relationship Id="a" Type="{kind}" Target="{target}"/></Relationships>"#)
    };
    let sheets = r#"<sheets><sheet name="List" r:id="a"/></sheets>"#;
    zipped(&[
        ("_rels/.rels", &relation("officeDocument", "xl/workbook.xml")),
        ("xl/workbook.xml", &format!("<workbook>{sheets}<calcPr {calculation}/></workbook>")),
        ("xl/_rels/workbook.xml.rels", &relation("worksheet", "worksheets/list.xml")),
        ("xl/worksheets/list.xml", &format!("<worksheet><sheetData>{rows}{spare}</sheetData></worksheet>")),
    ])
}

#[test]
fn a_formula_that_was_never_calculated_is_refused() {
    for workbook in MARKED {
        let run = solve(workbook, "--sheet Formulas");
        run.refuses("row 2, column 5 (\"Cartons\"): its formula was never calculated").tells("see also row 3");
    }
    let stale = r#"fullCalcOnLoad="1""#;
    for (count, calculation) in
        [("<c><f>1+1</f></c>", ""), ("<c><f>1+1</f><v/></c>", ""), ("<c><f>1+1</f><v>0</v></c>", stale)]
    {
        solve(&with_count(count, calculation), "").refuses("never calculated");
    }
    solve(&with_count("<c><f>1+1</f><v>2</v></c>", stale), "").exits(0).tells("3 in 2D");
    solve(&with_count("<c><f>1-1</f><v>0</v></c>", ""), "").exits(0).tells("1 in 2D");
}

#[test]
fn a_merged_cell_holds_for_each_box_but_makes_no_new_one() {
    let json = r#"{"support": 1, "boxes": [
        {"name": "lamp", "size": [60, 40, 30], "count": 4, "weight": 12.5, "max_load": 0, "stop": 1},
        {"name": "shade", "size": [60, 40, 30], "count": 3, "weight": 2, "max_load": 0, "stop": 1},
        {"name": "desk", "size": [120, 80, 50], "count": 2, "weight": 85, "stop": 2}]}"#;
    for workbook in MARKED {
        reads_as(workbook, "--sheet Merged --support 1", json).tells("no sizes in row 5 (\"drawer\")");
    }
}

#[test]
fn hidden_rows_are_packed_with_a_warning_or_skipped() {
    for workbook in MARKED {
        warns(solve(workbook, "--sheet Hidden").tells("12 in 3D"), "hidden or filtered out in row 3");
        reads_as(workbook, "--sheet Hidden --skip hidden", LAMP_AND_DESK).tells("left out the hidden row 3");
    }
}

#[test]
fn a_number_format_gives_its_unit() {
    let json = r#"{"boxes": [{"name": "lamp", "size": [600, 400, 300], "count": 4, "weight": 12.5},
                             {"name": "desk", "size": [1200, 800, 500], "count": 2, "weight": 85}]}"#;
    for workbook in MARKED {
        reads_as(workbook, "--sheet Formats", json).tells("220 kg");
    }
}

#[test]
fn a_run_of_cells_that_ends_before_it_begins_is_refused() {
    let mut workbook = WORKBOOKS[1].to_vec();
    // A record of 36 bytes with five numbers, which ends with its last column.
    let record = workbook.windows(4).position(|head| head == [0xBD, 0, 36, 0]).unwrap();
    assert_eq!(std::mem::take(&mut workbook[record + 38]), 5);
    let run = solve(&workbook, "").refuses("no .xlsx, .xls or .ods workbook that can be opened");
    assert!(!run.stderr.contains("panicked"), "{}", run.stderr);
}

#[test]
fn a_cell_in_the_far_corner_takes_no_memory() {
    for workbook in &MARKED[..2] {
        let script = format!("ulimit -v 400000; \"$0\" solve list --sheet Far {QUICK}");
        Folder::with("list", workbook).shell(&script).exits(0).prints("6 in 3D").tells("row 65536");
    }
}

#[test]
fn a_password_is_named() {
    let manifest = ("META-INF/manifest.xml", "<manifest:file-entry><manifest:encryption-data/></manifest:file-entry>");
    for workbook in [
        compound("EncryptedPackage", b"secret"),
        compound("Workbook", b"\x09\x08\x02\0\0\x06\x2f\0\x02\0\x01\0"),
        zipped(&[manifest, ("content.xml", "secret")]),
        zipped(&[manifest, ("encrypted-package", "secret")]),
    ] {
        solve(&workbook, "").refuses("the workbook has a password");
    }
}

#[test]
fn a_string_that_many_cells_share_counts_for_each() {
    let record = |kind: u16, data: &[u8]| [&kind.to_le_bytes(), &(data.len() as u16).to_le_bytes(), data].concat();
    let (start, end) = (record(0x0809, &[0, 6, 5, 0]), record(0x000A, &[]));
    // Two strings of 8,000 letters. The first goes on in a second record.
    let string = [&8000_u16.to_le_bytes()[..], &[0], &[b'a'; 8000]].concat();
    let strings = [
        record(0x00FC, &[&[0; 8], &string[..5003]].concat()),
        record(0x003C, &[&[0], &string[5003..], &string].concat()),
    ]
    .concat();
    let sheet = |at: u32| record(0x0085, &[&at.to_le_bytes()[..], b"\0\0\x01\0S"].concat());
    let globals = |at: u32| [&start[..], &sheet(at), &strings, &end].concat();
    let cells =
        (0..60_000_u16).flat_map(|row| record(0x00FD, &[&row.to_le_bytes()[..], &[0, 0, 0, 0, 1, 0, 0, 0]].concat()));
    let stream = [globals(globals(0).len() as u32), start.clone(), cells.collect(), end.clone()].concat();
    let script = format!("ulimit -v 400000; \"$0\" solve list {QUICK}");
    Folder::with("list", compound("Workbook", &stream)).shell(&script).refuses("its text is over the limit of 64 MiB");
}
