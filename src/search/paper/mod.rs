//! The paper's method.

/// The most variables, sides and centres together.
pub(crate) const MAX_VARIABLES: usize = 2048;
