//! Which rules each strategy and each bound takes.
//!
//! Nothing runs on a problem with a rule that it does not list. So a new rule is off until someone has thought about
//! it here: at worst a problem is refused, or gets no bound, but never a false proof.

use crate::base::error::{Error, Result};
use crate::model::Rule::{self, *};
use crate::model::Rules;

/// The rules that a strategy keeps or steers by.
pub(crate) struct Takes(&'static [Rule]);

pub(crate) const BLOCK_BEAM: Takes = Takes(&[
    Axles, Payload, MaxBoxes, Balance, Target, OwnGaps, AxisGaps, Vertical, KeepOut, Fixed, Door, Stop, Support,
    MaxLoad, WayIn, Reach,
]);
/// These two overlook the door and the axles. Verification then refuses their layout, and the general search takes over.
pub(crate) const ANNEALING: Takes = Takes(&[
    Axles, Payload, MaxBoxes, Balance, Target, OwnGaps, AxisGaps, Vertical, KeepOut, Fixed, Door, Stop, Support,
    MaxLoad, WayIn, Reach,
]);
pub(crate) const SHELVES: Takes = ANNEALING;
pub(crate) const SEPARATION: Takes = Takes(&[Payload, MaxBoxes, Balance, Target, OwnGaps, AxisGaps, Vertical]);
pub(crate) const CONTOUR: Takes = Takes(&[Payload, MaxBoxes, Balance, AxisGaps]);
pub(crate) const DOMINANT_FIRST: Takes = Takes(&[Payload, MaxBoxes, Balance, AxisGaps, Vertical]);
pub(crate) const MIRRORING: Takes =
    Takes(&[Payload, MaxBoxes, Balance, Target, AxisGaps, Vertical, Door, Support, MaxLoad, WayIn]);
pub(crate) const HALVES: Takes =
    Takes(&[Payload, MaxBoxes, Balance, AxisGaps, Vertical, Door, Support, MaxLoad, WayIn]);
pub(crate) const PAPER: Takes = Takes(&[Payload, MaxBoxes, Balance, Target, OwnGaps, KeepOut, Fixed]);

/// Those under which the beam may rate only a few blocks for a space, since it will refuse none of them.
pub(crate) const FEW_RATED: Takes = Takes(&[Payload, Balance, Target, AxisGaps, Vertical, KeepOut]);
/// Those that the finish keeps by its construction, so that its packing needs no check of its own.
pub(crate) const UNCHECKED_FINISH: Takes = Takes(&[Payload, Balance, Target, OwnGaps, AxisGaps, Vertical]);
/// Those under which the finish takes every load of the beam, so that only the best one needs it.
pub(crate) const DEFERRED_FINISH: Takes =
    Takes(&[Payload, MaxBoxes, OwnGaps, AxisGaps, Vertical, Door, Stop, Support, MaxLoad, WayIn, Reach]);

/// The rules under which a bound holds: those that it reckons with, and those that it leaves out.
pub(crate) struct Holds(Takes, Takes);

pub(crate) const BRANCH_AND_BOUND: Holds = Holds::new(
    &[Balance, Target, OwnGaps, AxisGaps, Vertical],
    &[Axles, Payload, MaxBoxes, KeepOut, Fixed, Door, Stop, Support, MaxLoad, WayIn, Reach],
);
/// Those from the boxes' edges, volumes and resources: on the volume, the value, the cost and the clearance.
pub(crate) const CAPACITY_BOUNDS: Holds = Holds::new(
    &[Payload, MaxBoxes, OwnGaps, AxisGaps, Vertical, Fixed, Door],
    &[Axles, Balance, Target, KeepOut, Stop, Support, MaxLoad, WayIn, Reach],
);
pub(crate) const LINKS_BOUND: Holds = Holds::new(
    &[OwnGaps, AxisGaps, Vertical, Fixed],
    &[Axles, Payload, MaxBoxes, Balance, Target, KeepOut, Door, Stop, Support, MaxLoad, WayIn, Reach],
);

// The general search takes every rule, since it asks the rules themselves. Like the beam, it asks of one load at a time.
const _: () = {
    let mut at = 0;
    while at < Rule::ALL.len() {
        assert!(!Rule::ALL[at].traits().spans_containers, "the searches fill each container on its own");
        at += 1;
    }
};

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
