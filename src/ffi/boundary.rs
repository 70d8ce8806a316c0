//! What every C function shares: the panic boundary, the error codes and the pointer checks.

use std::cell::RefCell;

use libc::{c_char, c_int};

use super::traps::MaskedTraps;
use crate::base::error::{Error, ErrorKind, Result, catch_panic};
use crate::base::memory;

/// The call succeeded.
pub const BOXPACK_OK: c_int = 0;
/// An argument is NULL, out of range or at odds with another.
pub const BOXPACK_ERROR_ARGUMENT: c_int = -1;
/// The input passes one of the `BOXPACK_MAX_*` limits.
pub const BOXPACK_ERROR_TOO_LARGE: c_int = -2;
/// Memory or a thread could not be had.
pub const BOXPACK_ERROR_MEMORY: c_int = -3;
/// MPI is not running, the communicator is unusable, or an MPI call failed.
pub const BOXPACK_ERROR_MPI: c_int = -4;
/// The program runs on another MPI than the library was built for.
pub const BOXPACK_ERROR_WRONG_MPI: c_int = -5;
/// The caller's function, cost or start generator returned non-zero.
pub const BOXPACK_ERROR_CALLBACK: c_int = -6;
/// The caller's function gave NaN or infinity.
pub const BOXPACK_ERROR_NOT_FINITE: c_int = -7;
/// The caller's function falls without end.
pub const BOXPACK_ERROR_UNBOUNDED: c_int = -8;
/// The result holds no packing to read.
pub const BOXPACK_ERROR_NO_PACKING: c_int = -9;
/// A fault in boxpack itself. Handles and communicators stay usable.
pub const BOXPACK_ERROR_INTERNAL: c_int = -10;
/// A file cannot be read or written.
pub const BOXPACK_ERROR_FILE: c_int = -11;
/// No point was found that keeps the caller's constraints.
pub const BOXPACK_ERROR_INFEASIBLE: c_int = -12;

/// Room for the longest message and its terminator.
const MESSAGE_BYTES: usize = 2048;

thread_local! {
    // A plain array needs no memory when there is none, and no destructor.
    static LAST_ERROR: RefCell<[u8; MESSAGE_BYTES]> = const { RefCell::new([0; MESSAGE_BYTES]) };
}

/// The message of the last call on this thread that failed: it names the argument, the index, the
/// value and the fix. Empty if none has failed. Never NULL; valid until the next failure on this thread.
#[unsafe(no_mangle)]
pub extern "C" fn boxpack_last_error() -> *const c_char {
    LAST_ERROR.with(|last| last.as_ptr().cast())
}

pub(super) fn set_last_error(message: &str) {
    let length = (0..MESSAGE_BYTES.min(message.len() + 1)).rfind(|&end| message.is_char_boundary(end)).unwrap_or(0);
    LAST_ERROR.with_borrow_mut(|last| {
        last[..length].copy_from_slice(&message.as_bytes()[..length]);
        last[length] = 0;
    });
}

/// Runs the body of a C function, and maps its error or panic to a code and a message.
pub(super) fn guard(body: impl FnOnce() -> Result<()>) -> c_int {
    let _masked = MaskedTraps::new();
    let Err(error) = catch_panic(body) else {
        return BOXPACK_OK;
    };
    set_last_error(if error.message.is_empty() { "out of memory" } else { &error.message });
    match error.kind {
        ErrorKind::Argument => BOXPACK_ERROR_ARGUMENT,
        ErrorKind::TooLarge => BOXPACK_ERROR_TOO_LARGE,
        ErrorKind::Memory => BOXPACK_ERROR_MEMORY,
        ErrorKind::Mpi => BOXPACK_ERROR_MPI,
        ErrorKind::WrongMpi => BOXPACK_ERROR_WRONG_MPI,
        ErrorKind::Callback => BOXPACK_ERROR_CALLBACK,
        ErrorKind::NotFinite => BOXPACK_ERROR_NOT_FINITE,
        ErrorKind::Unbounded => BOXPACK_ERROR_UNBOUNDED,
        ErrorKind::NoPacking => BOXPACK_ERROR_NO_PACKING,
        ErrorKind::File => BOXPACK_ERROR_FILE,
        ErrorKind::Infeasible => BOXPACK_ERROR_INFEASIBLE,
        ErrorKind::Internal => BOXPACK_ERROR_INTERNAL,
    }
}

pub(super) fn null_argument(name: &str) -> Error {
    Error::argument(format!("the argument `{name}` is NULL"))
}

/// # Safety
/// `pointer` is null or points to a live `T`.
pub(super) unsafe fn borrow<'a, T>(pointer: *const T, name: &str) -> Result<&'a T> {
    // SAFETY: passed on to the caller.
    unsafe { pointer.as_ref() }.ok_or_else(|| null_argument(name))
}

/// # Safety
/// `pointer` is null or points to a live `T` that nothing else is using.
pub(super) unsafe fn borrow_mut<'a, T>(pointer: *mut T, name: &str) -> Result<&'a mut T> {
    // SAFETY: passed on to the caller.
    unsafe { pointer.as_mut() }.ok_or_else(|| null_argument(name))
}

/// # Safety
/// `pointer` is null or points to `length` values.
pub(super) unsafe fn array<'a, T>(pointer: *const T, length: usize, name: &str) -> Result<&'a [T]> {
    if pointer.is_null() {
        return Err(null_argument(name));
    }
    // SAFETY: not null, and the length is passed on to the caller.
    Ok(unsafe { std::slice::from_raw_parts(pointer, length) })
}

/// # Safety
/// `pointer` is null or points to `length` values that nothing else is using.
pub(super) unsafe fn array_mut<'a, T>(pointer: *mut T, length: usize, name: &str) -> Result<&'a mut [T]> {
    if pointer.is_null() {
        return Err(null_argument(name));
    }
    // SAFETY: not null, and the length is passed on to the caller.
    Ok(unsafe { std::slice::from_raw_parts_mut(pointer, length) })
}

/// A caller's array in the library's own terms. `convert` gets each index and value.
pub(super) fn converted<C: Copy, T>(values: &[C], convert: impl Fn(usize, C) -> Result<T>) -> Result<Vec<T>> {
    let mut all = memory::with_capacity(values.len(), "a copy of an argument")?;
    for (at, &value) in values.iter().enumerate() {
        all.push(convert(at, value)?);
    }
    Ok(all)
}

/// Stores a new handle in `*out`, or NULL if `make` fails.
///
/// # Safety
/// `out` is null or writable.
pub(super) unsafe fn create<T>(out: *mut *mut T, make: impl FnOnce() -> Result<T>) -> c_int {
    guard(|| {
        // SAFETY: passed on to the caller.
        let out = unsafe { borrow_mut(out, "out") }?;
        *out = std::ptr::null_mut();
        memory::ensure_headroom()?;
        *out = Box::into_raw(Box::new(make()?));
        Ok(())
    })
}

/// # Safety
/// `handle` is null or came from [`create`], and is not used again.
pub(super) unsafe fn free<T>(handle: *mut T) {
    if !handle.is_null() {
        // SAFETY: passed on to the caller.
        drop(unsafe { Box::from_raw(handle) });
    }
}
