//! General aids that know nothing of DTPR.

pub mod byte_cache;
pub mod deadline;
#[cfg(test)]
pub mod fuzz;
pub mod hex;
pub mod output;
pub mod progress;
pub mod scratch;
pub mod second_thread;
