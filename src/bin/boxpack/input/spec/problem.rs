//! Hands a problem to the library.

use anyhow::{Context, Result, ensure};
use boxpack::{Problem, Turns};

use super::{Item, Rotate, Spec, Zone, library_edges};

impl Spec {
    pub fn problem(&self) -> Result<Problem> {
        ensure!(self.count > 0, "there are no boxes");
        super::super::room::to_expand(self)?;
        let mut problem = Problem::new(self.dim(), &self.per_box(|item| library_edges(&item.size, self.objective)))?;
        problem.set_objective(self.objective);
        self.set_boxes(&mut problem)?;
        problem.set_axis_gaps(&self.gaps())?;
        for ((i, j), gap) in self.distinct_pair_gaps() {
            problem.set_pair_gap(i, j, gap)?;
        }
        problem.set_balance(&self.tolerances()).context("balance")?;
        problem.set_balance_target(&self.targets()).context("balance")?;
        problem.set_support(self.support)?;
        for &(i, j, weight) in &self.links {
            problem.add_link(i, j, weight)?;
        }
        self.set_containers(&mut problem)?;
        Ok(problem)
    }

    fn set_boxes(&self, problem: &mut Problem) -> Result<()> {
        let (dim, any) = (self.dim(), |has: fn(&Item) -> bool| self.items.iter().any(has));
        problem.set_weights(&self.per_box(|item| [item.weight_or_volume()]))?;
        problem.set_axis_wall_gaps(&self.per_box(|item| (0..dim).map(|axis| self.wall_gap_of(item, axis))))?;
        problem.set_turns(&self.per_box(|item| {
            [match self.rotate_of(item) {
                Rotate::None => Turns::None,
                Rotate::Upright => Turns::Upright,
                Rotate::Any => Turns::Any,
            }]
        }))?;
        if any(|item| item.vertical.is_some()) {
            problem.set_vertical(&self.per_box(|item| item.vertical.clone().unwrap_or_else(|| vec![false; dim])))?;
        }
        if any(|item| item.value.is_some()) {
            problem.set_values(&self.per_box(|item| [item.value_or_volume()]))?;
        }
        if any(|item| item.max_load.is_some()) {
            problem.set_max_loads(&self.per_box(|item| [item.max_load.unwrap_or(f64::INFINITY)]))?;
        }
        if any(|item| item.stop.is_some()) {
            problem.set_stops(&self.per_box(|item| [item.stop.unwrap_or(0)]))?;
        }
        if let Some(places) = self.fixed_places() {
            problem.set_fixed(&places)?;
        }
        Ok(())
    }

    fn set_containers(&self, problem: &mut Problem) -> Result<()> {
        let [min, max] = self.side_limits();
        problem.set_side_limits(&min, &max).context("container")?;
        furnish(problem, None, self.payload, &self.keep_out).context("container")?;
        for (at, container) in self.containers.iter().enumerate() {
            let added = problem.add_container(&container.size, self.count_of(container), container.cost);
            added
                .map_err(anyhow::Error::from)
                .and_then(|number| furnish(problem, Some(number), container.payload, &container.keep_out))
                .with_context(|| super::entry_name("containers", at, container.name.as_deref()))?;
        }
        Ok(())
    }
}

fn furnish(problem: &mut Problem, container: Option<usize>, payload: Option<f64>, zones: &[Zone]) -> Result<()> {
    problem.set_payload(container, payload.unwrap_or(f64::INFINITY))?;
    zones.iter().try_for_each(|zone| Ok(problem.add_keep_out(container, &zone.at, &zone.size)?))
}
