//! Deals starts among strategies, each its share, by smooth weighted round robin.

use crate::params::starts::*;
use crate::params::{Switch, Tuning};

pub(crate) struct RoundRobin<const N: usize> {
    /// Per strategy, the starts that it is owed.
    owed: [f64; N],
}

impl<const N: usize> RoundRobin<N> {
    pub fn new(head_starts: [f64; N]) -> Self {
        Self { owed: head_starts }
    }

    /// The strategy whose turn it is. One that has nothing to do has a share of zero. If all have, it is the first.
    pub fn next(&mut self, tuning: &Tuning, strategies: [(Switch, f64); N]) -> Switch {
        let shares = strategies.map(|(switch, share)| if share > 0.0 && tuning.allows(switch) { share } else { 0.0 });
        let mut chosen = None::<usize>;
        for strategy in (0..N).filter(|&strategy| shares[strategy] > 0.0) {
            self.owed[strategy] += shares[strategy];
            chosen = chosen.filter(|&known| self.owed[known] >= self.owed[strategy]).or(Some(strategy));
        }
        let chosen = chosen.unwrap_or(0);
        self.owed[chosen] -= shares.iter().sum::<f64>();
        strategies[chosen].0
    }
}

/// The work of start `index`, which is planned once `results` have come back.
pub(crate) fn work_of_start(index: u64, results: u64) -> u64 {
    // The lag is about twice the workers, so the short starts last as long on any number of them.
    let workers = (index + 1 - results).div_ceil(2);
    FIRST_WORK.saturating_mul(1 + (index - index % 2) / workers).min(FULL_WORK)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_strategy_gets_its_share_and_an_idle_one_none() {
        let mut round_robin = RoundRobin::new([0.0; 3]);
        let shares = [(Switch::Shelves, 3.0), (Switch::Contour, 0.0), (Switch::Repair, 1.0)];
        let turns = [(); 8].map(|()| round_robin.next(&Tuning::default(), shares));
        assert_eq!(turns, [0, 0, 2, 0, 0, 0, 2, 0].map(|at| shares[at].0));
    }
}
