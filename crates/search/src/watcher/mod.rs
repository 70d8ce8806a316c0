//! Shows a run to the caller's callbacks, also before the driver has begun.

mod observer;

use std::cell::{Cell, RefCell};
use std::ops::ControlFlow;
use std::time::Instant;

use crate::multistart::WATCH_SECONDS;
use crate::options::PackingObserver;
use crate::solution::{Solution, StartReport};
pub(crate) use observer::{Observed, Traced};

/// Sees the best so far after each improvement and ten times a second, and can end the run.
pub type Progress<'a> = &'a mut dyn FnMut(&Solution) -> ControlFlow<()>;

pub(crate) struct Watcher<'a> {
    pub began: Instant,
    progress: RefCell<Progress<'a>>,
    observer: Option<PackingObserver>,
    flow: Cell<ControlFlow<()>>,
}

impl<'a> Watcher<'a> {
    pub fn new(began: Instant, progress: Progress<'a>, observer: Option<PackingObserver>) -> Self {
        Self { began, progress: RefCell::new(progress), observer, flow: Cell::new(ControlFlow::Continue(())) }
    }

    pub fn seconds(&self) -> f64 {
        self.began.elapsed().as_secs_f64()
    }

    pub fn has_stopped(&self) -> bool {
        self.flow.get().is_break()
    }

    /// Once a callback has asked to stop, none is called again.
    pub fn show(&self, solution: &Solution) -> ControlFlow<()> {
        if !self.has_stopped() {
            self.flow.set(self.progress.borrow_mut()(solution));
        }
        self.flow.get()
    }

    pub fn observe(&self, report: &StartReport) -> ControlFlow<()> {
        if let Some(observer) = self.observer.as_ref().filter(|_| !self.has_stopped()) {
            self.flow.set(observer.0(report));
        }
        self.flow.get()
    }

    /// For preparing a run, which ends at the `deadline`, or when the callback asks. That sees `best`, if it is given.
    pub fn interrupt(&self, best: Option<Solution>, deadline: f64) -> impl FnMut() -> bool {
        let mut shown = self.seconds();
        move || {
            let now = self.seconds();
            if let Some(best) = best.as_ref().filter(|_| now >= shown + WATCH_SECONDS) {
                (_, shown) = (self.show(&best.running(now)), now);
            }
            self.has_stopped() || now > deadline
        }
    }
}
