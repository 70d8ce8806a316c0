//! Basin hopping in C, and the view of every start of a multistart.

use libc::{c_int, c_void};

use super::boundary::{borrow_mut, guard};
use super::options::boxpack_options;
use super::ralg::boxpack_ralg_report;

/// Changes `x[n]`, on entry a good local minimum, into the point of a later start. `seed`, never negative, is that
/// start's own: a move that uses no other source of chance keeps the run reproducible. A non-zero return is an error
/// on all ranks.
pub type boxpack_move = Option<unsafe extern "C" fn(n: c_int, seed: i64, x: *mut f64, user: *mut c_void) -> c_int>;

/// Sees the best point `x[n]` of start number `start`, and how that start went. The pointers are valid during the call
/// only. A non-zero return ends the run, and the callback is not called again.
pub type boxpack_observer = Option<
    unsafe extern "C" fn(
        n: c_int,
        start: i64,
        x: *const f64,
        report: *const boxpack_ralg_report,
        user: *mut c_void,
    ) -> c_int,
>;

/// Turns a multistart into basin hopping, or back with NULL. The master keeps several good local minima, and most
/// starts begin at one of them as `move` has changed it. The others begin as before, and renew minima that stall.
/// `move` runs on rank 0's calling thread, so it need not be thread-safe, and should be quick beside a start.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_options_set_move(
    options: *mut boxpack_options,
    r#move: boxpack_move,
    user: *mut c_void,
) -> c_int {
    // SAFETY: the header's pointer rules.
    guard(|| unsafe { borrow_mut(options, "options") }.map(|options| options.hop = (r#move, user)))
}

/// Sets a callback that sees each start which a multistart's report counts, or none with NULL. It runs on rank 0's
/// calling thread: in the order of the starts if their number is the only limit, otherwise as they end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_options_set_observer(
    options: *mut boxpack_options,
    observer: boxpack_observer,
    user: *mut c_void,
) -> c_int {
    // SAFETY: the header's pointer rules.
    guard(|| unsafe { borrow_mut(options, "options") }.map(|options| options.observer = (observer, user)))
}
