//! Turns on the search's checks of its own sums, in every build but a release.
//!
//! `debug_assert!` would also bring the standard library's checks of pointers, which make SIMD masks many times slower.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(self_checks)");
    if std::env::var("PROFILE").is_ok_and(|profile| profile == "debug") {
        println!("cargo::rustc-cfg=self_checks");
    }
}
