//! The command's readers, for the fuzz targets.

#[path = "../src/bin/boxpack/input/mod.rs"]
pub mod input;

use input::spec::Spec;

/// Decodes `bytes` and reads them. `None` if they are refused, which is a right answer to any input.
pub fn read(bytes: &[u8], parse: impl Fn(&str, &mut Vec<String>) -> anyhow::Result<Spec>) -> Option<Spec> {
    let notes = &mut Vec::new();
    let spec = parse(&input::text::decode(bytes, None, notes).ok()?, notes).ok()?;
    // Expanding large counts again and again would leave little time for the readers.
    let count: usize = spec.items().iter().map(|item| item.count).sum();
    assert!(count <= boxpack::MAX_BOXES);
    (1..=1000).contains(&count).then_some(spec)
}
