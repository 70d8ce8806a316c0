//! The children of a partial packing, and what each costs.

use crate::geometry::Moment;
use rand::RngExt;

use super::Contour;
use super::candidates::{Candidates, Node, Step, Totals};
use super::outline::{Outline, Rectangle, Valley};
use super::pieces::{Piece, Rows, members};
use crate::base::random::Stream;
use crate::model::balance::excess;

/// The work of rating a place, and that for each edge of an outline.
const PLACE_WORK: usize = 2;
const EDGE_WORK: usize = 3;

impl Contour {
    /// Tries each piece at either end of the narrowest valley, then floods that and does the same with the next.
    /// Returns the work done.
    pub(super) fn expand(
        &self,
        (parent, left, number): (&Node, &[u64], u32),
        candidates: &mut Candidates,
        stream: &mut Stream,
    ) -> usize {
        let (mut rows, mut work) = ([0, 1].map(|k| Rows::new(k, self.step[k])), 0);
        for i in members(left) {
            rows.iter_mut().for_each(|rows| rows.add(&self.pieces[i]));
            work += 3;
        }
        let Node { mut outline, mut totals, .. } = *parent;
        while totals.waste <= self.allowed_waste
            && let Some(valley) = outline.narrowest_valley()
        {
            let headroom = outline.headroom(&valley, valley.width, 0);
            let length: f32 = outline.floors().map(|floor| floor.width).sum();
            let base = totals.waste / self.allowed_waste - totals.gain;
            let roughness = self.edge_cost * outline.edges as f32 + self.length_cost * length;
            work += 3 * EDGE_WORK * outline.edges;
            for i in members(left).filter(|&i| !self.pieces[i].is_twin || left[(i - 1) / 64] >> ((i - 1) % 64) & 1 == 0)
            {
                let piece = &self.pieces[i];
                work += 1;
                for size in piece.turns(valley.axis).filter(|size| size[0] <= valley.width) {
                    for end in 0..if size[0] == valley.width || outline.edges == 4 && number == 0 { 1 } else { 2 } {
                        work += PLACE_WORK;
                        let least = base - piece.gain
                            + if size[1] < headroom { roughness + self.roughening(&valley, size, end) } else { 0.0 };
                        if least >= candidates.bar {
                            continue;
                        }
                        let place = outline.place(&valley, size, end);
                        let totals = self.with_piece(totals, piece, &place);
                        let imbalance = self.imbalance_cost(&totals);
                        if least + imbalance >= candidates.bar {
                            continue;
                        }
                        work += EDGE_WORK * outline.edges;
                        let mut after = outline;
                        if (size[1] <= headroom || size[1] <= outline.headroom(&valley, size[0], end))
                            && after.build(&valley, size, end)
                            && let Some(cost) = self.cost_of_room(&after, totals.waste, (&rows, piece))
                        {
                            let cost = cost + base - piece.gain + imbalance + 1e-3 * stream.random::<f32>();
                            if cost < candidates.bar {
                                let step = Step { parent: number, piece: i as u32, place };
                                candidates.add(cost, &Node { outline: after, totals, step });
                            }
                        }
                    }
                }
            }
            let Some(lost) = outline.flood(&valley) else { break };
            totals.waste += lost.area();
            totals.area_moment = totals.area_moment + Moment::of(lost.area(), |k| lost.center(k) - self.sides[k] / 2.0);
        }
        work
    }

    /// What the outline comes to cost more by a box that touches nothing but the valley. Most places are dropped by this.
    fn roughening(&self, valley: &Valley, [width, height]: [f32; 2], end: usize) -> f32 {
        let side = |wall: f32| {
            2.0 * self.length_cost * (height - wall).max(0.0) - if height == wall { 2.0 * self.edge_cost } else { 0.0 }
        };
        match width == valley.width {
            true => side(valley.walls[0]) + side(valley.walls[1]) - 2.0 * self.length_cost * height,
            false => side(valley.walls[end]) + 2.0 * self.edge_cost,
        }
    }

    fn with_piece(&self, mut totals: Totals, piece: &Piece, place: &Rectangle) -> Totals {
        (totals.content, totals.share) = (totals.content + place.area(), totals.share + piece.share);
        (totals.gain, totals.key) = (totals.gain + piece.gain, totals.key ^ piece.key);
        let arm = |k: usize| place.center(k) - self.sides[k] / 2.0;
        totals.moment = totals.moment + Moment::of(piece.share, arm);
        totals.area_moment = totals.area_moment + Moment::of(place.area(), arm);
        totals
    }

    /// The pieces that are left are taken to lie evenly in the room that is left.
    fn imbalance_cost(&self, totals: &Totals) -> f32 {
        if self.imbalance_cost == 0.0 {
            return 0.0;
        }
        let room = (self.sides[0] * self.sides[1] - totals.content - totals.waste).max(1e-3 * self.content);
        let offset = |k: usize| totals.moment[k] - (1.0 - totals.share) * totals.area_moment[k] / room;
        let imbalance = |k: usize| excess(offset(k), self.tolerance[k]) / self.sides[k];
        self.imbalance_cost * (imbalance(0) + imbalance(1)) / (1.2 - totals.share.min(1.0))
    }

    /// That of its edges, and of the waste that its valleys are sure to have. `None` if the pieces left cannot fit it.
    fn cost_of_room(&self, outline: &Outline, waste: f32, (rows, placed): (&[Rows; 2], &Piece)) -> Option<f32> {
        // Valleys that open to different sides may share their room.
        let (mut lost, mut length) = ([0.0_f32; 4], 0.0);
        for floor in outline.floors() {
            length += floor.width;
            if floor.rim() > 0.0 {
                lost[2 * floor.axis + usize::from(floor.up > 0.0)] +=
                    rows[floor.axis].shortfall(floor.width, placed) * floor.rim();
            }
        }
        let (lost, extent) = (lost.into_iter().fold(0.0, f32::max), outline.extent());
        let is_last = rows[0].longest(placed) < 0.0;
        let can_fit = waste + lost <= self.allowed_waste && (0..2).all(|k| rows[k].longest(placed) <= extent[k]);
        (can_fit || is_last)
            .then_some(lost / self.allowed_waste + self.edge_cost * outline.edges as f32 + self.length_cost * length)
    }
}
