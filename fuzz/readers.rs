//! The command's readers, for the fuzz targets.

#[path = "../src/bin/boxpack/input/mod.rs"]
pub mod input;

use input::Settings;
use input::notes::Notes;
use input::spec::Spec;

/// Reads `bytes` as the command does. `None` if they are refused, which is a right answer to any input.
pub fn read(bytes: &[u8], settings: &Settings) -> Option<Spec> {
    let mut notes = Notes::default();
    let spec = input::parse(bytes, settings, &mut notes);
    assert!(notes.lines().iter().all(|line| !line.contains(char::is_control)), "a cell's text reached a message raw");
    let spec = spec.ok()?;
    // Expanding large counts again and again would leave little time for the readers.
    let count: usize = spec.items().iter().map(|item| item.count).sum();
    assert!(count <= boxpack::MAX_BOXES);
    (1..=1000).contains(&count).then_some(spec)
}
