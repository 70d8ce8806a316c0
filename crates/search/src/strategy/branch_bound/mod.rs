//! Branch and bound on the relations of a few boxes, with the exact finish's closed form as the bound.
//!
//! A node places the boxes as its relations allow. If two of them overlap, it branches on the ways
//! to part them; if none do, that packing is the best of the node. Relations as branches go back to Onodera,
//! Taniguchi and Tamaru (1991).
//!
//! The tree leaves out support, stops and keep-out zones. Its bound still holds, but a leaf may
//! be no packing, and then the bound stays under the best. So it is with centres of mass, of which it knows a range.

mod relations;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};

use crate::base::budget::Budget;
use crate::capabilities::BRANCH_AND_BOUND;
use crate::finish::finish;
use crate::model::{Arrangement, MAX_DIM, Model, Rules};
use relations::{Boxes, MOST_BOXES, Relation, Relations};

/// A branch must promise a volume under this share of the best.
const WORTHWHILE: f64 = 1.0 - 2e-10;
/// With more axes to turn on, a box has too many orientations to branch on.
const MOST_TURNING_AXES: usize = 5;
/// The leading axes on which twins keep their order. On three, some packings would allow no order.
const ORDERED_AXES: usize = 2;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
enum Choice {
    /// The next box takes this one of its orientations.
    Turn(u8),
    Part {
        axis: u8,
        first: u8,
        second: u8,
    },
}

/// The branches of one node, of which those before `taken` are done or under way.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Fork {
    choices: Vec<Choice>,
    taken: usize,
}

/// A search that can be put aside and taken up again on any rank.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Proof {
    /// From the root down. Empty before the first node.
    forks: Vec<Fork>,
    /// The least volume that was cut off or reached.
    bound: f64,
    is_complete: bool,
}

impl Proof {
    pub fn begin(model: &Model) -> Option<Self> {
        let is_small = model.count() <= MOST_BOXES
            && (0..model.count()).all(|i| model.orientations(i).turning_axes() <= MOST_TURNING_AXES);
        (is_small && BRANCH_AND_BOUND.holds(Rules::of(model))).then(|| Self {
            forks: Vec::new(),
            bound: f64::INFINITY,
            is_complete: false,
        })
    }

    /// Once the search is complete, the volume that no packing of its branches is under.
    pub fn lower_bound(&self) -> Option<f64> {
        self.is_complete.then_some(self.bound)
    }

    /// Gives up the untried branches nearest the root, as a search of their own.
    pub fn split(&mut self) -> Option<Self> {
        // The last fork has no branch under way, so this search would be left with nothing.
        let depth = self.forks.split_last()?.1.iter().position(|fork| fork.taken < fork.choices.len())?;
        let mut forks = self.forks[..=depth].to_vec();
        let taken = forks[depth].taken;
        self.forks[depth].choices.truncate(taken);
        forks[..depth].iter_mut().for_each(|fork| fork.choices.truncate(fork.taken));
        Some(Self { forks, bound: f64::INFINITY, is_complete: false })
    }

    /// Goes on while the budget lasts, and gives the best packing that it finds under the volume `to_beat`.
    pub fn advance(&mut self, model: &Model, to_beat: f64, budget: &mut Budget<'_>) -> Option<Arrangement> {
        let relaxed = model.has_offsets().then(|| model.with_centered_masses());
        let (tree, incumbent) = (
            Tree::new(relaxed.as_ref().unwrap_or(model), model),
            &mut BestLeaf { to_beat, best: None, work: 0, ways: Default::default() },
        );
        let mut nodes = vec![tree.root()];
        if self.forks.is_empty() {
            self.forks.push(Fork::default());
            tree.expand(&nodes[0], &mut self.forks[0], &mut self.bound, incumbent);
        }
        for depth in 0..self.forks.len() - 1 {
            tree.descend(&mut nodes, depth, &self.forks[depth]);
        }
        let mut spare = Vec::new();
        while let Some(depth) = self.forks.len().checked_sub(1) {
            if !budget.spend(20 + model.count().pow(2) * model.dim + std::mem::take(&mut incumbent.work)) {
                return incumbent.best.take();
            }
            let fork = &mut self.forks[depth];
            if fork.taken == fork.choices.len() {
                spare.extend(self.forks.pop());
                continue;
            }
            fork.taken += 1;
            if tree.descend(&mut nodes, depth, fork) {
                let mut fork: Fork = spare.pop().unwrap_or_default();
                tree.expand(&nodes[depth + 1], &mut fork, &mut self.bound, incumbent);
                self.forks.push(fork);
            }
        }
        // The best only ever falls, so every branch cut off was at or over this.
        self.bound = self.bound.min(incumbent.to_beat * WORTHWHILE);
        self.is_complete = true;
        incumbent.best.take()
    }
}

