//! A beam search that fills one rectangle box by box, within the waste that it has room for.

use std::collections::HashSet;

use rand::RngExt;

use super::candidates::{Candidates, Node, Step, Totals};
use super::holes::Holes;
use super::outline::Outline;
use super::pieces::Piece;
use crate::base::budget::Budget;
use crate::base::random::Stream;
use crate::draft::Draft;
use crate::grid::Grid;
use crate::params::contour::*;

pub(crate) struct Contour {
    pub(super) pieces: Vec<Piece>,
    /// Largest first.
    deferred: Vec<Piece>,
    pub(super) sides: [f32; 2],
    pub(super) step: [f32; 2],
    pub(super) tolerance: [f32; 2],
    pub(super) content: f32,
    pub(super) allowed_waste: f32,
    pub(super) edge_cost: f32,
    pub(super) length_cost: f32,
    /// Zero without balance.
    pub(super) imbalance_cost: f32,
    focus_power: f32,
}

impl Contour {
    pub fn new(grid: &Grid, sides: &[f32], stream: &mut Stream) -> Self {
        let [area_power, length_power, focus_power] =
            [AREA_POWER, LENGTH_POWER, FOCUS_POWER].map(|[low, high]| stream.random_range(low..high));
        let [edge_cost, length_cost, imbalance_cost, gain] =
            [EDGE_COST, LENGTH_COST, IMBALANCE_COST, GAIN].map(|[low, high]| low * (high / low).powf(stream.random()));
        let piece = |number: usize| {
            let item = grid.item(number);
            let size = [item.size[0], item.size[1]];
            Piece {
                number,
                size,
                can_turn: item.orientations.can_turn() && size[0] != size[1],
                share: item.share,
                is_twin: number > item.boxes.start,
                gain: item.volume.powf(area_power) * size[0].max(size[1]).powf(length_power),
                key: stream.random(),
            }
        };
        let (mut pieces, area): (Vec<Piece>, _) =
            ((0..grid.count()).map(piece).collect(), |piece: &Piece| piece.size[0] * piece.size[1]);
        pieces.sort_by(|a, b| area(b).total_cmp(&area(a)));
        let spare = (f64::from(sides[0]) * f64::from(sides[1]) - grid.content * (1.0 - 1e-6)) as f32;
        let (mut deferred, mut deferred_area) = (Vec::new(), 0.0);
        let most_deferred =
            if grid.has_balance() { 0.0 } else { MOST_DEFERRED * stream.random::<f32>().powi(2) * spare };
        while let Some(&last) = pieces.last()
            && PLACED_PER_DEFERRED * (deferred.len() + 1) < pieces.len()
            && deferred_area + area(&last) <= most_deferred
            && area(&last) < spare
        {
            deferred_area += area(&last);
            deferred.splice(..0, pieces.pop());
        }
        let per_gain = gain / pieces.iter().map(|piece| piece.gain).sum::<f32>();
        pieces.iter_mut().for_each(|piece| piece.gain *= per_gain);
        let (content, allowed_waste) = (grid.content as f32, (spare + deferred_area).max(1e-20));
        let mean_area = content / grid.count() as f32;
        let mean_box = mean_area / allowed_waste.max(LEAST_WASTE * content);
        Self {
            pieces,
            deferred,
            sides: [sides[0], sides[1]],
            step: [grid.step[0], grid.step[1]],
            tolerance: [grid.tolerance[0], grid.tolerance[1]],
            content,
            allowed_waste,
            edge_cost: edge_cost * mean_box,
            length_cost: length_cost * mean_box / mean_area.sqrt(),
            imbalance_cost: if grid.has_balance() { imbalance_cost } else { 0.0 },
            focus_power,
        }
    }

