//! `boxpack_ralg` through its C interface: standard nonsmooth problems, and every way a run can end.

mod allocation;
mod binding;
mod optima;
mod outcomes;