struct BestLeaf {
    to_beat: f64,
    best: Option<Arrangement>,
    /// That of leaves that came to nothing.
    work: usize,
    /// Kept for their memory.
    ways: [Vec<(f64, Choice)>; 2],
}

struct Tree<'a> {
    boxes: Boxes<'a>,
    /// The problem that the leaves are finished for.
    whole: &'a Model,
    /// Per box, its distinct orientations.
    turns: Vec<Vec<Vec<f64>>>,
    /// Per box, the first box that is like it.
    kinds: Vec<usize>,
}

/// In ascending order.
fn orientations(model: &Model, i: usize) -> Vec<Vec<f64>> {
    let all = model.orientations(i).list(model.size(i), &[f64::INFINITY; MAX_DIM], usize::MAX);
    let mut found: Vec<Vec<f64>> = all.iter().map(|turned| turned[..model.dim].to_vec()).collect();
    found.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
    found
}

impl<'a> Tree<'a> {
    fn new(model: &'a Model, whole: &'a Model) -> Self {
        let mut turns: Vec<_> = (0..model.count()).map(|i| orientations(model, i)).collect();
        let kind = |i: usize| (0..i).find(|&j| model.are_alike(j, i)).unwrap_or(i);
        let kinds: Vec<usize> = (0..model.count()).map(kind).collect();
        // Where the whole packing can turn, the commonest orientation of the first kind can be made its first.
        if Rules::of(model).can_turn(model, model.orientations(0).turning_axes()) {
            let first_kind = || (0..model.count()).filter(|&i| kinds[i] == 0);
            first_kind().take(first_kind().count().div_ceil(turns[0].len())).for_each(|i| turns[i].truncate(1));
        }
        Self { boxes: Boxes::new(model), whole, turns, kinds }
    }

    fn root(&self) -> Relations {
        let (model, mut root) = (self.boxes.model, Relations::new(self.boxes.model));
        let rules = Rules::of(model);
        (0..model.dim).filter(|&k| !rules.can_mirror(model, k)).for_each(|k| root.break_symmetry(k));
        // A mirror image would undo the order of twins.
        if self.kinds.iter().enumerate().any(|(i, &kind)| kind != i) {
            (0..model.dim.min(ORDERED_AXES)).for_each(|k| root.break_symmetry(k));
        }
        self.skip_unturning_boxes(&mut root);
        root
    }

    /// Equal boxes can trade places, so they take their orientations in order.
    fn turns_of_next(&self, node: &Relations) -> impl Iterator<Item = Choice> {
        let (next, turns) = (node.turned, &self.turns[node.turned]);
        let before = (0..next).rfind(|&i| self.kinds[i] == self.kinds[next]);
        let from = before.and_then(|before| turns.iter().position(|size| node.has_size(before, size)));
        (from.unwrap_or(0) as u8..turns.len() as u8).map(Choice::Turn)
    }

    /// Twins, which are equal and turned alike, can be numbered by the sum of their places on the first two axes, each
    /// counted in the distance that parts them. If the later then lies before the earlier on one of those axes, it lies
    /// after it on the other. So no branch needs to put it first on either.
    fn is_out_of_order(&self, node: &Relations, Relation { axis, first, second }: Relation) -> bool {
        axis < ORDERED_AXES
            && first > second
            && self.kinds[first] == self.kinds[second]
            && node.are_turned_alike(first, second)
    }

    fn skip_unturning_boxes(&self, node: &mut Relations) {
        while let Some([only]) = self.turns.get(node.turned).map(Vec::as_slice) {
            node.resize(self.boxes.model, node.turned, only);
            node.turned += 1;
        }
    }

