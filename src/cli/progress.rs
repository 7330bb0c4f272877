//! A progress bar, on a terminal only.

use std::io::{IsTerminal, stderr};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use crate::diagnostics::Progress;

const STEPS: u64 = 1000;

/// A progress bar, which disappears when dropped.
pub(super) struct Bar(Option<ProgressBar>);

impl Bar {
    pub fn new(quiet: bool) -> Self {
        Self((!quiet && stderr().is_terminal()).then(|| {
            let style = ProgressStyle::with_template("{msg:20} [{bar:36}] {percent:>3}% {elapsed}")
                .expect("the template is valid")
                .progress_chars("=> ");
            ProgressBar::new(STEPS).with_style(style).with_finish(ProgressFinish::AndClear)
        }))
    }

    pub fn show(&self, Progress { stage, fraction }: Progress) {
        if let Some(bar) = &self.0 {
            bar.set_position((fraction * STEPS as f64) as u64);
            bar.set_message(stage);
        }
    }
}
