//! The C interface: check, convert, call, map the error. `include/boxpack.h` is generated from here.

// Doc comments become the header, whose preamble states the pointer rules once for all functions.
#![allow(non_camel_case_types, clippy::missing_safety_doc)]

mod about;
mod arrange;
mod boundary;
mod boxes;
mod conditions;
mod containers;
mod files;
mod hopping;
mod multistart;
mod multistart_call;
mod options;
mod packing;
mod problem;
mod ralg;
mod result;
mod result_packing;
mod sized;
mod solve;
mod traps;
mod verify;
