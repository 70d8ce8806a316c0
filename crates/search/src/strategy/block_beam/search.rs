//! A beam search in one container. A partial load is worth what its greedy completion comes to.

use serde::{Deserialize, Serialize};

use super::blocks::Placement;
use super::builder::Builder;
use super::load::Load;
use crate::params::block_beam::*;
use crate::strategy::Context;

/// A run of placements, in a form that does not depend on the dimension.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Path {
    blocks: Vec<(u32, u32)>,
    lows: Vec<f32>,
}

impl Path {
    fn push<const D: usize>(&mut self, placement: &Placement<D>) {
        self.blocks.push((placement.block, placement.corner));
        self.lows.extend(placement.low);
    }

    fn placements<const D: usize>(&self) -> impl Iterator<Item = Placement<D>> {
        let placement = |(&(block, corner), &low)| Placement { block, corner, low };
        self.blocks.iter().zip(self.lows.as_chunks::<D>().0).map(placement)
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Node {
    estimate: f64,
    /// What follows the trunk.
    path: Path,
}

/// A search that can be put aside and taken up again on any rank.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Beam {
    /// About how much work the whole search should take.
    total_work: u64,
    is_bushy: bool,
    /// How many nodes a level keeps. Zero until the first greedy load has shown what one costs.
    width: usize,
    children: usize,
    /// The placements that all nodes share.
    trunk: Path,
    level: Vec<Node>,
    /// How many nodes of the level have had their children.
    expanded: usize,
    /// Best first.
    next_level: Vec<Node>,
    pub is_done: bool,
}

impl Beam {
    pub fn new(total_work: u64) -> Self {
        Self { total_work, ..Self::default() }
    }

    /// With more children for each node, and fewer nodes.
    pub fn bushy(total_work: u64) -> Self {
        Self { is_bushy: true, ..Self::new(total_work) }
    }

    pub(super) fn advance<const D: usize>(&mut self, builder: &mut Builder<'_, D>, context: &mut Context<'_, '_>) {
        let [mut trunk, mut parent, mut child] = std::array::from_fn(|_| Load::<D>::default());
        let mut choices = Vec::new();
        if self.width == 0 {
            self.begin(builder, &mut child, context);
        }
        builder.empty(&mut trunk);
        self.trunk.placements().for_each(|placement| builder.place(&mut trunk, &placement));
        // Finding the spaces again can cost a start's work, so one that has done it goes on for as long again.
        let before = context.budget.spent;
        builder.choose(&mut trunk, 1, &mut choices, context.budget);
        context.budget.allow_at_least(2 * (context.budget.spent - before));
        while context.budget.is_left() && !builder.evaluator.is_solved() && !self.level.is_empty() {
            // Splits the trunk's spaces once for all nodes.
            builder.choose(&mut trunk, 1, &mut choices, context.budget);
            let node = self.level[self.expanded].clone();
            parent.copy_from(&trunk);
            node.path.placements().for_each(|placement| builder.place(&mut parent, &placement));
            let most = (self.width * self.children).div_ceil(self.level.len()).min(4 * self.children);
            builder.choose(&mut parent, most, &mut choices, context.budget);
            for (number, choice) in choices.iter().enumerate() {
                // The first choice is the greedy one, which the parent was judged by.
                let estimate = if number == 0 {
                    node.estimate
                } else {
                    child.copy_from(&parent);
                    builder.place(&mut child, choice);
                    builder.complete(&mut child, context)
                };
                self.admit(estimate, &node.path, choice);
            }
            self.expanded += 1;
            if self.expanded == self.level.len() {
                (self.level, self.expanded) = (std::mem::take(&mut self.next_level), 0);
                self.grow_trunk(builder, &mut trunk);
            }
        }
        self.is_done = builder.evaluator.is_solved() || self.level.is_empty();
    }

    /// Makes the greedy load, and spends the work on width or, if that is too dear, on the last levels alone.
    fn begin<const D: usize>(
        &mut self,
        builder: &mut Builder<'_, D>,
        load: &mut Load<D>,
        context: &mut Context<'_, '_>,
    ) {
        let before = context.budget.spent;
        builder.empty(load);
        let estimate = builder.complete(load, context);
        let (levels, work) = (load.placements.len().max(1) as f64, (context.budget.spent - before).max(1) as f64);
        let per_level = self.total_work as f64 / (levels * work / 2.5);
        let (power, most) = match self.is_bushy {
            true if builder.rates_singles => (BUSHY_POWER, MOST_WITH_SINGLES),
            true => (BUSHY_POWER, MOST_BUSHY),
            false => (CHILDREN_POWER, MOST_CHILDREN),
        };
        self.children = (per_level.powf(power).round() as usize).clamp(3, most);
        self.width = ((per_level / (self.children - 1) as f64).round() as usize).clamp(1, 4096);
        let searched = levels * (per_level / 2.0).sqrt().min(1.0);
        let settled = load.placements.iter().take((levels - searched) as usize);
        settled.skip(builder.first_placements.len()).for_each(|placement| self.trunk.push(placement));
        self.level = vec![Node { estimate, path: Path::default() }];
    }

    /// Of nodes with equal estimate, which mostly lead to the same load, only the first is kept.
    fn admit<const D: usize>(&mut self, estimate: f64, before: &Path, placement: &Placement<D>) {
        let at = self.next_level.partition_point(|node| node.estimate < estimate * (1.0 - 1e-8));
        if at < self.width && self.next_level.get(at).is_none_or(|node| node.estimate > estimate * (1.0 + 1e-8)) {
            let mut path = before.clone();
            path.push(placement);
            self.next_level.insert(at, Node { estimate, path });
            self.next_level.truncate(self.width);
        }
    }

    fn grow_trunk<const D: usize>(&mut self, builder: &mut Builder<'_, D>, trunk: &mut Load<D>) {
        let head = |node: &Node| node.path.placements::<D>().next();
        while let Some(shared) = self.level.first().and_then(head)
            && self.level.iter().all(|node| head(node) == Some(shared))
        {
            builder.place(trunk, &shared);
            self.trunk.push(&shared);
            for node in &mut self.level {
                node.path.blocks.remove(0);
                node.path.lows.drain(..D);
            }
        }
    }
}
