//! Problem files, tables, results and pictures from C.

use std::ffi::{CStr, CString, OsStr};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use libc::{c_char, c_int};

use super::boundary::{array, borrow, borrow_mut, create, guard, null_argument};
use super::options::boxpack_options;
use super::problem::{boxpack_problem, change};
use super::result::boxpack_result;
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::{MAX_BOXES, Problem, Solution, files};

/// # Safety
/// `pointer` is null or a terminated text.
unsafe fn terminated<'a>(pointer: *const c_char, name: &str) -> Result<&'a CStr> {
    // SAFETY: passed on to the caller.
    (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) }).ok_or_else(|| null_argument(name))
}

/// # Safety
/// As for [`terminated`].
unsafe fn utf8<'a>(pointer: *const c_char, name: &str) -> Result<&'a str> {
    // SAFETY: passed on to the caller.
    let text = unsafe { terminated(pointer, name) }?.to_str();
    text.map_err(|fault| Error::argument(format!("the argument `{name}` is not UTF-8 at byte {}", fault.valid_up_to())))
}

/// # Safety
/// As for [`terminated`].
unsafe fn optional_utf8<'a>(pointer: *const c_char, name: &str) -> Result<Option<&'a str>> {
    // SAFETY: passed on to the caller.
    (!pointer.is_null()).then(|| unsafe { utf8(pointer, name) }).transpose()
}

/// # Safety
/// As for [`terminated`].
unsafe fn file_name<'a>(path: *const c_char) -> Result<&'a Path> {
    // SAFETY: passed on to the caller.
    Ok(Path::new(OsStr::from_bytes(unsafe { terminated(path, "path") }?.to_bytes())))
}

/// # Safety
/// Each is null or a live handle.
unsafe fn result_of<'a>(
    result: *const boxpack_result,
    problem: *const boxpack_problem,
) -> Result<(&'a Solution, &'a Problem)> {
    // SAFETY: passed on to the caller.
    unsafe { Ok((&borrow(result, "result")?.solution, &borrow(problem, "problem")?.0)) }
}

/// Stores a new text in `*out`, or NULL if `make` fails.
///
/// # Safety
/// `out` is null or writable.
unsafe fn create_text(out: *mut *mut c_char, make: impl FnOnce() -> Result<String>) -> c_int {
    guard(|| {
        // SAFETY: passed on to the caller.
        let out = unsafe { borrow_mut(out, "out") }?;
        *out = std::ptr::null_mut();
        let text = make()?;
        let mut bytes = memory::with_capacity(text.len() + 1, "a text")?;
        bytes.extend(text.bytes());
        *out = CString::new(bytes).map_err(Error::internal)?.into_raw();
        Ok(())
    })
}

/// Makes a problem from a problem file, a table or a workbook, told apart by content. Show `boxpack_problem_notes` to
/// the user. `reading` is NULL, or a JSON object that settles what a table leaves open. Its keys are the command's
/// flags for reading, as in {"unit": "cm,kg", "columns": "count=Cartons"}. A JSON result is a problem too: each of its
/// loaded containers, such as a pallet, becomes a box.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_read(
    path: *const c_char,
    reading: *const c_char,
    out: *mut *mut boxpack_problem,
) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { create(out, || files::read_problem(file_name(path)?, optional_utf8(reading, "reading")?).map(Into::into)) }
}

/// Like `boxpack_problem_read`, from the `text` of a problem file, a table or a result.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_parse(
    text: *const c_char,
    reading: *const c_char,
    out: *mut *mut boxpack_problem,
) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe {
        create(out, || files::parse_problem(utf8(text, "text")?, optional_utf8(reading, "reading")?).map(Into::into))
    }
}

/// What the user should know of the problem and of how it was read. Each line starts with "note: " or "warning: ", and
/// ends with a line feed. Empty if there is nothing, and for NULL. Never NULL; valid until the problem is changed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_notes(problem: *const boxpack_problem) -> *const c_char {
    let mut notes = c"".as_ptr();
    // SAFETY: the header's pointer rules.
    if let Some(boxpack_problem(problem, known)) = unsafe { problem.as_ref() } {
        let text = || files::notes(problem).into_iter().map(|line| line + "\n").collect::<String>();
        guard(|| {
            memory::ensure_headroom()?;
            notes = known.get_or_init(|| CString::new(text()).unwrap_or_default()).as_ptr();
            Ok(())
        });
    }
    notes
}

/// Sets any keys of a problem file from a `json` object, as in {"support": 0.75, "balance": {"tolerance": [5, 5, null]}}.
/// Objects are merged, null removes a key, and a list replaces the earlier one. An object in place of the list of boxes
/// or containers changes entries by number, as in {"boxes": {"3": {"stop": 2}, "4-9": {"max_load": 0}}}.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_apply(problem: *mut boxpack_problem, json: *const c_char) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { change(problem, |problem| files::apply(problem, utf8(json, "json")?)) }
}

