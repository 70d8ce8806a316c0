//! Basin hopping (Wales and Doye, 1997): a hop, a descent, and Metropolis's rule on where that ends.

use rand::RngExt;

use super::super::cargo::{Packed, Piece};
use super::super::nesting::{Contents, Worths};
use super::moves::Moves;
use super::{Ending, Relaxation, Soft};
use crate::base::budget::Budget;
use crate::base::random::Stream;
use crate::params::round::*;

/// The temperature as a start begins and as it ends.
#[derive(Clone, Copy)]
pub(in super::super) struct Heat(pub [f64; 2]);

impl Heat {
    fn now(self, budget: &Budget<'_>) -> f64 {
        self.0[0] * (self.0[1] / self.0[0]).powf(budget.share_spent().min(1.0))
    }

    /// By how much the next state may be worse.
    pub fn allowance(self, budget: &Budget<'_>, stream: &mut Stream) -> f64 {
        -self.now(budget) * (1.0 - stream.random::<f64>()).ln()
    }
}

impl Relaxation<'_, '_, '_> {
    fn hop_ending(scale: f64, to_beat: f64) -> Ending {
        Ending { iterations: HOP_ITERATIONS, promise: HOP_PRECISION * scale, depth: -1.0, to_beat }
    }

    /// Hops under a pressure for as long as the budget lasts. `soft` moves on, and the best state is returned.
    pub fn hop(
        &mut self,
        soft: &mut Soft,
        (pressure, heat): (f64, Heat),
        stream: &mut Stream,
        budget: &mut Budget<'_>,
    ) -> Soft {
        let (mut moves, mut trial) = (Moves::new(self.cargo, &soft.packed), soft.clone());
        let settling = Ending { iterations: STAGE_ITERATIONS, ..Self::hop_ending(pressure * heat.0[1], f64::INFINITY) };
        let mut value = self.descend(soft, pressure, settling, budget).0;
        let mut best = (value, soft.clone());
        let mut hops = 0;
        while !moves.has_none() && budget.spend(std::mem::take(&mut moves.work)) && !self.is_halted() {
            trial.copy_from(soft);
            moves.hop(&mut trial.packed, stream);
            let to_beat = value + pressure * heat.allowance(budget, stream);
            let reached =
                self.descend(&mut trial, pressure, Self::hop_ending(pressure * heat.now(budget), to_beat), budget).0;
            if reached < to_beat {
                std::mem::swap(soft, &mut trial);
                value = reached;
            }
            hops += 1;
            if hops % HOPS_PER_REWEIGHING == 0 && self.reweigh(soft) {
                // The values so far were those of other weights.
                value = self.descend(soft, pressure, settling, budget).0;
                best.0 = self.descend(&mut best.1, pressure, settling, budget).0;
            }
            if value < best.0 {
                best.0 = value;
                best.1.copy_from(soft);
            }
        }
        best.1
    }

    /// Hops with no pressure until nothing overlaps, or the `work` is done. Tells which.
    pub fn fit(&mut self, soft: &mut Soft, work: u64, stream: &mut Stream, budget: &mut Budget<'_>) -> bool {
        let (mut moves, mut trial, end) = (Moves::new(self.cargo, &soft.packed), soft.clone(), budget.spent + work);
        let ending = |value: f64, to_beat: f64| Ending {
            depth: NEARLY_PARTED,
            ..Self::hop_ending(FIT_TEMPERATURE * value, to_beat)
        };
        let (mut value, mut deepest) =
            self.descend(soft, 0.0, Ending { iterations: STAGE_ITERATIONS, ..ending(0.0, f64::INFINITY) }, budget);
        loop {
            if std::mem::replace(&mut deepest, f64::INFINITY) < TRY_PARTING && self.part(soft, budget) {
                return true;
            } else if moves.has_none() || budget.spent >= end || budget.is_interrupted() {
                return false;
            }
            trial.copy_from(soft);
            moves.hop(&mut trial.packed, stream);
            budget.spend(std::mem::take(&mut moves.work));
            let to_beat = value * (1.0 - FIT_TEMPERATURE * (1.0 - stream.random::<f64>()).ln());
            let reached = self.descend(&mut trial, 0.0, ending(value, to_beat), budget);
            if reached.0 < to_beat {
                std::mem::swap(soft, &mut trial);
                (value, deepest) = reached;
            }
        }
    }

    /// Hops in which pieces are also traded with the `pool`, where overlap has a `price` in worth. Gives the load of
    /// most worth in which nothing overlapped, if that is more than `least`.
    pub fn exchange(
        &mut self,
        (soft, pool): (&mut Soft, &mut Vec<usize>),
        (worths, mut least): (&Worths, f64),
        (price, heat): (Heat, Heat),
        stream: &mut Stream,
        budget: &mut Budget<'_>,
    ) -> Option<Packed> {
        let (mut moves, mut trial, mut best) = (Moves::new(self.cargo, &soft.packed), soft.clone(), None);
        let ending = |scale: f64, to_beat: f64| Ending { depth: NEARLY_PARTED, ..Self::hop_ending(scale, to_beat) };
        let (mut value, mut worth) =
            (self.descend(soft, 0.0, ending(0.0, f64::INFINITY), budget).0, worths.of_load(&soft.packed));
        while budget.spend(std::mem::take(&mut moves.work) + 10) {
            trial.copy_from(soft);
            let trade = match moves.has_none() || !pool.is_empty() && stream.random_bool(TRADE_SHARE) {
                true => self.trade(&mut trial.packed, (pool, worths), &mut moves, stream),
                false => {
                    moves.hop(&mut trial.packed, stream);
                    Some([None; 2])
                }
            };
            let Some([came, went]) = trade else { continue };
            let gain = came.map_or(0.0, |at| worths.of(pool[at])) - went.map_or(0.0, |i| worths.of(i));
            let to_beat = value + price.now(budget) * (gain + heat.allowance(budget, stream));
            if to_beat <= 0.0 {
                continue;
            }
            let (reached, deepest) =
                self.descend(&mut trial, 0.0, ending(price.now(budget) * heat.now(budget), to_beat), budget);
            if reached >= to_beat {
                continue;
            }
            std::mem::swap(soft, &mut trial);
            (value, worth) = (reached, worth + gain);
            if came.is_some() || went.is_some() {
                came.map(|at| pool.swap_remove(at));
                pool.extend(went);
                moves.list(&soft.packed);
            }
            if worth > least + 1e-9 && deepest < TRY_PARTING {
                trial.copy_from(soft);
                if self.part(&mut trial, budget) {
                    (least, best) = (worth, Some(trial.packed.clone()));
                }
            }
            if pool.is_empty() && least >= worth - 1e-9 {
                break;
            }
        }
        best
    }

    /// Adds a box of the pool, puts one for a piece, or takes a piece out. Gives the one's place in the pool, and the
    /// other's number.
    fn trade(
        &self,
        packed: &mut Packed,
        (pool, worths): (&[usize], &Worths),
        moves: &mut Moves<'_>,
        stream: &mut Stream,
    ) -> Option<[Option<usize>; 2]> {
        let (cargo, model, chance) = (self.cargo, self.cargo.model, stream.random::<f64>());
        let at =
            (chance >= ADD_SHARE && !packed.pieces.is_empty()).then(|| stream.random_range(0..packed.pieces.len()));
        let old = at.map(|at| packed.pieces.swap_remove(at));
        old.is_none_or(|old| worths.is_free(old.number)).then_some(())?;
        if chance > 1.0 - DROP_SHARE || pool.is_empty() {
            return Some([None, Some(old?.number)]);
        }
        // The likeliest to go in of a few.
        let container = &model.containers[packed.container];
        let offer = |stream: &mut Stream| {
            let came = stream.random_range(0..pool.len());
            let piece = cargo.piece(pool[came], moves.random_pose(pool[came], packed.sides, stream)?, [0.0; 3]);
            let Some(old) = &old else { return Some((model.volume(piece.number), came, piece)) };
            let piece = moves.in_place_of(&piece, old, true);
            let misfit = (0..3).map(|k| (piece.pose.size[k] - old.pose.size[k]).abs()).sum();
            (cargo.kinds[piece.number] != cargo.kinds[old.number]).then_some((misfit, came, piece))
        };
        let offers = (0..stream.random_range(1..=MOST_OFFERS)).filter_map(|_| offer(stream));
        let (_, came, mut piece): (f64, usize, Piece) = offers.min_by(|a, b| a.0.total_cmp(&b.0))?;
        (worths.may_come(piece.number) && Contents::of(cargo, &packed.pieces).admit(cargo, piece.number, container))
            .then_some(())?;
        if old.is_none() {
            piece = moves.in_hole(&piece, packed, (HOLE_SAMPLES, None), stream);
        }
        moves.work += packed.pieces.len();
        packed.pieces.push(piece);
        Some([Some(came), old.map(|old| old.number)])
    }
}
