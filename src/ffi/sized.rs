//! C structs that start with their own size, so that they can grow at the end.
//!
//! A caller built against an older header passes a shorter struct: the missing fields take their
//! defaults, and nothing past its size is read or written.

use libc::{c_int, size_t};

use super::boundary::{guard, null_argument};
use crate::base::error::{Error, Result};

const SIZE_FIELD: usize = size_of::<size_t>();
/// A greater size is taken for an uninitialised struct.
const GREATEST_SIZE: usize = 1024;

/// # Safety
/// The type is `repr(C)`, starts with a `size_t`, and any bits are a valid value of its other fields.
pub(super) unsafe trait SizedStruct: Copy + Default {
    /// The C name, to which `_init` is the function that fills it.
    const NAME: &'static str;
}

fn check_size<T: SizedStruct>(size: usize) -> Result<usize> {
    if (SIZE_FIELD..=GREATEST_SIZE).contains(&size) && size.is_multiple_of(size_of::<c_int>()) {
        return Ok(size);
    }
    let name = T::NAME;
    Err(Error::argument(format!(
        "the size of a {name} is given as {size}; fill it with {name}_init(&s, sizeof s) first"
    )))
}

/// The caller's struct, to be written later. Checked at once, so that no work is done in vain.
pub(super) struct Output<T> {
    target: *mut T,
    size: usize,
}

impl<T: SizedStruct> Output<T> {
    /// # Safety
    /// `target` is null, or has as many bytes as its first field says and outlives the value.
    pub unsafe fn new(target: *mut T) -> Result<Self> {
        // SAFETY: passed on to the caller.
        let size = unsafe { stated_size(target) }?;
        Ok(Self { target, size })
    }

    /// Writes every field that the caller's struct has, but for its size.
    pub fn write(&self, value: &T) {
        if self.size > SIZE_FIELD {
            // SAFETY: `new` established that `target` has `size` bytes.
            unsafe { copy_fields(value, self.target, self.size) };
        }
    }
}

/// Zero for a null pointer.
unsafe fn stated_size<T: SizedStruct>(pointer: *const T) -> Result<usize> {
    // SAFETY: the callers pass null or a struct, and each such struct starts with its size.
    unsafe { pointer.cast::<size_t>().as_ref() }.map_or(Ok(0), |&size| check_size::<T>(size))
}

unsafe fn copy_fields<T>(from: *const T, to: *mut T, size: usize) {
    let bytes = size.min(size_of::<T>()) - SIZE_FIELD;
    // SAFETY: the callers pass one whole `T` and one struct of `size` bytes.
    unsafe { from.cast::<u8>().add(SIZE_FIELD).copy_to(to.cast::<u8>().add(SIZE_FIELD), bytes) };
}

/// The caller's struct with defaults for the fields it lacks; all defaults for null.
///
/// # Safety
/// `source` is null or has as many bytes as its first field says.
pub(super) unsafe fn read<T: SizedStruct>(source: *const T) -> Result<T> {
    let mut value = T::default();
    // SAFETY: passed on to the caller.
    unsafe {
        let size = stated_size(source)?;
        if size > SIZE_FIELD {
            copy_fields(source, &raw mut value, size);
        }
    }
    Ok(value)
}

/// Fills a struct with its size and the defaults. Fields of a newer header are zeroed.
///
/// # Safety
/// `target` is null or has `size` bytes.
pub(super) unsafe fn init<T: SizedStruct>(target: *mut T, size: size_t) -> c_int {
    guard(|| {
        if target.is_null() {
            return Err(null_argument(T::NAME));
        }
        let size = check_size::<T>(size)?;
        // SAFETY: not null, and the size is passed on to the caller.
        unsafe {
            target.cast::<u8>().write_bytes(0, size);
            target.cast::<size_t>().write(size);
            copy_fields(&T::default(), target, size);
        }
        Ok(())
    })
}
