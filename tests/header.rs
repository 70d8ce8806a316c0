//! The committed header is the one that the build generates.

const GENERATED: &str = include_str!(concat!(env!("OUT_DIR"), "/boxpack.h"));
const COMMITTED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/include/boxpack.h");

#[test]
fn committed_header_is_current() {
    if std::env::var_os("BOXPACK_UPDATE_HEADER").is_some() {
        std::fs::write(COMMITTED, GENERATED).unwrap();
    }
    let committed = std::fs::read_to_string(COMMITTED).unwrap();
    assert!(committed == GENERATED, "include/boxpack.h is stale; run scripts/update-header.sh");
}
