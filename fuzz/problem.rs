//! A problem file is refused, or gives a problem with the boxes that it lists.

#![no_main]

use boxpack_fuzz::input::Settings;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(spec) = boxpack_fuzz::read(bytes, &Settings::default()) else { return };
    if let Ok(problem) = spec.problem() {
        assert_eq!((problem.count(), problem.dim()), (spec.boxes().count(), spec.dim()));
        assert!(spec.content().is_finite() && spec.content() > 0.0);
    }
});
