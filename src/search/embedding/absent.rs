//! Takes the place of the sentence model in a build without the feature `model`.

use super::vector::Embedding;

pub enum SentenceModel {}

impl SentenceModel {
    pub fn load(_: &std::path::Path) -> anyhow::Result<Self> {
        anyhow::bail!(
            "this program was built without support for a model. \
             Build it with `--features model`, or leave out --model and DTPR_MODEL."
        )
    }

    pub fn embed(&self, _: &str) -> anyhow::Result<Embedding> {
        match *self {}
    }
}
