//! A problem file is refused, or gives a problem. Its last line is tried as a change to that.

#![no_main]

use boxpack_fuzz::input::Settings;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (file, patch) = text.rsplit_once('\n').unwrap_or((text, "{}"));
    let Some(spec) = boxpack_fuzz::read(file.as_bytes(), &Settings::default()) else { return };
    if let Ok(changed) = boxpack_files::problem::apply(&spec, patch) {
        boxpack_problem::model::Model::of(&changed).expect("a change is checked like a file");
    }
});
