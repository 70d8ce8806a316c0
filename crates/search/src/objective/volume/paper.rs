//! The paper's method as a job: independent starts.

use crate::base::error::Result;
use crate::base::memory;
use crate::model::{Model, Stowage};
use crate::multistart::{Job, Start, StartResult};
use crate::objective::verified;
use crate::strategy::penalty::{Runner, Settings};

pub(crate) struct PaperJob<'a> {
    model: &'a Model,
    settings: Settings,
}

impl<'a> PaperJob<'a> {
    pub fn new(model: &'a Model, settings: Settings) -> Result<Self> {
        memory::ensure_room(16 * model.bytes(), "the search")?;
        Ok(Self { model, settings })
    }
}

impl Job for PaperJob<'_> {
    type Plan = ();
    type Feedback = ();
    type Point = Stowage;
    type Tools = Runner;

    fn tools(&self) -> Result<Runner> {
        Runner::new(self.model, &self.settings)
    }

    fn run(&self, runner: &mut Runner, (): &(), mut start: Start<'_>) -> Result<StartResult<Self>> {
        let packing = runner.run(self.model, &mut start.stream, start.interrupt);
        let packing = packing.filter(|packing| packing.volume() < start.to_beat);
        Ok(StartResult {
            best: packing.map(|packing| Ok((packing.volume(), verified(self.model, packing.into())?))).transpose()?,
            feedback: (),
            failure: None,
        })
    }
}