    /// Takes about `work`. Gives the share of the content that was placed, and the best `wanted` packings.
    pub fn fill(&self, work: u64, wanted: usize, stream: &mut Stream, budget: &mut Budget<'_>) -> (f32, Vec<Draft>) {
        let (count, words, end) = (self.pieces.len(), self.pieces.len().div_ceil(64), budget.spent + work);
        let root =
            Node { outline: Outline::of_rectangle(self.sides), totals: Totals::default(), step: Step::default() };
        // Each node of the level has `words` of `left`, with one bit for each piece that is not placed.
        let (mut level, mut left, mut next_left) = (vec![root], vec![0_u64; words], Vec::new());
        (0..count).for_each(|i| left[i / 64] |= 1 << (i % 64));
        let (mut history, mut seen, mut candidates) = (vec![root.step], HashSet::new(), Candidates::default());
        let focus = |to_place: usize| (to_place as f32 + FOCUS_OFFSET).powf(self.focus_power);
        let (mut focus_left, mut node_work): (f32, _) = ((1..=count).map(focus).sum(), 20.0 * count as f32);
        for to_place in (1..=count).rev() {
            let level_work = end.saturating_sub(budget.spent) as f32 * (focus(to_place) / focus_left).min(1.0);
            let (width, before) = (((level_work / node_work) as usize).clamp(1, WIDEST), budget.spent);
            let first = history.len() - level.len();
            focus_left -= focus(to_place);
            candidates.clear(width + width / 2 + 1);
            for ((node, left), number) in level.iter().zip(left.chunks(words)).zip(first as u32..) {
                budget.spend(self.expand((node, left, number), &mut candidates, stream));
            }
            if candidates.ranking.is_empty() || budget.is_interrupted() {
                return (level.iter().map(|node| node.totals.content).fold(0.0, f32::max) / self.content, Vec::new());
            }
            candidates.ranking.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            budget.spend(40 * candidates.ranking.len());
            node_work += ((budget.spent - before) as f32 / level.len().max(width / 2) as f32 - node_work) / 2.0;
            seen.clear();
            level.clear();
            let ranked = candidates.ranking.iter().map(|entry| &candidates.nodes[entry.1 as usize]);
            // Full packings all have the same outline, or nearly, but differ in their holes and their balance.
            let is_new = |node: &&Node| to_place == 1 || seen.insert(node.totals.key ^ node.outline.fingerprint());
            level.extend(ranked.filter(is_new).take(width.max(if to_place == 1 { wanted } else { 0 })));
            next_left.clear();
            for Node { step, .. } in &level {
                let at = next_left.len();
                next_left.extend(&left[(step.parent as usize - first) * words..][..words]);
                next_left[at + step.piece as usize / 64] ^= 1_u64 << (step.piece % 64);
                history.push(*step);
            }
            std::mem::swap(&mut left, &mut next_left);
        }
        let end = end.max(budget.spent) + work / 4;
        let drafts = level.iter().map_while(|node| (budget.spent <= end).then(|| self.draft(node, &history, budget)));
        let drafts: Vec<Draft> = drafts.flatten().take(wanted).collect();
        (if drafts.is_empty() { level[0].totals.content / self.content } else { 1.0 }, drafts)
    }

    /// `None` if a deferred box finds no hole, or the start is interrupted.
    fn draft(&self, last: &Node, history: &[Step], budget: &mut Budget<'_>) -> Option<Draft> {
        let steps =
            std::iter::successors(Some(last.step), |step| Some(history[step.parent as usize])).take(self.pieces.len());
        let arm = |step: Step, k: usize| step.place.center(k) - self.sides[k] / 2.0;
        let moment =
            |k: usize| steps.clone().map(|step| self.pieces[step.piece as usize].share * arm(step, k)).sum::<f32>();
        self_check!((0..2).all(|k| (moment(k) - last.totals.moment[k]).abs() <= 1e-3 * self.sides[k]));
        let mut places: Vec<_> = steps.map(|step| (self.pieces[step.piece as usize].number, step.place)).collect();
        if !self.deferred.is_empty() {
            let mut holes = Holes::new(self.sides);
            let mut may_go_on = |holes: &mut Holes| {
                budget.spend(std::mem::take(&mut holes.work));
                (!budget.is_interrupted()).then_some(())
            };
            for (_, place) in &places {
                holes.cut_out(place);
                may_go_on(&mut holes)?;
            }
            for piece in &self.deferred {
                places.push((piece.number, holes.fill(piece)?));
                may_go_on(&mut holes)?;
            }
        }
        places.sort_unstable_by_key(|entry| entry.0);
        Some(Draft {
            sides: self.sides.to_vec(),
            lows: places.iter().flat_map(|entry| entry.1.low).collect(),
            sizes: places.iter().flat_map(|entry| entry.1.size).collect(),
        })
    }
}