    /// Makes `nodes[depth + 1]` from the fork's current branch. `false` if earlier branches covered it.
    fn descend(&self, nodes: &mut Vec<Relations>, depth: usize, fork: &Fork) -> bool {
        if nodes.len() == depth + 1 {
            nodes.push(nodes[depth].clone());
        }
        let (above, below) = nodes.split_at_mut(depth + 1);
        let node = &mut below[0];
        node.copy_from(&above[depth]);
        for (number, &choice) in (1..).zip(&fork.choices[..fork.taken]) {
            match choice {
                Choice::Turn(turn) if number == fork.taken => {
                    node.resize(self.boxes.model, node.turned, &self.turns[node.turned][usize::from(turn)]);
                    node.turned += 1;
                    self.skip_unturning_boxes(node);
                }
                Choice::Turn(_) => {}
                Choice::Part { axis, first, second } => {
                    let [axis, first, second] = [axis, first, second].map(usize::from);
                    if number == fork.taken {
                        return node.add(&self.boxes, Relation { axis, first, second });
                    }
                    node.bar(Relation { axis, first, second });
                    if node.is_symmetric(axis) {
                        node.bar(Relation { axis, first: second, second: first });
                    }
                }
            }
        }
        true
    }

    /// The ways to part two boxes that promise a volume under `enough`, each with that volume.
    /// `None` if they are parted already.
    fn ways_to_part(
        &self,
        node: &Relations,
        (i, j): (usize, usize),
        enough: f64,
        ways: &mut Vec<(f64, Choice)>,
    ) -> Option<()> {
        let relations = || {
            (0..self.boxes.model.dim)
                .flat_map(|axis| [(i, j), (j, i)].map(|(first, second)| Relation { axis, first, second }))
        };
        if relations().any(|relation| node.implies(&self.boxes, relation)) {
            return None;
        }
        ways.clear();
        let is_mirror_image = |relation: Relation| relation.first != i && node.is_symmetric(relation.axis);
        for relation in
            relations().filter(|&relation| !is_mirror_image(relation) && !self.is_out_of_order(node, relation))
        {
            let volume = node.volume_after(&self.boxes, relation, enough);
            if volume < enough {
                let [axis, first, second] = [relation.axis, relation.first, relation.second].map(|number| number as u8);
                ways.push((volume, Choice::Part { axis, first, second }));
            }
        }
        Some(())
    }

    /// Fills `fork` with the node's branches, of which a leaf or a hopeless node has none.
    fn expand(&self, node: &Relations, fork: &mut Fork, bound: &mut f64, incumbent: &mut BestLeaf) {
        let (model, enough) = (self.boxes.model, incumbent.to_beat * WORTHWHILE);
        fork.choices.clear();
        fork.taken = 0;
        if node.volume(model) >= enough || node.displaces_a_fixed_box(model) {
            return;
        }
        let mut centers = [[0.0; MOST_BOXES]; MAX_DIM];
        node.place(model, &mut centers);
        let ([ways, fewest], mut urgency) = (&mut incumbent.ways, f64::NEG_INFINITY);
        fewest.clear();
        for j in 1..node.turned {
            let overlapped = node.overlapped(&self.boxes, &centers, j);
            for i in (0..j).take_while(|i| overlapped >> i != 0).filter(|i| overlapped >> i & 1 == 1) {
                if self.ways_to_part(node, (i, j), enough, ways).is_none() {
                    continue;
                }
                if ways.is_empty() {
                    return;
                }
                // Few ways and little room in each make the smallest subtree.
                let room = |way: &(f64, Choice)| if enough.is_finite() { 1.05 - way.0 / enough } else { 1.0 };
                let rating = -ways.iter().map(room).sum::<f64>();
                if rating > urgency {
                    urgency = rating;
                    std::mem::swap(fewest, ways);
                }
            }
        }
        fewest.sort_by(|a, b| a.0.total_cmp(&b.0));
        fork.choices.extend(fewest.iter().map(|way| way.1));
        if fork.choices.is_empty() {
            match self.turns.get(node.turned) {
                Some(_) => fork.choices.extend(self.turns_of_next(node)),
                None => {
                    *bound = bound.min(node.volume(model));
                    match finish(self.whole, node.layout(&centers), &mut || false) {
                        Some(packing) if packing.volume() < incumbent.to_beat => {
                            (incumbent.to_beat, incumbent.best) = (packing.volume(), Some(packing));
                        }
                        _ => incumbent.work += 400 * model.count() * model.dim,
                    }
                }
            }
        }
    }
}
