//! How the starts are dealt among the strategies.

use super::VolumeJob;
use crate::objective::round_robin::RoundRobin;
use crate::params::Switch;
use crate::params::volume::*;
use crate::strategy::contour;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Strategy {
    Build,
    Prove,
    Compression,
    Repair,
    Contour,
    DominantFirst,
}

const STRATEGIES: [Strategy; 6] = [
    Strategy::Build,
    Strategy::Prove,
    Strategy::Compression,
    Strategy::Repair,
    Strategy::Contour,
    Strategy::DominantFirst,
];

/// What the shares follow during a run.
pub(super) struct Standing {
    /// The share of the run that has passed since a heuristic last set the record.
    pub stall: f64,
    pub has_record: bool,
    /// How far the best estimate with dominant boxes first is over the record, as a share of the waste.
    pub dominant_behind: f64,
}

pub(super) struct Shares {
    proofs: f64,
    short_row: f64,
    compressing: f64,
    pub has_contour: bool,
    has_dominant: bool,
    round_robin: RoundRobin<6>,
}

impl Shares {
    pub fn new(job: &VolumeJob<'_>) -> Self {
        let count = job.model.count();
        let row = (count as f64).powf(1.0 / job.model.dim as f64);
        Self {
            proofs: PROOF_SHARE * PROOF_FADING.powi(count.saturating_sub(8) as i32),
            short_row: 1.0 / (1.0 + (row / SHORT_ROW).powi(SHORT_ROW_STEEPNESS)),
            compressing: (1.0 / (1.0 + (row / EVEN_ROW).powi(3))).max(0.1),
            has_contour: contour::applies(&job.grid) && job.grid.tuning.allows(Switch::Contour),
            has_dominant: job.dominant.is_some() && job.grid.tuning.allows(Switch::DominantFirst),
            round_robin: RoundRobin::new([0.5, 1.0, 0.0, 0.0, 0.0, 0.0]),
        }
    }

    fn of(&self, strategy: Strategy, &Standing { stall, has_record, dominant_behind }: &Standing) -> f64 {
        match strategy {
            Strategy::Build => 1.0 - self.compressing,
            Strategy::Prove => (self.proofs * (1.0 + PROOF_GROWTH * stall * stall)).max(self.short_row * (0.5 + stall)),
            Strategy::Compression => self.compressing * (1.0 - REPAIR_SHARE),
            Strategy::Repair => self.compressing * if has_record { REPAIR_SHARE } else { 1.0 },
            Strategy::Contour if self.has_contour => CONTOUR_SHARE,
            Strategy::DominantFirst if self.has_dominant => (DOMINANT_FIRST_SHARES[0]
                / (1.0 + (dominant_behind / DOMINANT_FIRST_LEEWAY).powi(2)))
            .max(DOMINANT_FIRST_SHARES[1]),
            Strategy::Contour | Strategy::DominantFirst => 0.0,
        }
    }

    /// Whose turn it is, of those that have something to do.
    pub fn next(&mut self, standing: &Standing, is_ready: impl Fn(Strategy) -> bool) -> Strategy {
        let shares = STRATEGIES.map(|strategy| if is_ready(strategy) { self.of(strategy, standing) } else { 0.0 });
        STRATEGIES[self.round_robin.next(shares)]
    }
}
