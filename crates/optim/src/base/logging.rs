//! Logging to stderr, only on request.

use std::sync::Once;

const VARIABLE: &str = "BOXPACK_LOG";

/// Installs a logger if `BOXPACK_LOG` is set and the host has none.
pub fn start() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        if std::env::var_os(VARIABLE).is_some() {
            // A Rust host's own logger stays, and gets the records.
            let _ = env_logger::Builder::from_env(env_logger::Env::new().filter(VARIABLE)).try_init();
        }
    });
}
