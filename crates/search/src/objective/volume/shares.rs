//! How the starts are dealt among the strategies.

use super::VolumeJob;
use crate::objective::rota::Rota;
use crate::params::Switch;
use crate::params::volume::*;
use crate::strategy::contour;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Strategy {
    Build,
    Prove,
    Squeeze,
    Repair,
    Tile,
    Surround,
}

const STRATEGIES: [Strategy; 6] =
    [Strategy::Build, Strategy::Prove, Strategy::Squeeze, Strategy::Repair, Strategy::Tile, Strategy::Surround];

/// What the shares follow during a run.
pub(super) struct Standing {
    /// The share of the run that has passed since a heuristic last set the record.
    pub stall: f64,
    pub has_record: bool,
    /// How far the best that surrounding has promised is over the record, as a share of the waste.
    pub surrounding_behind: f64,
}

pub(super) struct Shares {
    proving: f64,
    short_row: f64,
    squeezing: f64,
    pub can_tile: bool,
    can_surround: bool,
    rota: Rota<6>,
}

impl Shares {
    pub fn new(job: &VolumeJob<'_>) -> Self {
        let count = job.model.count();
        let row = (count as f64).powf(1.0 / job.model.dim as f64);
        Self {
            proving: PROOF_SHARE * PROOF_FADING.powi(count.saturating_sub(8) as i32),
            short_row: 1.0 / (1.0 + (row / SHORT_ROW).powi(SHORT_ROW_STEEPNESS)),
            squeezing: (1.0 / (1.0 + (row / EVEN_ROW).powi(3))).max(0.1),
            can_tile: contour::applies(&job.grid) && job.grid.tuning.allows(Switch::Contour),
            can_surround: job.carriers.is_some() && job.grid.tuning.allows(Switch::DominantFirst),
            rota: Rota::new([0.5, 1.0, 0.0, 0.0, 0.0, 0.0]),
        }
    }

    fn of(&self, strategy: Strategy, &Standing { stall, has_record, surrounding_behind }: &Standing) -> f64 {
        match strategy {
            Strategy::Build => 1.0 - self.squeezing,
            Strategy::Prove => {
                (self.proving * (1.0 + PROOF_GROWTH * stall * stall)).max(self.short_row * (0.5 + stall))
            }
            Strategy::Squeeze => self.squeezing * (1.0 - REPAIR_SHARE),
            Strategy::Repair => self.squeezing * if has_record { REPAIR_SHARE } else { 1.0 },
            Strategy::Tile if self.can_tile => TILE_SHARE,
            Strategy::Surround if self.can_surround => {
                (SURROUND_SHARES[0] / (1.0 + (surrounding_behind / SURROUND_LEEWAY).powi(2))).max(SURROUND_SHARES[1])
            }
            Strategy::Tile | Strategy::Surround => 0.0,
        }
    }

    /// Whose turn it is, of those that have something to do.
    pub fn next(&mut self, standing: &Standing, is_ready: impl Fn(Strategy) -> bool) -> Strategy {
        let shares = STRATEGIES.map(|strategy| if is_ready(strategy) { self.of(strategy, standing) } else { 0.0 });
        STRATEGIES[self.rota.next(shares)]
    }
}
