//! A table is refused, or is a problem that the library takes, whatever its line ends.

#![no_main]

use boxpack_files::problem::fingerprint;
use boxpack_fuzz::input::Settings;
use boxpack_fuzz::input::table::DecimalMark;
use boxpack_fuzz::input::table::units::Unit;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check(bytes, &Settings::default());
    // The last line serves as the value of `--columns`.
    let last_line = bytes.rsplit(|&byte| byte == b'\n').next().and_then(|line| str::from_utf8(line).ok());
    if let Some(columns) = last_line.and_then(|line| line.parse().ok()) {
        let (length_unit, weight_unit) = (Unit::named("cm"), Unit::named("lb"));
        let (decimal, totals) = (Some(DecimalMark::Point), Some(vec![4]));
        let skip_incomplete = true;
        check(
            bytes,
            &Settings { columns, length_unit, weight_unit, decimal, totals, skip_incomplete, ..Settings::default() },
        );
    }
});

fn check(bytes: &[u8], settings: &Settings) {
    let Some(spec) = boxpack_fuzz::read(bytes, settings).filter(|spec| spec.origin.columns.is_some()) else { return };
    if let Some(text) = str::from_utf8(bytes).ok().filter(|text| !text.contains(['\r', '\0'])) {
        let from_windows = boxpack_fuzz::read(format!("\u{feff}{}", text.replace('\n', "\r\n")).as_bytes(), settings);
        assert_eq!(from_windows.as_ref().map(fingerprint), Some(fingerprint(&spec)));
    }
}
