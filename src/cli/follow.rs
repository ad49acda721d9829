//! The rounds of `serve --mirror`, and what they log.

use std::collections::HashSet;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use log::Level;

use super::applied::{log_lines, unlisted};
use crate::catalog::mirror::{MirrorError, MirrorStatus, NoListing, Options, Origin, mirror};
use crate::catalog::{Action, Importer};

/// After a failed round, the next does not wait for the whole interval.
const RETRY_AFTER: Duration = Duration::from_secs(300);

pub struct Follower {
    pub origin: Origin,
    pub options: Options,
    pub importer: Importer,
    pub every: Duration,
}

impl Follower {
    /// `refresh` makes the server serve what a round has stored, before `status` tells of the round.
    pub fn run(self, status: &Mutex<MirrorStatus>, refresh: impl Fn()) -> ! {
        let (mut log, mut was_failing) = (RoundLog::default(), false);
        loop {
            let error = self.round(&mut log);
            if was_failing && error.is_none() {
                log::info!("The mirror of {} works again.", self.origin);
            }
            was_failing = error.is_some();
            refresh();
            status.lock().unwrap_or_else(PoisonError::into_inner).end_round(error);
            // A refusal will not pass by itself, and each try downloads the release again.
            let may_pass = error.is_some_and(|error| error != MirrorError::ReleaseRefused);
            std::thread::sleep(if may_pass { self.every.min(RETRY_AFTER) } else { self.every });
        }
    }

    /// Tells why the round failed, if it did.
    fn round(&self, log: &mut RoundLog) -> Option<MirrorError> {
        let (mut error, mut repeated) = (None, Vec::new());
        let result = mirror(&self.origin, &self.options, &self.importer, &mut |applied| {
            let lines = log_lines(&applied);
            if applied.action.writes() {
                lines.iter().for_each(|line| log::info!("{line}"));
            } else if applied.action == Action::Held {
                log.once(Level::Info, lines);
            } else if !applied.succeeded() {
                error = match applied.action {
                    Action::Refused => error.or(Some(MirrorError::ReleaseRefused)),
                    _ => Some(MirrorError::ReleaseFailed),
                };
                if !log.once(Level::Error, lines) {
                    repeated.push(format!("{} ({})", applied.version, applied.action.name()));
                }
            }
        });
        match result {
            Ok(kept) => {
                for id in &kept {
                    log.once(Level::Warn, vec![unlisted(id)]);
                }
                log.end_round();
                if !repeated.is_empty() {
                    log::error!(
                        "Still not stored: {}. `mirror --dry-run` gives the details again.",
                        repeated.join(", ")
                    );
                }
                error
            }
            Err(error) => {
                log::warn!("Serving what is stored, as the mirror failed: {error:#}");
                Some(if error.is::<NoListing>() {
                    MirrorError::OriginUnavailable
                } else {
                    MirrorError::RoundFailed
                })
            }
        }
    }
}

/// Logs a state of affairs when it begins, and not again in each round that it lasts.
#[derive(Default)]
struct RoundLog {
    last_round: HashSet<Vec<String>>,
    this_round: HashSet<Vec<String>>,
}

impl RoundLog {
    /// Tells whether the lines were new.
    fn once(&mut self, level: Level, lines: Vec<String>) -> bool {
        let is_new = self.this_round.insert(lines.clone()) && !self.last_round.contains(&lines);
        if is_new {
            lines.iter().for_each(|line| log::log!(level, "{line}"));
        }
        is_new
    }

    /// Only for a round that ran to its end. One that was cut short does not show what has ceased.
    fn end_round(&mut self) {
        self.last_round = std::mem::take(&mut self.this_round);
    }
}
