//! A run that is stopped leaves its best packing.

use crate::support::{Folder, wait_until};

const ENDLESS: &str = "solve boxes.csv --time-limit inf --threads 1 --output best.json";

#[test]
fn ctrl_c_and_sigterm_end_with_the_packing_saved_and_drawn() {
    for signal in ["INT", "TERM"] {
        let folder = Folder::with_hard_problem();
        let running = folder.start_and_await_save(folder.command(&format!("{ENDLESS} --picture best.svg")));
        running.signal(signal);
        let run = running.finish().exits(0).prints("interrupted");
        assert_eq!(run.stderr, "", "a pipe gets no progress bar");
        let verified = folder.run("verify boxes.csv best.json").exits(0).stdout;
        run.prints(verified.trim_end().rsplit(' ').next().unwrap());
        assert_eq!(folder.files(), ["best.json", "best.svg", "boxes.csv"]);
    }
}

#[test]
fn a_killed_run_has_saved_its_improvements_and_resumes() {
    let folder = Folder::with_hard_problem();
    // Starting from a roomy container makes an improvement certain.
    folder.run("solve boxes.csv --target inf --min-sides 500 -o roomy.json").exits(0);
    let mut roomy = folder.json("roomy.json");
    roomy.as_object_mut().unwrap().retain(|key, _| key == "sides" || key == "boxes");
    folder.write("roomy.json", roomy.to_string());
    let running = folder.start_and_await_save(folder.command(&format!("{ENDLESS} --resume roomy.json")));
    wait_until(|| folder.volume("best.json") < 1e6);
    running.signal("KILL");
    assert_eq!(running.finish().status, None);

    folder.run("verify boxes.csv best.json").exits(0);
    let saved = folder.json("best.json");
    folder.run("solve boxes.csv --starts 1 --resume best.json --output best.json").exits(0);
    assert!(folder.volume("best.json") <= saved["volume"].as_f64().unwrap());
    assert_eq!(folder.json("best.json")["starts"], saved["starts"].as_u64().unwrap() + 1);
}
