//! `--history`.

use serde_json::json;

use crate::support::{Folder, QUICK};

/// The rows of `h.csv`.
fn rows(folder: &Folder) -> Vec<Vec<String>> {
    let text = folder.read("h.csv");
    assert_eq!(text.lines().next(), Some("start,strategy,score,record,seconds,duration,iterations,calls"));
    let rows: Vec<Vec<String>> = text.lines().skip(1).map(|row| row.split(',').map(Into::into).collect()).collect();
    assert!(rows.iter().all(|row| row.len() == 8), "{text}");
    rows
}

#[test]
fn every_start_of_every_objective_has_its_row_and_every_record_its_dot() {
    let folder = Folder::with_hard_problem();
    for (flags, sign) in [
        ("", 1.0),
        ("--method paper", 1.0),
        ("--container 26x26x26 --objective value --support", -1.0),
        ("--container 25x25x25,cost=1.5 --container 19x19x19,cost=0.7", 1.0),
        ("--container 50x50x50 --objective clearance", -1.0),
        ("--container 50x50x50 --link 0,1 --link 1,2 --link 2,0 --link 3,0 --link 3,1", 1.0),
    ] {
        folder
            .run(&format!("solve boxes.csv {flags} --starts 6 --threads 2 -o r.json --history h.csv --history h.svg"))
            .exits(0);
        let (rows, result) = (rows(&folder), folder.json("r.json"));
        let starts: Vec<_> = rows.iter().filter(|row| !row[0].is_empty()).collect();
        assert_eq!(result["starts"], starts.len(), "{flags}");
        for (number, row) in starts.iter().enumerate() {
            assert!(row[0] == number.to_string() && !row[1].is_empty(), "{row:?}");
            assert_eq!(row[6].parse::<u32>().is_ok(), flags.contains("paper"), "{row:?}");
            if let Ok(score) = row[2].parse::<f64>() {
                assert!(sign * (score - row[3].parse::<f64>().unwrap()) >= -1e-9 * score, "{row:?}");
            }
        }
        let mut records: Vec<f64> = rows.iter().filter_map(|row| row[3].parse().ok()).collect();
        records.dedup();
        assert!(records.is_sorted_by(|a, b| sign * a > sign * b), "{flags}: {records:?}");
        assert_eq!(records.last().copied(), result.get("score").unwrap_or(&result["volume"]).as_f64(), "{flags}");
        let plot = folder.read("h.svg");
        assert!(plot.matches("<circle").count() == records.len() && !plot.contains("NaN"), "{plot}");
    }
}

#[test]
fn a_run_without_starts_or_without_a_packing_still_has_a_history() {
    let folder = Folder::with("p.json", json!({"boxes": [[2, 3]], "unit": "cm"}).to_string());
    folder.run("solve p.json --history h.csv --history h.svg").exits(0);
    assert_eq!(rows(&folder).iter().map(|row| &row[..4]).collect::<Vec<_>>(), [["", "", "6", "6"]]);
    assert!(folder.read("h.svg").contains("Best area: 6 cm²"));
    folder.run("solve p.json --sides 1,1 --history h.csv --history h.svg").exits(1);
    assert!(rows(&folder).is_empty() && folder.read("h.svg").contains("No packing was found"));
}

#[test]
fn a_history_replaces_nothing_else_and_its_failure_is_told() {
    let folder = Folder::with_hard_problem();
    folder.run("solve boxes.csv --history boxes.csv").refuses("it is the input");
    folder.run("solve boxes.csv --history h.csv -o h.csv").refuses("another flag");
    folder.run("solve boxes.csv --history h.png").refuses(".csv or plotted as .svg");
    folder.write("h.csv", "earlier");
    folder.run("solve boxes.csv --history h.csv --method paper --support").refuses("does not take");
    assert_eq!(folder.read("h.csv"), "earlier");
    folder
        .run(&format!("solve boxes.csv {QUICK} --history /dev/full -o r.json"))
        .exits(2)
        .tells("cannot write /dev/full");
    folder.run("verify boxes.csv r.json").exits(0);
}
