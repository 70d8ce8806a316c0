//! The tuning, a file for each strategy, and what the benchmarks may change of it.
//!
//! Where a comment gives no origin, none is on record. `benches/ablation.sh` shows what each strategy gains as a whole.
//! Sizes of arrays, tolerances of rounding and the counting of work stay with their code.

pub(crate) mod annealing;
pub(crate) mod balance;
pub(crate) mod block_beam;
pub(crate) mod bounds;
pub(crate) mod clearance;
pub(crate) mod contour;
pub(crate) mod layout;
pub(crate) mod loading;
pub(crate) mod paper;
pub(crate) mod rating;
pub(crate) mod reinsertion;
pub(crate) mod round;
pub(crate) mod separation;
pub(crate) mod starts;
pub(crate) mod stowing;
pub(crate) mod volume;

use serde::de::value::{self, StrDeserializer};
use serde::{Deserialize, Serialize};

use crate::base::error::{Error, Result};
use rating::WEIGHTS;

/// A strategy or a device that can be switched off, to measure what it gains.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
pub(crate) enum Switch {
    // Every objective.
    Reinsertion,
    // The smallest container.
    Shelves,
    BranchAndBound,
    BlockBuilding,
    Compression,
    Repair,
    Contour,
    Islands,
    Compactness,
    FitAnnealing,
    // Block building.
    BeamSearch,
    PairBlocks,
    Layers,
    SingleWeights,
    // Given containers.
    RuinAndRecreate,
    Refilling,
    JointLoading,
    ColumnGeneration,
    AllInOne,
    Downsizing,
    // The plan, once the score is settled.
    Stowing,
    Reloading,
    Sharing,
    // Layouts.
    ClearanceFit,
    ClearanceWalk,
    Afloat,
    Polish,
    // Cylinders.
    Hopping,
    Nesting,
    Exchange,
    BoundingBoxes,
    // Balance.
    Parts,
    Trimming,
    BalanceRating,
    CornerDelay,
    CentralBox,
    DominantFirst,
    Mirroring,
    Reflection,
    WeightSwaps,
}

/// By default every switch is on, and the weights are the shipped ones.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Tuning {
    off: u64,
    /// The natural logarithm of the factor on each of [`WEIGHTS`].
    pub weight_shifts: [f32; 15],
}

impl Tuning {
    /// Takes `SWITCH=off`, or `WEIGHT=FACTOR`.
    pub fn set(&mut self, setting: &str) -> Result<()> {
        let refuse = |why: &dyn std::fmt::Display| Error::argument(format!("the tuning '{setting}': {why}"));
        if let Some(name) = setting.strip_suffix("=off") {
            let switch = Switch::deserialize(StrDeserializer::<value::Error>::new(name)).map_err(|why| refuse(&why))?;
            self.off |= 1 << switch as u32;
            return Ok(());
        }
        let (name, factor) = setting.split_once('=').unwrap_or_default();
        match (WEIGHTS.split(' ').position(|known| known == name), factor.parse::<f32>().map(f32::ln)) {
            (Some(at), Ok(shift)) if shift.is_finite() => self.weight_shifts[at] = shift,
            _ => return Err(refuse(&format_args!("give SWITCH=off, or a positive factor on one of {WEIGHTS}"))),
        }
        Ok(())
    }

    /// Ask last, where all else lets it act: the ablation learns from the log which switches bear on a problem.
    pub fn allows(&self, switch: Switch) -> bool {
        log::trace!("switch {switch:?}");
        self.off >> switch as u32 & 1 == 0
    }
}
