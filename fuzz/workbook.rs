//! A workbook is refused, or is a problem that the library takes.

#![no_main]

use std::io::{Cursor, Read, Write};

use boxpack_fuzz::input::Settings;
use libfuzzer_sys::{Corpus, fuzz_mutator, fuzz_target, fuzzer_mutate};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

fuzz_target!(|bytes: &[u8]| -> Corpus {
    if !bytes.starts_with(b"PK") && !bytes.starts_with(b"\xD0\xCF") {
        return Corpus::Reject;
    }
    // The length picks the flags, so that each input is read once.
    let sheet = Some(bytes.len() % 6).filter(|&number| number > 0).map(|number| number.to_string());
    let skips = bytes.len().is_multiple_of(7);
    let settings = Settings { sheet, skip_hidden: skips, skip_incomplete: skips, ..Settings::default() };
    boxpack_fuzz::read(bytes, &settings);
    Corpus::Keep
});

// A changed byte of an archive merely fails its checksum, so most changes are made inside a part.
fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    match with_changed_part(&data[..size], seed).filter(|archive| archive.len() <= max_size) {
        Some(archive) => {
            data[..archive.len()].copy_from_slice(&archive);
            archive.len()
        }
        None => fuzzer_mutate(data, size, max_size),
    }
});

fn with_changed_part(bytes: &[u8], seed: u32) -> Option<Vec<u8>> {
    const MOST_BYTES: u64 = 1 << 16;
    let mut archive = ZipArchive::new(Cursor::new(bytes)).ok().filter(|_| !seed.is_multiple_of(32))?;
    let mut parts = Vec::new();
    for at in 0..archive.len() {
        let (part, mut content) = (archive.by_index(at).ok()?, Vec::new());
        let name = String::from_utf8_lossy(part.name_raw()).into_owned();
        if !name.contains("theme") && !name.starts_with("docProps") && !name.starts_with('[') {
            part.take(MOST_BYTES).read_to_end(&mut content).ok()?;
            parts.push((name, content));
        }
    }
    let chosen = (seed as usize / 32).checked_rem(parts.len())?;
    let content = &mut parts[chosen].1;
    let size = content.len();
    content.resize(size + 256, 0);
    let changed = fuzzer_mutate(content, size, size + 256);
    content.truncate(changed);

    let mut zipped = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        zipped.start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored)).ok()?;
        zipped.write_all(&content).ok()?;
    }
    Some(zipped.finish().ok()?.into_inner())
}
