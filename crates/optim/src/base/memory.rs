//! Allocation that fails with an error. Rust's own aborts the process, and with it the host.
//!
//! Small allocations stay ordinary. They live on a headroom, which is checked as a call begins and
//! after each large allocation.

use std::fmt::{self, Write};

use crate::base::error::{Error, ErrorKind, Result};

const HEADROOM_BYTES: usize = 256 << 10;
/// From this size on, an allocation must leave the headroom free.
const LARGE_BYTES: usize = 4 << 10;

/// Its message is empty if there is no memory even for that.
fn out_of_memory(text: fmt::Arguments<'_>) -> Error {
    const LONGEST_MESSAGE: usize = 160;
    let mut message = String::new();
    if message.try_reserve_exact(LONGEST_MESSAGE).is_ok() {
        // Writing to a string does not fail.
        let _ = message.write_fmt(text);
    }
    Error::new(ErrorKind::Memory, message)
}

pub fn shortage(bytes: usize, purpose: &str) -> Error {
    out_of_memory(format_args!("out of memory: {:.1} MB could not be had for {purpose}", bytes as f64 / 1e6))
}

pub fn shortage_on(rank: usize) -> Error {
    out_of_memory(format_args!("on rank {rank}: out of memory: no room for the data that the ranks exchange"))
}

/// The pages are never touched, so the check costs address space only.
fn can_have(bytes: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    // Without `black_box` the optimiser removes the unused allocation, and the check with it.
    probe.try_reserve_exact(bytes).is_ok() && std::hint::black_box(probe).capacity() >= bytes
}

pub fn with_capacity<T>(length: usize, purpose: &str) -> Result<Vec<T>> {
    let (mut items, bytes) = (Vec::new(), length.saturating_mul(size_of::<T>()));
    if items.try_reserve_exact(length).is_ok() && (bytes < LARGE_BYTES || can_have(HEADROOM_BYTES)) {
        return Ok(items);
    }
    drop(items);
    Err(shortage(bytes.saturating_add(HEADROOM_BYTES), purpose))
}

pub fn filled<T: Clone>(value: T, length: usize, purpose: &str) -> Result<Vec<T>> {
    let mut items = with_capacity(length, purpose)?;
    items.resize(length, value);
    Ok(items)
}

pub fn copied<T: Clone>(source: &[T], purpose: &str) -> Result<Vec<T>> {
    let mut items = with_capacity(source.len(), purpose)?;
    items.extend_from_slice(source);
    Ok(items)
}

/// Checks that `bytes` can be had now beside the headroom, ahead of code that makes many ordinary allocations.
pub fn ensure_room(bytes: usize, purpose: &str) -> Result<()> {
    let bytes = bytes.saturating_add(HEADROOM_BYTES);
    if can_have(bytes) { Ok(()) } else { Err(shortage(bytes, purpose)) }
}

pub fn ensure_headroom() -> Result<()> {
    ensure_room(0, "the call")
}
