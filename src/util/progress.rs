//! Progress of long work on stderr: a bar on a terminal, a plain line now and then elsewhere.
//! Work that ends quickly shows nothing.

use std::io::{IsTerminal, Write};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const BAR_AFTER: Duration = Duration::from_millis(300);
const LINE_EVERY: Duration = Duration::from_secs(2);

pub struct Progress {
    task: String,
    done: u64,
    total: Option<u64>,
    shown_at: Instant,
    is_terminal: bool,
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn new(task: String, total: Option<u64>) -> Self {
        let is_terminal = std::io::stderr().is_terminal();
        Self { task, done: 0, total, shown_at: Instant::now(), is_terminal, bar: None }
    }

    pub fn advance(&mut self, steps: u64) {
        self.done += steps;
        if let Some(bar) = &self.bar {
            bar.set_position(self.done);
        } else if self.is_terminal && self.shown_at.elapsed() > BAR_AFTER {
            self.bar = Some(self.new_bar());
        } else if self.shown_at.elapsed() > LINE_EVERY {
            self.shown_at = Instant::now();
            let total = self.total.map_or(String::new(), |total| format!(" of {total}"));
            let _ = writeln!(std::io::stderr(), "{}: {}{total}", self.task, self.done);
        }
    }

    fn new_bar(&self) -> ProgressBar {
        let (bar, template) = match self.total {
            Some(total) => (ProgressBar::new(total), "{msg} {wide_bar} {human_pos}/{human_len}"),
            None => (ProgressBar::no_length(), "{spinner} {msg} {human_pos}"),
        };
        let style = ProgressStyle::with_template(template).unwrap_or_else(|_| bar.style());
        bar.with_style(style).with_message(self.task.clone()).with_finish(ProgressFinish::AndClear)
    }
}
