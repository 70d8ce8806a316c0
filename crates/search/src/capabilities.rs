//! Which rules each strategy and each bound takes.
//!
//! Nothing runs on a problem with a rule that it does not list. So a new rule is off until someone has thought about
//! it here: at worst a problem is refused, or gets no bound, but never a false proof.

use crate::base::error::{Error, Result};
use crate::model::Rule::{self, *};
use crate::model::Rules;

/// The rules that a strategy keeps or steers by.
pub(crate) struct Takes(&'static [Rule]);

/// The beam sees each mass in the middle of its box, and leaves the choice of whole groups and of classes that may
/// travel together to its caller. The finish sees to the rest.
pub(crate) const BLOCK_BEAM: Takes = Takes(&[
    Axles,
    Payload,
    MaxBoxes,
    Balance,
    Target,
    CenterOfMass,
    Aspect,
    Group,
    In,
    Segregation,
    ClassGaps,
    OwnGaps,
    AxisGaps,
    Vertical,
    KeepOut,
    Fixed,
    Mount,
    Door,
    Stop,
    Support,
    MaxLoad,
    Overhang,
    MaxLayers,
    StackGroup,
    Interlock,
    WayIn,
    Reach,
]);
/// These two overlook the door, the axles, the deck and the limits on stacking. Verification then refuses their layout,
/// and the general search takes over. That one takes every rule, since it asks the rules themselves.
pub(crate) const ANNEALING: Takes = BLOCK_BEAM;
pub(crate) const SHELVES: Takes = BLOCK_BEAM;
pub(crate) const SEPARATION: Takes =
    Takes(&[Payload, MaxBoxes, Balance, Target, CenterOfMass, Aspect, OwnGaps, AxisGaps, Vertical]);
pub(crate) const CONTOUR: Takes = Takes(&[Payload, MaxBoxes, Balance, CenterOfMass, Aspect, AxisGaps]);
pub(crate) const DOMINANT_FIRST: Takes = Takes(&[Payload, MaxBoxes, Balance, CenterOfMass, Aspect, AxisGaps, Vertical]);
pub(crate) const MIRRORING: Takes = Takes(&[
    Payload,
    MaxBoxes,
    Balance,
    Target,
    CenterOfMass,
    Aspect,
    Group,
    In,
    Segregation,
    AxisGaps,
    Vertical,
    Door,
    Support,
    MaxLoad,
    MaxLayers,
    StackGroup,
    Interlock,
    WayIn,
]);
pub(crate) const HALVES: Takes =
    Takes(&[Payload, MaxBoxes, Balance, In, Segregation, AxisGaps, Vertical, Door, Support, MaxLoad, WayIn]);
pub(crate) const PAPER: Takes = Takes(&[Payload, MaxBoxes, Balance, Target, OwnGaps, KeepOut, Fixed]);

/// The searches for cylinders. Their penalties overlook the way in, which verification then sees to.
pub(crate) const ROUND: Takes = Takes(&[
    Axles,
    Payload,
    MaxBoxes,
    Balance,
    Target,
    CenterOfMass,
    Aspect,
    Group,
    In,
    Segregation,
    ClassGaps,
    OwnGaps,
    AxisGaps,
    Vertical,
    KeepOut,
    Fixed,
    Mount,
    Door,
    Stop,
    Support,
    MaxLoad,
    Overhang,
    MaxLayers,
    StackGroup,
    WayIn,
    Reach,
    Round,
]);

/// Those under which the beam may rate only a few blocks for a space, since it will refuse none of them.
pub(crate) const FEW_RATED: Takes =
    Takes(&[Payload, Balance, Target, CenterOfMass, Aspect, Group, In, Segregation, AxisGaps, Vertical, KeepOut]);
/// Those that the finish keeps by its construction, so that its packing needs no check of its own.
pub(crate) const UNCHECKED_FINISH: Takes =
    Takes(&[Payload, Balance, Target, CenterOfMass, Aspect, OwnGaps, AxisGaps, Vertical]);
/// Those under which the finish takes every load of the beam, so that only the best one needs it.
pub(crate) const DEFERRED_FINISH: Takes = Takes(&[
    Payload,
    MaxBoxes,
    CenterOfMass,
    Group,
    In,
    Segregation,
    ClassGaps,
    OwnGaps,
    AxisGaps,
    Vertical,
    Door,
    Stop,
    Support,
    MaxLoad,
    MaxLayers,
    StackGroup,
    Interlock,
    WayIn,
    Reach,
]);

/// The rules under which a bound holds: those that it reckons with, and those that it leaves out.
pub(crate) struct Holds(Takes, Takes);

pub(crate) const BRANCH_AND_BOUND: Holds = Holds::new(
    &[Balance, Target, CenterOfMass, Aspect, ClassGaps, OwnGaps, AxisGaps, Vertical, Overhang],
    &[
        Axles,
        Payload,
        MaxBoxes,
        Group,
        In,
        Segregation,
        KeepOut,
        Fixed,
        Mount,
        Door,
        Stop,
        Support,
        MaxLoad,
        MaxLayers,
        StackGroup,
        Interlock,
        WayIn,
        Reach,
    ],
);
/// Those from the boxes' edges, volumes and resources: on the volume, the value, the cost and the clearance. Like the
/// next, they leave out every rule that reads a centre of mass.
pub(crate) const CAPACITY_BOUNDS: Holds = Holds::new(
    &[Payload, MaxBoxes, CenterOfMass, Aspect, In, Segregation, OwnGaps, AxisGaps, Vertical, Fixed, Door, Overhang],
    &[
        Axles, Balance, Target, Group, ClassGaps, KeepOut, Mount, Stop, Support, MaxLoad, MaxLayers, StackGroup,
        Interlock, WayIn, Reach,
    ],
);
pub(crate) const ROUND_BOUNDS: Holds = Holds::new(
    &[
        Payload,
        MaxBoxes,
        CenterOfMass,
        Aspect,
        Group,
        In,
        Segregation,
        OwnGaps,
        AxisGaps,
        Vertical,
        Fixed,
        Door,
        Overhang,
        Round,
    ],
    &[Axles, Balance, Target, ClassGaps, KeepOut, Mount, Stop, Support, MaxLoad, MaxLayers, StackGroup, WayIn, Reach],
);
pub(crate) const LINKS_BOUND: Holds = Holds::new(
    &[CenterOfMass, ClassGaps, OwnGaps, AxisGaps, Vertical, Fixed, Overhang, Round],
    &[
        Axles,
        Payload,
        MaxBoxes,
        Balance,
        Target,
        Aspect,
        Group,
        In,
        Segregation,
        KeepOut,
        Mount,
        Door,
        Stop,
        Support,
        MaxLoad,
        MaxLayers,
        StackGroup,
        Interlock,
        WayIn,
        Reach,
    ],
);

impl Takes {
    pub fn first_lacking(&self, rules: Rules) -> Option<Rule> {
        rules.iter().find(|rule| !self.0.contains(rule))
    }

    pub fn takes(&self, rules: Rules) -> bool {
        self.first_lacking(rules).is_none()
    }

    /// For a strategy that its objective cannot do without.
    pub fn require(&self, rules: Rules) -> Result<()> {
        let refuse = |rule: Rule| Err(Error::argument(format!("this objective does not take {}", rule.traits().name)));
        self.first_lacking(rules).map_or(Ok(()), refuse)
    }
}

impl Holds {
    const fn new(reckoned: &'static [Rule], left_out: &'static [Rule]) -> Self {
        let mut at = 0;
        while at < left_out.len() {
            assert!(left_out[at].traits().only_removes, "a bound may leave out only a rule that removes packings");
            at += 1;
        }
        Self(Takes(reckoned), Takes(left_out))
    }

    pub fn holds(&self, rules: Rules) -> bool {
        rules.iter().all(|rule| self.0.0.contains(&rule) || self.1.0.contains(&rule))
    }
}
