//! The paper's method as a job: independent starts.

use crate::base::error::Result;
use crate::base::memory;
use crate::model::{Model, Stowage};
use crate::multistart::{Job, Start, StartResult};
use crate::objective::{Account, Accountable, verified};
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
    /// The volume of its packing, and the iterations and calls of its descent.
    type Feedback = (Option<f64>, (i32, i64));
    type Point = Stowage;
    type Tools = Runner;

    fn tools(&self) -> Result<Runner> {
        Runner::new(self.model, &self.settings)
    }

    fn run(&self, runner: &mut Runner, (): &(), mut start: Start<'_>) -> Result<StartResult<Self>> {
        let packing = runner.run(self.model, &mut start.stream, start.interrupt);
        let feedback = (packing.as_ref().map(|packing| packing.volume()), runner.descent);
        let packing = packing.filter(|packing| packing.volume() < start.to_beat);
        Ok(StartResult {
            best: packing.map(|packing| Ok((packing.volume(), verified(self.model, packing.into())?))).transpose()?,
            feedback,
            failure: None,
        })
    }
}

impl Accountable for PaperJob<'_> {
    fn account(&self, (): &(), &(score, descent): &Self::Feedback) -> Account {
        Account { strategy: "r-algorithm", score, descent: Some(descent) }
    }
}
