//! What can be done to a packing without breaking a rule. Proofs, folding, mirroring and the finish ask here first.

use crate::model::{Model, Rule, Rules};

/// Whether the mirror image of every packing along `axis` is a packing.
pub fn can_mirror(model: &Model, rules: Rules, axis: usize) -> bool {
    rules.iter().all(|rule| match rule {
        Rule::OwnGaps | Rule::AxisGaps | Rule::Vertical => true,
        Rule::Target => !model.is_balanced(axis) || model.target[axis] == 0.0,
        Rule::Support | Rule::MaxLoad => axis != model.up(),
        Rule::Stop => axis != 0 && axis != model.up(),
        Rule::Fixed | Rule::KeepOut => false,
    })
}

pub fn can_mirror_all(model: &Model, rules: Rules) -> bool {
    (0..model.dim).all(|axis| can_mirror(model, rules, axis))
}

/// Whether every packing is still one after its first `axes` axes have traded places in any way.
pub fn can_turn(model: &Model, rules: Rules, axes: usize) -> bool {
    let of_axis = |k: usize| (model.min_sides[k], model.max_sides[k], model.tolerance[k], model.gaps.common(k));
    let is_even = |i: usize| model.wall_gap(i)[..axes].iter().all(|&gap| gap == model.wall_gap(i)[0]);
    (0..axes).all(|k| of_axis(k) == of_axis(0))
        && (0..model.count()).all(|i| model.orientations(i).turning_axes() >= axes && is_even(i))
        && rules.iter().all(|rule| match rule {
            Rule::OwnGaps | Rule::AxisGaps => true,
            Rule::Vertical | Rule::Support | Rule::MaxLoad => axes < model.dim,
            Rule::Target | Rule::Stop | Rule::Fixed | Rule::KeepOut => false,
        })
}

/// Whether boxes may slide one by one, as long as they keep their order, their gaps and their fixed places.
pub fn can_slide(rules: Rules) -> bool {
    rules.iter().all(|rule| match rule {
        Rule::OwnGaps | Rule::AxisGaps | Rule::Vertical | Rule::Target | Rule::Fixed | Rule::KeepOut => true,
        Rule::Support | Rule::MaxLoad | Rule::Stop => false,
    })
}
