//! A table is refused, or is a problem that the library takes, whatever its line ends.

#![no_main]

use boxpack_fuzz::input::table;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let read = |bytes: &[u8]| boxpack_fuzz::read(bytes, |text, notes| table::parse(text, None, notes));
    let Some(spec) = read(bytes) else { return };
    spec.problem().expect("the reader has checked every number");
    if let Some(text) = str::from_utf8(bytes).ok().filter(|text| !text.contains(['\r', '\0'])) {
        let from_windows = read(format!("\u{feff}{}", text.replace('\n', "\r\n")).as_bytes());
        assert_eq!(from_windows.map(|spec| spec.fingerprint()), Some(spec.fingerprint()));
    }
});
