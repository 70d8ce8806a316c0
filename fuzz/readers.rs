//! What the fuzz targets share.

pub use boxpack_files::input;
use boxpack_files::problem;
use boxpack_problem::model::{MAX_BOXES, Model};
use boxpack_problem::spec::Spec;
use input::Settings;
use input::notes::Notes;

/// Reads `bytes` as the library does. `None` if they are refused, which is a right answer to any input.
pub fn read(bytes: &[u8], settings: &Settings) -> Option<Spec> {
    let mut notes = Notes::default();
    let spec = input::parse(bytes, settings, &mut notes);
    assert!(notes.lines().iter().all(|line| !line.contains(char::is_control)), "a cell's text reached a message raw");
    let spec = spec.ok()?;
    assert!(spec.count() <= MAX_BOXES);
    // Expanding large counts again and again would leave little time for the readers.
    let model = (spec.count() <= 1000).then(|| Model::of(&spec))?.expect("the reader has checked every number");
    assert_eq!((model.count(), model.dim), (spec.boxes().count(), spec.dim()));
    let again = problem::parse(&problem::write(&spec).unwrap()).expect("what is written can be read");
    assert_eq!(problem::fingerprint(&again), problem::fingerprint(&spec));
    Some(spec)
}
