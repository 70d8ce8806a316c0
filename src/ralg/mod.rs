//! Shor's r-algorithm.
