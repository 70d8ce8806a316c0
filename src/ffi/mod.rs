//! The C interface: check, convert, call, map the error. `include/boxpack.h` is generated from here.

// Doc comments become the header, whose preamble states the pointer rules once for all functions.
#![allow(non_camel_case_types, clippy::missing_safety_doc)]

mod about;
mod arrange;
mod boundary;
mod files;
mod hopping;
mod multistart;
mod options;
mod packing;
mod problem;
mod problem_loading;
mod ralg;
mod result;
mod result_loading;
mod sized;
mod solve;
mod traps;
mod verify;
