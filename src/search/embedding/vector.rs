//! The vector that stands for a text.

use crate::util::byte_cache::Footprint;

/// A vector of length 1.
pub struct Embedding(pub Vec<f32>);

impl Embedding {
    /// The cosine: 1 for the same meaning, and about 0 for unrelated texts.
    pub fn similarity(&self, other: &Self) -> f32 {
        self.0.iter().zip(&other.0).map(|(a, b)| a * b).sum()
    }
}

impl Footprint for Embedding {
    fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }
}
