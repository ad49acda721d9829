//! How the rounds of a following server have gone since it started, for `/healthz` and `/metrics`.

use jiff::Timestamp;
use schemars::JsonSchema;
use serde::Serialize;

/// Why a round failed. Anyone may read this, so it is a code, and the details are in the log.
#[derive(Clone, Copy, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum MirrorError {
    OriginUnavailable,
    ReleaseRefused,
    ReleaseFailed,
    RoundFailed,
}

#[derive(Clone, Copy, Default)]
pub struct MirrorStatus {
    pub last_success: Option<Timestamp>,
    /// `None` if the latest round succeeded.
    pub last_error: Option<MirrorError>,
    pub failures: u64,
}

impl MirrorStatus {
    pub fn end_round(&mut self, error: Option<MirrorError>) {
        self.last_error = error;
        match error {
            Some(_) => self.failures += 1,
            None => self.last_success = Some(Timestamp::now()),
        }
    }
}
