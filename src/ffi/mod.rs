//! The C interface: check, convert, call, map the error. `include/boxpack.h` is generated from here.

#![allow(non_camel_case_types)]

mod boundary;
mod ralg;
mod sized;
