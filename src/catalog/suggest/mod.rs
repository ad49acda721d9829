//! Suggests elements for a description. `candidates` reads the release and lets the words vote,
//! `order` adds the sentence model's opinion, and `queue` gives a server's model its own thread.

pub mod candidates;
pub mod order;
pub mod queue;
