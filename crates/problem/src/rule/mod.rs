//! The rules that a problem may have beyond walls, side limits, one common gap and turns.
//!
//! Each declares its traits beside its check. No trait has a default, so none can be overlooked.

pub mod apart;
mod aspect;
mod assignment;
mod axles;
mod balance;
mod center_of_mass;
pub(crate) mod container;
pub mod door;
mod equilibrium;
pub mod fixed;
pub(crate) mod gaps;
pub mod loading_order;
mod max_boxes;
pub(crate) mod mount;
pub mod partial;
mod payload;
mod precedence;
pub(crate) mod round;
pub mod stacking;
mod stop;
pub mod support;

use crate::geometry::Scene;
use crate::model::Model;
use crate::verify::Verdict;
use partial::{Partial, Room, Spans};

/// Lists the rules in the order of their checks.
macro_rules! rules {
    ($($rule:ident: $traits:expr,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Rule { $($rule),* }

        impl Rule {
            pub const ALL: &[Self] = &[$(Self::$rule),*];

            pub const fn traits(self) -> &'static Traits {
                match self { $(Self::$rule => &$traits),* }
            }
        }
    };
}

rules! {
    Round: round::ROUND,
    Axles: axles::AXLES,
    Payload: payload::PAYLOAD,
    MaxBoxes: max_boxes::MAX_BOXES,
    Balance: balance::BALANCE,
    Target: balance::TARGET,
    CenterOfMass: center_of_mass::CENTER_OF_MASS,
    Aspect: aspect::ASPECT,
    Group: assignment::GROUP,
    In: assignment::IN,
    Segregation: apart::SEGREGATION,
    ClassGaps: apart::CLASS_GAPS,
    OwnGaps: gaps::OWN_GAPS,
    AxisGaps: gaps::AXIS_GAPS,
    Vertical: gaps::VERTICAL,
    KeepOut: gaps::KEEP_OUT,
    Fixed: fixed::FIXED,
    Mount: mount::MOUNT,
    Door: door::DOOR,
    Stop: stop::STOP,
    Support: support::SUPPORT,
    MaxLoad: support::MAX_LOAD,
    Overhang: support::OVERHANG,
    MaxLayers: stacking::MAX_LAYERS,
    StackGroup: stacking::STACK_GROUP,
    Interlock: stacking::INTERLOCK,
    WayIn: door::WAY_IN,
    Reach: door::REACH,
}

pub struct Traits {
    /// As a message calls it.
    pub name: &'static str,
    /// Whether a problem has it.
    is_in: fn(&Model) -> bool,
    pub(crate) check: Check,
    /// Empty if it is a part of what another rule says, or of walls, gaps and turns.
    building: &'static [Building],
    /// Whether the mirror image of a packing along an axis keeps it.
    mirrors: fn(&Model, usize) -> bool,
    /// Whether a packing keeps it after its first so many axes have traded places.
    turns: fn(&Model, usize) -> bool,
    /// Whether boxes may slide one by one, as long as they keep their order, their gaps and their fixed places.
    slides: bool,
    /// Whether it allows no place or turn that walls, gaps and turns alone would bar. A bound may then ignore it.
    pub only_removes: bool,
    /// Whether a load keeps it after any box is taken out.
    survives_removal: bool,
    reads_weights: bool,
}

/// When `verify` checks a rule in a container.
pub(crate) enum Check {
    Always(fn(&Scene<'_>, &mut Verdict)),
    /// Once the boxes are known to keep their gaps. Those that lie in each other have quadratically many contacts.
    Apart(fn(&Scene<'_>, &mut Verdict)),
    /// It is a part of another rule's check, or of that of walls and gaps.
    ByAnother,
}

/// What a rule says of a load that is being built. This is all that the general search needs to keep it.
enum Building {
    /// It takes places away from the next box. What it leaves stays open when other boxes are taken out.
    Bars(fn(&Partial<'_>, &mut Room)),
    /// Whether the box that came last may stay.
    Admits(fn(&Partial<'_>) -> bool),
    /// It narrows the range in which the centre of gravity must end up.
    Centers(fn(&Partial<'_>, &mut Spans)),
}

/// A set of rules.
#[derive(Clone, Copy, Debug)]
pub struct Rules(u64);

impl Rules {
    /// Those that a problem has.
    pub fn of(model: &Model) -> Self {
        Self(
            Rule::ALL.iter().filter(|rule| (rule.traits().is_in)(model)).fold(0, |bits, &rule| bits | 1 << rule as u64),
        )
    }

    #[inline]
    pub fn has(self, rule: Rule) -> bool {
        self.0 >> rule as u64 & 1 == 1
    }

    pub fn iter(self) -> impl Iterator<Item = Rule> {
        Rule::ALL.iter().copied().filter(move |&rule| self.has(rule))
    }

    fn all(self, holds: impl Fn(&Traits) -> bool) -> bool {
        self.iter().all(|rule| holds(rule.traits()))
    }

    pub fn can_mirror(self, model: &Model, axis: usize) -> bool {
        self.all(|rule| (rule.mirrors)(model, axis))
    }

    /// Whether every packing is still one after its first `axes` axes have traded places in any way.
    pub fn can_turn(self, model: &Model, axes: usize) -> bool {
        let sides = |k: usize| (model.min_sides[k], model.max_sides[k]);
        let is_even = |i: usize| model.wall_gap(i)[..axes].iter().all(|&gap| gap == model.wall_gap(i)[0]);
        (0..axes).all(|k| sides(k) == sides(0))
            && (0..model.count()).all(|i| model.orientations(i).turning_axes() >= axes && is_even(i))
            && self.all(|rule| (rule.turns)(model, axes))
    }

    pub fn can_slide(self) -> bool {
        self.all(|rule| rule.slides)
    }

    pub fn survive_removal(self) -> bool {
        self.all(|rule| rule.survives_removal)
    }

    /// Whether the weights decide which packings are valid.
    pub fn read_weights(self) -> bool {
        !self.all(|rule| !rule.reads_weights)
    }
}
