//! The r-algorithm in both forms and from many starts: standard nonsmooth problems, and every way a run can end.

mod adaptive;
mod allocation;
mod binding;
mod constrained;
mod multistart;
mod optima;
mod outcomes;
mod penalties;
mod watching;
