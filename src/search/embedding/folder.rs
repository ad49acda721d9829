//! Reads a sentence-transformers folder, and refuses a model that would not be run as its authors meant.

use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use tokenizers::{Model, Tokenizer, TruncationParams};

use super::bert::{Bert, Config};
use super::vector::Embedding;
use super::weights::Weights;

#[derive(Deserialize)]
struct Module {
    path: String,
    #[serde(rename = "type")]
    class: String,
}

#[derive(Deserialize)]
struct Architecture {
    model_type: String,
}

#[derive(Deserialize)]
struct TextSettings {
    /// In tokens. The rest of a longer text is not read.
    max_seq_length: Option<usize>,
    #[serde(default)]
    do_lower_case: bool,
}

/// Newer versions of sentence-transformers keep the length here.
#[derive(Deserialize)]
struct TokenizerSettings {
    /// A tokenizer without a limit has 1e30.
    model_max_length: Option<f64>,
}

pub struct SentenceModel {
    tokenizer: Tokenizer,
    lowers_case: bool,
    bert: Bert,
}

impl SentenceModel {
    pub fn load(folder: &Path) -> Result<Self> {
        Self::read(folder).map_err(|cause| {
            anyhow!(
                "cannot use the model in {}: {cause:#}. Give --model a folder with the JSON files and \
                 model.safetensors of sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2, \
                 or leave it out to suggest from words alone.",
                folder.display()
            )
        })
    }

    fn read(folder: &Path) -> Result<Self> {
        ensure!(folder.is_dir(), "there is no such folder");
        let Architecture { model_type } = json(folder, "config.json")?;
        ensure!(model_type == "bert", "it is a `{model_type}` model, and only `bert` is supported");
        require_mean_pooling(folder)?;
        let config: Config = json(folder, "config.json")?;
        let settings: TextSettings = json(folder, "sentence_bert_config.json")?;
        let max_length = match settings.max_seq_length {
            Some(length) => length,
            None => {
                let TokenizerSettings { model_max_length } = json(folder, "tokenizer_config.json")?;
                model_max_length.map_or(usize::MAX, |length| length as usize)
            }
        };
        let max_length = max_length.min(config.max_position_embeddings);
        ensure!(max_length > 2, "its `max_seq_length` leaves no room for a text");
        let weights = Weights::open(&folder.join("model.safetensors"));
        let bert = weights.and_then(|it| Bert::load(it, &config)).context("model.safetensors")?;

        let mut tokenizer = Tokenizer::from_file(folder.join("tokenizer.json"))
            .map_err(|error| anyhow!("tokenizer.json: {error}"))?;
        ensure!(
            tokenizer.get_model().get_vocab_size() <= config.vocab_size,
            "tokenizer.json has more tokens than the model, so it belongs to another"
        );
        let truncation = TruncationParams { max_length, ..TruncationParams::default() };
        tokenizer.with_padding(None).with_truncation(Some(truncation)).map_err(|it| anyhow!(it))?;
        let model = Self { tokenizer, lowers_case: settings.do_lower_case, bert };
        model.embed("A first text shows that the files fit together.")?;
        Ok(model)
    }

    pub fn embed(&self, text: &str) -> Result<Embedding> {
        let text = if self.lowers_case { &text.to_lowercase() } else { text };
        let tokens = self.tokenizer.encode_fast(text.trim(), true).map_err(|it| anyhow!(it))?;
        let mean: Vec<f32> = self.bert.encode(tokens.get_ids())?.mean(0)?.to_vec1()?;
        let length = mean.iter().map(|x| x * x).sum::<f32>().sqrt();
        ensure!(length.is_normal(), "its weights are damaged");
        Ok(Embedding(mean.iter().map(|x| x / length).collect()))
    }
}

fn json<T: DeserializeOwned>(folder: &Path, name: &str) -> Result<T> {
    let bytes = std::fs::read(folder.join(name)).with_context(|| name.to_owned())?;
    serde_json::from_slice(&bytes).with_context(|| name.to_owned())
}

/// A text's vector must be the mean of its tokens' vectors, with no further layer.
fn require_mean_pooling(folder: &Path) -> Result<()> {
    let modules: Vec<Module> = json(folder, "modules.json")?;
    let classes: Vec<_> = modules.iter().filter_map(|it| it.class.rsplit('.').next()).collect();
    ensure!(
        matches!(classes[..], ["Transformer", "Pooling"] | ["Transformer", "Pooling", "Normalize"]),
        "its steps are {}, and only Transformer, Pooling and Normalize are supported",
        classes.join(", ")
    );
    let pooling: Map<String, Value> = json(folder, &format!("{}/config.json", modules[1].path))?;
    let chosen =
        pooling.iter().filter(|(name, on)| name.starts_with("pooling_mode_") && **on == true);
    let is_mean = chosen.map(|(name, _)| name).eq(["pooling_mode_mean_tokens"])
        || pooling.get("pooling_mode").is_some_and(|it| it == "mean");
    ensure!(is_mean, "only mean pooling is supported");
    Ok(())
}
