//! `boxpack_ralg` through its C interface: standard nonsmooth problems, and every way a run can end.

mod binding;
mod optima;
mod outcomes;
