//! Workbooks. Those in `workbooks/` hold the same three sheets: a cover, a packing list and a list of spares.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::support::{Folder, QUICK};
use crate::tables::{reads_as, solve};

const LIST: &str = r#"{"boxes": [{"name": "lamp", "size": [60, 40, 30], "count": 4, "weight": 12.5},
                                 {"name": "desk", "size": [120, 80, 50], "count": 2, "weight": 85.125},
                                 {"name": "кухоль", "size": [35, 25, 20], "count": 6, "weight": 4.2}]}"#;
const SPARES: &str = r#"{"boxes": [{"name": "fuse", "size": [30, 10, 10]}]}"#;
const WORKBOOKS: [&[u8]; 3] =
    [include_bytes!("workbooks/list.xlsx"), include_bytes!("workbooks/list.xls"), include_bytes!("workbooks/list.ods")];

fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive.start_file(*name, SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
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
