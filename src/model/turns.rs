//! Quarter turns of a box.

/// The quarter turns a box may make.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Turns {
    /// Its edges stay on the axes they were given for.
    #[default]
    None,
    /// It turns about the last axis only.
    Upright,
    /// Any edge may lie along any axis.
    Any,
}

impl Turns {
    /// How many leading axes may trade edges. No turns count as one such axis.
    pub(crate) fn loose_axes(self, dim: usize) -> usize {
        match self {
            Self::None => 1,
            Self::Upright => (dim - 1).max(1),
            Self::Any => dim,
        }
    }
}

/// Whether `turned` is `size` with its first `loose` edges in some order.
pub(crate) fn is_turn_of(size: &[f64], turned: &[f64], loose: usize) -> bool {
    let copies = |edges: &[f64], edge: f64| edges[..loose].iter().filter(|&&e| e == edge).count();
    size[loose..] == turned[loose..] && size[..loose].iter().all(|&edge| copies(size, edge) == copies(turned, edge))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_turn_keeps_every_edge_and_the_fixed_axes() {
        let size = [1.0, 1.0, 3.0];
        assert!(is_turn_of(&size, &[3.0, 1.0, 1.0], Turns::Any.loose_axes(3)));
        assert!(!is_turn_of(&size, &[3.0, 3.0, 1.0], Turns::Any.loose_axes(3)));
        assert!(!is_turn_of(&size, &[3.0, 1.0, 1.0], Turns::Upright.loose_axes(3)));
        assert!(is_turn_of(&[1.0, 2.0, 3.0], &[2.0, 1.0, 3.0], Turns::Upright.loose_axes(3)));
        assert!(!is_turn_of(&[1.0, 2.0], &[2.0, 1.0], Turns::Upright.loose_axes(2)));
        assert!(!is_turn_of(&[1.0, 2.0], &[2.0, 1.0], Turns::None.loose_axes(2)));
    }
}
