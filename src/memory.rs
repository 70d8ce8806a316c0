//! Allocation that fails with an error. Rust's own aborts the process, and with it the host.

use crate::error::{Error, ErrorKind, Result};

pub(crate) fn shortage(bytes: usize, purpose: &str) -> Error {
    let megabytes = bytes as f64 / 1e6;
    Error::new(ErrorKind::Memory, format!("out of memory: {megabytes:.1} MB could not be had for {purpose}"))
}

pub(crate) fn shortage_on(rank: usize) -> Error {
    Error::new(ErrorKind::Memory, "out of memory: no room for the data from rank 0").on_rank(rank)
}

pub(crate) fn with_capacity<T>(length: usize, purpose: &str) -> Result<Vec<T>> {
    let mut items = Vec::new();
    match items.try_reserve_exact(length) {
        Ok(()) => Ok(items),
        Err(_) => Err(shortage(length.saturating_mul(size_of::<T>()), purpose)),
    }
}

pub(crate) fn filled<T: Clone>(value: T, length: usize, purpose: &str) -> Result<Vec<T>> {
    let mut items = with_capacity(length, purpose)?;
    items.resize(length, value);
    Ok(items)
}

pub(crate) fn copied<T: Clone>(source: &[T], purpose: &str) -> Result<Vec<T>> {
    let mut items = with_capacity(source.len(), purpose)?;
    items.extend_from_slice(source);
    Ok(items)
}

/// Checks that `bytes` can be had now, ahead of code that makes many ordinary allocations.
/// The pages are never touched, so the check costs address space only.
pub(crate) fn ensure_room(bytes: usize, purpose: &str) -> Result<()> {
    // Without `black_box` the optimiser removes the unused allocation, and the check with it.
    std::hint::black_box(with_capacity::<u8>(bytes, purpose)?);
    Ok(())
}
