//! Sentence embeddings: turns a text into a vector, so that texts of like meaning lie close together.
//! The model comes from a folder in the layout of sentence-transformers, and runs on the CPU. Without
//! the cargo feature `model`, loading one is an error.

#[cfg(not(feature = "model"))]
mod absent;
#[cfg(feature = "model")]
mod bert;
#[cfg(feature = "model")]
mod folder;
#[cfg(feature = "model")]
mod in_place;
mod vector;
#[cfg(feature = "model")]
mod weights;

#[cfg(feature = "model")]
pub use folder::SentenceModel;

#[cfg(not(feature = "model"))]
pub use absent::SentenceModel;
pub use vector::Embedding;