/// Fixes the boxes that the JSON result at `path` has loaded, so that a changed order is packed round them. They are
/// known by their names and sizes. Call it last, once the problem has its containers. `loaded[containers]` gives, for
/// the result's first containers, how many boxes of each one's loading order are aboard; BOXPACK_MAX_BOXES is all of one.
/// NULL keeps every box. Each container that is begun becomes a type of its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_keep(
    problem: *mut boxpack_problem,
    path: *const c_char,
    containers: c_int,
    loaded: *const c_int,
) -> c_int {
    let count = |name: &str, value: c_int| {
        usize::try_from(value).map_err(|_| Error::argument(format!("{name} is {value}; it must be 0 or more")))
    };
    let counts = || {
        let length = count("containers", containers)?;
        if length > MAX_BOXES {
            return Err(Error::too_large(format!("containers is {length}; the limit is {MAX_BOXES}")));
        }
        memory::ensure_room(length * size_of::<usize>(), "the loaded boxes")?;
        // SAFETY: the header's pointer rules; the length is checked first.
        let given = unsafe { array(loaded, length, "loaded") }?;
        given.iter().map(|&boxes| count("an entry of loaded", boxes)).collect::<Result<Vec<_>>>()
    };
    // SAFETY: the header's pointer rules.
    unsafe {
        change(problem, |problem| {
            files::keep(problem, file_name(path)?, (!loaded.is_null()).then(counts).transpose()?.as_deref())
        })
    }
}

/// Writes a problem file, which is JSON.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_write(problem: *const boxpack_problem, path: *const c_char) -> c_int {
    // SAFETY: the header's pointer rules.
    guard(|| unsafe { files::write_problem(&borrow(problem, "problem")?.0, file_name(path)?) })
}

/// Stores the text of the problem file in `*out`, for `boxpack_text_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_problem_json(problem: *const boxpack_problem, out: *mut *mut c_char) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { create_text(out, || files::problem_json(&borrow(problem, "problem")?.0)) }
}

/// Reads a result of `problem`, as JSON or CSV, and verifies it. An invalid packing can still be read and drawn: its
/// status is `BOXPACK_STATUS_NOT_FOUND`, and its message names the fault. A proof and a bound count only if the file has
/// this problem's fingerprint. No file tells why its run ended, so that is `BOXPACK_STOP_RUNNING`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_read(
    path: *const c_char,
    problem: *const boxpack_problem,
    out: *mut *mut boxpack_result,
) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe { create(out, || files::read_result(file_name(path)?, &borrow(problem, "problem")?.0).map(Into::into)) }
}

/// Writes a result of `problem` to a .json or .csv file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_write(
    result: *const boxpack_result,
    problem: *const boxpack_problem,
    path: *const c_char,
) -> c_int {
    // SAFETY: the header's pointer rules.
    guard(|| unsafe {
        let (solution, problem) = result_of(result, problem)?;
        files::write_result(solution, problem, file_name(path)?)
    })
}

/// Stores the text of the result file, as JSON, in `*out`, for `boxpack_text_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_json(
    result: *const boxpack_result,
    problem: *const boxpack_problem,
    out: *mut *mut c_char,
) -> c_int {
    // SAFETY: the header's pointer rules.
    unsafe {
        create_text(out, || result_of(result, problem).and_then(|(own, problem)| files::result_json(own, problem)))
    }
}

/// Draws a 2D or 3D packing of `problem`: a picture to an .svg file, or a load plan to an .html file.
/// Fails with `BOXPACK_ERROR_NO_PACKING` if there is none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_result_draw(
    result: *const boxpack_result,
    problem: *const boxpack_problem,
    path: *const c_char,
) -> c_int {
    // SAFETY: the header's pointer rules.
    guard(|| unsafe {
        let (solution, problem) = result_of(result, problem)?;
        files::draw(solution, problem, file_name(path)?)
    })
}

/// Frees the text of `boxpack_problem_json` or `boxpack_result_json`, which must be unchanged. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_text_free(text: *mut c_char) {
    if !text.is_null() {
        // SAFETY: the header's pointer rules.
        drop(unsafe { CString::from_raw(text) });
    }
}

/// Makes rank 0 keep the best result of a run in a .json or .csv file, or none with NULL. It is saved as it improves, in
/// at most 2% of the time, and at the end. A `path` that cannot be written fails the run at once. A later failure does
/// not end it, so write the final result yourself to be sure of it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_options_set_checkpoint(options: *mut boxpack_options, path: *const c_char) -> c_int {
    // SAFETY: the header's pointer rules.
    guard(|| unsafe {
        let options = &mut borrow_mut(options, "options")?.inner;
        memory::ensure_headroom().map(|()| options.set_checkpoint(file_name(path).ok()))
    })
}

/// Carries on from an `earlier` result of the same problem, such as a checkpoint. The run starts from its packing if that
/// is valid, makes other starts than it did, and adds its starts and seconds to its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn boxpack_options_resume(
    options: *mut boxpack_options,
    earlier: *const boxpack_result,
) -> c_int {
    // SAFETY: the header's pointer rules.
    guard(|| unsafe { borrow_mut(options, "options")?.inner.resume(&borrow(earlier, "earlier")?.solution) })
}
