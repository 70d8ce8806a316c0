//! The work that one start may do. It is counted, not timed, so that a start is the same on any rank.

use crate::base::Interrupt;

/// Units between two looks at the interrupt. A unit takes a few nanoseconds.
const POLL_STRIDE: u64 = 20_000;

pub struct Budget<'a> {
    allowed: u64,
    pub spent: u64,
    next_poll: u64,
    is_interrupted: bool,
    interrupt: Interrupt<'a>,
}

impl<'a> Budget<'a> {
    pub fn new(allowed: u64, interrupt: Interrupt<'a>) -> Self {
        Self { allowed, spent: 0, next_poll: POLL_STRIDE, is_interrupted: false, interrupt }
    }

    /// Counts work that was done, and tells whether to go on.
    #[inline]
    pub fn spend(&mut self, units: usize) -> bool {
        self.spent += units as u64;
        if self.spent >= self.next_poll {
            self.next_poll = self.spent + POLL_STRIDE;
            self.poll();
        }
        self.is_left()
    }

    pub fn allow_at_least(&mut self, more: u64) {
        self.allowed = self.allowed.max(self.spent + more);
    }

    pub fn left(&self) -> u64 {
        self.allowed.saturating_sub(self.spent)
    }

    pub fn share_spent(&self) -> f64 {
        self.spent as f64 / self.allowed as f64
    }

    #[inline]
    pub fn is_left(&self) -> bool {
        !self.is_interrupted && self.spent < self.allowed
    }

    /// Whether even work that is lost by stopping should stop.
    pub fn is_overdrawn(&self) -> bool {
        self.is_interrupted || self.spent > self.allowed + self.allowed / 2
    }

    /// Work that cannot be put aside goes on past the allowance, but not past this.
    pub fn is_interrupted(&self) -> bool {
        self.is_interrupted
    }

    pub fn poll(&mut self) -> bool {
        self.is_interrupted = self.is_interrupted || (self.interrupt)();
        self.is_interrupted
    }
}
