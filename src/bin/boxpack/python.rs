//! The shared object of the Python package: the C interface, with the command's reader of problems and its writer
//! of results.

#![allow(dead_code, unused_imports, reason = "the command uses the rest of these modules")]

mod input;
mod result;
#[path = "load/review.rs"]
mod review;
mod words;

use std::ffi::{CStr, c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};

use anyhow::Result;
use boxpack::Objective;
use boxpack::handles::{problem_handle, solution_of_handle};

use input::notes::Notes;
use input::spec::Spec;
use result::{Format, Outcome};

/// The C interface's `BOXPACK_OK`, `BOXPACK_ERROR_ARGUMENT` and `BOXPACK_ERROR_INTERNAL`.
const OK: c_int = 0;
const BAD_INPUT: c_int = -1;
const PANICKED: c_int = -10;

/// Takes a function's answer, or the message of its error.
type Reply = extern "C" fn(text: *const u8, length: usize);

/// Makes a `boxpack_problem` of a problem file's text, and replies with the notes on it, one a line.
/// With `has_cost`, its objective is the caller's own cost, which no file can state.
///
/// # Safety
/// `text` is terminated, and `out` is writable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_python_read(
    text: *const c_char,
    has_cost: bool,
    out: *mut *mut c_void,
    reply: Reply,
) -> c_int {
    answer(reply, || {
        let mut notes = Notes::default();
        // SAFETY: passed on to the caller.
        let spec = unsafe { read(text, has_cost, &mut notes) }?;
        let problem = spec.problem().map_err(|error| words::named(error, &spec))?;
        // SAFETY: passed on to the caller.
        unsafe { *out = problem_handle(problem) };
        Ok([notes.notes, notes.warnings].concat().join("\n").into_bytes())
    })
}

/// Replies with the result file of a `boxpack_result` of the problem that `text` states.
///
/// # Safety
/// `text` is terminated, and `result` is live.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_python_write(
    text: *const c_char,
    has_cost: bool,
    result: *const c_void,
    reply: Reply,
) -> c_int {
    answer(reply, || {
        // SAFETY: passed on to the caller.
        let (spec, solution) = unsafe { (read(text, has_cost, &mut Notes::default())?, solution_of_handle(result)) };
        Outcome::new(solution, &spec.fingerprint(), None).to_bytes(Format::Json, &spec)
    })
}

/// # Safety
/// `text` is terminated.
unsafe fn read(text: *const c_char, has_cost: bool, notes: &mut Notes) -> Result<Spec> {
    // SAFETY: passed on to the caller.
    let mut spec = input::json::parse(unsafe { CStr::from_ptr(text) }.to_str()?, &mut notes.notes)?;
    if has_cost {
        spec.objective = Objective::Cost;
    }
    review::review(&mut spec, notes);
    Ok(spec)
}

fn answer(reply: Reply, body: impl FnOnce() -> Result<Vec<u8>>) -> c_int {
    let (code, text) = match catch_unwind(AssertUnwindSafe(body)) {
        Ok(Ok(text)) => (OK, text),
        Ok(Err(error)) => (BAD_INPUT, format!("{error:#}").into_bytes()),
        Err(_) => (PANICKED, b"a bug in boxpack; its message is on standard error".to_vec()),
    };
    reply(text.as_ptr(), text.len());
    code
}
