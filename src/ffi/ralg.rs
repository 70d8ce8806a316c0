//! The r-algorithm in C.
