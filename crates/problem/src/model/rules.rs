//! The rules that a problem may have beyond walls, common gaps, turns, side limits, payload and balance.
//!
//! A strategy lists those that it handles, and never runs on a problem with another.

use super::Model;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rule {
    OwnGaps,
    AxisGaps,
    Vertical,
    Target,
    Support,
    MaxLoad,
    Stop,
    Fixed,
    KeepOut,
}

impl Rule {
    pub const ALL: [Self; 9] = [
        Self::OwnGaps,
        Self::AxisGaps,
        Self::Vertical,
        Self::Target,
        Self::Support,
        Self::MaxLoad,
        Self::Stop,
        Self::Fixed,
        Self::KeepOut,
    ];

    /// As the docs and the problem file call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::OwnGaps => "gaps of a box's own",
            Self::AxisGaps => "gaps per axis",
            Self::Vertical => "vertical",
            Self::Target => "a balance target",
            Self::Support => "support",
            Self::MaxLoad => "max_load",
            Self::Stop => "stop",
            Self::Fixed => "fixed boxes",
            Self::KeepOut => "keep_out",
        }
    }

    fn is_in(self, model: &Model) -> bool {
        let (axes, mut boxes) = (|| 0..model.dim, 0..model.count());
        match self {
            Self::OwnGaps => model.gaps.listed_pairs() > 0 || boxes.any(|i| model.wall_gap(i) != model.wall_gap(0)),
            Self::AxisGaps => axes().any(|k| model.gaps.common(k) != model.gaps.common(0)),
            Self::Vertical => boxes.any(|i| model.orientations(i).has_barred_edge()),
            Self::Target => axes().any(|k| model.is_balanced(k) && model.target[k] != 0.0),
            Self::Support => model.support > 0.0,
            Self::MaxLoad => boxes.any(|i| model.max_load(i).is_finite()),
            Self::Stop => {
                let mut stops = boxes.map(|i| model.stop(i)).filter(|&stop| stop > 0);
                stops.next().is_some_and(|first| stops.any(|stop| stop != first))
            }
            Self::Fixed => boxes.any(|i| model.is_fixed_somewhere(i)),
            Self::KeepOut => model.zones().next().is_some(),
        }
    }
}

/// The rules that a problem has.
#[derive(Clone, Copy, Debug)]
pub struct Rules(u16);

impl Rules {
    pub fn of(model: &Model) -> Self {
        Self(Rule::ALL.into_iter().filter(|rule| rule.is_in(model)).fold(0, |bits, rule| bits | 1 << rule as u16))
    }

    #[inline]
    pub fn has(self, rule: Rule) -> bool {
        self.0 >> rule as u16 & 1 == 1
    }

    pub fn iter(self) -> impl Iterator<Item = Rule> {
        Rule::ALL.into_iter().filter(move |&rule| self.has(rule))
    }

    /// The first that is not among `handled`.
    pub fn first_beyond(self, handled: &[Rule]) -> Option<Rule> {
        self.iter().find(|rule| !handled.contains(rule))
    }

    pub fn are_within(self, handled: &[Rule]) -> bool {
        self.first_beyond(handled).is_none()
    }
}
