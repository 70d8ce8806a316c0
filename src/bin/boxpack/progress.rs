//! The progress bar. It is drawn only where standard error is a terminal.

use boxpack::{Objective, Solution};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use boxpack_files::words::{score, score_word};
use boxpack_problem::spec::Spec;

const STEPS: f64 = 1000.0;

pub struct Progress<'a> {
    bar: ProgressBar,
    seconds: f64,
    starts: f64,
    spec: &'a Spec,
    content: f64,
}

impl<'a> Progress<'a> {
    /// The bar fills towards the nearer of the two limits, and is cleared when dropped.
    pub fn new(spec: &'a Spec, seconds: f64, starts: Option<i64>) -> Self {
        let starts = starts.map_or(f64::INFINITY, |starts| starts as f64);
        let has_limit = seconds.min(starts).is_finite();
        let template = if has_limit { "{bar:20} {elapsed:>3} {wide_msg}" } else { "{spinner} {elapsed:>3} {wide_msg}" };
        let style = ProgressStyle::with_template(template).expect("the template is valid");
        let bar = ProgressBar::new(STEPS as u64).with_style(style).with_finish(ProgressFinish::AndClear);
        Self { bar, seconds, starts, spec, content: spec.content() }
    }

    pub fn show(&self, solution: &Solution) {
        if self.bar.is_hidden() {
            return;
        }
        let done = (solution.own.seconds / self.seconds).max(solution.own.starts as f64 / self.starts);
        self.bar.set_position((done * STEPS) as u64);
        self.bar.set_message(match solution.score() {
            Some(best) => {
                let has_fill = self.spec.objective == Objective::Volume;
                let fill = if has_fill { format!(", fill {:.1}%", 100.0 * self.content / best) } else { String::new() };
                format!("best {} {}{fill}", score_word(self.spec), score(best, self.spec))
            }
            None => "no packing yet".into(),
        });
    }
}
